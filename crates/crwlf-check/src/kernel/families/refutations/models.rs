//! A finite model: each term has an element in each sort, and tables say which calls the elements may stand for.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashSet;

use super::goals::{Atom, BOT, Goal, Predicate, bytes, is_total, is_variable};
use crate::format::BOTTOM;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::terms::Terms;

/// Tuples of elements.
pub type Rows = BTreeSet<Vec<u32>>;

/// The elements from 0 to below `size`, and how terms get them. Whatever has no row gets 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sort {
    /// The number of elements.
    pub size: u32,
    /// The element of ⊥.
    pub bottom: u32,
    /// The sorts of the arguments of each constructor that it lists.
    pub constructors: BTreeMap<u32, Vec<u32>>,
    /// From a constructor followed by the elements of its arguments, to the element of the term.
    pub rows: BTreeMap<Vec<u32>, u32>,
    /// The elements of no total term, the pairs of no terms that clash, and those of no terms that differ.
    pub excluded: [Rows; 3],
}

/// The elements of the result and the arguments of each call of a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Table {
    pub function: u32,
    /// It need have only the calls with a total result.
    pub is_strict: bool,
    pub sorts: Vec<u32>,
    pub rows: Rows,
}

impl Table {
    /// A call that it should have, and has not.
    pub(super) fn goal(&self, number: u32) -> Goal {
        let terms = Vec::from_iter((0..self.sorts.len() as u64).map(|x| vec![2 * x + 1]));
        let total = self.is_strict.then(|| Atom { predicate: Predicate::Total, terms: terms[..1].into() });
        let call = Atom { predicate: Predicate::Gives(self.function), terms: terms.clone() };
        [Some(call), total, Some(Atom { predicate: Predicate::Outside(number), terms })].into_iter().flatten().collect()
    }
}

pub(super) struct Model {
    pub sorts: Vec<Sort>,
    pub tables: Vec<Table>,
}

/// Terms in their sorts, and rows that must have their elements, or must not.
struct Trial<'m> {
    code: Vec<Op<'m>>,
    rows: &'m Rows,
    is_row: bool,
}

/// A token of a term, in its sort.
enum Op<'m> {
    /// A variable has an element in each sort.
    Unknown((u64, u32)),
    Element(u32),
    Apply(&'m Sort, u32),
}

impl Model {
    pub fn read(d: &mut Derivation) -> Result<Model> {
        let count = d.reader.number()?;
        let sort = |d: &mut Derivation| {
            d.reader.number().and_then(|s| if s < count { Ok(s) } else { Flaw::Unknown("sort", s).reject() })
        };
        let rows = |d: &mut Derivation, width| {
            d.read_list(|d| d.terms.budget.entry::<Vec<u32>>().and_then(|()| d.read_many(width, |d| d.reader.number())))
        };
        let sorts = d.read_many(count as usize, |d| {
            let (size, bottom) = (d.reader.number()?, d.reader.number()?);
            let (mut constructors, mut results) = (BTreeMap::new(), BTreeMap::new());
            for _ in 0..d.reader.number()? {
                let c = d.reader.number()?;
                let arity = d.constructor_arity(c)?;
                let mut is_new = constructors.insert(c, d.read_many(arity, sort)?).is_none();
                for row in rows(d, arity + 1)? {
                    is_new &= results.insert([&[c], &row[..arity]].concat(), row[arity]).is_none();
                }
                ensure(is_new, "each constructor and row once", || Found::Symbol(c))?;
            }
            let last = results.values().fold(bottom, |last, &x| last.max(x));
            ensure(last < size, "an element of the sort", || Found::Number(last))?;
            let excluded = [rows(d, 1)?, rows(d, 2)?, rows(d, 2)?].map(Rows::from_iter);
            Ok(Sort { size, bottom, constructors, rows: results, excluded })
        })?;
        let tables = d.read_list(|d| {
            let ((function, width), is_strict) = (d.read_predicate()?, d.reader.tag("table", 1)? == 1);
            Ok(Table {
                function,
                is_strict,
                sorts: d.read_many(width, sort)?,
                rows: rows(d, width)?.into_iter().collect(),
            })
        })?;
        let model = Model { sorts, tables };
        (0..count).try_for_each(|sort| model.check_excluded(&d.terms, sort))?;
        Ok(model)
    }

    /// What a sort excludes must follow from what the sorts of the arguments exclude. Then it is right, by induction.
    fn check_excluded(&self, terms: &Terms, number: u32) -> Result<()> {
        let sort = &self.sorts[number as usize];
        // What the terms of an element start with. `None` is anything that has no row.
        let origins = |x: u32, with_bottom: bool| {
            let rows = sort.rows.iter().filter(|row| *row.1 == x).map(|row| Some(&row.0[..]));
            let bottom = (with_bottom && x == sort.bottom).then_some(Some(&[BOTTOM][..]));
            terms
                .budget
                .work(1 + sort.rows.len())
                .map(|()| Vec::from_iter(rows.chain(bottom).chain((x == 0).then_some(None))))
        };
        let below =
            |row: &[u32]| sort.constructors.get(&row[0]).into_iter().flatten().map(|&s| &self.sorts[s as usize]);
        for x in &sort.excluded[0] {
            for origin in origins(x[0], false)? {
                terms.budget.work(origin.map_or(1, <[_]>::len))?;
                let is_partial =
                    |row: &[u32]| below(row).zip(&row[1..]).any(|(s, &y)| s.excluded[0].contains(&[y][..]));
                ensure(origin.is_some_and(is_partial), "a sort whose partial elements have no total term", || {
                    Found::Number(number)
                })?;
            }
        }
        for (kind, pair) in [1, 2].into_iter().flat_map(|kind| sort.excluded[kind].iter().map(move |pair| (kind, pair)))
        {
            let others = origins(pair[1], kind == 2)?;
            for (one, &other) in
                origins(pair[0], kind == 2)?.into_iter().flat_map(|one| others.iter().map(move |other| (one, other)))
            {
                terms.budget.work(one.map_or(1, <[_]>::len))?;
                let agree = |(r, q): (&[u32], &[u32])| {
                    r[0] == q[0] && below(r).zip(1..).all(|(s, at)| s.excluded[kind].contains(&[r[at], q[at]][..]))
                };
                ensure(
                    one.zip(other).is_some_and(agree),
                    "a sort whose agreeing pairs have no terms that are apart",
                    || Found::Number(number),
                )?;
            }
        }
        Ok(())
    }

    /// `number` is that of a table for a call, and otherwise that of a sort.
    fn trial(&self, terms: &Terms, goal: &[Atom], position: u32, number: u32) -> Result<Trial<'_>> {
        terms.budget.work(bytes(goal) / 8)?;
        let atom = goal.get(position as usize).ok_or(Flaw::Unknown("atom", position))?;
        let (mut sorts, rows, is_row) = if let Predicate::Gives(_) | Predicate::Outside(_) = atom.predicate {
            let table = self.tables.get(number as usize).ok_or(Flaw::Unknown("table", number))?;
            let is_call = atom.predicate == Predicate::Gives(table.function);
            let has_call = is_call && (!table.is_strict || is_total(goal, &atom.terms[0]));
            ensure(has_call || atom.predicate == Predicate::Outside(number), "a table for the atom", || {
                Found::Number(number)
            })?;
            (table.sorts.iter().rev().copied().collect(), &table.rows, is_call)
        } else {
            let sort = self.sorts.get(number as usize).ok_or(Flaw::Unknown("sort", number))?;
            let kind =
                usize::from(atom.predicate != Predicate::Total) + usize::from(atom.predicate == Predicate::Differ);
            (vec![number; atom.terms.len()], &sort.excluded[kind], false)
        };
        let (all, mut code) = (atom.terms.concat(), Vec::new());
        let mut tokens = &*all;
        while let Some(number) = sorts.pop() {
            let (sort, token) = (&self.sorts[number as usize], tokens[0]);
            let op = match sort.constructors.get(&((token / 2) as u32)).filter(|_| !is_variable(token)) {
                Some(arguments) => {
                    sorts.extend(arguments.iter().rev());
                    tokens = &tokens[1..];
                    Op::Apply(sort, (token / 2) as u32)
                }
                None if is_variable(terms.first_of(&mut tokens)[0]) => Op::Unknown((token, number)),
                None => Op::Element(if token == BOT { sort.bottom } else { 0 }),
            };
            terms.budget.push(&mut code, op)?;
        }
        Ok(Trial { code, rows, is_row })
    }

    /// Checks that no elements for the variables make these atoms true. It takes them in order, and keeps of the choices
    /// so far only what later atoms look at.
    pub fn refute(&self, terms: &Terms, goal: &[Atom], hints: &[(u32, u32)]) -> Result<()> {
        let trials = hints
            .iter()
            .map(|&(position, number)| self.trial(terms, goal, position, number))
            .collect::<Result<Vec<_>>>()?;
        let unknowns = |trials: &[Trial]| {
            let code = || trials.iter().flat_map(|trial| &trial.code);
            terms.budget.work(code().count())?;
            Result::Ok(BTreeSet::from_iter(
                code().filter_map(|op| if let Op::Unknown(x) = op { Some(*x) } else { None }),
            ))
        };
        let (mut columns, mut choices, mut stack) = (BTreeMap::new(), HashSet::from([Vec::new()]), Vec::new());
        for (done, trial) in trials.iter().enumerate() {
            let mut sizes = Vec::new();
            for unknown in unknowns(&trials[done..=done])? {
                if !columns.contains_key(&unknown) {
                    columns.insert(unknown, columns.len());
                    sizes.push(self.sorts[unknown.1 as usize].size as usize);
                }
            }
            let (later, tuples) = (unknowns(&trials[done + 1..])?, terms.budget.product(sizes.iter().copied())?);
            let (kept, mut passed) = (Vec::from_iter(columns.iter().filter(|it| later.contains(it.0))), HashSet::new());
            terms.budget.work(tuples.saturating_mul(choices.len()).saturating_mul(trial.code.len() + columns.len()))?;
            for (choice, mut tuple) in choices.iter().flat_map(|choice| (0..tuples).map(move |tuple| (choice, tuple))) {
                let digit = |&size: &usize| (tuple % size, tuple /= size).0 as u32;
                let choice = Vec::from_iter(choice.iter().copied().chain(sizes.iter().map(digit)));
                stack.clear();
                for op in trial.code.iter().rev() {
                    let element = match *op {
                        Op::Unknown(unknown) => choice[columns[&unknown]],
                        Op::Element(element) => element,
                        Op::Apply(sort, c) => {
                            let row = Vec::from_iter(
                                [c].into_iter().chain(stack.drain(stack.len() - terms.arity(c)..).rev()),
                            );
                            sort.rows.get(&row).copied().unwrap_or(0)
                        }
                    };
                    stack.push(element);
                }
                stack.reverse();
                if trial.rows.contains(&stack) == trial.is_row {
                    terms.budget.room((choices.len() + passed.len()) * (96 + 4 * columns.len()))?;
                    passed.insert(Vec::from_iter(kept.iter().map(|it| choice[*it.1])));
                }
            }
            (columns, choices) = (kept.iter().map(|it| *it.0).zip(0..).collect(), passed);
        }
        ensure(choices.is_empty(), "a case without a solution in the model", || Found::Text("one that has some"))
    }
}
