//! Certificates in bulk, for testing checkers.

use crate::draft::Encoded;
use crate::generate::case_seed;
use crate::model::{Drawer, Slip};
use crate::{Case, Findings, universal};

/// Certificates of version 1 that the checker accepts, one from each case of the campaign with this seed.
///
/// Some are the prover's and some hold random derivations, in both calculi. A few hundred use every rule.
pub fn sample_certificates(seed: u64, count: usize) -> Vec<Vec<u8>> {
    sample(seed, count, 1)
}

/// The same for version 2, in all three calculi. The checker needs [`Options::any`](crwlf_check::Options::any).
pub fn sample_derived_certificates(seed: u64, count: usize) -> Vec<Vec<u8>> {
    sample(seed, count, 2)
}

/// Certificates with an invariant, a refutation or an induction, from so many programs.
pub fn sample_extended_certificates(seed: u64, programs: u64) -> Vec<Vec<u8>> {
    let mut findings = Findings::default();
    (0..programs).for_each(|index| universal::examine(case_seed(seed, index), &mut findings));
    std::mem::take(&mut findings.certificates[2])
}

fn sample(seed: u64, count: usize, version: usize) -> Vec<Vec<u8>> {
    let sample = |index: u64| {
        let certificates = &mut Case::numbered(seed, index).examine().certificates[version - 1];
        let position = index.checked_rem(certificates.len() as u64)?;
        Some(certificates.swap_remove(position as usize))
    };
    // The bound only matters if the checker rejects nearly everything.
    (0..(count as u64).saturating_mul(2)).filter_map(sample).take(count).collect()
}

/// Certificates of version 2 that are valid but for one condition, with the name of the way in which they break it.
///
/// Each of the first `cases` cases is tried in every way, and gives two or three.
pub fn sample_near_misses(seed: u64, cases: u64) -> Vec<(String, Vec<u8>)> {
    let mut found = Vec::new();
    for index in 0..cases {
        let case = Case::numbered(seed, index).without_defaults();
        let encoded = Encoded::new(&case);
        let draw = |&slip: &Slip| Some((format!("{slip:?}"), Drawer::near_miss(&case, &encoded, slip, index)?));
        found.extend(Slip::ALL.iter().filter_map(draw));
    }
    found
}
