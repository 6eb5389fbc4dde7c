//! The expressions of a rule in the order in which an evaluation takes them: arguments first, from left to right.

use std::ops::Range;

use crate::format::FAILS;
use crate::kernel::flaw::Result;
use crate::kernel::program::Rule;
use crate::kernel::statement::{Relation, TermId};
use crate::kernel::terms::{Terms, has};

#[derive(Clone, Copy)]
pub(super) enum Op {
    // These replace the values of an expression's arguments with its own.
    Variable(u32),
    CTerm,
    Construct(u32),
    Call(u32),
    Fails,
    /// Takes the values of the two sides of the condition at this position.
    Test(Relation, u32),
    /// Stands between the conditions and the body.
    Body,
    /// Takes the value of the body.
    Return,
    /// Ends the expression of `about`.
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub op: Op,
    pub expression: TermId,
    /// How many values of arguments it takes.
    pub arity: u32,
}

#[derive(Default)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    /// The instructions of each rule. There are none until the rule is needed.
    rules: Vec<Range<u32>>,
    path: Vec<(TermId, usize)>,
}

impl Code {
    /// Where the instructions of a rule start. Carrying them out is paid for here.
    #[inline(always)]
    pub fn of_rule(&mut self, terms: &Terms, rules: &[Rule], number: u32) -> Result<u32> {
        let range = match self.rules.get(number as usize) {
            Some(range) if !range.is_empty() => range.clone(),
            _ => self.add_rule(terms, rules, number as usize)?,
        };
        terms.budget.work(4 + 2 * (range.end - range.start) as usize)?;
        Ok(range.start)
    }

    /// Where the instructions of the expression of `about` start.
    pub fn of_expression(&mut self, terms: &Terms, e: TermId) -> Result<u32> {
        let start = self.instructions.len() as u32;
        self.add_expression(terms, e)?;
        self.add(terms, Op::End)?;
        Ok(start)
    }

    #[cold]
    fn add_rule(&mut self, terms: &Terms, rules: &[Rule], number: usize) -> Result<Range<u32>> {
        let (rule, start) = (&rules[number], self.instructions.len() as u32);
        for (position, condition) in (0..).zip(&rule.conditions) {
            self.add_expression(terms, condition.left)?;
            self.add_expression(terms, condition.right)?;
            self.add(terms, Op::Test(condition.relation, position))?;
        }
        if !rule.conditions.is_empty() {
            self.add(terms, Op::Body)?;
        }
        self.add_expression(terms, rule.body)?;
        self.add(terms, Op::Return)?;
        while self.rules.len() <= number {
            terms.budget.push(&mut self.rules, 0..0)?;
        }
        self.rules[number] = start..self.instructions.len() as u32;
        Ok(self.rules[number].clone())
    }

    fn add(&mut self, terms: &Terms, op: Op) -> Result<()> {
        terms.budget.push(&mut self.instructions, Instruction { op, expression: Terms::BOTTOM, arity: 0 })
    }

    fn add_expression(&mut self, terms: &Terms, e: TermId) -> Result<()> {
        terms.budget.push(&mut self.path, (e, 0))?;
        while let Some((expression, done)) = self.path.pop() {
            terms.budget.work(2)?;
            let op = match (terms.variable(expression), terms.symbol(expression)) {
                (Some(x), _) => Op::Variable(x),
                _ if !terms.has(expression, has::CALL_OR_RULE_VARIABLE) => Op::CTerm,
                _ if done < terms.arguments(expression).len() => {
                    terms
                        .budget
                        .extend(&mut self.path, &[(expression, done + 1), (terms.argument(expression, done), 0)])?;
                    continue;
                }
                (_, FAILS) => Op::Fails,
                (_, function) if terms.is_call(function) => Op::Call(function),
                (_, constructor) => Op::Construct(constructor),
            };
            terms.budget.push(&mut self.instructions, Instruction { op, expression, arity: done as u32 })?;
        }
        Ok(())
    }
}
