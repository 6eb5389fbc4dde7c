//! What an inference is made by: a rule of the paper, a rule of a later family, or a part of such a step.

/// A rule, with all that a reader is told of it.
#[derive(PartialEq, Eq, Hash)]
pub struct Rule {
    pub standing: Standing,
    pub name: &'static str,
    pub premises: &'static str,
    pub conclusion: &'static str,
    pub text: &'static str,
}

/// How a rule stands to the paper.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Standing {
    /// A table, and the number of the rule in it.
    Paper(u8, u8),
    /// It stands for many steps of the paper's.
    Derived,
    /// It goes beyond the paper: in this calculus, and in this way.
    Beyond(&'static str, &'static str),
    /// It is no rule, but a part of this kind of step, which may tell of a success or a failure.
    Part(&'static str, Option<bool>),
}

#[rustfmt::skip]
pub static ASSERTION: Rule = Rule::new(Standing::Beyond("extended", "it proves a kind of statement that the tables lack"),
    ["assertion", "", "", "The checker has accepted this claim, by a rule that is not displayed in its parts."]);

impl Rule {
    pub const fn new(standing: Standing, [name, premises, conclusion, text]: [&'static str; 4]) -> Rule {
        Rule { standing, name, premises, conclusion, text }
    }

    /// `(4)` in Table 2, `(CRWL 4)` in Table 1, and a name for anything else.
    pub fn tag(&self) -> String {
        match self.standing {
            Standing::Paper(table, rule) => format!("({}{rule})", if table == 1 { "CRWL " } else { "" }),
            _ => format!("({})", self.name),
        }
    }

    /// What it is, and whether the paper has it.
    pub fn title(&self) -> String {
        let name = self.name;
        match self.standing {
            Standing::Paper(table, rule) => format!("Rule {rule} of CRWL{}: {name}", if table == 1 { "" } else { "F" }),
            Standing::Derived => format!("Derived rule: {name}"),
            Standing::Beyond(calculus, _) => format!("Rule of the {calculus} calculus: {name}"),
            Standing::Part(whole, _) => format!("Part of {whole}: {name}"),
        }
    }

    /// Whether it tells of a success or of a failure, if of either.
    pub fn succeeds(&self) -> Option<bool> {
        match self.standing {
            Standing::Paper(1, 4..=6) | Standing::Paper(2, 6 | 9 | 10) => Some(true),
            Standing::Paper(2, 7 | 8 | 11 | 12) => Some(false),
            Standing::Part(_, succeeds) => succeeds,
            _ => None,
        }
    }
}
