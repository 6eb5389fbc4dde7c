//! Writes a lemma and all that it rests on as the fields of a record. See `spec/induction.md`.

use crwlf_check::format::induction::{ABSURD, CONSTRUCT, HAVE, INJECT, KNOWN, REFLEXIVE, REPLACE, SPLIT, UNFOLD, USE};
use crwlf_syntax::{Node, SymbolId, TermId};
use hashbrown::{HashMap, HashSet};

use super::proof::{Fact, Lemma, LemmaId, Proof, Step};
use super::prover::Prover;
use super::terms::{Head, Term};
use super::types::Type;
use crate::proofs::Field::{self, Number, Symbol};

fn count(length: usize) -> Field {
    Number(length as u32)
}

/// A fact by the positions of its terms in the table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Written {
    Equal(u32, u32),
    Typed(u32, Type),
}

struct Writer<'w, 'a> {
    prover: &'w mut Prover<'a>,
    lemmas: Vec<LemmaId>,
    types: Vec<Type>,
    /// The entries of the table of terms, and the position of each.
    table: Vec<Field>,
    positions: HashMap<(Option<SymbolId>, Vec<u32>), u32>,
    functions: Vec<SymbolId>,
    /// The variables in scope, each at its number. A later one hides an earlier.
    variables: Vec<Term>,
    /// The facts in scope, and the position of each.
    facts: Vec<Written>,
    known: HashMap<Written, usize>,
    fields: Vec<Field>,
}

/// `generators` are the arguments in the rule of the goal, and `last` has a variable for each.
pub fn fields(prover: &mut Prover, goal: SymbolId, generators: &[TermId], last: LemmaId) -> Option<Vec<Field>> {
    let (ranks, types) = survey(prover, last);
    let mut lemmas = Vec::from_iter(ranks.keys().copied());
    lemmas.sort_by_key(|&it| prover.lemmas[it].proof.as_ref().map(|proof| proof.1));
    let types = prover.types.in_order(types)?;
    let (table, positions, functions, variables, facts, known, fields) = Default::default();
    let mut writer =
        Writer { prover, lemmas: lemmas.clone(), types, table, positions, functions, variables, facts, known, fields };

    writer.fields.push(count(lemmas.len()));
    lemmas.iter().for_each(|&lemma| writer.state(lemma, ranks[&lemma]));
    lemmas.iter().for_each(|&lemma| writer.prove_lemma(lemma));
    let mut ties = Vec::new();
    for (&generator, variable) in generators.iter().zip(writer.prover.lemmas[last].variables.clone()) {
        writer.tie(generator, writer.prover.terms.type_of_variable(variable)?, &mut ties)?;
    }

    let functions = writer.prover.rules.reach(writer.functions.clone());
    let mut fields = vec![Symbol(goal), count(functions.len())];
    fields.extend(functions.into_iter().map(Symbol).chain([count(writer.types.len())]));
    for of in writer.types.clone() {
        let forms = writer.prover.types.forms(of);
        fields.push(count(forms.len()));
        for (constructor, inner) in forms.iter() {
            fields.extend(
                [Symbol(*constructor), count(inner.len())]
                    .into_iter()
                    .chain(inner.iter().map(|&it| writer.of_type(it))),
            );
        }
    }
    fields.push(count(ties.len()));
    fields.extend(ties.into_iter().flat_map(|(function, of)| [Symbol(function), writer.of_type(of)]));
    Some([fields, vec![count(writer.positions.len())], writer.table, writer.fields].concat())
}

/// The rank of each lemma that is needed, and the types. Lemmas that rest on each other share the rank of the first.
fn survey(prover: &Prover, last: LemmaId) -> (HashMap<LemmaId, u32>, Vec<Type>) {
    let finished = |lemma: LemmaId| prover.lemmas[lemma].proof.as_ref().expect("a proof rests on finished lemmas");
    let (mut ranks, mut types, mut seen) = (HashMap::from([(last, finished(last).1)]), Vec::new(), HashSet::new());
    let mut pending = vec![(&finished(last).0, last)];
    types.extend(prover.lemmas[last].variables.iter().filter_map(|&it| prover.terms.type_of_variable(it)));
    while let Some((proof, owner)) = pending.pop() {
        if let Fact::Typed(_, of) = proof.fact {
            types.push(of);
        }
        let Some(step) = proof.step.as_deref().filter(|&step| seen.insert(std::ptr::from_ref(step))) else { continue };
        pending.extend(premises(prover, step).into_iter().map(|premise| (premise, owner)));
        match step {
            Step::Split(_, cases) => pending.extend(cases.iter().map(|case| (&case.1, owner))),
            Step::Use { lemma, descent, .. } if !ranks.contains_key(lemma) => {
                ranks.insert(*lemma, if descent.is_empty() { finished(*lemma).1 } else { ranks[&owner] });
                pending.push((&finished(*lemma).0, *lemma));
            }
            _ => {}
        }
    }
    types.sort();
    types.dedup();
    (ranks, types)
}

/// The positions of its variables, those of the measure first.
fn in_order(lemma: &Lemma) -> impl Iterator<Item = usize> {
    lemma.measure.iter().copied().chain((0..lemma.variables.len()).filter(|at| !lemma.measure.contains(at)))
}

/// In the order of the format.
fn premises<'s>(prover: &Prover, step: &'s Step) -> Vec<&'s Proof> {
    match step {
        Step::Replace { equation, fact } => vec![equation, fact],
        Step::Unfold { premises, .. } | Step::Construct(premises) => premises.iter().collect(),
        Step::Inject(premise, _) | Step::Absurd(premise) | Step::Split(premise, _) => vec![premise],
        Step::Use { lemma, typings, premises, descent } => {
            in_order(&prover.lemmas[*lemma]).map(|at| &typings[at]).chain(premises).chain(descent).collect()
        }
    }
}

impl Writer<'_, '_> {
    fn of_type(&self, of: Type) -> Field {
        count(self.types.iter().position(|&it| it == of).expect("every type was surveyed"))
    }

    /// Pairs each function in a generator with the type that holds its values.
    fn tie(&mut self, term: TermId, of: Type, ties: &mut Vec<(SymbolId, Type)>) -> Option<()> {
        let (rules, forms) = (self.prover.rules, self.prover.types.forms(of));
        let Node::Apply(symbol, arguments) = rules.program.node(term) else { return None };
        if let Some((_, fields)) = forms.iter().find(|form| form.0 == symbol) {
            return arguments.iter().zip(fields).try_for_each(|(&argument, &of)| self.tie(argument, of, ties));
        } else if ties.contains(&(symbol, of)) {
            return Some(());
        }
        ties.push((symbol, of));
        rules.of(symbol).first()?;
        rules.of(symbol).iter().try_for_each(|&position| self.tie(rules.at(position).0.body, of, ties))
    }

    fn term(&mut self, term: Term) -> u32 {
        let key = match self.prover.terms.head(term) {
            Head::Variable(..) => {
                (None, vec![self.variables.iter().rposition(|&it| it == term).expect("it is in scope") as u32])
            }
            Head::Constructor(symbol) | Head::Function(symbol) => {
                (Some(symbol), self.prover.terms.arguments(term).iter().map(|&it| self.term(it)).collect())
            }
        };
        let next = self.positions.len() as u32;
        *self.positions.entry(key).or_insert_with_key(|(symbol, numbers)| {
            self.functions.extend(symbol.filter(|_| self.prover.terms.is_call(term)));
            match *symbol {
                None => self.table.extend([Number(0), Number(numbers[0])]),
                Some(symbol) => {
                    let distances = numbers.iter().map(|position| Number(next - position));
                    self.table.extend([Number(1), Symbol(symbol), count(numbers.len())].into_iter().chain(distances));
                }
            }
            next
        })
    }

    fn written(&mut self, fact: Fact) -> Written {
        match fact {
            Fact::Equal(a, b) => Written::Equal(self.term(a), self.term(b)),
            Fact::Typed(term, of) => Written::Typed(self.term(term), of),
        }
    }

    /// Its kind, and then two fields.
    fn encoded(&self, fact: Written) -> [Field; 3] {
        match fact {
            Written::Equal(a, b) => [0, a, b].map(Number),
            Written::Typed(term, of) => [Number(1), Number(term), self.of_type(of)],
        }
    }

    /// Enters the scope of a lemma, and gives all that it assumes.
    fn enter(&mut self, lemma: LemmaId) -> Vec<Written> {
        let Lemma { statement, variables, .. } = &self.prover.lemmas[lemma];
        self.variables = variables.clone();
        let typings = in_order(&self.prover.lemmas[lemma]).map(|at| self.typing(variables[at]));
        let facts = Vec::from_iter(typings.chain(statement.hypotheses.iter().map(|&(a, b)| Fact::Equal(a, b))));
        facts.into_iter().map(|fact| self.written(fact)).collect()
    }

    fn typing(&self, variable: Term) -> Fact {
        Fact::Typed(variable, self.prover.terms.type_of_variable(variable).expect("it is a variable"))
    }

    fn state(&mut self, lemma: LemmaId, rank: u32) {
        let (assumed, measured) = (self.enter(lemma), self.prover.lemmas[lemma].measure.len());
        let conclusion = self.written(self.prover.lemmas[lemma].statement.conclusion);
        let mut fields = vec![Number(rank), count(self.variables.len()), count(measured)];
        fields.extend(assumed[..measured].iter().flat_map(|&fact| self.encoded(fact).into_iter().skip(1)));
        fields.push(count(assumed.len() - measured));
        fields.extend(assumed[measured..].iter().chain([&conclusion]).flat_map(|&fact| self.encoded(fact)));
        self.fields.extend(fields);
    }

    fn prove_lemma(&mut self, lemma: LemmaId) {
        let (assumed, proof) = (self.enter(lemma), self.prover.lemmas[lemma].proof.clone());
        self.in_scope(assumed, &proof.expect("it is finished").0);
    }

    fn learn(&mut self, fact: Written) {
        self.known.entry(fact).or_insert(self.facts.len());
        self.facts.push(fact);
    }

    /// Writes a whole proof under further facts. What it learns on the way is forgotten after it.
    fn in_scope(&mut self, assumed: Vec<Written>, proof: &Proof) {
        let before = self.facts.len();
        assumed.into_iter().for_each(|fact| self.learn(fact));
        self.have_premises(proof);
        self.conclude(proof);
        for fact in self.facts.drain(before..) {
            if self.known.get(&fact).is_some_and(|&position| position >= before) {
                self.known.remove(&fact);
            }
        }
    }

    fn position(&mut self, fact: Fact) -> Option<Field> {
        let fact = self.written(fact);
        Some(count(self.facts.len() - 1 - self.known.get(&fact)?))
    }

    fn have_premises(&mut self, proof: &Proof) {
        let Some(step) = proof.step.as_deref().filter(|_| self.position(proof.fact).is_none()) else { return };
        for premise in premises(self.prover, step) {
            self.have_premises(premise);
            if self.position(premise.fact).is_none() {
                let fact = self.written(premise.fact);
                let encoded = self.encoded(fact);
                self.fields.extend([Number(HAVE)].into_iter().chain(encoded));
                self.conclude(premise);
                self.learn(fact);
            }
        }
    }

    /// Writes the last step, whose premises are in scope.
    fn conclude(&mut self, proof: &Proof) {
        let (known, step) = (self.position(proof.fact), proof.step.as_deref());
        let Some(step) = step.filter(|_| known.is_none()) else {
            return self.fields.extend(known.map_or(vec![Number(REFLEXIVE)], |known| vec![Number(KNOWN), known]));
        };
        let cited = premises(self.prover, step).into_iter().map(|it| self.position(it.fact).expect("it is in scope"));
        let cited = Vec::from_iter(cited);
        let mut terms = |terms: Vec<Term>| {
            Vec::from_iter([count(terms.len())].into_iter().chain(terms.into_iter().map(|it| Number(self.term(it)))))
        };
        let fields = match step {
            Step::Replace { .. } => [vec![Number(REPLACE)], cited].concat(),
            Step::Unfold { rule, sigma, .. } => {
                [vec![Number(UNFOLD), Number(*rule)], terms(sigma.clone()), vec![count(cited.len() / 2)], cited]
                    .concat()
            }
            Step::Inject(_, field) => vec![Number(INJECT), cited[0], count(*field)],
            Step::Absurd(_) => vec![Number(ABSURD), cited[0]],
            Step::Construct(_) => [vec![Number(CONSTRUCT), count(cited.len())], cited].concat(),
            Step::Use { lemma, typings, descent, .. } => {
                let (sigma, (given, falling)) =
                    (terms(typings.iter().map(Proof::left).collect()), cited.split_at(cited.len() - descent.len()));
                let number = count(self.lemmas.iter().position(|it| it == lemma).expect("it was surveyed"));
                [&[Number(USE), number], &sigma[..], &[count(given.len())], given, &[count(falling.len())], falling]
                    .concat()
            }
            Step::Split(_, cases) => vec![Number(SPLIT), cited[0], count(cases.len())],
        };
        self.fields.extend(fields);
        let Step::Split(typing, cases) = step else { return };
        let whole = self.term(typing.left());
        for (pattern, proof) in cases {
            let (before, new) = (self.variables.len(), self.prover.terms.arguments(*pattern));
            self.variables.extend(&*new);
            let mut assumed = Vec::from_iter(new.iter().map(|&it| self.written(self.typing(it))));
            assumed.push(Written::Equal(whole, self.term(*pattern)));
            self.in_scope(assumed, proof);
            self.variables.truncate(before);
        }
    }
}
