//! `completions`: a script that teaches a shell the commands and their flags.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::console;
use crate::status::{Outcome, Status};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(crwlf-cert completions bash)
  crwlf-cert completions zsh > ~/.zfunc/_crwlf-cert
  crwlf-cert completions fish > ~/.config/fish/completions/crwlf-cert.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args) -> Outcome {
    // The generator panics if a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut super::Cli::command(), "crwlf-cert", &mut script);
    let mut out = console::stdout();
    out.write_all(&script)?;
    out.flush()?;
    Ok(Status::Success)
}
