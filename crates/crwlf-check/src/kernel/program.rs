//! Reads a program, and checks that it is well formed.

use super::flaw::{Flaw, Found, Place, Result, earlier, ensure};
use super::patterns::Patterns;
use super::reader::Reader;
use super::statement::{Constraint, Relation, TermId};
use super::terms::{Terms, has};
use crate::format::{FAILS, FIRST_DECLARED, Kind};

/// A rule of a checked program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The function that it defines.
    pub function: u32,
    /// That function, applied to the patterns.
    pub head: TermId,
    /// What the head reduces to.
    pub body: TermId,
    /// Each is ⋈ or <>.
    pub conditions: Vec<Constraint>,
    pub(super) variables: usize,
}

impl Rule {
    /// The body, then the sides of the conditions.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = TermId> {
        [self.body].into_iter().chain(self.conditions.iter().flat_map(|c| [c.left, c.right]))
    }
}

#[derive(Default)]
pub(crate) struct Program {
    /// The program terms, each with one more than its highest variable.
    pub table: Vec<(TermId, usize)>,
    pub rules: Vec<Rule>,
    /// The numbers of the rules of each built-in or program symbol.
    pub rules_of: Vec<Vec<u32>>,
    pub patterns: Patterns,
}

pub(super) fn read_symbols(reader: &mut Reader, terms: &mut Terms) -> Result<()> {
    for _ in 0..reader.number()? {
        reader.place = Place::Symbol(terms.symbols.len());
        let (name, kind) = (reader.text("a name is not UTF-8")?, reader.tag("kind of symbol", 2)? as usize);
        terms.declare(name, [Kind::Constructor, Kind::Function, Kind::Variable][kind], reader.number()?)?;
    }
    Ok(())
}

impl Program {
    pub(super) fn read(&mut self, reader: &mut Reader, terms: &mut Terms) -> Result<()> {
        read_symbols(reader, terms)?;
        self.rules_of.resize(terms.symbols.len(), Vec::new());
        let mut buffers = Default::default();
        for position in 0..reader.number()? {
            reader.place = Place::Term(position as usize);
            let (term, variables) = self.read_term(reader, terms, &mut buffers)?;
            let is_plain = !terms.has(term, has::BOTTOM_OR_FAIL + has::FREE_VARIABLE);
            ensure(is_plain, "a term without #bot, #fail or a free variable", || Found::Term(term))?;
            terms.budget.push(&mut self.table, (term, variables))?;
        }
        // Walking the terms takes a stack, and finding one that is given twice takes a hash table.
        terms.budget.room(48 * self.table.len())?;
        for number in 0..reader.number()? {
            reader.place = Place::ProgramRule(number as usize);
            let rule = self.read_rule(reader, terms)?;
            self.patterns.insert(terms, rule.head)?;
            terms.budget.push(&mut self.rules_of[rule.function as usize], number)?;
            terms.budget.push(&mut self.rules, rule)?;
        }
        Ok(())
    }

    fn read_term(
        &self,
        reader: &mut Reader,
        terms: &mut Terms,
        (distances, arguments): &mut (Vec<u32>, Vec<TermId>),
    ) -> Result<(TermId, usize)> {
        let (tag, number) = (reader.tag("term", 1)?, reader.number()?);
        if tag == 0 {
            return Ok((terms.new_variable(number)?, number as usize + 1));
        }
        let mut variables = 0;
        arguments.clear();
        for &distance in reader.list(&terms.budget, distances)? {
            let (argument, its_variables) = self.table[earlier(self.table.len(), distance)?];
            terms.budget.push(arguments, argument)?;
            variables = variables.max(its_variables);
        }
        Ok((terms.apply(number, arguments)?, variables))
    }

    fn read_rule(&self, reader: &mut Reader, terms: &Terms) -> Result<Rule> {
        let (head, body, mut listed) = (reader.number()?, reader.number()?, Vec::new());
        for _ in 0..reader.number()? {
            let relation = [Relation::Joinable, Relation::Divergent][reader.tag("condition", 1)? as usize];
            terms.budget.push(&mut listed, (relation, reader.number()?, reader.number()?))?;
        }
        let entry = |position: u32| self.table.get(position as usize).ok_or(Flaw::Unknown("term", position));

        let head = entry(head)?.0;
        let function = terms.symbol(head);
        ensure(function != FAILS && terms.is_call(function), "a declared function in the head", || Found::Term(head))?;
        for &pattern in terms.arguments(head) {
            ensure(!terms.has(pattern, has::CALL), "a pattern without calls", || Found::Term(pattern))?;
        }
        let variables = linear(head, terms)?;
        let part = |position| match *entry(position)? {
            (term, needed) if needed > variables => Flaw::ExtraVariable(term).reject(),
            (term, _) => Ok(term),
        };
        let body = part(body)?;
        let conditions = listed
            .into_iter()
            .map(|(relation, left, right)| Ok(Constraint { relation, left: part(left)?, right: part(right)? }));
        Ok(Rule { function, head, body, conditions: conditions.collect::<Result<_>>()?, variables })
    }

    /// Without a rule a function would have the empty SAS, and Theorem 2 would be false.
    pub(super) fn defines_every_function(&self, reader: &mut Reader, terms: &Terms) -> Result<()> {
        for symbol in FIRST_DECLARED as usize..terms.symbols.len() {
            if terms.is_call(symbol as u32) && self.rules_of.get(symbol).is_none_or(Vec::is_empty) {
                reader.place = Place::Symbol(symbol);
                return Flaw::NoRules(symbol as u32).reject();
            }
        }
        Ok(())
    }
}

/// The number of variables in a head, which must read 0, 1, 2, … from left to right.
fn linear(head: TermId, terms: &Terms) -> Result<usize> {
    let (mut unread, mut count) = (vec![head], 0);
    while let Some(term) = unread.pop() {
        terms.budget.work(1 + terms.arguments(term).len())?;
        match terms.variable(term) {
            Some(number) if number as usize == count => count += 1,
            Some(_) => return Flaw::NotLinear(head).reject(),
            None => unread.extend(terms.arguments(term).iter().rev().filter(|&&t| terms.has(t, has::RULE_VARIABLE))),
        }
    }
    Ok(count)
}
