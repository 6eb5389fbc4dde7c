//! What a goal with free variables should give, by the enumerator on a program without sugar.

use std::collections::BTreeSet;

use crwl_naive::{Bounds, denote};
use crwlf_syntax::Goal;

use super::draw::{Clause, HEAD_VARIABLES, call};

impl Clause {
    /// Adds a rule for each instance, with the local variable as an argument of a further function.
    fn add_instances(&self, ground: &[String], program: &mut String) {
        let scope = HEAD_VARIABLES.iter().filter(|&variable| self.head.contains(variable)).map(|v| v.to_string());
        let next = |last: &str| call("next@", scope.clone().chain([last.to_owned()]).collect());
        let mut texts = vec![match &self.local {
            Some(value) => format!("{} -> {}. {} -> {}.\n", self.head, next(value), next("L"), self.right_side()),
            None => format!("{} -> {}.\n", self.head, self.right_side()),
        }];
        for variable in &self.free {
            texts = texts.iter().flat_map(|text| ground.iter().map(|t| text.replace(variable, t))).collect();
        }
        while texts[0].contains('_') {
            texts = texts.iter().flat_map(|text| ground.iter().map(|t| text.replacen('_', t, 1))).collect();
        }
        for text in BTreeSet::from_iter(texts) {
            *program += &text.replace('@', &program.len().to_string());
        }
    }
}

/// The ground terms over the constructors in the text, with at most two `s`.
pub fn ground_terms(text: &str) -> Vec<String> {
    let words: BTreeSet<_> = text.split(|c: char| !c.is_alphanumeric()).collect();
    let constants = ["a", "b", "c", "d"].into_iter().filter(|constant| words.contains(constant));
    let depths = if words.contains("s") { 0..3 } else { 0..1 };
    let terms = constants.flat_map(|c| depths.clone().map(move |n| format!("{}{c}{}", "s(".repeat(n), ")".repeat(n))));
    terms.collect()
}

/// For each way to bind the goal's unknowns: the bindings, and the values of that instance if the enumerator finds all.
pub fn by_instances(
    rules: &[Clause],
    goal: &Clause,
    prelude: &str,
    ground: &[String],
) -> Vec<(String, BTreeSet<String>)> {
    let mut program = prelude.to_owned();
    rules.iter().for_each(|rule| rule.add_instances(ground, &mut program));

    let is_failure = goal.is_failure();
    let mut tuples = vec![Vec::new()];
    for _ in &goal.free {
        tuples = tuples.iter().flat_map(|tuple| ground.iter().map(|t| [&tuple[..], &[t.as_str()]].concat())).collect();
    }
    for (number, tuple) in tuples.iter().enumerate() {
        let bind = |text: &String| goal.free.iter().zip(tuple).fold(text.clone(), |text, (x, t)| text.replace(x, t));
        let conditions = goal.conditions.iter().map(|c| bind(c).replace(">/<", "==").replace("</>", "<>")).collect();
        let body = if goal.body.is_empty() { "true".into() } else { bind(&goal.body) };
        let local = goal.local.as_ref().map(bind);
        Clause { head: format!("q{number}"), body, conditions, free: Vec::new(), local }
            .add_instances(ground, &mut program);
    }

    let mut program = crwlf_syntax::parse("instances", &program).unwrap().program;
    let mut values = |number: usize| {
        let (Goal::Evaluate(e), _) = program.parse_goal(&format!("q{number}")).unwrap() else { unreachable!() };
        let found = Some(denote(&program, e, Bounds::new(24, 40_000)).unwrap()).filter(|found| !found.cut)?;
        let total: BTreeSet<_> =
            found.values.iter().filter(|t| t.is_total()).map(|t| t.display(&program)).map(|t| t.to_string()).collect();
        Some(if is_failure { total.is_empty().then(|| "true".into()).into_iter().collect() } else { total })
    };
    let bindings = |tuple: &Vec<&str>| tuple.iter().map(|t| format!("{t},")).collect();
    tuples.iter().enumerate().filter_map(|(number, tuple)| Some((bindings(tuple), values(number)?))).collect()
}
