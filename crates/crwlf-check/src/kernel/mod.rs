//! All that soundness rests on: if `read_header` and then `read_steps` succeed, every conclusion is true.
//!
//! It assumes nothing about its input, recomputes every conclusion, never searches and never recurses. From outside it
//! takes only the constants and plain types of `format`. Each module uses only those before it in this list.

pub(crate) mod statement;

pub(crate) mod flaw;

pub(crate) mod budget;

pub(crate) mod reader;

pub(crate) mod terms;

mod cut;
mod relations;

mod patterns;

pub(crate) mod program;

mod code;
mod heap;
pub(crate) mod steps;

pub(crate) mod events;

pub(crate) mod derivation;

mod instance;

mod table1;
mod table2;

mod foresight;
mod values;

mod evaluation;

mod cycle;
mod run;

use std::ops::Range;

use crate::format::{Label, VERSION, VERSION_3, WELLFOUNDED, tag};
use cycle::Cycle;
use derivation::Derivation;
use evaluation::Evaluator;
use events::Event;
use flaw::{Flaw, Found, Place, Result, ensure};
use run::Machine;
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

pub(crate) struct Accepted {
    pub statements: Vec<u32>,
    /// The steps of each cycle.
    pub cycles: Vec<Range<usize>>,
    pub labels: Vec<Label>,
}

/// Reads the rest of the file.
pub(crate) fn read_steps(d: &mut Derivation) -> Result<Accepted> {
    d.program.defines_every_function(&mut d.reader, &d.terms)?;
    let (mut records, mut cycles, mut statements) = (Records::default(), Vec::new(), Vec::new());
    for _ in 0..d.reader.part().number()? {
        let first = d.steps.entries.len();
        let tag = d.reader.part().tag("step", if d.version == VERSION { tag::CRWL6 } else { tag::CYCLE })?;
        // Only a failure needs the place of a record.
        records.accept(d, tag).inspect_err(|_| d.reader.place = Place::of(d.steps.entries.len(), tag as u8))?;
        if tag == tag::CYCLE {
            d.terms.budget.push(&mut cycles, first..d.steps.entries.len())?;
        }
    }

    d.reader.place = Place::File;
    d.reader.part().list(&d.terms.budget, &mut statements)?;
    let labels = if d.version == VERSION_3 { read_labels(d)? } else { Vec::new() };
    d.reader.close()?;
    ensure(!statements.is_empty(), "a statement", || Found::Text("none"))?;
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
    Ok(Accepted { statements, cycles, labels })
}

fn read_labels(d: &mut Derivation) -> Result<Vec<Label>> {
    let (mut labels, budget) = (Vec::new(), &d.terms.budget);
    for _ in 0..d.reader.part().number()? {
        let (key, value) = (d.reader.text("a label is not UTF-8")?, d.reader.text("a label is not UTF-8")?);
        // The allocator takes up to 32 bytes more for each.
        budget.memory(key.len() + value.len() + 64)?;
        budget.push(&mut labels, Label { key: key.into(), value: value.into() })?;
    }
    Ok(labels)
}

/// What checks each kind of record, with the lists that it uses again for the next one.
#[derive(Default)]
struct Records {
    lists: [Vec<u32>; 2],
    table1: Table1,
    table2: Table2,
    evaluator: Evaluator,
    cycle: Cycle,
    machine: Machine,
}

impl Records {
    /// Reads the fields of a record in the order of the format, and applies its rule.
    #[inline(always)]
    fn accept(&mut self, d: &mut Derivation, tag: u32) -> Result<()> {
        d.observer.tell(|| Event::Record { tag, offset: d.reader.start });
        (d.tag, d.took_approximation) = (tag, false);
        let Records { lists: [a, b], table1, table2, .. } = self;

        // A step of either table starts with a number, and most go on with a list.
        let (r, budget) = (&mut d.reader, &d.terms.budget);
        let first = if tag < tag::EVALUATION { r.number()? } else { 0 };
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
            tag::EVALUATION => self.evaluator.evaluation(d),
            tag::RUN => self.machine.run(d),
            tag::TEST_RUN => self.machine.test_run(d),
            tag::REDUCTION => table1::reduction(d),
            _ => return self.cycle.check(d, &mut self.evaluator),
        }?;
        d.conclude(conclusion, 0).map(drop)
    }
}
