//! The whole path from Curry source. These tests need the Curry front end, so they run only with `--ignored`.

use std::fs;

use serde_json::{Value, json};

use crate::support::{BINARY, Sandbox, repository, sorted, strings};

fn program(name: &str) -> String {
    repository("tests/curry").join(name).to_str().unwrap().to_owned()
}

/// The only goal of the report.
#[track_caller]
fn goal(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    sandbox.run(&[&["produce", "--json", "-o", "out.cert"], arguments].concat()).json()["goals"][0].take()
}

/// A case with a `reason` must be undecided for that reason, in every calculus.
fn holds(name: &str) {
    let (sandbox, path) = (Sandbox::new(), program(name));
    let lines = fs::read_to_string(program("expected.jsonl")).unwrap();
    let all = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases: Vec<_> = all.filter(|case| case["program"] == name).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let text = case["goal"].as_str().unwrap();
        let Some(reason) = case["reason"].as_str() else {
            let answer = goal(&sandbox, &[&path, text]);
            assert_eq!(answer["verdict"], "proved", "{case}: {answer}");
            assert_eq!(sorted(&answer["values"]), strings(&case["values"]), "{case}");
            sandbox.run(&["verify", "out.cert", "--program", &path, "--goal", text]).exits(0);
            continue;
        };
        for calculus in ["pruned", "wellfounded"] {
            let answer = goal(&sandbox, &[&path, text, "--calculus", calculus]);
            assert!(answer["reason"].as_str().is_some_and(|given| given.contains(reason)), "{case}: {answer}");
            let mut found = answer["values"].as_array().into_iter().flatten();
            assert!(found.all(|value| case["values"].as_array().unwrap().contains(value)), "{case}: {answer}");
        }
    }
}

#[test]
#[ignore = "needs the Curry front end"]
fn choice() {
    holds("Choice.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn classes() {
    holds("Classes.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn search() {
    holds("Search.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn language() {
    holds("Language.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn closures_and_the_order_of_errors() {
    holds("Closures.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn base() {
    holds("Base.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn functional_patterns() {
    holds("Patterns.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn listed_sets() {
    holds("SetOps.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_result_that_duplicates_could_change_says_so() {
    let (sandbox, sets, note) = (Sandbox::new(), program("SetOps.curry"), "a set is listed with each value once");
    sandbox.run(&["produce", &sets, "foldValues (+) 0 (set1 parity 6)", "-o", "sum.cert"]).exits(0).prints(note);
    sandbox.run(&["verify", "sum.cert", "--program", &sets]).exits(0).complains(note);
    sandbox.run(&["produce", &sets, "maxValue (set1 parity 6)", "-o", "most.cert"]).exits(0).omits(note);
}

#[test]
#[ignore = "needs the Curry front end"]
fn default_rules() {
    holds("Defaults.curry");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_default_rule_is_heeded_or_warned_of() {
    let sandbox = Sandbox::new();
    let pragma = "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}\n";
    let rules = "f :: Int -> Int\nf 0 = 1\nf'default _ = 2\n";
    let run = |file, text: String, goal| {
        sandbox.write(file, text);
        sandbox.run(&["produce", file, goal, "-o", "out.cert"])
    };
    run("Heeded.curry", format!("{pragma}{rules}"), "f 1").exits(0).prints("1 value: 2");
    let braced = "import Heeded; g :: Int -> Int; g 0 = 5; g'default n = f n";
    run("Braced.curry", format!("{pragma}module Braced where {{ {braced} }}"), "g 1").prints("1 value: 2");

    let ignored = "`f'default` is ignored";
    run("Plain.curry", rules.into(), "f 1").prints("It fails").complains(ignored).complains("Plain.curry:3:1");
    run("Importing.curry", "import Plain\n".into(), "f 1").complains(ignored);
    let local = "main = f 1\n  where f 0 = 1\n        f'default _ = 2\n";
    run("Local.curry", format!("{pragma}{local}"), "main").complains(ignored).complains("at the top level");

    let wrong = run("Wrong.curry", format!("{pragma}{}", rules.replace("= 1", "= absent")), "f 1");
    assert_eq!(wrong.exits(2).complains("Wrong.curry:3:7").err.matches("is undefined").count(), 1);
    let unfit = rules.replace("= 2", "= True");
    run("Unfit.curry", format!("{pragma}{unfit}"), "f 1").exits(2).complains("Unfit.curry <default rules>");
}

#[test]
#[ignore = "needs the Curry front end"]
fn arithmetic_is_that_of_the_integers() {
    let numbers = [-257_i64, -64, -7, -2, -1, 1, 2, 3, 7, 8, 10, 255, 1_000_003];
    let text = format!(
        "[[a + b, a - b, a * b, div a b, mod a b, quot a b, rem a b, fromEnum (compare a b), fromEnum (a == b), \
         read (show a), b + a - a] | let ns = {numbers:?} :: [Int], a <- 0 : ns, b <- ns]"
    );
    let row = |a: i64, b: i64| {
        let down = (a as f64 / b as f64).floor() as i64;
        [a + b, a - b, a * b, down, a - down * b, a / b, a % b, a.cmp(&b) as i64 + 1, (a == b).into(), a, b]
    };
    let rows: Vec<_> = [0].into_iter().chain(numbers).flat_map(|a| numbers.map(|b| row(a, b))).collect();
    let answer = goal(&Sandbox::new(), &[&program("Choice.curry"), &text]);
    assert_eq!(answer["values"], json!([format!("{rows:?}").replace(' ', "")]));
}

#[test]
#[ignore = "needs the Curry front end"]
fn answers_are_bindings() {
    let (sandbox, search) = (Sandbox::new(), program("Search.curry"));
    let answer = goal(&sandbox, &[&search, "add x x =:= S (S Z) where x free"]);
    assert_eq!(answer["answers"], json!([{"bindings": {"x": "S Z"}, "value": "True"}]));
    let answer = goal(&sandbox, &[&search, "xs =:= [n, n * n] & n =:= (3 :: Int) where xs, n free"]);
    assert_eq!(answer["answers"], json!([{"bindings": {"xs": "[3,9]", "n": "3"}, "value": "True"}]));
    assert_eq!(answer["verdict"], "proved");
    let endless = goal(&sandbox, &[&search, "add x Z where x free", "--max-values", "3"]);
    assert_eq!((&endless["verdict"], endless["answers"].as_array().unwrap().len()), (&json!("undecided"), 3));
}

#[test]
#[ignore = "needs the Curry front end"]
fn modules_are_taken_in_every_layout_and_left_as_they_are() {
    let sandbox = Sandbox::new();
    sandbox.write("A/Indented.curry", b"module A.Indented () where\r\n  import Told -- caf\xe9\r\n  x = y + 1");
    sandbox.write("Told.lcurry", "A literate module.\n\n> import Braced\n> y = z + 1\n");
    sandbox.write("lib/Braced.curry", "module Braced where { z :: Int ; z = 1 } -- end");
    sandbox.write("no-header.curry", "main = 1 + 1\n");
    assert_eq!(goal(&sandbox, &["A/Indented.curry", "x", "-I", "lib"])["values"], json!(["3"]));
    assert_eq!(goal(&sandbox, &["Told.lcurry", "y", "-I", "lib"])["values"], json!(["2"]));
    assert_eq!(goal(&sandbox, &["lib/Braced.curry", "z"])["values"], json!(["1"]));
    assert_eq!(goal(&sandbox, &["no-header.curry"])["values"], json!(["2"]));
    assert_eq!(sandbox.shell("find . -type f | wc -l").out.trim(), "5");
    sandbox.run(&["produce", "Told.lcurry", "y"]).exits(2).complains("Braced is not found\n --> Told.lcurry:3:10");
}

#[test]
#[ignore = "needs the Curry front end"]
fn errors_are_about_the_users_own_lines() {
    let sandbox = Sandbox::new();
    sandbox.write("src/Wrong.curry", "fine = True\n\nwrong :: Int\nwrong = not fine\n");
    sandbox.write("Fine.curry", "fine = True\n");
    sandbox.write("Loop.curry", "import Loop\n");
    let refuses = |file, goal, message| _ = sandbox.run(&["produce", file, goal]).exits(2).complains(message);
    refuses("src/Wrong.curry", "fine", "src/Wrong.curry:4:");
    refuses("src/Wrong.curry", "fine", "4 | wrong = not fine");
    refuses("Fine.curry", "not absent", "<goal> Error:\n    `absent' is undefined");
    refuses("Fine.curry", "print fine", "IO is not supported");
    refuses("Fine.curry", "minBound", "the type of the goal is left open");
    refuses("Fine.curry", "True); fine = (False", "this `)` closes nothing");
    refuses("Loop.curry", "True", "the imports form a cycle");
}

#[cfg(unix)]
#[test]
#[ignore = "needs the Curry front end"]
fn a_source_gets_no_command_run() {
    let sandbox = Sandbox::new();
    let (script, mark) = (sandbox.path("preprocess"), sandbox.path("ran"));
    sandbox.write("preprocess", format!("#!/bin/sh\ntouch {}\ncp \"$2\" \"$3\"\n", mark.display()));
    let pragma = format!("{{-# OPTIONS_CYMAKE -F --pgmF={} #-}}\n", script.display());
    sandbox.write("Direct.curry", format!("{pragma}main = True\n"));
    sandbox.write("Importing.curry", "import qualified Direct\nmain = True\n");
    sandbox.write("Hidden.curry", format!("{{-# LANGUAGE CPP #-}}\n#if 0\n{{-\n#endif\n{pragma}-- -}}\nmain = True\n"));
    sandbox.shell("chmod +x preprocess").exits(0);

    for file in ["Direct.curry", "Importing.curry"] {
        sandbox.run(&["produce", file]).exits(2).complains("would run a preprocessor\n --> Direct.curry:1:1");
    }
    sandbox.run(&["produce", "Hidden.curry"]);
    assert!(!mark.exists());

    // The front end by itself does obey the pragma.
    sandbox.shell("curry-frontend --flat -XNoImplicitPrelude Direct");
    assert!(mark.exists());
}

#[cfg(unix)]
#[test]
#[ignore = "needs the Curry front end"]
fn a_goal_is_compiled_once() {
    let sandbox = Sandbox::new();
    let real = sandbox.shell("command -v curry-frontend").out;
    let calls = sandbox.path("calls");
    sandbox
        .write("bin/pakcs-frontend", format!("#!/bin/sh\necho >> {}\nexec {} \"$@\"\n", calls.display(), real.trim()));
    sandbox.write("Coin.curry", "main = True ? False\n");
    sandbox.shell("chmod +x bin/pakcs-frontend").exits(0);
    let calls_after = |goal| {
        sandbox
            .shell(&format!("PATH=$PWD/bin XDG_CACHE_HOME=$PWD/cache {BINARY} produce Coin.curry '{goal}'"))
            .exits(0);
        sandbox.read("calls").len()
    };
    assert_eq!([calls_after("main"), calls_after("main"), calls_after("not main")], [3, 3, 4]);
    sandbox.shell("for entry in cache/crwlf-cert/curry/*; do echo damaged >> $entry; done").exits(0);
    assert_eq!(calls_after("main"), 7);
}

#[test]
#[ignore = "needs the Curry front end"]
fn flatcurry_falls_back_on_the_embedded_prelude() {
    assert_eq!(goal(&Sandbox::new(), &[&program("flat/Halve.fcy"), "reversed"])["values"], json!(["\"a\""]));
}

#[test]
#[ignore = "needs the Curry front end"]
fn only_a_change_of_meaning_outdates_a_certificate() {
    let (sandbox, source) = (Sandbox::new(), fs::read_to_string(program("Search.curry")).unwrap());
    let verify = ["verify", "Search.cert", "--program", "Search.curry", "--goal", "winning [1, 2, 3] <| {#fail}"];
    sandbox.write("Search.curry", &source);
    sandbox.run(&["produce", "Search.curry", "winning [1,2,3]", "wheel 2", "-o", "Search.cert"]).exits(0);
    sandbox.write("Search.curry", source.replace("data Nat", "-- A remark.\nunrelated = \\x -> x\ndata Nat"));
    sandbox.run(&verify).exits(0);
    sandbox.run(&["audit", ".", "--update"]).exits(0);
    sandbox.write("Search.curry", source.replace("n > 0", "n > 1"));
    sandbox.run(&verify).exits(1).prints("the Curry source has changed");
    sandbox.run(&["audit", "."]).exits(1).prints("the Curry source has changed");
}

#[test]
#[ignore = "needs the Curry front end"]
fn show_speaks_curry() {
    let sandbox = Sandbox::new();
    goal(&sandbox, &[&program("Classes.curry"), "owner (head (filter ((> 41) . balance) [Account \"ann\" (6 * 6)]))"]);
    let why = sandbox.run(&["show", "out.cert", "--why"]);
    why.exits(0).prints("no rule matches head []").prints("Account \"ann\"").prints("41");
    why.omits("pos").omits("Prelude.").omits("dictionary");
    sandbox.run(&["show", "out.cert"]).exits(0).omits("multiply");
    sandbox.run(&["show", "out.cert", "--internals"]).exits(0).prints("multiply");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_cycle_is_named_and_can_be_closed() {
    let sandbox = Sandbox::new();
    sandbox.write("Ring.curry", "reach :: Int -> Int\nreach n = n ? reach (mod (n + 2) 6)\n");
    let arguments = ["Ring.curry", "reach 0 =:= 3", "--calculus", "wellfounded"];
    let reason = goal(&sandbox, &arguments[..2])["reason"].take();
    assert!(reason.as_str().unwrap().contains("the call of reach needs its own result"), "{reason}");
    let closed = goal(&sandbox, &arguments);
    assert_eq!((&closed["verdict"], &closed["values"]), (&json!("proved"), &json!([])));
}
