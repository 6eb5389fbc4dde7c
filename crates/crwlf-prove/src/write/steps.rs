//! Writes steps of the paper's two tables.

use crwlf_check::format::{self, Step};
use crwlf_syntax::{Kind, SymbolId};

use super::output::{Output, Position};
use crate::ids::Id;
use crate::proofs::{Inference, Premise};
use crate::store::Store;
use crate::terms::{Set, Term, Test};

impl Output<'_> {
    #[inline(always)]
    fn position(&self, premise: Premise) -> Option<Position> {
        match premise {
            Premise::Term(term) => self.terms.get(term),
            Premise::Step(step) => self.paper_steps.get(step),
        }
    }

    /// Writes a step, after all that it refers to, unless it has been written.
    pub fn write_step(&mut self, store: &Store, root: Premise) -> Position {
        // Each step comes up twice: to have its references written, and then to be written itself.
        let (mut pending, mut references, mut distances) = (vec![(root, false)], Vec::new(), Vec::new());
        while let Some((premise, is_ready)) = pending.pop() {
            if self.position(premise).is_some() {
                continue;
            }
            references.clear();
            list_references(store, premise, &mut references);
            if !is_ready {
                pending.push((premise, true));
                let unwritten = references.iter().rev().filter(|&&other| self.position(other).is_none());
                pending.extend(unwritten.map(|&other| (other, false)));
                continue;
            }
            distances.clear();
            distances
                .extend(references.iter().map(|&other| self.distance(self.position(other).expect("it was written"))));
            let inference = match premise {
                Premise::Term(Term::BOTTOM) => Inference::Rule1(SymbolId::BOTTOM),
                Premise::Term(term) => Inference::Rule3(store.terms.symbol(term)),
                Premise::Step(step) => store.steps.inference(step),
            };
            let position = self.write_inference(store, inference, store.steps.set(premise), &mut distances);
            match premise {
                Premise::Term(term) => self.terms.set(term, position),
                Premise::Step(step) => self.paper_steps.set(step, position),
            }
        }
        self.position(root).expect("it has just been written")
    }

    /// `distances` are those of the references, in the order of the fields.
    pub fn write_inference(
        &mut self,
        store: &Store,
        inference: Inference,
        set: Set,
        distances: &mut [u32],
    ) -> Position {
        let code = store.code;
        let is_variable = |symbol| code.source.symbol(symbol).kind == Kind::Variable;
        let arity = |rule| code.function(code.rules[rule].function).arity;
        let number = |rule| Id::index(rule) as u32;
        let rule4 = match inference {
            Inference::Rule4(function) => Some(function),
            Inference::Tuple(call) => Some(store.calls.function(call)),
            _ => None,
        };
        if let Some(function) = rule4 {
            distances[code.function(function).arity..].sort_unstable();
        }
        let all = &*distances;
        let step = match inference {
            Inference::Rule1(symbol) => Step::Rule1 { symbol: self.symbols.number(symbol), arguments: all },
            Inference::Rule3(symbol) if is_variable(symbol) => Step::Rule2 { variable: self.symbols.number(symbol) },
            Inference::Rule3(symbol) => Step::Rule3 { constructor: self.symbols.number(symbol), premises: all },
            Inference::Rule4(_) | Inference::Tuple(_) => {
                let function = rule4.expect("it is rule 4");
                let (premises, contributions) = all.split_at(code.function(function).arity);
                Step::Rule4 { function: self.symbols.number(function), premises, contributions }
            }
            Inference::Rule5(rule, _) => Step::Rule5 { rule: number(rule), tuple: all },
            Inference::Rule6(rule, _) => {
                let (tuple, rest) = all.split_at(arity(rule));
                Step::Rule6 { rule: number(rule), tuple, body: rest[0], conditions: &rest[1..] }
            }
            Inference::Rule7(rule, _, condition) => {
                let (tuple, rest) = all.split_at(arity(rule));
                Step::Rule7 { rule: number(rule), tuple, condition, premise: rest[0] }
            }
            Inference::Constraint(test) => match (test, set == Set::TRUE, all[0], all[1]) {
                (Test::Join, true, left, right) => Step::Rule9 { left, right },
                (Test::Diverge, true, left, right) => Step::Rule10 { left, right },
                (Test::Join, false, left, right) => Step::Rule11 { left, right },
                (Test::Diverge, false, left, right) => Step::Rule12 { left, right },
            },
            Inference::Fails if set == Set::TRUE => Step::Rule13 { premise: all[0] },
            Inference::Fails => Step::Rule14 { premise: all[0] },
            Inference::Crwl1(symbol) => Step::Crwl1 { symbol: self.symbols.number(symbol), arguments: all },
            Inference::Crwl3(symbol) if is_variable(symbol) => Step::Crwl2 { variable: self.symbols.number(symbol) },
            Inference::Crwl3(symbol) => Step::Crwl3 { constructor: self.symbols.number(symbol), premises: all },
            Inference::Crwl4(rule) => {
                let (premises, rest) = all.split_at(arity(rule));
                Step::Crwl4 { rule: number(rule), premises, body: rest[0], conditions: &rest[1..] }
            }
            Inference::CrwlConstraint(Test::Join) => Step::Crwl5 { left: all[0], right: all[1] },
            Inference::CrwlConstraint(Test::Diverge) => Step::Crwl6 { left: all[0], right: all[1] },
        };
        format::append(&mut self.bytes, &step);
        self.count_record();
        self.count_step()
    }
}

/// Lists what a step refers to, in the order of its fields.
fn list_references(store: &Store, premise: Premise, out: &mut Vec<Premise>) {
    let step = match premise {
        Premise::Term(term) => return out.extend(store.terms.arguments(term).iter().map(|&t| Premise::Term(t))),
        Premise::Step(step) => step,
    };
    let premises = store.steps.premises(step);
    match store.steps.inference(step) {
        Inference::Tuple(call)
        | Inference::Rule5(_, call)
        | Inference::Rule6(_, call)
        | Inference::Rule7(_, call, _) => {
            out.extend(store.arguments(call).iter().map(|&argument| Premise::Term(argument)));
            out.extend(premises);
        }
        Inference::Rule4(function) => {
            let (arguments, tuples) = premises.split_at(store.code.function(function).arity);
            out.extend(arguments);
            for &tuple in tuples {
                let Premise::Step(tuple) = tuple else { unreachable!("a call has a step") };
                out.extend(store.steps.premises(tuple));
            }
        }
        _ => out.extend(premises),
    }
}
