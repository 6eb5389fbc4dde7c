//! The `.rec` format.

mod common;

use common::{assert_error, program};
use crwlf_syntax::{Diagnostics, Loader, Parsed, load, load_bytes, parse_rec};

const DECLARATIONS: &str = "\
REC-SPEC Test
SORTS N CONS Zero : -> N  up : N -> N  pair : N N -> N
OPNS f : N -> N
VARS x y x\" : N
";

fn specification(rest: &str) -> Result<Parsed, Diagnostics> {
    parse_rec("test.rec", &format!("{DECLARATIONS}{rest}\nEND-SPEC"))
}

/// Writes the files to a new directory, and loads the first.
fn files(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Parsed, Diagnostics> {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(directory.path().join(name.as_ref()), text.as_ref()).unwrap();
    }
    load(directory.path().join(files[0].0.as_ref()))
}

#[test]
fn both_dialects_give_the_same_program() {
    let expected = "\
calculus pruned.
f(pair(X1, X2)) -> X1 <= X1 == `Zero`, X2 <> `Zero`.
f(`Zero`) -> up(`Zero`).
?- f(`Zero`).
?- up(_x).
";
    for rules in [
        "f (pair (x, y)) -> x if x = Zero and-if y <> Zero # why\nf(Zero) -> up(Zero)",
        "f(pair(x\"; x))->x\" % why\n if x\"-><-Zero\n and-if x->/<-Zero f(Zero)->up(Zero)",
    ] {
        let parsed = specification(&format!("RULES {rules}\nEVAL\nf (Zero)\nup(x)")).unwrap();
        assert_eq!(parsed.program.to_string(), expected);
        assert_eq!(parsed.program.goals()[0].text, "f (Zero)");
        assert_eq!((parsed.program.is_rec(), parsed.program.calculus()), (true, None));
    }
    assert_eq!(program(expected).to_string(), expected);
}

#[test]
fn an_operation_without_rules_always_fails() {
    let printed = specification("").unwrap().program.to_string();
    assert_eq!(printed, "calculus pruned.\nf(X1) -> true <= true == false.\n");
}

#[test]
fn built_in_names_are_kept_apart() {
    let text = "CONS true : -> B  false : B -> B  fails' : -> B  0 : -> B  OPNS fails : B -> B  if : B -> B
        RULES fails(true) -> false(fails')  if(0) -> 0";
    let mut program = parse_rec("test.rec", text).unwrap().program;
    let expected = "calculus pruned.\nfails''(true) -> false'(fails').\nif(`0`) -> `0`.\n";
    assert_eq!(program.to_string(), expected);
    let goal = program.parse_goal("fails(0)").unwrap().0;
    assert_eq!(program.goal_text(&goal, 80), "fails''(`0`)");
    assert!(!program.reaches_fails(&goal));
}

#[test]
fn declarations_say_what_a_name_in_a_goal_is() {
    let mut program = specification("").unwrap().program;
    for (text, printed, warnings) in [
        ("f(Zero) = up(x)", "f(`Zero`) == up(_x)", 0),
        ("pair(x; _x) -> pair(x\", #bot)", "pair(_1, _x) -> pair(_2, #bot)", 0),
        ("fails(f(_)) <| {true}", "fails(f(_1)) <| {true}", 0),
        ("f(Free)", "f(Free)", 1),
    ] {
        let (goal, found) = program.parse_goal(text).unwrap();
        assert_eq!((program.goal_text(&goal, 80).as_str(), found.len()), (printed, warnings));
        assert_eq!(program.parse_goal(printed).unwrap().0, goal);
    }
    for (text, place, words) in [
        ("f(zero)", "1:3", "did you mean `Zero`"),
        ("f(2)", "1:3", "`z` is not declared"),
        ("[]", "1:1", "no list notation"),
    ] {
        assert_error(text, program.parse_goal(text).err(), place, words);
    }
}

#[test]
fn errors() {
    for (rest, place, words) in [
        ("RULES f(x) -> pear(x, x)", "5:15", "`pear` is not declared"),
        ("RULES f(x) -> true", "5:15", "declare it"),
        ("RULES f(x) -> up(x, x)", "5:15", "takes 1 argument"),
        ("RULES f(pair(x, x)) -> x", "5:17", "if x = x'"),
        ("RULES f(x) -> y", "5:15", "extra variable"),
        ("RULES f(x) -> x(x)", "5:15", "cannot take arguments"),
        ("RULES f(f(x)) -> x", "5:9", "in a pattern"),
        ("RULES up(x) -> x", "5:7", "under OPNS"),
        ("RULES f(x) = x", "5:12", "expected `->`"),
        ("RULES f(x) -> x if x", "5:21", "`=` or `<>`"),
        ("OPNS up : N -> N", "5:6", "both as a constructor and as an operation"),
        ("OPNS f : -> N", "5:6", "arities 1 and 0"),
        ("VARS up : N", "5:6", "both as a variable and as a symbol"),
        ("CONS a : N\nb : -> N", "5:11", "expected `->`"),
        ("CONS a : ->\nb : -> N", "5:12", "expected a sort"),
        ("EVAL\nMETA\nprint \"f(\" i \")\"\nEND-META", "6:1", "never run"),
        ("EVAL\nMETA\nprint 1", "6:1", "has no end"),
        ("OPS\n  g : N -> N", "5:1", "`CONS` for the symbols that head no rule"),
        ("SORTS M\nOPS g : -> M", "6:1", "`OPS` belongs to the REC dialect of 2008"),
        ("CONS\nOPS\n  g : -> N", "6:1", "`OPS` belongs"),
        ("END-SPEC\nget normal form for: f(Zero)", "6:1", "under `EVAL`"),
        ("EVAL\nget normal form for: f(Zero)", "6:1", "only the term"),
        ("EVAL f(x) where x", "5:11", "`where` is not declared"),
        ("END-SPEC", "6:1", "after `END-SPEC`"),
        ("REC-SPEC Other", "5:1", "one specification"),
        ("#include \"other.rec\"", "5:1", "read on its own"),
        ("#include \"other.rec", "5:1", "does not name one file"),
    ] {
        assert_error(rest, specification(rest).err(), place, words);
    }
    assert_error("cut short", parse_rec("x", "REC-SPEC A\nSORTS N").err(), "2:8", "`END-SPEC`");
    assert_error("no section", parse_rec("x", "f -> a").err(), "1:1", "no section");
}

const BASE: &str = "CONS a : -> S OPNS f : S -> S VARS n : S EVAL a RULES f(n) -> n";

#[test]
fn an_import_is_read_once_and_without_its_goals() {
    let parsed = files(&[
        ("main.rec", "REC-SPEC Main : Left Right OPNS n : -> S RULES n -> g EVAL f(n) END-SPEC"),
        ("left.rec", "REC-SPEC Left : Base OPNS g : -> S RULES g -> b END-SPEC"),
        ("right.rec", "REC-SPEC Right : BASE CONS b : -> S END-SPEC"),
        ("base.rec", BASE),
    ]);
    assert_eq!(parsed.unwrap().program.to_string(), "calculus pruned.\nf(X1) -> X1.\ng -> b.\nn -> g.\n?- f(n).\n");
}

#[test]
fn an_include_stands_for_its_text() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("base.rec"), BASE).unwrap();
    let main = b"REC-SPEC Main\n#include \"base.rec\" % shared\nf(n) -> a\nEND-SPEC";
    let program = load_bytes("<stdin>", main, directory.path()).unwrap().program;
    assert_eq!(program.to_string(), "calculus pruned.\nf(X1) -> X1.\nf(X1) -> a.\n?- a.\n");
}

#[cfg(unix)]
#[test]
fn links_to_imports_can_be_refused() {
    let directory = tempfile::tempdir().unwrap();
    let path = |name| directory.path().join(name);
    std::fs::create_dir(path("real")).unwrap();
    std::fs::write(path("real/base.rec"), BASE).unwrap();
    std::os::unix::fs::symlink("real", path("linked")).unwrap();
    std::os::unix::fs::symlink("real/base.rec", path("link.rec")).unwrap();
    let mut loader = Loader::default();
    for follow in [true, false] {
        loader.follow_links = follow;
        let load = |name, base| loader.load_bytes("m.rec", format!("#include \"{name}\"").as_bytes(), &path(base));
        assert!(load("real/base.rec", ".").is_ok() && load("base.rec", "linked").is_ok());
        for name in ["link.rec", "linked/base.rec", "real/../linked/base.rec"] {
            assert_eq!(
                load(name, ".").map_err(|error| error.to_string().contains("is a link")).err(),
                (!follow).then_some(true)
            );
        }
    }
}

#[test]
fn an_include_continues_the_open_section() {
    let parsed = files(&[
        ("main.rec", "CONS\n#include \"c.rec\"\nb : -> S\nOPNS f : S -> S\n#include \"other.rec\""),
        ("c.rec", "a : -> S\n#include \"n.rec\""),
        ("n.rec", "n : -> S"),
        ("other.rec", "g : -> S VARS\n#include \"v.rec\"\nRULES\n#include \"r.rec\"\ng -> f(b)"),
        ("v.rec", "n : S"),
        ("r.rec", "f(n) -> a"),
    ]);
    assert_eq!(parsed.unwrap().program.to_string(), "calculus pruned.\nf(X1) -> a.\ng -> f(b).\n");
}

#[test]
fn the_include_path_comes_after_the_directory_of_the_file() {
    let directories = [(); 3].map(|()| tempfile::tempdir().unwrap());
    let [own, first, second] = directories.each_ref().map(|directory| directory.path());
    for (directory, name, text) in [
        (own, "x.rec", "CONS own : -> S"),
        (first, "x.rec", "not read"),
        (first, "y.rec", "CONS first : -> S"),
        (second, "y.rec", "not read"),
        (second, "z.rec", "CONS second : -> S"),
    ] {
        std::fs::write(directory.join(name), text).unwrap();
    }
    let mut loader = Loader::default();
    loader.include = vec![first.into(), second.into()];
    let text = b"REC-SPEC M : Z\n#include \"x.rec\"\n#include \"y.rec\"\nEVAL own first second END-SPEC";
    assert_eq!(loader.load_bytes("m.rec", text, own).unwrap().program.goals().len(), 3);
    let missing = loader.load_bytes("m.rec", b"#include \"w.rec\"", own).unwrap_err().to_string();
    assert!(missing.contains("-I DIR") && missing.matches("w.rec").count() == 5, "{missing}");
}

#[test]
fn a_meta_block_is_skipped_if_the_goals_come_from_elsewhere() {
    let mut loader = Loader::default();
    loader.goals_elsewhere = true;
    let script = "META\n  print \"RULES `\" % 2\n#include \"none\"\nEND-SPEC\n END-META\n";
    for (before, advice) in [("EVAL f(Zero)", "not needed"), ("RULES", "the program lacks them")] {
        let text = format!("{DECLARATIONS}{before}\n{script}RULES f(x) -> x END-SPEC");
        let Parsed { program, warnings } = loader.load_bytes("m.rec", text.as_bytes(), ".".as_ref()).unwrap();
        assert_eq!(program.to_string(), "calculus pruned.\nf(X1) -> X1.\n");
        assert!(matches!(&warnings[..], [only] if only.line == 6 && only.help.contains(advice)), "{warnings:?}");
    }
}

#[test]
fn the_words_of_the_2008_dialect_are_still_names() {
    specification("SORTS\nOPS\nM CONS\nOPS get : -> OPS\nk : ->\nOPS\nl : -> N EVAL get OPS").unwrap();
}

#[test]
fn bad_imports() {
    let main = ("a.rec", "REC-SPEC A : B END-SPEC");
    assert_error("missing", files(&[main]).err(), "1:14", "cannot import `b.rec`");
    assert_error("cycle", files(&[main, ("b.rec", "\n#include \"a.rec\"")]).err(), "2:1", "form a cycle");
    assert_error("itself", files(&[("a.rec", "REC-SPEC A : A END-SPEC")]).err(), "1:14", "form a cycle");
    assert_error("directory", files(&[("a.rec", "#include \".\"")]).err(), "1:1", "not a regular file");
    let inside = files(&[main, ("b.rec", "EVAL\nRULES a -> a")]).unwrap_err();
    assert!(inside.to_string().contains("b.rec:2:7"), "{inside}");

    let chain = |imports: usize| {
        let text = |n| if n < imports { format!("#include \"{}.rec\"", n + 1) } else { String::new() };
        files(&(0..=imports).map(|n| (format!("{n}.rec"), text(n))).collect::<Vec<_>>())
    };
    chain(100).unwrap();
    assert_error("chain", chain(101).err(), "1:1", "limit of 100");
}

/// Every text that is one edit from a specification is refused with a place, or prints as a `.crwl` program.
#[test]
fn damaged_specifications() {
    let source = format!("{DECLARATIONS}RULES f(pair(x; y)) -> x if x -><- y and-if x <> Zero\nEVAL f(x\")\nEND-SPEC");
    let inserts = ["", "(", ":", ".", "`", "\n", "#", "é", "-", "->", "_", "[]", "⊥", " if ", " VARS ", " `fails`"];
    let (mut accepted, mut refused) = (0, 0);
    for (at, insert) in (0..source.len()).flat_map(|at| inserts.map(|insert| (at, insert))) {
        for rest in [&source[at..], &source[at + 1..], " END-SPEC"] {
            match parse_rec("damaged", &format!("{}{insert}{rest}", &source[..at])) {
                Ok(parsed) => {
                    accepted += 1;
                    let printed = parsed.program.to_string();
                    assert_eq!(program(&printed).to_string(), printed);
                }
                Err(errors) => {
                    refused += 1;
                    assert!(errors.to_string().contains("--> damaged:"), "{errors}");
                }
            }
        }
    }
    assert!(accepted > 100 && refused > 100);
}
