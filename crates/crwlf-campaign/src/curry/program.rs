//! A generated Curry program: its text, and the programs one step smaller.

use std::fmt::Write;

use super::types;
use crate::lists::{changes, removals};

/// Text with a `#` for each part. The name of an operation ends in `@`, so that many programs can share a module.
#[derive(Clone)]
pub struct Expression {
    pub text: String,
    pub parts: Vec<Expression>,
    pub of_type: String,
    /// Whether a part may use variables that the text declares.
    pub binds: bool,
}

#[derive(Clone)]
pub struct Operation {
    pub name: String,
    pub of_type: String,
    /// Each is a whole line.
    pub rules: Vec<Expression>,
}

/// Each operation calls only earlier ones and itself. The last is the goal, `main@`.
#[derive(Clone)]
pub struct Program(pub Vec<Operation>);

/// The name of the goal of the program at this position in a module.
pub fn goal(position: usize) -> String {
    format!("main{}", suffix(position))
}

fn suffix(position: usize) -> String {
    if position == 0 { String::new() } else { format!("_{position}") }
}

/// Many programs in one module, since the front end takes long to start.
pub fn module(programs: &[Program]) -> String {
    let texts = programs.iter().enumerate().map(|(position, it)| it.text().replace('@', &suffix(position)));
    format!("import Control.SetFunctions\n\ndata Nat = Z | S Nat deriving Eq\n{}", texts.collect::<String>())
}

impl Expression {
    fn text(&self) -> String {
        let parts = self.parts.iter().map(Expression::text).chain([String::new()]);
        self.text.split('#').zip(parts).flat_map(|(before, part)| [before.into(), part]).collect()
    }

    /// The same with one part smaller.
    fn with_smaller_part(&self) -> Vec<Expression> {
        changes(&self.parts, Expression::smaller).map(|parts| Expression { parts, ..self.clone() }).collect()
    }

    fn smaller(&self) -> Vec<Expression> {
        let leaf = |text| Expression { text, parts: Vec::new(), ..self.clone() };
        let parts = self.parts.iter().filter(|part| !self.binds && part.of_type == self.of_type).cloned();
        let leaves = [types::simplest(&self.of_type), "failed".into()].map(leaf);
        leaves.into_iter().chain(parts).chain(self.with_smaller_part()).collect()
    }
}

impl Program {
    /// It has only the operations that the goal reaches.
    fn text(&self) -> String {
        let mut text = String::new();
        for Operation { name, of_type, rules } in self.0.iter().rev() {
            if text.is_empty() || text.contains(name) {
                let _ = writeln!(text, "\n{name} :: {}", types::text(of_type));
                text.extend(rules.iter().map(|rule| rule.text() + "\n"));
            }
        }
        text
    }

    /// Those with a shorter text, the shortest first.
    pub fn smaller(&self) -> Vec<Program> {
        let smaller = |operation: &Operation| {
            let fewer = removals(&operation.rules).filter(|rules| !rules.is_empty());
            let rules = fewer.chain(changes(&operation.rules, Expression::with_smaller_part));
            rules.map(|rules| Operation { rules, ..operation.clone() }).collect()
        };
        let (mut found, length) = (Vec::from_iter(changes(&self.0, smaller).map(Program)), self.text().len());
        found.retain(|program| program.text().len() < length);
        found.sort_by_cached_key(|program| program.text().len());
        found
    }
}
