//! Draws derivations from the model, and tests the results that say that some derivation exists.

use crwlf::Calculus;
use crwlf_check::Fault;
use crwlf_syntax::Relation;

use super::{DEPTH, Examination, FUEL, Fact, cite};
use crate::Property;
use crate::case::{Constraint, Goal, RELATIONS, Statement};
use crate::findings::Origin;
use crate::inventory::low_limits;
use crate::model::{Derived, Found, Model, Strategy, sets_related};
use crate::term::{Head, Sas, Term};

/// The work of one exhaustive search.
const EXHAUSTIVE_FUEL: usize = 250;
/// How many of its results are kept.
const KEPT: usize = 6;

/// The derivations for one case in one calculus.
struct Drawing<'a, 'b> {
    examination: &'b mut Examination<'a>,
    calculus: Calculus,
    /// Whether to run the costly searches too. Each case runs them in one calculus.
    thorough: bool,
    model: Model<'a>,
    claims: Vec<(u32, Statement)>,
}

impl Examination<'_> {
    pub(super) fn draw(&mut self, calculus: Calculus, thorough: bool) {
        let (case, planted) = (self.case, self.planted);
        let (rng, model) = (self.rng.fork(), Model::new(case, calculus, planted));
        let mut drawing = Drawing { examination: self, calculus, thorough, model, claims: Vec::new() };
        let mut seen: Vec<&Term> = Vec::new();
        for goal in &case.goals {
            // Every goal starts from the same draws, so shrinking can drop one without disturbing the others.
            drawing.examination.rng = rng.clone();
            drawing.model.rng = drawing.examination.rng.fork();
            if let Goal::Constraint(constraint) = goal {
                drawing.constraints(constraint);
            } else if let [e] = goal.expressions()[..]
                && !seen.contains(&e)
            {
                seen.push(e);
                drawing.expression(e);
            }
        }
        let Drawing { mut model, claims, .. } = drawing;
        if !planted.any() && !claims.is_empty() {
            let (roots, claims): (Vec<u32>, Vec<Statement>) = claims.into_iter().unzip();
            let certificate = self.encoded.certificate(case, calculus, &mut model.steps, roots);
            self.certify(calculus, certificate.encode(), &claims);
        }
    }
}

impl Drawing<'_, '_> {
    fn claim(&mut self, step: u32, statement: Statement) {
        let fact = Fact::new(self.calculus, Origin::Model, statement.clone()).by(self.model.steps.get(step as usize));
        if self.examination.learn(fact) {
            self.claims.push((step, statement));
        }
    }

    fn claim_sas(&mut self, e: &Term, derived: &Derived<Sas>) {
        self.claim(derived.step, Statement::Sas(e.clone(), derived.result.clone()));
    }

    /// What holds of `statement` must hold of something else too, yet `missing` was not derived.
    fn require(&mut self, property: Property, holds: bool, statement: &Statement, missing: impl FnOnce() -> String) {
        let (case, calculus) = (self.examination.case, self.calculus);
        let detail = || format!("{} is derivable, but {} ({calculus})", case.text(statement), missing());
        self.examination.findings.require(property, holds, detail);
    }

    /// The most defined SAS of this depth, and whether the fuel was enough to be sure of that.
    fn greedy(&mut self, e: &Term, depth: u32) -> (Derived<Sas>, bool) {
        self.model.start(Strategy::Greedy, FUEL);
        (self.model.sas(e, depth)[0].clone(), !self.model.is_cut())
    }

    fn random(&mut self, e: &Term, depth: u32) -> Derived<Sas> {
        self.model.start(Strategy::Random(self.examination.rng.u32(3..16)), FUEL / 2);
        self.model.sas(e, depth)[0].clone()
    }

    fn exhaustive(&mut self, e: &Term, depth: u32) -> (Found<Sas>, bool) {
        self.model.start(Strategy::Exhaustive, EXHAUSTIVE_FUEL);
        (self.model.sas(e, depth), !self.model.is_cut())
    }

    fn expression(&mut self, e: &Term) {
        let (best, whole) = self.greedy(e, DEPTH);
        self.claim_sas(e, &best);
        if whole {
            self.values_are_below(e, &best.result);
            self.pruning_keeps(&[e], |statement| {
                matches!(statement, Statement::Sas(about, set) if about == e && set.is(Head::Fail))
                    .then(|| best.result.is(Head::Fail))
            });
        }
        for _ in 0..2 {
            let depth = self.examination.rng.u32(1..5);
            let drawn = self.random(e, depth);
            self.claim_sas(e, &drawn);
            self.proposition3a(e, &drawn.result, depth);
        }
        if self.thorough {
            self.search_exhaustively(e);
        }
    }

    fn search_exhaustively(&mut self, e: &Term) {
        let depth = self.examination.rng.u32(1..4);
        let (all, whole) = self.exhaustive(e, depth);
        let stride = all.len().div_ceil(KEPT);
        for derived in all.iter().skip(self.examination.rng.u32(..stride as u32) as usize).step_by(stride) {
            self.claim_sas(e, derived);
            let listed = whole.then(|| (self.calculus, Statement::Sas(e.clone(), derived.result.clone())));
            self.examination.listed.extend(listed);
        }
        let all = whole.then_some(&all[..]);
        self.proposition2a(e, all, depth);
        if !self.examination.oracle.reaches_fails(e) {
            self.proposition4b(e, all, depth);
        }
    }

    /// `all` holds every SAS of `e` at this depth.
    fn proposition2a(&mut self, e: &Term, all: Option<&[Derived<Sas>]>, depth: u32) {
        let blurred = self.examination.blur(e);
        if blurred == *e {
            return;
        }
        let drawn = self.random(&blurred, depth);
        self.claim_sas(&blurred, &drawn);
        if let Some(all) = all.filter(|_| !drawn.result.is(Head::Bottom)) {
            let (case, found) = (self.examination.case, all.iter().any(|other| other.result == drawn.result));
            let missing = || format!("not for {}", case.text(e));
            self.require(Property::Proposition2, found, &Statement::Sas(blurred, drawn.result), missing);
        }
    }

    /// As printed this is false: Cθ may have to be refined first. Without ⊥ that makes no difference.
    fn proposition3a(&mut self, e: &Term, set: &Sas, depth: u32) {
        if set.is(Head::Bottom) || !has_variables(e) {
            return;
        }
        let theta = self.examination.substitution(true);
        let (instance, expected): (Term, Sas) = (theta(e), set.iter().map(&theta).collect());
        let (best, whole) = self.greedy(&instance, depth);
        self.claim_sas(&instance, &best);
        if whole {
            let case = self.examination.case;
            let missing =
                || format!("its instance has only {}", case.text(&Statement::Sas(instance, best.result.clone())));
            let refined = expected.pairs_off(&best.result, Term::below);
            self.require(Property::Proposition3, refined, &Statement::Sas(e.clone(), set.clone()), missing);
        }
    }

    /// Proposition 4(b) for the model's Table 1. `all` holds every SAS of `e` at this depth.
    fn proposition4b(&mut self, e: &Term, all: Option<&[Derived<Sas>]>, depth: u32) {
        let (case, hat) = (self.examination.case, e.hat());
        self.model.start(Strategy::Exhaustive, FUEL / 2);
        let reductions = self.model.reductions(&hat, depth);
        for reduction in [self.examination.choose(&reductions), reductions.last()].into_iter().flatten() {
            self.claim(reduction.step, Statement::Reduces(hat.clone(), reduction.result.clone()));
        }
        let Some(all) = all else { return };
        for Derived { result: t, .. } in reductions.iter().filter(|reduction| !reduction.result.is(Head::Bottom)) {
            let found = all.iter().any(|derived| derived.result.contains(t));
            let missing = || format!("no SAS of {} holds that value", case.text(e));
            self.require(Property::Proposition4b, found, &Statement::Reduces(hat.clone(), t.clone()), missing);
        }
    }

    /// Proposition 4(b) for the enumerator: the SAS that holds a value is below the most defined one.
    fn values_are_below(&mut self, e: &Term, best: &Sas) {
        let case = self.examination.case;
        let Some(denotation) = self.examination.oracle.denote(e) else { return };
        for t in denotation.values.iter().filter(|t| !t.is(Head::Bottom)) {
            let missing = || format!("the most defined SAS is {}", case.text(best));
            let found = best.iter().any(|member| t.below(member));
            self.require(Property::Proposition4b, found, &Statement::Reduces(e.hat(), t.clone()), missing);
        }
    }

    /// Without `fails`, the pruned calculus loses no failure and no constraint of the paper's, which was drawn first.
    /// `kept` answers for the statements that the pruned search has looked for.
    fn pruning_keeps(&mut self, about: &[&Term], kept: impl Fn(&Statement) -> Option<bool>) {
        let Examination { case, oracle, facts, findings, .. } = &mut *self.examination;
        if self.calculus == Calculus::Paper || about.iter().any(|e| oracle.reaches_fails(e)) {
            return;
        }
        for fact in facts.iter().filter(|fact| fact.calculus == Calculus::Paper) {
            if let Some(kept) = kept(&fact.statement) {
                findings.require(Property::SameValues, kept, || format!("{} is lost by pruning", cite(case, fact)));
            }
        }
    }

    /// Claims each relation that these derivations of the sides give, and returns them.
    fn relate(&mut self, sides: &Constraint, left: &Derived<Sas>, right: &Derived<Sas>) -> Vec<Relation> {
        let mut derived = Vec::new();
        for relation in RELATIONS {
            if let Some(step) = self.model.relate(relation, std::slice::from_ref(left), std::slice::from_ref(right)) {
                self.claim(step, Statement::Constraint(sides.with(relation)));
                derived.push(relation);
            }
        }
        derived
    }

    /// The relations that hold at the greatest depth, unless the fuel ran out.
    fn best_relations(&mut self, sides: &Constraint) -> Option<Vec<Relation>> {
        let ((left, left_whole), (right, right_whole)) =
            (self.greedy(&sides.left, DEPTH), self.greedy(&sides.right, DEPTH));
        self.claim_sas(&sides.left, &left);
        self.claim_sas(&sides.right, &right);
        Some(self.relate(sides, &left, &right)).filter(|_| left_whole && right_whole)
    }

    fn constraints(&mut self, sides: &Constraint) {
        let case = self.examination.case;
        let best = self.best_relations(sides);
        if let Some(best) = &best {
            self.pruning_keeps(&[&sides.left, &sides.right], |statement| match statement {
                Statement::Constraint(c) if *c == sides.with(c.relation) => Some(best.contains(&c.relation)),
                _ => None,
            });
        }
        let (left, right) = (self.random(&sides.left, 4), self.random(&sides.right, 4));
        let drawn = self.relate(sides, &left, &right);
        if !self.thorough {
            return;
        }
        self.near_miss(sides, &left, &right);

        let blurred = sides.map(|side| self.examination.blur(side));
        if let Some(best) = best.as_ref().filter(|_| blurred != *sides) {
            let (left, right) = (self.random(&blurred.left, 4), self.random(&blurred.right, 4));
            for relation in self.relate(&blurred, &left, &right) {
                let missing = || format!("{} is not", case.text(&sides.with(relation)));
                let statement = Statement::Constraint(blurred.with(relation));
                self.require(Property::Proposition2, best.contains(&relation), &statement, missing);
            }
        }
        if !drawn.is_empty() && (has_variables(&sides.left) || has_variables(&sides.right)) {
            let instance = sides.map(self.examination.substitution(true));
            if let Some(best) = self.best_relations(&instance) {
                for relation in drawn {
                    let missing = || format!("{} is not", case.text(&instance.with(relation)));
                    let statement = Statement::Constraint(sides.with(relation));
                    self.require(Property::Proposition3, best.contains(&relation), &statement, missing);
                }
            }
        }
        self.crwl_constraints(sides, best.as_deref());
    }

    /// Propositions 4(c) and 4(d), from CRWL to CRWLF.
    fn crwl_constraints(&mut self, sides: &Constraint, best: Option<&[Relation]>) {
        let (case, oracle) = (self.examination.case, &mut self.examination.oracle);
        let (Some(left), Some(right)) = (oracle.denote(&sides.left), oracle.denote(&sides.right)) else {
            return;
        };
        self.model.start(Strategy::Exhaustive, FUEL / 2);
        for relation in [Relation::Joinable, Relation::Divergent] {
            let hat = sides.with(relation).map(Term::hat);
            if let Some(step) = self.model.crwl_constraint(&hat, 2) {
                self.claim(step, Statement::CrwlConstraint(hat.clone()));
            }
            if let Some(best) = best
                && sets_related(relation, &left.values, &right.values, Default::default())
            {
                let missing = || format!("{} is not", case.text(&sides.with(relation)));
                self.require(
                    Property::Proposition4cd,
                    best.contains(&relation),
                    &Statement::CrwlConstraint(hat),
                    missing,
                );
            }
        }
    }

    /// The checker must not derive a constraint from SASs that the model finds unrelated.
    fn near_miss(&mut self, sides: &Constraint, left: &Derived<Sas>, right: &Derived<Sas>) {
        let Examination { case, planted, rng, encoded, findings, .. } = &mut *self.examination;
        let relation = RELATIONS[rng.u32(..4) as usize];
        if planted.any() || sets_related(relation, &left.result, &right.result, *planted) {
            return;
        }
        let step = self.model.assert(relation, left.step, right.step);
        let certificate = encoded.certificate(case, self.calculus, &mut self.model.steps, vec![step]);
        let refused = crwlf_check::check_within(&certificate.encode(), low_limits())
            .is_err_and(|e| matches!(e.fault, Fault::SideCondition(..)));
        findings.require(Property::NearMissRejected, refused, || {
            let (left, right) = (case.text(&left.result), case.text(&right.result));
            format!("the checker lets {} follow from {left} and {right}", case.text(&sides.with(relation)))
        });
    }
}

fn has_variables(e: &Term) -> bool {
    e.contains(&|head| matches!(head, Head::Free(_)))
}
