//! What an accepted certificate says.

use crate::families::Families;
use crate::format::{Calculus, Label, Symbol};
use crate::kernel::budget::Spent;
use crate::kernel::derivation::Assertion;
use crate::kernel::program::Rule;
use crate::kernel::statement::{Head, Statement, TermId};
use crate::kernel::steps::{Steps, mark};
use crate::kernel::terms::{Terms, has};
use crate::print::Printer;

/// A certificate that the checker accepted. There is no other way to make one.
///
/// Methods that take a step, a symbol or a term panic if it is not one of this certificate's.
/// Those that take a `width` cut each term or set at that many characters and mark the cut with `…`.
pub struct Checked {
    pub(crate) version: u32,
    pub(crate) calculus: Calculus,
    pub(crate) wellfounded: bool,
    pub(crate) terms: Terms,
    pub(crate) names: Vec<String>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) steps: Steps,
    pub(crate) statements: Vec<u32>,
    pub(crate) assertions: Vec<Box<dyn Assertion>>,
    pub(crate) rests_on: Families,
    pub(crate) labels: Vec<Label>,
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

    /// The format version of the file.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// The calculus in which the statements are derived. For the wellfounded one this is the pruned one, which it
    /// extends.
    pub fn calculus(&self) -> Calculus {
        self.calculus
    }

    /// Whether the calculus is the wellfounded one. Only a caller that opted in gets such a certificate.
    pub fn is_wellfounded(&self) -> bool {
        self.wellfounded
    }

    /// The families of rules that have to be believed: those of its records, and those that these families use.
    pub fn rests_on(&self) -> Families {
        self.rests_on
    }

    /// What checking was charged against the limits.
    pub fn spent(&self) -> Spent {
        self.terms.budget.spent()
    }

    /// Every symbol, by number, starting with the five built-in ones.
    pub fn symbols(&self) -> &[Symbol] {
        &self.terms.symbols
    }

    /// The program.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The number of steps in the file.
    pub fn steps(&self) -> usize {
        self.steps.entries.len()
    }

    /// The steps whose conclusions the certificate claims.
    pub fn statements(&self) -> &[u32] {
        &self.statements
    }

    /// The labels, in the order of the file. They are unchecked text of the certificate's choosing.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Whether the set of a step only approximates a SAS. Its conclusion is then not a statement of Table 2.
    pub fn is_approximate(&self, step: u32) -> bool {
        self.steps.is(step as usize, mark::APPROXIMATE)
    }

    /// What a step derives.
    pub fn conclusion(&self, step: u32) -> Statement<&[TermId]> {
        self.steps.conclusion(step as usize)
    }

    /// The head and the arguments of a term.
    pub fn term(&self, term: TermId) -> (Head, &[TermId]) {
        (self.terms.head(term), self.terms.arguments(term))
    }

    /// Whether ⊥ occurs in a term.
    pub fn has_bottom(&self, term: TermId) -> bool {
        self.terms.has(term, has::BOTTOM)
    }

    /// Whether F occurs in a term.
    pub fn has_fail(&self, term: TermId) -> bool {
        self.terms.has(term, has::FAIL)
    }

    /// A symbol as source text, in backticks where it needs them.
    pub fn print_symbol(&self, symbol: u32) -> &str {
        &self.names[symbol as usize]
    }

    /// A term as source text, without spaces or numerals.
    pub fn print_term(&self, term: TermId, width: usize) -> String {
        self.printer().sequence(&[term], width)
    }

    /// The conclusion of a step, written as a goal, but with `<~` if it is approximate.
    pub fn print_conclusion(&self, step: u32, width: usize) -> String {
        self.printer().step(&self.steps, step as usize, width)
    }

    /// What the certificate claims besides its [statements](Self::statements), in forms that only one family has.
    pub fn print_assertions(&self, width: usize) -> impl ExactSizeIterator<Item = String> {
        self.assertions.iter().map(move |assertion| assertion.print(&|term| self.print_term(term, width)))
    }

    /// The assertion at a position, with its terms as `term` writes them.
    pub fn print_assertion(&self, position: usize, term: &dyn Fn(TermId) -> String) -> String {
        self.assertions[position].print(term)
    }

    /// A rule as source text, with the variables `X1`, `X2` and so on.
    ///
    /// Once the text is longer than both `width` and a MiB, the further conditions give way to one `…`.
    pub fn print_rule(&self, rule: &Rule, width: usize) -> String {
        self.printer().rule(rule, width)
    }

    /// Each name outside ASCII with its code points, since such letters can look like others.
    pub fn spelt_names(&self) -> impl Iterator<Item = String> {
        let written = self.names.iter();
        written.filter(|name| !name.is_ascii()).map(|name| format!("{name} is {}", name.escape_default()))
    }

    fn printer(&self) -> Printer<'_> {
        Printer { terms: &self.terms, names: &self.names }
    }
}

impl std::fmt::Debug for Checked {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Checked({})", self.sha256)
    }
}
