//! What the unit tests of all layers start from.

use crwlf_syntax::{Calculus, Goal};

use crate::api::Options;
use crate::budget::Budget;
use crate::code::{Code, Op, SiteId};
use crate::proofs::Subject;
use crate::store::Store;
use crate::terms::{Set, Term, Terms};

/// Runs a test on a store in the pruned calculus, with a subject for each goal of the source.
pub fn with_store(source: &str, adjust: fn(&mut Options), test: impl FnOnce(&mut Store, &[Subject])) {
    let program = crwlf_syntax::parse("test.crwl", source).unwrap().program;
    let mut options = Options { derived_rules: true, timeout: None, ..Options::default() };
    adjust(&mut options);
    let (mut terms, mut budget) = (Terms::new(&program), Budget::new(&options));
    let mut code = Code::new(&program, &options, &mut terms);
    let add = |query: &crwlf_syntax::Query| match &query.goal {
        Goal::Evaluate(e) => code.add_goal(*e),
        Goal::Constraint(constraint) => code.add_goal_constraint(constraint),
        other => panic!("{other:?}"),
    };
    let sites: Vec<SiteId> = program.goals().iter().map(add).collect();
    let mut store = Store::new(&code, terms, &mut budget, options.calculus.unwrap_or(Calculus::Pruned));
    let subjects: Vec<Subject> = sites.iter().map(|&site| store.records.subject(site, &[])).collect();
    test(&mut store, &subjects);
}

impl Store<'_, '_> {
    /// The c-term that a goal is.
    pub fn term_of(&self, subject: Subject) -> Term {
        let Op::Value(term) = self.code.sites[self.records.site(subject)].op else { panic!("not a c-term") };
        term
    }

    pub fn text(&self, term: Term) -> String {
        let arguments: Vec<String> = self.terms.arguments(term).iter().map(|&argument| self.text(argument)).collect();
        let name = &self.code.source.symbol(self.terms.symbol(term)).name;
        if arguments.is_empty() { name.clone() } else { format!("{name}({})", arguments.join(",")) }
    }

    /// The members in their order, between spaces.
    pub fn set_text(&self, set: Set) -> String {
        self.sets.members(&set).iter().map(|&member| self.text(member)).collect::<Vec<_>>().join(" ")
    }
}
