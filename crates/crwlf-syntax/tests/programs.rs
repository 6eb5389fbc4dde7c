//! What `.crwl` programs mean.

mod common;

use common::{BASICS, program};
use crwlf_syntax::{Calculus, Kind, Node, Program, SymbolId, parse};

#[test]
fn the_wellfounded_directive_allows_no_more_to_a_caller_that_does_not_ask() {
    let cyclic = program("calculus wellfounded. calculus wellfounded");
    assert_eq!((cyclic.calculus(), cyclic.is_wellfounded()), (Some(Calculus::Pruned), true));
    assert_eq!(cyclic.to_string(), "calculus wellfounded.\n");
    assert!(!program("calculus pruned").is_wellfounded());
    assert!(crwlf_syntax::parse("test.crwl", "calculus pruned. calculus wellfounded.").is_err());
}

#[test]
fn sugar_and_spellings() {
    for (source, printed) in [
        ("", ""),
        ("% nothing", ""),
        ("f → a ⇐ a ⋈ b, c /= d", "f -> a <= a == b, c <> d.\n"),
        ("f->a<==a><b,c<>d,e", "f -> a <= a == b, c <> d, e == true.\n"),
        ("f -> a g -> b\nh -> c", "f -> a.\ng -> b.\nh -> c.\n"),
        ("f -> a <= p\ng -> b", "f -> a <= p == true.\ng -> b.\n"),
        ("f -> a\n?- f\ng -> b", "f -> a.\ng -> b.\n?- f.\n"),
        ("f -> 2.g -> s(s(0)).", "f -> 2.\ng -> 2.\n"),
        ("f -> s(10000000)", "f -> s(10000000).\n"),
        ("f([A,B|[C|[]]], [_|T]) -> [[]|T]", "f([X1, X2, X3], [X4|X5]) -> [[]|X5].\n"),
        ("f -> `[|]`(a, `[]`)", "f -> [a].\n"),
        ("f(_, _, _A, Ä') -> g(Ä', _A)", "f(X1, X2, X3, X4) -> g(X4, X3).\n"),
        ("`f`(`X`, X) -> `#bot`(`a %b`, `7`, X)", "f(`X`, X1) -> `#bot`(`a %b`, `7`, X1).\n"),
        ("größe'(数) -> cafe\u{301}", "größe'(数) -> caf\u{e9}.\n"),
        ("f -> क्ष", "f -> `क्ष`.\n"),
        ("default(X) -> calculus\nf -> a", "`default`(X1) -> `calculus`.\nf -> a.\n"),
        ("s(X) -> z. f -> s(z)", "s(X1) -> z.\nf -> s(z).\n"),
        ("f -> s(z). z -> a", "f -> s(z).\nz -> a.\n"),
        ("f -> 0. s -> a", "f -> z.\ns -> a.\n"),
        ("calculus paper\ncalculus paper.", "calculus paper.\n"),
    ] {
        assert_eq!(program(source).to_string(), printed, "{source:?}");
        assert_eq!(program(printed).to_string(), printed);
    }
}

#[test]
fn built_in_symbols_come_first() {
    let program = program("f(c) -> c");
    let found: Vec<_> = program.symbols().iter().map(|s| (s.name.as_str(), s.arity, s.kind)).collect();
    let expected = [
        ("#bot", 0, Kind::Bottom),
        ("#fail", 0, Kind::Fail),
        ("fails", 1, Kind::Fails),
        ("true", 0, Kind::Constructor),
        ("false", 0, Kind::Constructor),
        ("c", 0, Kind::Constructor),
        ("f", 1, Kind::Function),
    ];
    assert_eq!(found, expected);
    assert_eq!(program.lookup("false"), Some(SymbolId::FALSE));
    assert_eq!(program.lookup("#bot"), None);
    assert_eq!((program.calculus(), program.is_rec()), (None, false));
}

#[test]
fn terms_are_shared_and_ordered() {
    let program = program("f(X) -> p(g(X, 2), h(X, 2), g(X, s(1))). k(Y) -> h(Y, 2). calculus pruned.");
    let nodes: Vec<_> = program.terms().map(|term| program.node(term)).collect();
    for (term, node) in program.terms().zip(&nodes) {
        assert_eq!(nodes.iter().filter(|other| *other == node).count(), 1, "{node:?}");
        if let Node::Apply(_, arguments) = node {
            assert!(arguments.iter().all(|&argument| argument < term));
        }
    }
    assert_eq!(program.calculus(), Some(Calculus::Pruned));
}

#[test]
fn spelling_and_goals_leave_the_rules_alone() {
    let plain = program("f([X, 1]) -> z <= p(X). p(a) -> true.");
    let other = program("?- q(b, Y).\nf([Item|[s(z)]]) → 0 ⇐ p(Item) ⋈ true % why\n`p`(a)->true");
    assert_eq!(plain.rules(), other.rules());
    assert_eq!(plain.symbols(), &other.symbols()[..plain.symbols().len()]);
}

#[test]
fn default_keeps_its_patterns_and_conditions() {
    let source = "default h([X|Xs], a) -> X <= p(X). h([], Y) -> h([Y], h'). p(a) -> true.";
    let expected = "\
h(X1, X2) -> h''(X1, X2).
h([X1|X2], a) -> X1 <= fails(h''([X1|X2], a)) == true, p(X1) == true.
h''([], X1) -> h([X1], h').
p(a) -> true.
";
    let translated = program(source);
    assert_eq!(translated.to_string(), expected);
    let variables: Vec<_> = translated.rules().iter().map(|rule| rule.variables).collect();
    assert_eq!(variables, [2, 2, 1, 0]);
    assert_eq!(program("default h(a) -> b").to_string(), "h(a) -> b.\n");
}

#[test]
fn depth_costs_no_stack() {
    let depth = 1_000_000;
    let nested = |open: &str, close: &str| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    let source = format!("f({}) -> {}.\ng -> [{}].\n", nested("c(", ")"), nested("[", "]"), nested("a, ", ""));
    assert!(program(&source).to_string() == source);
}

#[test]
fn a_huge_shared_term_is_cut() {
    let mut program = program("f -> né(a, a)");
    let node = program.lookup("né").unwrap();
    let term = (0..60).fold(program.rules()[0].body, |half, _| program.apply(node, &[half, half]));
    assert_eq!(program.term_text(term, 10), "né(né(n…");
    assert_eq!(program.term_text(program.rules()[0].body, 9), "né(a, a)");
    assert!(!program.reaches_fails(&crwlf_syntax::Goal::Evaluate(term)));
}

#[test]
fn programs_can_cross_threads() {
    let program: Program = program(BASICS);
    let printed = std::thread::scope(|scope| scope.spawn(|| program.clone().to_string()).join());
    assert_eq!(printed.unwrap(), program.to_string());
}

/// Every text that is one edit from a program is refused with a place, or prints to a fixed point.
#[test]
fn damaged_programs() {
    let source = "f([X|Y], 2) → `a b` <= g(X), X <> Y. % c\r\ndefault f(_, _) -> s(z)\n?- f(A, _) <| {#bot}.";
    let inserts = ["", "(", ")", "[", "|", ",", ".", "`", "\n", "%", "é", "\u{1b}", "->", "X", "9", " default "];
    let (mut accepted, mut refused) = (0, 0);
    for ((at, c), insert) in source.char_indices().flat_map(|place| inserts.map(|insert| (place, insert))) {
        for rest in [&source[at..], &source[at + c.len_utf8()..], ""] {
            match parse("damaged", &format!("{}{insert}{rest}", &source[..at])) {
                Ok(parsed) => {
                    accepted += 1;
                    let printed = parsed.program.to_string();
                    assert_eq!(program(&printed).to_string(), printed);
                }
                Err(errors) => {
                    refused += 1;
                    let shown = errors.to_string();
                    assert!(shown.contains("--> damaged:") && !shown.contains('\u{1b}'), "{shown}");
                }
            }
        }
    }
    assert!(accepted > 100 && refused > 100);
}
