//! Shows that a campaign can fail: each planted fault is caught by a theorem alone, and shrunk.

use std::num::NonZeroUsize;

use crwlf_syntax::Calculus;

use crate::case::Statement;
use crate::draft::Encoded;
use crate::model::{Fault, Model, Planted, Strategy};
use crate::read::FromChecked;
use crate::{Campaign, Case, Property};

/// Each fault must be caught within so many cases of the campaign with seed 1.
const CASES: u64 = 20_000;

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
        let case = Case::numbered(1, index);
        let (e, calculus) = (case.goals[0].expressions()[0], [Calculus::Paper, Calculus::Pruned][index as usize % 2]);
        let derive = |planted| {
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

macro_rules! planted {
    ($($name:ident: $fault:ident breaks $property:ident;)*) => {$(
        #[test]
        fn $name() {
            caught(Fault::$fault, Property::$property);
            stopped_by_the_checker(Fault::$fault);
        }
    )*};
}

planted! {
    rule_4_skips_a_rule: Rule4SkipsRule breaks Theorem2;
    rule_4_skips_a_tuple: Rule4SkipsTuple breaks Theorem2;
    run_time_choice: RunTimeChoice breaks Proposition4a;
    a_function_without_rules: FunctionWithoutRules breaks Theorem2;
    mixed_calculi: MixedCalculi breaks Theorem1;
    pruning_drops_bottom: PruningDropsBottom breaks Theorem2;
    rule_6_skips_a_condition: Rule6SkipsCondition breaks Proposition4a;
    rule_7_without_its_premise: Rule7WithoutPremise breaks Theorem2;
    bottom_clashes: BottomClashes breaks Theorem2;
    a_variable_clashes: VariableClashes breaks Proposition3;
    rule_9_accepts_partial_terms: Rule9AcceptsPartial breaks Proposition4cd;
    fail_diverges: FailDiverges breaks Proposition1;
    rule_11_with_exists: Rule11WithExists breaks Corollary1;
    rule_12_with_exists: Rule12WithExists breaks Corollary1;
    rule_13_accepts_bottom: Rule13AcceptsBottom breaks Theorem1;
    rule_14_accepts_fail: Rule14AcceptsFail breaks Theorem1;
}
