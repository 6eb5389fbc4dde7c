//! `--verified`: a second check, by the checker that is proved sound.

use crwlf::{Certificate, Reading, VerifiedChecker};

use crate::limits::LimitArgs;
use crate::status::Failure;

#[derive(clap::Args)]
pub struct VerifiedArgs {
    /// Have crwlf-verified, which is proved sound in Coq, check each file too, and print its statements
    #[arg(long)]
    verified: bool,

    #[arg(skip)]
    pub checker: Option<VerifiedChecker>,
}

impl VerifiedArgs {
    /// Sets `checker`, if it is asked for.
    pub fn find(&mut self, limits: LimitArgs) -> Result<(), Failure> {
        if self.verified {
            self.checker.insert(VerifiedChecker::on_path().map_err(Failure::new)?).timeout = limits.given_timeout();
        }
        Ok(())
    }
}

/// The verified checker's statements, for a person. It prints the certificate's own names, which a source may bear out.
pub fn lines<'a>(certificate: &'a Certificate, reading: Option<&Reading>) -> impl Iterator<Item = String> + use<'a> {
    let is_checked = |reading: &Reading| reading.has_checked_names() && reading.claims().all(|claim| claim.is_checked);
    let mark = if reading.is_some_and(is_checked) { "" } else { "(unchecked names) " };
    certificate.verified_statements().into_iter().flatten().map(move |line| format!("{mark}{line}"))
}
