//! A program in which to read goals about a certificate that comes without its source.

use crwlf_check::format::{FAILS, FIRST_DECLARED, Kind};
use crwlf_check::{Checked, Head, Relation};
use crwlf_syntax::{Builder, Condition, Generated, Program, SymbolId};

use crate::fold::Fold;

/// Whether the program of a certificate holds the translation of a free or local variable.
pub fn has_sugar(checked: &Checked) -> bool {
    checked.symbols().iter().any(|symbol| symbol.kind == Kind::Function && Generated::of(&symbol.name).is_some())
}

/// A dummy rule for each function. A plain goal only needs to know which names are functions.
pub fn functions(checked: &Checked) -> Option<Program> {
    let mut builder = Builder::new();
    let truth = builder.apply(SymbolId::TRUE, &[]).ok()?;
    for symbol in checked.symbols()[FIRST_DECLARED as usize..].iter().filter(|symbol| symbol.kind == Kind::Function) {
        let function = builder.function(&symbol.name, symbol.arity).ok()?;
        let variables = Vec::from_iter((0..symbol.arity).map(|number| builder.variable(number)));
        let head = builder.apply(function, &variables).ok()?;
        builder.rule(head, truth, Vec::new()).ok()?;
    }
    builder.finish().ok()
}

/// The rules of the certificate.
pub fn rules(checked: &Checked) -> Option<Program> {
    let (mut builder, mut copies) = (Builder::new(), Fold::new(checked));
    for rule in checked.rules() {
        let mut copy = |term| {
            copies.of(term, |head, arguments| {
                node(checked, &mut builder, head, &arguments.iter().copied().collect::<Option<Vec<_>>>()?)
            })
        };
        let (head, body, mut conditions) = (copy(rule.head)?, copy(rule.body)?, Vec::new());
        for condition in &rule.conditions {
            let relation = match condition.relation {
                Relation::Joinable => crwlf_syntax::Relation::Joinable,
                _ => crwlf_syntax::Relation::Divergent,
            };
            conditions.push(Condition { relation, left: copy(condition.left)?, right: copy(condition.right)? });
        }
        builder.rule(head, body, conditions).ok()?;
    }
    builder.finish().ok()
}

fn node(
    checked: &Checked,
    builder: &mut Builder,
    head: Head,
    arguments: &[crwlf_syntax::TermId],
) -> Option<crwlf_syntax::TermId> {
    let symbol = match head {
        Head::Variable(number) => return Some(builder.variable(number)),
        Head::Symbol(FAILS) => SymbolId::FAILS,
        Head::Symbol(number) => match &checked.symbols()[number as usize] {
            symbol if symbol.kind == Kind::Function => builder.function(&symbol.name, symbol.arity).ok()?,
            symbol => builder.constructor(&symbol.name, symbol.arity).ok()?,
        },
    };
    builder.apply(symbol, arguments).ok()
}
