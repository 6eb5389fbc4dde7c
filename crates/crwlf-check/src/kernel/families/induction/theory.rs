//! What a proof by induction is about: its functions, types, terms and lemmas.

use hashbrown::{HashMap, HashSet};

use crate::format::{FAILS, Kind, TRUE};
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, earlier, ensure};
use crate::kernel::statement::{Head, TermId};
use crate::kernel::terms::{Terms, has};

/// A statement inside a proof by induction. Its variables are numbered as those of a rule are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fact {
    /// The two reduce to the same terms.
    Equal(TermId, TermId),
    /// It reduces to a finite member of the type of this number.
    Typed(TermId, u32),
}

/// If the hypotheses hold, so does the conclusion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lemma {
    /// Its proof may use a lemma of a lower rank freely, and one of its own rank on a smaller measure.
    pub rank: u32,
    /// The number of its variables.
    pub variables: u32,
    /// So many of the first hypotheses are typings, of the terms that make up the measure.
    pub measured: usize,
    #[allow(missing_docs)]
    pub hypotheses: Vec<Fact>,
    #[allow(missing_docs)]
    pub conclusion: Fact,
}

/// A constructor, with the types of its fields. A type is a list of these.
pub type Form = (u32, Vec<u32>);

#[derive(Default)]
pub(super) struct Theory {
    functions: HashSet<u32>,
    pub types: Vec<Vec<Form>>,
    /// Pairs of a function and a type that holds its values.
    generators: HashSet<(u32, u32)>,
    /// The terms, each with one more than its highest variable.
    table: Vec<(TermId, u32)>,
    /// It gives equal terms one id, calls and variables too.
    made: HashMap<(Head, Vec<TermId>), TermId>,
    pub lemmas: Vec<Lemma>,
}

impl Theory {
    pub fn read(d: &mut Derivation) -> Result<Self> {
        let functions = d.read_list(|d| d.terms.budget.entry::<u32>().and_then(|()| d.read_function()))?;
        let mut theory = Theory { functions: functions.iter().copied().collect(), ..Theory::default() };
        let mut walked = HashSet::new();
        functions.iter().try_for_each(|&function| theory.is_deterministic(d, function, &mut walked))?;

        theory.types = d.read_list(|d| d.read_list(read_form))?;
        for (number, forms) in (0..).zip(&theory.types) {
            let is_inhabited = forms.iter().any(|(_, fields)| fields.iter().all(|&field| field < number));
            ensure(is_inhabited, "a type with a form whose fields are of earlier types", || Found::Number(number))?;
        }
        let generators = d.read_list(|d| {
            d.terms.budget.entry::<(u32, u32)>()?;
            Ok((d.read_function()?, d.reader.number()?))
        })?;
        theory.generators.extend(&generators);
        for (function, of_type) in generators {
            let mut bodies = d.program.rules_of[function as usize].iter().map(|&it| d.program.rules[it as usize].body);
            bodies.try_for_each(|body| theory.fits(&d.terms, body, of_type))?;
        }

        for _ in 0..d.reader.number()? {
            let entry = theory.read_entry(d)?;
            d.terms.budget.push(&mut theory.table, entry)?;
        }
        theory.lemmas = d.read_list(|d| theory.read_lemma(d))?;
        Ok(theory)
    }

    /// No two rules of the function overlap, and they call only listed functions. So no term has a choice.
    fn is_deterministic(&self, d: &Derivation, function: u32, walked: &mut HashSet<TermId>) -> Result<()> {
        let (terms, numbers) = (&d.terms, &d.program.rules_of[function as usize]);
        let rules = numbers.iter().map(|&number| &d.program.rules[number as usize]);
        for (position, rule) in rules.clone().enumerate() {
            for other in rules.clone().take(position) {
                terms.budget.work(1 + terms.arity(function))?;
                let mut pairs = terms.arguments(rule.head).iter().zip(terms.arguments(other.head));
                let is_apart =
                    pairs.try_fold(false, |is_apart, (&p, &q)| Result::Ok(is_apart || terms.diverges(p, q)?))?;
                ensure(is_apart, "rules that do not overlap", || Found::Terms(other.head, rule.head))?;
            }
            let mut pending = Vec::from_iter(rule.expressions());
            while let Some(e) = pending.pop() {
                terms.budget.work(1)?;
                if terms.has(e, has::CALL) && walked.insert(e) {
                    terms.budget.entry::<TermId>()?;
                    self.may_hold(terms, terms.symbol(e))?;
                    pending.extend(terms.arguments(e));
                }
            }
        }
        Ok(())
    }

    fn may_hold(&self, terms: &Terms, symbol: u32) -> Result<()> {
        terms.declared(symbol)?;
        let is_allowed = symbol > FAILS && terms.is_constructor(symbol) || self.functions.contains(&symbol);
        ensure(is_allowed, "a constructor or a listed function", || Found::Symbol(symbol))
    }

    pub fn forms(&self, of_type: u32) -> Result<&[Form]> {
        Ok(self.types.get(of_type as usize).ok_or(Flaw::Unknown("type", of_type))?)
    }

    /// Each argument of a term that starts with a constructor of the type, with the type of that field.
    pub fn fields(&self, terms: &Terms, e: TermId, of_type: u32) -> Result<Vec<(TermId, u32)>> {
        let forms = self.forms(of_type)?;
        terms.budget.work(forms.len() + terms.arguments(e).len())?;
        match forms.iter().find(|form| form.0 == terms.symbol(e)) {
            Some((_, fields)) => Ok(terms.arguments(e).iter().copied().zip(fields.iter().copied()).collect()),
            None => Flaw::Expected("a constructor of the type", Found::Term(e)).reject(),
        }
    }

    /// Every value of an expression is a part of a member of the type.
    pub fn fits(&self, terms: &Terms, e: TermId, of_type: u32) -> Result<()> {
        let mut pending = vec![(e, of_type)];
        while let Some((e, of_type)) = pending.pop() {
            self.forms(of_type)?;
            if !self.generators.contains(&(terms.symbol(e), of_type)) {
                pending.extend(self.fields(terms, e, of_type)?);
                terms.budget.room(size_of_val(&pending[..]))?;
            }
        }
        Ok(())
    }

    pub fn make(&mut self, terms: &mut Terms, head: Head, arguments: Vec<TermId>) -> Result<TermId> {
        terms.budget.work(8 + arguments.len())?;
        let key = (head, arguments);
        if let Some(&known) = self.made.get(&key) {
            return Ok(known);
        }
        terms.budget.memory(128 + size_of_val(&key.1[..]))?;
        let term = match head {
            Head::Variable(number) => terms.new_variable(number)?,
            Head::Symbol(symbol) => terms.apply(symbol, &key.1)?,
        };
        self.made.insert(key, term);
        Ok(term)
    }

    /// A term is written as those of the program are.
    fn read_entry(&mut self, d: &mut Derivation) -> Result<(TermId, u32)> {
        let (tag, number) = (d.reader.tag("term", 1)?, d.reader.number()?);
        if tag == 0 {
            return Ok((self.make(&mut d.terms, Head::Variable(number), Vec::new())?, after(number)?));
        }
        self.may_hold(&d.terms, number)?;
        let arguments = d.read_list(|d| Ok(self.table[earlier(self.table.len(), d.reader.number()?)?]))?;
        let variables = arguments.iter().map(|argument| argument.1).max().unwrap_or(0);
        Ok((self.make(&mut d.terms, Head::Symbol(number), arguments.iter().map(|it| it.0).collect())?, variables))
    }

    /// Reads the position of a term that has only the first so many variables.
    pub fn read_term(&self, d: &mut Derivation, variables: u32) -> Result<TermId> {
        let position = d.reader.number()?;
        let &(term, needed) = self.table.get(position as usize).ok_or(Flaw::Unknown("term", position))?;
        ensure(needed <= variables, "a term whose variables are in scope", || Found::Term(term))?;
        Ok(term)
    }

    pub fn read_fact(&self, d: &mut Derivation, variables: u32) -> Result<Fact> {
        Ok(match (d.reader.tag("fact", 1)?, self.read_term(d, variables)?) {
            (0, left) => Fact::Equal(left, self.read_term(d, variables)?),
            (_, term) => Fact::Typed(term, d.reader.number()?),
        })
    }

    fn read_lemma(&self, d: &mut Derivation) -> Result<Lemma> {
        let (rank, variables) = (d.reader.number()?, d.reader.number()?);
        let mut hypotheses = d.read_list(|d| Ok(Fact::Typed(self.read_term(d, variables)?, d.reader.number()?)))?;
        let measured = hypotheses.len();
        hypotheses.extend(d.read_list(|d| self.read_fact(d, variables))?);
        Ok(Lemma { rank, variables, measured, hypotheses, conclusion: self.read_fact(d, variables)? })
    }
}

fn read_form(d: &mut Derivation) -> Result<Form> {
    let constructor = d.reader.number()?;
    d.require(constructor, Kind::Constructor, TRUE, "a constructor")?;
    let fields = d.read_list(|d| d.reader.number())?;
    ensure(fields.len() == d.terms.arity(constructor), "a type for each field", || Found::Arity(constructor))?;
    Ok((constructor, fields))
}

/// The next variable.
pub(super) fn after(variable: u32) -> Result<u32> {
    Ok(variable.checked_add(1).ok_or(Flaw::Limit("the checker on the number of variables", u32::MAX.into()))?)
}
