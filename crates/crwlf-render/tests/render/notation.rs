//! Derivations in the words of their source.

use crwlf_check::format::Symbol;
use crwlf_render::{Crwl, Derivation, Form, Format, Notation, Options, Role, Term};

use crate::samples::{self, GRAPH};
use crate::shown;

fn shown_in(derivation: &Derivation, notation: &dyn Notation, format: Format, internals: bool) -> String {
    let (mut options, mut bytes) = (Options::default(), Vec::new());
    options.internals = internals;
    derivation.write_in(notation, format, &options, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn with_source(source: &str, goal: &str) -> (Derivation, Crwl) {
    let mut program = crwlf_syntax::parse("test.crwl", source).unwrap().program;
    let question = program.ask(goal).unwrap().0;
    let derivation = samples::derived(&program, &[question.goal]);
    let notation = Crwl::new(derivation.checked(), Some(&program), &[question.unknowns]);
    (derivation, notation)
}

#[test]
fn the_source_gives_names_and_lines_in_every_format() {
    let (derivation, notation) = with_source(GRAPH, "path(c, d)");
    let rows = [
        (Format::Text, "rule 1 of path (line 6)  path(X, Y) -> true <= X == Y."),
        (Format::Why, "rule 1 of path (line 6) needs c == d, which fails"),
        (Format::Html, ">6</span><code>    path(X, Y) -&gt; true &lt;= X == Y.</code>"),
        (Format::Latex, r"X == Y.}\quad{\scriptsize line 6}"),
        (Format::Json, r#""text":"path(X1,X2) -> true <= X1 == X2.","place":"line 6","variables":["X","Y"]"#),
    ];
    for (format, expected) in rows {
        let text = shown_in(&derivation, &notation, format, false);
        assert!(text.contains(expected), "{text}");
    }
}

const PETS: &str = "calculus pruned.
    owns(ann, cat) -> true.
    likes(ann, dog) -> true.
    content(P) -> true <= owns(P, Pet), likes(P, Pet) where Pet free.
    petless(P) -> fails(owns(P, _)).";

#[test]
fn free_variables_are_shown_as_they_were_written() {
    let (derivation, notation) = with_source(PETS, "content(bob)");
    let text = shown_in(&derivation, &notation, Format::Text, false);
    assert!(text.contains("(line 4)  content(P) -> true <= owns(P, Pet), likes(P, Pet) where Pet free."), "{text}");
    assert!(text.contains("petless(P) -> fails(owns(P, _)).") && text.contains("not listed (--internals)"), "{text}");
    for format in [Format::Text, Format::Why, Format::Latex, Format::Dot, Format::Html] {
        for text in [shown_in(&derivation, &notation, format, false), shown(&derivation, format)] {
            assert!(["#free", "#where", "#domain"].iter().all(|made| !text.contains(made)), "{text}");
        }
    }
    assert!(shown_in(&derivation, &notation, Format::Text, true).contains("_ -> cat."));

    let text = shown(&derivation, Format::Text);
    assert!(
        text.contains("content(X1) -> true <= owns(X1, X2) == true, likes(X1, X2) == true where X2 free."),
        "{text}"
    );
}

#[test]
fn an_answer_is_shown_as_bindings() {
    let (derivation, notation) = with_source(PETS, "owns(P, Pet) == true where P, Pet free");
    let why = shown_in(&derivation, &notation, Format::Why, false);
    assert!(why.starts_with("(owns(P, Pet) == true where P, Pet free) gives {P = ann, Pet = cat}"), "{why}");
    assert!(shown(&derivation, Format::Why).contains(" gives {ann, cat} "), "only the source has the names");
}

/// Writes `f a b`. The first argument of `plus` is a dictionary, and `f.case` is a part of `f`.
struct Applicative;

impl Notation for Applicative {
    fn form<'a>(&self, term: &Term<'a>, context: u8, _width: usize) -> Option<Form<'a>> {
        let name = term.symbol().filter(|_| !term.is_bottom() && !term.is_fail())?.name.replace(".case", "");
        let (open, close) = if context > 0 && term.arguments().len() > 0 { ("(", ")") } else { ("", "") };
        let form = match name.as_str() {
            "plus" => Form::new(open).part("", term.argument(1), 1).part(" + ", term.argument(2), 1),
            _ => term.arguments().fold(Form::new(format!("{open}{name}")), |form, part| form.part(" ", part, 1)),
        };
        Some(form.close(close))
    }

    fn name(&self, function: &Symbol) -> Option<String> {
        Some(function.name.replace(".case", ""))
    }

    fn role(&self, function: &Symbol) -> Role {
        match function.name.as_str() {
            "plus" => Role::Folded,
            "total" => Role::Hidden,
            name if name.ends_with(".case") => Role::Helper,
            _ => Role::Shown,
        }
    }
}

const TRANSLATED: &str = "calculus pruned.
    plus(D, z, Y) -> Y.
    plus(D, s(X), Y) -> s(plus(D, X, Y)).
    f(X) -> `f.case`(plus(dictionary, X, X)).
    `f.case`(z) -> g(z).
    g(s(X)) -> X.
    total(X) -> true <= X == X.
    `main.case`(X) -> X <= total(X).";

#[test]
fn a_language_can_pass_over_its_helpers_and_fold_its_arithmetic() {
    let why = |goal, internals| shown_in(&samples::proved(TRANSLATED, &[goal]), &Applicative, Format::Why, internals);
    assert_eq!(why("f(1)", false), "f (s z) fails\n└─ f ((s z) + (s z)) fails: no rule matches f (s (s z))\n");
    assert!(why("f(z)", false).ends_with("└─ g z fails: no rule matches g z\n"), "{}", why("f(z)", false));
    assert_eq!(why("`main.case`(g(1))", false), "main (g (s z)) gives z\n└─ g (s z) gives z by rule 1 of g\n");
    assert_eq!(why("`main.case`(g(0))", false), "main (g z) fails\n└─ g z fails: no rule matches g z\n");
    assert!(why("f(1)", true).contains("by rule 2 of plus"));

    let text = shown_in(&samples::proved(TRANSLATED, &["f(1)"]), &Applicative, Format::Text, false);
    assert!(text.contains("not opened (--internals)") && !text.contains("of plus") && !text.contains("dictionary ->"));
}

#[test]
fn a_form_is_abridged_like_any_term() {
    let derivation = samples::proved("", &["pair(s(s(s(s(s(s(z)))))), last) <| {#bot}"]);
    let checked = derivation.checked();
    let crwlf_check::Statement::Sas(e, _) = checked.conclusion(checked.statements()[0]) else { panic!("not a SAS") };
    let printer = crwlf_render::readable::Printer::new(checked).with(&Applicative);
    assert_eq!(printer.term(e, 22), "pair (s (s …)) last");
    for width in 0..40 {
        let text = printer.term(e, width);
        assert!(text.chars().count() <= width.max(1) && text.matches('(').count() == text.matches(')').count());
    }
}

/// Reads a term to its bottom, and then writes next to nothing of it.
struct Greedy;

impl Notation for Greedy {
    fn form<'a>(&self, term: &Term<'a>, _context: u8, width: usize) -> Option<Form<'a>> {
        let length = std::iter::successors(Some(term.clone()), |term| term.arguments().next()).take(width).count();
        (length > 1).then(|| Form::new("").part("", term.argument(0), 0))
    }
}

#[test]
fn the_work_of_a_notation_is_bounded_by_the_width() {
    let derivation = samples::checked(&samples::chain(20_000));
    let checked = derivation.checked();
    let crwlf_check::Statement::Sas(e, _) = checked.conclusion(checked.statements()[0]) else { panic!("not a SAS") };
    let printer = crwlf_render::readable::Printer::new(checked).with(&Greedy);
    assert_eq!(printer.term(e, 10_000), "…");
    assert!((10_000..1_000_000).contains(&printer.take_work()));
    assert_eq!(printer.whole(e, usize::MAX), None);
    assert!(printer.take_work() < 100_000);
}
