//! The nodes of a run, and how a branch gets back those of its fork. See "Nodes" in `spec/format-2.md`.

use crate::format::BOTTOM;
use crate::kernel::flaw::Result;
use crate::kernel::statement::TermId;
use crate::kernel::terms::{Terms, has};

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// A c-term, which may be ⊥, F or a free variable.
    Term(TermId),
    /// A constructor with a cell somewhere below it.
    Data(u32),
    Cell(u32),
}

/// The nodes that the variables of a rule stand for: the variable x is in the column `Heap::slots[slots + x]`.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub columns: u32,
    pub slots: u32,
}

/// Room in `Heap::nodes` for the columns of a match.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub start: u32,
    capacity: u32,
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Waiting,
    Busy,
    /// Busy, and forced as the last thing that this other cell does. It is done when that one is, with the same node.
    Follows(u32),
    /// The node is never a cell. The number says how many forks were open.
    Done(Node, u32),
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub expression: TermId,
    pub scope: Scope,
    pub state: State,
}

struct Data {
    symbol: u32,
    arguments: u32,
    /// What was last read of it, at what time, and the most forks that were open when a cell below it was done.
    read: TermId,
    time: u64,
    level: u32,
}

/// The level of a reading that met a cell which is not done.
const UNFINISHED: u32 = u32::MAX;

/// How long the lists were at a fork, and when its branch in hand started.
#[derive(Clone, Copy)]
struct Fork {
    cells: usize,
    data: usize,
    nodes: usize,
    trail: usize,
    started: u64,
}

#[derive(Default)]
pub(super) struct Heap {
    /// The oldest first.
    pub cells: Vec<Cell>,
    data: Vec<Data>,
    /// Arguments of constructors, and columns.
    nodes: Vec<Node>,
    /// These belong to rules and not to a branch, so they stay.
    pub slots: Vec<u32>,
    forks: Vec<Fork>,
    /// The states that cells from before the newest fork have left.
    trail: Vec<(u32, State)>,
    /// Goes on whenever a node may come to read differently. It is not 0 during a run.
    time: u64,

    built: Vec<Node>,
    unbuilt: Vec<(TermId, usize)>,
    unread: Vec<u32>,
    pairs: Vec<(TermId, TermId)>,
    tuple: Vec<TermId>,
}

impl Heap {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.data.clear();
        self.nodes.clear();
        self.time += 1;
    }

    pub fn fork(&mut self, terms: &Terms) -> Result<()> {
        let (cells, data, nodes, trail) = (self.cells.len(), self.data.len(), self.nodes.len(), self.trail.len());
        terms.budget.push(&mut self.forks, Fork { cells, data, nodes, trail, started: 0 })
    }

    /// Goes back to the state at the newest fork.
    pub fn restart(&mut self) {
        let fork = self.forks.last_mut().expect("a branch has its fork");
        for (cell, state) in self.trail.drain(fork.trail..).rev() {
            self.cells[cell as usize].state = state;
        }
        self.cells.truncate(fork.cells);
        self.data.truncate(fork.data);
        self.nodes.truncate(fork.nodes);
        self.time += 1;
        fork.started = self.time;
    }

    /// Forgets the newest fork, after its last branch.
    pub fn join(&mut self) {
        self.restart();
        self.forks.pop();
    }

    #[inline(always)]
    pub fn set(&mut self, terms: &Terms, cell: u32, state: State) -> Result<()> {
        let before = std::mem::replace(&mut self.cells[cell as usize].state, state);
        self.time += 1;
        match self.forks.last() {
            Some(fork) if (cell as usize) < fork.cells => terms.budget.push(&mut self.trail, (cell, before)),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub fn finish(&mut self, terms: &Terms, cell: u32, node: Node) -> Result<()> {
        self.set(terms, cell, State::Done(node, self.forks.len() as u32))
    }

    /// What a cell holds and since which level, if it is done.
    #[inline(always)]
    fn held(&self, cell: u32) -> Option<(Node, u32)> {
        let state = match self.cells[cell as usize].state {
            State::Follows(other) => self.cells[other as usize].state,
            state => state,
        };
        if let State::Done(node, level) = state { Some((node, level)) } else { None }
    }

    /// What a node counts as. It is a cell only if that is not done.
    #[inline(always)]
    pub fn resolve(&self, node: Node) -> Node {
        if let Node::Cell(cell) = node { self.held(cell).map_or(node, |held| held.0) } else { node }
    }

    /// The top symbol of a resolved node.
    #[inline(always)]
    pub fn symbol(&self, terms: &Terms, node: Node) -> u32 {
        match node {
            Node::Term(term) => terms.symbol(term),
            Node::Data(data) => self.data[data as usize].symbol,
            Node::Cell(_) => BOTTOM,
        }
    }

    /// `position` must be below the arity of the top symbol.
    #[inline(always)]
    pub fn argument(&self, terms: &Terms, node: Node, position: usize) -> Node {
        match node {
            Node::Term(term) => Node::Term(terms.argument(term, position)),
            Node::Data(data) => self.nodes[self.data[data as usize].arguments as usize + position],
            Node::Cell(_) => unreachable!("a cell has no arguments"),
        }
    }

    #[inline(always)]
    pub fn column(&self, columns: u32, column: u32) -> Node {
        self.nodes[columns as usize + column as usize]
    }

    #[inline(always)]
    pub fn variable(&self, scope: Scope, x: u32) -> Node {
        self.resolve(self.column(scope.columns, self.slots[scope.slots as usize + x as usize]))
    }

    /// Builds the arguments of a call, as the first columns of a match.
    #[inline(always)]
    pub fn columns(&mut self, terms: &mut Terms, call: TermId, scope: Scope) -> Result<Columns> {
        for position in 0..terms.arguments(call).len() {
            let node = self.build(terms, terms.argument(call, position), scope)?;
            terms.budget.push(&mut self.built, node)?;
        }
        let columns = Columns { start: self.nodes.len() as u32, capacity: self.built.len() as u32 };
        terms.budget.extend(&mut self.nodes, &self.built)?;
        self.built.clear();
        Ok(columns)
    }

    /// Puts the arguments of a node after the first `width` columns.
    ///
    /// Branches share the room. A branch writes only past the columns that there were at its fork, so it disturbs
    /// none that a later branch reads before writing them itself.
    #[inline(always)]
    pub fn widen(&mut self, terms: &Terms, mut columns: Columns, width: u32, node: Node) -> Result<Columns> {
        let (width, arity) = (width as usize, terms.arity(self.symbol(terms, node)));
        terms.budget.work(arity)?;
        if width + arity > columns.capacity as usize {
            let (old, capacity) = (columns.start as usize, width + arity + width / 2);
            terms.budget.work(capacity)?;
            terms.budget.reserve(&mut self.nodes, capacity)?;
            if old + columns.capacity as usize != self.nodes.len() {
                columns.start = self.nodes.len() as u32;
                self.nodes.extend_from_within(old..old + width);
            }
            self.nodes.resize(columns.start as usize + capacity, node);
            columns.capacity = capacity as u32;
        }
        for position in 0..arity {
            self.nodes[columns.start as usize + width + position] = self.argument(terms, node, position);
        }
        Ok(columns)
    }

    #[inline(always)]
    pub fn build(&mut self, terms: &mut Terms, mut expression: TermId, scope: Scope) -> Result<Node> {
        loop {
            terms.budget.work(2)?;
            let mut node = if let Some(x) = terms.variable(expression) {
                self.variable(scope, x)
            } else if !terms.has(expression, has::CALL_OR_RULE_VARIABLE) {
                Node::Term(expression)
            } else if terms.is_call(terms.symbol(expression)) {
                terms.budget.push(&mut self.cells, Cell { expression, scope, state: State::Waiting })?;
                Node::Cell(self.cells.len() as u32 - 1)
            } else {
                terms.budget.push(&mut self.unbuilt, (expression, self.built.len()))?;
                expression = terms.argument(expression, 0);
                continue;
            };
            // Finish each constructor whose last argument this is.
            expression = loop {
                let Some(&(parent, start)) = self.unbuilt.last() else { return Ok(node) };
                terms.budget.push(&mut self.built, node)?;
                if let Some(&next) = terms.arguments(parent).get(self.built.len() - start) {
                    break next;
                }
                node = self.construct(terms, terms.symbol(parent), start)?;
                self.built.truncate(start);
                self.unbuilt.pop();
            };
        }
    }

    fn construct(&mut self, terms: &mut Terms, symbol: u32, start: usize) -> Result<Node> {
        let built = &self.built[start..];
        self.tuple.clear();
        self.tuple.extend(built.iter().map_while(|node| if let Node::Term(t) = node { Some(*t) } else { None }));
        if self.tuple.len() == built.len() {
            return Ok(Node::Term(terms.construct(symbol, &self.tuple)?));
        }
        let arguments = self.nodes.len() as u32;
        terms.budget.extend(&mut self.nodes, built)?;
        terms
            .budget
            .push(&mut self.data, Data { symbol, arguments, read: Terms::BOTTOM, time: 0, level: UNFINISHED })?;
        Ok(Node::Data(self.data.len() as u32 - 1))
    }

    pub fn read(&mut self, terms: &mut Terms, node: Node) -> Result<TermId> {
        loop {
            match self.known(node) {
                Ok((term, _)) => return Ok(term),
                Err(data) => terms.budget.push(&mut self.unread, data)?,
            }
            while let Some(data) = self.unread.pop() {
                if self.known(Node::Data(data)).is_err() {
                    self.read_data(terms, data)?;
                }
            }
        }
    }

    /// Reads a constructor, or else puts it back under those of its arguments that have to be read first.
    fn read_data(&mut self, terms: &mut Terms, data: u32) -> Result<()> {
        let (symbol, before, mut level) = (self.data[data as usize].symbol, self.unread.len(), 0);
        terms.budget.work(4 + 2 * terms.arity(symbol))?;
        terms.budget.push(&mut self.unread, data)?;
        self.tuple.clear();
        for position in 0..terms.arity(symbol) {
            match self.known(self.argument(terms, Node::Data(data), position)) {
                Ok((term, its_level)) => {
                    self.tuple.push(term);
                    level = level.max(its_level);
                }
                Err(below) => terms.budget.push(&mut self.unread, below)?,
            }
        }
        if self.unread.len() == before + 1 {
            let data = &mut self.data[data as usize];
            (data.read, data.time, data.level) = (terms.construct(symbol, &self.tuple)?, self.time, level);
            self.unread.pop();
        }
        Ok(())
    }

    /// How a node reads and at what level, or else the constructor that has to be read first.
    #[inline(always)]
    fn known(&self, node: Node) -> std::result::Result<(TermId, u32), u32> {
        let (node, since) = if let Node::Cell(cell) = node { self.held(cell).unwrap_or((node, 0)) } else { (node, 0) };
        let data = match node {
            Node::Term(term) => return Ok((term, since)),
            Node::Cell(_) => return Ok((Terms::BOTTOM, UNFINISHED)),
            Node::Data(data) => data,
        };
        // A finished reading stays right while the branch lasts in which its last cell was done.
        let Data { read, time, level, .. } = self.data[data as usize];
        let lasts = level == 0 || self.forks.get(level as usize - 1).is_some_and(|fork| fork.started <= time);
        if lasts || time == self.time { Ok((read, level.max(since))) } else { Err(data) }
    }

    /// Whether `given` is `expression` with ⊥ in place of any subterms, once the node of each variable is read.
    pub fn covers(&mut self, terms: &mut Terms, given: TermId, expression: TermId, scope: Scope) -> Result<bool> {
        self.pairs.clear();
        terms.budget.push(&mut self.pairs, (given, expression))?;
        while let Some((given, expression)) = self.pairs.pop() {
            let agrees = match terms.variable(expression) {
                Some(x) => self.covers_node(terms, given, self.variable(scope, x))?,
                None if !terms.has(expression, has::RULE_VARIABLE) => terms.is_below(given, expression)?,
                None if terms.symbol(given) != terms.symbol(expression) => given == Terms::BOTTOM,
                None => {
                    terms.budget.work(2 * terms.arguments(given).len())?;
                    for (&t, &e) in terms.arguments(given).iter().zip(terms.arguments(expression)) {
                        terms.budget.push(&mut self.pairs, (t, e))?;
                    }
                    true
                }
            };
            if !agrees {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn covers_node(&mut self, terms: &mut Terms, given: TermId, node: Node) -> Result<bool> {
        if given == Terms::BOTTOM {
            return Ok(true);
        }
        let read = self.read(terms, node)?;
        terms.is_below(given, read)
    }
}
