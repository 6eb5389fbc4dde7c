//! Theorem 2, and every other property of a campaign, on programs that the fuzzer steers.
#![no_main]

use crwlf_campaign::Case;

libfuzzer_sys::fuzz_target!(|case: Case| {
    if let Some(violation) = case.examine().violations().first() {
        panic!("{violation}\n{case:?}");
    }
});
