//! The certificates that the tests display.

use crwlf_check::format::{Calculus, Certificate, Kind, Program, Rule, Step, Symbol, Term};
use crwlf_render::Derivation;

pub const EXAMPLE5: &str = "
    coin -> z.
    coin -> s(z).
    h -> s(z).
    h -> s(h).
    mb(X, [Y|Ys]) -> t <= X == Y.
    mb(X, [Y|Ys]) -> t <= mb(X, Ys) == t.";

pub const GRAPH: &str = "
    next(a) -> b.
    next(a) -> c.
    next(b) -> c.
    next(b) -> d.
    path(X, Y) -> true <= X == Y.
    path(X, Y) -> true <= X <> Y, path(next(X), Y) == true.
    safe(X) -> fails(path(X, d)).";

/// Names that are markup in one format or another.
pub const HOSTILE: [&str; 8] = [
    "</script><script>document.title='x'</script>",
    "<!--<img src=x onerror=alert(1)>",
    r"\input{absent}",
    r#"a"b'c\"#,
    "100% & $#_^^5c~",
    r"&lt;\N\l",
    "@data@",
    "ñ猫🐈",
];

pub fn checked(certificate: &Certificate) -> Derivation {
    Derivation::new(&certificate.encode(), Default::default()).unwrap()
}

pub fn proved(source: &str, goals: &[&str]) -> Derivation {
    let mut program = crwlf_syntax::parse("test.crwl", source).unwrap().program;
    let goals: Vec<_> = goals.iter().map(|goal| program.parse_goal(goal).unwrap().0).collect();
    derived(&program, &goals)
}

pub fn derived(program: &crwlf_syntax::Program, goals: &[crwlf_syntax::Goal]) -> Derivation {
    let mut options = crwlf_prove::Options::default();
    (options.calculus, options.timeout) = (program.calculus(), None);
    let bytes = crwlf_prove::prove(program, goals, &options).certificate.unwrap();
    Derivation::new(&bytes, Default::default()).unwrap()
}

pub fn example5() -> Derivation {
    proved(EXAMPLE5, &["mb(coin, [s(h)]) <| {#fail}"])
}

pub fn every_rule() -> Derivation {
    let goals = [
        "mb(coin, [s(h)])",
        "safe(a)",
        "safe(c)",
        "path(a, d) -> true",
        "p(X, h) -> p(X, s(#bot))",
        "X </> X",
        // Only rule 1 and rule 5 can give these.
        "a <| {#bot}",
        "rigid(X) <| {b, #bot}",
    ];
    proved(&format!("{EXAMPLE5} {GRAPH} rigid(a) -> a. rigid(X) -> b."), &goals)
}

/// Each hostile name as a function, and as a constructor that clashes with its pattern.
pub fn hostile() -> Derivation {
    let rules = HOSTILE.map(|name| format!("`{name}`(a) -> `c{name}`. `{name}`(`c{name}`) -> a."));
    let goals = HOSTILE.map(|name| format!("`{name}`(a)"));
    proved(&rules.join("\n"), &goals.each_ref().map(String::as_str))
}

/// A function with so many rules, called on what only the last of them matches.
pub fn table(rules: usize) -> Derivation {
    let source: String = (1..=rules).map(|n| format!("next(n{n}) -> n{}.\n", n + 1)).collect();
    proved(&source, &[&format!("next(n{rules})")])
}

pub fn symbol(name: &str, kind: Kind, arity: u32) -> Symbol {
    Symbol { name: name.into(), kind, arity }
}

/// `down(n) ◁ {done}` in 3n + 4 steps, for `down(s(X)) -> down(X). down(z) -> done.`
pub fn chain(n: u32) -> Certificate {
    let (s, down, z, done) = (5, 6, 7, 8);
    let program = Program {
        symbols: vec![
            symbol("s", Kind::Constructor, 1),
            symbol("down", Kind::Function, 1),
            symbol("z", Kind::Constructor, 0),
            symbol("done", Kind::Constructor, 0),
        ],
        terms: vec![
            Term::Variable(0),
            Term::Apply(s, vec![1]),
            Term::Apply(down, vec![1]),
            Term::Apply(down, vec![3]),
            Term::Apply(z, vec![]),
            Term::Apply(down, vec![1]),
            Term::Apply(done, vec![]),
        ],
        rules: vec![Rule { head: 2, body: 3, conditions: vec![] }, Rule { head: 5, body: 6, conditions: vec![] }],
    };
    let call = || Step::Rule4 { function: down, premises: vec![2], contributions: vec![1] };
    let mut steps = vec![
        Step::Rule3 { constructor: done, premises: vec![] },
        Step::Rule3 { constructor: z, premises: vec![] },
        Step::Rule6 { rule: 1, tuple: vec![1], body: 2, conditions: vec![] },
        call(),
    ];
    for _ in 0..n {
        steps.push(Step::Rule3 { constructor: s, premises: vec![3] });
        steps.extend([Step::Rule6 { rule: 0, tuple: vec![1], body: 2, conditions: vec![] }, call()]);
    }
    Certificate { program, calculus: Calculus::Pruned, symbols: vec![], steps, statements: vec![3 * n + 3] }
}

/// A term of 2^60 leaves that shares its halves. Each leaf is the call `coin`, so no step is about a c-term.
pub fn tower() -> Derivation {
    let symbols = vec![symbol("coin", Kind::Function, 0), symbol("heads", Kind::Constructor, 0)];
    let terms = vec![Term::Apply(5, vec![]), Term::Apply(6, vec![])];
    let program = Program { symbols, terms, rules: vec![Rule { head: 0, body: 1, conditions: vec![] }] };
    let mut steps = vec![
        Step::Rule3 { constructor: 6, premises: vec![] },
        Step::Rule6 { rule: 0, tuple: vec![], body: 1, conditions: vec![] },
        Step::Rule4 { function: 5, premises: vec![], contributions: vec![1] },
    ];
    steps.extend(vec![Step::Rule3 { constructor: 7, premises: vec![1, 1] }; 60]);
    let symbols = vec![symbol("node", Kind::Constructor, 2)];
    checked(&Certificate { program, calculus: Calculus::Paper, symbols, steps, statements: vec![62] })
}
