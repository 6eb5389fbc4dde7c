//! The ways in which the prover is run.

use std::fmt;

use crwlf::{Calculus, Options};
use crwlf_prove::Strategy;

/// The steps of a first attempt. Many goals never end, so this decides the speed of a campaign.
const STEPS: u64 = 1_000;

/// The options of one attempt.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub calculus: Option<Calculus>,
    pub derived_rules: bool,
    pub strategy: Option<Strategy>,
    pub depth: Option<u32>,
    pub max_values: Option<u64>,
    pub max_steps: u64,
}

impl Setting {
    pub fn new(calculus: Calculus) -> Self {
        let calculus = Some(calculus);
        Setting { calculus, derived_rules: true, strategy: None, depth: None, max_values: None, max_steps: STEPS }
    }

    pub fn options(self) -> Options {
        let mut options = Options::default();
        (options.calculus, options.derived_rules, options.strategy) =
            (self.calculus, self.derived_rules, self.strategy);
        (options.depth, options.max_values) = (self.depth, self.max_values);
        // Every thread may be here at once.
        (options.max_steps, options.timeout, options.limits.max_memory) = (self.max_steps, None, 1024);
        options
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "--calculus {} --max-steps {}", self.calculus.map_or("auto", Calculus::name), self.max_steps)?;
        f.write_str(if self.derived_rules { "" } else { " --format-version 1" })?;
        self.depth.map_or(Ok(()), |depth| write!(f, " --depth {depth}"))?;
        self.max_values.map_or(Ok(()), |values| write!(f, " --max-values {values}"))?;
        self.strategy.map_or(Ok(()), |strategy| write!(f, ", with {strategy:?} forced"))
    }
}
