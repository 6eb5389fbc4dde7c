//! Damages certificates, mostly in ways that get past the decoder.

mod records;

use crwlf_check::format::{Calculus, Certificate, Condition, FIRST_DECLARED, Kind, MAGIC, Program, Step, Symbol, Term};
use fastrand::Rng;

use crate::draft::{Fields, close, flip_references};

/// Names that are built in, need quoting, or sit at an edge of what is allowed.
const NAMES: [&str; 18] = [
    "",
    "z",
    "s",
    "X",
    "_",
    "true",
    "fails",
    "default",
    "#bot",
    "[]",
    "[|]",
    "a b",
    "a`",
    "é",
    "\u{7f}",
    "\u{a1}",
    "\u{200b}",
    "\u{dffff}",
];

/// The bytes after a few random changes. The same bytes and seed give the same result.
///
/// One time in five, and whenever they are neither of version 1 nor a valid file of version 2, bytes are changed. Otherwise fields are, and often the
/// steps and symbols that fall out of use are removed, so that many results are valid proofs of something else.
pub fn damage(bytes: &[u8], seed: u64) -> Vec<u8> {
    let mut dice = Dice(Rng::with_seed(seed));
    // A few changes cancel out, or find nothing to change.
    for _ in 0..16 {
        let damaged = match Certificate::decode(bytes) {
            _ if dice.one_in(5) => dice.bytes(bytes.to_vec()),
            Ok(certificate) => dice.certificate(certificate).encode(),
            Err(_) => dice.version_2(bytes).unwrap_or_else(|| dice.bytes(bytes.to_vec())),
        };
        if damaged != bytes {
            return damaged;
        }
    }
    [bytes, &[0]].concat()
}

struct Dice(Rng);

impl Dice {
    /// Gives 0 if the bound is 0.
    fn below(&mut self, bound: usize) -> usize {
        self.0.u64(..bound.max(1) as u64) as usize
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn item<'a, T>(&mut self, items: &'a mut [T]) -> Option<&'a mut T> {
        let index = self.below(items.len());
        items.get_mut(index)
    }

    /// Mostly a neighbour, or another number below the bound.
    fn number(&mut self, number: &mut u32, bound: usize) {
        *number = match self.below(16) {
            0 => [250, 251, 65_535, 65_536, u32::MAX][self.below(5)],
            1 => bound as u32,
            2..=3 => number.wrapping_add(1),
            4..=6 => number.saturating_sub(1),
            _ => self.below(bound) as u32,
        }
    }

    /// Removes, repeats or moves an item.
    fn list<T: Clone>(&mut self, items: &mut Vec<T>) {
        let (one, other) = (self.below(items.len()), self.below(items.len()));
        match self.below(4) {
            _ if items.is_empty() => {}
            0 => items.insert(other, items[one].clone()),
            1 => items.swap(one, other),
            _ => drop(items.remove(one)),
        }
    }

    fn bytes(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        let skip = if self.one_in(16) { 0 } else { MAGIC.len().min(bytes.len()) };
        let at = skip + self.below(bytes.len() - skip);
        match self.below(8) {
            _ if at == bytes.len() => bytes.push(self.0.u8(..)),
            0 => bytes.truncate(at),
            1 => bytes.insert(at + 1, self.0.u8(..4)),
            2 => drop(bytes.remove(at)),
            3 => {
                // A small number in a wider spelling.
                let (tag, width) = [(0xFB, 2), (0xFC, 4), (0xFD, 8)][self.below(3)];
                let wide = u64::from(bytes[at]).to_le_bytes();
                bytes.splice(at..=at, [tag].into_iter().chain(wide[..width].iter().copied()));
            }
            4 => bytes[at] ^= 1 << self.below(8),
            5 => bytes[at] = self.0.u8(0xFA..),
            _ => bytes[at] = self.0.u8(..20),
        }
        bytes
    }

    fn certificate(&mut self, mut certificate: Certificate) -> Certificate {
        flip_references(&mut certificate.steps);
        let mut touched = None;
        for _ in 0..[1, 1, 1, 2, 3][self.below(5)] {
            match self.below(16) {
                0 if certificate.calculus == Calculus::Paper => certificate.calculus = Calculus::Pruned,
                0 => certificate.calculus = Calculus::Paper,
                1 => self.symbols(&mut certificate),
                2..=4 => self.program(&mut certificate.program),
                5 if self.one_in(2) => self.list(&mut certificate.statements),
                5 => touched = Some(self.below(certificate.steps.len())),
                _ => touched = self.step(&mut certificate),
            }
        }
        if self.one_in(4) {
            flip_references(&mut certificate.steps);
            return certificate;
        }
        // Claiming a step near the change keeps later steps from rejecting what the change made of it.
        if let Some(step) = touched.filter(|_| self.one_in(2)) {
            let is_contribution = |step: &Step| matches!(step.rule(), (2, 5..=7));
            let above = certificate.steps.iter().skip(step).take_while(|step| is_contribution(step)).count();
            certificate.statements = vec![(step + above) as u32];
        }
        certificate.steps = close(&mut certificate.steps, &mut certificate.statements);
        forget_unused_symbols(&mut certificate);
        certificate
    }

    fn symbols(&mut self, certificate: &mut Certificate) {
        let further = !certificate.symbols.is_empty() && self.one_in(2);
        let symbols = if further { &mut certificate.symbols } else { &mut certificate.program.symbols };
        let kind = [Kind::Constructor, Kind::Function, Kind::Variable][self.below(3)];
        let name =
            if self.one_in(16) { "n".repeat(1024 + self.below(2)) } else { NAMES[self.below(NAMES.len())].into() };
        match (self.below(6), self.item(symbols)) {
            (0, Some(symbol)) => symbol.kind = kind,
            (1, Some(symbol)) => self.number(&mut symbol.arity, 3),
            (2, _) => self.list(symbols),
            (3, _) | (_, None) => symbols.push(Symbol { name, kind, arity: 0 }),
            (_, Some(symbol)) => symbol.name = name,
        }
    }

    fn program(&mut self, program: &mut Program) {
        let (symbols, terms) = (FIRST_DECLARED as usize + program.symbols.len(), program.terms.len());
        match self.below(8) {
            0 => self.list(&mut program.rules),
            1 if self.one_in(2) => self.list(&mut program.terms),
            1..=3 => match self.item(&mut program.terms) {
                Some(Term::Variable(number)) => self.number(number, 3),
                Some(Term::Apply(symbol, arguments)) => match self.item(arguments) {
                    Some(argument) if self.one_in(2) => self.number(argument, terms),
                    _ => self.number(symbol, symbols),
                },
                None => {}
            },
            _ => {
                let Some(rule) = self.item(&mut program.rules) else { return };
                match (self.below(7), self.item(&mut rule.conditions)) {
                    (0, _) => self.number(&mut rule.head, terms),
                    (1, _) => {
                        let known = rule.body as usize + 1;
                        rule.conditions.push(Condition::Joinable(self.below(known) as u32, self.below(known) as u32));
                    }
                    (2, Some(_)) => self.list(&mut rule.conditions),
                    (3, Some(Condition::Joinable(_, side) | Condition::Divergent(side, _))) => self.number(side, terms),
                    (4 | 5, Some(condition)) => {
                        *condition = match *condition {
                            Condition::Joinable(left, right) => Condition::Divergent(left, right),
                            Condition::Divergent(left, right) => Condition::Joinable(left, right),
                        }
                    }
                    _ => self.number(&mut rule.body, terms),
                }
            }
        }
    }

    /// Changes a step, whose references are positions, and says which.
    fn step(&mut self, certificate: &mut Certificate) -> Option<usize> {
        let symbols = FIRST_DECLARED as usize + certificate.program.symbols.len() + certificate.symbols.len();
        // Leaves are many and dull, so the later of two steps is taken.
        let position = self.below(certificate.steps.len()).max(self.below(certificate.steps.len()));
        let step = certificate.steps.get_mut(position)?;
        let Fields { symbol, numbers, lists, .. } = Fields::of(step);
        let (mut numbers, mut lists): (Vec<_>, Vec<_>) =
            (numbers.into_iter().flatten().collect(), lists.into_iter().flatten().collect());
        match (self.below(8), symbol, self.item(&mut numbers), self.item(&mut lists)) {
            (0, Some(symbol), ..) => self.number(symbol, symbols),
            (0, _, Some(number), _) => self.number(number, certificate.program.rules.len()),
            (1 | 2, _, _, Some(list)) if list.is_empty() => list.push(self.below(position) as u32),
            (1 | 2, _, _, Some(list)) => self.list(list),
            (3..=5, ..) => {
                let mut references: Vec<&mut u32> = Fields::of(step).references().collect();
                let reference = self.item(&mut references)?;
                self.number(reference, position);
            }
            _ => *step = self.other_rule(step.clone()),
        }
        Some(position)
    }

    /// Another rule on the same premises.
    fn other_rule(&mut self, step: Step) -> Step {
        let first = self.one_in(2);
        match step {
            Step::Rule1 { symbol, arguments } if first => Step::Crwl1 { symbol, arguments },
            Step::Rule1 { symbol, arguments } if self.one_in(2) => {
                Step::Rule3 { constructor: symbol, premises: arguments }
            }
            Step::Rule1 { symbol, arguments } => {
                Step::Rule4 { function: symbol, premises: arguments, contributions: vec![] }
            }
            Step::Rule2 { variable } => Step::Crwl2 { variable },
            Step::Rule3 { constructor, premises } if first => Step::Crwl3 { constructor, premises },
            Step::Rule4 { function, premises, .. } if first => {
                Step::Rule4 { function, premises, contributions: vec![] }
            }
            Step::Rule3 { constructor: symbol, premises: arguments }
            | Step::Rule4 { function: symbol, premises: arguments, .. }
            | Step::Crwl1 { symbol, arguments } => Step::Rule1 { symbol, arguments },
            Step::Rule5 { rule, tuple } => {
                let body = tuple.first().copied().unwrap_or(0);
                Step::Rule6 { rule, tuple, body, conditions: vec![] }
            }
            Step::Rule6 { rule, tuple, conditions, .. } if first && !conditions.is_empty() => {
                Step::Rule7 { rule, tuple, condition: 0, premise: conditions[0] }
            }
            Step::Rule6 { rule, tuple, .. } | Step::Rule7 { rule, tuple, .. } => Step::Rule5 { rule, tuple },
            Step::Rule9 { left, right }
            | Step::Rule10 { left, right }
            | Step::Rule11 { left, right }
            | Step::Rule12 { left, right }
            | Step::Crwl5 { left, right }
            | Step::Crwl6 { left, right } => match self.below(6) {
                0 => Step::Rule9 { left, right },
                1 => Step::Rule10 { left, right },
                2 => Step::Rule11 { left, right },
                3 => Step::Rule12 { left, right },
                4 => Step::Crwl5 { left, right },
                _ => Step::Crwl6 { left, right },
            },
            Step::Rule13 { premise } => Step::Rule14 { premise },
            Step::Rule14 { premise } => Step::Rule13 { premise },
            Step::Crwl2 { variable } => Step::Rule2 { variable },
            Step::Crwl3 { constructor, premises } if first => Step::Rule3 { constructor, premises },
            Step::Crwl3 { constructor, premises } => Step::Crwl1 { symbol: constructor, arguments: premises },
            Step::Crwl4 { rule, premises, body, conditions } => Step::Rule6 { rule, tuple: premises, body, conditions },
        }
    }
}

fn forget_unused_symbols(certificate: &mut Certificate) {
    let first = FIRST_DECLARED + certificate.program.symbols.len() as u32;
    let mut uses: Vec<&mut u32> = certificate.steps.iter_mut().filter_map(|step| Fields::of(step).symbol).collect();
    for index in (0..certificate.symbols.len()).rev() {
        let number = first + index as u32;
        if uses.iter().all(|symbol| **symbol != number) {
            certificate.symbols.remove(index);
            uses.iter_mut().filter(|symbol| ***symbol > number).for_each(|symbol| **symbol -= 1);
        }
    }
}
