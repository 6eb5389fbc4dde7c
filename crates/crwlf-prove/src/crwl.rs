//! Proposition 4(a) as a program: from e ◁ C with t ⊑ s ∈ C, a derivation of ê → t by Table 1.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use crate::meter::{Halt, Held, Metered};
use crate::sets::Set;
use crate::store::{Proof, Store, Tag, Witness};
use crate::terms::Term;

/// `target` is a part of `member`, which is in the SAS that `proof` derives. F in either is read as ⊥.
pub fn reduction(store: &mut Store, proof: Proof, member: Term, target: Term) -> Result<Proof, Halt> {
    Translation { store, done: HashMap::new() }.reduce(proof, member, target)
}

struct Translation<'s, 'a> {
    store: &'s mut Store<'a>,
    done: HashMap<(Proof, Term, Term), Proof>,
}

impl Metered for Translation<'_, '_> {
    fn held(&mut self) -> &mut Held {
        self.store.held()
    }
}

impl Translation<'_, '_> {
    fn reduce(&mut self, proof: Proof, member: Term, target: Term) -> Result<Proof, Halt> {
        let (member, target) = if target <= Term::FAIL { (Term::BOTTOM, Term::BOTTOM) } else { (member, target) };
        if let Some(&done) = self.done.get(&(proof, member, target)) {
            return Ok(done);
        }
        self.store.spend(1)?;
        let result = self.deeper(|this| this.translate(proof, member, target))?;
        self.done.insert((proof, member, target), result);
        Ok(result)
    }

    fn translate(&mut self, proof: Proof, member: Term, target: Term) -> Result<Proof, Halt> {
        let (symbol, mut parts, calls) = self.expression(proof);
        if target == Term::BOTTOM {
            for part in &mut parts {
                *part = self.reduce(*part, target, target)?;
            }
            return self.step(Tag::Crwl1, symbol, &parts);
        }
        if calls.is_empty() {
            for (index, part) in parts.iter_mut().enumerate() {
                let [member, target] = [member, target].map(|term| self.store.terms.arguments(term)[index]);
                *part = self.reduce(*part, member, target)?;
            }
            return self.step(Tag::Crwl3, symbol, &parts);
        }

        let store = &*self.store;
        let gives_member = |&&part: &&Proof| store.members(&store.derived(part).set).binary_search(&member).is_ok();
        let call = calls.iter().find(gives_member).expect("some tuple gives the member");
        let (_, call, contributions) = store.parts(*call);
        let (_, rule, operands) = store.parts(*contributions.iter().find(gives_member).expect("and some rule does"));
        let (body, conditions) = (operands[1], operands[2..].to_vec());
        for (index, part) in parts.iter_mut().enumerate() {
            let argument = self.store.terms.arguments(Term(call))[index];
            *part = self.reduce(*part, argument, argument)?;
        }
        parts.push(self.reduce(body, member, target)?);
        for condition in conditions {
            parts.push(self.condition(condition)?);
        }
        self.step(Tag::Crwl4, rule, &parts)
    }

    /// The head of the expression, derivations about its arguments, and for rule 4 the call for each tuple.
    fn expression(&self, proof: Proof) -> (u32, Vec<Proof>, Vec<Proof>) {
        let terms = &self.store.terms;
        let hat = |symbol: u32| if symbol == SymbolId::FAIL.index() as u32 { 0 } else { symbol };
        let arguments = |term: Term| terms.arguments(term).iter().map(|&argument| Proof::of(argument)).collect();
        if let Some(term) = proof.value() {
            return (hat(terms.symbol(term)), arguments(term), Vec::new());
        }
        match self.store.parts(proof) {
            (Tag::Call, call, _) => (terms.symbol(Term(call)), arguments(Term(call)), vec![proof]),
            (_, symbol, operands) => {
                let (premises, calls) = operands.split_at(terms.arity(symbol));
                (hat(symbol), premises.to_vec(), calls.to_vec())
            }
        }
    }

    /// Rule 5 from rule 9, or rule 6 from rule 10.
    fn condition(&mut self, proof: Proof) -> Result<Proof, Halt> {
        let (_, number, sides) = self.store.parts(proof);
        let (left, right) = (self.store.derived(sides[0]), self.store.derived(sides[1]));
        let Witness::Pair(t, u) = self.store.witness(number == 9, left.set, right.set)? else {
            unreachable!("the condition was derived");
        };
        let sides = [self.reduce(left.proof, t, t)?, self.reduce(right.proof, u, u)?];
        self.step(Tag::CrwlFixed, number - 4, &sides)
    }

    fn step(&mut self, tag: Tag, label: u32, operands: &[Proof]) -> Result<Proof, Halt> {
        Ok(self.store.record(tag, label, operands, &[], |_| Ok(Set::BOTTOM))?.proof)
    }
}
