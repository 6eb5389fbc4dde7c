//! How to search, and what to accept.

use std::sync::Arc;
use std::time::Duration;

use crwlf_check::{Families, Limits};
use crwlf_prove::{Control, Strategy};

use crate::{Calculus, Source};

/// The options of [`produce`](crate::produce). [`verify`](crate::verify) reads `calculus`, `limits` and `allow`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The calculus, whatever the source says.
    pub calculus: Option<Calculus>,
    /// The limits of the checker. Those on memory and products bound the search too.
    pub limits: Limits,
    /// The families of rules that somebody else's certificate may rest on: by default all. A search ignores it.
    pub allow: Families,
    /// Allows the derived rules, and so format version 2, as by default. The wellfounded calculus always does.
    pub derived_rules: bool,
    /// With the derived rules, allows the short forks of format version 3, as by default. Wide tables need them.
    pub abbreviations: bool,
    /// In the wellfounded calculus, allows closed sets, finite models and induction, as by default. They take format 3.
    pub refutations: bool,
    /// How many constructors deep to evaluate a goal `e`.
    pub depth: Option<u32>,
    /// Stops a goal once it has this many values or answers.
    pub max_values: Option<u64>,
    /// The time for the search. It is the only limit that makes results vary between runs.
    pub timeout: Option<Duration>,
    /// The most steps of search.
    pub max_steps: u64,
    /// The only strategy to use, for tests.
    pub strategy: Option<Strategy>,
    /// Lets another thread watch and stop the search.
    pub control: Arc<Control>,
}

impl Default for Options {
    fn default() -> Self {
        let crwlf_prove::Options { timeout, max_steps, control, .. } = Default::default();
        Options {
            calculus: None,
            limits: Limits::default(),
            allow: Families::ALL,
            derived_rules: true,
            abbreviations: true,
            refutations: true,
            depth: None,
            max_values: None,
            timeout,
            max_steps,
            strategy: None,
            control,
        }
    }
}

impl Options {
    /// The calculus that is asked for by name: here, or else by the source.
    pub fn named_calculus(&self, source: &Source) -> Option<Calculus> {
        self.calculus.or(source.calculus)
    }

    /// The calculus of a search. `None` leaves it to the prover, which starts in the paper's.
    pub fn search_calculus(&self, source: &Source) -> Option<Calculus> {
        self.named_calculus(source).or(source.default_calculus)
    }

    pub(crate) fn within(&self, calculus: Calculus) -> Options {
        Options { calculus: Some(calculus), ..self.clone() }
    }

    pub(crate) fn for_prover(&self, source: &Source) -> crwlf_prove::Options {
        let (mut options, calculus) = (crwlf_prove::Options::default(), self.search_calculus(source));
        options.calculus = calculus.map(Calculus::rule4);
        options.wellfounded = calculus == Some(Calculus::Wellfounded);
        options.derived_rules = self.derived_rules || options.wellfounded;
        options.abbreviations = self.abbreviations;
        options.refutations = self.refutations;
        options.opaque = source.opaque.iter().map(|&(function, _)| function).collect();
        options.max_values = self.max_values;
        options.strategy = self.strategy;
        options.depth = self.depth;
        options.timeout = self.timeout;
        options.max_steps = self.max_steps;
        options.max_memory = self.limits.max_memory;
        options.max_product = self.limits.max_product;
        options.max_work = self.limits.max_work;
        options.control = self.control.clone();
        options
    }
}
