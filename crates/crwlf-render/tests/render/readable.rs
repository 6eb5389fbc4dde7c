//! Terms and statements for people.

use crwlf_check::Statement;
use crwlf_render::readable;

use crate::samples::{GRAPH, proved};

fn terms(source: &str, widths: impl Iterator<Item = usize>) -> Vec<String> {
    let derivation = proved("", &[&format!("{source} <| {{#bot}}")]);
    let checked = derivation.checked();
    let Statement::Sas(e, _) = checked.conclusion(checked.statements()[0]) else { panic!("not a SAS") };
    widths.map(|width| readable::term(checked, e, width)).collect()
}

fn term(source: &str, width: usize) -> String {
    terms(source, [width].into_iter()).remove(0)
}

#[test]
fn terms_read_as_people_write_them() {
    let rows = [
        ("p(#bot,#fail,X)", "p(⊥, F, X)"),
        ("p(z,s(s(z)),1000)", "p(0, 2, 1000)"),
        ("p(x,y,z)", "p(x, y, z)"),
        ("s(s(s(s(#bot))))", "s(s(s(s(⊥))))"),
        ("s(s(s(s(s(#bot)))))", "s^5(⊥)"),
        ("t(t(t(t(t(t(s(z)))))))", "t^6(1)"),
        ("[a,[],[b]|Rest]", "[a, [], [b]|Rest]"),
        ("[p(a,b),c]", "[p(a, b), c]"),
    ];
    for (source, text) in rows {
        assert_eq!(term(source, 80), text);
    }
}

#[test]
fn no_name_passes_for_syntax() {
    assert_eq!(
        term("p(`F`,F,#fail,`⊥`,`2`,2,`s^5`,`…`,`a, b`)", 80),
        "p(`F`, _`F`, F, `⊥`, `2`, 2, `s^5`, `…`, `a, b`)"
    );
    assert_eq!(term("s(z,z)", 80), "s(z, z)");
    let functions = proved("s(X) -> X. z -> a.", &["s(z)"]);
    assert_eq!(readable::statement(functions.checked(), functions.checked().statements()[0], 80), "s(z) ◁ {a}");
}

#[test]
fn a_long_argument_does_not_hide_the_next() {
    assert_eq!(term("f([alpha,beta,gamma,delta,epsilon],last)", 30), "f([alpha, beta, …], last)");
}

#[test]
fn a_cut_term_fits_its_width_and_closes_its_brackets() {
    let source = "f(g(ñandú, [a, p(b, [c|T]), 12], h(h(h(h(h(q(a, b))))))), [[], [x, y]|Z], k, w(a, b, c, d, e, f2, g2, i, j, l))";
    let whole = term(source, usize::MAX);
    for (width, text) in terms(source, 0..120).into_iter().enumerate() {
        assert!(text.chars().count() <= width.max(1), "{text} in {width}");
        assert_eq!(text == whole, width >= whole.chars().count());
        assert_eq!(text.contains('…'), text != whole, "{text}");
        assert_eq!(text.matches(['(', '[']).count(), text.matches([')', ']']).count(), "{text}");
    }
}

#[test]
fn statements_of_every_form() {
    let rows = [
        ("next(a)", "next(a) ◁ {b, c, F}"),
        ("next(a) == b", "next(a) == b"),
        ("a <> b", "a <> b"),
        ("a >/< b", "a >/< b"),
        ("a </> a", "a </> a"),
        ("next(a) -> c", "next(a) → c"),
    ];
    let derivation = proved(GRAPH, &rows.map(|(goal, _)| goal));
    for (&step, (_, text)) in derivation.checked().statements().iter().zip(rows) {
        assert_eq!(readable::statement(derivation.checked(), step, 80), text);
    }
}

#[test]
fn a_cut_set_says_how_many_members_it_leaves_out() {
    let derivation = proved("b -> o. b -> i.", &["w(b, b, b, b, b, b, b, b, b, b, b)"]);
    let text = readable::statement(derivation.checked(), derivation.checked().statements()[0], 120);
    assert!(text.ends_with("), … 2,045 more}") && text.matches("w(").count() == 4, "{text}");
}
