//! Random programs with `where` and `_`, as text.

use fastrand::Rng;

use crate::lists::{changes, removals};

/// Functions and constructors are in small letters, so a capital is a variable wherever it stands.
pub const HEAD_VARIABLES: [&str; 2] = ["A", "B"];
const ARITIES: [usize; 4] = [1, 0, 2, 1];
const PREDECESSOR: &str = "g(s(A)) -> A.\n";

/// A rule, or without a head a goal. A goal has a body or one condition.
#[derive(Clone, Default)]
pub struct Clause {
    pub head: String,
    pub body: String,
    pub conditions: Vec<String>,
    pub free: Vec<&'static str>,
    /// The value of the local variable `L`.
    pub local: Option<String>,
}

/// A program with sugar, and its goals.
#[derive(Clone)]
pub struct Sugared {
    /// Whether it has the constructor `s`, and so infinitely many ground terms.
    pub has_successor: bool,
    pub rules: Vec<Clause>,
    pub goals: Vec<Clause>,
}

impl Sugared {
    /// Two goals, so that their domains can differ.
    pub fn draw(seed: u64) -> Self {
        let (rng, has_successor) = (Rng::with_seed(seed), seed % 2 == 1);
        let mut draw = Draw { rng, has_successor, constants: &[], variables: Vec::new(), functions: 0, blanks: 0 };
        let rules = (0..2 * ARITIES.len()).map(|number| draw.rule(number / 2)).collect();
        Sugared { has_successor, rules, goals: vec![draw.goal(), draw.goal()] }
    }

    /// The rules that have no sugar. They see to it that no domain is empty.
    pub fn prelude(&self) -> String {
        format!("some -> a.\n{}", if self.has_successor { PREDECESSOR } else { "" })
    }

    /// The same without one goal, rule or condition. A function that is called keeps a rule.
    pub fn smaller(&self) -> Vec<Sugared> {
        let goals =
            removals(&self.goals).filter(|goals| !goals.is_empty()).map(|goals| Sugared { goals, ..self.clone() });
        let shorter = |rule: &Clause| {
            removals(&rule.conditions).map(|conditions| Clause { conditions, ..rule.clone() }).collect()
        };
        let rules =
            removals(&self.rules).chain(changes(&self.rules, shorter)).map(|rules| Sugared { rules, ..self.clone() });
        goals.chain(rules).filter(Sugared::defines_its_calls).collect()
    }

    fn defines_its_calls(&self) -> bool {
        let text: String = self.rules.iter().chain(&self.goals).map(Clause::with_sugar).collect();
        let mut names = (0..ARITIES.len()).map(|function| format!("f{function}"));
        names.all(|name| !text.contains(&name) || self.rules.iter().any(|rule| rule.head.starts_with(&name)))
    }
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

pub fn call(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(",")) }
}

impl Clause {
    pub fn right_side(&self) -> String {
        let separator = if self.body.is_empty() || self.conditions.is_empty() { "" } else { " <= " };
        format!("{}{separator}{}", self.body, self.conditions.join(", "))
    }

    pub fn with_sugar(&self) -> String {
        let free = (!self.free.is_empty()).then(|| format!("{} free", self.free.join(", ")));
        let declarations: Vec<_> = self.local.iter().map(|value| format!("L = {value}")).chain(free).collect();
        let start = if self.head.is_empty() { "?-".into() } else { format!("{} ->", self.head) };
        let keyword = if declarations.is_empty() { "" } else { " where " };
        format!("{start} {}{keyword}{}.\n", self.right_side(), declarations.join(", "))
    }

    /// Whether it is a goal `e >/< e` or `e </> e`.
    pub fn is_failure(&self) -> bool {
        self.conditions.iter().any(|condition| condition.contains('/'))
    }
}
