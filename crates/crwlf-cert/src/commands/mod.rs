//! The command line: one module for each command.

mod audit;
mod check;
mod completions;
mod denote;
mod failures;
mod fuzz;
mod produce;
mod show;
mod verify;

use clap::{ColorChoice, Parser, Subcommand};

use crate::status::Outcome;

const AFTER_HELP: &str = "\
Examples:
  crwlf-cert check Laws.curry
  crwlf-cert failures Orders.curry
  crwlf-cert produce graph.crwl 'path(c, d)' -o graph.cert
  crwlf-cert verify graph.cert --program graph.crwl --goal 'path(c, d) <| {#fail}'
  crwlf-cert show graph.cert --why
  crwlf-cert audit certificates

Exit status:
  0  proved, valid, or nothing found
  1  refuted, certificate rejected, or counterexample found
  2  bad usage, unreadable input or unwritable output
  3  undecided
  4  internal error";

/// Proves that functional logic expressions fail, or finds their values, in certificates that anyone can check.
#[derive(Parser)]
#[command(name = "crwlf-cert", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,

    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", alias = "colour", display_order = 100)]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    /// Prove goals about a program, and write a checked certificate
    Produce(produce::Args),
    /// Prove, refute or test the Test.Prop properties and the contracts of Curry modules
    Check(check::Args),
    /// Say for each operation of a Curry module that it never fails, or give a call that does
    Failures(failures::Args),
    /// Check certificates, and print what they prove
    Verify(verify::Args),
    /// Check a directory against its SHA256SUMS, or find a certificate in it by hash
    Audit(audit::Args),
    /// Display the derivation in a certificate
    Show(show::Args),
    /// Enumerate the CRWL denotation of an expression, naively and without a certificate
    Denote(denote::Args),
    /// Test the theorems of the calculus on random programs
    Fuzz(fuzz::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Cli {
    pub fn run(self) -> Outcome {
        match self.color {
            ColorChoice::Auto => {}
            ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
            ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
        }
        match self.command {
            Command::Produce(args) => produce::run(args),
            Command::Check(args) => check::run(args),
            Command::Failures(args) => failures::run(args),
            Command::Verify(args) => verify::run(args),
            Command::Audit(args) => audit::run(args),
            Command::Show(args) => show::run(args),
            Command::Denote(args) => denote::run(args),
            Command::Fuzz(args) => fuzz::run(args),
            Command::Completions(args) => completions::run(args),
        }
    }
}
