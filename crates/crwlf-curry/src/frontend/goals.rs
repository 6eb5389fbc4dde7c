//! Compiles a module with goals, which may come from a certificate.
//!
//! A goal needs the scope of the module, so it is added to a copy as a new operation. That it does nothing else is
//! seen from what the front end makes of the copy, so no scanner of ours has to agree with the front end's:
//!
//! - The new operations have names that no text holds, so nothing else defines or calls them.
//! - Each goal is added twice, in different brackets. A goal that closes the one pair is a syntax error in the other.
//! - The result must hold all new operations, and beside them just what the module gives without goals.

use super::{Compiler, Source};
use crate::error::{Error, ErrorKind, Result};
use crate::files::{Reader, digest};
use crate::flat::{self, Module, Name};
use crate::goal::Expression;
use crate::names::GOAL_OPERATION;

impl Compiler<'_> {
    /// The module with an operation for each goal, and those operations.
    pub fn compile_with(
        &mut self,
        mut source: Source,
        goals: &[Expression],
        reader: &mut Reader,
    ) -> Result<(Module, Vec<Name>)> {
        if goals.is_empty() {
            return Ok((self.compile(&source, reader)?, Vec::new()));
        }
        let written = source.written.take();
        let alone = self.compile(&source, reader)?;
        source.written = written;
        let texts = || [&source.text].into_iter().chain(goals.iter().map(|goal| &goal.text));
        let is_taken = texts().any(|text| text.contains(GOAL_OPERATION));
        let prefix = format!("{GOAL_OPERATION}{}", if is_taken { digest(texts()) } else { String::new() });
        let names = |suffix| Vec::from_iter((1..=goals.len()).map(|number| format!("{prefix}{number}{suffix}")));
        let (operations, repeats) = (names(""), names("'again"));
        source.append(
            goals.iter().zip(&operations).map(|(goal, name)| goal.definition(name)),
            goals.iter().zip(&repeats).map(|(goal, name)| goal.repetition(name)),
        );

        self.add(&source, reader).map_err(|error| match error.kind() {
            ErrorKind::Input => goals.iter().find_map(Expression::odd_bracket).unwrap_or(error),
            _ => error,
        })?;
        let mut module = self.flat(&source.name)?;
        let is_new = |name: &Name| name.local.starts_with(&prefix);
        let defined = module.functions.iter().filter(|function| is_new(&function.name) && !function.name.is_local());
        let difference = match defined.count() == 2 * goals.len() {
            true => flat::difference(&alone, &module, is_new),
            false => Some("the other goals".into()),
        };
        if let Some(difference) = difference {
            let message = format!("a goal must be one expression, but would change the module: {difference}");
            return Err(Error::new(message).at(&source.file));
        }
        module.functions.retain(|function| !is_new(&function.name) || !function.name.top().ends_with("'again"));
        Ok((module, operations.iter().map(|operation| Name::new(&source.name, operation)).collect()))
    }
}
