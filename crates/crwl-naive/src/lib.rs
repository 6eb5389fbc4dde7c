//! A naive enumerator of CRWL denotations.
