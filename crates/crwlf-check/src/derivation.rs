//! The steps accepted so far, and what the rules of both tables need to take them apart.

use crate::error::Fault;
use crate::format::{Calculus, Kind, Step};
use crate::list::List;
use crate::program::{Program, Rule};
use crate::statement::{Constraint, Relation, Statement};
use crate::terms::{Head, TermId, Terms, has};

/// A SAS: a run of `Derivation::members`, increasing and never empty.
#[derive(Clone, Copy, Default)]
pub(crate) struct Set {
    start: u32,
    end: u32,
}

pub(crate) type Conclusion = Result<Statement<Set>, Fault>;

pub(crate) struct Derivation {
    pub terms: Terms,
    pub program: Program,
    pub calculus: Calculus,
    pub conclusions: Vec<Statement<Set>>,
    pub used: Vec<bool>,
    /// The members of every SAS. Those after `sealed` belong to the one being built.
    members: Vec<TermId>,
    sealed: usize,
    /// The substitution of the c-instance in hand.
    theta: Vec<Option<TermId>>,
    pairs: Vec<(TermId, TermId)>,
}

impl Derivation {
    pub fn new(terms: Terms, program: Program, calculus: Calculus) -> Self {
        let (conclusions, used, members, theta, pairs) = Default::default();
        Derivation { terms, program, calculus, conclusions, used, members, sealed: 0, theta, pairs }
    }

    pub fn accept(&mut self, step: &Step<List<u32>>) -> Result<(), Fault> {
        let conclusion = match *step {
            Step::Rule1 { symbol, ref arguments } => self.rule1(symbol, arguments),
            Step::Rule2 { variable } => self.rule2(variable),
            Step::Rule3 { constructor, ref premises } => self.rule3(constructor, premises),
            Step::Rule4 { function, ref premises, ref contributions } => self.rule4(function, premises, contributions),
            Step::Rule5 { rule, ref tuple } => self.rule5(rule, tuple),
            Step::Rule6 { rule, ref tuple, body, ref conditions } => self.rule6(rule, tuple, body, conditions),
            Step::Rule7 { rule, ref tuple, condition, premise } => self.rule7(rule, tuple, condition, premise),
            Step::Rule9 { left, right } => self.rule9(left, right),
            Step::Rule10 { left, right } => self.rule10(left, right),
            Step::Rule11 { left, right } => self.rule11(left, right),
            Step::Rule12 { left, right } => self.rule12(left, right),
            Step::Rule13 { premise } => self.rule13(premise),
            Step::Rule14 { premise } => self.rule14(premise),
            Step::Crwl1 { symbol, ref arguments } => self.crwl1(symbol, arguments),
            Step::Crwl2 { variable } => self.crwl2(variable),
            Step::Crwl3 { constructor, ref premises } => self.crwl3(constructor, premises),
            Step::Crwl4 { rule, ref premises, body, ref conditions } => self.crwl4(rule, premises, body, conditions),
            Step::Crwl5 { left, right } => self.crwl5(left, right),
            Step::Crwl6 { left, right } => self.crwl6(left, right),
        }?;
        self.terms.budget.memory(size_of_val(&conclusion) + 1)?;
        self.conclusions.push(conclusion);
        self.used.push(false);
        Ok(())
    }

    /// Takes the conclusion of a step as one of the certificate's statements.
    pub fn claim(&mut self, step: u32) -> Result<(), Fault> {
        match self.conclusions.get(step as usize) {
            None => return Err(Fault::Unknown("step", step)),
            Some(&inner @ Statement::Contribution(..)) => return Err(self.expected("a statement", inner)),
            Some(_) => self.used[step as usize] = true,
        }
        Ok(())
    }

    pub fn premise(&mut self, distance: u32) -> Conclusion {
        let step = crate::earlier(self.conclusions.len(), distance)?;
        self.used[step] = true;
        Ok(self.conclusions[step])
    }

    #[cold]
    pub fn expected(&self, what: &'static str, found: Statement<Set>) -> Fault {
        Fault::Expected(what, self.terms.statement(self.resolve(found), crate::print::BRIEF))
    }

    pub fn resolve(&self, statement: Statement<Set>) -> Statement<&[TermId]> {
        match statement {
            Statement::Sas(e, set) => Statement::Sas(e, self.set(set)),
            Statement::Contribution(rule, call, set) => Statement::Contribution(rule, call, self.set(set)),
            Statement::Constraint(constraint) => Statement::Constraint(constraint),
            Statement::Reduces(e, t) => Statement::Reduces(e, t),
            Statement::CrwlConstraint(constraint) => Statement::CrwlConstraint(constraint),
        }
    }

    /// `symbol` applied to the expressions that earlier steps are about.
    pub fn mentioned(&mut self, symbol: u32, distances: &[u32]) -> Result<TermId, Fault> {
        let mut arguments = List::default();
        for &distance in distances {
            match self.premise(distance)? {
                Statement::Sas(e, _) | Statement::Reduces(e, _) => arguments.push(e),
                other => return Err(self.expected("a step about one expression", other)),
            }
        }
        self.terms.apply(symbol, &arguments)
    }

    /// Built-in symbols count only if `lowest` lets them.
    pub fn require(&self, symbol: u32, kind: Kind, lowest: u32, what: &'static str) -> Result<(), Fault> {
        if self.terms.signature.get(symbol)?.kind != kind || symbol < lowest {
            return Err(Fault::Expected(what, self.terms.signature.written[symbol as usize].clone()));
        }
        Ok(())
    }

    pub fn set(&self, set: Set) -> &[TermId] {
        &self.members[set.start as usize..set.end as usize]
    }

    /// Puts a term into the SAS being built.
    pub fn add(&mut self, member: TermId) -> Result<(), Fault> {
        self.terms.budget.memory(size_of::<TermId>())?;
        self.members.push(member);
        Ok(())
    }

    /// Ends the SAS being built.
    pub fn seal(&mut self) -> Set {
        let start = self.sealed;
        if self.members.len() > start + 1 {
            let mut members = self.members.split_off(start);
            members.sort_unstable();
            members.dedup();
            self.members.append(&mut members);
        }
        self.sealed = self.members.len();
        Set { start: start as u32, end: self.sealed as u32 }
    }

    pub fn singleton(&mut self, member: TermId) -> Result<Set, Fault> {
        self.add(member)?;
        Ok(self.seal())
    }

    pub fn rule(&self, number: u32) -> Result<&Rule, Fault> {
        self.program.rules.get(number as usize).ok_or(Fault::Unknown("program rule", number))
    }

    /// Takes in hand the c-instance of a rule whose head is `call`, a function applied to c-terms.
    pub fn instantiate(&mut self, rule: u32, call: TermId) -> Result<(), Fault> {
        let &Rule { head, variables, .. } = self.rule(rule)?;
        self.theta.clear();
        self.theta.resize(variables, None);
        self.instance(head, call)
    }

    /// Checks that `term` is `template` under θ. The head binds every variable, and binds it once.
    pub fn instance(&mut self, template: TermId, term: TermId) -> Result<(), Fault> {
        let Derivation { terms, theta, pairs, .. } = self;
        let mut next = Some((template, term));
        while let Some((p, t)) = next {
            terms.budget.work(1)?;
            let agrees = match terms.head(p) {
                Head::Variable(x) => *theta[x as usize].get_or_insert(t) == t,
                _ if !terms.has(p, has::CALL_OR_RULE_VARIABLE) => p == t,
                head => {
                    pairs.extend(terms.arguments(p).iter().copied().zip(terms.arguments(t).iter().copied()));
                    head == terms.head(t)
                }
            };
            if !agrees {
                return Err(Fault::NotAnInstance { of: terms.brief(template), given: terms.brief(term) });
            }
            next = pairs.pop();
        }
        Ok(())
    }

    /// Checks that a premise is `condition` under θ, by Table 2 or, for `crwl`, by Table 1.
    pub fn condition(&mut self, condition: Constraint, distance: u32, crwl: bool) -> Result<(), Fault> {
        match (self.premise(distance)?, crwl) {
            (Statement::Constraint(given), false) | (Statement::CrwlConstraint(given), true)
                if given.relation == condition.relation =>
            {
                self.instance(condition.left, given.left)?;
                self.instance(condition.right, given.right)
            }
            (other, _) => Err(self.expected(
                match condition.relation {
                    Relation::Joinable => "a premise e == e' from the same table",
                    Relation::Divergent => "a premise e <> e' from the same table",
                    Relation::NotJoinable => "a premise e >/< e'",
                    Relation::NotDivergent => "a premise e </> e'",
                },
                other,
            )),
        }
    }

    /// Checks that the premises are all the conditions of a rule, in order, under θ.
    pub fn conditions(&mut self, rule: u32, distances: &[u32], crwl: bool) -> Result<(), Fault> {
        let needed = self.rule(rule)?.conditions.len();
        if needed != distances.len() {
            return Err(Fault::Count { what: "conditions", needed, given: distances.len() });
        }
        for (index, &distance) in distances.iter().enumerate() {
            self.condition(self.rule(rule)?.conditions[index], distance, crwl)?;
        }
        Ok(())
    }
}
