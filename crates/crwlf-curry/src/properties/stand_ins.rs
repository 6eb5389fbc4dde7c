//! The arguments of the goal that an operation never fails. They are values, and each function is a stand-in.
//!
//! A choice among functions would not do for all of them, since one good result hides a bad one. But an invariant keeps
//! every result of every alternative, F included, and so holds for any function that gives only what its stand-in may.

use super::flat::{boolean, call, choice, fork, library, prelude, variables};
use super::generate::Generator;
use super::sorts::{Id, Kind};
use crate::flat::Expr;

fn either(first: Expr, second: Expr) -> Expr {
    fork(Expr::Or(Box::new(boolean(false)), Box::new(boolean(true))), first, second)
}

impl Generator<'_> {
    /// Any value without a failure inside.
    pub fn whole(&mut self, id: Id) -> Expr {
        let sort = &self.sorts[id];
        match sort.kind {
            Kind::Int | Kind::Char => self.any(id),
            Kind::Data => {
                let built = |this: &mut Self, []: [_; 0]| this.built(id, Self::whole);
                call(self.member("whole", id, built), [], 0)
            }
            // It may ignore its argument. If it looks, it may pass on a failure that it finds, at any place.
            Kind::Table { result, .. } => {
                let function = self.member("function", id, |this, [argument]| {
                    let holds_failure = library("none", [library("flawless", variables(&[argument]))]);
                    either(this.whole(result), fork(holds_failure, this.whole(result), this.flawed(result)))
                });
                call(function, [], 1)
            }
        }
    }

    /// Any value with failures anywhere. A number has none among its digits.
    fn flawed(&mut self, id: Id) -> Expr {
        let sort = &self.sorts[id];
        let flawed = self.member("flawed", id, |this, []| {
            let value = match sort.kind {
                Kind::Int | Kind::Char => this.any(id),
                Kind::Data => this.built(id, Self::flawed),
                Kind::Table { result, .. } => call(this.member("flawing", id, |this, [_]| this.flawed(result)), [], 1),
            };
            either(prelude("failed", []), value)
        });
        call(flawed, [], 0)
    }

    fn built(&mut self, id: Id, field: fn(&mut Self, Id) -> Expr) -> Expr {
        let forms = self.sorts[id].forms.iter().map(|form| form.of(form.fields.iter().map(|&id| field(self, id))));
        choice(forms.collect()).unwrap_or_else(|| prelude("failed", []))
    }
}
