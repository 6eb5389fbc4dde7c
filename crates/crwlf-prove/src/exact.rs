//! Derivations of bounded depth: the best one, or one of a given SAS, found by choosing where to use rules 1 and 5.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use crwlf_syntax::Calculus;
use hashbrown::HashMap;

use crate::code::Op;
use crate::evaluator::{Evaluator, Root};
use crate::matching::Match;
use crate::meter::{Halt, Held, Metered};
use crate::sets::Set;
use crate::store::{Derived, Store};
use crate::terms::Term;

/// The fuel for trying to finish a call outright before unfolding it step by step.
const QUICK: u64 = 256;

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
}

impl ExactSearch {
    pub fn new() -> Self {
        ExactSearch { depths: [1, 1] }
    }

    /// `Some(None)` if there is certainly no derivation. `members` is sorted.
    pub fn advance(
        &mut self,
        evaluator: &mut Evaluator,
        site: u32,
        members: &[Term],
        fuel: u64,
    ) -> Result<Option<Option<Derived>>, Halt> {
        for (depth, arguments) in self.depths.iter_mut().zip([Want::Best, Want::Any]) {
            let exhaustive = arguments == Want::Any;
            match Search::run(evaluator, arguments, fuel, |search| search.deepen(site, members, depth))? {
                Some(found) if found.is_some() || exhaustive => return Ok(Some(found)),
                _ => {}
            }
        }
        Ok(None)
    }
}

/// The most informative SAS that nests calls no deeper than `depth`, unless that takes more fuel.
pub fn to_depth(evaluator: &mut Evaluator, site: u32, depth: u32, fuel: u64) -> Result<Option<Derived>, Halt> {
    Search::run(evaluator, Want::Best, fuel, |search| Ok(search.site(site, &[], depth, &Want::Best)?[0]))
}

struct Search<'r, 'a> {
    evaluator: &'r mut Evaluator<'a>,
    arguments: Want,
    calls: HashMap<(Term, u32, Want), Choices>,
    /// How many unions to keep at a time. It grows with the depth.
    beam: usize,
    /// The bound on depth or the beam left something out.
    cut: bool,
}

impl Metered for Search<'_, '_> {
    fn held(&mut self) -> &mut Held {
        self.evaluator.held()
    }
}

impl<'a> Search<'_, 'a> {
    fn run<T>(
        evaluator: &mut Evaluator<'a>,
        arguments: Want,
        fuel: u64,
        body: impl FnOnce(&mut Search<'_, 'a>) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer = evaluator.store.meter.slice(fuel);
        evaluator.held().unmetered_since = Some(evaluator.store.meter.work);
        let result = body(&mut Search { evaluator, arguments, calls: HashMap::new(), beam: 0, cut: false });
        evaluator.held().unmetered_since = None;
        evaluator.store.meter.set_until(outer);
        if matches!(result, Err(Halt::Stop)) { Err(Halt::Stop) } else { Ok(result.ok()) }
    }

    fn store(&mut self) -> &mut Store<'a> {
        &mut self.evaluator.store
    }

    fn deepen(&mut self, site: u32, members: &[Term], depth: &mut u32) -> Result<Option<Derived>, Halt> {
        loop {
            (self.cut, self.beam) = (false, 2 + *depth as usize);
            self.calls.clear();
            let choices = self.site(site, &[], *depth, &Want::Cover(members.into()))?;
            let found = choices.iter().find(|derived| self.evaluator.store.members(&derived.set) == members);
            if found.is_some() || !self.cut {
                return Ok(found.copied());
            }
            *depth = depth.saturating_add(1 + *depth / 3);
        }
    }

    fn site(&mut self, number: u32, env: &[Term], depth: u32, want: &Want) -> Result<Choices, Halt> {
        self.store().spend(4)?;
        let code = self.evaluator.code;
        let (site, children) = (code.site(number), code.children(code.site(number)));
        let best = |this: &mut Self, index: usize| Ok(this.site(children[index], env, depth, &Want::Best)?[0]);
        let mut found = self.deeper(|this| match site.op {
            Op::Variable { register, .. } => Ok(this.term(env[register as usize], want)?.to_vec()),
            Op::Value(term) => Ok(this.term(term, want)?.to_vec()),
            Op::Construct(c) => {
                this.construct(c, want, |this, index, want| this.site(children[index], env, depth, want))
            }
            Op::Fails => best(this, 0).and_then(|argument| Ok(vec![this.store().fails(argument)?])),
            Op::Constraint { joinable } => {
                let (left, right) = (best(this, 0)?, best(this, 1)?);
                Ok(vec![this.store().constraint(joinable, left, right)?])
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
            found.insert(0, self.store().unevaluated(code, number, env, &mut Vec::new())?);
        }
        Ok(self.keep(found, want))
    }

    fn term(&mut self, term: Term, want: &Want) -> Result<Choices, Halt> {
        self.store().spend(2)?;
        if *want == Want::Best || want.allowed() == Some(&[term]) {
            return Ok([Derived::value(term)].into());
        }
        let symbol = self.store().terms.symbol(term);
        let mut found = self.deeper(|this| {
            this.construct(symbol, want, |this, index, want| {
                this.term(this.evaluator.store.terms.arguments(term)[index], want)
            })
        })?;
        found.push(self.store().rule1_on_term(term)?);
        Ok(self.keep(found, want))
    }

    /// Rules 2 and 3, given a way to derive each argument.
    fn construct(
        &mut self,
        symbol: u32,
        want: &Want,
        argument: impl Fn(&mut Self, usize, &Want) -> Result<Choices, Halt>,
    ) -> Result<Vec<Derived>, Halt> {
        let terms = &self.evaluator.store.terms;
        let allowed = want.allowed().unwrap_or(&[]).iter().filter(|&&t| terms.symbol(t) == symbol);
        let columns = (0..terms.arity(symbol)).map(|index| allowed.clone().map(move |&t| terms.arguments(t)[index]));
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
        self.combinations(&arguments)?.iter().map(|premises| self.store().rule3(symbol, premises)).collect()
    }

    fn rule4(&mut self, function: u32, premises: Vec<Derived>, depth: u32, want: &Want) -> Result<Vec<Derived>, Halt> {
        // The pruned calculus may drop a part's F from the whole.
        let failure = (self.store().calculus == Calculus::Pruned).then_some(Term::FAIL);
        let want = want.with(want.allowed().unwrap_or(&[]).iter().copied().chain(failure));
        let mut unions = Unions::from([(Vec::new(), premises.clone())]);
        for number in 0..self.store().product_size(&premises)? {
            let call = self.store().applied_to_tuple(function, &premises, number);
            let choices = self.call(call, depth - 1, &want)?;
            unions = self.extend(unions, choices.iter().map(|&derived| (derived.set, Some(derived))), &want)?;
        }
        unions.values().map(|parts| self.store().rule4(function, parts)).collect()
    }

    fn call(&mut self, call: Term, depth: u32, want: &Want) -> Result<Choices, Halt> {
        let key = (call, depth, want.clone());
        if let Some(choices) = self.calls.get(&key) {
            return Ok(choices.clone());
        }
        if *want == Want::Best {
            match self.evaluator.evaluate(Root::Call(call), QUICK) {
                Ok(derived) => return Ok([derived].into()),
                Err(Halt::Stop) => return Err(Halt::Stop),
                Err(_) => {}
            }
        }
        let code = self.evaluator.code;
        let rules = &code.function(self.store().terms.symbol(call)).rules;
        let mut unions = Unions::from([Default::default()]);
        for &rule in rules {
            let mut choices = self.contributions(rule, call, depth, want)?;
            choices.retain(|(set, _)| self.allows(want, *set));
            unions = self.extend(unions, choices.into_iter(), want)?;
        }
        let found =
            unions.values().map(|parts| self.store().call(call, parts, rules.len())).collect::<Result<_, _>>()?;
        let choices = self.keep(found, want);
        self.calls.insert(key, choices.clone());
        Ok(choices)
    }

    /// What a rule can contribute, and by which step; rule 8 takes none.
    fn contributions(&mut self, number: u32, call: Term, depth: u32, want: &Want) -> Result<Vec<Part>, Halt> {
        let code = self.evaluator.code;
        let (rule, mut env) = (code.rule(number), self.store().terms.arguments(call).to_vec());
        let mut found = Vec::new();
        match self.store().matches(code, rule, &mut env, 0) {
            Match::Clash => found.push((Set::FAIL, None)),
            Match::Blocked => {}
            Match::Yes => {
                let conditions =
                    code.conditions(rule).iter().map(|&site| Ok(self.site(site, &env, depth, &Want::Best)?[0]));
                let conditions = conditions.collect::<Result<Vec<_>, Halt>>()?;
                if let Some(index) = conditions.iter().position(|condition| condition.set == Set::FALSE) {
                    found.push((Set::FAIL, Some(self.store().rule7(number, call, index, conditions[index])?)));
                } else if conditions.iter().all(|condition| condition.set == Set::TRUE) {
                    for &body in self.site(rule.body, &env, depth, want)?.iter() {
                        found.push((body.set, Some(self.store().rule6(number, call, body, &conditions)?)));
                    }
                }
            }
        }
        if found.is_empty() || *want != Want::Best {
            found.push((Set::BOTTOM, Some(self.store().rule5(number, call)?)));
        }
        Ok(found)
    }

    fn extend(&mut self, unions: Unions, choices: impl Iterator<Item = Part>, want: &Want) -> Result<Unions, Halt> {
        let mut extended = Unions::new();
        for (set, step) in choices {
            for (members, parts) in &unions {
                self.store().spend(4 + (members.len() + parts.len()) as u64 / 2)?;
                let mut members = [members, self.store().members(&set)].concat();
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
        ranked
            .sort_by_key(|(members, _)| Reverse((members.len(), members.iter().map(|t| u64::from(t.0)).sum::<u64>())));
        let mut kept = Unions::new();
        for (members, parts) in ranked {
            self.store().spend(kept.len() as u64 / 4)?;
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
            let size = (combinations.len() * list.len()) as u64 * (8 + lists.len() as u64);
            if size > self.store().meter.fuel() {
                return Err(Halt::Fuel);
            }
            self.store().spend(size)?;
            combinations =
                combinations.iter().flat_map(|start| list.iter().map(|&d| [start, &[d][..]].concat())).collect();
        }
        Ok(combinations)
    }

    fn allows(&self, want: &Want, set: Set) -> bool {
        let Some(allowed) = want.allowed() else { return true };
        self.evaluator.store.members(&set).iter().all(|member| allowed.binary_search(member).is_ok())
    }

    /// The first derivation of each wanted SAS.
    fn keep(&self, mut found: Vec<Derived>, want: &Want) -> Choices {
        let mut seen = hashbrown::HashSet::new();
        found.retain(|derived| {
            self.allows(want, derived.set) && seen.insert(self.evaluator.store.members(&derived.set).to_vec())
        });
        found.into()
    }
}

/// A set that goes into a union, with its step.
type Part = (Set, Option<Derived>);

/// For each union reached so far, one list of parts that gives it.
type Unions = BTreeMap<Vec<Term>, Vec<Derived>>;
