//! Cases and statements as source text. A case can have `default` rules, which no parsed program does.

use std::fmt;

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
}

impl Print for Term {
    fn print(&self, case: &Case, text: &mut String) {
        *text += &crwlf_syntax::tree_text(self, |term| match term.head() {
            Head::Variable(number) => (Err(number), &[]),
            head => (Ok(&case.symbols[head.number() as usize]), term.arguments()),
        });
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
        infix(&self.left, &format!(" {} ", self.relation), &self.right, case, text);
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
