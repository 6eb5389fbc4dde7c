//! From a goal `G -> h(generators)` to the last lemma of its proof.

use crwlf_syntax::{Node, Relation, SymbolId, TermId};

use super::proof::{Fact, LemmaId, Proof, Statement};
use super::prover::{Context, Equality, Flaw, Prover};
use super::search::Effort;
use super::terms::{Head, Term, Terms};
use super::types::{Name, Type};
use crate::rules::Rules;
use crate::tuning::EQUALITY_DEPTH;

/// The function that a goal calls, and its arguments.
pub fn call_of<'p>(rules: &Rules<'p>, goal: SymbolId) -> Option<(SymbolId, &'p [TermId])> {
    let (&[only], 0) = (rules.of(goal), rules.program.symbol(goal).arity) else { return None };
    let Node::Apply(function, generators) = rules.program.node(rules.at(only).0.body) else { return None };
    (rules.at(only).0.conditions.is_empty() && !rules.of(function).is_empty()).then_some((function, generators))
}

/// A statement, with a variable for each generator of its goal.
pub struct Claim {
    pub statement: Statement,
    variables: Vec<Term>,
}

impl Prover<'_> {
    /// That the call of a goal is always true, or else that its one condition never holds.
    pub fn claim(&mut self, goal: SymbolId, is_refutation: bool) -> Option<Claim> {
        let ((function, generators), mut variables) = (call_of(self.rules, goal)?, Vec::new());
        for (number, &generator) in (0..).zip(generators) {
            let generator = self.terms.of_rule(self.program, generator, &[]);
            let of = self.type_of(generator)?;
            variables.push(self.terms.variable(number, of));
        }
        let call = self.call(function, &variables);
        if !is_refutation {
            return Some(Claim { statement: Statement::equation(Vec::new(), call, Terms::TRUE), variables });
        }
        let ((position, sigma), [_]) = (self.matching(call).ok()?, self.rules.of(function)) else { return None };
        let [condition] = &self.rules.at(position).0.conditions[..] else { return None };
        let [a, b] = [condition.left, condition.right].map(|side| self.terms.of_rule(self.program, side, &sigma));
        let statement = match condition.relation {
            Relation::Joinable => Statement::equation(vec![(a, b)], Terms::TRUE, Terms::FALSE),
            _ => Statement::equation(Vec::new(), a, b),
        };
        (sigma == variables).then_some(Claim { statement, variables })
    }

    pub fn prove_claim(&mut self, Claim { statement, variables }: &Claim, depth: i32) -> Option<LemmaId> {
        let (sides, given) = (statement.terms(), statement.hypotheses.iter().map(|&(a, b)| Proof::given(a, b)));
        let (lemma, _) = self.lemma(statement, Vec::new(), false, |this, _| {
            let context = Context { variables: variables.len() as u32, ..Context::default() };
            let prove =
                |this: &mut Self, context: &Context| this.prove(context, sides[0], sides[1], Effort::new(depth));
            this.assuming(&context, given.collect(), statement.conclusion, prove).ok_or(())
        });
        let last = &mut self.lemmas[lemma.ok()?];
        (last.variables, last.measure) = (variables.clone(), (0..variables.len()).collect());
        lemma.ok()
    }

    /// The first reason why a call in the claim may have no value.
    pub fn flaw(&mut self, claim: &Claim) -> Option<Flaw> {
        let context = Context { variables: claim.variables.len() as u32, ..Context::default() };
        let mut roots = Vec::new();
        for term in claim.statement.terms() {
            match self.normal(&context, term) {
                Some(normal) => roots.push(normal),
                None => return self.endless_call(&context, term).map(Flaw::NoDescent),
            }
        }
        self.terms.subterms(&roots, |terms, it| terms.is_call(it)).into_iter().rev().find_map(|call| {
            let of = self.type_of(call)?;
            self.typed(&context, call, of).err().filter(|&flaw| flaw != Flaw::Other)
        })
    }

    /// The function that goes on unfolding, in a term that has no normal form.
    fn endless_call(&mut self, context: &Context, mut term: Term) -> Option<SymbolId> {
        let mut unfolded = Vec::new();
        loop {
            let arguments = self.terms.arguments(term);
            let normal = Vec::from_iter(arguments.iter().map_while(|&it| self.normal(context, it)));
            term = match (arguments.get(normal.len()), self.terms.head(term)) {
                (Some(&endless), _) => endless,
                (_, Head::Function(function)) if unfolded.contains(&function) && self.rules.is_recursive(function) => {
                    return Some(function);
                }
                (_, Head::Function(function)) => {
                    unfolded.push(function);
                    let call = self.call(function, &normal);
                    let (position, sigma) = self.go_on().and(self.matching(call).ok())?;
                    self.terms.of_rule(self.program, self.rules.at(position).0.body, &sigma)
                }
                _ => return None,
            };
        }
    }

    /// Proves of each equality that the claims use that it is one. Then it is reasoned about as `=` is.
    pub fn recognise_equalities<'c>(&mut self, claims: impl Iterator<Item = &'c Claim>) {
        claims.flat_map(|claim| claim.statement.terms()).for_each(|term| _ = self.type_of(term));
        for ((function, types), result) in self.memory.results.clone() {
            if let [given @ .., left, right] = &types[..]
                && (left, result) == (right, self.types.boolean)
                && let Some(given) = given.iter().map(|&of| self.only_value(of)).collect()
            {
                self.recognise_equality(function, given, *left);
            }
        }
    }

    /// That of the type of a partial application, such as the equality of the elements that one of lists is given.
    fn only_value(&mut self, of: Type) -> Option<Term> {
        let (Name::Single(symbol), fields) = self.types.parts(of).clone() else { return None };
        let fields = fields.into_iter().map(|it| self.only_value(it)).collect::<Option<Vec<_>>>()?;
        Some(self.terms.make(Head::Constructor(symbol), &fields))
    }

    fn recognise_equality(&mut self, function: SymbolId, given: Vec<Term>, of: Type) -> Option<()> {
        let [x, y] = [0, 1].map(|number| self.terms.variable(number, of));
        let general = self.call(function, &[given, vec![x, y]].concat());
        let forth = self.normal(&Context::default(), general)?;
        (self.equality(forth).is_none() && self.terms.variables(&[forth]) == [x, y] && self.tests_for_equality(forth))
            .then_some(())?;
        let [same, back] = [[x, x], [y, x]].map(|sides| self.terms.instance(forth, &sides));

        let before = self.proved.len();
        let mut prove =
            |statement| (0..=EQUALITY_DEPTH).step_by(2).find_map(|depth| self.by_induction(&statement, depth, None));
        let (reflexive, _) = prove(Statement::equation(Vec::new(), same, Terms::TRUE))?;
        let (sound, _) = prove(Statement::equation(vec![(forth, Terms::TRUE)], x, y))?;
        self.proved.truncate(before);
        self.equalities.push(Equality { call: forth, reflexive, sound, symmetric: None });

        let (statement, goal) =
            (Statement::equation(vec![(back, Terms::FALSE)], forth, Terms::FALSE), Fact::Equal(forth, Terms::FALSE));
        let (symmetric, _) = self.lemma(&statement, Vec::new(), false, |this, context| {
            let case = |this: &mut Self, context: &Context| this.joined(context, forth, Terms::FALSE);
            let by_cases = |this: &mut Self, context: &Context| this.split(context, forth, goal, case);
            this.assuming(&context, vec![Proof::given(back, Terms::FALSE)], goal, by_cases).ok_or(())
        });
        self.equalities.last_mut()?.symmetric = symmetric.ok();
        Some(())
    }
}
