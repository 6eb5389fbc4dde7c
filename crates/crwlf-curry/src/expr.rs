//! First-order expressions: what is left of FlatCurry once dictionaries, types and function values are gone.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;

use hashbrown::HashSet;

/// A symbol, by its position in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sym {
    number: u32,
    pub site: Site,
}

/// A variable. None is bound twice on the way to any place, so expressions can move without being renamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var(pub u32, pub Site);

/// Where in the user's source a symbol or a variable stands, if anywhere.
///
/// All sites count as equal. So each pass carries them along without knowing, and none can change a rule.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Site(Option<NonZeroU32>);

impl Site {
    pub fn new(index: usize) -> Self {
        Site(u32::try_from(index + 1).ok().and_then(NonZeroU32::new))
    }

    pub fn index(self) -> Option<usize> {
        Some(self.0?.get() as usize - 1)
    }
}

impl PartialEq for Site {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Ord for Site {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl PartialOrd for Site {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Site {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    Var(Var),
    /// A constructor or a function, with all its arguments.
    Apply(Sym, Vec<Expr>),
    /// It is not recursive. The value is shared, and evaluated only if it is needed.
    Let(Var, Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// There is at least one branch, and no two overlap. A value that matches none is a failure.
    Case(Box<Expr>, Vec<Branch>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    pub pattern: Expr,
    pub body: Expr,
}

impl Sym {
    pub fn new(index: usize) -> Self {
        Sym { number: index as u32, site: Site::default() }
    }

    pub fn index(self) -> usize {
        self.number as usize
    }

    pub fn of(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::Apply(self, arguments.into_iter().collect())
    }

    pub fn on(self, variables: &[Var]) -> Expr {
        self.of(variables.iter().copied().map(Expr::Var))
    }

    pub fn alone(self) -> Expr {
        Expr::Apply(self, Vec::new())
    }
}

impl Expr {
    pub fn bind(variable: Var, bound: Expr, body: Expr) -> Expr {
        Expr::Let(variable, Box::new(bound), Box::new(body))
    }

    /// One `let` inside another.
    pub fn bind_all(bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
        bindings.into_iter().rfold(body, |body, (variable, bound)| Expr::bind(variable, bound, body))
    }

    pub fn or(left: Expr, right: Expr) -> Expr {
        Expr::Or(Box::new(left), Box::new(right))
    }

    /// A `case` with one branch.
    pub fn unpack(tested: Expr, pattern: Expr, body: Expr) -> Expr {
        Expr::Case(Box::new(tested), vec![Branch { pattern, body }])
    }

    /// Moves it out of a place that is about to be overwritten.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::Var(Var(u32::MAX, Site::default())))
    }

    pub fn site(&self) -> Site {
        if let Expr::Var(Var(_, site)) | Expr::Apply(Sym { site, .. }, _) = self { *site } else { Site::default() }
    }

    /// Only a variable or an application has a site.
    pub fn at(mut self, new: Site) -> Expr {
        if let Expr::Var(Var(_, site)) | Expr::Apply(Sym { site, .. }, _) = &mut self {
            *site = new;
        }
        self
    }

    /// The same, unless it has one already.
    pub fn or_at(self, site: Site) -> Expr {
        if self.site().index().is_some() { self } else { self.at(site) }
    }

    pub fn symbol(&self) -> Option<Sym> {
        if let Expr::Apply(symbol, _) = self { Some(*symbol) } else { None }
    }

    /// The expressions directly inside, which patterns are not.
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Expr::Var(_) => Vec::new(),
            Expr::Apply(_, arguments) => arguments.iter().collect(),
            Expr::Let(_, first, second) | Expr::Or(first, second) => vec![first, second],
            Expr::Case(tested, branches) => [&**tested].into_iter().chain(branches.iter().map(|b| &b.body)).collect(),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Expr::Var(_) => Vec::new(),
            Expr::Apply(_, arguments) => arguments.iter_mut().collect(),
            Expr::Let(_, first, second) | Expr::Or(first, second) => vec![first, second],
            Expr::Case(tested, branches) => {
                [&mut **tested].into_iter().chain(branches.iter_mut().map(|branch| &mut branch.body)).collect()
            }
        }
    }

    /// It and the expressions inside it, outermost first and from left to right.
    pub fn nodes(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.children().into_iter().rev())))
    }

    pub fn symbols(&self) -> impl Iterator<Item = Sym> {
        self.nodes().filter_map(Expr::symbol)
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.nodes().filter_map(|node| if let Expr::Var(variable) = node { Some(*variable) } else { None })
    }

    pub fn mentions(&self, variable: Var) -> bool {
        self.variables().any(|other| other == variable)
    }

    pub fn is_smaller_than(&self, size: usize) -> bool {
        self.nodes().nth(size - 1).is_none()
    }

    /// The variables that its top binds.
    pub fn binders(&self) -> Vec<Var> {
        match self {
            Expr::Let(variable, ..) => vec![*variable],
            Expr::Case(_, branches) => branches.iter().flat_map(|branch| branch.pattern.variables()).collect(),
            _ => Vec::new(),
        }
    }

    /// Replaces each variable, also where it is bound.
    pub fn rename(&mut self, new: &mut impl FnMut(Var) -> Var) {
        match self {
            Expr::Var(variable) | Expr::Let(variable, ..) => *variable = new(*variable),
            Expr::Case(_, branches) => branches.iter_mut().for_each(|branch| branch.pattern.rename(new)),
            _ => {}
        }
        self.children_mut().into_iter().for_each(|child| child.rename(new));
    }

    pub fn substitute(&mut self, variable: Var, value: &Expr) {
        match self {
            Expr::Var(other) if *other == variable => *self = value.clone().or_at(other.1),
            _ => self.children_mut().into_iter().for_each(|child| child.substitute(variable, value)),
        }
    }
}

/// The variables that these expressions take from outside, in the order of their first use.
pub fn free_variables<'e>(expressions: impl IntoIterator<Item = &'e Expr>) -> Vec<Var> {
    let (mut seen, mut free) = (HashSet::new(), Vec::new());
    for node in expressions.into_iter().flat_map(Expr::nodes) {
        match node {
            Expr::Var(variable) if seen.insert(*variable) => free.push(*variable),
            _ => seen.extend(node.binders()),
        }
    }
    free
}
