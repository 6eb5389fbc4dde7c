//! The free and local variables of rules.

use hashbrown::HashMap;

use super::{Resolved, Resolver};
use crate::limits::MAX_NAME_BYTES;
use crate::locals::LocalSyntax;
use crate::name::quoted;
use crate::origin::Place;
use crate::parser::{RuleSyntax, Term};
use crate::report::{Fault, Span};
use crate::sugar::{Generated, in_layers, names, reserved};
use crate::{Relation, Rule, SymbolId};

/// What the rules so far have used of the translation.
#[derive(Default)]
pub(super) struct Translated {
    is_used: bool,
    has_generator: bool,
    /// How many functions bind the local variables of each function.
    counts: HashMap<SymbolId, usize>,
    /// Their rules, which go after the user's.
    rules: Vec<(Rule, Place)>,
}

impl<'t> Resolver<'_, 't> {
    /// Once a rule has been translated, a name that the translation could make is refused.
    pub(super) fn check_not_reserved(&mut self, span: Span) -> Option<()> {
        let name = self.source.slice(span).trim_matches('`');
        if self.translated.is_used && Generated::of(name).is_some() {
            return self.refuse(|_| reserved(span, name));
        }
        Some(())
    }

    fn check_room(&mut self, span: Span, width: usize, layers: usize) -> Option<()> {
        self.translated.is_used = true;
        self.program.check_room(span, width, layers).map_or_else(|fault| self.refuse(|_| fault), Some)
    }

    /// The generator, for a free variable of a rule.
    pub(super) fn generator(&mut self, span: Span) -> Option<SymbolId> {
        self.check_room(span, 0, 0)?;
        self.translated.has_generator = true;
        Some(self.program.generator())
    }

    /// Numbers the local variables after those of the head, and returns them in that order.
    pub(super) fn declare_locals<'s>(&mut self, syntax: &'s RuleSyntax) -> Option<Vec<&'s LocalSyntax>> {
        let mut locals: Vec<_> = syntax.locals.iter().collect();
        locals.sort_by_key(|local| local.layer);
        let mut allowed = Some(());
        for local in &locals {
            let name = self.source.slice(local.name);
            if self.variables.insert(name, self.names.len() as u32).is_some() {
                let message = format!("the variable {} is in the head, so `where` cannot declare it", quoted(name));
                allowed = self.refuse(|_| Fault::new(local.name, message, "delete the declaration, or rename it"));
            }
            self.names.push(name);
        }
        self.warn_of_unused(&syntax.locals);
        allowed.map(|()| locals)
    }

    pub(super) fn warn_of_unused(&mut self, locals: &[LocalSyntax]) {
        for local in locals.iter().filter(|local| !local.is_used) {
            let message = format!("the variable {} is declared and never used", quoted(self.source.slice(local.name)));
            self.report.warn(self.source, || Fault::new(local.name, message, "check its spelling, or delete it"));
        }
    }

    /// The rule that stands in the place of one with these local variables.
    pub(super) fn bind_locals(&mut self, rule: Rule, locals: &[&LocalSyntax], place: Place) -> Option<Rule> {
        let Some(last) = locals.last() else { return Some(rule) };
        let (function, patterns) = self.program.head(&rule);
        self.check_room(last.name, patterns.len() + locals.len(), last.layer + 1)?;
        self.check_length(function, 2 * names::MAX_MARK_BYTES)?;
        let mut values = Vec::new();
        for local in locals {
            let value = match &local.value {
                Some(term) => self.build(term),
                None => self.generator(local.name).map(|generator| self.program.apply(generator, &[]))?,
            };
            values.push((local.layer, value));
        }
        let (name, count) = (self.program.symbol(function).name.clone(), self.translated.counts.entry(function));
        let count = count.or_default();
        let rules = self.program.bind(rule, &in_layers(values), || {
            *count += 1;
            names::local(&name, *count)
        });
        let mut rules = rules.into_iter();
        let first = rules.next();
        self.translated.rules.extend(rules.map(|rule| (rule, place)));
        first
    }

    fn check_length(&mut self, function: SymbolId, added: usize) -> Option<()> {
        if self.program.symbol(function).name.len() + added <= MAX_NAME_BYTES {
            return Some(());
        }
        let span = self.usage(function).map(|usage| usage.first).unwrap_or_default();
        let message = "the name of this function leaves no room for what free and local variables add to it";
        self.refuse(|_| Fault::new(span, message, "shorten the name"))
    }

    /// Ends the program's own rules and symbols with those that its free and local variables need.
    pub fn finish_rules(&mut self) {
        for (rule, place) in std::mem::take(&mut self.translated.rules) {
            self.program.add_rule(rule, Some(place));
        }
        self.program.own_symbols = self.program.symbols.len();
        if self.translated.has_generator {
            for function in self.program.finish_generator() {
                self.check_length(function, names::MAX_MARK_BYTES);
            }
        }
    }

    /// The symbols of the statement, for its domain. `fails` brings `true` and `false`, the values that it can have.
    /// In the condition `fails(e) == true` its value goes nowhere, and it brings none.
    pub(super) fn mentioned<'c>(
        &self,
        conditions: impl Iterator<Item = (Relation, &'c Term, &'c Term)>,
    ) -> impl Iterator<Item = SymbolId> {
        let is = |term: &Term, symbol| self.resolved[term.end - 1] == Resolved::Symbol(symbol);
        let tests = conditions.filter(|&(relation, left, right)| {
            relation == Relation::Joinable && is(left, SymbolId::FAILS) && is(right, SymbolId::TRUE)
        });
        let calls = self.resolved.iter().filter(|&&resolved| resolved == Resolved::Symbol(SymbolId::FAILS));
        let values = (calls.count() > tests.count()).then_some([SymbolId::TRUE, SymbolId::FALSE]);
        self.resolved.iter().flat_map(Resolved::symbols).chain(values.into_iter().flatten())
    }
}
