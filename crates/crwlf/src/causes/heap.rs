//! The expressions of a replay. Each remembers the rule that made it, so any call can say how it came about.

use crwlf_syntax::{Node as Top, Program, SymbolId, TermId};

/// A position in [`Heap::nodes`].
pub type Ref = u32;

/// A term of a rule or of the goal, and how far it is evaluated.
#[derive(Clone, Copy)]
pub struct Node {
    pub term: TermId,
    /// The instance that it stands in. The goal has none.
    pub within: Option<u32>,
    /// How many `fails` it is written under, in its own rule and in those that led to it.
    pub level: u32,
    pub state: State,
}

#[derive(Clone, Copy)]
pub enum State {
    Waiting,
    Busy,
    /// A constructor, and where its arguments start in [`Heap::refs`].
    Data(SymbolId, u32),
    /// It has the value of another node, which is data.
    Is(Ref),
}

/// A call with its arguments, which start at a position in [`Heap::refs`].
#[derive(Clone, Copy)]
pub struct Call {
    pub node: Ref,
    pub arguments: u32,
}

/// A rule whose patterns match a call.
#[derive(Clone, Copy)]
pub struct Instance {
    pub call: Call,
    pub rule: u32,
    /// Where the nodes of its variables start in [`Heap::refs`].
    pub variables: u32,
}

pub struct Heap<'a> {
    pub program: &'a Program,
    pub nodes: Vec<Node>,
    pub refs: Vec<Ref>,
    pub instances: Vec<Instance>,
    /// Each change of a node, with the state before it.
    changes: Vec<(Ref, State)>,
}

/// The length of each list at some moment.
pub type Mark = [usize; 4];

impl<'a> Heap<'a> {
    pub fn new(program: &'a Program) -> Self {
        Heap { program, nodes: Vec::new(), refs: Vec::new(), instances: Vec::new(), changes: Vec::new() }
    }

    pub fn mark(&self) -> Mark {
        [self.nodes.len(), self.refs.len(), self.instances.len(), self.changes.len()]
    }

    pub fn go_back(&mut self, [nodes, refs, instances, changes]: Mark) {
        for (node, state) in self.changes.drain(changes..).rev() {
            self.nodes[node as usize].state = state;
        }
        self.nodes.truncate(nodes);
        self.refs.truncate(refs);
        self.instances.truncate(instances);
    }

    pub fn node(&self, node: Ref) -> Node {
        self.nodes[node as usize]
    }

    pub fn set(&mut self, node: Ref, state: State) {
        self.changes.push((node, std::mem::replace(&mut self.nodes[node as usize].state, state)));
    }

    /// The node that holds the value of this one, if it has any yet.
    pub fn resolve(&self, node: Ref) -> Ref {
        if let State::Is(value) = self.node(node).state { value } else { node }
    }

    /// The symbol of its term, as it was before any evaluation.
    pub fn symbol(&self, node: Ref) -> SymbolId {
        self.applied(self.node(node).term).0
    }

    fn applied(&self, term: TermId) -> (SymbolId, &'a [TermId]) {
        match self.program.node(term) {
            Top::Apply(symbol, arguments) => (symbol, arguments),
            Top::Variable(_) => unreachable!("a variable has the node that it is bound to"),
        }
    }

    fn stretch(&self, symbol: SymbolId, start: u32) -> &[Ref] {
        &self.refs[start as usize..][..self.program.symbol(symbol).arity as usize]
    }

    pub fn arguments(&self, call: Call) -> &[Ref] {
        self.stretch(self.symbol(call.node), call.arguments)
    }

    /// The constructor and the arguments of a node that is evaluated.
    pub fn data(&self, node: Ref) -> Option<(SymbolId, &[Ref])> {
        let State::Data(symbol, start) = self.node(self.resolve(node)).state else { return None };
        Some((symbol, self.stretch(symbol, start)))
    }

    /// The instance whose body or condition holds a node.
    pub fn parent(&self, node: Ref) -> Option<Instance> {
        self.node(node).within.map(|instance| self.instances[instance as usize])
    }

    /// A call, the call whose rule made it, and so on up to the goal.
    pub fn callers(&self, call: Call) -> impl Iterator<Item = Call> {
        std::iter::successors(Some(call), |call| Some(self.parent(call.node)?.call))
    }

    /// A variable gives the node that it is bound to, which is how an argument is shared.
    pub fn build(&mut self, term: TermId, within: Option<u32>, level: u32) -> Ref {
        if let (Top::Variable(number), Some(instance)) = (self.program.node(term), within) {
            return self.refs[(self.instances[instance as usize].variables + number) as usize];
        }
        self.nodes.push(Node { term, within, level, state: State::Waiting });
        self.nodes.len() as Ref - 1
    }

    /// Builds the arguments of a node's term, and says where they start.
    pub fn open(&mut self, node: Ref) -> u32 {
        let (Node { term, within, level, .. }, start) = (self.node(node), self.refs.len() as u32);
        let (symbol, arguments) = self.applied(term);
        for &argument in arguments {
            let argument = self.build(argument, within, level + u32::from(symbol == SymbolId::FAILS));
            self.refs.push(argument);
        }
        start
    }

    /// Whether a rule's patterns may match a call.
    pub fn fits(&self, rule: u32, call: Call, fit: &mut Fit) -> bool {
        let Fit { needed, bound, work, pending } = fit;
        let pairs = |patterns: &'a [TermId], nodes: &[Ref], pending: &mut Vec<_>| {
            pending.extend(patterns.iter().copied().zip(nodes.iter().copied()).rev());
            patterns.len()
        };
        needed.clear();
        bound.clear();
        pending.clear();
        *work += pairs(self.applied(self.program.rules()[rule as usize].head).1, self.arguments(call), pending);
        while let Some((pattern, node)) = pending.pop() {
            let Top::Apply(wanted, patterns) = self.program.node(pattern) else {
                bound.push(node);
                continue;
            };
            match self.data(node) {
                None => needed.push(node),
                Some((symbol, arguments)) if symbol == wanted => *work += pairs(patterns, arguments, pending),
                Some(_) => return false,
            }
        }
        true
    }
}

/// What [`Heap::fits`] finds.
#[derive(Default)]
pub struct Fit {
    /// The nodes that must be evaluated first.
    pub needed: Vec<Ref>,
    /// The nodes of the variables, once none is needed.
    pub bound: Vec<Ref>,
    /// The patterns that were looked at. It adds up.
    pub work: usize,
    pending: Vec<(TermId, Ref)>,
}
