//! From steps that refer to each other by position to a certificate, and back.

use crwlf::Calculus;
use crwlf_check::format::{self, Certificate, FIRST_DECLARED, Step};
use crwlf_syntax::{Kind, Relation};
use hashbrown::HashMap;

use crate::case::Case;
use crate::term::{Head, Term};

/// The fields of a step, by what they refer to.
#[derive(Default)]
pub(crate) struct Fields<'a> {
    pub symbol: Option<&'a mut u32>,
    /// The positions of a program rule and of its condition.
    pub numbers: [Option<&'a mut u32>; 2],
    pub steps: [Option<&'a mut u32>; 2],
    pub lists: [Option<&'a mut Vec<u32>>; 2],
}

impl<'a> Fields<'a> {
    pub fn of(step: &'a mut Step) -> Self {
        let mut fields = Fields::default();
        match step {
            Step::Rule2 { variable } | Step::Crwl2 { variable } => fields.symbol = Some(variable),
            Step::Rule1 { symbol, arguments: list }
            | Step::Crwl1 { symbol, arguments: list }
            | Step::Rule3 { constructor: symbol, premises: list }
            | Step::Crwl3 { constructor: symbol, premises: list } => {
                (fields.symbol, fields.lists[0]) = (Some(symbol), Some(list));
            }
            Step::Rule4 { function, premises, contributions } => {
                (fields.symbol, fields.lists) = (Some(function), [Some(premises), Some(contributions)]);
            }
            Step::Rule5 { rule, tuple } => (fields.numbers[0], fields.lists[0]) = (Some(rule), Some(tuple)),
            Step::Rule6 { rule, tuple: list, body, conditions }
            | Step::Crwl4 { rule, premises: list, body, conditions } => {
                (fields.numbers[0], fields.steps[0]) = (Some(rule), Some(body));
                fields.lists = [Some(list), Some(conditions)];
            }
            Step::Rule7 { rule, tuple, condition, premise } => {
                fields.numbers = [Some(rule), Some(condition)];
                (fields.lists[0], fields.steps[0]) = (Some(tuple), Some(premise));
            }
            Step::Rule9 { left, right }
            | Step::Rule10 { left, right }
            | Step::Rule11 { left, right }
            | Step::Rule12 { left, right }
            | Step::Crwl5 { left, right }
            | Step::Crwl6 { left, right } => fields.steps = [Some(left), Some(right)],
            Step::Rule13 { premise } | Step::Rule14 { premise } => fields.steps[0] = Some(premise),
        }
        fields
    }

    /// Every reference to another step.
    pub fn references(self) -> impl Iterator<Item = &'a mut u32> {
        self.lists.into_iter().flatten().flatten().chain(self.steps.into_iter().flatten())
    }
}

/// Turns distances into positions, or positions into distances. Any number survives going there and back.
pub(crate) fn flip_references(steps: &mut [Step]) {
    for (position, step) in (0u32..).zip(steps) {
        Fields::of(step).references().for_each(|reference| *reference = position.wrapping_sub(*reference));
    }
}

/// Keeps the steps that `statements` rest on, and writes their references as distances.
pub(crate) fn close(steps: &mut [Step], statements: &mut [u32]) -> Vec<Step> {
    let mut used = vec![false; steps.len()];
    let mark = |used: &mut [bool], step: u32| used.get_mut(step as usize).map(|used| *used = true);
    for &step in statements.iter() {
        mark(&mut used, step);
    }
    for (position, step) in steps.iter_mut().enumerate().rev() {
        if used[position] {
            Fields::of(step).references().for_each(|step| _ = mark(&mut used, *step));
        }
    }
    let moved: Vec<u32> =
        used.iter().scan(0, |kept, &used| Some(std::mem::replace(kept, *kept + u32::from(used)))).collect();
    let follow = |step: &mut u32| *step = moved.get(*step as usize).copied().unwrap_or(*step);
    statements.iter_mut().for_each(follow);
    let mut steps: Vec<Step> = steps.iter().zip(used).filter(|&(_, used)| used).map(|(step, _)| step.clone()).collect();
    for step in &mut steps {
        Fields::of(step).references().for_each(follow);
        if let Step::Rule4 { contributions, .. } = step {
            contributions.sort_unstable_by(|a, b| b.cmp(a));
        }
    }
    flip_references(&mut steps);
    steps
}

/// The program of a case as a certificate holds it, and the numbers that its symbols get there.
pub(crate) struct Encoded {
    pub program: format::Program,
    symbols: Symbols,
}

impl Encoded {
    pub fn new(case: &Case) -> Self {
        let symbols = Symbols { of_case: (0..FIRST_DECLARED).collect(), declared: Vec::new() };
        let mut encoded = Encoded { program: format::Program::default(), symbols };
        let mut positions = HashMap::new();
        for rule in &case.rules {
            let mut term = |term| encoded.term(case, term, &mut positions);
            let (head, body) = (term(&rule.head), term(&rule.body));
            let conditions = rule.conditions.iter().map(|c| match c.relation {
                Relation::Joinable => format::Condition::Joinable(term(&c.left), term(&c.right)),
                _ => format::Condition::Divergent(term(&c.left), term(&c.right)),
            });
            let conditions = conditions.collect();
            encoded.program.rules.push(format::Rule { head, body, conditions });
        }
        encoded.program.symbols = std::mem::take(&mut encoded.symbols.declared);
        encoded
    }

    /// The symbols of the program, to which steps may add further ones.
    pub fn symbols(&self) -> Symbols {
        self.symbols.clone()
    }

    fn term<'t>(&mut self, case: &Case, term: &'t Term, positions: &mut HashMap<&'t Term, u32>) -> u32 {
        if let Some(&position) = positions.get(term) {
            return position;
        }
        let arguments: Vec<u32> = term.arguments().iter().map(|a| self.term(case, a, positions)).collect();
        let position = self.program.terms.len() as u32;
        self.program.terms.push(match term.head() {
            Head::Variable(number) => format::Term::Variable(number),
            head => format::Term::Apply(
                self.symbols.number(case, head.number()),
                arguments.iter().map(|argument| position - argument).collect(),
            ),
        });
        positions.insert(term, position);
        position
    }

    /// The certificate for some of the model's steps.
    pub fn certificate(
        &self,
        case: &Case,
        calculus: Calculus,
        steps: &mut [Step],
        mut statements: Vec<u32>,
    ) -> Certificate {
        let mut steps = close(steps, &mut statements);
        let mut symbols = self.symbols();
        for symbol in steps.iter_mut().filter_map(|step| Fields::of(step).symbol) {
            *symbol = symbols.number(case, *symbol);
        }
        let calculus = if calculus == Calculus::Paper { format::Calculus::Paper } else { format::Calculus::Pruned };
        Certificate { program: self.program.clone(), calculus, symbols: symbols.declared, steps, statements }
    }
}

/// Numbers the symbols of a case as a certificate does: in the order of their first use.
#[derive(Clone)]
pub(crate) struct Symbols {
    of_case: Vec<u32>,
    /// The last of them, which the part being written declares.
    pub declared: Vec<format::Symbol>,
}

impl Symbols {
    pub fn number(&mut self, case: &Case, symbol: u32) -> u32 {
        self.of_case.iter().position(|&other| other == symbol).unwrap_or_else(|| {
            let crwlf_syntax::Symbol { name, arity, kind } = case.symbols[symbol as usize].clone();
            let kind = match kind {
                Kind::Function => format::Kind::Function,
                Kind::Variable => format::Kind::Variable,
                _ => format::Kind::Constructor,
            };
            self.declared.push(format::Symbol { name, kind, arity });
            self.of_case.push(symbol);
            self.of_case.len() - 1
        }) as u32
    }

    /// Forgets all declarations but the first few.
    pub fn truncate(&mut self, count: usize) {
        self.of_case.truncate(self.of_case.len() - self.declared.len() + count);
        self.declared.truncate(count);
    }
}
