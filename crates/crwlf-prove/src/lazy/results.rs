//! Evaluates the parts of a result as far as the question asks, and takes what a branch yields.

use super::heap::{Node, View};
use super::machine::Lazy;
use super::state::{Frame, Question, State, Want, WantedId};
use crate::budget::Halt;
use crate::terms::{Holds, Set, Term};
use crate::tuning::GLANCE;

impl Lazy<'_, '_, '_> {
    /// The expression has returned, or the constraint has passed.
    pub(super) fn start_result(&mut self) -> State {
        let want = match self.run.question {
            _ if self.run.root == Node::of(Term::BOTTOM) => return self.found(Term::TRUE),
            Question::Members { depth } => Want::Depth(depth),
            Question::Any => Want::Depth(0),
            Question::Above(term) => Want::Shape(Set::of(term)),
            Question::Outside(set) => Want::Shape(set),
        };
        State::Result(Some(self.space.stacks.wanted.add((self.run.root, want, None))))
    }

    pub(super) fn refine_result(&mut self, wanted: Option<WantedId>) -> Result<State, Halt> {
        let Some(first) = wanted else { return self.take_result() };
        let (node, want, rest) = self.space.stacks.wanted[first];
        let node = self.space.heap.resolve(node);
        Ok(match (node.view(), want) {
            (_, Want::Depth(0) | Want::Shape(Set::BOTTOM)) | (View::Term(_), Want::Depth(_)) => State::Result(rest),
            (View::Cell(cell), _) if self.run.skipped == Some(cell) => State::Result(rest),
            (View::Cell(_), _) if self.run.context.forks >= self.space.style.forks => {
                self.run.cuts.forks = true;
                State::Result(rest)
            }
            (View::Cell(cell), _) => {
                // A run that bounds its branches must come to an end in an infinite value too.
                self.run.context.forks += u32::from(self.space.style.is_bounded());
                self.run.stride = 0;
                self.push(Frame::Resume(State::Result(wanted)));
                self.probe(cell)
            }
            (View::Term(term), Want::Shape(shape)) => {
                let store = &mut *self.store;
                let fits =
                    store.sets.members(&shape).iter().any(|&t| store.terms.are_consistent(term, t, store.budget));
                State::Result(rest.filter(|_| fits))
            }
            (View::Con(_), _) if self.known(node, &mut { GLANCE }).is_some() => State::Result(wanted),
            (View::Con(_), _) => State::Result(self.want_arguments(node, want, rest)),
        })
    }

    /// Nothing more is wanted once the result is seen to differ from every member of a shape.
    fn want_arguments(&mut self, node: Node, want: Want, mut rest: Option<WantedId>) -> Option<WantedId> {
        let (symbol, arity) = self.top(node);
        for index in (0..arity).rev() {
            let part = match want {
                Want::Depth(depth) => Want::Depth(depth - u32::from(depth < u32::MAX)),
                Want::Shape(shape) => {
                    let (terms, members) = (&self.store.terms, self.store.sets.members(&shape).iter());
                    let alike = members.filter(|&&t| t == Term::BOTTOM || terms.symbol(t) == symbol);
                    let parts: Vec<Term> = alike.map(|&t| *terms.arguments(t).get(index).unwrap_or(&t)).collect();
                    self.store.budget.charge(self.store.sets.size(shape) / 4);
                    if parts.is_empty() {
                        return None;
                    }
                    Want::Shape(self.store.sets.collect(&mut self.store.terms, parts))
                }
            };
            rest = Some(self.space.stacks.wanted.add((self.argument(node, index), part, rest)));
        }
        rest
    }

    fn take_result(&mut self) -> Result<State, Halt> {
        let member = self.read(self.run.root);
        let (store, run) = (&mut *self.store, &mut *self.run);
        let is_found = match run.question {
            Question::Members { .. } => false,
            Question::Any => true,
            Question::Above(term) => store.terms.is_below(term, member, store.budget),
            Question::Outside(set) => {
                store.budget.charge(store.sets.size(set) / 4);
                !store.sets.members(&set).iter().any(|&t| store.terms.are_consistent(t, member, store.budget))
            }
        };
        if is_found {
            return Ok(self.found(member));
        }
        if run.yielded.contains(&member) {
            return Ok(self.end());
        }
        if !store.terms.has(member, Holds::BOTTOM_OR_FAIL) {
            let is_reserved = run.quota.reserved.contains(&member);
            if !is_reserved && u64::from(run.tally.values - run.tally.reserved) >= run.quota.others {
                return Ok(self.refuse_value());
            }
            (run.tally.values, run.tally.reserved) =
                (run.tally.values + 1, run.tally.reserved + u32::from(is_reserved));
        }
        // The members of one SAS are limited like those of a product.
        if run.yields.len() as u64 >= store.budget.options.max_product.max(1) {
            return Err(Halt::Product);
        }
        // A ⊥ that no cell stands for comes from the goal or from a lemma.
        run.is_stuck |= store.terms.has(member, Holds::BOTTOM);
        run.yielded.insert(member);
        run.yields.push(member);
        run.ends.push(run.trace.len() as u32);
        run.tally.yields += 1;
        Ok(self.end())
    }

    /// The branch has one value too many. The run goes on only to meet those that it has kept room for.
    fn refuse_value(&mut self) -> State {
        self.run.cuts.forks = true;
        if (self.run.tally.reserved as usize) < self.run.quota.reserved.len() {
            return self.abandon();
        }
        self.run.answer = Some(self.run.interim(self.run.yields.len()));
        State::Done
    }

    /// One member answers the question, so the other branches are of no interest.
    fn found(&mut self, member: Term) -> State {
        self.end();
        self.run.answer = Some(self.run.only_branch(member));
        State::Done
    }
}
