//! The conditions on goals.

use hashbrown::{HashMap, HashSet};

use super::{Meaning, Resolved, Resolver};
use crate::lexer::{Dialect, on_one_line};
use crate::name::is_variable;
use crate::parser::{GoalForm, GoalSyntax, Item};
use crate::program::{CONS, NIL, SUCCESSOR, ZERO};
use crate::report::{Fault, Span};
use crate::{Condition, Goal, Kind, Node, Query, SymbolId};

impl Resolver<'_, '_> {
    /// Adds a goal that is written in the program.
    pub fn query(&mut self, syntax: &GoalSyntax, dialect: Dialect) {
        if let Some(goal) = self.goal(syntax) {
            let text = on_one_line(self.source.text, syntax.span, dialect);
            self.program.goals.push(Query { goal, text });
        }
    }

    /// A goal that is refused builds no term, so the symbols that it added can be forgotten.
    pub fn goal(&mut self, syntax: &GoalSyntax) -> Option<Goal> {
        let meanings: Vec<_> = syntax.items.iter().map(|&item| self.meaning(item)).collect();
        let meanings: Vec<_> = meanings.into_iter().collect::<Option<_>>()?;
        let mut allowed = true;
        for (index, (meaning, item)) in meanings.iter().zip(&syntax.items).enumerate() {
            if let Meaning::Fixed(Resolved::Symbol(symbol)) = *meaning {
                let on_right = index >= syntax.left.end;
                allowed &= self.check_symbol(symbol, item.span, &syntax.form, on_right).is_some();
            }
        }
        if !allowed {
            return None;
        }
        self.free_variables(&meanings, &syntax.items);

        let left = self.build(&syntax.left);
        Some(match &syntax.form {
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
        })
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
    fn free_variables(&mut self, meanings: &[Meaning<'_>], items: &[Item]) {
        let written: HashSet<&str> = (meanings.iter())
            .filter_map(|meaning| match meaning {
                Meaning::Variable(name) => Some(*name),
                Meaning::Fixed(_) => None,
            })
            .collect();
        let mut numbered = (1..).map(|number| format!("_{number}")).filter(|name| !written.contains(name.as_str()));
        let mut renamed = HashMap::new();

        self.resolved.clear();
        for (meaning, item) in meanings.iter().zip(items) {
            let name = match *meaning {
                Meaning::Fixed(resolved) => {
                    self.resolved.push(resolved);
                    continue;
                }
                Meaning::Variable(name) if is_variable(name) => name.to_owned(),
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
            let symbol = known.unwrap_or_else(|| self.introduce(&name, 0, Kind::Variable, item.span));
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
