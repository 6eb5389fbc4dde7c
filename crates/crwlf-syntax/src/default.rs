//! Translates `default` rules into calls of `fails`.
//!
//! The ordinary rules of `h` move to a fresh function `h'`, and `default h(t) -> e <= C` becomes
//! `h(X) -> h'(X)` and `h(t) -> e <= fails(h'(t)) == true, C`.

use std::collections::BTreeMap;

use crate::name::{primed, quoted};
use crate::origin::Place;
use crate::report::{Fault, Span};
use crate::resolve::Resolver;
use crate::{Condition, Kind, Program, Relation, Rule, SymbolId};

struct Mark {
    /// The index of the default rule, and the place of its keyword.
    rule: usize,
    span: Span,
    has_ordinary_rules: bool,
    /// The function `h'`.
    ordinary: Option<SymbolId>,
}

#[derive(Default)]
pub(crate) struct Defaults(BTreeMap<SymbolId, Mark>);

impl Defaults {
    /// Makes the program's latest rule the default rule of its function.
    pub fn mark_last_rule(&mut self, resolver: &mut Resolver<'_, '_>, function: SymbolId, span: Span) {
        let rule = resolver.program.rules.len() - 1;
        let mark = self.0.entry(function).or_insert(Mark { rule, span, has_ordinary_rules: false, ordinary: None });
        if mark.rule != rule {
            resolver.report.error(resolver.source, || {
                let name = quoted(&resolver.program.symbol(function).name);
                let message = format!("{name} already has a default rule, on line {}", resolver.source.line(mark.span));
                Fault::new(
                    span,
                    message,
                    "keep one default rule, and let it call a function that tells the cases apart",
                )
            });
        }
    }

    pub fn translate(mut self, resolver: &mut Resolver<'_, '_>) {
        if self.0.is_empty() {
            return;
        }
        for (index, rule) in resolver.program.rules.iter().enumerate() {
            if let Some(mark) = self.0.get_mut(&resolver.program.head(rule).0) {
                mark.has_ordinary_rules |= index != mark.rule;
            }
        }
        // A default rule on its own always applies, and `h'` would be a function without rules.
        for (&function, mark) in self.0.iter_mut().filter(|(_, mark)| mark.has_ordinary_rules) {
            let symbol = resolver.program.symbol(function);
            match primed(&symbol.name, |name| resolver.program.lookup(name).is_some()) {
                Some(name) => mark.ordinary = Some(resolver.introduce(&name, symbol.arity, Kind::Function, mark.span)),
                None => resolver.report.error(resolver.source, || {
                    let message = "the name of this function leaves no room for the prime that `default` adds";
                    Fault::new(mark.span, message, "shorten the name")
                }),
            }
        }

        let program = &mut *resolver.program;
        let places = std::mem::take(&mut program.origins.places);
        for (index, mut rule) in std::mem::take(&mut program.rules).into_iter().enumerate() {
            let place = places[index];
            let (function, patterns) = program.head(&rule);
            if let Some(&Mark { rule: default, ordinary: Some(ordinary), .. }) = self.0.get(&function) {
                let patterns = patterns.to_vec();
                let call = program.apply(ordinary, &patterns);
                if index == default {
                    forward(program, function, ordinary, place);
                    let left = program.apply(SymbolId::FAILS, &[call]);
                    let right = program.apply(SymbolId::TRUE, &[]);
                    rule.conditions.insert(0, Condition { relation: Relation::Joinable, left, right });
                } else {
                    rule.head = call;
                }
            }
            program.add_rule(rule, place);
        }
    }
}

/// Adds the rule `from(X, ...) -> to(X, ...)`.
fn forward(program: &mut Program, from: SymbolId, to: SymbolId, place: Option<Place>) {
    let (head, body) = (program.general_call(from), program.general_call(to));
    let variables = program.symbol(from).arity;
    let place = place.map(Place::without_variables);
    program.add_rule(Rule { head, body, conditions: Vec::new(), variables }, place);
}
