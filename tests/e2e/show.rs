//! `show`: the command. The formats themselves are tested in `crwlf-render`.

use crate::support::Sandbox;

fn proved() -> Sandbox {
    let sandbox = Sandbox::with_cases(&["graph.crwl"]);
    sandbox.produce(&["graph.crwl", "path(c, d)"]);
    sandbox
}

#[test]
fn the_format_comes_from_the_flag_or_the_extension() {
    let sandbox = proved();
    for (format, file, mark) in [
        ("text", "a.txt", "path(c, d) ◁ {F}"),
        ("html", "a.html", "</html>"),
        ("latex", "a.tex", "bussproofs"),
        ("dot", "a.dot", "digraph"),
        ("json", "a.json", "\"steps\""),
    ] {
        let shown = sandbox.run(&["show", "out.cert", "--format", format]);
        assert_eq!(sandbox.run(&["show", "out.cert", "-o", file, "--color", "always"]).exits(0).out, "");
        assert_eq!(sandbox.read(file), shown.exits(0).prints(mark).out.as_bytes());
    }
    sandbox.run(&["show", "out.cert", "--format", "json"]).json();
}

#[test]
fn why_speaks_of_the_users_rules() {
    let sandbox = proved();
    sandbox
        .run(&["show", "out.cert", "--why"])
        .exits(0)
        .prints("c == d")
        .prints("path(next(c), d)")
        .prints("no rule of");
    sandbox.run(&["show", "out.cert", "--why", "--format", "dot"]).exits(2).complains("--why");
}

#[test]
fn depth_and_steps_shorten_the_derivation() {
    let sandbox = proved();
    let lines = |flags: &[&str]| sandbox.run(&[&["show", "out.cert"], flags].concat()).exits(0).out.lines().count();
    assert!(lines(&["--depth", "1"]) < lines(&[]));
    assert!(lines(&["--max-steps", "2"]) < lines(&[]));
}

#[test]
fn nothing_is_shown_of_a_rejected_certificate() {
    let sandbox = proved();
    sandbox.write("bad.cert", [&sandbox.read("out.cert")[..], &[0]].concat());
    assert_eq!(sandbox.run(&["show", "bad.cert"]).exits(1).complains("bad.cert").out, "");
    sandbox.run(&["show", "bad.cert", "-o", "bad.html"]).exits(1);
    assert!(!sandbox.path("bad.html").exists());
}

#[test]
fn names_and_lines_come_from_a_source_that_matches() {
    let sandbox = Sandbox::with_cases(&[]);
    sandbox.write("same.crwl", "% Two lines.\nsame(Left, Right) -> true <= Left == Right.\n");
    sandbox.write("other.crwl", "same(One, Two) -> false <= One == Two.\n");
    sandbox.produce(&["same.crwl", "same(a, b)"]);
    let (named, plain) = ("(line 2)  same(Left, Right)", "rule 1 of same  same(X1, X2)");
    sandbox.run(&["show", "out.cert"]).exits(0).prints(plain);
    sandbox.run(&["show", "out.cert", "--program", "same.crwl"]).exits(0).prints(named);
    sandbox.run(&["show", "out.cert", "--program", "other.crwl"]).exits(0).prints(plain).complains("other.crwl is not");
    sandbox.run(&["show", "out.cert", "--program", "absent.crwl"]).exits(2).complains("absent.crwl");

    sandbox.write("broken.crwl", "same(");
    for (name, expected) in [("same", named), ("same-0123abcd", named), ("other", plain), ("broken", plain)] {
        let file = format!("{name}.cert");
        sandbox.write(&file, sandbox.read("out.cert"));
        assert_eq!(sandbox.run(&["show", &file]).exits(0).prints(expected).err, "");
    }
}

#[test]
fn the_program_is_not_overwritten() {
    let sandbox = proved();
    sandbox.write("rules", sandbox.read("graph.crwl"));
    sandbox.run(&["show", "out.cert", "--program", "rules", "-o", "rules"]).exits(2).complains("it is the input");
    assert_eq!(sandbox.read("rules"), sandbox.read("graph.crwl"));
}

#[test]
fn free_variables_keep_their_names_without_the_source() {
    let sandbox = Sandbox::with_cases(&[]);
    sandbox.write("pets.crwl", "owns(ann, cat) -> true.");
    sandbox.produce(&["pets.crwl", "owns(Who, cat) == true where Who free"]);
    let why = sandbox.run(&["show", "out.cert", "--why"]);
    assert!(!why.exits(0).prints("gives {Who = ann}").out.contains('#'));
    sandbox.run(&["show", "out.cert", "--internals"]).exits(0).prints("_ -> ann.");
    sandbox.run(&["show", "out.cert", "--why", "--program", "pets.crwl"]).exits(0).prints("gives {Who = ann}");
}

const SHOP: &str = "\
data Nat = Z | S Nat

discount :: Int -> Int
discount amount | amount > 100 = amount - 10
                | amount > 50  = amount - 3

receipt :: [Int] -> (Int, Int)
receipt prices = let total = foldr (+) 0 (filter (> 0) prices) in (total, discount total)

plus :: Nat -> Nat -> Nat
plus Z n = n
plus (S m) n = S (plus m n)

halve :: Nat -> Nat
halve whole | plus half half =:= whole = half where half free

root :: Int -> Int
root square | side * side =:= square = side where side free
";

#[test]
#[ignore = "needs the Curry front end"]
fn beside_its_source_a_curry_proof_has_the_users_rules_and_names() {
    let sandbox = Sandbox::new();
    sandbox.write("Shop.curry", SHOP);
    let show = |more: &[&str]| sandbox.run(&[&["show", "out.cert", "--program", "Shop.curry"], more].concat());
    for version in ["1", "2"] {
        sandbox.produce(&["Shop.curry", "receipt [3, 4]", "halve (S (S Z))", "--format-version", version]);
        for format in ["text", "latex", "dot"] {
            let output = show(&["--format", format]);
            output.exits(0).omits("X1").omits("<in ").omits("char60}in ").omits("rule 2 of apply");
        }
        show(&["--format", "html"]).exits(0).omits("X1").omits("u003cin ").omits("lt;in ").omits("i one");
        show(&["--why"]).exits(0).prints("guard 2 of discount (Shop.curry:5) needs 7 > 50").omits("<in ");
        show(&[]).exits(0).prints("amount > 50").prints("receipt … where total = 7").omits("rule 2 of foldr");
        show(&["--internals"]).exits(0).prints("rule 2 of <in discount>").prints("X1");
    }
}
