//! What an accepted certificate says.

use crate::derivation::Derivation;
use crate::format::{Calculus, Symbol};
use crate::program::Rule;
use crate::statement::Statement;
use crate::terms::{Head, TermId, has};

/// A certificate that the checker accepted. There is no other way to make one.
///
/// Methods that take a step, a symbol or a term panic if it is not one of this certificate's.
/// Those that take a `width` cut each term or set at that many characters and mark the cut with `…`.
pub struct Checked {
    pub(crate) derivation: Derivation,
    pub(crate) statements: Vec<u32>,
    pub(crate) sha256: String,
    pub(crate) program_sha256: String,
}

impl Checked {
    /// The SHA-256 of the file, in hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.sha256
    }

    /// The SHA-256 of the program's part of the file, in hexadecimal.
    pub fn program_sha256(&self) -> &str {
        &self.program_sha256
    }

    /// The calculus in which the statements are derived.
    pub fn calculus(&self) -> Calculus {
        self.derivation.calculus
    }

    /// Every symbol, by number, starting with the five built-in ones.
    pub fn symbols(&self) -> &[Symbol] {
        &self.derivation.terms.signature.symbols
    }

    /// The program.
    pub fn rules(&self) -> &[Rule] {
        &self.derivation.program.rules
    }

    /// The number of steps in the file.
    pub fn steps(&self) -> usize {
        self.derivation.conclusions.len()
    }

    /// The steps whose conclusions the certificate claims.
    pub fn statements(&self) -> &[u32] {
        &self.statements
    }

    /// What a step derives.
    pub fn conclusion(&self, step: u32) -> Statement<&[TermId]> {
        self.derivation.resolve(&self.derivation.conclusions[step as usize])
    }

    /// The head and the arguments of a term.
    pub fn term(&self, term: TermId) -> (Head, &[TermId]) {
        (self.derivation.terms.head(term), self.derivation.terms.arguments(term))
    }

    /// Whether ⊥ occurs in a term.
    pub fn has_bottom(&self, term: TermId) -> bool {
        self.derivation.terms.has(term, has::BOTTOM)
    }

    /// Whether F occurs in a term.
    pub fn has_fail(&self, term: TermId) -> bool {
        self.derivation.terms.has(term, has::FAIL)
    }

    /// A symbol as source text, in backticks where it needs them.
    pub fn print_symbol(&self, symbol: u32) -> &str {
        &self.derivation.terms.signature.written[symbol as usize]
    }

    /// A term as source text, without spaces or numerals.
    pub fn print_term(&self, term: TermId, width: usize) -> String {
        self.derivation.terms.sequence(&[term], width)
    }

    /// The conclusion of a step, written as a goal.
    pub fn print_conclusion(&self, step: u32, width: usize) -> String {
        self.derivation.terms.statement(self.conclusion(step), width)
    }

    /// A rule as source text, with the variables `X1`, `X2` and so on.
    pub fn print_rule(&self, rule: &Rule, width: usize) -> String {
        self.derivation.terms.rule(rule, width)
    }

    /// Each name outside ASCII with its code points, since such letters can look like others.
    pub fn spelt_names(&self) -> impl Iterator<Item = String> {
        let written = self.derivation.terms.signature.written.iter();
        written.filter(|name| !name.is_ascii()).map(|name| format!("{name} is {}", name.escape_default()))
    }
}

impl std::fmt::Debug for Checked {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Checked({})", self.sha256)
    }
}
