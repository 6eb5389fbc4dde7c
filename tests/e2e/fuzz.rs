//! `fuzz`: campaigns.
