//! Checks that a program is well formed and in its one encoding.

use crate::clash::Patterns;
use crate::error::{Error, Fault, Place, Result};
use crate::format::{self, Condition, FALSE, FIRST_DECLARED, Kind, Term};
use crate::statement::{Constraint, Relation};
use crate::terms::{Head, TermId, Terms, has};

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
    pub(crate) variables: usize,
}

pub(crate) struct Program {
    pub rules: Vec<Rule>,
    /// How many rules each symbol has.
    pub rule_counts: Vec<usize>,
    pub patterns: Patterns,
}

/// An entry of the table of terms.
#[derive(Clone, Copy)]
struct Entry {
    term: TermId,
    /// One more than its highest variable.
    variables: usize,
}

impl Program {
    pub fn check(source: format::Program, terms: &mut Terms) -> Result<Program, Error> {
        for symbol in source.symbols {
            let place = Place::Symbol(terms.signature.symbols.len());
            terms.signature.declare(symbol).map_err(|fault| fault.at(place))?;
        }
        let symbols = terms.signature.symbols.len();

        let (mut table, mut next_symbol) = (Vec::new(), FIRST_DECLARED);
        for (position, term) in source.terms.iter().enumerate() {
            let entry = entry(term, &table, &mut next_symbol, terms);
            table.push(entry.map_err(|fault| fault.at(Place::Term(position)))?);
        }
        if (next_symbol as usize) < symbols {
            return Err(Fault::Unused.at(Place::Symbol(next_symbol as usize)));
        }

        let mut program =
            Program { rules: Vec::new(), rule_counts: vec![0; symbols], patterns: Patterns::new(symbols) };
        let mut order = PostOrder { table: &table, next: 0, path: Vec::new() };
        for (number, rule) in source.rules.iter().enumerate() {
            program.add(rule, &mut order, terms).map_err(|fault| fault.at(Place::ProgramRule(number)))?;
        }
        if order.next < table.len() {
            return Err(Fault::Unused.at(Place::Term(order.next)));
        }
        Ok(program)
    }

    fn add(&mut self, rule: &format::Rule, order: &mut PostOrder, terms: &Terms) -> Result<()> {
        let head = order.visit(rule.head, terms)?.term;
        let function = match terms.head(head) {
            Head::Symbol(symbol) if symbol > FALSE && terms.signature.get(symbol)?.kind == Kind::Function => symbol,
            _ => return Fault::Expected("a declared function in the head", terms.brief(head)).reject(),
        };
        if let Some(&pattern) = terms.arguments(head).iter().find(|&&pattern| terms.has(pattern, has::CALL)) {
            return Fault::Expected("a pattern without calls", terms.brief(pattern)).reject();
        }
        let variables = linear(head, terms)?;
        let mut part = |position: u32| match order.visit(position, terms)? {
            entry if entry.variables > variables => Fault::ExtraVariable(terms.brief(entry.term)).reject(),
            entry => Ok(entry.term),
        };
        let body = part(rule.body)?;
        let mut conditions = Vec::new();
        for &condition in &rule.conditions {
            let (relation, left, right) = match condition {
                Condition::Joinable(left, right) => (Relation::Joinable, left, right),
                Condition::Divergent(left, right) => (Relation::Divergent, left, right),
            };
            conditions.push(Constraint { relation, left: part(left)?, right: part(right)? });
        }
        terms.budget.memory(size_of::<Rule>() + size_of_val(&*conditions))?;
        self.patterns.insert(terms, function, head, self.rules.len() as u32)?;
        self.rule_counts[function as usize] += 1;
        self.rules.push(Rule { function, head, body, conditions, variables });
        Ok(())
    }

    /// Without a rule a function would have the empty SAS, and Theorem 2 would be false.
    pub fn defines_every_function(&self, terms: &Terms) -> Result<(), Error> {
        for (number, symbol) in terms.signature.symbols.iter().enumerate().skip(FIRST_DECLARED as usize) {
            if symbol.kind == Kind::Function && self.rule_counts.get(number).is_none_or(|&count| count == 0) {
                return Err(Fault::NoRules(terms.signature.written[number].clone()).at(Place::Symbol(number)));
            }
        }
        Ok(())
    }
}

fn entry(source: &Term, table: &[Entry], next_symbol: &mut u32, terms: &mut Terms) -> Result<Entry> {
    let fresh = terms.len();
    let entry = match *source {
        Term::Variable(number) => {
            Entry { term: terms.in_program(Head::Variable(number), &[])?, variables: number as usize + 1 }
        }
        Term::Apply(symbol, ref distances) => {
            let (mut arguments, mut variables) = (Vec::new(), 0);
            for &distance in distances {
                let argument = table[crate::earlier(table.len(), distance)?];
                arguments.push(argument.term);
                variables = variables.max(argument.variables);
            }
            let term = terms.in_program(Head::Symbol(symbol), &arguments)?;
            if symbol > *next_symbol {
                return Fault::Order.reject();
            }
            *next_symbol += u32::from(symbol == *next_symbol);
            Entry { term, variables }
        }
    };
    if terms.has(entry.term, has::BOTTOM_OR_FAIL + has::FREE_VARIABLE) {
        return Fault::Expected("a term without #bot, #fail or a free variable", terms.brief(entry.term)).reject();
    }
    if entry.term.index() < fresh {
        return Fault::Duplicate(terms.brief(entry.term)).reject();
    }
    Ok(entry)
}

/// The number of variables in a head, which must read 0, 1, 2, … from left to right.
fn linear(head: TermId, terms: &Terms) -> Result<usize> {
    let (mut unread, mut count) = (vec![head], 0);
    while let Some(term) = unread.pop() {
        terms.budget.work(1)?;
        match terms.head(term) {
            Head::Variable(number) if number as usize == count => count += 1,
            Head::Variable(_) => return Fault::NotLinear(terms.brief(head)).reject(),
            Head::Symbol(_) => {
                unread.extend(terms.arguments(term).iter().rev().filter(|&&t| terms.has(t, has::RULE_VARIABLE)));
            }
        }
    }
    Ok(count)
}

/// Checks that the table lists terms in the order in which a walk of the rules finishes them.
struct PostOrder<'a> {
    table: &'a [Entry],
    /// The entries before this one are finished. Ids rise along the table, so they can stand for positions.
    next: usize,
    path: Vec<(TermId, usize)>,
}

impl PostOrder<'_> {
    fn visit(&mut self, position: u32, terms: &Terms) -> Result<Entry> {
        let entry = *self.table.get(position as usize).ok_or(Fault::Unknown("term", position))?;
        self.path.push((entry.term, 0));
        while let Some((term, visited)) = self.path.pop() {
            let Some(expected) = self.table.get(self.next).filter(|expected| expected.term <= term) else { continue };
            match terms.arguments(term).get(visited) {
                Some(&argument) => self.path.extend([(term, visited + 1), (argument, 0)]),
                None if expected.term == term => self.next += 1,
                None => return Fault::Order.reject(),
            }
        }
        Ok(entry)
    }
}
