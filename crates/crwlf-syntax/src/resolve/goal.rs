//! The conditions on goals.

use hashbrown::{HashMap, HashSet};

use super::{Meaning, Resolved, Resolver};
use crate::lexer::{Dialect, on_one_line};
use crate::name::{is_variable, quoted};
use crate::parser::{GoalForm, GoalSyntax};
use crate::program::{CONS, Declared, NIL, SUCCESSOR, ZERO};
use crate::report::{Fault, Span};
use crate::sugar::{Local, Written};
use crate::{Condition, Goal, Kind, Node, SymbolId};

impl Resolver<'_, '_> {
    /// Adds a goal that is written in the program.
    pub fn add_goal(&mut self, written: &Written) {
        match self.program.translate(written) {
            Ok(question) => self.program.add_goal(question),
            Err(fault) => self.report.error(self.source, || fault),
        }
    }

    /// A goal that is refused builds no term, so the symbols that it added can be forgotten.
    pub fn goal(&mut self, syntax: &GoalSyntax, dialect: Dialect) -> Option<Written> {
        let meanings: Vec<_> = syntax.items.iter().map(|&item| self.meaning(item)).collect();
        let mut meanings: Vec<_> = meanings.into_iter().collect::<Option<_>>()?;
        self.check_goal(syntax, &meanings)?;
        self.warn_of_unused(&syntax.locals);

        // The declared variables are resolved like further items, since no term need hold them.
        meanings.extend(syntax.locals.iter().map(|local| Meaning::Variable(self.source.slice(local.name))));
        self.name_variables(&meanings, syntax);
        let declared: Vec<_> = self.resolved.drain(syntax.items.len()..).flat_map(|item| item.symbols()).collect();
        let locals = syntax.locals.iter().zip(declared).map(|(local, variable)| Local {
            name: self.source.slice(local.name).to_owned(),
            variable,
            value: local.value.as_ref().map(|value| self.build(value)),
            layer: local.layer,
        });
        let locals = locals.collect();

        let (condition, result) = match &syntax.form {
            GoalForm::Constraint(relation, right) => (Some((*relation, &syntax.left, right)), 0..0),
            _ => (None, syntax.right.clone()),
        };
        let evaluated = self.resolved[..result.start].iter().chain(&self.resolved[result.end..]);
        let inputs: Vec<_> = evaluated.flat_map(Resolved::symbols).collect();
        let symbols = self.mentioned(condition.into_iter()).collect();
        Some(Written {
            goal: self.build_goal(syntax),
            text: on_one_line(self.source.text, syntax.span, dialect),
            span: syntax.span,
            locals,
            blank: self.program.find("_", true).filter(|blank| inputs.contains(blank)),
            inputs,
            symbols,
        })
    }

    fn build_goal(&mut self, syntax: &GoalSyntax) -> Goal {
        let left = self.build(&syntax.left);
        match &syntax.form {
            GoalForm::Evaluate => Goal::Evaluate(left),
            GoalForm::Reduce(right) => Goal::Reduce(left, self.build(right)),
            GoalForm::Constraint(relation, right) => {
                Goal::Constraint(Condition { relation: *relation, left, right: self.build(right) })
            }
            GoalForm::Sas(members) => {
                let mut seen = HashSet::new();
                let members = members.iter().map(|member| self.build(member));
                Goal::Sas(left, members.filter(|&member| seen.insert(member)).collect())
            }
        }
    }

    /// Reports all that is wrong with the goal.
    fn check_goal(&mut self, syntax: &GoalSyntax, meanings: &[Meaning<'_>]) -> Option<()> {
        let mut allowed = Some(());
        let mut declared = HashSet::new();
        for local in &syntax.locals {
            let name = self.source.slice(local.name);
            declared.extend([name, "_"]);
            if let Some(Some(Declared::Symbol(_))) = self.program.declared.as_ref().map(|all| all.get(name)) {
                let message = format!("{} is a symbol of the program, so `where` cannot declare it", quoted(name));
                allowed = self.refuse(|_| Fault::new(local.name, message, "give the variable another name"));
            }
        }
        let has_result = matches!(syntax.form, GoalForm::Sas(_) | GoalForm::Reduce(_));
        for (index, (meaning, item)) in meanings.iter().zip(&syntax.items).enumerate() {
            let on_right = syntax.right.contains(&index);
            match *meaning {
                Meaning::Fixed(Resolved::Symbol(symbol)) => {
                    allowed = self.check_symbol(symbol, item.span, &syntax.form, on_right).and(allowed);
                }
                Meaning::Variable(name) if on_right && has_result && declared.contains(name) => {
                    let message = format!("{} is free or local, so it cannot stand in the result", quoted(name));
                    let help = "to solve for it, write a constraint, as in `e == f(X) where X free`";
                    allowed = self.refuse(|_| Fault::new(item.span, message, help));
                }
                _ => {}
            }
        }
        allowed
    }

    fn check_symbol(&mut self, symbol: SymbolId, span: Span, form: &GoalForm, on_right: bool) -> Option<()> {
        let (problem, help) = match form {
            GoalForm::Sas(_) if on_right && self.program.is_call(symbol) => (
                "is a function, but the set after `<|` holds constructor terms",
                "write the members out in constructors, variables, `#bot` and `#fail`",
            ),
            GoalForm::Reduce(_) if on_right && self.program.is_call(symbol) => (
                "is a function, but the right side of a `->` goal is a constructor term",
                "to ask whether two expressions have a value in common, write `e == e'`",
            ),
            GoalForm::Reduce(_) if symbol == SymbolId::FAIL => (
                "cannot be used in a `->` goal, which is a statement of CRWL, a calculus without failure",
                "to prove that an expression fails, write `e <| {#fail}`",
            ),
            GoalForm::Reduce(_) if self.program.can_call_fails(symbol) => (
                match symbol {
                    SymbolId::FAILS => {
                        "cannot be used in a `->` goal, which is a statement of CRWL, a calculus without failure"
                    }
                    _ => {
                        "leads to `fails` or to a `default` rule, but a `->` goal is a statement of CRWL, which has neither"
                    }
                },
                "ask for the values with the goal `e`, or for one value with `e == t`",
            ),
            _ => return Some(()),
        };
        self.refuse(|this| Fault::new(span, format!("{} {problem}", this.name(symbol)), help))
    }

    /// Fills `resolved`, making a symbol of each variable. The names depend on this goal alone.
    fn name_variables(&mut self, meanings: &[Meaning<'_>], syntax: &GoalSyntax) {
        let written: HashSet<&str> = (meanings.iter())
            .filter_map(|meaning| match meaning {
                Meaning::Variable(name) => Some(*name),
                Meaning::Fixed(_) => None,
            })
            .collect();
        let mut numbered = (1..).map(|number| format!("_{number}")).filter(|name| !written.contains(name.as_str()));
        let mut renamed = HashMap::new();

        self.resolved.clear();
        for meaning in meanings {
            let name = match *meaning {
                Meaning::Fixed(resolved) => {
                    self.resolved.push(resolved);
                    continue;
                }
                Meaning::Variable(name) if is_variable(name) => name.to_owned(),
                // Without `where`, `_` is a rigid variable like any other that is not declared.
                Meaning::Variable("_") if !syntax.locals.is_empty() => "_".to_owned(),
                Meaning::Variable("_") => numbered.next().unwrap_or_default(),
                // A variable of a `.rec` file may look like a constructor.
                Meaning::Variable(name) => (renamed.entry(name))
                    .or_insert_with(|| {
                        let marked = format!("_{name}");
                        let fits = name.starts_with(char::is_alphabetic) && is_variable(&marked);
                        if fits && !written.contains(marked.as_str()) {
                            marked
                        } else {
                            numbered.next().unwrap_or_default()
                        }
                    })
                    .clone(),
            };
            let known = self.program.find(&name, true);
            let symbol = known.unwrap_or_else(|| self.introduce(&name, 0, Kind::Variable, syntax.span));
            self.resolved.push(Resolved::Symbol(symbol));
        }
    }

    /// Warns of the names in these goals that the rules do not know and that look like slips.
    pub fn check_spelling_of_goals<'g>(&mut self, goals: impl Iterator<Item = &'g Goal>) {
        let is_new = |this: &Self, symbol: SymbolId| {
            symbol.index() >= this.program.own_symbols
                && this.usage(symbol).is_some()
                && this.program.symbol(symbol).kind == Kind::Constructor
        };
        let first = self.first_new.max(self.program.own_symbols) as u32;
        let added = (first..self.program.symbols.len() as u32).map(SymbolId);
        let suspects: Vec<_> = added.filter(|&symbol| is_new(self, symbol)).collect();
        let warned = self.warn_of_slips(&suspects, |this, meant| meant.index() < this.program.own_symbols);

        // Asking for the value of a name that the program lacks is a slip, whatever was meant.
        for goal in goals {
            if let Goal::Evaluate(term) | Goal::Sas(term, _) = *goal
                && let Node::Apply(top, arguments) = self.program.node(term)
                && is_new(self, top)
                && !warned.contains(&top)
                && !self.program.has_call(arguments, |_| true)
                && !matches!(self.program.symbol(top).name.as_str(), NIL | CONS | ZERO | SUCCESSOR)
            {
                let span = self.usage(top).map(|usage| usage.first).unwrap_or_default();
                let message = format!("{} does not occur in the program, so it is a constructor", self.name(top));
                self.report
                    .warn(self.source, || Fault::new(span, message, "if it is meant to be a function, give it a rule"));
            }
        }
    }
}
