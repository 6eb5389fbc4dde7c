//! Displays checked CRWLF derivations.
