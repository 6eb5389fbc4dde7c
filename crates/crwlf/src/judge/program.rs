//! Whether a certificate is about the program of a source. The rules themselves are compared, so no encoder is trusted.

use crwlf_check::Checked;
use hashbrown::HashMap;

use super::fingerprints::Fingerprints;
use super::relation;
use super::terms::Terms;
use crate::Source;

/// How the rules of a certificate differ from those of a source. Rules are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The first position at which the two do not have the same rule.
    pub first: usize,
    /// The rules that only the certificate has.
    pub only_in_certificate: Vec<usize>,
    /// The rules that only the source has. If both lists are empty, the order is all that differs.
    pub only_in_source: Vec<usize>,
}

pub fn difference(checked: &Checked, source: &Source) -> Option<Difference> {
    let first = first_difference(checked, source)?;
    let mut prints = Fingerprints::new(checked, &source.program);
    let ours = Vec::from_iter(checked.rules().iter().map(|rule| {
        let mut of = |term| prints.of_certificate(term);
        let conditions = Vec::from_iter(rule.conditions.iter().map(|c| (c.relation as u8, of(c.left), of(c.right))));
        (of(rule.head), of(rule.body), conditions)
    }));
    let theirs = Vec::from_iter(source.rules().iter().map(|rule| {
        let mut of = |term| prints.of_source(term);
        let conditions = rule.conditions.iter().map(|c| (relation(c.relation) as u8, of(c.left), of(c.right)));
        let conditions = Vec::from_iter(conditions);
        (of(rule.head), of(rule.body), conditions)
    }));
    Some(Difference { first, only_in_certificate: surplus(&ours, &theirs), only_in_source: surplus(&theirs, &ours) })
}

fn first_difference(checked: &Checked, source: &Source) -> Option<usize> {
    // Only a difference is charged for, and the first ends the comparison.
    let mut terms = Terms::new(checked, &source.program, 0);
    let mut equal = |source, derived| matches!(terms.equal(source, derived), Ok(true));
    let (ours, theirs) = (checked.rules(), source.rules());
    (0..ours.len().max(theirs.len())).find(|&number| {
        let (Some(ours), Some(theirs)) = (ours.get(number), theirs.get(number)) else { return true };
        let is_same = equal(theirs.head, ours.head)
            && equal(theirs.body, ours.body)
            && ours.conditions.len() == theirs.conditions.len()
            && ours.conditions.iter().zip(&theirs.conditions).all(|(ours, theirs)| {
                ours.relation == relation(theirs.relation)
                    && equal(theirs.left, ours.left)
                    && equal(theirs.right, ours.right)
            });
        !is_same
    })
}

/// The positions in `own` that are left when each of `other` has cancelled one.
fn surplus<T: Eq + std::hash::Hash>(own: &[T], other: &[T]) -> Vec<usize> {
    let mut spare = HashMap::<&T, usize>::new();
    for rule in other {
        *spare.entry(rule).or_default() += 1;
    }
    let mut is_left = |position: &usize| match spare.get_mut(&own[*position]) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    (0..own.len()).filter(&mut is_left).collect()
}
