//! Draws the records of version 2, and holds whatever rests on such records to Table 2 and to CRWL.

use crwlf::Calculus;
use crwlf_check::Fault;

use super::{CALCULI, DEPTH, Examination, FUEL, Fact, cite};
use crate::Property;
use crate::case::Statement;
use crate::findings::Origin;
use crate::inventory;
use crate::model::{Drawer, Model, Slip, Strategy, sets_related};
use crate::term::{Head, Sas, Term};

impl Examination<'_> {
    pub(super) fn draw_records(&mut self) {
        let finite = *self.choose(&CALCULI).expect("there are two");
        self.draw_certificate(finite);
        // Only another choice of assumptions can contradict a cycle through negation.
        if self.draw_certificate(Calculus::Wellfounded) {
            self.draw_certificate(Calculus::Wellfounded);
        }
        if !self.planted.any() {
            self.near_miss();
        }
    }

    /// Says whether the certificate has a cycle.
    fn draw_certificate(&mut self, calculus: Calculus) -> bool {
        let drawer = Drawer::new(self.case, &self.encoded, calculus, self.planted, self.rng.u64(..));
        let Some(drawn) = drawer.draw() else { return false };
        for statement in drawn.results {
            self.learn(Fact { is_derived: true, ..Fact::new(calculus, Origin::Model, statement) });
        }
        if !self.planted.any() {
            self.certify(calculus, drawn.bytes, &drawn.statements);
        }
        drawn.has_cycle
    }

    fn near_miss(&mut self) {
        let slip = *self.choose(Slip::ALL).expect("there are some");
        let Some(bytes) = Drawer::near_miss(self.case, &self.encoded, slip, self.rng.u64(..)) else { return };
        let (checked, _) = inventory::take(&bytes, inventory::low_limits());
        let refused = checked.is_err_and(|error| !matches!(error.fault, Fault::Limit(..)));
        self.findings
            .require(Property::NearMissRejected, refused, || format!("the checker lets the slip {slip:?} pass"));
    }

    /// A set by the derived rules approximates a SAS, and a constraint is derivable as it stands.
    pub(super) fn is_admissible(&mut self, fact: &Fact) {
        let (case, mut best) = (self.case, |e| self.best_sas(fact.calculus, e));
        let (holds, sets) = match &fact.statement {
            Statement::Sas(e, set) => {
                let Some(best) = best(e) else { return };
                (set.pairs_off(&best, Term::below), case.text(&best))
            }
            Statement::Constraint(constraint) => {
                let (Some(left), Some(right)) = (best(&constraint.left), best(&constraint.right)) else { return };
                let sets = format!("{} and {}", case.text(&left), case.text(&right));
                (sets_related(constraint.relation, &left, &right, Default::default()), sets)
            }
            Statement::Reduces(..) | Statement::CrwlConstraint(_) => return,
        };
        let detail = || format!("{}, yet Table 2 gives no more than {sets}", cite(case, fact));
        self.findings.require(Property::Admissible, holds, detail);
    }

    /// The SAS that refines all others, if the model reaches it.
    fn best_sas(&mut self, calculus: Calculus, e: &Term) -> Option<Sas> {
        let best = self.best.entry((calculus, e.clone())).or_insert_with(|| {
            let mut model = Model::new(self.case, calculus, self.planted);
            model.start(Strategy::Greedy, 4 * FUEL);
            let set = model.sas(e, 2 * DEPTH)[0].result.clone();
            (set.is_complete() || !model.is_cut() && !model.has_met_depth()).then_some(set)
        });
        best.clone()
    }

    /// The total members of a complete set are the total CRWL values. It is a test only where it takes a cycle.
    pub(super) fn has_crwl_values(&mut self, fact: &Fact, e: &Term, set: &Sas) {
        let Some(denotation) = self.oracle.denote(e).filter(|_| set.is_complete()) else { return };
        if self.best_sas(Calculus::Pruned, e).is_some_and(|best| best.is_complete()) {
            return;
        }
        let missing = denotation.values.iter().find(|t| t.is_total() && !set.contains(t));
        let is_extra = |t: &&Term| denotation.whole && !t.has(Head::Fail) && !denotation.values.contains(t);
        let (case, odd) = (self.case, missing.or(set.iter().find(is_extra)));
        let detail =
            || format!("{}, yet CRWL differs on {}", cite(case, fact), odd.map(|t| case.text(t)).unwrap_or_default());
        self.findings.require(Property::Wellfounded, odd.is_none(), detail);
    }
}
