//! Which names are allowed, and how each is written.

use crwlf_check::Place;
use crwlf_check::format::Kind::{Constructor, Function, Variable};

use crate::builder::{certificate, symbol, using};
use crate::{accepted, rejected};

#[test]
fn a_name_goes_bare_only_if_it_reads_back_as_itself() {
    let rows = [
        ("a", "a", "_`a`"),
        ("a_B'1", "a_B'1", "_`a_B'1`"),
        ("ñandú", "ñandú", "_`ñandú`"),
        ("猫", "猫", "_`猫`"),
        ("X'", "`X'`", "X'"),
        ("Ñ", "`Ñ`", "Ñ"),
        ("_x", "`_x`", "_x"),
        ("_", "`_`", "_`_`"),
        ("0", "`0`", "_`0`"),
        ("'a", "`'a`", "_`'a`"),
        ("a b", "`a b`", "_`a b`"),
        ("X,Y", "`X,Y`", "_`X,Y`"),
        ("s(z)", "`s(z)`", "_`s(z)`"),
        ("#bot", "`#bot`", "_`#bot`"),
        ("#fail", "`#fail`", "_`#fail`"),
        ("⊥", "`⊥`", "_`⊥`"),
        ("…", "`…`", "_`…`"),
        ("default", "`default`", "_`default`"),
        ("calculus", "`calculus`", "_`calculus`"),
        ("[]", "[]", "_`[]`"),
        ("[|]", "`[|]`", "_`[|]`"),
    ];
    for (name, constructor, variable) in rows {
        let checked = accepted(&using(&[symbol(name, Constructor, 0), symbol(name, Variable, 0)]));
        assert_eq!((checked.print_symbol(5), checked.print_symbol(6)), (constructor, variable));
    }
    assert_eq!(accepted(&using(&[symbol("[]", Constructor, 1)])).print_symbol(5), "`[]`");
    assert_eq!(accepted(&certificate("'[]' -> true.", &["true"])).print_symbol(5), "`[]`");
    assert_eq!(accepted(&using(&[symbol("true", Variable, 0)])).print_symbol(5), "_`true`");
}

#[test]
fn the_forbidden_code_points_are_those_of_the_specification() {
    let forbidden = "0-1F 60 7F-A0 AD 34F 61C 115F-1160 1680 17B4-17B5 180B-180F 2000-200F 2028-202F 205F-206F 2800 3000 \
        3164 D800-F8FF FE00-FE0F FEFF FFA0 FFF0-FFFF 1BCA0-1BCA3 1D173-1D17A E0000-10FFFF";
    for range in forbidden.split(' ') {
        let (low, high) = range.split_once('-').unwrap_or((range, range));
        let [low, high] = [low, high].map(|bound| u32::from_str_radix(bound, 16).unwrap());
        for c in [low, low.midpoint(high), high].into_iter().filter_map(char::from_u32) {
            let message =
                format!("symbol 5: the name \"a{}b\" is empty, too long or not printable", c.escape_default());
            rejected(&using(&[symbol(&format!("a{c}b"), Constructor, 0)]).encode(), Place::Symbol(5), "Name", &message);
        }
        for c in [low.wrapping_sub(1), high + 1].into_iter().filter_map(char::from_u32) {
            accepted(&using(&[symbol(&format!("a{c}b"), Constructor, 0)]));
        }
    }
}

#[test]
fn a_name_has_1_to_1024_bytes() {
    accepted(&using(&[symbol(&"é".repeat(512), Constructor, 0)]));
    for (name, shown) in [(String::new(), String::new()), ("a".repeat(1023) + "é", "a".repeat(80))] {
        let message = format!("symbol 5: the name \"{shown}\" is empty, too long or not printable");
        rejected(&using(&[symbol(&name, Constructor, 0)]).encode(), Place::Symbol(5), "Name", &message);
    }
}

#[test]
fn names_are_distinct() {
    let rows = [
        (symbol("a", Constructor, 0), "a"),
        (symbol("a", Constructor, 1), "a"),
        (symbol("a", Function, 0), "a"),
        (symbol("X", Variable, 0), "X"),
        (symbol("[]", Constructor, 1), "`[]`"),
        (symbol("true", Constructor, 0), "true"),
        (symbol("false", Constructor, 1), "false"),
        (symbol("fails", Constructor, 1), "fails"),
    ];
    for (second, written) in rows {
        let symbols = [symbol("a", Constructor, 0), symbol("X", Variable, 0), symbol("[]", Constructor, 0), second];
        rejected(
            &using(&symbols).encode(),
            Place::Symbol(8),
            "Duplicate",
            &format!("symbol 8: {written} is given twice"),
        );
    }
    let mut clashing = certificate("f -> a.", &["b"]);
    clashing.symbols[0].name = "f".into();
    rejected(&clashing.encode(), Place::Symbol(7), "Duplicate", "symbol 7: f is given twice");
    clashing.program.symbols[1].name = "f".into();
    rejected(&clashing.encode(), Place::Symbol(6), "Duplicate", "symbol 6: f is given twice");
}

#[test]
fn arities_are_bounded() {
    let widest = accepted(&using(&[symbol("w", Constructor, 65_535)]));
    assert_eq!(widest.print_conclusion(1, 12), "w(true,true,… <| {#bot}");
    for (symbol, found) in [(symbol("w", Constructor, 65_536), "w/65536"), (symbol("X", Variable, 1), "X/1")] {
        let message = format!("symbol 5: expected a lower arity, found {found}");
        rejected(&using(&[symbol]).encode(), Place::Symbol(5), "Expected", &message);
    }
}

#[test]
fn look_alike_names_are_spelt_out() {
    let checked = accepted(&using(&[symbol("a", Constructor, 0), symbol("\u{430}", Constructor, 0)]));
    assert_eq!(checked.spelt_names().collect::<Vec<_>>(), ["\u{430} is \\u{430}"]);
}
