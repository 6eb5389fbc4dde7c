//! Proves that a term has a finite value of a type. Each function that it calls gets a lemma for that.

use crwlf_syntax::SymbolId;

use super::proof::{Fact, Proof, Statement, Step};
use super::prover::{Context, Flaw, Prover};
use super::terms::{Head, Term};
use super::types::Type;
use crate::faults::Fault;
use crate::tuning::{DEEPEST_TYPE, TOTALITY_WORK, UNFOLDINGS};

impl Prover<'_> {
    pub fn is_total(&mut self, context: &Context, term: Term) -> bool {
        self.type_of(term).is_some_and(|of| self.typed(context, term, of).is_ok())
    }

    pub fn typed(&mut self, context: &Context, term: Term, of: Type) -> Result<Proof, Flaw> {
        if Fault::NotTotal.is_planted() {
            return Ok(Proof { fact: Fact::Typed(term, of), step: None });
        } else if self.totality_ends.is_some() {
            return self.typed_within(context, term, of);
        } else if let Some(known) = self.memory.typings.get(&(term, of)) {
            return known.clone();
        }
        // Outside a lemma about totality nothing is assumed, so that the result holds everywhere.
        let open = std::mem::take(&mut self.open);
        self.totality_ends = Some(self.budget.work() + TOTALITY_WORK);
        let result = self.typed_within(&Context { variables: self.terms.unused(term), ..Context::default() }, term, of);
        (self.open, self.totality_ends) = (open, None);
        self.memory.typings.insert((term, of), result.clone());
        result
    }

    fn typed_within(&mut self, context: &Context, term: Term, of: Type) -> Result<Proof, Flaw> {
        let goal = Fact::Typed(term, of);
        if let Some(own) = self.terms.type_of_variable(term) {
            return if own == of { Ok(Proof { fact: goal, step: None }) } else { Err(Flaw::Other) };
        }
        let endless =
            if let Head::Function(function) = self.terms.head(term) { Flaw::NoDescent(function) } else { Flaw::Other };
        let normal = self.normalise(context, term).ok_or(endless)?;
        let (term, is_due) = (normal.right(), self.totality_ends.is_some_and(|end| self.budget.work() < end));
        let work = |this: &mut Self| match this.terms.head(term) {
            Head::Variable(..) => this.typed_within(context, term, of),
            Head::Constructor(constructor) => {
                let forms = this.types.forms(of);
                let (_, fields) = forms.iter().find(|form| form.0 == constructor).ok_or(Flaw::Other)?;
                let arguments = this.terms.arguments(term);
                let premises = arguments.iter().zip(fields).map(|(&it, &of)| this.typed_within(context, it, of));
                Ok(Proof::new(Fact::Typed(term, of), Step::Construct(premises.collect::<Result<_, _>>()?)))
            }
            Head::Function(function) => this.by_lemma(context, term, function, of).or_else(|flaw| {
                // Where a call has no lemma, a later one may.
                (this.unfoldings < UNFOLDINGS).then_some(()).ok_or(flaw)?;
                this.unfoldings += 1;
                let result = this.by_cases(context, term, function, of);
                this.unfoldings -= 1;
                result.map_err(|other| if flaw == Flaw::Other { other } else { flaw })
            }),
        };
        Ok(self.nested(term, |this| is_due.then(|| work(this))).unwrap_or(Err(endless))?.rewritten(&normal, goal))
    }

    fn by_cases(&mut self, context: &Context, call: Term, function: SymbolId, of: Type) -> Result<Proof, Flaw> {
        let blocker = self.blocker(context, call).ok_or(Flaw::NoRule(function))?;
        let (own, mut flaw) = (self.type_of(blocker).ok_or(Flaw::Other)?, Flaw::Other);
        self.typed(context, blocker, own)?;
        let proof = self.split(context, blocker, Fact::Typed(call, of), |this, context| {
            // To match further patterns of the same call is no unfolding.
            let rest = this
                .normal(context, call)
                .filter(|&it| this.terms.is_call(it) && this.is_instance_by_cases(context, call, it));
            let result = match rest {
                Some(rest) => this.by_cases(context, rest, function, of).and_then(|proof| {
                    Ok(proof.rewritten(&this.normalise(context, call).ok_or(Flaw::Other)?, Fact::Typed(call, of)))
                }),
                None => this.typed_within(context, call, of),
            };
            result.map_err(|found| flaw = found).ok()
        });
        proof.ok_or(flaw)
    }

    /// Whether a call has only had its arguments rewritten.
    fn is_instance_by_cases(&mut self, context: &Context, call: Term, normal: Term) -> bool {
        let arguments =
            self.terms.arguments(call).iter().map(|&it| self.normal(context, it)).collect::<Option<Vec<_>>>();
        arguments
            .is_some_and(|arguments| normal != call && self.terms.make(self.terms.head(call), &arguments) == normal)
    }

    /// A function that is not total may still be so on the constructors that it is given, as `last` is.
    fn by_lemma(&mut self, context: &Context, call: Term, function: SymbolId, of: Type) -> Result<Proof, Flaw> {
        let (types, _) =
            self.infer(|inference, terms| inference.signature(terms, call, Some(of))).ok_or(Flaw::Other)?;
        let mut first = None;
        for keeps_constructors in [false, true] {
            let (mut sigma, mut arguments) = (Vec::new(), Vec::new());
            for (&argument, &of) in self.terms.arguments(call).iter().zip(&types) {
                arguments.push(self.abstracted(argument, of, keeps_constructors, &mut sigma));
            }
            let goal = Fact::Typed(self.call(function, &arguments), of);
            match first {
                Some((tried, flaw)) if tried == goal || !matches!(flaw, Flaw::NoRule(_)) => break,
                _ => {}
            }
            match self.by_totality(context, goal, &sigma) {
                Ok(proof) => return Ok(proof),
                Err(flaw) => first = first.or(Some((goal, flaw))),
            }
        }
        Err(first.expect("one was tried").1)
    }

    fn abstracted(&mut self, term: Term, of: Type, keeps_constructor: bool, sigma: &mut Vec<Term>) -> Term {
        let (head, forms) = (self.terms.head(term), self.types.forms(of));
        if let Some((_, fields)) = forms.iter().find(|form| keeps_constructor && head == Head::Constructor(form.0)) {
            let arguments = self.terms.arguments(term);
            let fields =
                Vec::from_iter(arguments.iter().zip(fields).map(|(&it, &of)| self.abstracted(it, of, false, sigma)));
            return self.terms.make(head, &fields);
        }
        sigma.push(term);
        self.terms.variable(sigma.len() as u32 - 1, of)
    }

    /// Uses the lemma that a call on variables is total, and proves it first if need be.
    fn by_totality(&mut self, context: &Context, goal: Fact, sigma: &[Term]) -> Result<Proof, Flaw> {
        let Fact::Typed(call, of) = goal else { unreachable!("it is a typing") };
        let Head::Function(function) = self.terms.head(call) else { unreachable!("it is a call") };
        if let Some(&known) = self.memory.totality.get(&goal) {
            return self.instance(context, known?, sigma, false);
        } else if let Some(open) = self.open.iter().find(|open| self.lemmas[open.lemma].statement.conclusion == goal) {
            let (lemma, flaw) = (open.lemma, Flaw::NoDescent(function));
            let smaller = Vec::from_iter(self.lemmas[lemma].measure.iter().map(|&at| sigma[at]));
            self.descent(context, smaller).filter(|_| self.hypotheses().contains(&lemma)).ok_or(flaw)?;
            return self.instance(context, lemma, sigma, true);
        }
        let variables = self.terms.variables(&[call]);
        let types = Vec::from_iter(variables.iter().filter_map(|&it| self.terms.type_of_variable(it)));
        self.types
            .in_order(types.iter().copied().chain([of]))
            .filter(|_| self.open.len() < DEEPEST_TYPE)
            .ok_or(Flaw::Other)?;
        let awaited = self.blocker(&Context::default(), call);
        let mut sized = Vec::from_iter((0..types.len()).filter(|&at| !self.types.is_enumeration(types[at])));
        sized.sort_by_key(|&at| (self.types.data(types[at]).is_none(), Some(variables[at]) != awaited));
        let pairs = sized.iter().flat_map(|&a| sized.iter().filter(move |&&b| a != b).map(move |&b| vec![a, b]));
        let measures = sized.iter().map(|&at| vec![at]).chain(pairs).chain(sized.is_empty().then(Vec::new));

        let (statement, mut flaw) = (Statement { hypotheses: Vec::new(), conclusion: goal }, Flaw::Other);
        for measure in measures {
            let is_tied = self.descent(context, measure.iter().map(|&at| sigma[at])).is_some();
            let prove = |this: &mut Self, own: Context| {
                let outer = std::mem::take(&mut this.unfoldings);
                (this.by_cases(&own, call, function, of), this.unfoldings = outer).0
            };
            match self.lemma(&statement, measure, is_tied, prove) {
                (Ok(lemma), stands_alone) => {
                    if stands_alone {
                        self.memory.totality.insert(goal, Ok(lemma));
                        // One that waits for a constant is a part of another, such as its `if`.
                        let awaited = awaited.and_then(|it| self.terms.type_of_variable(it));
                        let is_general = *self.terms.arguments(call) == *variables
                            && awaited.is_some_and(|of| !self.types.is_enumeration(of));
                        self.memory.operations.extend(
                            (is_general && self.rules.is_recursive(function)).then_some((function, (types, of))),
                        );
                    }
                    return self.instance(context, lemma, sigma, !stands_alone);
                }
                (Err(found), _) => flaw = found,
            }
            if !matches!(flaw, Flaw::NoDescent(_)) {
                break;
            }
        }
        // That a call does not descend may be due to the measure of a lemma that is still open.
        let is_open = |function| {
            self.open
                .iter()
                .any(|open| self.terms.head(self.lemmas[open.lemma].statement.terms()[0]) == Head::Function(function))
        };
        if !matches!(flaw, Flaw::NoDescent(other) if is_open(other)) {
            self.memory.totality.insert(goal, Err(flaw));
        }
        Err(flaw)
    }
}
