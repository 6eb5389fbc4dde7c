//! Where the rules of a translation stand in the user's source. FlatCurry does not say, but the front end's syntax
//! tree does. Places change only what is displayed: no rule depends on them.
//!
//! | Module | Job |
//! | --- | --- |
//! | `tree`, `syntax`, `text` | read the syntax tree, and quote the source |
//! | `align`, `sources` | give each part of the FlatCurry a [`Site`](crate::expr::Site) |
//! | `table` | make [`Places`] of the sites that arrive in the rules |

mod align;
mod sources;
mod syntax;
mod table;
mod text;
mod tree;

use std::sync::Arc;

use crwlf_syntax::{Program, SymbolId, TermId};
use hashbrown::HashMap;

pub use self::sources::Fork;
pub(crate) use self::sources::Sources;
use crate::code::{Code, Rule};
use crate::expr::Sym;

/// The places of the user's own code, and of the goals. Libraries and FlatCurry have none. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Places(Arc<Table>);

#[derive(Debug, Default)]
struct Table {
    files: Vec<SourceFile>,
    rules: HashMap<usize, RuleSource>,
    functions: HashMap<SymbolId, FunctionSource>,
    names: HashMap<String, SymbolId>,
}

impl Places {
    pub(crate) fn new(sources: &Sources, code: &Code, rules: &[(Sym, Vec<Rule>)], program: &Program) -> Self {
        Places(Arc::new(table::table(sources, code, rules, program)))
    }

    /// The user's modules.
    pub fn files(&self) -> &[SourceFile] {
        &self.0.files
    }

    /// The source of the rule at this position of [`Program::rules`].
    pub fn rule(&self, position: usize) -> Option<&RuleSource> {
        self.0.rules.get(&position)
    }

    /// The source of a function of the program.
    pub fn function(&self, function: SymbolId) -> Option<&FunctionSource> {
        self.0.functions.get(&function)
    }

    /// The same, by the function's name.
    pub fn named(&self, function: &str) -> Option<&FunctionSource> {
        self.function(*self.0.names.get(function)?)
    }
}

/// A file of the user's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceFile {
    /// Its path, as a [`Place`] gives it.
    pub name: String,
    /// All that it holds.
    pub text: String,
}

/// A piece of the source. One in a goal has the file `<goal>`, and 0 for each number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The path of its file.
    pub file: Arc<str>,
    /// Its first line, from 1.
    pub line: usize,
    /// Its last line.
    pub last_line: usize,
    /// The column at which it starts, from 1.
    pub column: usize,
    /// What it says, on one line and without comments. If that is long, it ends in `…`.
    pub text: String,
}

/// What a translated rule comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleSource {
    /// What to call that, such as `guard 2 of discount`.
    pub name: String,
    /// The equation, the guard or the branch.
    pub place: Place,
    /// The names of its variables, by number. One that the user did not name is `_`.
    pub variables: Vec<String>,
    /// The calls in its conditions and its body.
    pub calls: Vec<Call>,
}

/// A call in a translated rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The call in the program.
    pub term: TermId,
    /// The function that it calls.
    pub function: SymbolId,
    /// The expression that it comes from, or the place of the rule if the translation has added it.
    pub place: Place,
}

/// What a translated function comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionSource {
    /// The user's name of the operation, which may be a local one, or `the goal`.
    pub operation: String,
    /// Whether it is only a part of that, such as a `case`, a `let` or a lambda.
    pub is_part: bool,
    /// The operation, or the part.
    pub place: Place,
    /// Its equations or its branches, with one place for each guard.
    pub alternatives: Vec<Place>,
    /// If it stands for a `case`, an `if` or a guard: the expression that is its first argument.
    pub tested: Option<Place>,
    /// The names of its parameters. One that has none, or several, is `_`.
    pub parameters: Vec<String>,
    /// How many of them come before those that the user wrote, for the variables around a local operation or a lambda.
    pub captured: usize,
    /// How it decides between its alternatives, if it stands for a test.
    pub fork: Option<Fork>,
    /// Whether it takes a variable out of the pattern of a `let` or a `where`.
    pub is_pattern: bool,
}
