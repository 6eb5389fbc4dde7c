//! Tries one naming of states after another, until a table shows that the goal gives no value.

use crwlf_check::format::{self, Invariant, Production, state, tag};
use crwlf_syntax::{DataType, Program, SymbolId};
use hashbrown::HashSet;

use super::naming::{Family, NAMINGS, Namer, Naming};
use super::table::{Row, Table};
use crate::api::{Options, Reason};
use crate::budget::Budget;
use crate::rules::Rules;
use crate::write::{Numbering, with_one_assertion};

/// How a round ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress<T> {
    /// With what was looked for.
    Found(T),
    /// At a limit.
    Stopped(Reason),
    /// There is nothing more to try.
    Exhausted,
}

/// The search for an invariant: that no SAS of a function without arguments holds a value, in the pruned calculus.
pub struct Analysis<'p> {
    rules: Rules<'p>,
    goal: SymbolId,
    types: &'p [DataType],
    /// Those whose tables have not been finished.
    namings: Vec<Naming>,
    blamed: HashSet<Family>,
    suspects: Vec<SymbolId>,
    /// The functions whose results hold no F wherever the goal calls them.
    pub(super) harmless: HashSet<SymbolId>,
}

impl<'p> Analysis<'p> {
    /// Without `types`, each constructor counts as a type of its own.
    pub fn new(program: &'p Program, goal: SymbolId, types: &'p [DataType]) -> Self {
        let (blamed, suspects, harmless) = Default::default();
        Analysis { rules: Rules::new(program), goal, types, namings: NAMINGS.into(), blamed, suspects, harmless }
    }

    /// Gives each naming the steps of `options`. It finds a certificate of format version 3, without labels.
    pub fn advance(&mut self, options: &Options) -> Progress<Vec<u8>> {
        let (start, mut limit) = (std::time::Instant::now(), None);
        for naming in self.namings.clone() {
            let timeout = options.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
            match self.attempt(naming, &Options { timeout, ..options.clone() }) {
                Ok(Some(certificate)) => return Progress::Found(certificate),
                Ok(None) => self.namings.retain(|&other| other != naming),
                // A finer table is larger still.
                Err(reason @ (Reason::Steps | Reason::Memory)) if naming != NAMINGS[0] => limit = Some(reason),
                Err(reason) => return Progress::Stopped(reason),
            }
        }
        limit.map_or(Progress::Exhausted, Progress::Stopped)
    }

    /// A chain of calls that may fail, for all that the finest finished table shows. Each calls the next.
    pub fn suspects(&self) -> &[SymbolId] {
        &self.suspects
    }

    fn attempt(&mut self, naming: Naming, options: &Options) -> Result<Option<Vec<u8>>, Reason> {
        let blamed = self.blamed.clone();
        let mut budget = Budget::new(options);
        let mut table =
            Table::new(&self.rules, Namer::new(self.rules.program, self.types, naming, &blamed), &mut budget);
        // The first tables are finished, since they tell the others and the narrowing where to look.
        let is_hasty = !NAMINGS[..2].contains(&naming);
        match table.close(self.goal, is_hasty) {
            Ok(true) => {
                let record = |symbols: &mut Numbering, bytes: &mut _| {
                    format::append(bytes, &invariant(symbols, &table, &options.opaque))
                };
                return Ok(Some(with_one_assertion(self.rules.program, tag::INVARIANT, record)));
            }
            Ok(false) => {}
            Err(_) => {
                drop(table);
                return Err(budget.stopped.unwrap_or(Reason::Steps));
            }
        }
        self.blamed.extend(table.rows.iter().filter(|row| starts_to_fail(&table, row)).flat_map(|row| &row.inspected));
        self.suspects = suspects(&table);
        if !is_hasty {
            let failing = table.rows.iter().filter(|row| table.may_hold_fail(&row.results));
            let failing: HashSet<_> = failing.map(|row| row.function).collect();
            self.harmless.extend(table.rows.iter().map(|row| row.function).filter(|it| !failing.contains(it)));
        }
        Ok(None)
    }
}

/// Whether a call may fail though its arguments do not.
fn starts_to_fail(table: &Table, row: &Row) -> bool {
    table.may_hold_fail(&row.results) && !table.may_hold_fail(&row.arguments)
}

/// The shortest way from the oldest call that starts to fail to one that does so without the help of another.
fn suspects(table: &Table) -> Vec<SymbolId> {
    let fails = |&row: &usize| starts_to_fail(table, &table.rows[row]);
    // The goal's own rows fail where a test does not pass.
    let first =
        (0..table.rows.len()).filter(fails).find(|&row| !table.rows[row].results.contains(&state::FAILURE) || row > 1);
    let mut reached = Vec::from_iter(first.map(|row| (row, None)));
    let (mut seen, mut next): (HashSet<_>, _) = (first.into_iter().collect(), 0);
    while let Some(&(row, _)) = reached.get(next) {
        let mut others = table.rows[row].callees.iter().copied().filter(fails);
        if others.all(|callee| table.rows[callee].function == table.rows[row].function) {
            break;
        }
        let callees = table.rows[row].callees.iter().copied().filter(fails);
        reached.extend(callees.filter(|&callee| seen.insert(callee)).map(|callee| (callee, Some(next))));
        next += 1;
    }
    let last = reached.len().checked_sub(1).map(|last| last.min(next));
    let chain = Vec::from_iter(std::iter::successors(last, |&at| reached[at].1));
    chain.into_iter().rev().map(|at| table.rows[reached[at].0].function).collect()
}

fn invariant(symbols: &mut Numbering, table: &Table, opaque: &[SymbolId]) -> Invariant {
    let mut invariant =
        Invariant { opaque: opaque.iter().map(|&it| symbols.number(it)).collect(), ..Default::default() };
    for state in &table.states[state::FIRST_DECLARED as usize..] {
        let productions = state.productions.iter().cloned();
        let productions =
            productions.map(|(symbol, parts, rules)| Production { constructor: symbols.number(symbol), parts, rules });
        invariant
            .states
            .push(format::State { may_hold_fail: state.name.may_hold_fail, productions: productions.collect() });
    }
    for row in table.rows.iter().filter(|row| !opaque.contains(&row.function)) {
        let (arguments, results) = (row.arguments.clone(), row.results.iter().copied().collect());
        invariant.rows.push(format::Row { function: symbols.number(row.function), arguments, results });
    }
    invariant
}
