//! Reads an invariant, and checks all that can be seen without the rules.

use hashbrown::{HashMap, HashSet};

use crate::format::{FAILS, Invariant, Kind, Production, Row, State, state};
use crate::kernel::budget::Budget;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::program::Program;
use crate::kernel::reader::Reader;
use crate::kernel::terms::Terms;

pub fn read(reader: &mut Reader, budget: &Budget) -> Result<Invariant> {
    let numbers = |r: &mut Reader| list(r, budget, |r| r.number());
    let production =
        |r: &mut Reader| Ok(Production { constructor: r.number()?, parts: numbers(r)?, rules: numbers(r)? });
    let state =
        |r: &mut Reader| Ok(State { may_hold_fail: r.tag("flag", 1)? == 1, productions: list(r, budget, production)? });
    let row = |r: &mut Reader| Ok(Row { function: r.number()?, arguments: numbers(r)?, results: numbers(r)? });
    Ok(Invariant { opaque: numbers(reader)?, states: list(reader, budget, state)?, rows: list(reader, budget, row)? })
}

fn list<T>(reader: &mut Reader, budget: &Budget, item: impl Fn(&mut Reader) -> Result<T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    for _ in 0..reader.number()? {
        budget.push(&mut items, item(reader)?)?;
    }
    Ok(items)
}

pub struct Tables<'a> {
    pub program: &'a Program,
    pub terms: &'a Terms,
    states: &'a [State],
    opaque: HashSet<u32>,
    /// By rule, constructor and parts.
    pub built: HashMap<(u32, u32, &'a [u32]), u32>,
    /// By function and arguments.
    pub rows: HashMap<(u32, &'a [u32]), &'a [u32]>,
}

impl<'a> Tables<'a> {
    pub fn new(invariant: &'a Invariant, program: &'a Program, terms: &'a Terms) -> Result<Self> {
        let (opaque, built, rows) = Default::default();
        let mut tables = Tables { program, terms, states: &invariant.states, opaque, built, rows };
        for &function in &invariant.opaque {
            tables.application(function, Kind::Function, &[])?;
            terms.budget.entry::<u32>()?;
            tables.opaque.insert(function);
        }
        for (q, state) in (state::FIRST_DECLARED..).zip(&invariant.states) {
            for Production { constructor, parts, rules } in &state.productions {
                tables.application(*constructor, Kind::Constructor, parts)?;
                let is_flagged = state.may_hold_fail || !parts.iter().any(|&part| tables.may_hold_fail(part));
                ensure(is_flagged, "a flag on each state with a part that may hold #fail", || Found::Number(q))?;
                for &rule in rules {
                    program.rules.get(rule as usize).ok_or(Flaw::Unknown("rule", rule))?;
                    terms.budget.work(parts.len())?;
                    terms.budget.entry::<[u64; 4]>()?;
                    let is_new = tables.built.insert((rule, *constructor, parts), q).is_none();
                    ensure(is_new, "one state for what a rule builds", || Found::Symbol(*constructor))?;
                }
            }
        }
        for Row { function, arguments, results } in &invariant.rows {
            tables.application(*function, Kind::Function, arguments)?;
            tables.declared(results)?;
            terms.budget.entry::<[u64; 5]>()?;
            let is_new = tables.rows.insert((*function, arguments), results).is_none();
            ensure(is_new, "one row for a call", || Found::Symbol(*function))?;
        }
        Ok(tables)
    }

    fn application(&self, symbol: u32, kind: Kind, states: &[u32]) -> Result<()> {
        let declared = self.terms.declared(symbol)?;
        let fits = symbol > FAILS && declared.kind == kind && declared.arity as usize == states.len();
        ensure(fits, "a symbol of the right kind, with a state for each argument", || Found::Symbol(symbol))?;
        self.declared(states)
    }

    fn declared(&self, states: &[u32]) -> Result<()> {
        let unknown = states.iter().find(|&&q| q >= state::FIRST_DECLARED && self.state(q).is_none());
        unknown.map_or(Ok(()), |&q| Flaw::Unknown("state", q).reject())
    }

    fn state(&self, q: u32) -> Option<&'a State> {
        self.states.get(q.checked_sub(state::FIRST_DECLARED)? as usize)
    }

    pub fn productions(&self, q: u32) -> &'a [Production] {
        self.state(q).map_or(&[], |state| &state.productions)
    }

    pub fn may_hold_fail(&self, q: u32) -> bool {
        self.state(q).map_or(may_be_fail(q), |state| state.may_hold_fail)
    }

    pub fn is_opaque(&self, function: u32) -> bool {
        self.opaque.contains(&function)
    }
}

pub fn may_be_fail(q: u32) -> bool {
    q == state::FAILURE || q == state::ANYTHING
}
