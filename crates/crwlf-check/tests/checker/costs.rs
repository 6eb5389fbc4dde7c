//! What the limits are charged. A change to a figure here changes which files the default limits accept.

use crwlf_check::format::{Certificate, Kind, Step, Term};
use crwlf_check::{Fault, Limits, Options, Spent};

use crate::builder::{certificate, symbol, using};
use crate::limits::product;
use crate::records::{PRELUDE, PRUNED, check, file};

fn spent(bytes: &[u8]) -> Spent {
    check(bytes).unwrap().spent()
}

fn within(bytes: &[u8], set: impl Fn(&mut Limits)) -> Result<(), Fault> {
    let mut limits = Limits::default();
    set(&mut limits);
    crwlf_check::check_with(bytes, Options::any(limits)).map(|_| ()).map_err(|error| error.fault)
}

/// The work of a record that is there for the third time, when the tables and the stacks have what it needs.
fn again(program: &str, before: &[&str], record: &str) -> u64 {
    let work = |times| {
        let mut bytes = file(PRUNED, &format!("{PRELUDE}{program}"), &[before, &vec![record; times]].concat());
        // Both files make three claims, so that these cost the same, and between them use every record.
        let last = u32::from(bytes.pop().unwrap());
        let made = 1 + record.split(' ').filter(|word| ["derive", "cut", "gather"].contains(word)).count() as u32;
        bytes.pop();
        let claims: Vec<u32> = (0..3).map(|n| last - made * n.min(times as u32 - 1)).collect();
        crwlf_check::format::append(&mut bytes, &claims);
        spent(&bytes).work
    };
    work(3) - work(2)
}

#[test]
#[cfg(all(feature = "evaluations", feature = "runs"))]
fn the_work_of_each_kind_of_step() {
    let [few, facts]: [String; 2] = [8, 9].map(|count| (0..count).map(|n| format!("f(p(n{n}, s(X))) -> X.")).collect());
    let both = "[r6(or#1,[a,b],a,[]),r6(or#2,[a,b],b,[])]";
    let tower = |leaf: &str| (0..6).fold(leaf.to_owned(), |term, _| format!("p({term},{term})"));
    let rows: [(&str, &[&str], &str, u64); 18] = [
        ("", &[], "rule3 :p 2 {either(a,b)} {r3(s,[either(a,b)])}", 35),
        ("", &["rule5 6 2 {a} {b}", "rule5 7 2 {a} {b}"], "rule4 :or 2 {a} {b} 2 $1 $0", 11),
        ("", &[], "rule4 :k 1 {a} 1 {r5(k#1,[a])}", 4),
        ("g(p(s(X), Y), z) -> X.", &[], "rule4 :g 2 {p(#bot,a)} {a} 0", 30),
        ("", &[], &format!("rule11 {{w(#bot,a,s(a))}} {{r3(w,[a,r4(or,[a,b],{both}),s(b)])}}"), 47),
        ("", &[], &format!("rule12 {{{}}} {{{}}}", tower("a"), tower("#fail")), 381),
        ("", &[], "evaluation {twice(k(a))} derive derive", 58),
        ("", &[], "evaluation {twice(coin)} derive derive derive", 114),
        (&few, &[], "evaluation {f(p(#bot,s(z)))} derive", 83),
        (&facts, &[], "evaluation {f(p(#bot,s(z)))} derive", 248),
        ("", &[], "evaluation {twice(p(a,p(a,b)))} cut 2 derive", 121),
        ("h(X) -> a <= or(X, b) == or(c, a).", &[], "evaluation {h(a)} derive derive derive", 121),
        ("", &[], "run {twice(s(coin))} 0 unfold probe 0 unfold fork 2 end end", 135),
        (&facts, &[], "run {f(p(n1,s(z)))} 0 unfold inspect 0 inspect 1 inspect 2 end", 42),
        (
            "v(X) -> or(s(X), X).",
            &["evaluation {or(s(#bot),a)} derive"],
            "run {v(a)} 0 unfold lemma $0 fork 2 end end",
            43,
        ),
        ("", &["evaluation {k(p(s(a),b))} derive"], "run {k(p(s(a),b))} 0 lemma $0 end", 18),
        ("", &["evaluation {add(z,a)} derive"], "run {add(z,a)} 0 unfold lemma $0 end", 29),
        ("", &[], "test-run == {w(a,b,c)} {w(a,b,c)} pair 0 pair 2 decide 0 decide 0 end", 45),
    ];
    let found = rows.each_ref().map(|(program, before, record, _)| again(program, before, record));
    assert_eq!(found, rows.map(|row| row.3));
}

#[test]
fn the_limit_on_work_is_exact() {
    let bytes = product(14).encode();
    let needed = spent(&bytes).work - 1024 * bytes.len() as u64;
    assert_eq!(within(&bytes, |limits| limits.max_work = needed), Ok(()));
    assert_eq!(within(&bytes, |limits| limits.max_work = needed - 1), Err(Fault::Limit("--max-work", needed - 1)));
}

/// `true ◁ {true}`, and `w ◁ {⊥}` for a constructor with a name of this length.
fn named(length: usize) -> Certificate {
    certificate("", &["true", &format!("r1({}, [])", "w".repeat(length))])
}

#[test]
fn a_byte_of_memory_is_an_eighth_of_a_unit_of_work() {
    // A name is in the file, and is kept twice.
    let (short, long) = (spent(&named(8).encode()), spent(&named(208).encode()));
    assert_eq!((long.memory - short.memory, long.work - short.work), (600, 50));
}

#[test]
fn the_limit_on_memory_is_exact() {
    // Names fill the memory three bytes at a time, and statements the rest.
    let mut full = using(&Vec::from_iter((0..330).map(|n| symbol(&format!("{n:.<900}"), Kind::Constructor, 0))));
    let gap = (1 << 20) - spent(&full.encode()).memory as usize;
    (0..gap / 3).for_each(|n| full.symbols[n % 330].name.push('.'));
    full.statements.extend(vec![0; gap % 3]);
    assert_eq!(spent(&full.encode()).memory, 1 << 20);
    assert_eq!(within(&full.encode(), |limits| limits.max_memory = 1), Ok(()));
    full.statements.push(0);
    assert_eq!(within(&full.encode(), |limits| limits.max_memory = 1), Err(Fault::Limit("--max-memory", 1)));
}

/// The bytes that each of many more repetitions costs, besides its bytes in the file.
fn bytes_for_each(write: impl Fn(usize) -> Vec<u8>) -> u64 {
    let kept = |bytes: Vec<u8>| spent(&bytes).memory - bytes.len() as u64;
    (kept(write(40_001)) - kept(write(1))) / 40_000
}

#[test]
fn steps_and_rules_are_charged_their_size_and_at_most_a_quarter_more() {
    let steps = bytes_for_each(|count| {
        let mut numeral = certificate("", &["s(z)"]);
        numeral.steps.extend(vec![Step::Rule3 { constructor: 6, premises: vec![1] }; count]);
        Certificate { statements: vec![count as u32 + 1], ..numeral }.encode()
    });
    assert!((24..=30).contains(&steps), "{steps} bytes for a step and its term");
    let rules = bytes_for_each(|count| {
        let mut repeated = certificate("f(X) -> z <= X == z, X == z.", &["z"]);
        repeated.program.rules = vec![repeated.program.rules[0].clone(); count];
        repeated.encode()
    });
    let size = size_of::<crwlf_check::Rule>() as u64 + 32;
    assert!((size..=size + size / 4).contains(&rules), "{rules} bytes for a rule");
}

#[test]
fn symbols_program_terms_and_tables_are_charged() {
    let symbols = bytes_for_each(|count| {
        let mut unused = certificate("", &["true"]);
        unused.symbols.extend((0..count).map(|n| symbol(&format!("{n:05}"), Kind::Constructor, 0)));
        unused.steps.extend((5..5 + count as u32).map(|constructor| Step::Rule3 { constructor, premises: vec![] }));
        Certificate { statements: (0..=count as u32).collect(), ..unused }.encode()
    });
    assert!((226..=240).contains(&symbols), "{symbols} bytes for a symbol, its step and its claim");
    let terms = bytes_for_each(|count| {
        let mut numeral = certificate("f -> s(z).", &["z"]);
        numeral.program.terms.extend(vec![Term::Apply(7, vec![1]); count]);
        numeral.program.rules[0].body += count as u32;
        numeral.encode()
    });
    assert!((76..=83).contains(&terms), "{terms} bytes for a program term");
    // Each `q(t)` needs a place in the table, since `s(t)` is the first term above `t`.
    let entries = bytes_for_each(|count| {
        let mut pairs = certificate("", &["s(z)", "q(z)"]);
        let level =
            [Step::Rule3 { constructor: 6, premises: vec![2] }, Step::Rule3 { constructor: 7, premises: vec![3] }];
        pairs.steps.extend(level.iter().cycle().take(2 * count).cloned());
        Certificate { statements: (0..pairs.steps.len() as u32).collect(), ..pairs }.encode()
    });
    assert!((80..=94).contains(&entries), "{entries} bytes for two steps, their terms, their claims and an entry");
}

#[test]
#[cfg(all(feature = "evaluations", feature = "runs"))]
fn a_head_is_charged_for_each_rule_and_a_match_only_once_for_its_rows() {
    let work = |rule: &str, rules: usize, records: &[&str]| spent(&file(PRUNED, &rule.repeat(rules), records)).work;
    let for_each_rule = |rule: &str, records: &[&str]| (work(rule, 1001, records) - work(rule, 1, records)) / 1000;
    let deep = format!("f({}X{}) -> z.", "s(".repeat(20), ")".repeat(20));
    let head = for_each_rule(&deep, &["evaluation {z}"]);
    assert!((48..=53).contains(&head), "{head} units for a rule");
    // An evaluation makes tests of a head when it first tries the rule.
    let tests = for_each_rule(&deep, &["evaluation {f(#bot)} derive"]) - head;
    assert!((70..=90).contains(&tests), "{tests} units for its tests");

    let (wide, run) = ("f(z, z, z, z, z) -> z.", "run {f(a,a,a,a,a)} 0 unfold inspect 0 end");
    let (once, twice) = (for_each_rule(wide, &[run]), for_each_rule(wide, &[run, run, "rule12 $0 $1"]));
    let row = once - for_each_rule(wide, &["evaluation {z}"]);
    assert!((17..=20).contains(&row), "{row} units for a row");
    assert_eq!(twice, once);
}

#[test]
#[cfg(feature = "evaluations")]
fn a_search_and_a_cut_need_room_for_what_they_remember() {
    let search = bytes_for_each(|count| {
        let mut towers = certificate("", &["z", "#fail", "p(z, z)", "p(#fail, #fail)"]);
        towers.steps.extend(vec![Step::Rule3 { constructor: 6, premises: vec![2, 2] }; 2 * count]);
        towers.steps.push(Step::Rule12 { left: 2, right: 1 });
        Certificate { statements: vec![2 * count as u32 + 4], ..towers }.encode()
    });
    assert!((119..=134).contains(&search), "{search} bytes for a level of two terms");
    let cut = bytes_for_each(|count| {
        let last = ["rule1 :id 1 1", "evaluation 1 cut 50000 derive"];
        file(PRUNED, "id(X) -> X.", &[&["rule3 :p 2 {p(a,a)} {a}"], &vec!["rule3 :p 2 1 1"; count][..], &last].concat())
    });
    assert!((124..=131).contains(&cut), "{cut} bytes for a level of a term");
}

#[test]
fn a_wide_term_is_charged_by_its_arity() {
    // The terms clash in the argument that is looked at first.
    let work = |arity: usize, comparisons: u32| {
        let mut wide = certificate("", &["#bot", "a", "b"]);
        wide.symbols.push(symbol("w", Kind::Constructor, arity as u32));
        let term =
            |bottom, last| Step::Rule3 { constructor: 7, premises: [vec![bottom; arity - 1], vec![last]].concat() };
        wide.steps.extend([term(3, 2), term(4, 2)]);
        wide.steps.extend((0..comparisons).map(|n| Step::Rule10 { left: n + 2, right: n + 1 }));
        Certificate { statements: (5..5 + comparisons).collect(), ..wide }.encode()
    };
    let each = |arity| spent(&work(arity, 2)).work - spent(&work(arity, 1)).work;
    assert_eq!(each(60_000) - each(10_000), 50_000);
}

#[test]
#[cfg(all(feature = "evaluations", feature = "runs"))]
fn hints_and_traces_meet_the_limits() {
    let tuples = |n: usize| format!("evaluation {{w({})}} derive {}", vec!["coin"; n].join(","), "^1 ".repeat(n - 1));
    let bytes = |record: &str| file(PRUNED, PRELUDE, &[record]);
    assert_eq!(within(&bytes(&tuples(3)), |limits| limits.max_product = 8), Ok(()));
    assert_eq!(within(&bytes(&tuples(3)), |limits| limits.max_product = 7), Err(Fault::Limit("--max-product", 7)));
    assert_eq!(within(&bytes(&tuples(70)), |_| {}), Err(Fault::Limit("--max-product", 1 << 22)));
    assert_eq!(within(&bytes(&tuples(16)), |limits| limits.max_work = 0), Err(Fault::Limit("--max-work", 0)));
    assert_eq!(within(&bytes(&tuples(16)), |limits| limits.max_memory = 1), Err(Fault::Limit("--max-memory", 1)));

    // The stacks count too.
    let refused = Err(Fault::Limit("--max-memory", 1));
    let deep = format!("evaluation {{loop}} {} leave", "derive ".repeat(30_000));
    assert_eq!(within(&bytes(&deep), |limits| limits.max_memory = 1), refused);
    let run = |body: &str| file(PRUNED, body, &[&format!("run {{f}} 0 {} end", "unfold ".repeat(100_000))]);
    assert_eq!(within(&run("f -> fails(f)."), |limits| limits.max_memory = 1), refused);
    assert_eq!(within(&run("f -> f."), |limits| limits.max_memory = 1), Ok(()));
}

#[test]
#[cfg(feature = "runs")]
fn a_branch_gives_back_its_memory() {
    let program = "f -> or(g(f, f), f). g(X, Y) -> s(g(Y, X)). or(X, Y) -> X. or(X, Y) -> Y.";
    let memory = |depth: usize, length: usize| {
        let level = format!("unfold unfold fork 2 unfold {} abandon ", "probe 0 unfold ".repeat(length));
        let bytes = file(PRUNED, program, &[&format!("run {{f}} 0 {} end", level.repeat(depth))]);
        spent(&bytes).memory - bytes.len() as u64
    };
    assert!(memory(20, 2000) < memory(1, 2000) * 3 / 2);
}

#[test]
#[cfg(feature = "runs")]
fn a_finished_value_is_read_once_for_all_branches() {
    let program = "
        upto(z) -> z. upto(s(X)) -> s(upto(X)). again(X) -> X. again(X) -> again(X).
        start(X) -> again(X). later(X) -> z. later(X) -> many(X).
    ";
    let nested = |branches: usize| format!("{} end", "unfold fork 2 end ".repeat(branches));
    let flat = |branches: usize| format!("unfold fork {branches} {}", "end ".repeat(branches));
    // The value is finished before any fork, or in a branch that goes on to fork.
    let rows: [(_, _, &dyn Fn(usize) -> String); 2] =
        [("start", "unfold", &nested), ("later", "unfold fork 2 end", &flat)];
    for (entry, moves, yields) in rows {
        let work = |length: usize, branches: usize| {
            let value = format!("upto({}z{})", "s(".repeat(length), ")".repeat(length));
            let force = "probe 0 unfold inspect 0 ".repeat(length + 1);
            let run = format!("run {{{entry}({value})}} 0 {moves} {force} {}", yields(branches));
            spent(&file(PRUNED, &format!("{program}{}", "many(X) -> X.".repeat(branches)), &[&run])).work
        };
        assert!(work(100, 1002) - work(100, 2) < (work(1, 1002) - work(1, 2)) * 3 / 2, "{entry}");
    }
}

#[test]
#[cfg(feature = "runs")]
fn a_fork_keeps_no_states_for_the_cells_of_its_branches() {
    let each = |start: &str| {
        bytes_for_each(|count| {
            let run = format!("run {start} {} end", "probe 0 unfold ".repeat(count));
            file(PRUNED, "nat -> s(nat). later -> z. later -> nat.", &[&run])
        })
    };
    assert_eq!(each("{later} 0 unfold fork 2 end unfold"), each("{nat} 0 unfold"));
}
