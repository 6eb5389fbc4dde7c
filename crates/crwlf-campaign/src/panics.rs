//! Turns a panic into a violation.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::{Findings, Property};

thread_local! {
    /// Set while this thread is guarded. A panic leaves its message here.
    static MESSAGE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs an examination. What it found before a panic is kept.
pub(crate) fn guard(examine: impl FnOnce(&mut Findings)) -> Findings {
    // Shrinking repeats a panic hundreds of times, so the usual message is kept for other threads only.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let keep = |slot: &RefCell<Option<String>>| slot.borrow_mut().as_mut().map(|text| *text = info.to_string());
            if !matches!(MESSAGE.try_with(keep), Ok(Some(()))) {
                usual(info);
            }
        }));
    });
    let mut findings = Findings::default();
    MESSAGE.set(Some(String::new()));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| examine(&mut findings))).is_ok();
    let message = MESSAGE.take().unwrap_or_default();
    findings.require(Property::NoPanic, ended, || message.replace('\n', " "));
    findings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_violation_with_its_place_and_message() {
        let findings = guard(|_| panic!("out of range"));
        let [violation] = findings.violations() else { panic!("{findings:?}") };
        assert_eq!(violation.property, Property::NoPanic);
        assert!(violation.detail.contains("panics.rs") && violation.detail.contains("out of range"), "{violation}");
        assert_eq!(guard(|_| {}).violations(), []);
    }
}
