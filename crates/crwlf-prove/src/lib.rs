//! Searches for CRWLF derivations and writes them as certificates.
