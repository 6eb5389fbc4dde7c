//! `fuzz`: tests the paper's theorems on random programs.

use crate::status::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Outcome {
    Err(Failure::new("fuzz is not available yet"))
}
