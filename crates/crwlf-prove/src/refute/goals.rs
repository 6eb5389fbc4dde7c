//! What matters of a case, and whether one goal is inside another.

use crwlf_syntax::SymbolId;
use hashbrown::HashSet;

use super::gaps::{follows, is_evident, is_gap, is_simple, places, pruned, sides};
use super::terms::{BOTTOM, Bindings, Head, Term, bound, size};
use crate::faults::Fault;

/// The position of an atom that has no cases, if that is plain to see.
pub fn absurd(atoms: &[Term]) -> Option<usize> {
    atoms.iter().position(|atom| atom.is(Head::Total) && atom.has_bottom() || is_gap(atom) && places(atom).is_empty())
}

/// It follows from the atoms that it is made of, and has their variables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Goal {
    pub calls: Vec<Term>,
    pub gaps: Vec<Term>,
    /// The variables that stand for total terms, in order.
    total: Vec<u32>,
}

impl Goal {
    /// No atom may be absurd. Calls of the `ignored` are left out, and so is what any values can make true.
    pub fn of(atoms: &[Term], ignored: &HashSet<SymbolId>) -> Goal {
        let (mut goal, mut uses) = (Goal { calls: Vec::new(), gaps: Vec::new(), total: Vec::new() }, Vec::new());
        for atom in atoms {
            match atom.head() {
                Some(Head::Total) => atom.each_variable(&mut |x| goal.total.push(x)),
                Some(Head::Gives(f)) if ignored.contains(&f) || atom.arguments()[0].is(BOTTOM) => {}
                Some(Head::Gives(_)) if !goal.calls.contains(atom) => goal.calls.push(atom.clone()),
                Some(Head::Outside(_)) => atom.each_variable(&mut |x| uses.push(x)),
                _ => {}
            }
        }
        goal.total.sort_unstable();
        goal.total.dedup();
        goal.calls.iter().for_each(|call| call.each_variable(&mut |x| uses.push(x)));
        uses.sort_unstable();
        for gap in atoms.iter().filter(|atom| is_gap(atom)) {
            let is_loose = |t: &&Term| t.all_variables(&|x| uses.binary_search(&x).is_err());
            let has_total = |&[t, u]: &[&Term; 2]| t.is(BOTTOM) && goal.is_total(u) || u.is(BOTTOM) && goal.is_total(t);
            let is_true = places(gap).iter().any(|it| is_evident(it) || has_total(it) || it.iter().all(is_loose));
            goal.gaps.extend((!is_true).then(|| pruned(gap)).filter(|gap| !goal.gaps.contains(gap)));
        }
        goal.gaps.iter().for_each(|gap| gap.each_variable(&mut |x| uses.push(x)));
        uses.sort_unstable();
        // A call can give ⊥ for a result that nothing looks at.
        while let Some(position) = goal.calls.iter().position(|call| {
            let is_single = |x| uses.get(uses.partition_point(|&y| y < x) + 1) != Some(&x);
            call.arguments()[0].variable().is_some_and(|x| is_single(x) && goal.total.binary_search(&x).is_err())
        }) {
            goal.calls.remove(position).each_variable(&mut |x| _ = uses.remove(uses.partition_point(|&y| y < x)));
        }
        goal.total.retain(|x| uses.binary_search(x).is_ok());
        goal
    }

    pub fn atoms(&self) -> Vec<Term> {
        self.calls.iter().cloned().chain(self.totals()).chain(self.gaps.iter().cloned()).collect()
    }

    pub fn totals(&self) -> impl Iterator<Item = Term> {
        self.total.iter().map(|&x| Term::new(Head::Total, [Term::Variable(x)]))
    }

    /// Its atoms, with this call first.
    pub fn starting_with(&self, call: usize) -> Vec<Term> {
        let mut atoms = self.atoms();
        atoms[..=call].rotate_right(1);
        atoms
    }

    pub fn size(&self) -> usize {
        size(&self.calls) + size(&self.gaps) + self.total.len()
    }

    pub fn is_total(&self, term: &Term) -> bool {
        !term.has_bottom() && term.all_variables(&|x| self.total.binary_search(&x).is_ok())
    }

    /// Whether a call must give more than ⊥.
    pub fn demands(&self, call: &Term) -> bool {
        let result = &call.arguments()[0];
        result.head().is_some()
            || self.is_total(result)
            || self.gaps.iter().any(|gap| is_simple(gap) && sides(gap).contains(&result))
    }

    /// The same for all goals that differ only in the names of their variables.
    pub fn canonical(&self) -> Goal {
        let mut names = Vec::new();
        let mut name = |x| names.iter().position(|&y| y == x).unwrap_or_else(|| (names.len(), names.push(x)).0) as u32;
        let [calls, gaps] =
            [&self.calls, &self.gaps].map(|atoms| atoms.iter().map(|it| it.renamed(&mut name)).collect());
        let mut total = Vec::from_iter(self.total.iter().map(|&x| name(x)));
        total.sort_unstable();
        Goal { calls, gaps, total }
    }

    /// The bindings under which it is inside `other`, with no call of that used twice. `work` counts the tries.
    pub fn inside(&self, other: &Goal, work: &mut usize) -> Option<Bindings> {
        *work += 1;
        if self.calls.len() > other.calls.len() && !Fault::CallUsedTwice.is_planted() {
            return None;
        }
        let mut link = Link { small: self, large: other, bindings: Vec::new(), choices: Vec::new(), tries: 0 };
        for call in &self.calls {
            let mut choices = 0_u128;
            for (position, own) in other.calls.iter().enumerate().take(128).filter(|it| it.1.head() == call.head()) {
                link.bindings.clear();
                *work += 2;
                choices |= u128::from(call.matches(own, &mut link.bindings)) << position;
            }
            link.choices.push((call, Some(choices).filter(|&choices| choices != 0)?));
        }
        link.choices.sort_by_key(|(_, choices)| choices.count_ones());
        link.bindings.clear();
        let is_found = link.calls(0, 0);
        *work += 3 * link.tries;
        is_found.then_some(link.bindings)
    }
}

/// Matching is NP-complete, and a link that takes more tries than this is not worth having.
const MOST_TRIES: usize = 500;

struct Link<'g> {
    small: &'g Goal,
    large: &'g Goal,
    bindings: Bindings,
    /// Each call of the small goal, with a bit for each of the large one that it matches by itself.
    choices: Vec<(&'g Term, u128)>,
    tries: usize,
}

impl Link<'_> {
    fn attempt(&mut self, pattern: &Term, atom: &Term, rest: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.bindings.len();
        self.tries += 1;
        let is_found = self.tries < MOST_TRIES && pattern.matches(atom, &mut self.bindings) && rest(self);
        self.bindings.truncate(if is_found { usize::MAX } else { before });
        is_found
    }

    fn calls(&mut self, done: usize, used: u128) -> bool {
        let Some(&(call, choices)) = self.choices.get(done) else { return self.gaps(0) };
        let used = if Fault::CallUsedTwice.is_planted() { 0 } else { used };
        let mut free = self.large.calls.iter().zip(0..128).filter(|(_, bit)| (choices & !used) >> bit & 1 == 1);
        free.any(|(own, bit)| self.attempt(call, own, |link| link.calls(done + 1, used | 1 << bit)))
    }

    fn gaps(&mut self, done: usize) -> bool {
        let (small, large) = (self.small, self.large);
        let Some(gap) = small.gaps.get(done) else {
            return small.total.iter().all(|&x| bound(&self.bindings, x).is_some_and(|t| large.is_total(t)));
        };
        if gap.all_variables(&|x| bound(&self.bindings, x).is_some()) {
            self.tries += gap.size();
            return gap.under(&self.bindings).within_limit().is_ok_and(|gap| follows(&gap, &large.gaps))
                && self.gaps(done + 1);
        }
        large.gaps.iter().any(|own| {
            let flipped = own.head().map(|kind| Term::new(kind, own.arguments().iter().rev().cloned()));
            [own].into_iter().chain(&flipped).any(|own| self.attempt(gap, own, |link| link.gaps(done + 1)))
        })
    }
}
