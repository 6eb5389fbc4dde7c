//! Reads, diagnoses and prints CRWLF programs and goals.
