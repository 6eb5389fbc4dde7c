//! The goals of one translation: the expressions that get a function each, and what is asked about those.

use crwlf_syntax::{Program, SymbolId};
use hashbrown::HashMap;

use crate::error::Result;
use crate::goal::{self, Expression};
use crate::origin::Origin;

/// A translated goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// It asks for the normal forms of the expression, or claims that there is none.
    pub goal: crwlf_syntax::Goal,
    /// The variables of its `where … free`. If there are any, each value is a constructor applied to their bindings
    /// and then to the expression's value.
    pub unknowns: Vec<String>,
}

pub struct Asked {
    /// No two are spelt alike.
    pub expressions: Vec<Expression>,
    /// The name of the function of each.
    pub functions: Vec<String>,
    /// For each goal: the position of its expression if that is among them, and whether it claims a failure.
    goals: Vec<(Expression, Option<usize>, bool)>,
}

impl Asked {
    /// The expressions are those of the goals, or else those that `like` lists.
    pub fn new(goals: &[&str], like: Option<&Origin>, labelled: bool) -> Result<Self> {
        let goals = goals.iter().map(|text| goal::parse(text)).collect::<Result<Vec<_>>>()?;
        let wanted = match like {
            Some(origin) => origin.goals.iter().map(|text| Expression::new(text)).collect::<Result<_>>()?,
            None => Vec::from_iter(goals.iter().map(|(expression, _)| expression.clone())),
        };
        let (mut expressions, mut functions, mut positions) = (Vec::new(), Vec::new(), HashMap::new());
        for expression in wanted {
            positions.entry(expression.spelling()).or_insert_with(|| {
                functions.push(Origin::function(expressions.len(), &expression.text, labelled));
                expressions.push(expression);
                expressions.len() - 1
            });
        }
        let place = |(expression, fails): (Expression, bool)| {
            let position = positions.get(&expression.spelling()).copied();
            (expression, position, fails)
        };
        let goals = Vec::from_iter(goals.into_iter().map(place));
        // The user's own text is what is compiled, in case the front end splits the other one in another way.
        for (expression, position, _) in goals.iter().rev() {
            position.iter().for_each(|&position| expressions[position] = expression.clone());
        }
        Ok(Asked { expressions, functions, goals })
    }

    /// Those that were asked. One whose expression has no function is asked about ⊥.
    pub fn goals(&self, program: &mut Program) -> Vec<Goal> {
        let goals = self.goals.iter();
        goals.map(|(expression, position, fails)| self.goal(program, expression, *position, *fails)).collect()
    }

    /// For each expression, the goal that asks for its values.
    pub fn evaluations(&self, program: &mut Program) -> Vec<Goal> {
        let expressions = self.expressions.iter().enumerate();
        expressions.map(|(position, expression)| self.goal(program, expression, Some(position), false)).collect()
    }

    fn goal(&self, program: &mut Program, expression: &Expression, position: Option<usize>, fails: bool) -> Goal {
        let function = position.and_then(|position| program.lookup(&self.functions[position]));
        let call = program.apply(function.unwrap_or(SymbolId::BOTTOM), &[]);
        let goal = match fails {
            true => crwlf_syntax::Goal::Sas(call, vec![program.apply(SymbolId::FAIL, &[])]),
            false => crwlf_syntax::Goal::Evaluate(call),
        };
        Goal { goal, unknowns: expression.unknowns.clone() }
    }
}
