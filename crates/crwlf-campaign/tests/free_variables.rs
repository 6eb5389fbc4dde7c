//! Free and local variables, against the naive enumerator run on their instances.
//!
//! Each case is written twice. The prover gets it with `where` and `_`. The enumerator gets a program without them,
//! in which a rule stands once for each way to give its free variables ground terms. Half of the cases have only
//! constants, so that these are all the instances and the two must agree exactly.

use std::collections::BTreeSet;

use crwl_naive::{Bounds, denote};
use crwlf_check::Statement;
use crwlf_prove::{Options, prove};
use crwlf_syntax::{Calculus, Goal};
use fastrand::Rng;

/// Functions and constructors are in small letters, so a capital is a variable wherever it stands.
const HEAD_VARIABLES: [&str; 2] = ["A", "B"];
const ARITIES: [usize; 4] = [1, 0, 2, 1];
const PREDECESSOR: &str = "g(s(A)) -> A.\n";

/// A rule, or without a head a goal. A goal has a body or one condition.
#[derive(Clone, Default)]
struct Clause {
    head: String,
    body: String,
    conditions: Vec<String>,
    free: Vec<&'static str>,
    /// The value of the local variable `L`.
    local: Option<String>,
}

struct Draw {
    rng: Rng,
    has_successor: bool,
    /// What the term being drawn may hold.
    constants: &'static [&'static str],
    variables: Vec<&'static str>,
    functions: usize,
    blanks: usize,
}

impl Draw {
    fn term(&mut self, depth: u32) -> String {
        match self.rng.u32(0..10) {
            0..4 if depth > 0 && self.functions > 0 => {
                let function = self.rng.usize(0..self.functions);
                call(&format!("f{function}"), (0..ARITIES[function]).map(|_| self.term(depth - 1)).collect())
            }
            4 if depth > 0 && self.has_successor => {
                call(if self.rng.bool() { "s" } else { "g" }, vec![self.term(depth - 1)])
            }
            5 if self.blanks > 0 => {
                self.blanks -= 1;
                "_".into()
            }
            9 => self.constant(),
            _ => self.rng.choice(&self.variables).copied().map_or_else(|| self.constant(), String::from),
        }
    }

    fn constant(&mut self) -> String {
        self.constants[self.rng.usize(0..self.constants.len())].into()
    }

    fn condition(&mut self, relations: &[&str]) -> String {
        format!("{} {} {}", self.term(2), relations[self.rng.usize(0..relations.len())], self.term(1))
    }

    /// Declares some variables, and leaves them in scope.
    fn declarations(&mut self, least: usize) -> Clause {
        let free = ["X", "Y"][..self.rng.usize(least..3)].to_vec();
        self.variables.extend(&free);
        self.blanks = 2 - free.len();
        let local = (self.rng.u32(0..3) == 0).then(|| self.term(2));
        self.variables.extend(local.as_ref().map(|_| "L"));
        Clause { free, local, ..Clause::default() }
    }

    fn rule(&mut self, function: usize) -> Clause {
        (self.functions, self.constants) = (function, &["a", "b"]);
        self.variables.clear();
        let patterns = HEAD_VARIABLES[..ARITIES[function]].iter().map(|&variable| match self.rng.u32(0..4) {
            0 => self.constant(),
            choice => {
                self.variables.push(variable);
                if choice == 1 && self.has_successor { format!("s({variable})") } else { variable.into() }
            }
        });
        let head = call(&format!("f{function}"), patterns.collect());
        let rule = self.declarations(0);
        let conditions = (0..self.rng.usize(0..3)).map(|_| self.condition(&["==", "==", "<>"])).collect();
        Clause { head, conditions, body: self.term(2), ..rule }
    }

    fn goal(&mut self) -> Clause {
        (self.functions, self.constants) = (ARITIES.len(), &["a", "b", "c", "d"]);
        self.variables.clear();
        let mut goal = self.declarations(0);
        if goal.free.is_empty() && goal.local.is_none() {
            // Without `where`, a `_` would be rigid.
            self.blanks = 0;
        }
        if goal.free.is_empty() || self.rng.bool() {
            goal.body = self.term(3);
        } else {
            goal.conditions.push(self.condition(&["==", "<>", ">/<", "</>"]));
        }
        goal
    }
}

fn call(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(",")) }
}

impl Clause {
    fn right_side(&self) -> String {
        let separator = if self.body.is_empty() || self.conditions.is_empty() { "" } else { " <= " };
        format!("{}{separator}{}", self.body, self.conditions.join(", "))
    }

    fn with_sugar(&self) -> String {
        let free = (!self.free.is_empty()).then(|| format!("{} free", self.free.join(", ")));
        let declarations: Vec<_> = self.local.iter().map(|value| format!("L = {value}")).chain(free).collect();
        let start = if self.head.is_empty() { "?-".into() } else { format!("{} ->", self.head) };
        let keyword = if declarations.is_empty() { "" } else { " where " };
        format!("{start} {}{keyword}{}.\n", self.right_side(), declarations.join(", "))
    }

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
fn ground_terms(text: &str) -> Vec<String> {
    let words: BTreeSet<_> = text.split(|c: char| !c.is_alphanumeric()).collect();
    let constants = ["a", "b", "c", "d"].into_iter().filter(|constant| words.contains(constant));
    let depths = if words.contains("s") { 0..3 } else { 0..1 };
    let terms = constants.flat_map(|c| depths.clone().map(move |n| format!("{}{c}{}", "s(".repeat(n), ")".repeat(n))));
    terms.collect()
}

/// For each way to bind the goal's unknowns: the bindings, and the values of that instance if the enumerator finds all.
fn by_instances(rules: &[Clause], goal: &Clause, prelude: &str, ground: &[String]) -> Vec<(String, BTreeSet<String>)> {
    let mut program = prelude.to_owned();
    rules.iter().for_each(|rule| rule.add_instances(ground, &mut program));

    let is_failure = goal.conditions.iter().any(|condition| condition.contains('/'));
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

/// For each goal of the text: its certified answers, each as bindings and value between commas, and whether they are all.
fn certified(text: &str, calculus: Calculus) -> Vec<(BTreeSet<String>, bool)> {
    let program = crwlf_syntax::parse("case", text).unwrap().program;
    let goals: Vec<_> = program.questions().iter().map(|question| question.goal.clone()).collect();
    let mut options = Options::default();
    (options.calculus, options.max_steps, options.timeout) = (Some(calculus), 30_000, None);
    options.derived_rules = true;
    let attempt = prove(&program, &goals, &options);
    let checked = attempt.certificate.map(|bytes| crwlf_check::check(&bytes).unwrap_or_else(|e| panic!("{e}\n{text}")));
    let answers = |position: usize| {
        let checked = checked.as_ref().unwrap();
        let Statement::Sas(_, set) = checked.conclusion(checked.statements()[position]) else { panic!("{text}") };
        let values = set.iter().filter(|&&member| !checked.has_bottom(member) && !checked.has_fail(member));
        let answers =
            values.map(|&value| checked.print_term(value, 100_000)).map(|value| match value.split_once("`(") {
                Some((_, inside)) => inside[..inside.len() - 1].into(),
                None => value,
            });
        (answers.collect(), !set.iter().any(|&member| checked.has_bottom(member)))
    };
    attempt.outcomes.iter().map(|outcome| outcome.statement.map(answers).unwrap_or_default()).collect()
}

/// Checks one case, and returns how many instances with a value were compared with a complete set.
fn check(seed: u64) -> usize {
    let has_successor = seed % 2 == 1;
    let mut draw = Draw {
        rng: Rng::with_seed(seed),
        has_successor,
        constants: &[],
        variables: Vec::new(),
        functions: 0,
        blanks: 0,
    };
    let rules: Vec<_> = (0..2 * ARITIES.len()).map(|number| draw.rule(number / 2)).collect();
    let goals = [draw.goal(), draw.goal()];
    let prelude = format!("some -> a.\n{}", if has_successor { PREDECESSOR } else { "" });
    let program = rules.iter().fold(prelude.clone(), |text, rule| text + &rule.with_sugar());
    let text = goals.iter().fold(program.clone(), |text, goal| text + &goal.with_sugar());

    let calculus = if seed % 4 < 2 { Calculus::Pruned } else { Calculus::Paper };
    let mut compared = 0;
    for (goal, (answers, is_complete)) in goals.iter().zip(certified(&text, calculus)) {
        let ground = ground_terms(&format!("{program}{}", goal.with_sugar()));
        let context = format!("case {seed}, {calculus}:\n{text}in {}", goal.with_sugar());
        // Deeper instances can only give more values, and so fewer failures.
        let is_failure = goal.conditions.iter().any(|condition| condition.contains('/'));
        for (bindings, expected) in by_instances(&rules, goal, &prelude, &ground) {
            let found = answers.iter().filter_map(|answer| Some(answer.strip_prefix(&bindings)?.to_owned())).collect();
            if is_complete && !(has_successor && is_failure) {
                assert!(expected.is_subset(&found), "{bindings} has {expected:?}, not only {found:?}\n{context}");
                compared += usize::from(!expected.is_empty());
            }
            if is_failure || !has_successor {
                assert!(expected.is_superset(&found), "{bindings} has only {expected:?}, not {found:?}\n{context}");
            }
        }
        let is_ground = |term: &str| term == "true" || ground.iter().any(|t| t == term);
        assert!(
            has_successor || answers.iter().all(|answer| answer.split(',').all(is_ground)),
            "{answers:?}\n{context}"
        );
    }
    compared
}

#[test]
fn the_answers_are_those_of_the_instances() {
    let cases = std::env::var("FREE_VARIABLE_CASES").map_or(200, |count| count.parse().unwrap());
    let compared: usize = (0..cases).map(check).sum();
    println!("{compared} instances with a value were compared");
    assert!(compared as u64 > cases, "only {compared} instances were compared");
}
