//! Terms to display: those of the certificate, instances of its rules, and copies of the nodes of a run.

use std::cell::Cell;
use std::sync::Arc;

use crwlf_check::format::{BOTTOM, FAIL, Kind, Symbol};
use crwlf_check::{Checked, Head, TermId};

thread_local! {
    /// The arguments that this thread has looked at. It is how a printer learns what a notation has cost.
    static LOOKS: Cell<usize> = const { Cell::new(0) };
}

/// What `work` gives, and how many arguments it looked at.
pub(crate) fn metered<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = LOOKS.get();
    (work(), LOOKS.get().wrapping_sub(before))
}

/// A term that need not be one of the certificate's.
#[doc(hidden)]
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Expr {
    Stored(TermId),
    /// A part of a program rule, with what each variable stands for.
    Instance(TermId, Arc<[Expr]>),
    Apply(u32, Arc<[Expr]>),
    /// A variable of a program rule, by its name in the source.
    Named(Arc<str>),
    /// The variable of this number in a lemma or a case, which the source does not name.
    Variable(u32),
    /// What was too large to copy.
    Elided,
}

impl Expr {
    pub fn call(function: u32, tuple: &[TermId]) -> Expr {
        Expr::Apply(function, tuple.iter().map(|&term| Expr::Stored(term)).collect())
    }
}

impl From<TermId> for Expr {
    fn from(term: TermId) -> Expr {
        Expr::Stored(term)
    }
}

/// A term as a [`Notation`](crate::Notation) sees it. It may hold calls, variables, ⊥ and F. It is cheap to clone.
#[derive(Clone)]
pub struct Term<'a> {
    checked: &'a Checked,
    #[doc(hidden)]
    pub expr: Expr,
}

impl<'a> Term<'a> {
    pub(crate) fn new(checked: &'a Checked, expr: impl Into<Expr>) -> Self {
        let mut expr = expr.into();
        if let Expr::Instance(part, values) = &expr
            && let (Head::Variable(number), _) = checked.term(*part)
        {
            expr = values.get(number as usize).cloned().unwrap_or(Expr::Stored(*part));
        }
        Term { checked, expr }
    }

    /// Its top symbol, unless it is a variable of a rule or is left out.
    pub fn symbol(&self) -> Option<&'a Symbol> {
        self.number().map(|number| &self.checked.symbols()[number as usize])
    }

    /// Whether it is ⊥, a part that is not evaluated.
    pub fn is_bottom(&self) -> bool {
        self.number() == Some(BOTTOM)
    }

    /// Whether it is F, a failure.
    pub fn is_fail(&self) -> bool {
        self.number() == Some(FAIL)
    }

    /// Its arguments.
    pub fn arguments(&self) -> impl ExactSizeIterator<Item = Term<'a>> + DoubleEndedIterator {
        (0..self.arity()).map(|index| self.argument(index))
    }

    /// The argument at a position, from 0. It panics if there is none.
    pub fn argument(&self, index: usize) -> Term<'a> {
        LOOKS.set(LOOKS.get().wrapping_add(1));
        let expr = match &self.expr {
            Expr::Stored(term) => Expr::Stored(self.checked.term(*term).1[index]),
            Expr::Instance(part, values) => Expr::Instance(self.checked.term(*part).1[index], values.clone()),
            Expr::Apply(_, arguments) => arguments[index].clone(),
            Expr::Named(_) | Expr::Variable(_) | Expr::Elided => panic!("a term without a symbol has no arguments"),
        };
        Term::new(self.checked, expr)
    }

    pub(crate) fn arity(&self) -> usize {
        match &self.expr {
            Expr::Stored(term) | Expr::Instance(term, _) => self.checked.term(*term).1.len(),
            Expr::Apply(_, arguments) => arguments.len(),
            Expr::Named(_) | Expr::Variable(_) | Expr::Elided => 0,
        }
    }

    /// The position of its top symbol among those of the certificate.
    pub fn number(&self) -> Option<u32> {
        match self.expr {
            Expr::Stored(term) | Expr::Instance(term, _) => match self.checked.term(term).0 {
                Head::Symbol(symbol) => Some(symbol),
                Head::Variable(_) => None,
            },
            Expr::Apply(symbol, _) => Some(symbol),
            Expr::Named(_) | Expr::Variable(_) | Expr::Elided => None,
        }
    }

    /// Whether it starts with this constructor.
    pub fn is(&self, name: &str, arity: u32) -> bool {
        self.symbol().is_some_and(|symbol| is_constructor(symbol, name, arity))
    }
}

pub(crate) fn is_constructor(symbol: &Symbol, name: &str, arity: u32) -> bool {
    symbol.arity == arity && symbol.name == name && symbol.kind == Kind::Constructor
}
