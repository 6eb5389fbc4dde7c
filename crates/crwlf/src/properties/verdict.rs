//! What is known of a property, and the words for it.

use std::path::PathBuf;

use crwlf_curry::properties::{Denial, Domain, Module, Property, Refutation, Subject};

/// Whether a property holds, or an operation can fail.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It holds, for all finite arguments if it has any.
    Proved,
    /// It holds for all arguments up to this size.
    Tested(u32),
    /// It does not hold.
    Refuted(Refutation),
    /// Nothing is certified, for this reason.
    Undecided(String),
    /// It is about IO.
    Skipped,
    /// No finite arguments make the operation fail.
    Never,
    /// This call of the operation has no value.
    Fails(String),
}

impl Verdict {
    /// Its name in lower case, such as `proved`.
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Tested(_) => "tested",
            Verdict::Refuted(_) => "refuted",
            Verdict::Undecided(_) => "undecided",
            Verdict::Skipped => "skipped",
            Verdict::Never => "never",
            Verdict::Fails(_) => "fails",
        }
    }
}

/// A verdict with all that its words need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The name of the property or the operation.
    pub name: String,
    /// The file of its module.
    pub file: PathBuf,
    /// Its first line.
    pub line: usize,
    /// The verdict.
    pub verdict: Verdict,
    /// The types of its arguments, in Curry.
    pub types: Vec<String>,
    /// For which arguments it holds or not, or why that is open. It is empty if there is nothing to say.
    pub scope: String,
    /// Further lines: why it does not hold, or how CurryCheck may differ.
    pub details: Vec<String>,
}

impl Outcome {
    pub(super) fn new(module: &Module, property: &Property, verdict: Verdict) -> Self {
        let domain = if let Subject::Pure(domain) = &property.subject { Some(&**domain) } else { None };
        let mut details = Vec::new();
        let scope = match (&verdict, domain) {
            (Verdict::Undecided(reason), _) => reason.clone(),
            (Verdict::Refuted(Refutation { arguments, flaw, details: sides, .. }), _) => {
                details.push(flaw.clone());
                details.extend(sides.iter().map(|(label, values)| format!("{:<7}{values}", format!("{label}: "))));
                if arguments.is_empty() { String::new() } else { format!("for {}", list(arguments)) }
            }
            (Verdict::Proved | Verdict::Tested(_), Some(domain)) => {
                let repeats = "Values count as a set. CurryCheck also rejects one value that is reached in two ways.";
                details.extend(domain.may_repeat.then(|| repeats.into()));
                covered(domain, if let Verdict::Tested(size) = verdict { Some(size) } else { None })
            }
            _ => "it is about IO".into(),
        };
        let types = domain.map(|domain| domain.types.clone()).unwrap_or_default();
        Outcome {
            name: property.name.clone(),
            file: module.path().into(),
            line: property.line,
            verdict,
            types,
            scope,
            details,
        }
    }

    /// Says what a proof in this way does not show.
    pub(super) fn by(mut self, way: Way, property: &Property) -> Self {
        let is_always = matches!(&property.subject, Subject::Pure(domain)
            if domain.denial == Some(Denial::Always) && !domain.types.is_empty());
        let caveat = match way {
            Way::Refutation if is_always => Some("It is never False. That it has a value, or ends, is not claimed."),
            Way::Refutation => Some("No run gives a value that it rules out. That evaluation ends is not claimed."),
            Way::Search if is_always => Some("It is never False. That it has a value is not claimed."),
            Way::Search | Way::Induction => None,
        };
        self.details.extend(caveat.filter(|_| matches!(self.verdict, Verdict::Proved)).map(String::from));
        self
    }
}

/// How a verdict was reached.
#[derive(Clone, Copy)]
pub(super) enum Way {
    /// Every branch was followed to its end.
    Search,
    /// By a closed set or a model.
    Refutation,
    Induction,
}

fn covered(domain: &Domain, size: Option<u32>) -> String {
    let mut parts = Vec::new();
    if !domain.types.is_empty() {
        let (finite, partial) = (size.map_or("finite ", |_| ""), if domain.is_partial { "partial " } else { "" });
        let bound = size.map(|size| format!(" up to size {size}")).unwrap_or_default();
        let types = if domain.types.len() == 1 { "type" } else { "types" };
        parts.push(format!("for all {finite}{partial}arguments{bound} of the {types} {}", list(&domain.types)));
    }
    let functions =
        if size.is_some() { "with tables for functions" } else { "where functions are total and deterministic" };
    parts.extend(domain.has_functions.then(|| functions.into()));
    parts.extend(size.filter(|_| domain.is_partial).map(|depth| format!("comparing results to depth {depth}")));
    parts.join(", ")
}

/// `a`, `a and b`, or `a, b and c`.
pub fn list(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}
