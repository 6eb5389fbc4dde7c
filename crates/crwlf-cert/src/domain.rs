//! Names the constructors over which free variables range.

use std::fmt::Display;

use crwlf::{Question, Source};
use crwlf_check::{Checked, Head};
use crwlf_syntax::Generated;

use crate::allowance::WIDTH;

/// Those of the free variables in reach of a goal, if there are any.
pub fn constructors(source: &Source, question: &Question) -> Option<impl Iterator<Item = String>> {
    let symbols = question.domain.as_ref()?.iter().map(|&symbol| source.program.symbol(symbol));
    Some(symbols.map(|symbol| constructor(&symbol.name, symbol, symbol.arity)))
}

/// The same on one line.
pub fn of_goal(source: &Source, question: &Question) -> Option<String> {
    constructors(source, question).map(line)
}

/// Those of the first generator in a certificate, which is the program's own if it has free variables.
pub fn of_program(checked: &Checked) -> Option<String> {
    let symbol = |number: u32| &checked.symbols()[number as usize];
    let mut functions = checked.rules().iter().map(|rule| rule.function);
    let generator = functions.find(|&function| Generated::of(&symbol(function).name) == Some(Generated::Generator))?;
    let rules = checked.rules().iter().filter(|rule| rule.function == generator);
    Some(line(rules.filter_map(|rule| match checked.term(rule.body).0 {
        Head::Symbol(top) => Some(constructor(&symbol(top).name, checked.print_symbol(top), symbol(top).arity)),
        Head::Variable(_) => None,
    })))
}

/// `z`, `s/1` or `[|]/2`.
fn constructor(name: &str, written: impl Display, arity: u32) -> String {
    match (name, arity) {
        (_, 0) => written.to_string(),
        ("[|]", _) => format!("{name}/{arity}"),
        _ => format!("{written}/{arity}"),
    }
}

fn line(constructors: impl Iterator<Item = String>) -> String {
    let mut line = String::new();
    for constructor in constructors {
        line += if line.is_empty() { "" } else { ", " };
        if line.len() > WIDTH {
            return line + "…";
        }
        line += &constructor;
    }
    line
}
