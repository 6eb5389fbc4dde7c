//! Each fault that is planted in a search leads to a false claim, which the instances show and the checker rejects.

use crwlf_prove::faults::Fault::{self, *};
use crwlf_prove::faults::PLANTED;

use super::{draw, examine, searches};
use crate::{Findings, Property};

const PROGRAMS: u64 = 5_000;

fn caught(fault: Fault, property: Property) {
    PLANTED.set(Some(fault));
    let is_false = |&seed: &u64| {
        let own = searches(seed).into_iter().filter(|it| it.1 == property);
        let wrong = own.filter_map(|(search, _)| search.run(&draw::draw(seed))).find(|it| it.counterexample.is_some());
        wrong
            .inspect(|claimed| assert!(claimed.rejection.is_some(), "the checker accepts a false claim: {seed}"))
            .is_some()
    };
    let seed = (0..PROGRAMS).find(is_false).expect("the fault goes unnoticed");
    let findings = |planted| {
        PLANTED.set(planted);
        let mut findings = Findings::default();
        examine(seed, &mut findings);
        findings
    };
    println!("{fault:?}: program {seed}: {}", findings(Some(fault)).violation(property).unwrap());
    assert_eq!(findings(None).violations(), [], "the fault is not the cause");
}

macro_rules! planted {
    ($($name:ident: $fault:ident, $property:ident;)*) => {$(
        #[test]
        fn $name() {
            caught($fault, Property::$property);
        }
    )*};
}

planted! {
    a_call_without_a_rule_does_not_fail: NoRuleIsNoFailure, Invariants;
    a_condition_cannot_fail: ConditionsHold, Invariants;
    a_missing_bottom: MissingBottom, Refutations;
    fails_read_as_false: FailsIsFalse, Refutations;
    a_call_used_twice_in_a_link: CallUsedTwice, Refutations;
    a_hypothesis_on_a_term_that_is_not_smaller: NotSmaller, Induction;
    a_missing_case: MissingCase, Induction;
    a_function_that_is_not_total: NotTotal, Induction;
}
