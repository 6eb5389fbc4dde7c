//! The steps accepted so far, and what the rules of both tables need to take them apart.

use std::num::NonZeroU32;

use crate::error::{Fault, Result};
use crate::format::{Calculus, Kind};
use crate::program::{Program, Rule};
use crate::reader::Reader;
use crate::statement::{Constraint, Relation, Statement};
use crate::table2::Contribution;
use crate::terms::{Head, TermId, Terms, has};

/// A SAS. It is never empty.
#[derive(Clone, Copy)]
pub(crate) enum Set {
    One(TermId),
    /// Where its members start in `Derivation::members`, in increasing order, and how many there are.
    Many(u32, NonZeroU32),
}

pub(crate) type Conclusion = Result<Statement<Set>>;

pub(crate) struct Derivation {
    pub terms: Terms,
    pub program: Program,
    pub calculus: Calculus,
    pub conclusions: Vec<Statement<Set>>,
    /// The tag of each step, until something uses the step.
    pub unused: Vec<Option<u8>>,
    /// The parts of the step in hand: its arguments, their SASs, and one tuple from those.
    pub arguments: Vec<TermId>,
    pub factors: Vec<Set>,
    pub tuple: Vec<TermId>,
    pub listed: Vec<Contribution>,
    /// The members of the SAS being built, and those of all the finished ones.
    pub gathered: Vec<TermId>,
    members: Vec<TermId>,
    /// The substitution of the c-instance in hand.
    theta: Vec<Option<TermId>>,
    pairs: Vec<(TermId, TermId)>,
}

impl Derivation {
    pub fn new(terms: Terms, program: Program, calculus: Calculus) -> Self {
        let (conclusions, unused, arguments, factors, tuple, listed, gathered, members, theta, pairs) =
            Default::default();
        Derivation {
            terms,
            program,
            calculus,
            conclusions,
            unused,
            arguments,
            factors,
            tuple,
            listed,
            members,
            gathered,
            theta,
            pairs,
        }
    }

    /// Reads the fields of a step, in the order of [`Step`](crate::format::Step), and applies its rule.
    #[inline(always)]
    pub fn accept(&mut self, tag: u8, r: &mut Reader, [a, b]: &mut [Vec<u32>; 2]) -> Result<()> {
        let conclusion = match tag {
            0 => self.rule1(r.number()?, r.list(a)?),
            1 => self.rule2(r.number()?),
            2 => self.rule3(r.number()?, r.list(a)?),
            3 => self.rule4(r.number()?, r.list(a)?, r.list(b)?),
            4 => self.rule5(r.number()?, r.list(a)?),
            5 => self.rule6(r.number()?, r.list(a)?, r.number()?, r.list(b)?),
            6 => self.rule7(r.number()?, r.list(a)?, r.number()?, r.number()?),
            7 => self.rule9(r.number()?, r.number()?),
            8 => self.rule10(r.number()?, r.number()?),
            9 => self.rule11(r.number()?, r.number()?),
            10 => self.rule12(r.number()?, r.number()?),
            11 => self.rule13(r.number()?),
            12 => self.rule14(r.number()?),
            13 => self.crwl1(r.number()?, r.list(a)?),
            14 => self.crwl2(r.number()?),
            15 => self.crwl3(r.number()?, r.list(a)?),
            16 => self.crwl4(r.number()?, r.list(a)?, r.number()?, r.list(b)?),
            17 => self.crwl5(r.number()?, r.number()?),
            _ => self.crwl6(r.number()?, r.number()?),
        }?;
        self.terms.budget.memory(size_of_val(&conclusion) + 2)?;
        self.conclusions.push(conclusion);
        self.unused.push(Some(tag));
        Ok(())
    }

    /// Takes the conclusion of a step as one of the certificate's statements.
    pub fn claim(&mut self, step: u32) -> Result<()> {
        match self.conclusions.get(step as usize) {
            None => return Fault::Unknown("step", step).reject(),
            Some(&inner @ Statement::Contribution(..)) => return Err(self.expected("a statement", inner)),
            Some(&statement) => {
                // It costs the file a byte, but whoever prints it has to sort its SAS.
                self.terms.budget.work(if let Statement::Sas(_, set) = statement {
                    self.set(&set).len()
                } else {
                    0
                })?;
                self.unused[step as usize] = None;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn premise(&mut self, distance: u32) -> Conclusion {
        let step = crate::earlier(self.conclusions.len(), distance)?;
        self.unused[step] = None;
        Ok(self.conclusions[step])
    }

    #[cold]
    pub fn expected(&self, what: &'static str, found: Statement<Set>) -> Box<Fault> {
        Box::new(Fault::Expected(what, self.terms.statement(self.resolve(&found), crate::print::BRIEF)))
    }

    pub fn resolve<'s>(&'s self, statement: &'s Statement<Set>) -> Statement<&'s [TermId]> {
        match *statement {
            Statement::Sas(e, ref set) => Statement::Sas(e, self.set(set)),
            Statement::Contribution(rule, call, ref set) => Statement::Contribution(rule, call, self.set(set)),
            Statement::Constraint(constraint) => Statement::Constraint(constraint),
            Statement::Reduces(e, t) => Statement::Reduces(e, t),
            Statement::CrwlConstraint(constraint) => Statement::CrwlConstraint(constraint),
        }
    }

    /// `symbol` applied to the expressions that earlier steps are about.
    #[inline(always)]
    pub fn mentioned(&mut self, symbol: u32, distances: &[u32]) -> Result<TermId> {
        self.arguments.clear();
        for &distance in distances {
            match self.premise(distance)? {
                Statement::Sas(e, _) | Statement::Reduces(e, _) => self.arguments.push(e),
                other => return Err(self.expected("a step about one expression", other)),
            }
        }
        self.terms.apply(symbol, &self.arguments)
    }

    /// Built-in symbols count only if `lowest` lets them.
    #[inline(always)]
    pub fn require(&self, symbol: u32, kind: Kind, lowest: u32, what: &'static str) -> Result<()> {
        if self.terms.signature.get(symbol)?.kind != kind || symbol < lowest {
            return Fault::Expected(what, self.terms.signature.written[symbol as usize].clone()).reject();
        }
        Ok(())
    }

    #[inline(always)]
    pub fn set<'s>(&'s self, set: &'s Set) -> &'s [TermId] {
        match set {
            Set::One(member) => std::slice::from_ref(member),
            Set::Many(start, count) => &self.members[*start as usize..][..count.get() as usize],
        }
    }

    /// Makes a SAS of the terms gathered, of which there must be one at least.
    #[inline(always)]
    pub fn seal(&mut self) -> Result<Set> {
        self.gathered.sort_unstable();
        self.gathered.dedup();
        let set = if let [member] = *self.gathered {
            Set::One(member)
        } else {
            self.terms.budget.memory(size_of_val(&*self.gathered))?;
            let start = self.members.len() as u32;
            self.members.extend(&self.gathered);
            Set::Many(start, NonZeroU32::new(self.gathered.len() as u32).expect("no rule gives an empty SAS"))
        };
        self.gathered.clear();
        Ok(set)
    }

    #[inline(always)]
    pub fn rule(&self, number: u32) -> Result<&Rule> {
        self.program.rules.get(number as usize).map_or_else(|| Fault::Unknown("program rule", number).reject(), Ok)
    }

    /// Takes in hand the c-instance of a rule whose head is `call`, a function applied to c-terms.
    #[inline(always)]
    pub fn instantiate(&mut self, rule: u32, call: TermId) -> Result<()> {
        let &Rule { head, variables, .. } = self.rule(rule)?;
        self.theta.clear();
        self.theta.resize(variables, None);
        self.instance(head, call)
    }

    /// Checks that `term` is `template` under θ. The head binds every variable, and binds it once.
    pub fn instance(&mut self, template: TermId, term: TermId) -> Result<()> {
        let Derivation { terms, theta, pairs, .. } = self;
        let (mut patterns, mut subjects) = (std::slice::from_ref(&template), std::slice::from_ref(&term));
        loop {
            terms.budget.work(patterns.len())?;
            for (&p, &t) in patterns.iter().zip(subjects) {
                let agrees = match terms.head(p) {
                    Head::Variable(x) => *theta[x as usize].get_or_insert(t) == t,
                    _ if !terms.has(p, has::CALL_OR_RULE_VARIABLE) => p == t,
                    head => {
                        pairs.push((p, t));
                        head == terms.head(t)
                    }
                };
                if !agrees {
                    return Fault::NotAnInstance { of: terms.brief(template), given: terms.brief(term) }.reject();
                }
            }
            let Some((p, t)) = pairs.pop() else { return Ok(()) };
            (patterns, subjects) = (terms.arguments(p), terms.arguments(t));
        }
    }

    /// Checks that a premise is `condition` under θ, by Table 2 or, for `crwl`, by Table 1.
    pub fn condition(&mut self, condition: Constraint, distance: u32, crwl: bool) -> Result<()> {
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
    #[inline(always)]
    pub fn conditions(&mut self, rule: u32, distances: &[u32], crwl: bool) -> Result<()> {
        let needed = self.rule(rule)?.conditions.len();
        if needed != distances.len() {
            return Fault::Count { what: "conditions", needed, given: distances.len() }.reject();
        }
        for (index, &distance) in distances.iter().enumerate() {
            self.condition(self.rule(rule)?.conditions[index], distance, crwl)?;
        }
        Ok(())
    }
}
