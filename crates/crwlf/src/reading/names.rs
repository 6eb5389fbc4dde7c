//! Which names of a certificate a source bears out, given that the two have the same rules.
//!
//! The steps may use further constructors and variables, which the maker of the certificate names at will.

use crwlf_check::format::{FAILS, Kind, Symbol};
use crwlf_check::{Checked, Head, Statement};
use crwlf_syntax::{Generated, Program};

use crate::Source;
use crate::fold::Fold;
use crate::language::Loaded;

/// A name that no goal could hold, or that might pass for another.
const STRANGE: u8 = 1;
/// A function from which a free variable is in reach.
const OPEN: u8 = 2;
/// A constructor over which the program's own free variables do not range.
const OUTSIDE: u8 = 4;

/// Whether the source has this symbol, or would take it in a goal as the plain word that it looks like.
fn is_known(symbol: &Symbol, written: &str, program: &Program) -> bool {
    let is_word = written.is_ascii() && !written.contains('`');
    match program.lookup(&symbol.name).map(|own| program.symbol(own)) {
        _ if symbol.kind == Kind::Variable => is_word,
        Some(own) => own.arity == symbol.arity,
        None => !program.is_rec() && (is_word || (symbol.name == "[|]" && symbol.arity == 2)),
    }
}

pub fn are_all_known(checked: &Checked, loaded: &Loaded) -> bool {
    let program = &loaded.source.program;
    (0..).zip(checked.symbols()).skip(FAILS as usize).all(|(number, symbol)| match loaded.is_translated() {
        true => symbol.kind != Kind::Variable && program.lookup(&symbol.name).is_some(),
        false => is_known(symbol, checked.print_symbol(number), program),
    })
}

/// The statements that mean just what they would as goals about the source.
pub fn plain_statements(checked: &Checked, source: &Source) -> Vec<u32> {
    let program = &source.program;
    let has_sugar = program.symbols().iter().any(|symbol| Generated::of(&symbol.name).is_some());
    let marks = Vec::from_iter((0..).zip(checked.symbols()).map(|(number, symbol)| {
        let own = program.lookup(&symbol.name);
        match symbol.kind {
            _ if number <= FAILS => 0,
            _ if !is_known(symbol, checked.print_symbol(number), program) => STRANGE,
            _ if Generated::of(&symbol.name).is_some() => STRANGE,
            Kind::Function if own.is_some_and(|own| program.is_open(own)) => OPEN,
            Kind::Constructor if has_sugar && !own.is_some_and(|own| program.is_in_domain(own)) => OUTSIDE,
            _ => 0,
        }
    }));
    let mut steps = checked.statements().to_vec();
    if marks.iter().all(|&mark| mark & (STRANGE | OPEN) == 0) {
        return steps;
    }
    let mut fold = Fold::new(checked);
    let mut of = |term| {
        fold.of(term, |head, arguments| {
            let own = if let Head::Symbol(symbol) = head { marks[symbol as usize] } else { 0 };
            arguments.iter().fold(own, |all, mark| all | mark)
        })
    };
    // A result holds only symbols of its expression and of the rules. A constructor outside the domain would have
    // given the goal a domain of its own.
    steps.retain(|&step| {
        let found = match checked.conclusion(step) {
            Statement::Sas(e, _) | Statement::Contribution(_, e, _) | Statement::Reduces(e, _) => of(e),
            Statement::Constraint(it) | Statement::CrwlConstraint(it) => of(it.left) | of(it.right),
        };
        found & STRANGE == 0 && found != OPEN | OUTSIDE
    });
    steps
}
