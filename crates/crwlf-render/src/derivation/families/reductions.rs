//! Reductions, which need no more than a family's own account.

use crwlf_check::explain::Event;
use crwlf_check::format::tag;

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::steps::{Family, Made, Steps, Told, Word};

#[rustfmt::skip]
static REDUCTION: Rule = Rule::new(Standing::Derived, ["reduction", "e ◁ C with t below a member, or e == t", "e → t",
    "By the paper's Proposition 4, what Table 2 finds for an expression is a reduction by Table 1."]);

pub struct Reductions;

impl Family for Reductions {
    fn takes(&self, tag: u32) -> bool {
        tag == tag::REDUCTION
    }

    fn see(&mut self, event: Event, steps: &mut Steps) {
        let Event::Reduction { premise } = event else { return };
        let (words, premises) = (vec![Word::Text("by Proposition 4".into())], vec![premise]);
        let account = steps.tell(Told { rule: &REDUCTION, words, points: Vec::new(), premises });
        steps.made.push((&REDUCTION, Made::Told(account)));
    }
}
