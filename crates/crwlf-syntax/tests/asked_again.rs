//! The rules that goals add can be made again from the names in a certificate, and no others pass for them.

mod common;

use common::program;
use crwlf_syntax::{Builder, Condition, Kind, Loader, Node, Program, TermId, parse_rec};

const SOURCE: &str = "
app([], Ys) -> Ys.
app([X|Xs], Ys) -> [X|app(Xs, Ys)].
last(Xs) -> E <= app(_, [E]) == Xs where E free.
default last(Xs) -> none.
";

fn rules(program: &Program) -> Vec<String> {
    let text = program.to_string();
    text.lines().filter(|line| !line.starts_with("?-") && !line.starts_with("calculus")).map(String::from).collect()
}

/// What a certificate keeps of a program: its rules, with their symbols in the order of first use.
fn certified(program: &Program) -> Program {
    fn copy(program: &Program, builder: &mut Builder, term: TermId) -> TermId {
        let (symbol, arguments) = match program.node(term) {
            Node::Variable(number) => return builder.variable(number),
            Node::Apply(symbol, arguments) => (program.symbol(symbol), arguments),
        };
        let arguments: Vec<_> = arguments.iter().map(|&argument| copy(program, builder, argument)).collect();
        let symbol = match symbol.kind {
            Kind::Function => builder.function(&symbol.name, symbol.arity).unwrap(),
            Kind::Constructor => builder.constructor(&symbol.name, symbol.arity).unwrap(),
            _ => program.lookup(&symbol.name).unwrap(),
        };
        builder.apply(symbol, &arguments).unwrap()
    }
    let mut builder = Builder::new();
    for rule in program.rules() {
        let mut copy = |term| copy(program, &mut builder, term);
        let (head, body) = (copy(rule.head), copy(rule.body));
        let conditions = rule.conditions.iter().map(|c| Condition { left: copy(c.left), right: copy(c.right), ..*c });
        let conditions = conditions.collect();
        builder.rule(head, body, conditions).unwrap();
    }
    builder.finish().unwrap()
}

fn asked_again(mut source: Program, certified: &Program) -> Program {
    let functions = certified.symbols().iter().filter(|symbol| symbol.kind == Kind::Function);
    source.ask_again(functions.map(|symbol| symbol.name.as_str()), certified.rules().len()).unwrap();
    source
}

fn adds_rules(program: &Program, goal: &str) -> bool {
    let mut extended = program.clone();
    extended.ask(goal).unwrap();
    extended.rules().len() > program.rules().len()
}

/// Asks the goals, and returns the program made again from its certificate: with the source, and without.
#[track_caller]
fn round_trip(source: &Program, goals: &[&str]) -> [Program; 2] {
    let mut whole = source.clone();
    let asked: Vec<_> = goals.iter().map(|goal| whole.ask(goal).unwrap().0.goal).collect();
    let certified = certified(&whole);
    let again = [source.clone(), certified.restore_sugar().unwrap()].map(|source| asked_again(source, &certified));
    for program in &again {
        assert_eq!(rules(program), rules(&whole));
    }
    for (text, goal) in goals.iter().zip(&asked) {
        let mut program = again[0].clone();
        let same = program.ask(text).unwrap().0.goal;
        assert_eq!(program.goal_text(&same, usize::MAX), whole.goal_text(goal, usize::MAX));
        assert_eq!(program.rules().len(), whole.rules().len());
    }
    again
}

#[test]
fn a_certificate_has_the_rules_of_each_of_its_goals_and_of_no_other() {
    let goals = [
        "app([q], [])",
        "app(X, Y) == [a, b] where X, Y free",
        "last([])",
        "last([b, a, _])",
        "last([c])",
        "p(C, D, R, #bot) where D = p(C, C, S, _), C = last([`A\\'`, 3])",
        "app(X, X) >/< [a] where X free",
    ];
    for program in round_trip(&program(SOURCE), &goals) {
        let same = ["last([c]) <| {c}", "last([a,b])", "app(U,V)==[a,b] where U free, V free", "app([r], [])"];
        for goal in goals.iter().chain(&same) {
            assert!(!adds_rules(&program, goal), "{goal}");
        }
        for goal in ["last([a])", "last([c]) <| {c, d}", "app(X, Y) == [b, a] where X, Y free"] {
            assert!(adds_rules(&program, goal), "{goal}");
        }
    }
}

#[test]
fn any_program_and_goal_can_be_made_again() {
    let long = format!("last([{}])", (0..600).map(|i| format!("`É {i}`")).collect::<Vec<_>>().join(", "));
    round_trip(&program(SOURCE), &[&long, "last([a])", &format!("{long} == X where X free")]);
    round_trip(&program(SOURCE), &[]);
    round_trip(&program("f(a) -> b"), &["C where C = f(a)", "f(X) == c where X free"]);
    round_trip(&program("f(s(X)) -> _"), &["f(a)", "f(X) where X free", "f(true)"]);
    round_trip(&program("f(X) -> fails(X)"), &["f(X) == a where X free"]);
    let text = "CONS Zero : -> N  Up : N -> N  spare : -> N OPNS fails : N -> N  g : -> N VARS n : N \
                RULES fails(Up(n)) -> n";
    round_trip(&parse_rec("test.rec", text).unwrap().program, &["fails(n) = Up(_) where n free"]);
    assert!(certified(&program("f -> a")).restore_sugar().is_none());
}

#[test]
fn a_smaller_domain_is_another_program() {
    let mut whole = program(SOURCE);
    whole.ask("last([a, b])").unwrap();
    let honest = rules(&whole);
    let generators: Vec<_> = honest.iter().filter(|rule| rule.starts_with("`#free")).collect();
    assert_eq!(generators.len(), 8);
    for left_out in generators {
        let forged: Vec<_> = honest.iter().filter(|&rule| rule != left_out).cloned().collect();
        let certified = certified(&program(&forged.join("\n")));
        for source in [program(SOURCE), certified.restore_sugar().unwrap()] {
            assert_eq!(rules(&asked_again(source, &certified)), honest, "without {left_out}");
        }
    }
}

#[test]
fn a_few_names_cannot_ask_for_many_rules() {
    let names: Vec<_> = (0..1000).map(|i| format!("?- last([c{i}])")).collect();
    let mut source = program(SOURCE);
    let asked = source.ask_again(names.iter().map(String::as_str), 40).unwrap();
    assert_eq!((asked.len(), source.rules().len()), (4, 45));
    assert!(program(SOURCE).ask_again(["?- last(a, b)"], 40).is_err());
}

#[test]
fn goals_that_come_from_elsewhere_leave_those_of_the_file_out() {
    let text = format!("{SOURCE} ?- last([a]). ?- X == b where X free.");
    let mut loader = Loader::default();
    let load = |loader: &Loader| loader.load_bytes("test.crwl", text.as_bytes(), ".".as_ref()).unwrap().program;
    let whole = load(&loader);
    assert_eq!(
        whole.questions().iter().map(|q| q.text.as_str()).collect::<Vec<_>>(),
        ["last([a])", "X == b where X free"]
    );

    loader.goals_elsewhere = true;
    let bare = load(&loader);
    assert_eq!(bare.to_string(), program(SOURCE).to_string());
    assert_eq!(rules(&asked_again(bare, &certified(&whole))), rules(&whole));
}

/// Every text that is one edit from a program with `where` is refused with a place, or can be made again.
#[test]
fn damaged_programs() {
    let source = "f(s(N)) -> C <= A <> _ where C = p(A, 2), A free.\ndefault f(_) -> a.\n\
                  ?- f(X) >/< [Y|R] where X free, Y = f(_)\n?- f(b) <| {c}";
    let inserts = ["", ",", ".", "_", "=", " X", " free ", " where ", " where Z free ", "`#free`", "#bot", " fails"];
    let (mut accepted, mut refused) = (0, 0);
    for (at, insert) in (0..source.len()).flat_map(|at| inserts.map(|insert| (at, insert))) {
        for rest in [&source[at..], &source[at + 1..]] {
            let text = format!("{}{insert}{rest}", &source[..at]);
            match crwlf_syntax::parse("damaged", &text) {
                Ok(parsed) => {
                    accepted += 1;
                    let (printed, certified) = (parsed.program.to_string(), certified(&parsed.program));
                    assert_eq!(program(&printed).to_string(), printed, "{text}");
                    let again = asked_again(certified.restore_sugar().unwrap(), &certified);
                    assert_eq!(rules(&again), rules(&parsed.program), "{text}");
                }
                Err(errors) => {
                    refused += 1;
                    assert!(errors.errors().iter().all(|error| error.line > 0), "{errors}");
                }
            }
        }
    }
    assert!(accepted > 100 && refused > 100);
}
