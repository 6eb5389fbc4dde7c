//! Valid certificates in bulk, for testing checkers.

use crate::Case;

/// Certificates that the checker accepts, one from each case of the campaign with this seed.
///
/// Some are the prover's and some hold random derivations, in both calculi. A few hundred use every rule.
pub fn sample_certificates(seed: u64, count: usize) -> Vec<Vec<u8>> {
    let sample = |index: u64| {
        let mut certificates = Case::numbered(seed, index).examine().certificates;
        let position = index.checked_rem(certificates.len() as u64)?;
        Some(certificates.swap_remove(position as usize))
    };
    // The bound only matters if the checker rejects nearly everything.
    (0..(count as u64).saturating_mul(2)).filter_map(sample).take(count).collect()
}
