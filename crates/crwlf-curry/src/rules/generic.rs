//! The rules that do not come from a definition: those of `apply`, of opaque functions, and of the functions that
//! need one rule for each constructor.

use super::Maker;
use crate::code::{Builtin, Condition, Rule};
use crate::error::Result;
use crate::expr::{Expr, Sym, Var};
use crate::names;

impl Maker<'_> {
    /// The rule of `apply` for a closure.
    pub(super) fn define_application(&mut self, closure: Sym, target: Sym) -> Result<()> {
        let (apply, held) = (self.code.builtin.apply, self.code[closure].arity);
        self.code.spend(held + 1)?;
        let variables = self.code.variables(held + 1);
        let body = self.code.partial(target, variables.iter().copied().map(Expr::Var).collect());
        self.need(apply);
        self.add(apply, Rule::new([closure.on(&variables[..held]), Expr::Var(variables[held])], body));
        Ok(())
    }

    /// `endless` has ever larger partial values and no failure, so no calculus can prove or refute this condition.
    pub(super) fn define_opaque(&mut self, function: Sym) {
        let endless = self.code.runtime("endless");
        let conditions = vec![Condition::joinable(endless.alone(), endless.alone())];
        self.add(function, Rule { conditions, ..Rule::new([], self.code.builtin.truth.alone()) });
    }

    pub(super) fn is_generic(&self, function: Sym) -> bool {
        let Builtin { total, unify, plain, .. } = self.code.builtin;
        ["shownInside", "spelt"].iter().any(|name| function == self.code.runtime(name))
            || function == plain && self.mode.marks()
            || function == total && (self.mode.sequential || self.mode.marks() || self.mode.closures)
            || function == unify && self.mode.sequential
    }

    /// What the generic rules use. They come last, when all constructors are known.
    pub(super) fn need_for_generic(&mut self) {
        let Builtin { truth, and, failed, .. } = self.code.builtin;
        [truth, and, failed].into_iter().for_each(|symbol| self.need(symbol));
    }

    pub(super) fn define_generic(&mut self) {
        let Builtin { truth, and, failed, never, total, unify, plain, unbound, .. } = self.code.builtin;
        let all = |tests: Vec<Expr>| {
            tests.into_iter().rev().reduce(|rest, test| and.of([test, rest])).unwrap_or(truth.alone())
        };
        let each = |function: Sym, variables: &[Var]| variables.iter().map(|&v| function.on(&[v])).collect::<Vec<_>>();
        let numbers = ["pos", "neg", "char", "o", "i"].map(|name| self.code.runtime(name));
        let [shown, shown_inside] = ["shown", "shownInside"].map(|name| self.code.runtime(name));

        let mut rules = Vec::new();
        for &constructor in self.order.iter().filter(|&&symbol| self.code.is_data(symbol)).collect::<Vec<_>>() {
            let arity = self.code[constructor].arity;
            let (lefts, rights) = (self.code.variables(arity), self.code.variables(arity));
            let pairs = lefts.iter().zip(&rights).map(|(&left, &right)| unify.on(&[left, right]));
            // Neither a mark nor a failure stands inside a number.
            let copy = |function| match numbers.contains(&constructor) {
                true => constructor.on(&lefts),
                false => constructor.of(each(function, &lefts)),
            };
            let needed = if self.code.suspends(constructor) { &[] } else { &lefts[..] };
            rules.extend([
                (total, Rule::new([constructor.on(&lefts)], all(each(total, needed)))),
                (unify, Rule::new([constructor.on(&lefts), constructor.on(&rights)], all(pairs.collect()))),
                (plain, Rule::new([constructor.on(&lefts)], copy(plain))),
                (shown_inside, Rule::new([constructor.on(&lefts)], copy(shown))),
            ]);
        }
        rules.extend(self.spelling());
        let inner = self.code.variable();
        rules.push((unify, Rule::new([never.alone(), Expr::Var(inner)], failed.alone())));
        if self.mode.marks() {
            rules.push((total, Rule::new([unbound.on(&[inner])], truth.alone())));
            rules.push((plain, Rule::new([unbound.on(&[inner])], plain.on(&[inner]))));
            rules.push((shown_inside, Rule::new([unbound.on(&[inner])], unbound.on(&[inner]))));
        }
        rules.retain(|(function, _)| self.seen.contains(function) && self.is_generic(*function));
        rules.into_iter().for_each(|(function, rule)| self.add(function, rule));
    }

    /// The rules of `spelt`, which puts the code of a constructor and then its arguments in front of a list.
    ///
    /// The code of the nth is n in binary, after as many zeros as it has further digits, so none starts with another.
    /// A bit is its own code: in a well-typed program it is only ever compared with a bit.
    fn spelling(&mut self) -> Vec<(Sym, Rule)> {
        let [spelt, cons, zero, one] = ["spelt", names::CONS, "false", "true"].map(|name| self.code.runtime(name));
        let mut constructors = Vec::from_iter(self.order.iter().copied().filter(|&symbol| self.code.is_data(symbol)));
        // The digits of numbers are the most frequent.
        constructors.sort_by_key(|&symbol| !matches!(&*self.code[symbol].name, "o" | "i" | "one"));
        let rule = |(number, constructor): (usize, Sym)| {
            let (fields, rest) = (self.code.variables(self.code[constructor].arity), Expr::Var(self.code.variable()));
            let code = (0..=2 * number.ilog2()).rev().map(|place| if number >> place & 1 == 1 { one } else { zero });
            let code = if [zero, one].contains(&constructor) { vec![constructor] } else { code.collect() };
            let items = code.into_iter().map(Sym::alone).chain(fields.iter().copied().map(Expr::Var));
            let body = items.rfold(rest.clone(), |later, item| cons.of([item, later]));
            (spelt, Rule::new([constructor.on(&fields), rest], body))
        };
        (1..).zip(constructors).map(rule).collect()
    }
}
