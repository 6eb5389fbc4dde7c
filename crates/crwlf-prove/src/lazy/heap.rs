//! The graph that a lazy run works on, and the trail by which it goes back.

use crwlf_syntax::SymbolId;

use crate::code::SiteId;
use crate::eval::Block;
use crate::ids::{Arena, Id, id};
use crate::terms::Term;

id!(
    /// A call or a `fails`, evaluated at most once in each branch.
    CellId
);
id!(
    /// A constructor with a cell somewhere below it.
    ConId
);
id!(
    /// The first of some consecutive nodes: the slots of a rule, the columns of a match, or arguments.
    Nodes
);

/// A [`View`] in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node(u32);

#[derive(Clone, Copy)]
pub enum View {
    Term(Term),
    Con(ConId),
    Cell(CellId),
}

const CON: usize = 2 << 30;
const CELL: usize = 3 << 30;

impl Node {
    #[inline(always)]
    pub fn of(term: Term) -> Node {
        Node(term.index() as u32)
    }

    #[inline(always)]
    pub fn view(self) -> View {
        match self.0 as usize {
            word @ CELL.. => View::Cell(CellId::at(word - CELL)),
            word @ CON.. => View::Con(ConId::at(word - CON)),
            word => View::Term(Term::at(word)),
        }
    }

    #[inline(always)]
    pub fn term(self) -> Option<Term> {
        if let View::Term(term) = self.view() { Some(term) } else { None }
    }

    #[inline(always)]
    pub fn cell(self) -> Option<CellId> {
        if let View::Cell(cell) = self.view() { Some(cell) } else { None }
    }
}

impl CellId {
    #[inline(always)]
    pub fn node(self) -> Node {
        Node((CELL + self.index()) as u32)
    }
}

impl ConId {
    #[inline(always)]
    fn node(self) -> Node {
        Node((CON + self.index()) as u32)
    }
}

/// An expression, with a node for each slot of its rule.
#[derive(Clone, Copy)]
pub struct Closure {
    pub site: SiteId,
    pub env: Nodes,
    pub block: Block,
}

struct Cell {
    closure: Closure,
    /// The cell itself until it is done, or else the cell that it follows.
    value: Node,
}

struct Con {
    symbol: SymbolId,
    arity: u32,
    arguments: Nodes,
    /// The constructor itself until it is known to be a c-term.
    value: Node,
}

#[derive(Default)]
pub struct Heap {
    cells: Arena<CellId, Cell>,
    cons: Arena<ConId, Con>,
    nodes: Vec<Node>,
    /// The cells and constructors that have been given a value.
    trail: Vec<Node>,
}

/// A state of the heap to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    pub cells: CellId,
    cons: ConId,
    nodes: u32,
    trail: u32,
}

impl Heap {
    pub fn bytes(&self) -> usize {
        self.cells.bytes() + self.cons.bytes() + size_of_val(&*self.nodes) + size_of_val(&*self.trail)
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        let (nodes, trail) = (self.nodes.len() as u32, self.trail.len() as u32);
        Mark { cells: self.cells.next(), cons: self.cons.next(), nodes, trail }
    }

    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        for node in self.trail.drain(mark.trail as usize..) {
            match node.view() {
                View::Cell(cell) => self.cells[cell].value = node,
                View::Con(con) => self.cons[con].value = node,
                View::Term(_) => unreachable!("a c-term never changes"),
            }
        }
        self.cells.forget_from(mark.cells);
        self.cons.forget_from(mark.cons);
        self.nodes.truncate(mark.nodes as usize);
    }

    /// What a node stands for now. If that is a cell, it has not been evaluated.
    #[inline(always)]
    pub fn resolve(&self, node: Node) -> Node {
        let held = |node: Node| node.cell().map(|cell| self.cells[cell].value);
        let node = held(node).map_or(node, |node| held(node).unwrap_or(node));
        if let View::Con(con) = node.view() { self.cons[con].value } else { node }
    }

    #[inline(always)]
    pub fn get(&self, nodes: Nodes, index: usize) -> Node {
        self.resolve(self.nodes[nodes.index() + index])
    }

    #[inline(always)]
    pub fn next_cell(&self) -> CellId {
        self.cells.next()
    }

    #[inline(always)]
    pub fn closure(&self, cell: CellId) -> Closure {
        self.cells[cell].closure
    }

    #[inline(always)]
    pub fn con(&self, con: ConId) -> (SymbolId, Nodes, usize) {
        let con = &self.cons[con];
        (con.symbol, con.arguments, con.arity as usize)
    }

    #[inline(always)]
    pub fn add_cell(&mut self, closure: Closure) -> Node {
        let value = self.cells.next().node();
        self.cells.add(Cell { closure, value }).node()
    }

    #[inline(always)]
    pub fn add_con(&mut self, symbol: SymbolId, arguments: Nodes, arity: usize) -> Node {
        let value = self.cons.next().node();
        self.cons.add(Con { symbol, arity: arity as u32, arguments, value }).node()
    }

    #[inline(always)]
    pub fn add_nodes(&mut self, nodes: impl Iterator<Item = Node>) -> Nodes {
        let start = self.next_nodes();
        nodes.for_each(|node| self.nodes.push(node));
        start
    }

    /// Where the next node will go.
    #[inline(always)]
    pub fn next_nodes(&self) -> Nodes {
        Nodes::at(self.nodes.len())
    }

    #[inline(always)]
    pub fn push(&mut self, node: Node) {
        self.nodes.push(node);
    }

    #[inline(always)]
    pub fn set(&mut self, nodes: Nodes, index: usize, node: Node) {
        self.nodes[nodes.index() + index] = node;
    }

    /// Makes `count` nodes the last ones, so that more can follow them. Other branches may still read the old ones.
    #[inline(always)]
    pub fn extendable(&mut self, nodes: Nodes, count: usize) -> Nodes {
        if nodes.index() + count == self.nodes.len() {
            return nodes;
        }
        let start = self.next_nodes();
        (0..count).for_each(|index| self.nodes.push(self.nodes[nodes.index() + index]));
        start
    }

    #[inline(always)]
    pub fn update(&mut self, cell: CellId, value: Node) {
        debug_assert!(value.cell().is_none() && self.cells[cell].value == cell.node());
        self.cells[cell].value = value;
        self.trail.push(cell.node());
    }

    /// Makes a cell hold whatever another will, which itself follows none.
    #[inline(always)]
    pub fn follow(&mut self, cell: CellId, leader: CellId) {
        self.cells[cell].value = leader.node();
        self.trail.push(cell.node());
    }

    #[inline(always)]
    pub fn identify(&mut self, con: ConId, term: Term) {
        self.cons[con].value = Node::of(term);
        self.trail.push(con.node());
    }
}
