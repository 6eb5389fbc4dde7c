//! Compares the two sides of a condition, constructor by constructor, so that the first difference ends a branch.

use super::heap::{Closure, Node};
use super::machine::Lazy;
use super::run::Alternatives;
use super::state::{Comparison, Frame, Pair, PairId, State};
use crate::code::Op;
use crate::proofs::{Move, Obstacle};
use crate::terms::{Holds, Term, Test};
use crate::tuning::GLANCE;

/// The questions that a style answers about comparisons.
const BREADTH_FIRST: usize = usize::MAX;
const RIGHT_FIRST: usize = usize::MAX - 1;

impl Lazy<'_, '_, '_> {
    pub(super) fn start_comparison(&mut self, condition: Closure) -> State {
        let code = self.store.code;
        let Op::Constraint(test) = code.sites[condition.site].op else { unreachable!("it is a condition") };
        let sides = [0, 1].map(|side| self.build(Closure { site: code.children(condition.site)[side], ..condition }));
        self.take_pair(0, sides, Comparison { test, pairs: None })
    }

    pub(super) fn compare(&mut self, Comparison { test, pairs }: Comparison) -> State {
        let Some(first) = pairs else { return State::Return(Node::of(Term::TRUE)) };
        let (position, sides, pairs) = match self.space.style.first_of(2, BREADTH_FIRST) {
            0 => (0, self.space.stacks.pairs[first].0, self.space.stacks.pairs[first].1),
            _ => self.without_last(first),
        };
        self.take_pair(position, sides, Comparison { test, pairs })
    }

    /// The position of the last pair of a list, that pair, and a list of the others.
    fn without_last(&mut self, first: PairId) -> (usize, [Node; 2], Option<PairId>) {
        let pairs = &mut self.space.stacks.pairs;
        let ids = std::iter::successors(Some(first), |&pair| pairs[pair].1);
        let mut all: Vec<[Node; 2]> = ids.map(|pair| pairs[pair].0).collect();
        let last = all.pop().expect("the list has a first pair");
        self.store.budget.charge(all.len() / 2);
        (all.len(), last, all.into_iter().rev().fold(None, |rest, sides| Some(pairs.add((sides, rest)))))
    }

    #[inline]
    fn take_pair(&mut self, position: usize, sides: [Node; 2], rest: Comparison) -> State {
        let sides = sides.map(|side| self.space.heap.resolve(side));
        if let Some(holds) = self.decide(rest.test, sides) {
            self.run.trace.push_with(Move::Decide, position);
            return if holds { State::Compare(rest) } else { self.fail() };
        }
        // F on one side settles the matter, whatever becomes of the other.
        let is_flipped = match sides.map(Node::term) {
            [Some(Term::FAIL), _] | [_, Some(Term::BOTTOM)] => false,
            [_, Some(Term::FAIL)] | [Some(Term::BOTTOM), _] => true,
            // A wide generator goes second, when it is known which of its rules can be of use.
            [None, None] if rest.test == Test::Join && self.is_selectable(sides[0]) => {
                !self.is_selectable(sides[1]) && self.space.style.first_of(2, RIGHT_FIRST) == 0
            }
            _ => self.space.style.first_of(2, RIGHT_FIRST) == 1,
        };
        self.run.trace.push_with(if is_flipped { Move::Flip } else { Move::Pair }, position);
        self.pair(Pair { sides, is_flipped, rest })
    }

    #[inline(always)]
    fn decide(&mut self, test: Test, [left, right]: [Node; 2]) -> Option<bool> {
        if left.cell().is_some() || right.cell().is_some() {
            return None;
        }
        let mut fuel = GLANCE;
        let (t, u) = (self.known(left, &mut fuel)?, self.known(right, &mut fuel)?);
        self.store.terms.decide(test, t, u, self.store.budget)
    }

    pub(super) fn pair(&mut self, pair: Pair) -> State {
        let (sides, Comparison { test, mut pairs }) = (pair.sides.map(|side| self.space.heap.resolve(side)), pair.rest);
        for side in [usize::from(pair.is_flipped), usize::from(!pair.is_flipped)].map(|side| sides[side]) {
            if side.cell().is_some() {
                self.push(Frame::Resume(State::Pair(pair)));
                return self.force(side);
            }
            match side.term() {
                Some(Term::FAIL) => return self.fail(),
                Some(Term::BOTTOM) => return self.stuck(None, self.is_last_hope(pair)),
                _ => {}
            }
        }
        if let Some(variable) = self.unknown(sides[0]).or(self.unknown(sides[1])) {
            // A trace cannot say that a variable equals itself once it has been forced. A survey has no need to.
            return match self.decide(test, sides) {
                Some(true) if self.space.demand.is_some() => State::Compare(pair.rest),
                Some(false) if self.space.demand.is_some() => self.fail(),
                verdict => self.stuck(Some(Obstacle::Variable(variable)), verdict.is_none() && self.is_last_hope(pair)),
            };
        }
        let [(symbol, arity), (other, _)] = sides.map(|side| self.top(side));
        match (test, symbol == other) {
            (Test::Join, true) => {
                self.store.budget.charge(arity / 4);
                for index in (0..arity).rev() {
                    let arguments = sides.map(|side| self.argument(side, index));
                    pairs = Some(self.space.stacks.pairs.add((arguments, pairs)));
                }
                State::Compare(Comparison { test, pairs })
            }
            (Test::Diverge, true) if arity > 0 => self.fork(Alternatives::Arguments(sides), arity),
            (Test::Diverge, false) => State::Return(Node::of(Term::TRUE)),
            _ => self.fail(),
        }
    }

    /// Whether nothing else could decide a comparison, should one side of this pair stay unknown.
    pub(super) fn is_last_hope(&self, pair: Pair) -> bool {
        let is_plain = |side: &Node| side.term().is_some_and(|term| !self.store.terms.has(term, Holds::FAIL));
        let mut others =
            pair.sides.map(|side| self.space.heap.resolve(side)).into_iter().filter(|side| !is_plain(side));
        let is_alone = others.next().is_none_or(|side| side.cell().is_some() && others.all(|other| other == side));
        pair.rest.pairs.is_none() && is_alone
    }
}
