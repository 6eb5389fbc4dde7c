//! Passes certificates through the checker, and counts the rules that they use.

use crwlf::Calculus;
use crwlf_check::format::{Step, VERSION, tag};
use crwlf_check::{Checked, Head, Limits};

use super::{Examination, Fact};
use crate::Property;
use crate::case::Statement;
use crate::findings::{Origin, WIDE};
use crate::inventory::{self, Record};
use crate::read::FromChecked;

/// The conclusion of a step of an accepted certificate, unless it is too large to read.
pub(super) fn fact(
    reader: &mut FromChecked,
    origin: Origin,
    bytes: &[u8],
    records: &[Record],
    step: u32,
) -> Option<Fact> {
    let (checked, record) = (reader.checked, &records[records.partition_point(|record| record.steps.end <= step)]);
    let fact = Fact::new(Calculus::of(checked), origin, reader.statement(step)?);
    Some(Fact {
        is_derived: checked.version() > VERSION,
        ..fact.by(Step::decode(&bytes[record.offset..]).ok().as_ref())
    })
}

impl Examination<'_> {
    /// The statements of a certificate for this case, each with its step.
    pub(super) fn accept(
        &mut self,
        origin: Origin,
        calculus: Calculus,
        bytes: &[u8],
    ) -> Result<Vec<(u32, Option<Fact>)>, String> {
        let (checked, records) = inventory::take(bytes, Limits::default());
        let checked = checked.map_err(|error| error.to_string())?;
        let mut reader = FromChecked::new(&checked, self.case, |_, symbol| symbol.name.clone());
        if !crwlf_check::header(bytes).is_ok_and(|it| it.program == self.encoded.program) || !reader.knows_symbols() {
            return Err("the certificate is about another program".into());
        }
        if Calculus::of(&checked) != calculus {
            return Err(format!("the certificate is not in the {calculus} calculus"));
        }
        for record in &records {
            let Ok(step) = Step::decode(&bytes[record.offset..]) else {
                let counts = self.findings.records.get_mut((record.tag - tag::EVALUATION) as usize);
                counts.into_iter().for_each(|counts| counts[origin as usize] += 1);
                self.findings.is_wide |= derives_wide_call(&checked, record);
                continue;
            };
            let (table, rule) = step.rule();
            self.findings.rules[if table == 2 { 0 } else { 14 } + usize::from(rule) - 1][origin as usize] += 1;
            self.findings.rules[8 - 1][origin as usize] += clashes(&checked, record.steps.start, &step);
        }
        self.findings.certificates[(checked.version() - VERSION) as usize].push(bytes.to_vec());
        Ok(checked.statements().iter().map(|&step| (step, fact(&mut reader, origin, bytes, &records, step))).collect())
    }

    /// The checker must accept what the model wrote, and conclude from it what the model does.
    pub(super) fn certify(&mut self, calculus: Calculus, bytes: Vec<u8>, claims: &[Statement]) {
        let result = self.accept(Origin::Model, calculus, &bytes).and_then(|stated| {
            let pairs = claims.iter().zip(&stated);
            let mut pairs = pairs.filter_map(|(claim, (_, fact))| Some((claim, &fact.as_ref()?.statement)));
            pairs.find(|(claim, stated)| claim != stated).map_or(Ok(()), |(claim, stated)| {
                Err(format!("the model derives {}, but the checker {}", self.case.text(claim), self.case.text(stated)))
            })
        });
        self.drawn.extend(result.is_ok().then_some((calculus, bytes)));
        self.findings
            .require(Property::DrawnAccepted, result.is_ok(), || format!("{} ({calculus})", result.unwrap_err()));
    }
}

fn rules(checked: &Checked, function: u32) -> usize {
    checked.rules().iter().filter(|rule| rule.function == function).count()
}

fn derives_wide_call(checked: &Checked, record: &Record) -> bool {
    // The last step of an evaluation is about its whole expression, whose calls may all be left at ⊥.
    let calls = match record.tag {
        tag::EVALUATION => record.steps.start..record.steps.end - 1,
        tag::CYCLE => record.steps.clone(),
        _ => return false,
    };
    calls.into_iter().any(|step| {
        let crwlf_check::Statement::Sas(call, _) = checked.conclusion(step) else { return false };
        matches!(checked.term(call).0, Head::Symbol(function) if rules(checked, function) >= WIDE)
    })
}

/// How often a step uses rule 8, which is never written.
fn clashes(checked: &Checked, position: u32, step: &Step) -> u64 {
    let Step::Rule4 { function, premises, contributions } = step else { return 0 };
    let members = |distance: &u32| match checked.conclusion(position - distance) {
        crwlf_check::Statement::Sas(_, members) => members.len(),
        _ => unreachable!("the premises of rule 4 are SASs"),
    };
    (rules(checked, *function) * premises.iter().map(members).product::<usize>() - contributions.len()) as u64
}
