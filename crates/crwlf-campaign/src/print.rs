//! Cases and statements as source text.

use std::fmt;

use crwlf_syntax::{Relation, Symbol};

use crate::case::{Case, Constraint, Goal, Rule, Statement};
use crate::term::{Head, Sas, Term};

pub(crate) trait Print {
    fn print(&self, case: &Case, text: &mut String);
}

impl Case {
    pub(crate) fn text(&self, part: &impl Print) -> String {
        let mut text = String::new();
        part.print(self, &mut text);
        text
    }

    fn names(&self, term: &Term, name: &str, arity: usize) -> bool {
        matches!(term.head(), Head::Constructor(c) if self.symbols[c as usize].name == name)
            && term.arguments().len() == arity
    }
}

impl Print for Term {
    fn print(&self, case: &Case, text: &mut String) {
        if case.names(self, "[|]", 2) {
            *text += "[";
            self.arguments()[0].print(case, text);
            *text += "|";
            self.arguments()[1].print(case, text);
            return *text += "]";
        }
        match self.head() {
            Head::Variable(number) => *text += &format!("V{number}"),
            Head::Bottom => *text += "#bot",
            Head::Fail => *text += "#fail",
            _ if case.names(self, "[]", 0) => *text += "[]",
            Head::Free(variable) => *text += &case.symbols[variable as usize].name,
            head => name(&case.symbols[head.number() as usize], text),
        }
        if !self.arguments().is_empty() {
            sequence("(", self.arguments(), ")", case, text);
        }
    }
}

fn name(Symbol { name, .. }: &Symbol, text: &mut String) {
    let word = name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(|c| c.is_ascii_alphanumeric());
    if word && name != "default" && name != "calculus" {
        *text += name;
    } else {
        *text += &format!("`{name}`");
    }
}

fn sequence(opening: &str, parts: &[impl Print], closing: &str, case: &Case, text: &mut String) {
    *text += opening;
    for (index, part) in parts.iter().enumerate() {
        *text += if index == 0 { "" } else { ", " };
        part.print(case, text);
    }
    *text += closing;
}

fn infix(left: &Term, operator: &str, right: &impl Print, case: &Case, text: &mut String) {
    left.print(case, text);
    *text += operator;
    right.print(case, text);
}

impl Print for Sas {
    /// In the order of the text, which does not depend on how symbols are numbered.
    fn print(&self, case: &Case, text: &mut String) {
        let mut members: Vec<String> = self.iter().map(|member| case.text(member)).collect();
        members.sort();
        *text += &format!("{{{}}}", members.join(", "));
    }
}

impl Print for Constraint {
    fn print(&self, case: &Case, text: &mut String) {
        let operator = match self.relation {
            Relation::Joinable => " == ",
            Relation::Divergent => " <> ",
            Relation::NotJoinable => " >/< ",
            Relation::NotDivergent => " </> ",
        };
        infix(&self.left, operator, &self.right, case, text);
    }
}

impl Print for Rule {
    fn print(&self, case: &Case, text: &mut String) {
        *text += if self.is_default { "default " } else { "" };
        infix(&self.head, " -> ", &self.body, case, text);
        if !self.conditions.is_empty() {
            sequence(" <= ", &self.conditions, "", case, text);
        }
    }
}

impl Print for Goal {
    fn print(&self, case: &Case, text: &mut String) {
        match self {
            Goal::Evaluate(e) => e.print(case, text),
            Goal::Sas(e, set) => infix(e, " <| ", set, case, text),
            Goal::Constraint(constraint) => constraint.print(case, text),
            Goal::Reduce(e, t) => infix(e, " -> ", t, case, text),
        }
    }
}

impl Print for Statement {
    fn print(&self, case: &Case, text: &mut String) {
        match self {
            Statement::Sas(e, set) => infix(e, " <| ", set, case, text),
            Statement::Constraint(constraint) => constraint.print(case, text),
            Statement::Reduces(e, t) => infix(e, " -> ", t, case, text),
            Statement::CrwlConstraint(constraint) => {
                constraint.print(case, text);
                *text += " in CRWL";
            }
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::new();
        for rule in &self.rules {
            rule.print(self, &mut text);
            text += ".\n";
        }
        for goal in &self.goals {
            text += "?- ";
            goal.print(self, &mut text);
            text += ".\n";
        }
        f.write_str(&text)
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "% seed {}\n{self}", self.seed)
    }
}
