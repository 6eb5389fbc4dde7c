//! Every property under quickcheck, from a fixed seed.

use std::cell::Cell;

use arbitrary::Unstructured;
use crwlf_campaign::{Case, Property};
use quickcheck::{Gen, QuickCheck, TestResult};

#[derive(Clone, Debug)]
struct Generated(Case);

impl quickcheck::Arbitrary for Generated {
    fn arbitrary(source: &mut Gen) -> Self {
        // quickcheck's own bytes favour 0 and 255.
        let all: [u8; 256] = std::array::from_fn(|byte| byte as u8);
        let bytes: Vec<u8> = (0..source.size()).map(|_| *source.choose(&all).unwrap()).collect();
        Generated(Unstructured::new(&bytes).arbitrary().unwrap())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.smaller().into_iter().map(Generated))
    }
}

thread_local! {
    /// quickcheck takes no closures.
    static TESTED: Cell<Property> = const { Cell::new(Property::NoPanic) };
}

fn holds(Generated(case): Generated) -> TestResult {
    let findings = case.examine();
    match findings.violations().first() {
        Some(violation) => TestResult::error(violation.to_string()),
        None if findings.held(TESTED.get()) => TestResult::passed(),
        None => TestResult::discard(),
    }
}

/// Fails unless the premise holds in 50 cases out of 5,000 at most, or in 5 for the costly tests that few cases have.
/// Each property gets cases of its own.
fn check(property: Property) {
    TESTED.set(property);
    let quickcheck = QuickCheck::new().rng(Gen::from_size_and_seed(512, property as u64));
    let tests = if matches!(
        property,
        Property::FreeVariables | Property::Claims | Property::Invariants | Property::Refutations | Property::Induction
    ) {
        5
    } else {
        50
    };
    quickcheck.tests(tests).min_tests_passed(tests).max_tests(5_000).quickcheck(holds as fn(Generated) -> TestResult);
}

macro_rules! properties {
    ($($name:ident: $property:ident,)*) => {
        $(#[test]
        fn $name() {
            check(Property::$property);
        })*

        /// That of the translation needs the Curry front end, and has tests of its own.
        #[test]
        fn no_property_is_left_out() {
            assert_eq!(Property::ALL, [$(Property::$property,)* Property::Translation]);
        }
    };
}

properties! {
    theorem_2: Theorem2,
    theorem_1: Theorem1,
    corollary_1: Corollary1,
    proposition_1: Proposition1,
    proposition_2: Proposition2,
    proposition_3: Proposition3,
    proposition_4a: Proposition4a,
    proposition_4b: Proposition4b,
    proposition_4cd: Proposition4cd,
    proposition_5: Proposition5,
    same_values: SameValues,
    table_1: Table1,
    drawn_accepted: DrawnAccepted,
    near_miss_rejected: NearMissRejected,
    proved_accepted: ProvedAccepted,
    verdicts: Verdicts,
    completeness: Completeness,
    nothing_left: NothingLeft,
    determinism: Determinism,
    auto: Auto,
    round_trip: RoundTrip,
    no_panic: NoPanic,
    admissible: Admissible,
    wellfounded: Wellfounded,
    strategies: Strategies,
    free_variables: FreeVariables,
    claims: Claims,
    invariants: Invariants,
    refutations: Refutations,
    induction: Induction,
}

/// With this seed the model draws a run that reads 14 digits. By the paper's rules, their SAS has 3¹⁴ members.
#[test]
fn a_goal_that_only_a_drawn_run_decides_is_demanded_with_the_derived_rules() {
    let text = "digit -> z. digit -> []. list -> [digit|list]. digit -> false. ?- list. ?- solve([], [], []).";
    let program = crwlf_syntax::parse("case.crwl", text).unwrap().program;
    let findings = Case::new(&program, 17).unwrap().examine();
    assert_eq!(findings.violations().first().map(ToString::to_string), None);
    assert!(findings.held(Property::Completeness));
}
