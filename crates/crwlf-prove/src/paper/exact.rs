//! Derives just a given SAS with ⊥ in it, by choosing where to use rules 1 and 5.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use super::expand::Expansion;
use super::rules::sets;
use crate::budget::{Activity, Halt, Holding, Recursive, unless_stopped};
use crate::code::{Match, Op, RuleId, SiteId};
use crate::eval::{Evaluation, Tabled};
use crate::ids::Id;
use crate::proofs::Derived;
use crate::store::Store;
use crate::terms::{Call, Set, Term};
use crate::tuning::{BYTES_PER_STEP, FIRST_ATTEMPT};

/// Which SASs of an expression are of interest.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Want {
    /// Just the most informative one.
    Best,
    Any,
    /// Those with no other members than these, which are sorted.
    Within(Rc<[Term]>),
    /// The same, where more members can only help, so that subsets of another choice are of no use.
    Cover(Rc<[Term]>),
}

impl Want {
    fn allowed(&self) -> Option<&[Term]> {
        if let Want::Within(members) | Want::Cover(members) = self { Some(members) } else { None }
    }

    /// The same kind of want, for other members.
    fn with(&self, members: impl IntoIterator<Item = Term>) -> Want {
        let mut members: Vec<Term> = members.into_iter().collect();
        members.sort_unstable();
        members.dedup();
        match self {
            Want::Within(_) => Want::Within(members.into()),
            Want::Cover(_) => Want::Cover(members.into()),
            other => other.clone(),
        }
    }
}

/// One derivation for each of some SASs.
type Choices = Rc<[Derived]>;

/// The search for one goal, kept between slices.
///
/// By Proposition 2 the best SASs for the arguments nearly always serve. But coarser ones can make more tuples, each
/// with a contribution of its own, so a second search tries them all.
pub struct ExactSearch {
    depths: [u32; 2],
    expansion: Expansion,
}

impl ExactSearch {
    pub fn new() -> Self {
        ExactSearch { depths: [1, 1], expansion: Expansion::default() }
    }

    /// `Some(None)` if there is certainly no derivation. `members` is sorted.
    pub fn advance(
        &mut self,
        store: &mut Store,
        site: SiteId,
        members: &[Term],
        fuel: u64,
    ) -> Result<Option<Option<Derived>>, Halt> {
        for (depth, arguments) in self.depths.iter_mut().zip([Want::Best, Want::Any]) {
            let (is_exhaustive, expansion) = (arguments == Want::Any, &mut self.expansion);
            let result = store.within(Activity::Exact, fuel, |store| {
                let (started, holding, calls) = (store.budget.work(), store.holding(), HashMap::new());
                let mut search = Search { store, expansion, arguments, calls, beam: 0, cut: false, started, holding };
                search.deepen(site, members, depth)
            });
            if let Some(found) = unless_stopped(result)?.filter(|found| found.is_some() || is_exhaustive) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

struct Search<'r, 'a, 'o> {
    store: &'r mut Store<'a, 'o>,
    expansion: &'r mut Expansion,
    arguments: Want,
    calls: HashMap<(Call, u32, Want), Choices>,
    /// How many unions to keep at a time. It grows with the depth.
    beam: usize,
    /// The bound on depth or the beam left something out.
    cut: bool,
    started: u64,
    holding: Holding,
}

impl Recursive for Search<'_, '_, '_> {
    fn holding(&self) -> Holding {
        self.store.holding()
    }
}

impl Search<'_, '_, '_> {
    fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.holding.set((self.store.budget.work() - self.started) as usize * BYTES_PER_STEP);
        self.store.spend(steps)
    }

    fn deepen(&mut self, site: SiteId, members: &[Term], depth: &mut u32) -> Result<Option<Derived>, Halt> {
        loop {
            (self.cut, self.beam) = (false, 2 + *depth as usize);
            self.calls.clear();
            let choices = self.site(site, &[], *depth, &Want::Cover(members.into()))?;
            let found = choices.iter().find(|derived| self.store.sets.sorted(derived.set) == members);
            if found.is_some() || !self.cut {
                return Ok(found.copied());
            }
            *depth = depth.saturating_add(1 + *depth / 3);
        }
    }

    fn site(&mut self, number: SiteId, env: &[Term], depth: u32, want: &Want) -> Result<Choices, Halt> {
        self.spend(4)?;
        let code = self.store.code;
        let (site, children) = (&code.sites[number], code.children(number));
        let best = |this: &mut Self, index: usize| Ok(this.site(children[index], env, depth, &Want::Best)?[0]);
        let mut found = self.deeper(|this| match site.op {
            Op::Variable { register, .. } => Ok(this.term(env[register as usize], want)?.to_vec()),
            Op::Value(term) => Ok(this.term(term, want)?.to_vec()),
            Op::Construct(c) => {
                this.construct(c, want, |this, index, want| this.site(children[index], env, depth, want))
            }
            Op::Fails => best(this, 0).map(|argument| vec![this.store.fails(argument)]),
            Op::Constraint(test) => {
                let sides = [best(this, 0)?, best(this, 1)?];
                Ok(vec![this.store.constraint(test, sides)?])
            }
            Op::Call(_) if want.allowed() == Some(&[Term::BOTTOM]) => Ok(Vec::new()),
            Op::Call(_) if depth == 0 => {
                this.cut = true;
                Ok(Vec::new())
            }
            Op::Call(function) => {
                let for_arguments = if *want == Want::Best { Want::Best } else { this.arguments.clone() };
                let arguments = children.iter().map(|&child| this.site(child, env, depth, &for_arguments));
                let (arguments, mut found) = (arguments.collect::<Result<Vec<_>, _>>()?, Vec::new());
                for premises in this.combinations(&arguments)? {
                    found.extend(this.rule4(function, premises, depth, want)?);
                }
                Ok(found)
            }
        })?;
        if found.is_empty() || *want != Want::Best {
            let named = self.store.mention(number, env);
            found.insert(
                0,
                if site.is_pure { self.store.rule1_on_term(named.set.only().expect("a c-term")) } else { named },
            );
        }
        Ok(self.keep(found, want))
    }

    fn term(&mut self, term: Term, want: &Want) -> Result<Choices, Halt> {
        self.spend(2)?;
        if *want == Want::Best || want.allowed() == Some(&[term]) {
            return Ok([Derived::of(term)].into());
        }
        let symbol = self.store.terms.symbol(term);
        let mut found = self.deeper(|this| {
            this.construct(symbol, want, |this, index, want| this.term(this.store.terms.arguments(term)[index], want))
        })?;
        found.push(self.store.rule1_on_term(term));
        Ok(self.keep(found, want))
    }

    /// Rules 2 and 3, given a way to derive each argument.
    fn construct(
        &mut self,
        symbol: SymbolId,
        want: &Want,
        argument: impl Fn(&mut Self, usize, &Want) -> Result<Choices, Halt>,
    ) -> Result<Vec<Derived>, Halt> {
        let terms = &self.store.terms;
        let allowed = want.allowed().unwrap_or(&[]).iter().filter(|&&t| terms.symbol(t) == symbol);
        let columns = (0..self.store.code.source.symbol(symbol).arity as usize)
            .map(|index| allowed.clone().map(move |&t| terms.arguments(t)[index]));
        let wants: Vec<Want> = columns.map(|column| want.with(column)).collect();
        // Unless the allowed members are a whole product, a factor may have to be kept small for another's sake.
        let size = wants.iter().filter_map(Want::allowed).fold(1, |size, column| column.len().saturating_mul(size));
        let (is_product, mut arguments) = (size == allowed.count(), Vec::new());
        if size == 0 {
            return Ok(Vec::new());
        }
        for (index, want) in wants.into_iter().enumerate() {
            arguments.push(match want {
                Want::Cover(members) if !is_product => argument(self, index, &Want::Within(members))?,
                want => argument(self, index, &want)?,
            });
        }
        self.combinations(&arguments)?.iter().map(|premises| self.store.rule3(symbol, premises)).collect()
    }

    fn rule4(
        &mut self,
        function: SymbolId,
        premises: Vec<Derived>,
        depth: u32,
        want: &Want,
    ) -> Result<Vec<Derived>, Halt> {
        // The pruned calculus may drop a part's F from the whole.
        let failure = (!self.store.keeps_failure()).then_some(Term::FAIL);
        let want = want.with(want.allowed().unwrap_or(&[]).iter().copied().chain(failure));
        let mut unions = Unions::from([(Vec::new(), premises.clone())]);
        for number in 0..self.store.tuples(sets(&premises))? {
            let call = self.store.call_on(function, &premises, number);
            let choices = self.call(call, depth - 1, &want)?;
            unions = self.extend(unions, choices.iter().map(|&derived| (derived.set, Some(derived))), &want)?;
        }
        Ok(unions.values().map(|parts| self.store.rule4(function, parts)).collect())
    }

    fn call(&mut self, call: Call, depth: u32, want: &Want) -> Result<Choices, Halt> {
        let key = (call, depth, want.clone());
        if let Some(choices) = self.calls.get(&key) {
            return Ok(choices.clone());
        }
        if *want == Want::Best
            && let Some(derived) = self.finished(call)?
        {
            return Ok([derived].into());
        }
        let function = self.store.code.function(self.store.calls.function(call));
        let mut unions = Unions::from([Default::default()]);
        for &rule in &function.rules {
            let mut choices = self.contributions(rule, call, depth, want)?;
            choices.retain(|(set, _)| self.allows(want, *set));
            unions = self.extend(unions, choices.into_iter(), want)?;
        }
        let found = unions.values().map(|parts| self.store.rule4_on_tuple(call, parts)).collect();
        let choices = self.keep(found, want);
        self.calls.insert(key, choices.clone());
        Ok(choices)
    }

    /// The best derivation of a call, if tabled evaluation soon finds it by the paper's rules.
    fn finished(&mut self, call: Call) -> Result<Option<Derived>, Halt> {
        let evaluate = |store: &mut Store| Evaluation::of_call(store, call, Tabled::new());
        let entry = unless_stopped(self.store.within(Activity::Speculation, FIRST_ATTEMPT, evaluate))?;
        let is_plain = |entry: &_| !self.store.may_derive() || self.expansion.is_possible_for(self.store, *entry);
        entry.filter(is_plain).map(|entry| self.expansion.entry(self.store, call, entry)).transpose()
    }

    /// What a rule can contribute, and by which step; rule 8 takes none.
    fn contributions(&mut self, number: RuleId, call: Call, depth: u32, want: &Want) -> Result<Vec<Part>, Halt> {
        let code = self.store.code;
        let (rule, (matched, env), mut found) = (&code.rules[number], self.store.matches(number, call), Vec::new());
        match matched {
            Match::Clash => found.push((Set::FAIL, None)),
            Match::Blocked(_) => {}
            Match::Yes if code.function(rule.function).is_opaque => {}
            Match::Yes => {
                let conditions =
                    code.conditions(number).iter().map(|&site| Ok(self.site(site, &env, depth, &Want::Best)?[0]));
                let conditions = conditions.collect::<Result<Vec<_>, Halt>>()?;
                if let Some(index) = conditions.iter().position(|condition| condition.set == Set::FALSE) {
                    found.push((Set::FAIL, Some(self.store.rule7(number, call, index, conditions[index]))));
                } else if conditions.iter().all(|condition| condition.set == Set::TRUE) {
                    for &body in self.site(rule.body, &env, depth, want)?.iter() {
                        found.push((body.set, Some(self.store.rule6(number, call, body, &conditions))));
                    }
                }
            }
        }
        if found.is_empty() || *want != Want::Best {
            found.push((Set::BOTTOM, Some(self.store.rule5(number, call))));
        }
        Ok(found)
    }

    fn extend(&mut self, unions: Unions, choices: impl Iterator<Item = Part>, want: &Want) -> Result<Unions, Halt> {
        let mut extended = Unions::new();
        for (set, step) in choices {
            for (members, parts) in &unions {
                self.spend(4 + (members.len() + parts.len()) / 2)?;
                let mut members = [members, self.store.sets.members(&set)].concat();
                members.sort_unstable();
                members.dedup();
                extended.entry(members).or_insert_with(|| parts.iter().copied().chain(step).collect());
            }
        }
        if !matches!(want, Want::Cover(_)) {
            return Ok(extended);
        }
        // The fullest first; among equals, those with the later and so more refined terms.
        let mut ranked: Vec<_> = extended.into_iter().rev().collect();
        ranked.sort_by_key(|(members, _)| Reverse((members.len(), members.iter().map(|t| t.index()).sum::<usize>())));
        let mut kept = Unions::new();
        for (members, parts) in ranked {
            self.spend(kept.len() / 4)?;
            // In the pruned calculus {F} is not a part of a larger union: that would drop the F.
            let covers = |larger: &Vec<Term>| members.iter().all(|member| larger.binary_search(member).is_ok());
            if members != [Term::FAIL] && kept.keys().any(covers) {
                continue;
            }
            self.cut |= kept.len() >= self.beam;
            if kept.len() < self.beam {
                kept.insert(members, parts);
            }
        }
        Ok(kept)
    }

    fn combinations(&mut self, lists: &[Choices]) -> Result<Vec<Vec<Derived>>, Halt> {
        let mut combinations = vec![Vec::new()];
        for list in lists {
            self.store.afford(combinations.len() * list.len() * (8 + lists.len()))?;
            combinations =
                combinations.iter().flat_map(|start| list.iter().map(|&d| [start, &[d][..]].concat())).collect();
        }
        Ok(combinations)
    }

    fn allows(&self, want: &Want, set: Set) -> bool {
        let Some(allowed) = want.allowed() else { return true };
        self.store.sets.members(&set).iter().all(|member| allowed.binary_search(member).is_ok())
    }

    /// The first derivation of each wanted SAS.
    fn keep(&self, mut found: Vec<Derived>, want: &Want) -> Choices {
        let mut seen = hashbrown::HashSet::new();
        found.retain(|derived| self.allows(want, derived.set) && seen.insert(self.store.sets.sorted(derived.set)));
        found.into()
    }
}

/// A set that goes into a union, with its step.
type Part = (Set, Option<Derived>);

/// For each union reached so far, one list of parts that gives it.
type Unions = BTreeMap<Vec<Term>, Vec<Derived>>;
