//! Invents equations for the calls that a goal is stuck at, such as `rev(append(X, Y)) = append(rev(Y), rev(X))`.
//!
//! A call is cut down to its top, and small terms are listed until one has the same values on the samples.

use hashbrown::HashMap;

use super::proof::Statement;
use super::prover::{Context, Prover};
use super::terms::{Head, Term};
use super::types::Type;
use crate::tuning::{EXPLORED, FINGERPRINT};

/// A term with its type, and its value in each trial.
type Listed = (Term, Type, Vec<Term>);

impl Prover<'_> {
    /// Canonical statements that pass the tests.
    pub fn explore(&mut self, context: &Context, roots: &[Term]) -> Vec<Statement> {
        let mut found = Vec::new();
        for call in self.terms.subterms(roots, |terms, it| terms.is_call(it)).into_iter().rev() {
            if self.equality(call).is_some() || !self.is_total(context, call) || !self.is_operation(call) {
                continue;
            }
            for top in self.tops(call) {
                let top = self.canonical(&Statement::equation(Vec::new(), top, top)).0.terms()[0];
                if !self.memory.equivalents.contains_key(&top) {
                    let equivalent = self.equivalent(top);
                    self.memory.equivalents.insert(top, equivalent);
                }
                let statement = self.memory.equivalents[&top].map(|other| Statement::equation(Vec::new(), top, other));
                found.extend(statement.filter(|it| !found.contains(it)));
            }
        }
        found
    }

    fn is_operation(&self, call: Term) -> bool {
        self.memory.operations.iter().any(|it| self.terms.head(call) == Head::Function(it.0))
    }

    /// The call on variables, but for at most one argument that keeps its top symbol. Constants may stay too.
    fn tops(&mut self, call: Term) -> Vec<Term> {
        let (arguments, mut tops) = (self.terms.arguments(call), Vec::new());
        let may_stay = |at: &usize| self.terms.is_constructor(arguments[*at]) || self.is_operation(arguments[*at]);
        for kept in Vec::from_iter((0..arguments.len()).filter(may_stay).map(Some).chain([None])) {
            for stays in [[false, false], [true, false], [true, true]] {
                let top = self.top(call, None, kept, &stays, &mut self.terms.unused(call));
                tops.extend(top.filter(|top| !tops.contains(top)));
            }
        }
        tops
    }

    /// `stays` says for each level whether its constants do.
    fn top(
        &mut self,
        term: Term,
        of: Option<Type>,
        kept: Option<usize>,
        stays: &[bool],
        next: &mut u32,
    ) -> Option<Term> {
        let (types, _) = self.infer(|inference, terms| inference.signature(terms, term, of))?;
        let mut arguments = self.terms.arguments(term).to_vec();
        for (at, (argument, of)) in arguments.iter_mut().zip(types).enumerate() {
            let is_function = self.types.data(of).is_none_or(|data| data.is_abstract);
            if kept == Some(at) && !is_function {
                *argument = self.top(*argument, Some(of), None, &stays[1..], next)?;
            } else if !(is_function || stays[0] && self.terms.unused(*argument) == 0) {
                *argument = self.terms.variable(*next, of);
                *next += 1;
            }
        }
        Some(self.terms.make(self.terms.head(term), &arguments))
    }

    /// The smallest normal form that is no mere variant of the term, and agrees with it.
    fn equivalent(&mut self, target: Term) -> Option<Term> {
        let (variables, of) = (self.terms.variables(&[target]), self.type_of(target)?);
        let context = Context { variables: variables.len() as u32, ..Context::default() };
        (self.normal(&context, target)? == target).then_some(())?;
        let mut trials = Vec::new();
        for number in 0..64 {
            let sigma = self.trial(&variables, 3 + number)?;
            let is_small = self.value_under(target, &sigma).is_some_and(|value| self.terms.size(value) < 60);
            trials.extend((is_small && trials.len() < FINGERPRINT).then_some(sigma));
        }
        let listed = |this: &mut Self, term| -> Option<Listed> {
            Some((
                term,
                this.type_of(term)?,
                trials.iter().map(|sigma| this.value_under(term, sigma)).collect::<Option<_>>()?,
            ))
        };
        let wanted = listed(self, target)?.2;
        let atoms = self
            .terms
            .subterms(&[target], |terms, it| !terms.is_call(it))
            .into_iter()
            .filter_map(|it| listed(self, it));
        let atoms =
            Vec::from_iter(atoms).into_iter().filter(|it| variables.contains(&it.0) || self.types.data(it.1).is_none());
        let mut by_size: Vec<Vec<Listed>> = vec![Vec::new(), atoms.collect()];
        if let Some(atom) = by_size[1].iter().find(|it| it.1 == of && it.2 == wanted) {
            return Some(atom.0);
        }
        let symbols = self.vocabulary(by_size[1].iter().map(|it| it.1).chain([of]).collect());
        let mut seen: HashMap<_, _> = by_size[1].iter().map(|it| ((it.1, it.2.clone()), ())).collect();
        let mut count = 0;
        for size in 1..=EXPLORED.0 {
            by_size.resize(size + 1, Vec::new());
            for (head, types, result) in &symbols {
                for tuple in tuples(&by_size, types, size - 1) {
                    count += 1;
                    self.go_on().filter(|()| count < EXPLORED.1)?;
                    let parts = Vec::from_iter(tuple.iter().map(|&(size, at)| &by_size[size][at]));
                    let term = self.terms.make(*head, &Vec::from_iter(parts.iter().map(|part| part.0)));
                    if self.normal(&context, term) != Some(term) {
                        continue;
                    }
                    let values = (0..trials.len()).map(|trial| {
                        let ground = self.terms.make(*head, &Vec::from_iter(parts.iter().map(|part| part.2[trial])));
                        self.value(ground)
                    });
                    let Some(values) = values.collect::<Option<Vec<_>>>() else { continue };
                    let is_equivalent = *result == of && values == wanted && self.is_progress(target, term);
                    if is_equivalent && self.test(&Statement::equation(Vec::new(), target, term)).is_some() {
                        return Some(term);
                    } else if seen.insert((*result, values.clone()), ()).is_none() {
                        by_size[size].push((term, *result, values));
                    }
                }
            }
        }
        None
    }

    /// Not so if it holds the target, only rearranges it, or nests the target's function where that does not.
    fn is_progress(&mut self, target: Term, term: Term) -> bool {
        let (head, variables) = (self.terms.head(target), self.terms.unused(target) as usize);
        let [before, after] = [target, term].map(|whole| {
            let calls = self.terms.subterms(&[whole], |terms, it| terms.head(it) == head);
            calls.iter().any(|&outer| calls.iter().any(|&inner| inner != outer && self.terms.contains(outer, inner)))
        });
        let is_rearranged =
            self.terms.size(target) > 3 && self.terms.matches(target, term, 0, &mut vec![None; variables]);
        let is_no_smaller = is_rearranged && self.terms.size(term) == self.terms.size(target);
        !(self.terms.contains(term, target) || after && !before || is_no_smaller)
    }

    /// The operations that are known to be total, and the constructors of these types.
    fn vocabulary(&mut self, mut types: Vec<Type>) -> Vec<(Head, Vec<Type>, Type)> {
        types.sort();
        types.dedup();
        types.retain(|&of| self.types.data(of).is_some_and(|data| !data.is_abstract));
        let mut symbols = Vec::new();
        for of in types {
            symbols.extend(self.types.forms(of).iter().map(|form| (Head::Constructor(form.0), form.1.clone(), of)));
        }
        let operations = self
            .memory
            .operations
            .iter()
            .filter(|it| self.equalities.iter().all(|other| self.terms.head(other.call) != Head::Function(it.0)));
        symbols.extend(
            operations.map(|(function, (arguments, result))| (Head::Function(*function), arguments.clone(), *result)),
        );
        symbols
    }
}

/// The listed terms of these types whose sizes add up to `size`, each as its size and position.
fn tuples(by_size: &[Vec<Listed>], types: &[Type], size: usize) -> Vec<Vec<(usize, usize)>> {
    let Some((&first, rest)) = types.split_first() else { return Vec::from_iter((size == 0).then(Vec::new)) };
    let mut found = Vec::new();
    for own in 1..=size {
        let fitting = Vec::from_iter((0..by_size[own].len()).filter(|&at| by_size[own][at].1 == first));
        let later = if fitting.is_empty() { Vec::new() } else { tuples(by_size, rest, size - own) };
        let all = fitting.iter().flat_map(|&at| later.iter().map(move |later| [&[(own, at)], &later[..]].concat()));
        found.extend(all.take(EXPLORED.1 - found.len()));
    }
    found
}
