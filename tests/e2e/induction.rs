//! Proofs by induction. The tests of Curry need its front end.

use std::fs;

use crate::support::{Sandbox, relabelled, repository};

const NUMBERS: &str = "nat -> z. nat -> s(nat). add(z, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).";
const COMMUTES: &str = "add(X, Y) <> add(Y, X) where X = nat, Y = nat";

#[test]
fn a_goal_with_generators_is_refuted_and_shown_by_its_lemmas() {
    let sandbox = Sandbox::new();
    sandbox.write("add.crwl", NUMBERS);
    assert_eq!(sandbox.goal(&["add.crwl", COMMUTES, "--calculus", "wellfounded"])["verdict"], "refuted");
    sandbox.run(&["verify", "out.cert"]).exits(0).prints("paper, reductions, induction");
    sandbox.run(&["verify", "out.cert", "--allow", "paper,reductions,refutations"]).exits(1);
    let why = sandbox.run(&["show", "out.cert", "--why", "--program", "add.crwl"]);
    why.prints("add(X, Y) = add(Y, X); by induction on X").prints("case X = s(Z): by lemma");

    let older = ["add.crwl", COMMUTES, "--calculus", "wellfounded", "--format-version", "2", "--max-steps", "2000000"];
    assert_eq!(sandbox.goal(&older)["verdict"], "undecided");
}

#[test]
#[ignore = "needs the Curry front end"]
fn each_property_gets_the_verdict_that_its_name_starts_with() {
    let sandbox = Sandbox::new();
    sandbox.write("Induction.curry", fs::read(repository("tests/curry/Induction.curry")).unwrap());
    let report = sandbox.run(&["check", "Induction.curry", "--json", "-o", "./"]).exits(0).json();
    let properties = report["properties"].as_array().unwrap();
    assert!(properties.len() > 30);
    for property in properties {
        assert!(property["name"].as_str().unwrap().starts_with(property["verdict"].as_str().unwrap()), "{property}");
    }
    for (name, obstacle) in [
        ("testedPartial", "`stopsAtBig` is not total"),
        ("testedEndless", "is not known to be total"),
        ("testedChoice", "makes a choice"),
    ] {
        let notes = properties.iter().find(|it| it["name"] == name).unwrap()["notes"].to_string();
        assert!(notes.contains(obstacle), "{name}: {notes}");
    }
    sandbox.run(&["audit", "."]).exits(0).prints("where functions are total and deterministic");
    let why = sandbox.run(&["show", "Induction.provedAddCommutes.cert", "--why", "--program", "Induction.curry"]);
    why.prints("add x y = add y x; by induction on x")
        .prints("case x = S z: by lemma")
        .prints("`add` is total")
        .omits("X1")
        .omits("Test.Prop");
}

const HELPED: &str = "\
import Test.Prop
data Nat = Z | S Nat deriving (Eq, Show)
add, mul :: Nat -> Nat -> Nat
add Z n = n
add (S m) n = S (add m n)
mul Z _ = Z
mul (S m) n = add n (mul m n)
fac :: Nat -> Nat
fac Z = S Z
fac (S n) = mul (S n) (fac n)
facOnto :: Nat -> Nat -> Nat
facOnto Z a = a
facOnto (S n) a = facOnto n (mul a (S n))
same n = facOnto n (S Z) -=- fac n
wrong n = fac n -=- S n
";

#[test]
#[ignore = "needs the Curry front end"]
fn a_proof_is_of_the_property_that_it_names_and_of_no_helper() {
    let sandbox = Sandbox::new();
    sandbox.write("Fac.curry", format!("{HELPED}plain m n = add m n -=- add n m\n"));
    sandbox.run(&["check", "Fac.curry", "--only", "plain", "-o", "plain.cert"]).exits(0).prints("proved: plain");
    let bytes = sandbox.read("plain.cert");
    for (key, value) in [("property", "wrong"), ("induction", "wrong"), ("induction", "nothing")] {
        sandbox.write("forged.cert", relabelled(&bytes, key, value));
        sandbox.run(&["verify", "forged.cert", "--program", "Fac.curry"]).exits(1).omits("proved");
    }
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_stated_lemma_helps() {
    let sandbox = Sandbox::new();
    let check = |lemmas: &str| {
        sandbox.write("Fac.curry", format!("{HELPED}{lemmas}"));
        sandbox.run(&["check", "Fac.curry", "--only", "same", "-o", "same.cert"])
    };
    check("").exits(0).prints("tested: same").prints("it is stuck at the case");
    check("associates a b c = mul (mul a b) c -=- mul a (mul b c)\nonto n a = facOnto n a -=- mul a (fac n)\n")
        .prints("proved: same");
    sandbox.run(&["verify", "same.cert", "--program", "Fac.curry"]).exits(0).prints("proved: same");
}
