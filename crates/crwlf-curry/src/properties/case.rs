//! One choice of arguments, as the numbers that pick it from their sort.
//!
//! That is how a label names a counterexample. Whatever the numbers are, they give well-typed arguments or none.

use std::fmt;
use std::str::FromStr;

use crwlf_check::{Checked, TermId};
use crwlf_syntax::{Program, SymbolId};
use num_bigint::BigInt;

use super::data::read_integer;
use super::flat::construct;
use super::refutation::{parts, written};
use super::sorts::{Id, Kind, Sorts};
use crate::error::{Error, Result};
use crate::flat::{Expr, Literal};
use crate::limits::{MAX_CASE, MAX_DIGITS};
use crate::names;

/// Arguments for a property. As text, it is the position of each constructor and the value of each Int and Char.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case(Vec<BigInt>);

impl Case {
    /// The case of a property that has no arguments.
    pub fn none() -> Self {
        Case(vec![BigInt::ZERO])
    }

    /// The case that a total term describes.
    pub(super) fn of_term(sorts: &Sorts, id: Id, checked: &Checked, term: TermId) -> Option<Self> {
        let (mut numbers, mut pending) = (Vec::new(), vec![(id, term)]);
        while let Some((id, term)) = pending.pop().filter(|_| numbers.len() <= MAX_CASE) {
            let (name, fields) = parts(checked, term);
            numbers.push(match sorts[id].kind {
                Kind::Int => written(checked, term).parse().ok()?,
                Kind::Char => written(checked, *fields.first()?).parse().ok()?,
                _ => {
                    let at = sorts[id].forms.iter().position(|form| names::constructor(&form.name) == name)?;
                    pending.extend(sorts[id].forms[at].fields.iter().copied().zip(fields.iter().copied()).rev());
                    at.into()
                }
            });
        }
        (numbers.len() <= MAX_CASE).then_some(Case(numbers))
    }

    /// The case that has these constructors, each before its arguments.
    pub(super) fn of_symbols(sorts: &Sorts, id: Id, program: &Program, symbols: &[SymbolId]) -> Option<Self> {
        let (mut numbers, mut pending, mut symbols) = (Vec::new(), vec![id], symbols.iter().copied());
        while let Some(id) = pending.pop() {
            numbers.push(match sorts[id].kind {
                Kind::Int => read_integer(program, &mut symbols)?,
                Kind::Char => read_integer(program, &mut symbols.by_ref().skip(1))?,
                _ => {
                    let name = &program.symbol(symbols.next()?).name;
                    let at = sorts[id].forms.iter().position(|form| names::constructor(&form.name) == *name)?;
                    pending.extend(sorts[id].forms[at].fields.iter().rev());
                    at.into()
                }
            });
        }
        (numbers.len() <= MAX_CASE).then_some(Case(numbers))
    }

    /// Of two cases of one size, the lesser is the simpler to read.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        Vec::from_iter(self.0.iter().map(|number| (number.magnitude().clone(), std::cmp::Reverse(number.sign()))))
    }

    pub(super) fn description(&self, sorts: &Sorts, id: Id) -> Result<Expr> {
        let mut numbers = self.0.iter();
        let description = describe(sorts, id, &mut numbers).filter(|_| numbers.next().is_none());
        description.ok_or_else(|| Error::new("the arguments are not of the property's types"))
    }
}

fn describe(sorts: &Sorts, id: Id, numbers: &mut std::slice::Iter<BigInt>) -> Option<Expr> {
    let number = numbers.next()?;
    Some(match sorts[id].kind {
        Kind::Int => Expr::Literal(Literal::Int(number.clone())),
        Kind::Char => Expr::Literal(Literal::Char(number.try_into().ok().filter(|&code| code <= char::MAX.into())?)),
        _ => {
            let form = sorts[id].forms.get(usize::try_from(number).ok()?)?;
            let fields = form.fields.iter().map(|&field| describe(sorts, field, numbers));
            construct(form.name.clone(), fields.collect::<Option<Vec<_>>>()?)
        }
    })
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(BigInt::to_string)).join(" "))
    }
}

impl FromStr for Case {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number =
            |(at, word): (usize, &str)| (at < MAX_CASE && word.len() <= MAX_DIGITS).then(|| word.parse().ok())?;
        let numbers = text.split(' ').enumerate().map(number).collect::<Option<_>>();
        numbers.map(Case).ok_or_else(|| Error::new("the arguments are not a list of numbers"))
    }
}
