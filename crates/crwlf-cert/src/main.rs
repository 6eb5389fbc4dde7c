//! The `crwlf-cert` command: proves goals, and checks, audits and displays certificates.

mod allow;
mod allowance;
mod batch;
mod calculus;
mod commands;
mod console;
mod describe;
mod difference;
mod domain;
mod input;
mod interrupt;
mod limits;
mod output;
mod parallel;
mod progress;
mod sources;
mod statements;
mod status;
mod sums;
mod verdicts;
mod verified;
mod words;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    interrupt::listen();
    let status = commands::Cli::parse().run().unwrap_or_else(|failure| failure.report());
    ExitCode::from(status as u8)
}
