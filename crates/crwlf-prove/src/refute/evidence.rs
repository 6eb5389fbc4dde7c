//! What a search has found, and the fields of the record that say it.

use crwlf_syntax::SymbolId;

use super::terms::{Bindings, Head, Term};
use crate::proofs::Field;

/// Why a case has no solution.
#[derive(Clone)]
pub enum Hint {
    /// The listed goal with this id is inside it.
    Link(usize, Bindings),
    /// The tables rule it out, as the trials at this position show.
    Model(usize),
    /// The cases of the atom at this position have none.
    Cases(usize, Vec<Hint>),
}

/// A goal of a closed set, with a hint for each case of its first call.
#[derive(Clone)]
pub struct Listed {
    pub id: usize,
    pub atoms: Vec<Term>,
    pub cases: Vec<Hint>,
}

pub type Rows = Vec<Vec<u32>>;

#[derive(Default)]
pub struct Sort {
    pub size: u32,
    pub bottom: u32,
    /// Each with the sorts of its arguments. A row has their elements, and then that of the term.
    pub constructors: Vec<(SymbolId, Vec<usize>, Rows)>,
    /// The elements that are not total, the pairs that do not clash, and those that do not differ.
    pub excluded: [Rows; 3],
}

pub struct Table {
    pub function: SymbolId,
    pub is_strict: bool,
    pub sorts: Vec<usize>,
    pub rows: Rows,
    pub cases: Vec<Hint>,
}

#[derive(Default)]
pub struct Evidence {
    pub sorts: Vec<Sort>,
    pub tables: Vec<Table>,
    /// Positions of atoms, each with its table or its sort.
    pub trials: Vec<Vec<(usize, usize)>>,
    /// Those that no link leads to are left out.
    pub listed: Vec<Listed>,
    /// There is none if the equations of the goal have no solution.
    pub root: Option<Hint>,
}

impl Evidence {
    pub fn fields(&self) -> Vec<Field> {
        let by_id: hashbrown::HashMap<_, _> = self.listed.iter().map(|goal| (goal.id, goal)).collect();
        let (mut numbers, mut listed) = (hashbrown::HashMap::new(), Vec::new());
        let mut pending = Vec::from_iter(&self.root);
        while let Some(hint) = pending.pop() {
            match hint {
                Hint::Link(id, _) if !numbers.contains_key(id) => {
                    numbers.insert(*id, listed.len());
                    listed.push(by_id[id]);
                    pending.extend(by_id[id].cases.iter().rev());
                }
                Hint::Cases(_, cases) => pending.extend(cases.iter().rev()),
                _ => {}
            }
        }

        let mut out = Writer(Vec::new());
        out.list(&self.sorts, |out, sort| {
            out.0.extend([sort.size, sort.bottom].map(Field::Number));
            out.list(&sort.constructors, |out, (symbol, sorts, rows)| {
                out.0.push(Field::Symbol(*symbol));
                sorts.iter().for_each(|&sort| out.number(sort));
                out.rows(rows);
            });
            sort.excluded.iter().for_each(|rows| out.rows(rows));
        });
        out.list(&self.tables, |out, table| {
            out.0.extend([Field::Symbol(table.function), Field::Number(table.is_strict.into())]);
            table.sorts.iter().for_each(|&sort| out.number(sort));
            out.rows(&table.rows);
        });
        out.list(&listed, |out, goal| out.list(&goal.atoms, Writer::term));
        let cases = self.tables.iter().map(|table| &table.cases).chain(listed.iter().map(|goal| &goal.cases));
        let mut pending = Vec::from_iter(self.root.iter().chain(cases.flatten()).rev());
        while let Some(hint) = pending.pop() {
            match hint {
                Hint::Link(id, bindings) => {
                    [0, numbers[id]].into_iter().for_each(|number| out.number(number));
                    let moved = Vec::from_iter(bindings.iter().filter(|(x, t)| t.variable() != Some(*x)));
                    out.list(&moved, |out, (x, t)| {
                        out.number(*x as usize);
                        out.term(t);
                    });
                }
                Hint::Model(position) => {
                    out.number(1);
                    out.list(&self.trials[*position], |out, &(atom, of)| {
                        [atom, of].into_iter().for_each(|it| out.number(it))
                    });
                }
                Hint::Cases(position, cases) => {
                    out.number(2 + position);
                    pending.extend(cases.iter().rev());
                }
            }
        }
        out.0
    }
}

struct Writer(Vec<Field>);

impl Writer {
    fn number(&mut self, number: usize) {
        self.0.push(Field::Number(number as u32));
    }

    fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.number(items.len());
        items.iter().for_each(|item| write(self, item));
    }

    fn rows(&mut self, rows: &Rows) {
        self.list(rows, |out, row| out.0.extend(row.iter().copied().map(Field::Number)));
    }

    /// A term, or an atom.
    fn term(&mut self, term: &Term) {
        match (term, term.head()) {
            (Term::Variable(x), _) => self.number(2 * *x as usize + 1),
            (_, Some(Head::Symbol(symbol))) => self.0.push(Field::Head(symbol)),
            (_, Some(Head::Gives(function))) => self.0.extend([Field::Number(0), Field::Symbol(function)]),
            (_, Some(Head::Total)) => self.number(1),
            (_, Some(Head::Clash)) => self.number(2),
            (_, Some(Head::Differ)) => self.number(3),
            _ => unreachable!("no listed goal has another atom"),
        }
        term.arguments().iter().for_each(|argument| self.term(argument));
    }
}
