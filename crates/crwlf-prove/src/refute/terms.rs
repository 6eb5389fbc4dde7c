//! Partial c-terms with variables. An atom is a term too, whose head is its predicate.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crwlf_syntax::SymbolId;

use crate::terms::mix;
use crate::tuning::LARGEST_ATOM;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// ⊥ or a constructor.
    Symbol(SymbolId),
    /// The result, then the arguments.
    Gives(SymbolId),
    Total,
    Clash,
    Differ,
    Equal,
    /// The table of this number has no row for them.
    Outside(usize),
}

#[derive(Clone, Debug)]
pub enum Term {
    Variable(u32),
    Apply(Rc<Node>),
}

#[derive(Debug)]
pub struct Node {
    head: Head,
    arguments: Box<[Term]>,
    size: u32,
    has_bottom: bool,
    /// A bit for each variable, modulo 64.
    mask: u64,
    hash: u64,
}

pub const BOTTOM: Head = Head::Symbol(SymbolId::BOTTOM);

/// A term has outgrown [`LARGEST_ATOM`], which also bounds the depth of every recursion on terms.
pub struct TooLarge;

/// Terms for some variables.
pub type Bindings = Vec<(u32, Term)>;

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Variable(x), Term::Variable(y)) => x == y,
            (Term::Apply(t), Term::Apply(u)) => {
                Rc::ptr_eq(t, u) || t.hash == u.hash && t.head == u.head && t.arguments == u.arguments
            }
            _ => false,
        }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl Term {
    pub fn new(head: Head, arguments: impl IntoIterator<Item = Term>) -> Term {
        let hash = if let Head::Symbol(s) | Head::Gives(s) = head { mix(1, s.index()) } else { 0 };
        let arguments: Box<[Term]> = arguments.into_iter().collect();
        let mut node = Node { head, arguments, size: 1, has_bottom: head == BOTTOM, mask: 0, hash };
        for t in &node.arguments {
            node.size = node.size.saturating_add(t.size() as u32);
            node.has_bottom |= t.has_bottom();
            node.mask |= t.mask();
            node.hash = mix(node.hash, t.fingerprint() as usize);
        }
        Term::Apply(Rc::new(node))
    }

    pub fn bottom() -> Term {
        Term::new(BOTTOM, [])
    }

    fn node(&self) -> Option<&Node> {
        if let Term::Apply(node) = self { Some(node) } else { None }
    }

    pub fn variable(&self) -> Option<u32> {
        if let Term::Variable(x) = *self { Some(x) } else { None }
    }

    pub fn head(&self) -> Option<Head> {
        self.node().map(|node| node.head)
    }

    pub fn is(&self, head: Head) -> bool {
        self.head() == Some(head)
    }

    /// The function of an atom that is a call.
    pub fn function(&self) -> Option<SymbolId> {
        if let Some(Head::Gives(f)) = self.head() { Some(f) } else { None }
    }

    pub fn arguments(&self) -> &[Term] {
        self.node().map_or(&[], |node| &node.arguments)
    }

    pub fn size(&self) -> usize {
        self.node().map_or(1, |node| node.size as usize)
    }

    pub fn has_bottom(&self) -> bool {
        self.node().is_some_and(|node| node.has_bottom)
    }

    pub fn is_ground(&self) -> bool {
        self.mask() == 0
    }

    fn mask(&self) -> u64 {
        match self {
            Term::Variable(x) => 1 << (x % 64),
            Term::Apply(node) => node.mask,
        }
    }

    fn fingerprint(&self) -> u64 {
        match self {
            Term::Variable(x) => u64::from(*x),
            Term::Apply(node) => node.hash.rotate_left(29),
        }
    }

    pub fn within_limit(self) -> Result<Term, TooLarge> {
        if self.size() <= LARGEST_ATOM { Ok(self) } else { Err(TooLarge) }
    }

    /// Each occurrence, from left to right.
    pub fn each_variable(&self, visit: &mut impl FnMut(u32)) {
        match self {
            Term::Variable(x) => visit(*x),
            Term::Apply(node) if node.mask == 0 => {}
            Term::Apply(node) => node.arguments.iter().for_each(|t| t.each_variable(visit)),
        }
    }

    pub fn all_variables(&self, test: &impl Fn(u32) -> bool) -> bool {
        match self {
            Term::Variable(x) => test(*x),
            Term::Apply(node) => node.mask == 0 || node.arguments.iter().all(|t| t.all_variables(test)),
        }
    }

    /// Replaces the variables that have a bit in `mask`.
    fn replace(&self, mask: u64, by: &mut impl FnMut(u32) -> Term) -> Term {
        match self {
            _ if self.mask() & mask == 0 => self.clone(),
            Term::Variable(x) => by(*x),
            Term::Apply(node) => Term::new(node.head, node.arguments.iter().map(|t| t.replace(mask, by))),
        }
    }

    pub fn renamed(&self, name: &mut impl FnMut(u32) -> u32) -> Term {
        self.replace(u64::MAX, &mut |x| Term::Variable(name(x)))
    }

    pub fn under(&self, bindings: &[(u32, Term)]) -> Term {
        let mask = bindings.iter().fold(0, |mask, (x, _)| mask | 1 << (x % 64));
        self.replace(mask, &mut |x| bound(bindings, x).cloned().unwrap_or(Term::Variable(x)))
    }

    /// Extends the bindings so that it becomes `other`. If there is no way, some may have been added all the same.
    pub fn matches(&self, other: &Term, bindings: &mut Bindings) -> bool {
        match (self, other) {
            (&Term::Variable(x), _) => match bound(bindings, x) {
                Some(t) => t == other,
                None => (bindings.push((x, other.clone())), true).1,
            },
            _ if self.is_ground() => self == other,
            (Term::Apply(p), Term::Apply(t)) if p.head == t.head && p.size <= t.size => {
                p.arguments.iter().zip(&t.arguments).all(|(p, t)| p.matches(t, bindings))
            }
            _ => false,
        }
    }

    /// Whether they agree wherever neither has a variable.
    pub fn fits(&self, other: &Term) -> bool {
        let (Some(t), Some(u)) = (self.node(), other.node()) else { return true };
        t.head == u.head && t.arguments.iter().zip(&u.arguments).all(|(t, u)| t.fits(u))
    }

    /// The most specific term of which both are instances. Its variables are positions in `pairs`.
    pub fn generalised(&self, other: &Term, pairs: &mut Vec<[Term; 2]>) -> Term {
        if let Some(head) = self.head().filter(|&head| other.is(head)) {
            return Term::new(
                head,
                self.arguments().iter().zip(other.arguments()).map(|(t, u)| t.generalised(u, pairs)),
            );
        }
        let known = pairs.iter().position(|[t, u]| t == self && u == other);
        Term::Variable(known.unwrap_or_else(|| (pairs.len(), pairs.push([self.clone(), other.clone()])).0) as u32)
    }
}

pub fn bound(bindings: &[(u32, Term)], x: u32) -> Option<&Term> {
    bindings.iter().find(|binding| binding.0 == x).map(|binding| &binding.1)
}

/// The least number above all variables.
pub fn above<'t>(terms: impl IntoIterator<Item = &'t Term>) -> u32 {
    let mut above = 0;
    terms.into_iter().for_each(|t| t.each_variable(&mut |x| above = above.max(x + 1)));
    above
}

pub fn size(atoms: &[Term]) -> usize {
    atoms.iter().map(Term::size).sum()
}

/// The most general unifier. Of two variables the lower one stays, as in the checker.
pub fn unifier(mut pairs: Vec<[Term; 2]>) -> Result<Option<Bindings>, TooLarge> {
    let mut bindings = Bindings::new();
    while let Some(pair) = pairs.pop() {
        let [t, u] = pair.map(|t| t.variable().and_then(|x| bound(&bindings, x)).cloned().unwrap_or(t));
        let (x, term) = match t.variable().max(u.variable()) {
            _ if t == u => continue,
            Some(x) => (x, if t.variable() == Some(x) { u } else { t }.under(&bindings).within_limit()?),
            None if t.head() != u.head() => return Ok(None),
            None => {
                pairs.extend(t.arguments().iter().zip(u.arguments()).map(|(t, u)| [t.clone(), u.clone()]));
                continue;
            }
        };
        if !term.all_variables(&|y| y != x) {
            return Ok(None);
        }
        let binding = [(x, term)];
        for (_, earlier) in &mut bindings {
            *earlier = earlier.under(&binding).within_limit()?;
        }
        bindings.extend(binding);
    }
    Ok(Some(bindings))
}
