use super::{LazyRun, Memory, Outcome, Question, Style};
use crate::api::{Options, Strategy};
use crate::eval::{Evaluation, Guided};
use crate::proofs::{Obstacle, Subject};
use crate::store::Store;
use crate::testing::with_store;

const ALL: Question = Question::Members { depth: u32::MAX };

fn alone(options: &mut Options) {
    options.strategy = Some(Strategy::Lazy);
}

fn run(store: &mut Store, subject: Subject, question: Question, style: Style) -> (String, Outcome) {
    let mut memory = Memory::new(store);
    let outcome = LazyRun::new(store, subject, question, style, false).advance(store, &mut memory).unwrap();
    let record = outcome.clone().into_record(store, subject).unwrap();
    (store.set_text(store.records[record].set), outcome)
}

#[test]
fn a_choice_is_shared_and_a_failure_inside_a_result_stays() {
    let source = "coin -> a. coin -> b. only(a) -> a. both(X) -> p(X, only(X)). ?- both(coin). ?- p(only(coin), c).";
    with_store(source, alone, |store, goals| {
        assert_eq!(run(store, goals[0], ALL, Style::DEPTH_FIRST).0, "p(a,a) p(b,#fail)");
        assert_eq!(run(store, goals[1], ALL, Style::DEPTH_FIRST).0, "p(a,c)");
    });
}

#[test]
fn rules_that_exclude_each_other_share_their_argument() {
    let source =
        "flip(X) -> b <= X == a. flip(X) -> a <= X <> a. times(z, X) -> X. times(s(N), X) -> flip(times(N, X)).
        ?- times(200, a).";
    with_store(source, alone, |store, goals| {
        let (set, outcome) = run(store, goals[0], ALL, Style::DEPTH_FIRST);
        assert!(set == "a" && outcome.trace.len() < 200 * 20, "{set} by {} words", outcome.trace.len());
    });
}

#[test]
fn one_member_needs_only_its_own_branch() {
    with_store("up(N) -> N <= N == 30. up(N) -> up(s(N)). ?- up(z).", alone, |store, goals| {
        let (set, outcome) = run(store, goals[0], Question::Any, Style::DEPTH_FIRST);
        assert!(set.starts_with("s(s(") && set.ends_with(" #bot") && !outcome.is_final, "{set}");
    });
}

#[test]
fn a_bound_abandons_branches_and_says_so() {
    with_store("nat -> z. nat -> s(nat). ?- nat.", alone, |store, goals| {
        let (set, outcome) = run(store, goals[0], ALL, Style { forks: 4, ..Style::DEPTH_FIRST });
        assert!(set.starts_with("z s(z) s(s(#bot))") && outcome.cuts.forks && !outcome.is_final, "{set}");
    });
}

#[test]
fn a_variable_is_the_last_word_only_if_nothing_else_could_fail() {
    let source = "id(X) -> X. zero(z) -> z. both(z, z) -> z. ?- zero(id(V)). ?- both(id(V), id(1)).";
    with_store(source, alone, |store, goals| {
        let [certain, doubtful] = [0, 1].map(|goal| run(store, goals[goal], ALL, Style::DEPTH_FIRST).1);
        assert!(certain.is_final && matches!(certain.obstacle, Some(Obstacle::Variable(_))));
        assert!(!doubtful.is_final);
    });
}

#[test]
fn a_derivation_that_follows_a_survey_takes_only_the_calls_that_were_needed() {
    let source = "from(N) -> [N|from(s(N))]. third([_, _, X|_]) -> X. ?- third(from(z)).";
    with_store(source, alone, |store, goals| {
        let (mut survey, mut memory) =
            (LazyRun::new(store, goals[0], ALL, Style::DEPTH_FIRST, true), Memory::new(store));
        assert!(survey.advance(store, &mut memory).unwrap().is_final);
        let (demand, root) = survey.into_demand().unwrap();
        let record = Evaluation::new(store, goals[0], Guided::new(demand, root)).advance(store).unwrap();
        assert_eq!((store.set_text(store.records[record].set), store.entries.len() - 1), ("s(s(z))".into(), 4));
    });
}
