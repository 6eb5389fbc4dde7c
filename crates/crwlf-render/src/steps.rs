//! The steps of an accepted certificate. They stay encoded until one is asked for, since few are displayed.

use crwlf_check::format::{Calculus, MAGIC, Program, Step, Symbol};
use serde::Deserialize;

pub(crate) struct Steps {
    bytes: Vec<u8>,
    offsets: Vec<usize>,
}

/// One application of a rule, with other steps by position.
#[derive(Default)]
pub(crate) struct Applied {
    pub table: u8,
    pub rule: u8,
    pub program_rule: Option<u32>,
    /// The position of the condition that rule 7 refutes.
    pub refuted: Option<u32>,
    /// The premises about the arguments of a term or the sides of a constraint.
    pub arguments: Vec<u32>,
    pub conditions: Vec<u32>,
    pub body: Option<u32>,
    pub contributions: Vec<u32>,
    /// Steps that only lend their expressions. They are not premises.
    pub mentions: Vec<u32>,
}

impl Applied {
    pub fn premises(&self) -> impl Iterator<Item = u32> {
        self.arguments.iter().chain(&self.conditions).chain(&self.body).chain(&self.contributions).copied()
    }
}

impl Steps {
    /// The checker must have accepted `bytes`.
    pub fn index(bytes: &[u8]) -> Steps {
        let mut offset = MAGIC.len();
        let (.., count): (u32, Program, Calculus, Vec<Symbol>, usize) = read(bytes, &mut offset);
        let mut offsets = Vec::with_capacity(count);
        for _ in 0..count {
            offsets.push(offset);
            read::<Step>(bytes, &mut offset);
        }
        Steps { bytes: bytes.to_vec(), offsets }
    }

    pub fn get(&self, position: u32) -> Applied {
        let step: Step = read(&self.bytes, &mut self.offsets[position as usize].clone());
        let all = |distances: &[u32]| distances.iter().map(|distance| position - distance).collect();
        let (table, rule) = step.rule();
        let mut applied = Applied { table, rule, ..Applied::default() };
        match step {
            Step::Rule1 { arguments, .. } | Step::Crwl1 { arguments, .. } => applied.mentions = all(&arguments),
            Step::Rule2 { .. } | Step::Crwl2 { .. } => {}
            Step::Rule3 { premises, .. } | Step::Crwl3 { premises, .. } => applied.arguments = all(&premises),
            Step::Rule4 { premises, mut contributions, .. } => {
                contributions.reverse();
                (applied.arguments, applied.contributions) = (all(&premises), all(&contributions));
            }
            Step::Rule5 { rule, tuple } => (applied.program_rule, applied.mentions) = (Some(rule), all(&tuple)),
            Step::Rule6 { rule, tuple, body, conditions } => {
                (applied.program_rule, applied.mentions) = (Some(rule), all(&tuple));
                (applied.conditions, applied.body) = (all(&conditions), Some(position - body));
            }
            Step::Rule7 { rule, tuple, condition, premise } => {
                (applied.program_rule, applied.mentions) = (Some(rule), all(&tuple));
                (applied.conditions, applied.refuted) = (all(&[premise]), Some(condition));
            }
            Step::Crwl4 { rule, premises, body, conditions } => {
                (applied.program_rule, applied.arguments) = (Some(rule), all(&premises));
                (applied.conditions, applied.body) = (all(&conditions), Some(position - body));
            }
            Step::Rule9 { left, right }
            | Step::Rule10 { left, right }
            | Step::Rule11 { left, right }
            | Step::Rule12 { left, right }
            | Step::Crwl5 { left, right }
            | Step::Crwl6 { left, right } => applied.arguments = all(&[left, right]),
            Step::Rule13 { premise } | Step::Rule14 { premise } => applied.arguments = all(&[premise]),
        }
        applied
    }
}

fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8], offset: &mut usize) -> T {
    let (part, length) = bincode::serde::borrow_decode_from_slice(&bytes[*offset..], bincode::config::standard())
        .expect("the checker decoded the same bytes");
    *offset += length;
    part
}
