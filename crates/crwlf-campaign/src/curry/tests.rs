use super::*;
use crate::model::Fault;

fn meaning(values: &[&str], is_cut: bool, has_error: bool) -> Meaning {
    Meaning { values: values.iter().map(|&value| value.into()).collect(), is_cut, has_error }
}

#[test]
fn the_interpreter_reads_flatcurry_and_shares_a_choice() {
    let text = r#"Prog "M" [] [] [Func ("M","both") 0 Public (TVar 0) (Rule [] (Let [(1,Or (Lit (Intc 0)) (Lit (Intc (-1))))] (Comb ConsCall ("Prelude","(,)") [Var 1,Case Flex (Var 1) [Branch (LPattern (Intc 0)) (Var 1),Branch (LPattern (Intc (-1))) (Comb ConsCall ("M","Box") [Var 1])]]))),Func ("M","loop") 0 Public (TVar 0) (Rule [] (Or (Comb FuncCall ("M","loop") []) (Lit (Intc 7))))] []"#;
    let mut operations = flat::Operations::new();
    assert_eq!(flat::read(&text[..text.len() / 2], &mut operations), None);
    flat::read(text, &mut operations).unwrap();
    let of = |name| interpreter::meaning(&operations, name, Planted::default()).unwrap();
    assert_eq!(of("M.both"), meaning(&["(0,0)", "(-1,Box (-1))"], false, false));
    assert_eq!(of("M.loop"), meaning(&["7"], true, false));
}

#[test]
fn a_side_that_is_not_whole_refutes_nothing_by_what_it_lacks() {
    let differs =
        |is_complete, meaning| matches!(judge(&["a".into()].into(), is_complete, &meaning), Outcome::Differs(_));
    assert!(differs(true, meaning(&["a", "b"], true, false)) && !differs(false, meaning(&["a", "b"], false, false)));
    assert!(differs(false, meaning(&[], false, false)) && !differs(true, meaning(&[], true, false)));
    assert!(differs(true, meaning(&["a"], false, true)) && !differs(false, meaning(&["a"], false, true)));
}

#[test]
fn a_module_depends_on_its_seed_alone_and_passes_functions_to_sets() {
    let text = module(1);
    assert_eq!(text, module(1));
    assert_ne!(text, module(2));
    let passes_function = |set: &str| set.split(' ').nth(2).is_some_and(|it| it.starts_with("(\\") || it == "(const");
    assert!(text.split("(set").skip(1).any(passes_function) && text.contains("$!!"), "{text}");
}

/// The values are those of PAKCS 3.4.1.
#[test]
#[ignore = "needs the Curry front end"]
fn the_interpreter_gives_the_values_of_curry() {
    let goals: [(&str, &[&str]); 10] = [
        ("isEmpty (set2 pick (> head []) [])", &["True"]),
        ("const True $!! (+) (head [] :: Int)", &["True"]),
        ("const True $!! (,) failed", &[]),
        ("const True $!! [Z, failed]", &[]),
        ("const True $! [Z, failed]", &["True"]),
        ("isEmpty (set2 pick (> 0) [0 ? 1])", &["False", "True"]),
        ("isEmpty (set0 one)", &["False"]),
        ("chooseValue (set2 pick (> 0) [0, 1, 2])", &["1", "2"]),
        ("let x, y free in ([x, S y] =:= [S Z, x]) &> Just (x, y)", &["Just (S Z,Z)"]),
        ("let xs = (Z ? S Z) : xs in take 2 xs", &["[S Z,S Z]", "[Z,Z]"]),
    ];
    let rules =
        "pick :: (Int -> Bool) -> [Int] -> Int\npick ok xs | ok x = x where x = anyOf xs\none = pick (> 0) [0 ? 1]\n";
    let lines = goals.iter().enumerate().map(|(number, (goal, _))| format!("goal{number} = {goal}\n"));
    let module = program::module(&[]) + rules + &lines.collect::<String>();
    let directory = tempfile::tempdir().unwrap();
    let operations = Comparison::new(Planted::default()).unwrap().compile(&module, directory.path()).unwrap();
    for (number, (goal, values)) in goals.into_iter().enumerate() {
        let found = interpreter::meaning(&operations, &format!("Case.goal{number}"), Planted::default());
        assert_eq!(found, Some(meaning(values, false, false)), "{goal}");
    }
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_normal_form_that_enters_functions_is_caught_and_shrunk() {
    let planted = Planted(Some(Fault::NormalFormEntersFunctions));
    let comparison = Comparison::new(planted).unwrap();
    let breaks = |&seed: &u64| !comparison.examine(seed).unwrap().violations().is_empty();
    let (source, detail) = comparison.shrink((0..20).find(breaks).expect("the fault goes unnoticed")).unwrap();
    println!("{detail}\n{source}");
    assert!(source.len() < 400 && (source.contains("$!!") || source.contains("(set")), "{source}");
    let honest = Comparison { planted: Planted::default(), ..comparison };
    assert!(!matches!(honest.compare(&source, &["main".into()]).unwrap()[0], Outcome::Differs(_)), "{source}");
}
