//! Passes certificates through the checker, and counts the rules that they use.

use crwlf_check::format::{Certificate, Step};
use crwlf_check::{Checked, Error, Limits};
use crwlf_syntax::Calculus;

use super::{Examination, named};
use crate::Property;
use crate::case::Statement;
use crate::draft::in_format;
use crate::findings::Origin;
use crate::read::FromChecked;

/// Limits far above what a case needs, yet low enough that a damaged file is refused quickly.
pub(super) fn check(bytes: &[u8]) -> Result<Checked, Error> {
    let mut limits = Limits::default();
    (limits.max_work, limits.max_memory) = (1 << 22, 256);
    crwlf_check::check_within(bytes, limits)
}

impl Examination<'_> {
    /// The statements of a certificate for this case, each unless it is too large to read.
    pub(super) fn accept(
        &mut self,
        origin: Origin,
        calculus: Calculus,
        certificate: &Certificate,
        bytes: Vec<u8>,
    ) -> Result<Vec<Option<Statement>>, String> {
        let checked = crwlf_check::check(&bytes).map_err(|error| format!("{error} ({})", named(calculus)))?;
        let mut reader = FromChecked::new(&checked, self.case, |_, symbol| symbol.name.clone());
        if certificate.program != self.encoded.program || !reader.knows_symbols() {
            return Err("the certificate is about another program".into());
        }
        if checked.calculus() != in_format(calculus) {
            return Err(format!("the certificate is not in the {} calculus", named(calculus)));
        }
        for (position, step) in (0..).zip(&certificate.steps) {
            let (table, rule) = step.rule();
            self.findings.rules[if table == 2 { 0 } else { 14 } + usize::from(rule) - 1][origin as usize] += 1;
            self.findings.rules[8 - 1][origin as usize] += clashes(&checked, position, step);
        }
        self.findings.certificates.push(bytes);
        Ok(checked.statements().iter().map(|&step| reader.statement(step)).collect())
    }

    /// The checker must accept the model's steps, and conclude from them what the model does.
    pub(super) fn certify(&mut self, calculus: Calculus, steps: &mut [Step], claims: Vec<(u32, Statement)>) {
        let (roots, claims): (Vec<u32>, Vec<Statement>) = claims.into_iter().unzip();
        let certificate = self.encoded.certificate(self.case, calculus, steps, roots);
        let result = self.accept(Origin::Model, calculus, &certificate, certificate.encode()).and_then(|stated| {
            let mut pairs = claims.iter().zip(&stated).filter_map(|(claim, stated)| Some((claim, stated.as_ref()?)));
            pairs.find(|(claim, stated)| claim != stated).map_or(Ok(()), |(claim, stated)| {
                let (claim, stated) = (self.case.text(claim), self.case.text(stated));
                Err(format!("the model derives {claim}, but the checker {stated} ({})", named(calculus)))
            })
        });
        self.findings.require(Property::DrawnAccepted, result.is_ok(), || result.unwrap_err());
    }
}

/// How often a step uses rule 8, which is never written.
fn clashes(checked: &Checked, position: u32, step: &Step) -> u64 {
    let Step::Rule4 { function, premises, contributions } = step else { return 0 };
    let members = |distance: &u32| match checked.conclusion(position - distance) {
        crwlf_check::Statement::Sas(_, members) => members.len(),
        _ => unreachable!("the premises of rule 4 are SASs"),
    };
    let rules = checked.rules().iter().filter(|rule| rule.function == *function).count();
    (rules * premises.iter().map(members).product::<usize>() - contributions.len()) as u64
}
