//! What the FlatCurry reader accepts, and how it refuses the rest.

use crwlf_curry::{Origin, translate_flat};

const TRUE: &str = r#"Comb ConsCall ("Prelude","True") []"#;

fn module(main: &str) -> String {
    format!(r#"Prog "M" [] [] [Func ("M","main") 0 Public (TVar 0) (Rule [] ({main}))] []"#)
}

fn rules(text: &str) -> String {
    let program = translate_flat("M.fcy", text.as_bytes(), &["main"]).unwrap().program.to_string();
    program.lines().filter(|rule| !rule.starts_with("`translated")).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn refuses(text: impl AsRef<[u8]>, message: &str) {
    let error = translate_flat("M.fcy", text.as_ref(), &["main"]).unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}

fn list(length: usize) -> String {
    let cons = format!(r#"Comb ConsCall ("Prelude",":") [{TRUE},"#);
    format!(r#"{}Comb ConsCall ("Prelude","[]") []{}"#, cons.repeat(length), "]".repeat(length))
}

#[test]
fn typed_and_untyped_bindings_give_the_same_rules() {
    let both = r#"Comb FuncCall ("Prelude","&") [Var 1,Var 1]"#;
    let body = format!(r#"Case Flex (Var 2) [Branch (Pattern ("Prelude","True") []) ({both})]"#);
    let untyped = module(&format!("Free [2] (Let [(1,Var 2)] ({body}))"));
    let bool = r#"TCons ("Prelude","Bool") []"#;
    let typed = module(&format!("Free [(2,{bool})] (Let [(1,{bool},Var 2)] ({body}))"));
    assert_eq!(rules(&untyped), rules(&typed));
    assert!(rules(&typed).contains("`any Bool` -> false."));
}

#[test]
fn faults_are_placed() {
    refuses(module("Var x"), "expected a number, found `x`\n --> M.fcy:1:67");
    refuses("\n\nAProg", "expected `Prog`, found `AProg`\n --> M.fcy:3:1");
    refuses(module(TRUE) + " []", "expected the end of the file");
    refuses(b"Prog \"\xff\"", "byte 6 is not UTF-8");
    refuses("Prog \u{1b}[2J", "found `\u{fffd}`");
}

#[test]
fn every_truncation_is_refused() {
    let text = module(&format!(r"Let [(1,Lit (Charc '\SOH'))] (Or (Lit (Floatc (-1.0e-2))) ({TRUE}))"));
    rules(&text);
    (0..text.len()).for_each(|length| refuses(&text[..length], " --> M.fcy:1:"));
}

#[test]
fn ill_formed_code_is_refused_with_its_operation() {
    refuses(module("Var 1"), "the variable 1 is not bound\n --> the operation M.main");
    refuses(module("Free [1,1] (Var 1)"), "the variable 1 is bound twice");
    refuses(module(r#"Comb FuncCall ("M","gone") []"#), "`M.gone` is used, but not defined");
    let branch = |fields| format!(r#"Branch (Pattern ("Prelude","True") [{fields}]) ({TRUE})"#);
    refuses(module(&format!("Case Flex ({TRUE}) [{}]", branch("1"))), "the wrong number of fields");
    refuses(module(&format!("Case Flex ({TRUE}) [{0},{0}]", branch(""))), "two branches with the same pattern");
    refuses(module(TRUE).replace("Rule []", "Rule [1]"), "has the arity 0, but 1 parameters");
}

#[test]
fn the_limits_hold_and_what_is_within_them_is_translated() {
    let translation = translate_flat("M.fcy", module(&list(49_990)).as_bytes(), &["main"]).unwrap();
    assert!(translation.program.terms().len() > 49_990);
    refuses(module(&list(50_000)), "nested more than 50000 deep");
    refuses(module(&format!("Lit (Intc {})", "9".repeat(5001))), "at most 5000 digits");
    let variables: Vec<_> = (0..2001).map(|number| number.to_string()).collect();
    refuses(module(&format!("Free [{}] (Var 0)", variables.join(","))), "more than 2000 variables");
}

#[test]
fn a_goal_of_any_length_and_spelling_is_recorded() {
    let name = "é".repeat(700);
    let text = module(TRUE).replace("main", &name);
    let program = translate_flat("M.fcy", text.as_bytes(), &[&format!("{name} <| {{#fail}}")]).unwrap().program;
    assert_eq!(Origin::of_program(&program).unwrap().goals, [name]);
}
