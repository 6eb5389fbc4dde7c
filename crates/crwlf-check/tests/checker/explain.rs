//! What an observer is told.

use crwlf_check::explain::{Call, Cause, Choice, Ending, Event, Node};
use crwlf_check::{Checked, Head, Limits, Options, TermId};

use crate::records::{PAPER, PRELUDE, PRUNED, WELLFOUNDED, check, file};

/// The events of the records, with a word or two for each.
fn events(calculus: u32, program: &str, records: &[&str]) -> String {
    let bytes = file(calculus, &format!("{PRELUDE}{program}"), records);
    // Checking is deterministic, so the ids of one pass are those of another.
    let (checked, mut told) = (check(&bytes).unwrap(), Vec::new());
    let mut observer = |event: Event| match event {
        Event::Record { tag, offset } => assert_eq!(u32::from(bytes[offset]), tag),
        Event::Unfolds { .. } | Event::Forces { .. } => {}
        event => told.push(Words(&checked).event(event)),
    };
    crwlf_check::explain(&bytes, Options::any(Limits::default()), &mut observer).unwrap();
    told.join("; ")
}

struct Words<'a>(&'a Checked);

impl Words<'_> {
    fn term(&self, term: TermId) -> String {
        self.0.print_term(term, 80)
    }

    fn applied<'a>(&self, symbol: u32, arguments: impl Iterator<Item = Node<'a>>) -> String {
        let arguments: Vec<String> = arguments.map(|node| self.node(node)).collect();
        format!("{}({})", self.0.print_symbol(symbol), arguments.join(",")).replace("()", "")
    }

    fn node(&self, node: Node) -> String {
        let Head::Symbol(symbol) = node.head() else { panic!("a node is a variable of a rule") };
        let text = self.applied(symbol, node.arguments());
        assert!(node.stored().map_or(text.contains("#bot"), |term| self.term(term) == text), "{text}");
        text
    }

    fn call(&self, call: Call) -> String {
        self.applied(call.function(), call.arguments())
    }

    fn event(&self, event: Event) -> String {
        match event {
            Event::Derive { call } => format!("derive {}", self.term(call)),
            Event::Hint(step) => format!("hint {step:?}"),
            Event::Value { expression, head, arguments, set } => {
                assert_eq!(head, self.0.term(expression).0);
                let members: Vec<String> = set.iter().map(|&t| self.term(t)).collect();
                format!("{}/{arguments} = {}", self.term(expression), members.join(" "))
            }
            Event::Contribution { rule, outcome } => format!("rule {rule} {outcome:?}"),
            Event::Derived => "derived".into(),
            Event::Cut { depth } => format!("cut {depth}"),
            Event::Gather { count } => format!("gather {count}"),
            Event::Assumed => "assumed".into(),
            Event::Discharged { step } => format!("discharged {step}"),
            Event::Evaluation => "evaluation".into(),
            Event::Fork { branches } => format!("fork {branches}"),
            Event::Branch(Choice::Rules { rules, call }) => format!("{rules:?} for {}", self.call(call)),
            Event::Branch(Choice::Member { step, member }) => format!("{} of {step}", self.term(member)),
            Event::Branch(Choice::Pair(left, right)) => format!("{} with {}", self.node(left), self.node(right)),
            Event::Branch(Choice::Vouched { step, fails }) => format!("fails {fails} by {step}"),
            Event::Applies { rule, call } => format!("rule {rule} applies to {}", self.call(call)),
            Event::Uses { step } => format!("uses {step}"),
            Event::Failure { cause, caught } => {
                format!("{}{}", self.cause(cause), if caught { ", caught" } else { "" })
            }
            Event::SideFailure(ending) => format!("also {ending:?}"),
            Event::End(Ending::Yielded(term)) => format!("yields {}", self.term(term)),
            Event::End(ending) => format!("{ending:?}"),
            Event::Run { witness } => format!("run {witness:?}"),
            Event::TestRun => "test run".into(),
            Event::Reduction { premise } => format!("reduction {premise}"),
            _ => panic!("an event that this test does not know"),
        }
    }

    fn cause(&self, cause: Cause) -> String {
        match cause {
            Cause::NoRule(call) => format!("no rule for {}", self.call(call)),
            Cause::Condition { rule, sides } => {
                let rule = rule.map(|(rule, position, call)| format!(" {rule}.{position} for {}", self.call(call)));
                let sides = sides.map(|(left, right)| format!(" on {} and {}", self.node(left), self.node(right)));
                format!("test{}{} fails", rule.unwrap_or_default(), sides.unwrap_or_default())
            }
            _ => "#fail is forced".into(),
        }
    }
}

#[test]
fn an_evaluation_tells_each_value_and_what_became_of_each_rule() {
    let program = "f(z, Y) -> a. f(X, Y) -> a <= Y == Y, Y <> b. f(X, Y) -> a <= X == a. f(X, Y) -> s(Y).";
    assert_eq!(
        events(PRUNED, program, &["evaluation {f(loop,b)} leave derive", "reduction $0 {#bot}"]),
        "hint None; loop/0 = #bot; b/0 = b; derive f(#bot,b); rule 13 Unmatched; \
         X2/0 = b; X2/0 = b; X2/0 = b; b/0 = b; rule 14 Refuted(1); X1/0 = #bot; a/0 = a; rule 15 Undecided; \
         X2/0 = b; s(X2)/1 = s(b); rule 16 Applied; derived; hint Some(4); f(loop,b)/2 = #bot s(b); evaluation; \
         reduction 5"
    );
}

#[test]
fn a_cycle_tells_its_witnesses_and_assumptions() {
    assert_eq!(
        events(WELLFOUNDED, "", &["cycle 1 {loop} gather 1 cut 2 leave 0 ; ^1"]),
        "hint None; cut 2; hint Some(1); gather 1; hint Some(2); assumed; \
         derive loop; hint Some(3); loop/0 = #fail; rule 10 Applied; discharged 3"
    );
}

#[test]
fn a_run_tells_its_branches_and_why_they_end() {
    let program = "f(X) -> a <= s(X) == s(a). f(X) -> b <= X == X, X == z. g(z) -> a. g(X) -> b.";
    assert_eq!(
        events(PRUNED, program, &["run {f(c)} 0 unfold test 0 pair 0 pair 0 cite 1 {r11(c,z)} end"]),
        "test 13.0 for f(c) on s(c) and s(a) fails, caught; uses 3; test 14.1 for f(c) fails; Failed; run None"
    );
    assert_eq!(
        events(PRUNED, program, &["run {g(coin)} 0 unfold split 0 fork 2 inspect 0 unfold fork 2 end end abandon"]),
        "fork 2; [15] for g(#bot); fork 2; [0] for coin; rule 0 applies to coin; rule 15 applies to g(z); yields a; \
         [1] for coin; rule 1 applies to coin; no rule for g(s(z)); Failed; \
         [16] for g(#bot); rule 16 applies to g(#bot); Unknown; run None"
    );
    assert_eq!(
        events(
            PAPER,
            "",
            &["test-run <> {p(a,add(z,b))} {p(a,a)} pair 0 fork 2 pair 0 end pair 0 unfold inspect 0 end"]
        ),
        "fork 2; a with a; test on p(a,#bot) and p(a,a) fails; Failed; \
         #bot with a; also Failed; rule 2 applies to add(z,b); Passed; test run"
    );
    let records = [
        "run {or(#fail,a)} {either(#fail,a)} unfold fork 2 end end",
        "run {s(or(#fail,a))} 0 vouch 0 $0 fork 2 end lemma $0 fork 2 end end",
    ];
    assert_eq!(
        events(PAPER, "", &records).split_once("yields a; ").unwrap().1,
        "run Some(5); uses 7; fork 2; fails true by 7; yields s(#fail); fails false by 7; uses 7; \
         fork 2; a of 7; yields s(a); #fail of 7; #fail is forced; CountsForNothing; run None"
    );
}

#[test]
fn a_run_tells_which_argument_a_cell_is_made_for() {
    let bytes =
        file(PRUNED, &format!("{PRELUDE}g(z) -> a."), &["run {g(coin)} 0 unfold inspect 0 unfold fork 2 end end"]);
    let mut told = Vec::new();
    let mut observer = |event: Event| match event {
        Event::Unfolds { call, cells } => {
            told.push(format!("{:?} from {cells}", Vec::from_iter(call.arguments().map(Node::cell))))
        }
        Event::Forces { cell, cells } => told.push(format!("{cell} of {cells}")),
        _ => {}
    };
    crwlf_check::explain(&bytes, Options::default(), &mut observer).unwrap();
    assert_eq!(told, ["0 of 1", "[Some(1)] from 1", "1 of 2", "[] from 2"]);
}
