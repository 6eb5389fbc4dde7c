//! The conditions on rules.

use super::{Meaning, Resolved, Resolver, no_numerals};
use crate::lexer::{Dialect, on_one_line};
use crate::name::quoted;
use crate::parser::{Item, RuleSyntax, Shape};
use crate::program::{CONS, NIL};
use crate::report::{Fault, Span};
use crate::{Condition, Kind, Rule, SymbolId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Pattern,
    Function,
    Body,
}

impl<'t> Resolver<'_, 't> {
    /// Adds a rule to the program and returns its function, or reports all that is wrong with it.
    pub fn rule(&mut self, items: &[Item], syntax: &RuleSyntax) -> Option<SymbolId> {
        self.resolved.clear();
        self.variables.clear();
        if self.variables.capacity() > 64 {
            // Clearing takes time by capacity, so one huge rule would slow all the others.
            self.variables.shrink_to_fit();
        }
        self.names.clear();
        let (in_head, rest) = items.split_at(syntax.head.end);
        for (index, &item) in in_head.iter().enumerate() {
            let resolved =
                self.rule_item(item, if index + 1 < in_head.len() { Place::Pattern } else { Place::Function });
            self.resolved.extend(resolved);
        }
        let variables = self.names.len() as u32;
        let locals = self.declare_locals(syntax);
        for &item in rest {
            let resolved = self.rule_item(item, Place::Body);
            self.resolved.extend(resolved);
        }
        let locals = locals.filter(|_| self.resolved.len() == items.len())?;

        let (head, body) = (self.build(&syntax.head), self.build(&syntax.body));
        let conditions = syntax.conditions.iter().map(|(relation, left, right)| Condition {
            relation: *relation,
            left: self.build(left),
            right: self.build(right),
        });
        let rule = Rule { head, body, conditions: conditions.collect(), variables };
        let function = self.program.head(&rule).0;
        self.note_truths(syntax);

        let has_blank = rest.iter().any(|item| item.shape == Shape::Variable && self.source.slice(item.span) == "_");
        let written = match syntax.default.is_some() || !locals.is_empty() || has_blank {
            true => on_one_line(self.source.text, syntax.span, Dialect::Crwl),
            false => String::new(),
        };
        let place = self.program.origins.place(self.source, syntax.span, &self.names, &written);
        let rule = self.bind_locals(rule, &locals, place)?;
        self.program.add_rule(rule, Some(place));
        Some(function)
    }

    fn note_truths(&mut self, syntax: &RuleSyntax) {
        let conditions = syntax.conditions.iter().map(|(relation, left, right)| (*relation, left, right));
        let truths = self.mentioned(conditions).filter(|&symbol| matches!(symbol, SymbolId::TRUE | SymbolId::FALSE));
        for truth in truths.collect::<Vec<_>>() {
            self.program.sugar.mention(truth);
        }
    }

    fn rule_item(&mut self, item: Item, place: Place) -> Option<Resolved> {
        let span = item.span;
        if matches!(item.shape, Shape::Bottom | Shape::Fail) {
            return self.refuse(|this| {
                let message = format!("{} can only be used in goals", quoted(this.source.slice(span)));
                Fault::new(span, message, "a call fails when no rule applies to it: leave the case out")
            });
        }
        if item.shape == Shape::Quoted {
            self.check_not_reserved(span)?;
        }
        match (self.meaning(item)?, place) {
            (Meaning::Fixed(Resolved::Symbol(symbol)), Place::Function) => self.define(symbol, span),
            (_, Place::Function) => self.refuse(|this| {
                let what = if item.shape == Shape::Numeral { "numeral" } else { "variable" };
                let message = format!("a rule cannot define the {what} {}", quoted(this.source.slice(span)));
                Fault::new(span, message, "a rule starts with the name of a function, as in `f(X) -> e`")
            }),
            (Meaning::Variable(name), Place::Pattern) => self.bind(name, span),
            (Meaning::Variable("_"), Place::Body) if !self.program.is_rec() => {
                self.generator(span).map(Resolved::Symbol)
            }
            (Meaning::Variable(name), Place::Body) => self.bound(name, span),
            (Meaning::Fixed(Resolved::Symbol(symbol)), Place::Pattern) => {
                if self.program.is_call(symbol) {
                    return self.refuse(|this| this.call_in_pattern(symbol, span));
                }
                if let Some(usage) = self.usage_mut(symbol) {
                    usage.first_in_pattern.get_or_insert(span);
                }
                Some(Resolved::Symbol(symbol))
            }
            (Meaning::Fixed(resolved), _) => Some(resolved),
        }
    }

    fn define(&mut self, symbol: SymbolId, span: Span) -> Option<Resolved> {
        if self.program.symbol(symbol).kind == Kind::Function {
            return Some(Resolved::Symbol(symbol));
        }
        let (what, help) = match self.program.symbol(symbol).name.as_str() {
            _ if self.program.is_rec() => ("is declared as a constructor", "declare it under OPNS rather than CONS"),
            NIL | CONS => ("builds lists", "a rule starts with the name of a function, as in `f([X|Xs]) -> e`"),
            _ if symbol == SymbolId::FAILS => ("is built in", "choose another name for the function"),
            _ if symbol <= SymbolId::FALSE => ("is a built-in constructor", "choose another name for the function"),
            _ => {
                self.program.make_function(symbol);
                return self.check_earlier_uses(symbol);
            }
        };
        self.refuse(|this| Fault::new(span, format!("{} {what}, so no rule can define it", this.name(symbol)), help))
    }

    /// A symbol that was taken for a constructor has turned out to be a function.
    fn check_earlier_uses(&mut self, function: SymbolId) -> Option<Resolved> {
        let usage = *self.usage(function)?;
        if let Some(span) = usage.first_in_numeral {
            return self.refuse(|this| no_numerals(span, &this.program.symbol(function).name, "is a function"));
        }
        if let Some(span) = usage.first_in_pattern {
            return self.refuse(|this| this.call_in_pattern(function, span));
        }
        Some(Resolved::Symbol(function))
    }

    fn call_in_pattern(&self, function: SymbolId, span: Span) -> Fault {
        Fault::new(
            span,
            format!("{} is a function, so it cannot be used in a pattern", self.name(function)),
            "patterns hold only constructors and variables: put a variable here, and test it in a condition",
        )
    }

    fn bind(&mut self, name: &'t str, span: Span) -> Option<Resolved> {
        let number = self.names.len() as u32;
        if name != "_" && self.variables.insert(name, number).is_some() {
            return self.refuse(|this| {
                let test = if this.program.is_rec() {
                    format!("if {name} = {name}'")
                } else {
                    format!("<= {name} == {name}'")
                };
                Fault::new(
                    span,
                    format!("the variable {} occurs twice in the head", quoted(name)),
                    format!("use a second variable, and compare the two in a condition: {}", quoted(&test)),
                )
            });
        }
        self.names.push(name);
        Some(Resolved::Variable(number))
    }

    fn bound(&mut self, name: &'t str, span: Span) -> Option<Resolved> {
        if let Some(&number) = self.variables.get(name) {
            return Some(Resolved::Variable(number));
        }
        // The rule is refused already; this keeps later uses from being reported again.
        self.variables.insert(name, 0);
        self.refuse(|this| {
            let same_but_case =
                this.variables.keys().filter(|other| **other != name && other.eq_ignore_ascii_case(name));
            let help = match (same_but_case.min(), this.program.lookup(&name.to_lowercase())) {
                _ if name == "_" => "`_` only belongs in a head: name the variable there".into(),
                (Some(other), _) => format!("did you mean {}?", quoted(other)),
                (_, Some(constant @ (SymbolId::TRUE | SymbolId::FALSE))) => {
                    format!("did you mean {}?", this.name(constant))
                }
                _ if !this.program.is_rec() => format!(
                    "end the rule with `where {name} free` to search for its value, or with `where {name} = e` to give it one"
                ),
                _ => "pass its value to an auxiliary function: `f(X) -> Y <= Y == g(X), p(Y)` becomes \
                      `f(X) -> aux(g(X))` and `aux(Y) -> Y <= Y == Y, p(Y)`"
                    .into(),
            };
            Fault::new(span, format!("the extra variable {} does not occur in the head", quoted(name)), help)
        })
    }

    /// Once all rules are in, warns of constructors that no pattern holds and that look like slips.
    pub fn check_spelling_of_rules(&mut self) {
        let is_unmatched = |this: &Self, symbol: SymbolId| {
            !this.program.is_call(symbol) && this.usage(symbol).is_some_and(|usage| usage.first_in_pattern.is_none())
        };
        let is_rare = |this: &Self, symbol: SymbolId| this.usage(symbol).is_some_and(|usage| usage.count == 1);
        let suspects: Vec<_> = self.program.symbol_ids().filter(|&symbol| is_unmatched(self, symbol)).collect();
        let warned = self.warn_of_slips(&suspects, |this, meant| this.program.is_call(meant));

        // Similar constructors are common, so this takes a name used once beside an established one.
        let rare = suspects.into_iter().filter(|symbol| is_rare(self, *symbol) && !warned.contains(symbol));
        let rare: Vec<_> = rare.collect();
        self.warn_of_slips(&rare, |this, meant| !this.program.is_call(meant) && !is_rare(this, meant));
    }
}
