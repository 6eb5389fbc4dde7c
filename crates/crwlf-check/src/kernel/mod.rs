//! All that soundness rests on: if `read_header` and then `read_steps` succeed, every conclusion is true.
//!
//! It assumes nothing about its input, recomputes every conclusion, never searches and never recurses. From outside it
//! takes only the plain types of `format`, and the events that it tells an observer.
//!
//! The files of this folder are the core, which checks the paper's own rules: `table2.rs` and `table1.rs` have a
//! function for each. Every further family of rules is a folder in `families/`, and a row in `families.rs`.
//! Each module uses only those before it in this list.

pub(crate) mod statement;

pub(crate) mod flaw;

pub(crate) mod budget;

pub(crate) mod reader;

pub(crate) mod terms;

mod patterns;
mod relations;

pub(crate) mod program;
pub(crate) mod steps;

pub(crate) mod derivation;

mod instance;

mod table1;
mod table2;

pub(crate) mod families;

use std::ops::Range;

use crate::explain::Event;
use crate::format::{WELLFOUNDED, tag};
use derivation::Derivation;
use families::Started;
use flaw::{Flaw, Found, Place, Result, ensure};
use statement::{Relation, Statement};
use steps::mark;
use table1::Table1;
use table2::Table2;

/// Reads all that comes before the steps, and says where the program is in the file.
pub(crate) fn read_header(d: &mut Derivation) -> Result<Range<usize>> {
    d.version = d.reader.version()?;
    let start = d.reader.offset;
    d.program.read(d.reader.part(), &mut d.terms)?;
    let end = d.reader.offset;
    let calculus = d.reader.calculus(d.version)?;
    (d.pruned, d.wellfounded) = (calculus != 0, calculus == WELLFOUNDED);
    program::read_symbols(d.reader.part(), &mut d.terms)?;
    Ok(start..end)
}

/// Reads the steps, and gives those that are claimed. `admit` may refuse a family, by its row in the table.
pub(crate) fn read_steps(d: &mut Derivation, admit: &mut dyn FnMut(usize) -> Result<()>) -> Result<Vec<u32>> {
    d.program.defines_every_function(&mut d.reader, &d.terms)?;
    let (mut tables, mut families) = (Tables::default(), Started::new(d)?);
    for _ in 0..d.reader.part().number()? {
        let tag = d.reader.part().number()?;
        (d.tag, d.approximates) = (tag, tag > tag::CRWL6);
        let checked = if tag <= tag::CRWL6 { tables.check(d, tag) } else { families.check(d, tag, admit) };
        // Only a failure needs the place of a record.
        checked.inspect_err(|_| d.reader.place = Place::of(d.steps.entries.len(), tag as u8))?;
    }
    read_statements(d)
}

fn read_statements(d: &mut Derivation) -> Result<Vec<u32>> {
    let mut statements = Vec::new();
    d.reader.place = Place::File;
    d.reader.part().list(&d.terms.budget, &mut statements)?;
    ensure(!statements.is_empty() || !d.assertions.is_empty(), "a statement", || Found::Text("none"))?;
    for (number, &step) in statements.iter().enumerate() {
        d.reader.place = Place::Statement(number);
        d.steps.entries.get_mut(step as usize).ok_or(Flaw::Unknown("step", step))?.marks |= mark::USED;
        match d.steps.conclusion(step as usize) {
            Statement::Contribution(..) => return Flaw::Expected("a statement", Found::Step(step as usize)).reject(),
            // It costs the file a byte, but whoever prints it has to go through its SAS.
            Statement::Sas(_, members) => d.terms.budget.work(members.len())?,
            _ => {}
        }
    }
    Ok(statements)
}

/// The paper's two tables, with the lists that they use again for the next step.
#[derive(Default)]
struct Tables {
    lists: [Vec<u32>; 2],
    table1: Table1,
    table2: Table2,
}

impl Tables {
    /// Reads the fields of a step in the order of the format, and applies its rule.
    #[inline(always)]
    fn check(&mut self, d: &mut Derivation, tag: u32) -> Result<()> {
        d.observer.tell(|| Event::Record { tag, offset: d.reader.start });
        let Tables { lists: [a, b], table1, table2 } = self;
        // Each step starts with a number, and most go on with a list.
        let (r, budget) = (&mut d.reader, &d.terms.budget);
        let first = r.number()?;
        let conclusion = match tag {
            tag::RULE1 => r.list(budget, a).and_then(|list| table2.rule1(d, first, list)),
            tag::RULE2 => Table2::rule2(d, first),
            tag::RULE3 => r.list(budget, a).and_then(|list| table2.rule3(d, first, list)),
            tag::RULE4 => {
                let (premises, contributions) = (r.list(budget, a)?, r.list(budget, b)?);
                table2.rule4(d, first, premises, contributions)
            }
            tag::RULE5 => r.list(budget, a).and_then(|list| table2.rule5(d, first, list)),
            tag::RULE6 => {
                let (tuple, body, conditions) = (r.list(budget, a)?, r.number()?, r.list(budget, b)?);
                table2.rule6(d, first, tuple, body, conditions)
            }
            tag::RULE7 => {
                let (tuple, condition, premise) = (r.list(budget, a)?, r.number()?, r.number()?);
                table2.rule7(d, first, tuple, condition, premise)
            }
            tag::RULE9 => r.number().and_then(|right| Table2::constraint(d, Relation::Joinable, first, right)),
            tag::RULE10 => r.number().and_then(|right| Table2::constraint(d, Relation::Divergent, first, right)),
            tag::RULE11 => r.number().and_then(|right| Table2::constraint(d, Relation::NotJoinable, first, right)),
            tag::RULE12 => r.number().and_then(|right| Table2::constraint(d, Relation::NotDivergent, first, right)),
            tag::RULE13 => Table2::rule13(d, first),
            tag::RULE14 => Table2::rule14(d, first),
            tag::CRWL1 => r.list(budget, a).and_then(|list| table1.rule1(d, first, list)),
            tag::CRWL2 => Table1::rule2(d, first),
            tag::CRWL3 => r.list(budget, a).and_then(|list| table1.rule3(d, first, list)),
            tag::CRWL4 => {
                let (premises, body, conditions) = (r.list(budget, a)?, r.number()?, r.list(budget, b)?);
                table1.rule4(d, first, premises, body, conditions)
            }
            tag::CRWL5 => r.number().and_then(|right| Table1::constraint(d, Relation::Joinable, first, right)),
            tag::CRWL6 => r.number().and_then(|right| Table1::constraint(d, Relation::Divergent, first, right)),
            _ => unreachable!("any other tag is of a further family"),
        }?;
        d.conclude(conclusion, 0).map(drop)
    }
}
