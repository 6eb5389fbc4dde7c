//! A certificate that the checker accepted.

use crwlf_check::{Checked, Error, Families, Limits, format};
use crwlf_syntax::Program;

use crate::{Calculus, Difference, Source, judge};

/// A certificate that the checker accepted, in any calculus. That says nothing yet of what it is about.
#[derive(Debug)]
pub struct Certificate {
    checked: Checked,
    size: usize,
    verified: Option<Vec<String>>,
}

impl Certificate {
    /// Runs the checker.
    ///
    /// # Errors
    ///
    /// If the bytes are not a valid certificate, or checking them needs more than the limits allow.
    pub fn check(bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        Self::check_allowing(bytes, limits, Families::ALL)
    }

    /// Runs the checker, with no rules but those of these families.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check), and if the certificate rests on any other family.
    pub fn check_allowing(bytes: &[u8], limits: Limits, allow: Families) -> Result<Self, Error> {
        let mut options = crwlf_check::Options::any(limits);
        options.allow = allow;
        Ok(Certificate { checked: crwlf_check::check_with(bytes, options)?, size: bytes.len(), verified: None })
    }

    pub(crate) fn confirmed(self, statements: Vec<String>) -> Self {
        Certificate { verified: Some(statements), ..self }
    }

    /// If the [verified checker](crate::VerifiedChecker) accepted it too, the lines in which that gives the statements.
    /// Each starts with `statement`, `assertion` or, for a long term, `let`. Their names are the certificate's own.
    pub fn verified_statements(&self) -> Option<&[String]> {
        self.verified.as_deref()
    }

    /// The program, the statements and the hashes.
    pub fn checked(&self) -> &Checked {
        &self.checked
    }

    /// The length of the file, in bytes.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The calculus in which the statements are derived.
    pub fn calculus(&self) -> Calculus {
        Calculus::of(&self.checked)
    }

    /// How its rules differ from those of a source, or `None` if they are the same and in the same order.
    pub fn difference(&self, source: &Source) -> Option<Difference> {
        judge::difference(&self.checked, source)
    }
}

/// The hash that every certificate for this program has. No verdict rests on it.
pub fn program_sha256(program: &Program) -> String {
    let mut bytes = Vec::new();
    format::append(&mut bytes, &crwlf_prove::encode_program(program));
    crwlf_check::sha256(&bytes)
}
