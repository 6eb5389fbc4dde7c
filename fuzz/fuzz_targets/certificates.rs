//! Valid certificates, damaged field by field. Whatever is still accepted must agree with the enumerator.
#![no_main]

use crwlf_campaign::{Property, damage, examine_certificate, sample_certificates};
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let findings = examine_certificate(bytes);
    if let Some(violation) = findings.violations().first() {
        panic!("{violation}");
    }
    // Only accepted files are kept, so every mutation starts from a valid proof.
    if findings.held(Property::RoundTrip) { Corpus::Keep } else { Corpus::Reject }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    // Damage seldom gives a program more rules, so now and then a fresh certificate comes in.
    let fresh = seed.is_multiple_of(256).then(|| sample_certificates(seed.into(), 2).pop()).flatten();
    let damaged = damage(fresh.as_deref().unwrap_or(&data[..size]), seed.into());
    let size = damaged.len().min(max_size);
    data[..size].copy_from_slice(&damaged[..size]);
    size
});
