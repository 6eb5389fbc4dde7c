//! The program as Horn clauses, and the cases of an atom.

use hashbrown::HashSet;

use super::goals::{Atom, BOT, Goal, Predicate, Term, bytes, is_variable, tokens};
use crate::format::FAILS;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::program::Rule;
use crate::kernel::statement::{Constraint, Relation, TermId};
use crate::kernel::terms::{Terms, has};

/// A goal to which expressions are being added. Each call in them gets a variable for its result.
pub(super) struct Draft<'t> {
    terms: &'t Terms,
    pub goal: Goal,
    /// The variable that stands for the first of a rule, and the first that is not in use.
    first: u64,
    unused: u64,
}

impl<'t> Draft<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        Draft { terms, goal: Vec::new(), first: 1, unused: 1 }
    }

    pub fn add(&mut self, predicate: Predicate, terms: Vec<Term>) -> Result<()> {
        self.terms.budget.memory(terms.iter().map(|term| size_of_val(&**term)).sum())?;
        self.terms.budget.push(&mut self.goal, Atom { predicate, terms })
    }

    /// Adds the calls of an expression, innermost first, and gives its result. Nothing is said of that of a `fails`.
    pub fn flatten(&mut self, e: TermId) -> Result<Term> {
        // A call comes up twice: to have its arguments flattened, and then with the position where they start.
        let (terms, mut pending, mut flat) = (self.terms, vec![(e, None)], Vec::new());
        while let Some((e, start)) = pending.pop() {
            let symbol = terms.symbol(e);
            terms.budget.work(4)?;
            if let Some(x) = terms.variable(e) {
                terms.budget.push(&mut flat, self.first + 2 * u64::from(x))?;
            } else if symbol == FAILS || start.is_some() {
                if let Some(start) = start {
                    let mut rest = &flat[start..];
                    let arguments = (0..terms.arity(symbol)).map(|_| terms.first_of(&mut rest).to_vec());
                    self.add(Predicate::Gives(symbol), [vec![self.unused]].into_iter().chain(arguments).collect())?;
                    flat.truncate(start);
                }
                terms.budget.push(&mut flat, self.unused)?;
                self.unused += 2;
            } else {
                match terms.is_call(symbol) {
                    true => pending.push((e, Some(flat.len()))),
                    false => terms.budget.push(&mut flat, 2 * u64::from(symbol))?,
                }
                pending.extend(terms.arguments(e).iter().rev().map(|&argument| (argument, None)));
            }
        }
        Ok(flat)
    }

    pub fn condition(&mut self, condition: &Constraint) -> Result<()> {
        let (t, u) = (self.flatten(condition.left)?, self.flatten(condition.right)?);
        if condition.relation == Relation::Divergent {
            return self.add(Predicate::Clash, vec![t, u]);
        }
        self.add(Predicate::Equal, vec![t.clone(), u])?;
        self.add(Predicate::Total, vec![t])
    }
}

/// A goal that an atom leads to, with the program rule that gives it, if one does.
pub(super) type Case = (Option<u32>, Goal);

impl Derivation<'_> {
    /// Each solution of the goal gives one of some case. That is smaller if the atom is a call, and otherwise no larger.
    pub(super) fn cases(&self, goal: &[Atom], position: u32) -> Result<Vec<Case>> {
        let (terms, atom) = (&self.terms, goal.get(position as usize).ok_or(Flaw::Unknown("atom", position))?);
        let mut rest = terms.instance(goal, |_| None)?;
        rest.remove(position as usize);
        let mut cases = Vec::new();
        let mut add = |rule, further: Goal| -> Result<()> {
            let Some(case) = terms.solved([&*rest, &further].concat())? else { return Ok(()) };
            terms.budget.memory(bytes(&case))?;
            terms.budget.push(&mut cases, (rule, case))
        };
        match atom.predicate {
            Predicate::Gives(f) => {
                add(None, vec![Atom { predicate: Predicate::Equal, terms: vec![atom.terms[0].clone(), vec![BOT]] }])?;
                let first = tokens(goal).filter(|&token| is_variable(token)).max().map_or(1, |last| last + 2);
                for &number in &self.program.rules_of[f as usize] {
                    let rule = self.rule(number)?;
                    let mut draft = Draft { first, unused: first + 2 * rule.variables as u64, ..Draft::new(terms) };
                    rule.conditions.iter().try_for_each(|condition| draft.condition(condition))?;
                    for (&e, t) in [rule.body].iter().chain(terms.arguments(rule.head)).zip(&atom.terms) {
                        let u = draft.flatten(e)?;
                        draft.add(Predicate::Equal, vec![t.clone(), u])?;
                    }
                    add(Some(number), draft.goal)?;
                }
            }
            Predicate::Clash | Predicate::Differ => {
                for place in terms.places(atom) {
                    add(None, vec![Atom { terms: place.map(<[_]>::to_vec).into(), ..*atom }])?;
                }
            }
            _ => {
                let is_absurd = atom.predicate == Predicate::Total && atom.terms[0].contains(&BOT);
                ensure(is_absurd, "an atom that has cases", || Found::Number(position))?;
            }
        }
        Ok(cases)
    }

    /// A translation has an opaque rule for a call whose meaning it leaves open. The clauses would refute its condition.
    pub(super) fn require_no_opaque_rule(&self, expressions: &[TermId]) -> Result<()> {
        let (terms, mut pending) = (&self.terms, expressions.to_vec());
        let (mut seen, mut functions) = (HashSet::new(), HashSet::new());
        while let Some(e) = pending.pop() {
            terms.budget.work(8)?;
            if !terms.has(e, has::CALL) || !seen.insert(e) {
                continue;
            }
            pending.extend(terms.arguments(e));
            for rule in functions.insert(terms.symbol(e)).then(|| self.rules_for(e)).into_iter().flatten() {
                ensure(!self.is_opaque(rule), "no opaque rule in reach", || Found::Term(rule.head))?;
                pending.extend(rule.expressions());
            }
        }
        Ok(())
    }

    fn rules_for(&self, e: TermId) -> impl Iterator<Item = &Rule> {
        let numbers = self.program.rules_of.get(self.terms.symbol(e) as usize).into_iter().flatten();
        numbers.map(|&number| &self.program.rules[number as usize])
    }

    /// `f -> e <= g == g`, where the one rule of g is `g -> c(g)`.
    fn is_opaque(&self, rule: &Rule) -> bool {
        let [Constraint { relation: Relation::Joinable, left: g, right }] = rule.conditions[..] else { return false };
        let (terms, mut own) = (&self.terms, self.rules_for(g));
        let is_g = |&e: &TermId| terms.symbol(e) == terms.symbol(g) && terms.arguments(e).is_empty();
        let is_endless = |own: &Rule| {
            let wraps_g = matches!(terms.arguments(own.body), [inner] if is_g(inner));
            own.conditions.is_empty() && terms.constructor(own.body).is_some() && wraps_g
        };
        terms.arguments(rule.head).is_empty()
            && is_g(&right)
            && own.next().is_some_and(is_endless)
            && own.next().is_none()
    }
}
