//! Guesses about functions that steer the search. None can affect what is derivable.

use crwlf_syntax::{Kind, SymbolId};

use super::{Code, Op, Positions, RuleId, SiteId};
use crate::ids::Id;
use crate::tuning::{DETOURS, FEW_RULES, SHALLOW_SITES};

impl Code<'_> {
    pub(super) fn find_habits(&mut self) {
        let source = self.source;
        for function in source.symbol_ids().filter(|&symbol| source.symbol(symbol).kind == Kind::Function) {
            self.function_mut(function).parameter = self.parameter(function);
            self.function_mut(function).is_endless = !self.function(function).is_opaque && self.is_endless(function);
        }

        // A generator puts a constructor on a call, or hands over to a generator.
        let (mut generators, mut callers) = (Vec::new(), Vec::new());
        for rule in self.rules.iter() {
            let is_lazy = |site| matches!(self.sites[site].op, Op::Construct(_)) && !self.sites[site].is_pure;
            generators.extend(self.subsites(rule.body).any(is_lazy).then_some(rule.function));
            if let Op::Call(callee) = self.sites[rule.body].op {
                callers.push((callee, rule.function));
            }
        }
        callers.sort_unstable();
        while let Some(function) = generators.pop() {
            if !std::mem::replace(&mut self.function_mut(function).is_generator, true) {
                let edges = callers[callers.partition_point(|edge| edge.0 < function)..].iter();
                generators.extend(edges.take_while(|edge| edge.0 == function).map(|edge| edge.1));
            }
        }
    }

    /// Marks the variables that stand under nothing but constructors, in the bodies of generators whose rules overlap.
    pub(super) fn watch_results(&mut self) {
        for function in 0..self.functions.len() {
            let rules = self.functions[function].rules.clone();
            let mut heads: Vec<_> = rules.iter().map(|&rule| self.rules[rule].head).collect();
            heads.sort_unstable();
            let has_general = rules.len() > 1 && rules.iter().any(|&rule| self.rules[rule].checks.len() == 0);
            if !self.functions[function].is_generator
                || !(has_general || heads.windows(2).any(|pair| pair[0] == pair[1]))
            {
                continue;
            }
            let is_plain = |rule: &&RuleId| self.conditions(**rule).is_empty();
            let (mut pending, mut exposed): (Vec<SiteId>, _) =
                (rules.iter().filter(is_plain).map(|&r| self.rules[r].body).collect(), Vec::new());
            while let Some(site) = pending.pop() {
                exposed.push(site);
                if let Op::Construct(_) = self.sites[site].op {
                    pending.extend(self.children(site));
                }
            }
            for site in exposed.into_iter().rev() {
                self.sites[site].is_watched = match self.sites[site].op {
                    Op::Variable { slot, .. } => (slot as usize) < Positions::DISTINCT,
                    Op::Construct(_) => self.children(site).iter().any(|&child| self.sites[child].is_watched),
                    _ => false,
                };
            }
        }
    }

    /// Whether rules that always apply lead from a function to itself, with constructors and nothing else above the call.
    fn is_endless(&self, function: SymbolId) -> bool {
        let bodies = |function: SymbolId, most: usize| {
            let rules = self.function(function).rules.iter().take(most).map(|&rule| &self.rules[rule]);
            rules.filter(|rule| rule.checks.len() == 0 && rule.conditions.len() == 0).map(|rule| rule.body)
        };
        // Each site to look at, with whether a constructor stands above it.
        let mut pending: Vec<_> = bodies(function, usize::MAX).map(|body| (body, false)).collect();
        let mut detours = 0;
        while let Some((site, is_inside)) = pending.pop() {
            match self.sites[site].op {
                Op::Construct(_) => pending.extend(self.children(site).iter().map(|&child| (child, true))),
                Op::Call(callee) if callee == function && is_inside => return true,
                Op::Call(callee) if callee != function && detours < DETOURS && !self.function(callee).is_opaque => {
                    detours += 1;
                    let is_short = |&body: &SiteId| self.subsites(body).len() <= SHALLOW_SITES;
                    pending.extend(bodies(callee, FEW_RULES).filter(is_short).map(|body| (body, is_inside)));
                }
                _ => {}
            }
        }
        false
    }

    /// The last argument that a recursive function passes on unchanged in all its calls to itself.
    fn parameter(&self, function: SymbolId) -> Option<u8> {
        let rules = self.function(function).rules.iter().map(|&rule| &self.rules[rule]);
        let sites = rules.flat_map(|rule| (rule.first.index()..=rule.body.index()).map(SiteId::at));
        let unchanged = sites.filter(|&site| self.sites[site].op == Op::Call(function)).map(|call| {
            let is_own = |&(index, &child): &(u32, &SiteId)| {
                matches!(self.sites[child].op, Op::Variable { register, .. } if register == index)
            };
            (0..u64::BITS).zip(self.children(call)).filter(is_own).fold(0u64, |all, (index, _)| all | 1 << index)
        });
        unchanged.reduce(|all, these| all & these)?.checked_ilog2().map(|index| index as u8)
    }
}
