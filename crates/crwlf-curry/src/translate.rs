//! The passes of the translation, in order, and the program that they end in.

use crwlf_syntax::{BuildError, Builder, Condition, Program, SymbolId, TermId};
use hashbrown::HashMap;

use crate::code::{Code, Definition, Rule};
use crate::error::{Error, Result};
use crate::expr::{Expr, Sym, Var};
use crate::flat::{Function, Name};
use crate::names::Opacity;
use crate::origin::Origin;
use crate::places::Places;
use crate::specialise::Specialiser;
use crate::world::{self, Modules, World};
use crate::{binding, conjunction, names, patterns, rules, runtime};

/// How the reason for an opaque function starts if that stands for an error.
pub const RUNS_INTO_ERROR: &str = "it runs into an error: ";

/// An operation without arguments whose normal forms are asked for.
pub struct Entry<'a> {
    /// The name of the function that gives them.
    pub function: &'a str,
    pub operation: &'a Name,
    /// What an error calls it.
    pub text: &'a str,
    /// If there are any, the operation gives `(value, (x, (y, ())))`.
    pub unknowns: usize,
}

pub struct Translated {
    pub program: Program,
    /// The functions whose calls can never be decided, each with the reason.
    pub opaque: Vec<(SymbolId, String)>,
    pub places: Places,
}

/// The program, which holds what the entries reach. They are in the modules, or `added` to them.
///
/// `notes` are for a format without labels: the origin that the rules name, and the true one for [`Origin::of_program`].
pub fn translate(
    modules: &Modules,
    added: &[Function],
    entries: &[Entry],
    notes: Option<(&Origin, &Origin)>,
) -> Result<Translated> {
    let built_in = world::built_in_types();
    let world = World::new(modules, added, &built_in)?;
    let mut specialiser = Specialiser::new(&world, runtime::load());
    specialiser.code.budget = modules.budget;
    let mut functions = Vec::new();
    for goal in entries {
        let value =
            world.function(goal.operation).and_then(printable).and_then(|operation| specialiser.goal(operation));
        let value = value.map_err(|error| error.at(format_args!("the goal `{}`", goal.text)))?;
        if let Some(operation) = value.symbol().filter(|_| goal.unknowns > 0) {
            binding::expose_guards(&mut specialiser.code, operation);
        }
        let value = specialiser.code.strict("normal", vec![value]);
        let body = answers(&mut specialiser.code, value, goal.unknowns);
        functions.push(specialiser.code.define(goal.function, Vec::new(), body));
    }
    let Specialiser { mut code, recursive_lets, .. } = specialiser;
    recursive_lets.refuse_choices(&mut code, &functions);
    conjunction::split(&mut code, &functions)?;
    patterns::invert(&mut code, &functions)?;
    binding::eliminate(&mut code)?;
    let mut rules = rules::make(&mut code, &functions)?;
    rules.extend(notes.map(|(claimed, _)| claimed.define(&mut code)));
    let written = write(&code, &rules, notes.into_iter().flat_map(|(_, own)| own.source_notes()))?;
    Ok(Translated { places: Places::new(&modules.sources, &code, &rules, &written.program), ..written })
}

/// A program that has these functions, but not their rules.
pub fn outline(functions: &[String]) -> Result<Translated> {
    let mut code = Code::new();
    let rule = Rule::new([], code.builtin.truth.alone());
    let rules = Vec::from_iter(functions.iter().map(|name| (code.fresh(name, 0), vec![rule.clone()])));
    write(&code, &rules, [])
}

/// `unused` are further constructors.
fn write(code: &Code, rules: &[(Sym, Vec<Rule>)], unused: impl IntoIterator<Item = String>) -> Result<Translated> {
    let (symbols, variables, opaque) = Default::default();
    let mut writer = Writer { code, builder: Builder::new(), symbols, variables, opaque };
    let written = || {
        for (function, rules) in rules {
            rules.iter().try_for_each(|rule| writer.rule(*function, rule))?;
        }
        unused.into_iter().try_for_each(|name| writer.builder.constructor(&name, 0).map(drop))?;
        Ok(Translated { program: writer.builder.finish()?, opaque: writer.opaque, places: Places::default() })
    };
    written().map_err(|fault: BuildError| Error::new(format!("the translation is not a well-formed program: {fault}")))
}

fn printable(goal: &Function) -> Result<&Function> {
    if goal.signature.context().1.find(&|name| *name.module == *names::TEST_PROP).is_some() {
        return Err(Error::new("a property has no value to show").help("`crwlf-cert check` decides properties"));
    }
    match goal.signature.context().1.find(&|name| name.in_prelude() == Some("IO") || name.is_of_set_functions()) {
        Some(name) if name.is_of_set_functions() => {
            Err(Error::new("a set has no value to show").help("ask for `sortValues`, `isEmpty` or `chooseValue` of it"))
        }
        Some(_) => {
            Err(Error::new("IO is not supported").help("ask for the expression whose value the action would print"))
        }
        None => Ok(goal),
    }
}

/// Turns `(value, (x, (y, ())))` into one constructor applied to `x`, `y` and `value`.
fn answers(code: &mut Code, nested: Expr, unknowns: usize) -> Expr {
    if unknowns == 0 {
        return nested;
    }
    let (pair, mut variables) = (code.runtime("Prelude.(,)"), code.variables(unknowns + 1));
    let pattern = variables.iter().rfold(Expr::Var(code.variable()), |rest, &first| pair.of([Expr::Var(first), rest]));
    variables.rotate_left(1);
    Expr::unpack(nested, pattern, code.results(unknowns + 1).on(&variables))
}

struct Writer<'c> {
    code: &'c Code,
    builder: Builder,
    symbols: HashMap<Sym, SymbolId>,
    /// The numbers of the variables of the rule in hand.
    variables: HashMap<Var, u32>,
    opaque: Vec<(SymbolId, String)>,
}

impl Writer<'_> {
    fn rule(&mut self, function: Sym, rule: &Rule) -> std::result::Result<(), BuildError> {
        self.variables.clear();
        let (head, body) = (self.apply(function, &rule.patterns)?, self.term(&rule.body)?);
        let mut conditions = Vec::new();
        for condition in &rule.conditions {
            let [left, right] = &condition.sides;
            conditions.push(Condition {
                relation: condition.relation,
                left: self.term(left)?,
                right: self.term(right)?,
            });
        }
        self.builder.rule(head, body, conditions)
    }

    fn term(&mut self, expr: &Expr) -> std::result::Result<TermId, BuildError> {
        match expr {
            Expr::Var(variable) => {
                let next = self.variables.len() as u32;
                Ok(self.builder.variable(*self.variables.entry(*variable).or_insert(next)))
            }
            Expr::Apply(symbol, arguments) => self.apply(*symbol, arguments),
            _ => unreachable!("a rule has only variables and symbols"),
        }
    }

    fn apply(&mut self, symbol: Sym, arguments: &[Expr]) -> std::result::Result<TermId, BuildError> {
        let arguments =
            arguments.iter().map(|argument| self.term(argument)).collect::<std::result::Result<Vec<_>, _>>()?;
        let (name, arity) = (&self.code[symbol].name, arguments.len() as u32);
        let id = match (self.symbols.get(&symbol), &self.code[symbol].definition) {
            (Some(&known), _) => known,
            _ if symbol == self.code.builtin.fails => SymbolId::FAILS,
            (_, Definition::Constructor | Definition::Closure(_)) => self.builder.constructor(name, arity)?,
            _ => self.function(name, arity)?,
        };
        self.symbols.insert(symbol, id);
        self.builder.apply(id, &arguments)
    }

    /// An opaque function gets a number for a name, and its description goes beside the program.
    fn function(&mut self, name: &str, arity: u32) -> std::result::Result<SymbolId, BuildError> {
        let Some((opacity, description)) = names::opacity(name) else { return self.builder.function(name, arity) };
        let id = self.builder.function(&names::opaque(opacity, &(self.opaque.len() + 1).to_string()), arity)?;
        let kind = if opacity == Opacity::Error { RUNS_INTO_ERROR } else { "it needs what is not supported: " };
        self.opaque.push((id, format!("{kind}{}", names::readable(description))));
        Ok(id)
    }
}
