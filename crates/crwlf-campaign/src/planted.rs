//! Shows that a campaign can fail: each planted fault is caught by a theorem alone, and shrunk.

use std::num::NonZeroUsize;

use crwlf::Calculus;

use crate::case::Statement;
use crate::draft::Encoded;
use crate::model::Fault::*;
use crate::model::{Drawer, Fault, Model, Planted, Slip, Strategy};
use crate::read::FromChecked;
use crate::{Campaign, Case, Findings, Property, free, inventory};

/// Each fault must be caught within so many cases of the campaign with seed 1.
const CASES: u64 = 5_000;

fn caught(fault: Fault, property: Property) {
    let planted = Planted(Some(fault));
    let breaks = |index: &u64| Case::numbered(1, *index).examine_with(planted).violation(property).is_some();
    let first = (0..CASES).find(breaks).expect("the fault goes unnoticed");

    // A shard with so many parts holds that case alone, which spares shrinking for all the earlier ones.
    let mut campaign = Campaign::new(1, first + 1);
    (campaign.shard, campaign.threads) = (format!("{0}/{0}", first + 1).parse().unwrap(), NonZeroUsize::MIN);
    let report = campaign.run_with(planted);
    let found = report.counterexamples.iter().find(|found| found.property == property).unwrap();
    println!("{fault:?}: case {first}, {property}, seed {}: {}\n{}", found.seed, found.detail, found.source);

    let shrunk = Case::new(&crwlf_syntax::parse("shrunk.crwl", &found.source).unwrap().program, found.seed).unwrap();
    assert_eq!(shrunk.examine_with(planted).violation(property).unwrap().detail, found.detail, "it does not replay");
    assert_eq!(shrunk.examine().violations(), [], "the fault is not the cause");
    let nodes: usize = shrunk.rules.iter().flat_map(|rule| rule.terms()).map(|term| term.size()).sum();
    assert!(shrunk.goals.len() == 1 && shrunk.rules.len() <= 4 && nodes <= 20, "it is not small");
    assert!(shrunk.to_string().len() < Case::numbered(1, first).to_string().len());
}

/// Apart from the theorems, the real checker does not go along with the fault.
fn stopped_by_the_checker(fault: Fault) {
    let differs = |index: u64| {
        let case = Case::numbered(1, index).without_defaults();
        let (e, calculus) = (case.goals[0].expressions()[0], [Calculus::Paper, Calculus::Pruned][index as usize % 2]);
        let derive = |planted| {
            if Planted(Some(fault)).is_in_records() {
                return records_are_accepted(&case, planted, index);
            }
            let mut model = Model::new(&case, calculus, planted);
            model.start(Strategy::Greedy, 200);
            let derived = model.sas(e, 4)[0].clone();
            let certificate = Encoded::new(&case).certificate(&case, calculus, &mut model.steps, vec![derived.step]);
            let stated = crwlf_check::check(&certificate.encode()).ok().map(|checked| {
                FromChecked::new(&checked, &case, |_, symbol| symbol.name.clone()).statement(checked.statements()[0])
            });
            stated.is_some_and(|stated| stated.is_none_or(|stated| stated == Statement::Sas(e.clone(), derived.result)))
        };
        assert!(derive(Planted(None)), "{case}");
        !derive(Planted(Some(fault)))
    };
    assert!((0..CASES).any(differs), "the checker accepts all that the faulty model derives");
}

/// Whether the checker concludes from drawn records what the model does.
fn records_are_accepted(case: &Case, planted: Planted, seed: u64) -> bool {
    let encoded = Encoded::new(case);
    let Some(drawn) = Drawer::new(case, &encoded, Calculus::Wellfounded, planted, seed).draw() else { return true };
    inventory::take(&drawn.bytes, inventory::low_limits()).0.is_ok_and(|checked| {
        let mut reader = FromChecked::new(&checked, case, |_, symbol| symbol.name.clone());
        let mut pairs = checked.statements().iter().zip(drawn.statements);
        pairs.all(|(&step, claim)| reader.statement(step).is_none_or(|stated| stated == claim))
    })
}

#[test]
fn faults_in_the_sugar_are_caught_and_shrunk() {
    for fault in [FreeVariableNotShared, LocalVariableNotShared, WiderDomain] {
        let breaks = |seed| {
            let mut findings = Findings::default();
            free::examine(seed, Planted(Some(fault)), &mut findings);
            Some((seed, findings.violation(Property::FreeVariables)?.detail.clone()))
        };
        let (seed, detail) = (0..1_000).find_map(breaks).expect("the fault goes unnoticed");
        println!("{fault:?}: program {seed}: {detail}");
        assert!(detail.matches("?-").count() == 1 && detail.matches("->").count() < 9, "it is not shrunk");
    }
}

macro_rules! planted {
    ($($name:ident: $fault:expr, $property:ident;)*) => {$(
        #[test]
        fn $name() {
            caught($fault, Property::$property);
            stopped_by_the_checker($fault);
        }
    )*};
}

planted! {
    rule_4_skips_a_rule: Rule4SkipsRule, Theorem2;
    rule_4_skips_a_tuple: Rule4SkipsTuple, Theorem2;
    run_time_choice: RunTimeChoice, Proposition4a;
    a_function_without_rules: FunctionWithoutRules, Theorem2;
    mixed_calculi: MixedCalculi, Theorem1;
    pruning_drops_bottom: PruningDropsBottom, Theorem2;
    rule_6_skips_a_condition: Rule6SkipsCondition, Proposition4a;
    rule_7_without_its_premise: Rule7WithoutPremise, Theorem2;
    bottom_clashes: BottomClashes, Theorem2;
    a_variable_clashes: VariableClashes, Proposition3;
    rule_9_accepts_partial_terms: Rule9AcceptsPartial, Proposition4cd;
    fail_diverges: FailDiverges, Proposition1;
    rule_11_with_exists: Rule11WithExists, Corollary1;
    rule_12_with_exists: Rule12WithExists, Corollary1;
    rule_13_accepts_bottom: Rule13AcceptsBottom, Theorem1;
    rule_14_accepts_fail: Rule14AcceptsFail, Theorem1;
    a_missing_witness: MissingWitness, Theorem1;
    an_assumption_never_discharged: Unchecked(Slip::Undischarged), Wellfounded;
    negation_over_an_open_assumption: NegatesOpenAssumption, Theorem1;
    negation_through_a_variable: Unchecked(Slip::SuspectNegates), Theorem1;
    an_unclean_guard_catches: UncleanGuardCatches, Admissible;
    a_match_forces_for_a_variable: Unchecked(Slip::ForcesForVariable), Admissible;
    a_test_run_ignores_an_unknown_branch: Unchecked(Slip::UnknownBranch), Admissible;
}
