//! The certificate format and the minimal checker for CRWLF derivations.
