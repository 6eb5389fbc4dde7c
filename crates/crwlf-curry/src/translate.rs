//! The passes of the translation, in order, and the program that they end in.

use crwlf_syntax::{BuildError, Builder, Condition, Program, SymbolId, TermId};
use hashbrown::HashMap;

use crate::code::{Code, Definition, Rule, Sym};
use crate::error::{Error, Result};
use crate::expr::{Expr, Var};
use crate::flat::{Function, Name};
use crate::goal::Expression;
use crate::origin::Origin;
use crate::specialise::Specialiser;
use crate::world::{self, Modules, World};
use crate::{binding, names, rules, runtime};

/// The program. It has a function without arguments for each goal, and `operations` are those goals in the modules.
///
/// Its rules name the origin `claimed`. Its symbols also name the true one, `own`, which [`Origin::of_program`] finds.
pub fn translate(
    modules: &Modules,
    goals: &[Expression],
    operations: &[Name],
    claimed: &Origin,
    own: &Origin,
) -> Result<Program> {
    let built_in = world::built_in_types();
    let world = World::new(modules, &built_in)?;
    let mut specialiser = Specialiser::new(&world, runtime::load());
    specialiser.code.budget = modules.budget;
    let mut functions = Vec::new();
    for (goal, operation) in goals.iter().zip(operations) {
        let value = world.function(operation).and_then(printable).and_then(|operation| specialiser.goal(operation));
        let value = value.map_err(|error| error.at(format_args!("the goal `{}`", goal.text)))?;
        if let Some(operation) = value.symbol().filter(|_| !goal.unknowns.is_empty()) {
            binding::expose_guards(&mut specialiser.code, operation);
        }
        let value = specialiser.strict("normal", vec![value]);
        let body = answers(&mut specialiser.code, value, goal.unknowns.len());
        functions.push(specialiser.code.define(&names::goal(&goal.text), Vec::new(), body));
    }
    let Specialiser { mut code, recursive_lets, .. } = specialiser;
    recursive_lets.refuse_choices(&mut code, &functions);
    binding::eliminate(&mut code)?;
    let mut rules = rules::make(&mut code, &functions)?;
    rules.push(claimed.define(&mut code));
    write(&code, &rules, own.source_notes())
}

/// A program that has the functions of these goals, but not their rules.
pub fn outline(goals: &[Expression]) -> Result<Program> {
    let mut code = Code::new();
    let rule = Rule::new([], code.builtin.truth.alone());
    let rules: Vec<_> =
        goals.iter().map(|goal| (code.fresh(&names::goal(&goal.text), 0), vec![rule.clone()])).collect();
    write(&code, &rules, [])
}

/// `unused` are further constructors.
fn write(code: &Code, rules: &[(Sym, Vec<Rule>)], unused: impl IntoIterator<Item = String>) -> Result<Program> {
    let mut writer = Writer { code, builder: Builder::new(), symbols: HashMap::new(), variables: HashMap::new() };
    let written = || {
        for (function, rules) in rules {
            rules.iter().try_for_each(|rule| writer.rule(*function, rule))?;
        }
        unused.into_iter().try_for_each(|name| writer.builder.constructor(&name, 0).map(drop))?;
        writer.builder.finish()
    };
    written().map_err(|fault| Error::new(format!("the translation is not a well-formed program: {fault}")))
}

fn printable(goal: &Function) -> Result<&Function> {
    match goal.signature.context().1.find(&|name| name.in_prelude() == Some("IO") || name.is_of_set_functions()) {
        Some(name) if name.is_of_set_functions() => Err(Error::new("the members of a set cannot be listed")
            .help("ask for `isEmpty`, `notEmpty` or `chooseValue` of it")),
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
            _ => self.builder.function(name, arity)?,
        };
        self.symbols.insert(symbol, id);
        self.builder.apply(id, &arguments)
    }
}
