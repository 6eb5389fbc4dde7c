//! Table 2, in both calculi.

use crwlf::Calculus;
use crwlf_check::format::Step;
use crwlf_syntax::Relation;

use super::relations::{clashes, matching, sets_related};
use super::{Derived, Fault, Found, Model, Strategy, steps};
use crate::case::{Constraint, Rule, complement};
use crate::term::{Head, Sas, Term};

/// The union of some contributions, with the steps of those that are written.
#[derive(Clone, Default)]
struct Union {
    steps: Vec<u32>,
    members: Vec<Term>,
}

impl Union {
    fn add(&mut self, step: Option<u32>, set: &Sas) {
        self.steps.extend(step);
        for member in set.iter() {
            if let Err(position) = self.members.binary_search(member) {
                self.members.insert(position, member.clone());
            }
        }
    }
}

impl Model<'_> {
    /// Derivations of `e ◁ C`: at least one, and only one unless the search is exhaustive.
    pub fn sas(&mut self, e: &Term, depth: u32) -> Found<Sas> {
        if let Some(found) = self.known_sas.get(&(e.clone(), depth, self.strategy)) {
            return found.clone();
        }
        let mut found = Vec::new();
        match e.head() {
            _ if !(self.fits(e) && self.goes_on()) => {}
            Head::Bottom | Head::Variable(_) => {}
            Head::Free(variable) => self.add(&mut found, Sas::only(e.head()), |_| Step::Rule2 { variable }),
            Head::Constructor(_) | Head::Fail => self.rule3(e, depth, &mut found),
            Head::Function(_) => self.rule4(e, depth, &mut found),
            Head::Fails => self.rules13_and_14(&e.arguments()[0], depth, &mut found),
        }
        if self.wants_bottom(found.len()) && !found.iter().any(|other| other.result.is(Head::Bottom)) {
            found.push(Derived { step: self.name(e), result: Sas::only(Head::Bottom) });
        }
        let found: Found<Sas> = found.into();
        // Random derivations share nothing, so that two calls of the same kind can differ.
        if !matches!(self.strategy, Strategy::Random(_)) {
            self.known_sas.insert((e.clone(), depth, self.strategy), found.clone());
        }
        found
    }

    /// Whether to try a rule other than 1 and 5.
    fn goes_on(&mut self) -> bool {
        !matches!(self.strategy, Strategy::Random(odds) if self.rng.u32(..odds) == 0) && self.spend(1)
    }

    fn allows(&mut self, depth: u32) -> bool {
        self.has_met_depth |= depth == 0;
        depth > 0
    }

    fn wants_bottom(&self, found: usize) -> bool {
        found == 0 || self.strategy == Strategy::Exhaustive
    }

    fn tuples(&mut self, premises: &[Derived<Sas>]) -> Option<Vec<Vec<Term>>> {
        self.product(premises.iter().map(|premise| &premise.result[..]))
    }

    fn rule3(&mut self, e: &Term, depth: u32, found: &mut Vec<Derived<Sas>>) {
        for premises in self.premises(e, |this, argument| this.sas(argument, depth)) {
            let Some(tuples) = self.tuples(&premises) else { continue };
            let set: Sas = tuples.into_iter().map(|tuple| Term::new(e.head(), tuple)).collect();
            if set.iter().all(|member| self.fits(member)) {
                self.add(found, set, |_| Step::Rule3 { constructor: e.head().number(), premises: steps(&premises) });
            }
        }
    }

    fn rule4(&mut self, e: &Term, depth: u32, found: &mut Vec<Derived<Sas>>) {
        let mut rules: Vec<(u32, &Rule)> = (0..).zip(&self.case.rules).filter(|(_, r)| r.head.is(e.head())).collect();
        if self.planted.is(Fault::Rule4SkipsRule) && rules.len() > 1 {
            rules.pop();
        }
        if self.planted.is(Fault::FunctionWithoutRules) {
            rules.retain(|(_, rule)| rule.body != rule.head);
        }
        for premises in self.premises(e, |this, argument| this.sas(argument, depth)) {
            let Some(mut tuples) = self.tuples(&premises) else { continue };
            if self.planted.is(Fault::Rule4SkipsTuple) && tuples.len() > 1 {
                tuples.pop();
            }
            let mut unions = vec![Union::default()];
            for tuple in &tuples {
                for &rule in &rules {
                    let contributions = self.contributions(rule, tuple, e, depth);
                    self.extend(&mut unions, &contributions);
                }
            }
            for union in unions {
                let set = self.prune(union.members);
                self.add(found, set, |_| Step::Rule4 {
                    function: e.head().number(),
                    premises: steps(&premises),
                    contributions: union.steps,
                });
            }
        }
    }

    /// Adds one more contribution to each union, in every way that gives a new set.
    fn extend(&mut self, unions: &mut Vec<Union>, contributions: &[(Option<u32>, Sas)]) {
        if contributions.len() == 1 || !self.spend(unions.len() * contributions.len()) {
            return unions.iter_mut().for_each(|union| union.add(contributions[0].0, &contributions[0].1));
        }
        for union in std::mem::take(unions) {
            for (step, set) in contributions {
                let mut union = union.clone();
                union.add(*step, set);
                if unions.iter().all(|other| other.members != union.members) {
                    unions.push(union);
                }
            }
        }
    }

    /// The one place where the calculi differ.
    fn prune(&mut self, mut members: Vec<Term>) -> Sas {
        let pruned =
            if self.planted.is(Fault::MixedCalculi) { self.rng.bool() } else { self.calculus != Calculus::Paper };
        if pruned && members.len() > 1 && self.planted.is(Fault::PruningDropsBottom) {
            members.retain(|member| !member.is(Head::Bottom));
        }
        if pruned && members.len() > 1 {
            members.retain(|member| !member.is(Head::Fail));
        }
        members.into_iter().collect()
    }

    /// Rules 5 to 8. Rule 8 has no step.
    fn contributions(
        &mut self,
        (number, rule): (u32, &Rule),
        tuple: &[Term],
        call: &Term,
        depth: u32,
    ) -> Vec<(Option<u32>, Sas)> {
        let mut found = Vec::new();
        if self.goes_on() {
            if clashes(rule.head.arguments(), tuple, self.planted) {
                found.push((None, Sas::only(Head::Fail)));
            } else if let Some(mut theta) = matching(rule.head.arguments(), tuple).filter(|_| self.allows(depth)) {
                for (pattern, argument) in rule.head.pairs(call).filter(|_| self.planted.is(Fault::RunTimeChoice)) {
                    if let Head::Variable(variable) = pattern.head() {
                        theta[variable as usize] = argument.clone();
                    }
                }
                let applied = self.rules6_and_7((number, rule), tuple, &theta, depth - 1);
                found.extend(applied.into_iter().map(|derived| (Some(derived.step), derived.result)));
            }
        }
        if self.wants_bottom(found.len()) && !found.iter().any(|(_, set)| set.is(Head::Bottom)) {
            let step = Step::Rule5 { rule: number, tuple: self.names_of(tuple) };
            found.push((Some(self.push(step)), Sas::only(Head::Bottom)));
        }
        found
    }

    fn rules6_and_7(
        &mut self,
        (number, rule): (u32, &Rule),
        tuple: &[Term],
        theta: &[Term],
        depth: u32,
    ) -> Vec<Derived<Sas>> {
        let (mut found, mut proved) = (Vec::new(), Vec::new());
        let needed = rule.conditions.len().saturating_sub(self.planted.is(Fault::Rule6SkipsCondition).into());
        // A random derivation does not always blame the first condition that fails.
        let first = if matches!(self.strategy, Strategy::Random(_)) { self.rng.u32(..2) as usize } else { 0 };
        for index in (first..first + needed).map(|index| index % needed) {
            let (condition, constraint) = (index as u32, &rule.conditions[index]);
            let Constraint { relation, left, right } = constraint.map(|side| side.instance(theta));
            let (left, right) = (self.sas(&left, depth), self.sas(&right, depth));
            let premise = match self.relate(relation, &left, &right) {
                Some(step) => {
                    proved.push((index, step));
                    None
                }
                None if self.planted.is(Fault::Rule7WithoutPremise) => Some(left[0].step),
                None => self.relate(complement(relation), &left, &right),
            };
            if let Some(premise) = premise {
                let rule7 =
                    |this: &mut Self| Step::Rule7 { rule: number, tuple: this.names_of(tuple), condition, premise };
                self.add(&mut found, Sas::only(Head::Fail), rule7);
                break;
            }
        }
        if proved.len() == needed {
            proved.sort_unstable();
            for body in self.sas(&rule.body.instance(theta), depth).iter() {
                self.add(&mut found, body.result.clone(), |this| Step::Rule6 {
                    rule: number,
                    tuple: this.names_of(tuple),
                    body: body.step,
                    conditions: proved.iter().map(|&(_, step)| step).collect(),
                });
            }
        }
        found
    }

    /// Rules 9 to 12, from derivations for the two sides.
    pub fn relate(&mut self, relation: Relation, left: &[Derived<Sas>], right: &[Derived<Sas>]) -> Option<u32> {
        let mut pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
        let (left, right) = pairs.find(|(l, r)| sets_related(relation, &l.result, &r.result, self.planted))?;
        Some(self.assert(relation, left.step, right.step))
    }

    /// A step of rule 9, 10, 11 or 12, whether its side condition holds or not.
    pub fn assert(&mut self, relation: Relation, left: u32, right: u32) -> u32 {
        self.push(match relation {
            Relation::Joinable => Step::Rule9 { left, right },
            Relation::Divergent => Step::Rule10 { left, right },
            Relation::NotJoinable => Step::Rule11 { left, right },
            Relation::NotDivergent => Step::Rule12 { left, right },
        })
    }

    fn rules13_and_14(&mut self, argument: &Term, depth: u32, found: &mut Vec<Derived<Sas>>) {
        for Derived { step, result } in self.sas(argument, depth).iter() {
            let has_value = result.iter().any(|member| !member.is(Head::Bottom) && !member.is(Head::Fail));
            let has_fail = result.iter().any(|member| member.is(Head::Fail));
            if result.is(Head::Fail) || self.planted.is(Fault::Rule13AcceptsBottom) && has_fail && !has_value {
                self.add(found, Sas::only(Head::TRUE), |_| Step::Rule13 { premise: *step });
            } else if has_value || self.planted.is(Fault::Rule14AcceptsFail) && has_fail {
                self.add(found, Sas::only(Head::FALSE), |_| Step::Rule14 { premise: *step });
            }
        }
    }
}
