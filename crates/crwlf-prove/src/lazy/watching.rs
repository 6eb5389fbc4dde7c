//! Watches how far the values that overlapping rules pass on are looked at.
//!
//! Without the derived rules, results that differ only in parts that nobody reads would multiply in a SAS. So a survey
//! puts a cell in front of each such part, and the derivation leaves at ⊥ those that were never forced.

use super::heap::{Closure, Node};
use super::machine::Lazy;
use super::state::{Frame, State};
use crate::eval::{Block, Demand, Need, Place};
use crate::ids::Id;

impl Lazy<'_, '_, '_> {
    fn demand(&mut self) -> &mut Demand {
        self.space.demand.as_mut().expect("without the derived rules every run is a survey")
    }

    /// What to pass on for a watched variable, which stands for `node`.
    #[cold]
    pub(super) fn watch(&mut self, closure: Closure, node: Node) -> Node {
        // Numerals and constants are not worth it, and their being c-terms lets calls on them be tabled.
        if node.term().is_some_and(|term| self.store.terms.arguments(term).len() < 2) {
            self.demand().need(closure.block.place(closure.site), Need::Whole);
            return node;
        }
        self.space.heap.add_cell(closure)
    }

    /// The cell of a watched variable is forced. Its arguments are watched in turn.
    #[cold]
    pub(super) fn look(&mut self, closure: Closure, slot: usize) -> State {
        let node = self.space.heap.get(closure.env, slot);
        let place = closure.block.place(closure.site);
        self.demand().need(place, Need::Part);
        if node.cell().is_some() {
            self.push(Frame::Resume(State::Enter(closure)));
            return self.force(node);
        }
        let (symbol, arity @ 1..) = self.top(node) else { return self.force(node) };
        let first = self.demand().add_arguments(place, symbol, arity);
        let mut arguments = Vec::new();
        for index in 0..arity {
            let argument = self.argument(node, index);
            let env = self.space.heap.add_nodes(std::iter::repeat_n(argument, slot + 1));
            let block = Block::with(closure.site, Place::at(first.index() + index));
            arguments.push(self.watch(Closure { env, block, ..closure }, argument));
        }
        let arguments = self.space.heap.add_nodes(arguments.into_iter());
        State::Return(self.space.heap.add_con(symbol, arguments, arity))
    }
}
