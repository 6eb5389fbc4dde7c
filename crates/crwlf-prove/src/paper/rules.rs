//! The rules of Table 2, as ways to make steps. Rule 8 needs none.

use crwlf_syntax::SymbolId;

use crate::budget::{Halt, Recursive};
use crate::code::{Op, RuleId, SiteId};
use crate::proofs::{Derived, Inference, Premise};
use crate::store::Store;
use crate::terms::{Call, Set, Term, Test};

fn premises(parts: &[Derived]) -> impl Iterator<Item = Premise> {
    parts.iter().map(|part| part.premise)
}

pub fn sets(parts: &[Derived]) -> impl DoubleEndedIterator<Item = Set> + ExactSizeIterator + Clone {
    parts.iter().map(|part| part.set)
}

impl Store<'_, '_> {
    pub fn rule1(&mut self, symbol: SymbolId, arguments: &[Derived]) -> Derived {
        self.steps.add(Inference::Rule1(symbol), Set::BOTTOM, premises(arguments))
    }

    /// t ◁ {⊥}
    pub fn rule1_on_term(&mut self, term: Term) -> Derived {
        if term == Term::BOTTOM {
            return Derived::of(term);
        }
        let arguments: Vec<Derived> =
            self.terms.arguments(term).iter().map(|&argument| Derived::of(argument)).collect();
        self.rule1(self.terms.symbol(term), &arguments)
    }

    /// t ◁ {part}, where part ⊑ t.
    pub fn part_of(&mut self, term: Term, part: Term) -> Derived {
        if part == term || part == Term::BOTTOM {
            return if part == term { Derived::of(term) } else { self.rule1_on_term(term) };
        }
        let pairs: Vec<_> =
            self.terms.arguments(term).iter().copied().zip(self.terms.arguments(part).iter().copied()).collect();
        let arguments: Vec<Derived> =
            pairs.into_iter().map(|(t, p)| self.deeper(|store| store.part_of(t, p))).collect();
        self.steps.add(Inference::Rule3(self.terms.symbol(term)), Set::of(part), premises(&arguments))
    }

    /// A step that is about the expression at a site, and says as little as it can.
    pub fn mention(&mut self, root: SiteId, registers: &[Term]) -> Derived {
        let (code, mut stack) = (self.code, Vec::new());
        self.budget.charge(code.subsites(root).len());
        for site in code.subsites(root) {
            let start = stack.len() - code.children(site).len();
            let derived = match code.sites[site].op {
                Op::Variable { register, .. } => Derived::of(registers[register as usize]),
                Op::Value(term) => Derived::of(term),
                Op::Construct(c) if code.sites[site].is_pure => self.rule3(c, &stack[start..]).expect("one tuple"),
                Op::Construct(symbol) | Op::Call(symbol) => self.rule1(symbol, &stack[start..]),
                Op::Fails => self.rule1(SymbolId::FAILS, &stack[start..]),
                Op::Constraint(_) => unreachable!("a constraint is no expression"),
            };
            stack.truncate(start);
            stack.push(derived);
        }
        stack[0]
    }

    /// Rule 2 or 3.
    pub fn rule3(&mut self, constructor: SymbolId, arguments: &[Derived]) -> Result<Derived, Halt> {
        let set = self.product(constructor, sets(arguments))?;
        Ok(match set.only() {
            Some(term) if premises(arguments).all(|premise| matches!(premise, Premise::Term(_))) => Derived::of(term),
            _ => self.steps.add(Inference::Rule3(constructor), set, premises(arguments)),
        })
    }

    /// The call of a function on the tuple with this number.
    pub fn call_on(&mut self, function: SymbolId, arguments: &[Derived], number: usize) -> Call {
        let mut tuple = Vec::with_capacity(arguments.len());
        self.sets.tuple(sets(arguments), number, &mut tuple);
        self.call(function, &tuple)
    }

    /// Rule 4, from the arguments and then what [`rule4_on_tuple`](Self::rule4_on_tuple) gave for each tuple.
    pub fn rule4(&mut self, function: SymbolId, parts: &[Derived]) -> Derived {
        let (arguments, calls) = parts.split_at(self.code.function(function).arity);
        if premises(arguments).all(|premise| matches!(premise, Premise::Term(_))) {
            return calls[0];
        }
        let set = self.sets.keep(&mut self.terms, sets(calls), false);
        self.steps.add(Inference::Rule4(function), set, premises(parts))
    }

    /// Rule 4 for a call on c-terms. The rules without a contribution must clash.
    pub fn rule4_on_tuple(&mut self, call: Call, contributions: &[Derived]) -> Derived {
        let has_clash = contributions.len() < self.code.function(self.calls.function(call)).rules.len();
        let set = self.sets.keep(&mut self.terms, sets(contributions), has_clash);
        self.steps.add(Inference::Tuple(call), set, premises(contributions))
    }

    pub fn rule5(&mut self, rule: RuleId, call: Call) -> Derived {
        self.steps.add(Inference::Rule5(rule, call), Set::BOTTOM, [])
    }

    pub fn rule6(&mut self, rule: RuleId, call: Call, body: Derived, conditions: &[Derived]) -> Derived {
        self.steps.add(Inference::Rule6(rule, call), body.set, [body.premise].into_iter().chain(premises(conditions)))
    }

    pub fn rule7(&mut self, rule: RuleId, call: Call, condition: usize, complement: Derived) -> Derived {
        self.steps.add(Inference::Rule7(rule, call, condition as u32), Set::FAIL, [complement.premise])
    }

    /// Rules 9 to 12. If none applies there is no step, and the set is {⊥}.
    pub fn constraint(&mut self, test: Test, sides: [Derived; 2]) -> Result<Derived, Halt> {
        Ok(match self.verdict(test, sides[0].set, sides[1].set)?.set() {
            Set::BOTTOM => Derived::of(Term::BOTTOM),
            set => self.steps.add(Inference::Constraint(test), set, premises(&sides)),
        })
    }

    /// Rule 13 or 14, or else rule 1.
    pub fn fails(&mut self, argument: Derived) -> Derived {
        match self.negation(argument.set) {
            Set::BOTTOM => self.rule1(SymbolId::FAILS, &[argument]),
            set => self.steps.add(Inference::Fails, set, [argument.premise]),
        }
    }
}
