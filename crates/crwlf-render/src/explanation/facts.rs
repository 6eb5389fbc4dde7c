//! Every rule and every step, as named facts for programs. Terms are written as the checker writes them.
//!
//! A short file can stand for any amount of text, so once the work is spent the texts are brief and rule 8 is only
//! counted.

use crwlf_notation::print::shortened;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::derivation::calls::{Clash, SPELT};
use crate::derivation::rule::Standing;
use crate::derivation::run::{Branch, End, Tally};
use crate::derivation::steps::{Made, Outcome, optional};
use crate::explanation::source::Explanation;

/// The width of rules and statements, unless a greater one is asked for.
const CLAIMS: usize = 10_000;
/// The width of every text once the work is spent.
const BRIEF: usize = 20;

/// Names with their values, in order.
#[derive(Default)]
pub struct Facts(Vec<(&'static str, Fact)>);

#[derive(Serialize)]
#[serde(untagged)]
enum Fact {
    Plain(Value),
    List(Vec<Facts>),
}

impl Serialize for Facts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, fact)| (name, fact)))
    }
}

impl Facts {
    fn with(self, name: &'static str, value: impl Into<Value>) -> Facts {
        self.and(name, Some(Fact::Plain(value.into())))
    }

    fn with_some(self, name: &'static str, value: Option<impl Into<Value>>) -> Facts {
        self.and(name, value.map(|value| Fact::Plain(value.into())))
    }

    fn and(mut self, name: &'static str, fact: Option<Fact>) -> Facts {
        self.0.extend(fact.map(|fact| (name, fact)));
        self
    }
}

impl Explanation<'_> {
    fn or_brief(&self, width: usize) -> usize {
        if self.is_spent() { BRIEF } else { width }
    }

    pub fn claim(&self, step: u32) -> String {
        self.checked.print_conclusion(step, self.or_brief(self.printer.width.max(CLAIMS)))
    }

    pub fn facts_of_rule(&self, position: u32) -> Facts {
        let (rule, written) = (&self.checked.rules()[position as usize], self.written(position));
        // All its terms together must fit what is left.
        let share = (self.work.get() / (2 + 2 * rule.conditions.len())).max(BRIEF);
        Facts::default()
            .with("function", shortened(self.checked.print_symbol(rule.function), self.or_brief(usize::MAX)))
            .with("number", self.number(position))
            .with("text", self.checked.print_rule(rule, self.printer.width.max(CLAIMS).min(share)))
            .with_some("place", written.place)
            .with_some("variables", Some(written.variables).filter(|names| !names.is_empty()))
    }

    pub fn facts_of_assertion(&self, position: usize) -> Facts {
        let term = |term| self.checked.print_term(term, self.or_brief(self.printer.width.max(CLAIMS)));
        let facts = Facts::default().with("conclusion", self.checked.print_assertion(position, &term));
        facts.with_some("account", self.steps.asserted.get(position).copied())
    }

    pub fn facts_of_accounts(&self) -> impl Iterator<Item = Facts> {
        (0..).zip(&self.steps.told).map(|(position, told)| {
            let facts = Facts::default().with("rule", told.rule.name);
            let facts = facts.with_some("text", (!self.is_spent()).then(|| self.told(position)));
            facts.with("points", &told.points[..]).with("premises", &told.premises[..])
        })
    }

    pub fn facts_of_step(&self, step: u32) -> Facts {
        let (by, applied) = (self.steps.rule(step), self.steps.applied(step).unwrap_or_default());
        let facts = match (by.standing, Facts::default().with("step", step)) {
            (Standing::Paper(table, rule), facts) => facts.with("table", table).with("rule", rule),
            (_, facts) => facts.with("derived", by.name),
        };
        let facts = facts
            .with("conclusion", self.checked.print_conclusion(step, self.or_brief(self.printer.width)))
            .with_some("approximate", self.checked.is_approximate(step).then_some(true))
            .with("premises", self.steps.premises(step))
            .with_some("mentions", Some(applied.mentions).filter(|steps| !steps.is_empty()))
            .with_some("program_rule", applied.program_rule)
            .with_some("condition", applied.refuted);
        let facts = match self.steps.made(step) {
            Made::Call { witness, .. } => match self.steps.cycle_of(step) {
                Some(cycle) => facts.with("cycle", cycle).with("witness", optional(witness)),
                None => facts,
            }
            .and("tried", Some(Fact::List(self.steps.tried(step).map(|tried| self.facts_of_attempt(tried)).collect()))),
            Made::Narrowed { depth, .. } => facts.with_some("depth", optional(depth)),
            Made::Run(_) => {
                let (run, Tally { succeeded, failed, unknown }) = (self.run(step), self.run(step).branch(0).tally);
                let branches = run.branches.iter().take_while(|_| !self.is_spent()).map(|b| self.facts_of_branch(b));
                let ends = json!({"succeeded": succeeded, "failed": failed, "unknown": unknown});
                let facts = facts.with("witness", run.witness).with("ends", ends);
                facts.and("branches", Some(Fact::List(branches.collect())))
            }
            _ => facts,
        };
        if !self.lists_contributions(step) {
            return facts;
        }
        let clashes = self.clashes(step, if self.is_spent() { 0 } else { SPELT });
        let spelt = Fact::List(clashes.spelt.iter().map(|clash| self.facts_of_clash(clash)).collect());
        facts.and("implicit", Some(spelt)).with("implicit_omitted", clashes.omitted)
    }

    fn facts_of_attempt(&self, position: u32) -> Facts {
        let tried = self.steps.tried[position as usize];
        let facts = Facts::default().with("program_rule", tried.rule);
        match tried.outcome {
            Outcome::Untried => facts.with("outcome", "unmatched"),
            Outcome::Refuted(condition) => facts.with("outcome", "fails").with("condition", condition),
            Outcome::Undecided => facts.with("outcome", "undecided"),
            Outcome::Applies => facts.with("outcome", "applies"),
        }
    }

    fn facts_of_branch(&self, branch: &Branch) -> Facts {
        let paid = |text: String| (self.spend(text.len()), text).1;
        let choice = self.choice_text(branch).map(paid);
        let facts = Facts::default().with("parent", branch.parent).with_some("choice", choice);
        match &branch.end {
            None => facts,
            &Some(End::Yields(term)) => {
                facts.with("end", "yields").with("yields", paid(self.checked.print_term(term, self.printer.width)))
            }
            Some(End::Passes) => facts.with("end", "passes"),
            Some(End::Unknown) => facts.with("end", "unknown"),
            Some(end) => facts.with("end", "fails").with("cause", paid(self.end(end).to_string())),
        }
    }

    fn facts_of_clash(&self, &Clash { rule, ref tuple }: &Clash) -> Facts {
        let mut room = Some(self.printer.width);
        let argument = |&term| {
            let text = self.checked.print_term(term, room?);
            room = Some(room?.saturating_sub(text.chars().count() + 1)).filter(|_| !text.ends_with('…'));
            Some(text)
        };
        let arguments = Vec::from_iter(tuple.iter().map_while(argument)).join(",");
        let function = self.checked.print_symbol(self.function(rule));
        let conclusion = format!("{function}({arguments}) <| {{#fail}} by program rule {rule}");
        Facts::default().with("table", 2).with("rule", 8).with("conclusion", conclusion).with("program_rule", rule)
    }
}
