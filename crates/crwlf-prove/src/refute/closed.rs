//! The search for a closed set of goals: narrowing, which ends a case where an earlier goal is inside it.
//!
//! Which call to unfold, and when to go on with a more general goal, is a guess. So several plans take turns, and each
//! allows ever more guesses on a path.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashMap;

use super::evidence::{Evidence, Hint, Listed};
use super::gaps::{is_gap, is_simple, pruned};
use super::goals::{Goal, absurd};
use super::problem::{Miss, Problem};
use super::terms::{Head, Term, size};
use crate::budget::{Activity, Halt, Holding, Recursive};
use crate::store::Store;
use crate::tuning::{GUESSES, LINK_TARGETS, LONGEST_PATH, MOST_CALLS, MOST_LEMMAS, TRIAL_CASES};

#[derive(Clone, Copy)]
struct Plan {
    /// How many ways to go on it tries for a goal.
    width: usize,
    /// How many steps with one case may follow each other before one counts as a guess.
    run: usize,
    /// It tries the way with the fewest cases first.
    is_sparing: bool,
    generalises: bool,
    /// It unfolds a call that nothing demands, if its arguments already match a rule.
    is_eager: bool,
    /// Its part of the work, in twentieths.
    share: u64,
}

const fn plan(width: usize, run: usize, [is_sparing, generalises, is_eager]: [bool; 3], share: u64) -> Plan {
    Plan { width, run, is_sparing, generalises, is_eager, share }
}

const PLANS: [Plan; 7] = [
    plan(1, 6, [false, false, false], 2),
    plan(1, 6, [true, false, false], 2),
    plan(1, 6, [true, false, true], 2),
    plan(3, 1, [false, false, false], 3),
    plan(2, 4, [true, true, false], 5),
    plan(1, 2, [false, true, false], 4),
    plan(2, 4, [false, true, true], 2),
];

#[derive(Default)]
pub struct ClosedSets {
    /// For each plan, how many of [`GUESSES`] were too few.
    progress: [usize; PLANS.len()],
    /// Generalisations that are refuted for good, with their ids, and the goals of their proofs.
    lemmas: Vec<(usize, Goal)>,
    kept: Vec<Listed>,
    /// Whether a solution was found for a generalisation.
    solvable: HashMap<Goal, bool>,
    ids: usize,
    /// About the bytes of all that.
    bytes: usize,
}

impl ClosedSets {
    pub fn is_over(&self) -> bool {
        self.progress.iter().all(|&done| done == GUESSES.len())
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn advance(&mut self, store: &mut Store, problem: &Problem, fuel: u64) -> Result<Option<Evidence>, Miss> {
        for (number, plan) in PLANS.into_iter().enumerate() {
            let result = store.within(Activity::ClosedSets, fuel / 20 * plan.share, |store| {
                let (listed, path, tried, holding) = (Vec::new(), Vec::new(), HashMap::new(), store.budget.holding());
                let mut search = Search {
                    store,
                    problem,
                    plan,
                    known: self,
                    listed,
                    path,
                    floor: 0,
                    nesting: 0,
                    tried,
                    holding,
                    bytes: 0,
                };
                while let Some(&guesses) = GUESSES.get(search.known.progress[number]) {
                    if let Some(root) = search.close(&problem.root, guesses, 0)? {
                        let listed =
                            search.listed.into_iter().map(|it| it.1).chain(search.known.kept.clone()).collect();
                        return Ok(Some(Evidence { listed, root: Some(root), ..Evidence::default() }));
                    }
                    search.known.progress[number] += 1;
                }
                Ok(None)
            });
            match result {
                Ok(None) | Err(Miss::Halt(Halt::Fuel)) => {}
                Err(Miss::TooLarge) => self.progress[number] = GUESSES.len(),
                _ => return result,
            }
        }
        Ok(None)
    }
}

/// Whether narrowing finds a solution among the first so many cases, breadth first.
pub fn is_solvable(store: &mut Store, problem: &Problem, goal: Goal, most: usize) -> Result<bool, Halt> {
    let (mut pending, mut holding, mut bytes) = (VecDeque::from([goal]), store.budget.holding(), 0);
    for _ in 0..most {
        let Some(goal) = pending.pop_front() else { break };
        if goal.calls.is_empty() {
            return Ok(true);
        }
        let atoms = goal.atoms();
        let gap = || atoms.iter().position(|atom| is_gap(atom) && !is_simple(atom));
        let position = demanded(problem, &goal).next().or_else(gap).unwrap_or(0);
        let cases = match problem.cases(store, &atoms, position) {
            Err(Miss::Halt(halt)) => return Err(halt),
            cases => cases.unwrap_or_default(),
        };
        for case in cases.iter().filter(|case| absurd(case).is_none()) {
            bytes += footprint(case);
            pending.push_back(Goal::of(case, &problem.ignored));
        }
        holding.set(bytes);
    }
    Ok(false)
}

/// About the bytes that a case takes, beside what it shares with others.
fn footprint(atoms: &[Term]) -> usize {
    128 + 48 * size(atoms)
}

/// A generator of a variable only says what type that has.
fn demanded<'g>(problem: &'g Problem, goal: &'g Goal) -> impl Iterator<Item = usize> + 'g {
    let is_type = |call: &Term| {
        call.arguments()[0].variable().is_some()
            && call.function().is_some_and(|f| problem.clauses.generators.contains(&f))
    };
    (0..goal.calls.len()).filter(move |&at| goal.demands(&goal.calls[at]) && !is_type(&goal.calls[at]))
}

/// A way to go on.
struct Way {
    /// The atoms of the goal with the call first that it unfolds, or else the position of the gap that it splits.
    by: Result<Vec<Term>, usize>,
    cases: Vec<Vec<Term>>,
    /// How many of them are not absurd, and the size of the calls of the last such.
    open: usize,
    weight: usize,
}

struct Search<'s, 'a, 'o> {
    store: &'s mut Store<'a, 'o>,
    problem: &'s Problem,
    plan: Plan,
    known: &'s mut ClosedSets,
    /// The goals so far. A link to any of them is sound, since each starts by unfolding a call.
    listed: Vec<(Rc<Goal>, Listed)>,
    /// The positions of those that lead to the case in hand.
    path: Vec<usize>,
    /// The proof of a lemma uses none before this position.
    floor: usize,
    nesting: usize,
    /// The most guesses with which each generalisation was tried.
    tried: HashMap<Goal, usize>,
    holding: Holding,
    bytes: usize,
}

impl Recursive for Search<'_, '_, '_> {
    fn holding(&self) -> Holding {
        self.store.budget.holding()
    }
}

impl Search<'_, '_, '_> {
    fn close(&mut self, case: &[Term], guesses: usize, run: usize) -> Result<Option<Hint>, Miss> {
        if let Some(position) = absurd(case) {
            return Ok(Some(Hint::Cases(position, Vec::new())));
        }
        let goal = Goal::of(case, &self.problem.ignored);
        if let Some(link) = self.link(&goal)? {
            return Ok(Some(link));
        } else if goal.calls.is_empty() {
            return Err(Miss::Solvable);
        } else if goal.calls.len() > MOST_CALLS || self.path.len() > LONGEST_PATH {
            return Ok(None);
        }
        self.deeper(|search| search.go_on(Some(case), Rc::new(goal), guesses, run))
    }

    fn link(&mut self, goal: &Goal) -> Result<Option<Hint>, Halt> {
        let (mut work, listed) = (0, &self.listed);
        let recent = self.floor.max(listed.len().saturating_sub(LINK_TARGETS));
        let older = self.path.iter().copied().filter(|at| (self.floor..recent).contains(at)).take(LINK_TARGETS);
        let earlier = older.chain(recent..listed.len()).map(|at| (listed[at].1.id, &*listed[at].0));
        let mut targets = self.known.lemmas.iter().map(|(id, lemma)| (*id, lemma)).chain(earlier);
        let link = targets.find_map(|(id, target)| Some(Hint::Link(id, target.inside(goal, &mut work)?)));
        self.store.spend(work + 2 * goal.size()).map(|()| link)
    }

    fn way(&mut self, case: &[Term], by: Result<Vec<Term>, usize>) -> Result<Way, Miss> {
        let (atoms, position) = by.as_deref().map_or_else(|&gap| (case, gap), |atoms| (atoms, 0));
        let cases = self.problem.cases(self.store, atoms, position)?;
        let open = Vec::from_iter(cases.iter().filter(|case| absurd(case).is_none()));
        let weight = if let [only] = open[..] { size(&Goal::of(only, &self.problem.ignored).calls) } else { 0 };
        Ok(Way { open: open.len(), weight, by, cases })
    }

    /// Without the case that it is made of, the goal is a lemma, and must start by unfolding a call.
    fn go_on(
        &mut self,
        case: Option<&[Term]>,
        goal: Rc<Goal>,
        guesses: usize,
        run: usize,
    ) -> Result<Option<Hint>, Miss> {
        let (plan, problem, mut ways) = (self.plan, self.problem, Vec::new());
        for call in demanded(problem, &goal) {
            ways.push(self.way(&[], Ok(goal.starting_with(call)))?);
            if let Some(way) = ways.pop_if(|way| way.open == 0) {
                return self.follow(&goal, way, guesses, run);
            }
        }
        let wide = goal.gaps.iter().find(|gap| !is_simple(gap));
        let at = case.zip(wide).and_then(|(case, gap)| case.iter().position(|own| is_gap(own) && pruned(own) == *gap));
        if let Some((case, at)) = case.zip(at) {
            ways.insert(if goal.gaps.len() > 1 { ways.len() } else { 0 }, self.way(case, Err(at))?);
        }
        if ways.is_empty() {
            ways.push(self.way(&[], Ok(goal.starting_with(0)))?);
        }

        if let Some(at) = ways.iter().position(|way| way.open <= 1 && way.weight < size(&goal.calls)) {
            return self.follow(&goal, ways.swap_remove(at), guesses, run);
        }
        let is_ready = |call: &Term| !goal.demands(call) && self.matches_a_rule(call);
        if let Some(call) = goal.calls.iter().position(is_ready).filter(|_| plan.is_eager && run < 2 * plan.run) {
            let way = self.way(&[], Ok(goal.starting_with(call)))?;
            return self.follow(&goal, way, guesses, run + 1);
        }
        if let Some(at) = ways.iter().position(|way| way.open <= 1).filter(|_| run < plan.run) {
            return self.follow(&goal, ways.swap_remove(at), guesses, run + 1);
        }
        if plan.generalises && self.nesting < 2 && self.path.last().is_some_and(|&last| last >= self.floor) {
            for general in self.generalisations(&goal) {
                if let Some(link) = self.lemma(general, &goal, guesses)? {
                    return Ok(Some(link));
                }
            }
        }
        if plan.is_sparing {
            ways.sort_by_key(|way| way.open);
        }
        for way in ways.into_iter().take(if guesses == 0 { 0 } else { plan.width }) {
            if let Some(hint) = self.follow(&goal, way, guesses - 1, 0)? {
                return Ok(Some(hint));
            }
        }
        Ok(None)
    }

    fn matches_a_rule(&self, call: &Term) -> bool {
        let clauses = call.function().map_or(&[][..], |function| self.problem.clauses.of(function));
        clauses.iter().map(|clause| &clause.head.arguments()[1..]).any(|patterns| {
            let mut bindings = Vec::new();
            patterns.iter().any(|pattern| pattern.head().is_some())
                && patterns.iter().zip(&call.arguments()[1..]).all(|(pattern, t)| pattern.matches(t, &mut bindings))
        })
    }

    fn follow(&mut self, goal: &Rc<Goal>, way: Way, guesses: usize, run: usize) -> Result<Option<Hint>, Miss> {
        let (first, bytes, id, gap) = (self.listed.len(), self.bytes, self.known.ids, way.by.as_ref().err().copied());
        self.bytes += way.cases.iter().map(|case| footprint(case)).sum::<usize>();
        self.holding.set(self.bytes);
        if let Ok(atoms) = way.by {
            self.known.ids += 1;
            self.path.push(first);
            self.listed.push((goal.clone(), Listed { id, atoms, cases: Vec::new() }));
        }
        let hints: Result<Option<Vec<_>>, _> = way
            .cases
            .iter()
            .map(|case| self.close(case, guesses, run))
            .map(Result::transpose)
            .collect::<Option<Result<_, _>>>()
            .transpose();
        self.path.pop_if(|_| gap.is_none());
        match (hints, gap) {
            (Ok(Some(hints)), Some(gap)) => Ok(Some(Hint::Cases(gap, hints))),
            (Ok(Some(hints)), None) => {
                self.listed[first].1.cases = hints;
                Ok(Some(Hint::Link(id, Vec::new())))
            }
            (failure, _) => {
                self.listed.truncate(first);
                self.bytes = bytes;
                failure.map(|_| None)
            }
        }
    }

    /// What it has in common with the goals before it, then single calls, pairs of atoms, and all but one.
    fn generalisations(&self, goal: &Goal) -> Vec<Vec<Term>> {
        let own = [&*goal.calls, &goal.gaps].concat();
        let mut found = Vec::new();
        for &at in self.path.iter().rev().take(6).filter(|&&at| at >= self.floor) {
            let (earlier, mut spare, mut pairs, mut atoms) = (&self.listed[at].0, own.clone(), Vec::new(), Vec::new());
            for atom in earlier.calls.iter().chain(&earlier.gaps) {
                let alike = (0..spare.len()).rev().filter(|&other| spare[other].head() == atom.head());
                let closest = alike.max_by_key(|&other| atom.generalised(&spare[other], &mut Vec::new()).size());
                atoms.extend(closest.map(|other| atom.generalised(&spare.remove(other), &mut pairs)));
            }
            let total = (0..).zip(&pairs).filter(|(_, [_, term])| goal.is_total(term));
            atoms.push(Term::new(Head::Total, total.map(|(x, _)| Term::Variable(x))));
            found.push(atoms);
        }
        let with_totals = |atoms: &[&[Term]]| atoms.concat().into_iter().chain(goal.totals()).collect();
        found.extend(goal.calls.chunks(1).map(|call| with_totals(&[call])));
        for (second, first) in (0..own.len().min(7)).flat_map(|second| (0..second).map(move |first| (second, first))) {
            if !own[first].all_variables(&|x| own[second].all_variables(&|y| x != y)) {
                found.push(with_totals(&[&own[first..=first], &own[second..=second]]));
            }
        }
        found.extend((0..own.len().min(6)).map(|without| with_totals(&[&own[..without], &own[without + 1..]])));
        found
    }

    /// Refutes more general atoms by themselves, and links the goal to them.
    fn lemma(&mut self, atoms: Vec<Term>, goal: &Goal, guesses: usize) -> Result<Option<Hint>, Miss> {
        self.store.spend(20 + 6 * size(&atoms))?;
        if absurd(&atoms).is_some() || self.known.lemmas.len() >= MOST_LEMMAS {
            return Ok(None);
        }
        let (general, mut work) = (Goal::of(&atoms, &self.problem.ignored).canonical(), 0);
        let solvable = self.known.solvable.get(&general).copied();
        if general.calls.is_empty()
            || solvable == Some(true)
            || self.tried.get(&general).is_some_and(|&most| most >= guesses)
        {
            return Ok(None);
        }
        let bindings = general.inside(goal, &mut work).filter(|_| goal.inside(&general, &mut work).is_none());
        self.store.spend(work)?;
        let Some(bindings) = bindings else { return Ok(None) };
        if solvable.is_none() {
            let is_solvable = is_solvable(self.store, self.problem, general.clone(), TRIAL_CASES)?;
            self.known.solvable.insert(general.clone(), is_solvable);
            self.known.bytes += footprint(&atoms);
            if is_solvable {
                return Ok(None);
            }
        }
        self.tried.insert(general.clone(), guesses);
        let (floor, bytes) = (std::mem::replace(&mut self.floor, self.listed.len()), self.bytes);
        self.nesting += 1;
        let result = self.go_on(None, Rc::new(general.clone()), guesses, 0);
        self.nesting -= 1;
        let proof = self.listed.split_off(std::mem::replace(&mut self.floor, floor));
        self.known.bytes += std::mem::replace(&mut self.bytes, bytes) - bytes;
        match result {
            Ok(Some(Hint::Link(id, _))) => {
                self.known.kept.extend(proof.into_iter().map(|it| it.1));
                self.known.lemmas.push((id, general));
                return Ok(Some(Hint::Link(id, bindings)));
            }
            Err(Miss::Solvable) => _ = self.known.solvable.insert(general, true),
            Err(Miss::Halt(halt)) => return Err(halt.into()),
            _ => {}
        }
        Ok(None)
    }
}
