//! Translates free and local variables into ordinary rules, as `spec/language.md` defines.
//!
//! A goal may need rules of its own. They are only ever added after those that are there, so no goal
//! changes what another means. A certificate lists the texts of these goals, so that the same rules can be made
//! again from its source: in its labels, or in the older formats in the names of functions.

mod domain;
mod goal;
pub(crate) mod names;
mod restore;

use domain::Domains;
pub use goal::Question;
use goal::Shape;
pub(crate) use goal::{Local, Written};
use hashbrown::{HashMap, HashSet};
pub use names::Generated;

use crate::limits::{MAX_ADDED, MAX_ARITY};
use crate::name::quoted;
use crate::report::{Fault, Span};
use crate::{Kind, Program, Rule, SymbolId, TermId};

/// What a program remembers of the translation.
#[derive(Clone, Default)]
pub(crate) struct Sugar {
    /// The first symbol that the user gave a name of the translation's.
    pub clash: Option<SymbolId>,
    /// Which of `true` and `false` count as constructors of the program.
    pub truths: Vec<SymbolId>,
    /// The functions made for goals that can call `fails`.
    pub calls_fails: HashSet<SymbolId>,
    domains: Domains,
    /// The function of each goal with `where`.
    entries: HashMap<Shape, SymbolId>,
    /// How many goals are listed.
    records: usize,
    /// Their texts, if those are for the labels of a certificate and not for its names.
    pub labelled: Option<Vec<String>>,
    /// What the values of further numerals may add up to, while the goals of a certificate are read.
    pub numerals_left: Option<u64>,
    /// The size of what was added, where that is not bounded by the size of the text.
    added: usize,
}

impl Sugar {
    /// Notes that a rule or a declaration holds this symbol.
    pub fn mention(&mut self, symbol: SymbolId) {
        if matches!(symbol, SymbolId::TRUE | SymbolId::FALSE) && !self.truths.contains(&symbol) {
            self.truths.push(symbol);
        }
    }
}

impl Program {
    /// The goals that a certificate must list in its labels, for [`ask_labelled`](Self::ask_labelled).
    ///
    /// There are none unless the program was read with [`Loader::labelled`](crate::Loader::labelled).
    pub fn labelled_goals(&self) -> &[String] {
        self.sugar.labelled.as_deref().unwrap_or_default()
    }

    /// Whether a statement can be translated. `width` is the arity of its head plus its local variables,
    /// which come in this many `layers`.
    pub(crate) fn check_room(&mut self, span: Span, width: usize, layers: usize) -> Result<(), Fault> {
        if let Some(symbol) = self.sugar.clash {
            return Err(reserved(span, &self.symbol(symbol).name));
        }
        if width > MAX_ARITY as usize {
            let message = "the arguments and local variables here are more than the limit of 65,535";
            return Err(Fault::new(span, message, "group them in a list"));
        }
        let added = self.sugar.added + width * layers.saturating_sub(1);
        if added > MAX_ADDED {
            return Err(Fault::new(
                span,
                "free and local variables add more to this program than the limit of 10,000,000 symbols",
                "split long chains of local variables, or give fewer goals with new constructors at once",
            ));
        }
        self.sugar.added = added;
        Ok(())
    }

    /// Translates a rule with local variables, which are numbered after those of its head.
    ///
    /// `layers` holds their values. Each layer is bound by a call of a new function, which takes the
    /// patterns and all variables so far. The first rule returned has the head of `rule`.
    pub(crate) fn bind(&mut self, rule: Rule, layers: &[Vec<TermId>], mut name: impl FnMut() -> String) -> Vec<Rule> {
        let Rule { mut head, mut variables, .. } = rule;
        let mut arguments = self.head(&rule).1.to_vec();
        let mut rules = Vec::new();
        for values in layers {
            let known = arguments.len();
            arguments.extend(values);
            let function = self.declare_generated(&name(), arguments.len() as u32, Kind::Function);
            rules.push(Rule { head, body: self.apply(function, &arguments), conditions: Vec::new(), variables });
            for argument in &mut arguments[known..] {
                *argument = self.arena.variable(variables);
                variables += 1;
            }
            head = self.apply(function, &arguments);
        }
        rules.push(Rule { head, variables, ..rule });
        rules
    }
}

/// Groups values by layer. They come in the order of their layers.
pub(crate) fn in_layers(values: impl IntoIterator<Item = (usize, TermId)>) -> Vec<Vec<TermId>> {
    let values: Vec<_> = values.into_iter().collect();
    values.chunk_by(|a, b| a.0 == b.0).map(|layer| layer.iter().map(|&(_, value)| value).collect()).collect()
}

pub(crate) fn reserved(span: Span, name: &str) -> Fault {
    Fault::new(
        span,
        format!("the name {} cannot be used together with free or local variables", quoted(name)),
        "their translation keeps such names for itself: choose another",
    )
}
