//! Proposition 1, on the relations that the model uses and that the checker is compared with.

use crwlf_syntax::Relation::{Divergent, Joinable, NotDivergent, NotJoinable};

use super::Examination;
use crate::Property;
use crate::case::RELATIONS;
use crate::model::related;
use crate::term::Term;

impl Examination<'_> {
    pub(super) fn proposition1(&mut self) {
        let t = self.value(2, false);
        let u = match self.rng.u32(..4) {
            0 => t.clone(),
            1 => self.blur(&t),
            _ => self.value(2, false),
        };
        let (lower_t, lower_u) = (self.blur(&t), self.blur(&u));
        let (total, partial) = (self.substitution(true), self.substitution(false));
        let planted = self.planted;
        let between = |relation, t: &Term, u: &Term| related(relation, t, u, planted);
        let holds = |relation| between(relation, &t, &u);
        let survives =
            |relation, theta: &dyn Fn(&Term) -> Term| !holds(relation) || between(relation, &theta(&t), &theta(&u));
        let laws = [
            ("(a) i", [Joinable, Divergent].iter().all(|&r| holds(r) == between(r, &t.hat(), &u.hat()))),
            ("(a) ii", (!holds(Divergent) || holds(NotJoinable)) && !(holds(NotJoinable) && holds(Joinable))),
            ("(a) iii", (!holds(Joinable) || holds(NotDivergent)) && !(holds(NotDivergent) && holds(Divergent))),
            ("(b)", RELATIONS.iter().all(|&r| !between(r, &lower_t, &lower_u) || holds(r))),
            ("(c)", survives(Joinable, &total) && survives(NotDivergent, &total)),
            ("(c)", survives(Divergent, &partial) && survives(NotJoinable, &partial)),
        ];
        if RELATIONS.into_iter().any(holds) || laws.iter().any(|(_, kept)| !kept) {
            for (part, kept) in laws {
                let detail = || format!("part {part} fails for {} and {}", self.case.text(&t), self.case.text(&u));
                self.findings.require(Property::Proposition1, kept, detail);
            }
        }
    }
}
