//! Builds expressions, forces nodes, and hands what they return to whatever waits for it.

use crwlf_syntax::SymbolId;

use super::heap::{CellId, Closure, Node, Nodes, View};
use super::machine::Lazy;
use super::run::Tail;
use super::state::{Frame, Matching, Purpose, Question, State};
use crate::budget::{Halt, Recursive};
use crate::code::{Op, SiteId};
use crate::eval::Need;
use crate::ids::Id;
use crate::proofs::{Move, Obstacle};
use crate::terms::Term;
use crate::tuning::SHALLOW_SITES;

impl Lazy<'_, '_, '_> {
    pub(super) fn start(&mut self, closure: Closure) -> State {
        match (self.store.code.sites[closure.site].op, self.run.question) {
            (Op::Constraint(_), _) => self.start_comparison(closure),
            (_, Question::Members { depth: 0 }) => self.abandon(),
            _ => {
                self.run.root = self.build(closure);
                self.force(self.run.root)
            }
        }
    }

    #[inline(always)]
    pub(super) fn build(&mut self, closure: Closure) -> Node {
        match self.store.code.sites[closure.site].op {
            Op::Variable { slot, .. } => {
                let node = self.space.heap.get(closure.env, slot as usize);
                if self.store.code.sites[closure.site].is_watched { self.watch(closure, node) } else { node }
            }
            Op::Value(term) => Node::of(term),
            Op::Construct(constructor) if self.store.code.subsites(closure.site).len() > SHALLOW_SITES => {
                self.deeper(|lazy| lazy.build_constructor(constructor, closure))
            }
            Op::Construct(constructor) => self.build_constructor(constructor, closure),
            _ => self.space.heap.add_cell(closure),
        }
    }

    fn build_constructor(&mut self, constructor: SymbolId, closure: Closure) -> Node {
        let (arguments, arity) = self.build_arguments(closure);
        let (heap, scratch) = (&mut self.space.heap, &mut self.store.scratch);
        let start = scratch.len();
        scratch.extend((0..arity).map_while(|index| heap.get(arguments, index).term()));
        let node = match scratch.len() - start == arity {
            true => Node::of(self.store.terms.make(constructor, &scratch[start..])),
            false => heap.add_con(constructor, arguments, arity),
        };
        scratch.truncate(start);
        node
    }

    #[inline(always)]
    fn build_arguments(&mut self, closure: Closure) -> (Nodes, usize) {
        let children: &[SiteId] = self.store.code.children(closure.site);
        self.store.budget.charge(children.len() / 4);
        let arguments = self.space.heap.add_nodes(children.iter().map(|_| Node::of(Term::BOTTOM)));
        for (index, &site) in children.iter().enumerate() {
            let argument = self.build(Closure { site, ..closure });
            self.space.heap.set(arguments, index, argument);
        }
        (arguments, children.len())
    }

    /// Evaluates the body of a rule. A call there takes the place of its caller, so the stack does not grow.
    #[inline(always)]
    pub(super) fn enter_body(&mut self, closure: Closure) -> State {
        match self.store.code.sites[closure.site].op {
            Op::Call(_) | Op::Fails => State::Enter(closure),
            _ => {
                let node = self.build(closure);
                self.force(node)
            }
        }
    }

    #[inline(always)]
    pub(super) fn force(&mut self, node: Node) -> State {
        let node = self.space.heap.resolve(node);
        match node.view() {
            View::Term(Term::FAIL) => self.fail(),
            View::Term(Term::BOTTOM) => self.stuck(None, true),
            View::Cell(cell) if cell < self.run.first_cell => self.hole(cell),
            View::Cell(cell) => {
                self.begin_cell(cell);
                State::Enter(self.space.heap.closure(cell))
            }
            _ => State::Return(node),
        }
    }

    /// A cell that is the last thing that another one does shares its frame. Otherwise each branch of a chain of
    /// choices would return through a frame for every choice before it.
    #[inline(always)]
    fn begin_cell(&mut self, cell: CellId) {
        self.run.context.oldest = self.run.context.oldest.min(cell);
        if let Frame::Update(leader) = self.space.stacks.frames[self.run.context.frame].0 {
            self.space.heap.follow(cell, leader);
            self.run.tail = Tail::default();
        } else {
            self.push(Frame::Update(cell));
        }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, closure: Closure) -> Result<State, Halt> {
        if self.run.stride >= self.space.style.stride {
            return Ok(self.cut_stride());
        }
        self.run.stride += 1;
        let function = match self.store.code.sites[closure.site].op {
            Op::Call(function) => function,
            Op::Variable { slot, .. } => return Ok(self.look(closure, slot as usize)),
            _ => return Ok(self.enter_fails(closure)),
        };
        if self.store.code.function(function).tops.is_some()
            && let Some(state) = self.select(function)
        {
            return Ok(state);
        }
        if let Some(record) = self.speculate(closure, function)? {
            return Ok(self.use_lemma(self.store.records[record].set, Some(record)));
        }
        let (tree, place) = (self.memory.trees.root(self.store, function)?, closure.block.place(closure.site));
        if let Some(demand) = &mut self.space.demand {
            demand.need(place, Need::Part);
        }
        let (columns, arity) = self.build_arguments(closure);
        if self.store.code.function(function).is_opaque {
            let call = self.read_call(function, columns);
            return Ok(self.stuck(Some(Obstacle::Opaque(call)), true));
        }

        let Tail { calls, remembered } = self.run.tail;
        let heap = &self.space.heap;
        let is_same = |earlier| (0..arity).all(|index| heap.get(earlier, index) == heap.get(columns, index));
        if remembered.is_some_and(|(other, earlier)| other == tree && is_same(earlier)) {
            return self.repeat(closure, function, columns);
        }
        self.run.tail.calls = calls.wrapping_add(1);
        if self.run.tail.is_time_to_remember() {
            self.run.tail.remembered = Some((tree, columns));
        }
        self.run.trace.push(Move::Unfold);
        Ok(self.choose_column(Matching { tree, columns, place }))
    }

    fn enter_fails(&mut self, closure: Closure) -> State {
        let argument = Closure { site: self.store.code.children(closure.site)[0], ..closure };
        // A lemma about c-terms is proved once, which is what makes games cheap.
        if !self.store.code.sites[argument.site].is_pure && self.has_ground_slots(argument, 0) {
            return State::Negate(closure);
        }
        self.open(Purpose::Negation(closure), true);
        self.run.trace.push(Move::Unfold);
        let node = self.build(argument);
        self.force(node)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, frame: Frame) {
        self.run.context.frame = self.space.stacks.frames.add((frame, self.run.context.frame));
        self.run.tail = Tail::default();
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Frame {
        let top = self.run.context.frame;
        let (frame, below) = self.space.stacks.frames[top];
        if top != below && top.index() >= self.run.unshared().0 {
            self.space.stacks.frames.forget_from(top);
        }
        (self.run.context.frame, self.run.tail) = (below, Tail::default());
        frame
    }

    /// Hands a node to the frames. A comparison that passes returns `true`.
    #[inline(always)]
    pub(super) fn give(&mut self, node: Node) -> State {
        loop {
            match self.pop() {
                Frame::Update(cell) => self.space.heap.update(cell, node),
                Frame::Resume(state) => return state,
                Frame::Leave(scope) => return self.leave(scope),
                Frame::Root => return self.start_result(),
            }
        }
    }

    /// The symbol at the top of a node that is no cell, and its number of arguments.
    #[inline(always)]
    pub(super) fn top(&self, node: Node) -> (SymbolId, usize) {
        match node.view() {
            View::Term(term) => (self.store.terms.symbol(term), self.store.terms.arguments(term).len()),
            View::Con(con) => (self.space.heap.con(con).0, self.space.heap.con(con).2),
            View::Cell(_) => unreachable!("the node has been forced"),
        }
    }

    #[inline(always)]
    pub(super) fn argument(&self, node: Node, index: usize) -> Node {
        match node.view() {
            View::Term(term) => Node::of(self.store.terms.arguments(term)[index]),
            View::Con(con) => self.space.heap.get(self.space.heap.con(con).1, index),
            View::Cell(_) => unreachable!("the node has been forced"),
        }
    }

    /// The term, if the node is ⊥ or a free variable.
    #[inline(always)]
    pub(super) fn unknown(&self, node: Node) -> Option<Term> {
        node.term().filter(|&term| self.store.terms.is_unknown(term))
    }
}
