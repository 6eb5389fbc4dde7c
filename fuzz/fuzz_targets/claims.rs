//! Honest sources, and valid certificates with forged rules, names, goals and labels. Nothing false is shown as checked.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(violation) = crwlf_campaign::examine_forgery(bytes).violations().first() {
        panic!("{violation}");
    }
});
