//! A program in the form that the strategies run.

mod compile;
mod habits;
mod index;
mod matching;

use std::ops::Range;

use crwlf_syntax::{Program, SymbolId, TermId};
pub use matching::Match;

use crate::ids::{Arena, Id, Span, id};
use crate::terms::{Term, Terms, Test};

id!(
    /// One occurrence of a subexpression. Sites are numbered in post-order.
    SiteId
);
id!(
    /// The position of a rule in the program.
    RuleId
);
id!(
    /// The position of an [`Instruction`].
    Address
);

/// Some of the arguments of a function, or of the variables of a rule. Those past the last bit share it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Positions(u64);

impl Positions {
    /// How many have a bit to themselves.
    pub const DISTINCT: usize = 63;

    pub fn of(index: usize) -> Self {
        Positions(1 << index.min(Positions::DISTINCT))
    }

    #[inline(always)]
    pub fn contains(self, index: usize) -> bool {
        self.0 & Positions::of(index).0 != 0
    }
}

impl std::ops::BitOrAssign for Positions {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    /// A variable: its register after matching, and its slot among the variables that its rule uses.
    Variable {
        register: u32,
        slot: u32,
    },
    /// A c-term without variables of rules.
    Value(Term),
    Construct(SymbolId),
    Call(SymbolId),
    Fails,
    Constraint(Test),
}

pub struct Site {
    pub op: Op,
    /// The first site of this subexpression.
    pub first: SiteId,
    children: Span<SiteId>,
    /// The registers of the slots of its rule.
    registers: Span<u32>,
    /// The slots that occur in it.
    pub uses: Positions,
    /// The instructions that evaluate it.
    pub instructions: Range<Address>,
    /// It holds no call, so it is a c-term under any substitution.
    pub is_pure: bool,
    /// It is or holds a variable that overlapping rules pass on in their result, and the derived rules are not allowed.
    pub is_watched: bool,
    pub within: Within,
}

/// What stands above a site in its rule.
#[derive(Clone, Copy, Default)]
pub struct Within {
    pub constructor: bool,
    pub call: bool,
    pub fails: bool,
    /// A call like `take`, which may read only the start of this argument.
    pub partial_reader: bool,
}

/// How to get the c-term at a pure site.
#[derive(Clone, Copy)]
pub enum Pure {
    Register(u32),
    Value(Term),
    Nested(SiteId),
}

/// A step of evaluation with arguments first. Each leaves its set on a stack of operands.
#[derive(Clone, Copy)]
pub enum Instruction {
    Term(Pure),
    /// A constructor over operands.
    Construct(SiteId),
    /// A call over operands.
    Call(SiteId),
    /// A call whose arguments are pure.
    FlatCall(SiteId, SymbolId, Span<Pure>),
    /// Comes before an argument that some rules do without: the call, and the number of the argument.
    Gate(SiteId, u16),
    /// Comes before the argument of `fails`, which is this site.
    Negated(SiteId),
    Fails,
    /// A condition, over two operands.
    Test(Test),
    /// Comes between the conditions and the body.
    Commit,
    /// Ends a rule.
    Contribute,
}

/// One step of matching. The registers start as the arguments of the call.
#[derive(Clone, Copy)]
enum Check {
    /// The register must hold this ground term.
    Equal(u32, Term),
    /// The register must start with this constructor of this arity, whose arguments become new registers.
    Open(u32, SymbolId, u16),
}

pub struct Rule {
    pub function: SymbolId,
    pub head: TermId,
    checks: Span<Check>,
    conditions: Span<SiteId>,
    /// For each slot, the number of its variable in the source.
    variables: Span<u32>,
    /// Its sites run from here to `body`.
    pub first: SiteId,
    pub body: SiteId,
    pub start: Address,
    /// The arguments that it matches or uses.
    pub needs: Positions,
}

#[derive(Default)]
pub struct Function {
    pub arity: usize,
    pub rules: Vec<RuleId>,
    /// A large function has an index, and a small one the outline of each rule.
    index: Option<Box<index::Index>>,
    outlines: Vec<(RuleId, matching::Outline)>,
    /// For a wide generator that a run may select from: the constructor that each rule gives, with its position, sorted.
    pub tops: Option<Box<[(SymbolId, u32)]>>,
    /// Its calls are never evaluated.
    pub is_opaque: bool,
    /// An argument that its recursive calls pass on unchanged.
    pub parameter: Option<u8>,
    /// Its results can be taken apart before they are finished.
    pub is_generator: bool,
    /// Whatever its arguments, it puts a constructor on another call to itself.
    pub is_endless: bool,
    /// The arguments that some rule does without.
    optional: Positions,
    /// The arguments that some rule takes apart as a list or a tree, and those whose rest some rule leaves unread.
    taken_apart: Positions,
    left_unread: Positions,
}

pub struct Code<'a> {
    pub source: &'a Program,
    pub sites: Arena<SiteId, Site>,
    pub rules: Arena<RuleId, Rule>,
    pub instructions: Arena<Address, Instruction>,
    functions: Vec<Function>,
    /// For each symbol, its position in `functions` if it has one.
    positions: Vec<u32>,
    /// For each term of the source, itself if it is a c-term without variables of rules.
    values: Vec<Option<Term>>,
    checks: Vec<Check>,
    children: Vec<SiteId>,
    pub arguments: Vec<Pure>,
    numbers: Vec<u32>,
}

impl Code<'_> {
    pub fn bytes(&self) -> usize {
        // The source is held too, and is about as large.
        2 * (self.sites.bytes() + self.rules.bytes() + self.instructions.bytes()) + 32 * self.values.len()
    }

    pub fn value(&self, term: TermId) -> Option<Term> {
        self.values[term.index()]
    }

    #[inline(always)]
    pub fn function(&self, symbol: SymbolId) -> &Function {
        &self.functions[self.positions[symbol.index()] as usize]
    }

    #[inline(always)]
    pub fn children(&self, site: SiteId) -> &[SiteId] {
        self.sites[site].children.of(&self.children)
    }

    /// The sites of a subexpression, in post-order.
    pub fn subsites(&self, site: SiteId) -> impl ExactSizeIterator<Item = SiteId> + use<> {
        (self.sites[site].first.index()..site.index() + 1).map(SiteId::at)
    }

    /// Whether a site is the argument of a `fails`.
    pub fn is_negated(&self, site: SiteId) -> bool {
        self.sites.get(site.index() + 1).is_some_and(|parent| parent.op == Op::Fails)
    }

    /// For each slot of the rule that a site belongs to, its register.
    #[inline(always)]
    pub fn registers(&self, site: SiteId) -> &[u32] {
        self.sites[site].registers.of(&self.numbers)
    }

    #[inline(always)]
    pub fn conditions(&self, rule: RuleId) -> &[SiteId] {
        self.rules[rule].conditions.of(&self.children)
    }

    /// For each slot of a rule, the number of its variable in the source, in increasing order.
    pub fn variables(&self, rule: RuleId) -> &[u32] {
        self.rules[rule].variables.of(&self.numbers)
    }

    pub fn pure(&self, site: SiteId) -> Pure {
        match self.sites[site].op {
            Op::Variable { register, .. } if !self.sites[site].is_watched => Pure::Register(register),
            Op::Value(term) => Pure::Value(term),
            _ => Pure::Nested(site),
        }
    }

    /// The c-term at a pure site. `scratch` is left as it was.
    pub fn term_at(&self, site: SiteId, registers: &[Term], terms: &mut Terms, scratch: &mut Vec<Term>) -> Term {
        for part in self.subsites(site) {
            let start = scratch.len() - self.sites[part].children.len();
            let term = match self.sites[part].op {
                Op::Variable { register, .. } => registers[register as usize],
                Op::Value(term) => term,
                Op::Construct(constructor) => terms.make(constructor, &scratch[start..]),
                _ => unreachable!("the site is pure"),
            };
            scratch.truncate(start);
            scratch.push(term);
        }
        scratch.pop().expect("a site has a term")
    }
}

#[cfg(test)]
mod tests;
