//! Tests the theorems of CRWLF on random programs.
