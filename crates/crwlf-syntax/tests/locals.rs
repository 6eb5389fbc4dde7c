//! Free and local variables in rules and goals.

mod common;

use common::{assert_error, program};
use crwlf_syntax::{Generated, Program, Question, parse, parse_rec};

const LAST: &str = "
app([], Ys) -> Ys.
app([X|Xs], Ys) -> [X|app(Xs, Ys)].
last(Xs) -> E <= app(_, [E]) == Xs where E free.
";

fn ask(program: &mut Program, goal: &str) -> Question {
    program.ask(goal).unwrap().0
}

/// The goal that is to be proved, and then the rules that it added.
fn translation(source: &str, goal: &str) -> Vec<String> {
    let mut program = program(source);
    let before = program.rules().len();
    let question = ask(&mut program, goal);
    let goal = program.goal_text(&question.goal, usize::MAX);
    [goal].into_iter().chain(program.to_string().lines().skip(before).map(String::from)).collect()
}

fn domain(program: &mut Program, goal: &str) -> Option<String> {
    let domain = ask(program, goal).domain?;
    Some(domain.iter().map(|&c| program.symbol(c).name.as_str()).collect::<Vec<_>>().join(" "))
}

#[test]
fn local_variables_are_bound_in_layers() {
    let expected = "\
f(s(X1)) -> `f#where1`(s(X1), `#free`, g(X1)).
g(X1) -> p(`#free`, `#free`).
`f#where1`(s(X1), X2, X3) -> `f#where2`(s(X1), X2, X3, p(X2, X3)).
`f#where2`(s(X1), X2, X3, X4) -> X4 <= X2 <> z.
`#free` -> z.
`#free` -> s(`#free`).
`#free` -> p(`#free`, `#free`).
";
    let text = "f(s(N)) -> C <= A <> z\n  where C = p(A, B), A free, B = g(N)\ng(_) -> p(_, _)";
    assert_eq!(program(text).to_string(), expected);
    assert_eq!(program(expected).to_string(), expected);

    let program = program(text);
    let origin = program.origin(3).unwrap();
    assert_eq!((origin.file, origin.line, origin.variables), ("test.crwl", 1, vec!["N", "A", "B", "C"]));
    assert_eq!(origin.written, Some("f(s(N)) -> C <= A <> z where C = p(A, B), A free, B = g(N)"));
    assert_eq!(program.origin(1).unwrap().line, 3);
    assert_eq!(program.origin(4), None);
}

#[test]
fn a_default_rule_looks_at_every_instance_of_the_others() {
    let expected = "\
`h'`(X1) -> `h#where1`(X1, `#free`).
h(X1) -> `h'`(X1).
h(X1) -> `h#where2`(X1, a) <= fails(`h'`(X1)) == true.
`h#where1`(X1, X2) -> X2 <= X1 <> X2.
`h#where2`(X1, X2) -> X2.
`#free` -> a.
";
    let program = program("h(X) -> Y <= X <> Y where Y free.\r\ndefault h(X) -> Y where Y = a.");
    assert_eq!(program.to_string(), expected.replace("`h'`", "h'"));
    let lines: Vec<_> = (0..5).map(|rule| program.origin(rule).unwrap().line).collect();
    assert_eq!(lines, [1, 2, 2, 1, 2]);
    assert!(program.origin(1).unwrap().variables.is_empty());
}

#[test]
fn where_and_free_are_still_names() {
    let text = "f -> a where -> free where(X) -> b";
    assert!(parse("test.crwl", text).is_err(), "`where` has two arities");
    assert_eq!(program("f -> a where(X) -> free g -> where(X) where X free free -> a").rules().len(), 6);
    assert_eq!(program("f -> where where -> free").to_string(), "f -> where.\nwhere -> free.\n");
    assert_eq!(program("?- f where(X) -> X").to_string(), "where(X1) -> X1.\n?- f.\n");
}

#[test]
fn a_goal_without_where_keeps_its_rigid_variables() {
    assert_eq!(translation("f(X) -> X", "f(p(_, X, _))"), ["f(p(_1, X, _2))"]);
    assert_eq!(translation(LAST, "app([a], _)"), ["app([a], _1)"]);
    assert_eq!(translation(LAST, "last([[]])"), ["last([[]])"]);
}

#[test]
fn each_form_of_goal_has_its_translation() {
    let rules = |goal: &str| translation("f(a) -> a", goal).join("\n").replace(&format!("`?- {goal}`"), "G");
    let cases = [
        (
            "f(X) where X free",
            "G\n`#free` -> a.\nG -> `#goal1#where1`(`#free`).\n`#goal1#where1`(X1) -> `#goal1#where2`(X1, f(X1)).\n\
             `#goal1#where2`(X1, X2) -> `#answer1`(X1, X2) <= X2 == X2, X1 == X1.",
        ),
        (
            "f(X) <> f(_) where X free",
            "G\n`#free` -> a.\nG -> `#goal1#where1`(`#free`).\n\
             `#goal1#where1`(X1) -> `#answer1`(X1, true) <= f(X1) <> f(`#free`), X1 == X1.",
        ),
        (
            "X >/< C where C = f(a), X free",
            "G\n`#free` -> a.\nG -> `#goal1#where2`(`#free`).\n\
             `#goal1#where2`(X1) -> `#answer1`(X1, true) <= fails(`#goal1`(X1)) == true, X1 == X1.\n\
             `#goal1`(X1) -> `#goal1#where1`(X1, f(a)).\n`#goal1#where1`(X1, X2) -> true <= X1 == X2.",
        ),
        (
            "C </> Y where C = f(#bot)",
            "G(Y, #bot) >/< true\nG(X1, X2) -> `#goal1#where1`(X1, X2, f(X2)).\n\
             `#goal1#where1`(X1, X2, X3) -> true <= X3 <> X1.",
        ),
        (
            "f(X) <| {#fail} where X free",
            "G <| {#fail}\n`#free` -> a.\nG -> `#goal1#where1`(`#free`).\n`#goal1#where1`(X1) -> f(X1).",
        ),
        ("C -> a where C = f(a)", "G -> a\nG -> `#goal1#where1`(f(a)).\n`#goal1#where1`(X1) -> X1."),
    ];
    for (goal, expected) in cases {
        assert_eq!(rules(goal), expected, "{goal}");
    }
    let question = ask(&mut program(LAST), "app(Y, X) == Z where X, Y free, Z = [a]");
    assert_eq!((question.unknowns, question.is_constraint), (vec!["X".into(), "Y".into()], true));
}

#[test]
fn each_goal_has_a_domain_of_its_own() {
    let mut lists = program(&format!("{LAST} ?- last([other])."));
    assert_eq!(domain(&mut lists, "last([b, a])").unwrap(), "[] a b [|]");
    assert_eq!(domain(&mut lists, "last([2]) <| {c}").unwrap(), "[] c z s [|]");
    assert_eq!(domain(&mut lists, "last([])").unwrap(), "[] [|]");
    assert_eq!(domain(&mut lists, "app([d], X) where X = []"), None);
    assert_eq!(domain(&mut lists, "app([d], X) where X = _").unwrap(), "[] d [|]");

    let expected = [
        "`last#domain1`([a])",
        "`#free#domain1` -> [].",
        "`#free#domain1` -> a.",
        "`#free#domain1` -> [`#free#domain1`|`#free#domain1`].",
        "`last#domain1`(X1) -> `last#where1#domain1`(X1, `#free#domain1`).",
        "`last#where1#domain1`(X1, X2) -> X2 <= app(`#free#domain1`, [X2]) == X1.",
        "`?- last([a])` -> true.",
    ];
    assert_eq!(translation(LAST, "last([a])"), expected);
}

#[test]
fn true_and_false_are_in_a_domain_where_they_can_matter() {
    for (source, goal, expected) in [
        ("f(a) -> a", "f(X)", "a"),
        ("f(a) -> a. default f(X) -> b", "f(X)", "a b"),
        ("f(a) -> a", "f(X) == false", "a false"),
        ("f(a) -> a <= fails(f(b))", "f(X)", "a b true"),
        ("f(a) -> a", "fails(f(X)) == true", "a true"),
        ("f(a) -> a", "fails(f(a)) == X", "a false true"),
        ("f(a) -> fails(f(b))", "f(X)", "a b false true"),
        ("f(s(X)) -> X", "f(X)", "s true false"),
        ("f(s(X)) -> X", "f(X) == a", "a s"),
    ] {
        assert_eq!(domain(&mut program(source), &format!("{goal} where X free")).unwrap(), expected, "{source}");
    }
}

#[test]
fn goals_about_a_specification_can_have_free_variables() {
    let text = "CONS Zero : -> N  Up : N -> N  spare : -> N OPNS f : N -> N  g : -> N VARS n : N RULES f(Up(n)) -> n";
    let mut program = parse_rec("test.rec", text).unwrap().program;
    let (question, warnings) = program.ask("f(n) = f(m) where n, M free, m = Up(M)").unwrap();
    assert_eq!((question.unknowns, warnings), (vec!["n".into(), "M".into()], Vec::new()));
    assert_eq!(domain(&mut program, "f(X) where X free").unwrap(), "Zero spare Up");
    assert_error("", program.ask("f(Zero) where Zero free").err(), "1:15", "is a symbol of the program");
}

#[test]
fn fails_is_in_reach_through_what_goals_add() {
    let mut program = program("p(a) -> a. q -> fails(p(_)). r -> p(_).");
    for (goal, expected) in [
        ("q == b", true),
        ("r == b", false),
        ("p(X) where X free", false),
        ("p(X) >/< a where X free", true),
        ("C where C = D, D = q", true),
    ] {
        let goal = ask(&mut program, goal).goal;
        assert_eq!(program.reaches_fails(&goal), expected, "{}", program.goal_text(&goal, 80));
    }
    assert_error("", program.ask("C -> a where C = q").err(), "1:18", "leads to `fails`");
}

#[test]
fn generated_names_tell_what_they_stand_for() {
    for (name, expected) in [
        ("#free", Some(Generated::Generator)),
        ("#free#domain2", Some(Generated::Generator)),
        ("f#where1#domain2", Some(Generated::Where("f"))),
        ("f'#domain2", Some(Generated::Copy("f'"))),
        ("#goal3#where1", Some(Generated::GoalPart)),
        ("#answer2", Some(Generated::Answer)),
        ("?- \\'A\\/\\'", Some(Generated::Goal("`A\\`".into()))),
        ("f#where", None),
        ("?", None),
    ] {
        assert_eq!(Generated::of(name), expected, "{name}");
    }
}

#[test]
fn errors_give_the_place_and_the_remedy() {
    let long = format!("{} -> X where X = a", "f".repeat(1000));
    let chain: Vec<_> = (0..4000).map(|i| format!("X{i} = s(X{})", i + 1)).collect();
    let chain = format!("f(X4000) -> a where {}", chain.join(", "));
    for (input, place, words) in [
        ("f(X) -> Y <= g(Y) == X", "1:9", "`where Y free`"),
        ("f(X) -> X where X free", "1:17", "is in the head"),
        ("f -> X where X, X free", "1:17", "declared twice"),
        ("f -> X where X = Y, Y = s(Z), Z = Y", "1:21", "`Y` is defined in terms of itself"),
        ("f -> X where X = Y", "1:18", "extra variable `Y`"),
        ("f -> a where _ free", "1:14", "free already"),
        ("f -> X where X.", "1:15", "`free` or `=`"),
        ("f -> X where X == a", "1:16", "`where X = e`"),
        ("f -> X where X, Y = a", "1:19", "with a comma between"),
        ("f -> X where X free <= p(X)", "1:21", "`where` comes last"),
        ("f -> a where x free", "1:8", "capital letter"),
        ("f -> a.\nwhere X free", "2:1", "may end in"),
        ("f -> X where X free, g", "1:22", "a variable"),
        ("`#free` -> a. f -> _", "1:20", "`#free` cannot be used together"),
        ("f -> _. g -> `f#where1`", "1:14", "keeps such names"),
        ("`#answer1` -> a. ?- X where X free", "1:21", "keeps such names"),
        ("?- a <| {X} where X free", "1:10", "cannot stand in the result"),
        ("?- C -> s(_) where C = a", "1:11", "cannot stand in the result"),
        (&long, "1:1", "shorten the name"),
        (&chain, "1:21", "limit of 10,000,000"),
    ] {
        assert_error(input, parse("test.crwl", input).err(), place, words);
    }
    let warnings = parse("test.crwl", "f -> a where X free. ?- g(Y) where Y, Z free").unwrap().warnings;
    let messages: Vec<_> = warnings.iter().map(|warning| warning.message.as_str()).collect();
    let expected = [
        "the variable `X` is declared and never used",
        "`g` does not occur in the program, so it is a constructor",
        "the variable `Z` is declared and never used",
    ];
    assert_eq!(messages, expected);
}
