//! Tests of the verdict library, through its public interface.

mod support;

mod calculi;
mod faulty_prover;
mod free;
mod programs;
mod results;
mod verdicts;
