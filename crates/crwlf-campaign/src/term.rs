//! Terms as plain trees. Every way of making one bounds its size, so functions may recurse on them.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crwlf_check::format;

/// What a term starts with. Symbols are positions in [`Case::symbols`](crate::Case).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Head {
    Bottom,
    Fail,
    Fails,
    Constructor(u32),
    Function(u32),
    /// A free variable of a goal.
    Free(u32),
    /// A variable of a rule, numbered in the order of the rule's head.
    Variable(u32),
}

impl Head {
    pub const TRUE: Head = Head::Constructor(format::TRUE);
    pub const FALSE: Head = Head::Constructor(format::FALSE);

    /// The number of the symbol, or of the rule's variable.
    pub fn number(self) -> u32 {
        match self {
            Head::Bottom => format::BOTTOM,
            Head::Fail => format::FAIL,
            Head::Fails => format::FAILS,
            Head::Constructor(n) | Head::Function(n) | Head::Free(n) | Head::Variable(n) => n,
        }
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    size: usize,
    /// Comes before the contents, so that comparing different terms seldom reads them.
    fingerprint: u64,
    head: Head,
    arguments: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term(Rc<Node>);

impl Term {
    pub fn new(head: Head, arguments: Vec<Term>) -> Term {
        let size = arguments.iter().fold(1, |size: usize, argument| size.saturating_add(argument.size()));
        let mix = |hash: u64, part: u64| (hash.rotate_left(23) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let fingerprint = arguments.iter().map(|a| a.0.fingerprint).fold(mix(1, head.number().into()), mix);
        Term(Rc::new(Node { size, fingerprint, head, arguments }))
    }

    pub fn leaf(head: Head) -> Term {
        Term::new(head, Vec::new())
    }

    pub fn head(&self) -> Head {
        self.0.head
    }

    pub fn arguments(&self) -> &[Term] {
        &self.0.arguments
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn is(&self, head: Head) -> bool {
        self.head() == head
    }

    pub fn contains(&self, wanted: &impl Fn(Head) -> bool) -> bool {
        wanted(self.head()) || self.arguments().iter().any(|argument| argument.contains(wanted))
    }

    pub fn has(&self, head: Head) -> bool {
        self.contains(&|other| other == head)
    }

    /// Whether neither ⊥ nor F occurs.
    pub fn is_total(&self) -> bool {
        !self.contains(&|head| matches!(head, Head::Bottom | Head::Fail))
    }

    /// Whether it starts with a function or with `fails`.
    pub fn is_call(&self) -> bool {
        matches!(self.head(), Head::Function(_) | Head::Fails)
    }

    pub fn is_c_term(&self) -> bool {
        !self.is_call() && self.arguments().iter().all(Term::is_c_term)
    }

    /// A term below this one and with its head, with ⊥ for the parts that `drops` picks.
    pub fn blurred(&self, drops: &mut impl FnMut() -> bool) -> Term {
        let blur = |argument: &Term| argument.replace(&mut |_| drops().then(|| Term::leaf(Head::Bottom)));
        Term::new(self.head(), self.arguments().iter().map(blur).collect())
    }

    /// Every subterm, parents first and from left to right.
    pub fn subterms(&self) -> Vec<&Term> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            found.push(term);
            pending.extend(term.arguments().iter().rev());
        }
        found
    }

    /// Replaces the outermost subterms for which `by` has a replacement.
    pub fn replace(&self, by: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
        by(self).unwrap_or_else(|| match self.arguments() {
            [] => self.clone(),
            arguments => Term::new(self.head(), arguments.iter().map(|argument| argument.replace(by)).collect()),
        })
    }

    /// Puts `theta[n]` for the variable `n` of a rule.
    pub fn instance(&self, theta: &[Term]) -> Term {
        self.replace(&mut |term| match term.head() {
            Head::Variable(number) => Some(theta[number as usize].clone()),
            _ => None,
        })
    }

    /// ê: the term with ⊥ for every F.
    pub fn hat(&self) -> Term {
        if !self.has(Head::Fail) {
            return self.clone();
        }
        self.replace(&mut |term| term.is(Head::Fail).then(|| Term::leaf(Head::Bottom)))
    }

    /// The approximation order ⊑.
    pub fn below(&self, other: &Term) -> bool {
        self.is(Head::Bottom) || self.is(other.head()) && self.pairs(other).all(|(a, b)| a.below(b))
    }

    /// Whether some term is above both.
    pub fn consistent(&self, other: &Term) -> bool {
        self.is(Head::Bottom)
            || other.is(Head::Bottom)
            || self.is(other.head()) && self.pairs(other).all(|(a, b)| a.consistent(b))
    }

    /// The arguments of two terms, side by side.
    pub fn pairs<'a>(&'a self, other: &'a Term) -> impl Iterator<Item = (&'a Term, &'a Term)> {
        self.arguments().iter().zip(other.arguments())
    }
}

impl Ord for Term {
    fn cmp(&self, other: &Term) -> Ordering {
        if Rc::ptr_eq(&self.0, &other.0) { Ordering::Equal } else { self.0.cmp(&other.0) }
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Term) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.fingerprint);
    }
}

/// A set of c-terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sas(Rc<[Term]>);

impl Sas {
    pub fn only(head: Head) -> Sas {
        thread_local! {
            /// Most contributions are one of these.
            static COMMON: [Sas; 2] = [Head::Bottom, Head::Fail].map(|head| Sas(Rc::new([Term::leaf(head)])));
        }
        match head {
            Head::Bottom | Head::Fail => COMMON.with(|common| common[usize::from(head == Head::Fail)].clone()),
            _ => Sas(Rc::new([Term::leaf(head)])),
        }
    }

    /// Whether the one member is this constant.
    pub fn is(&self, head: Head) -> bool {
        matches!(&self[..], [member] if member.is(head))
    }

    /// Whether ⊥ occurs nowhere.
    pub fn is_complete(&self) -> bool {
        !self.iter().any(|member| member.has(Head::Bottom))
    }

    /// Whether `related` gives each member of either set a partner in the other.
    pub fn pairs_off(&self, other: &Sas, related: fn(&Term, &Term) -> bool) -> bool {
        self.iter().all(|t| other.iter().any(|u| related(t, u)))
            && other.iter().all(|u| self.iter().any(|t| related(t, u)))
    }

    /// Definition 2.
    pub fn consistent(&self, other: &Sas) -> bool {
        self.pairs_off(other, Term::consistent)
    }
}

impl FromIterator<Term> for Sas {
    fn from_iter<I: IntoIterator<Item = Term>>(members: I) -> Sas {
        let mut members: Vec<Term> = members.into_iter().collect();
        members.sort_unstable();
        members.dedup();
        Sas(members.into())
    }
}

impl std::ops::Deref for Sas {
    type Target = [Term];
    fn deref(&self) -> &[Term] {
        &self.0
    }
}
