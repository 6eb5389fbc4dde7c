//! Forks over just those rules of a wide generator whose constructor is wanted.
//!
//! A table of n pairs has 2n constants. Trying each of them as the partner of each would take 2n² branches.

use crwlf_syntax::SymbolId;

use super::heap::Node;
use super::machine::Lazy;
use super::run::Alternatives;
use super::state::{Frame, Instance, State};
use crate::code::Op;
use crate::terms::{Term, Test};

impl Lazy<'_, '_, '_> {
    /// The fork for a call of a wide generator, if what waits for it refuses most of its rules.
    #[cold]
    pub(super) fn select(&mut self, generator: SymbolId) -> Option<State> {
        let function = self.store.code.function(generator);
        let (tops, most) = (function.tops.as_deref()?, function.rules.len() / 2);
        let wanted = self.wanted(most).filter(|_| self.space.demand.is_none())?;
        let mut positions = Vec::new();
        for symbol in wanted {
            let rules = tops[tops.partition_point(|top| top.0 < symbol)..].iter().take_while(|top| top.0 == symbol);
            positions.extend(rules.map(|top| top.1));
        }
        self.store.budget.charge(1 + positions.len());
        if positions.len() > most {
            return None;
        }
        // A rule that is refused stands for all of them, and a fork has at least two branches.
        positions.sort_unstable();
        let refused = (0..).filter(|position| positions.binary_search(position).is_err());
        positions.extend(refused.take(if positions.is_empty() { 2 } else { 1 }).collect::<Vec<_>>());
        positions.sort_unstable();

        let (start, env) = (self.space.stacks.instances.next(), self.space.heap.next_nodes());
        for &position in &positions {
            let rule = function.rules[position as usize];
            self.space.stacks.instances.add(Instance { rule, env, block: Default::default(), passed: 0 });
        }
        Some(self.refuse_fork().unwrap_or_else(|| {
            self.run.trace.select(function.rules.len(), &positions);
            self.add_choice(Alternatives::Rows(start), positions.len())
        }))
    }

    /// The constructors without which the value of the call in hand is a failure at once, if there are at most so many.
    fn wanted(&self, most: usize) -> Option<Vec<SymbolId>> {
        let frames = &self.space.stacks.frames;
        let (Frame::Update(_), below) = frames[self.run.context.frame] else { return None };
        match frames[below].0 {
            Frame::Resume(State::Inspect(_, test)) => {
                let symbols = self.memory.trees.tests[test].symbols();
                (symbols.len() <= most).then(|| symbols.collect())
            }
            Frame::Resume(State::Pair(pair)) if pair.rest.test == Test::Join => {
                let other =
                    pair.sides.map(|side| self.space.heap.resolve(side)).into_iter().find(|s| s.cell().is_none())?;
                let is_constructor = self.unknown(other).is_none() && other != Node::of(Term::FAIL);
                is_constructor.then(|| vec![self.top(other).0])
            }
            _ => None,
        }
    }

    /// Whether a node waits with a call of a wide generator.
    pub(super) fn is_selectable(&self, node: Node) -> bool {
        let op = node.cell().map(|cell| self.store.code.sites[self.space.heap.closure(cell).site].op);
        matches!(op, Some(Op::Call(function)) if self.store.code.function(function).tops.is_some())
    }
}
