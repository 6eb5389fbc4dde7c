//! Proves and checks that functional logic expressions fail.
