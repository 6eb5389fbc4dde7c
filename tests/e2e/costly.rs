//! Short input that stands for far more text than any command may print.

use crwlf_check::format::{
    Calculus, Certificate, Condition, FAIL, FIRST_DECLARED, Kind, Program, Rule, Step, Symbol, Term,
};

use crate::support::Sandbox;

/// The most that a command prints of one certificate, with room for the item that passes the total.
const MOST: usize = 40 << 20;

fn symbol(name: &str, kind: Kind, arity: u32) -> Symbol {
    Symbol { name: name.into(), kind, arity }
}

/// The command ends with status 0 in little memory, and prints no more than [`MOST`].
#[track_caller]
fn bounded(sandbox: &Sandbox, command: &str) -> String {
    let output = sandbox.shell(&format!("ulimit -v 600000; RAYON_NUM_THREADS=1 crwlf-cert {command}"));
    assert!(output.exits(0).out.len() <= MOST, "{command} prints {} bytes", output.out.len());
    output.out
}

#[test]
fn a_long_statement_that_is_repeated() {
    let leaf = Step::Rule3 { constructor: FIRST_DECLARED, premises: vec![] };
    let pair = Step::Rule3 { constructor: FIRST_DECLARED + 1, premises: vec![1, 1] };
    let certificate = Certificate {
        program: Program::default(),
        calculus: Calculus::Paper,
        symbols: vec![symbol(&"z".repeat(1000), Kind::Constructor, 0), symbol("p", Kind::Constructor, 2)],
        steps: [vec![leaf], vec![pair; 8]].concat(),
        statements: vec![8; 20_000],
    };
    let sandbox = Sandbox::new();
    sandbox.write("x.cert", certificate.encode());
    assert!(bounded(&sandbox, "verify x.cert").contains("further statements left out"));
    let seen: serde_json::Value = serde_json::from_str(&bounded(&sandbox, "verify x.cert --json")).unwrap();
    assert!(seen["statements"][0].as_str().unwrap().starts_with("p(p(") && seen["statements"][19_999] == "…");
}

#[test]
fn long_values_in_many_goals() {
    let sandbox = Sandbox::new();
    let goals = "?- w(f, f, f, f, f, f, f, f, f, f).\n".repeat(30);
    sandbox.write("p.crwl", format!("f -> {}. f -> {}.\n{goals}", "a".repeat(1000), "b".repeat(1000)));
    assert!(bounded(&sandbox, "produce p.crwl -o x.cert").contains("left out"));
    bounded(&sandbox, "verify x.cert");

    let last = sandbox.shell("crwlf-cert produce p.crwl -o x.cert --json | tail -c 300").out;
    assert!(last.contains(r#""sas":null,"values":null,"omitted":"#), "{last}");
    let cut = sandbox.shell("crwlf-cert denote p.crwl 'w(f, f, f, f, f, f, f, f, f, f)' | tail -n 1");
    cut.prints("the length of this list");
}

#[test]
fn long_rules_and_many_conditions() {
    let name = |text: &str| symbol(text, Kind::Constructor, 0);
    let terms = [FIRST_DECLARED, FIRST_DECLARED + 1].map(|symbol| Term::Apply(symbol, vec![]));
    let rule = |conditions| Rule { head: 0, body: 9, conditions: vec![Condition::Joinable(9, 9); conditions] };
    let certificate = Certificate {
        program: Program {
            symbols: vec![symbol("f", Kind::Function, 0), name(&"z".repeat(1000)), symbol("p", Kind::Constructor, 2)],
            terms: [terms.to_vec(), vec![Term::Apply(FIRST_DECLARED + 2, vec![1, 1]); 8]].concat(),
            rules: [vec![rule(20_000)], vec![rule(0); 20_000]].concat(),
        },
        calculus: Calculus::Paper,
        symbols: vec![],
        steps: vec![Step::Rule3 { constructor: FAIL, premises: vec![] }],
        statements: vec![0],
    };
    let (sandbox, bytes) = (Sandbox::new(), certificate.encode());
    sandbox.write("x.cert", &bytes);
    bounded(&sandbox, &format!("audit . {}", crwlf_check::sha256(&bytes)));
    sandbox.write("x.crwl", "f -> a.");
    assert!(sandbox.run(&["verify", "x.cert", "--program", "x.crwl"]).exits(1).out.len() < 20_000);
}
