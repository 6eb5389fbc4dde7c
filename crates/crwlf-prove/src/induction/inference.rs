//! Guesses the types of terms. Rules have no signatures, so a function is inferred anew for the arguments of each call.
//!
//! A wrong guess only costs a proof: the checker is given a derivation of each typing.

use crwlf_syntax::{DataType, Kind, Node, SymbolId, TermId, Type as Declared};
use indexmap::IndexMap;

use super::terms::{Head, Term, Terms};
use super::types::{Name, Type, Types};
use crate::rules::Rules;
use crate::tuning::{DEEPEST_TYPE, MOST_SLOTS};

/// A type that is being found.
type Slot = usize;

#[derive(Clone)]
enum Content {
    Open,
    Same(Slot),
    Known(Name, Vec<Slot>),
}

/// The result of each function on the arguments that it has been inferred for, callees first.
pub type Results = IndexMap<(SymbolId, Vec<Type>), Type>;

/// The types of the arguments of a symbol, and then that of its result.
pub type Signature<T = Type> = (Vec<T>, T);

pub struct Inference<'a> {
    rules: &'a Rules<'a>,
    types: &'a mut Types,
    results: &'a mut Results,
    slots: Vec<Content>,
    /// The calls that are being inferred, each with the partial applications that it was given.
    open: Vec<(SymbolId, Vec<SymbolId>, Signature<Slot>)>,
    /// While data types are being guessed, the one signature of each constructor that has none.
    guessed: Option<Vec<(SymbolId, Signature<Slot>)>>,
}

impl<'a> Inference<'a> {
    pub fn new(rules: &'a Rules<'a>, types: &'a mut Types, results: &'a mut Results) -> Self {
        Inference { rules, types, results, slots: Vec::new(), open: Vec::new(), guessed: None }
    }

    pub fn work(&self) -> usize {
        self.slots.len()
    }

    /// That of the top symbol of a term.
    pub fn signature(&mut self, terms: &Terms, term: Term, expected: Option<Type>) -> Option<Signature> {
        let (arguments, result) = self.of_term(terms, term)?;
        if let Some(expected) = expected {
            let expected = self.of_type(expected);
            self.unify(result, expected)?;
        }
        self.settled(&arguments, result)
    }

    /// Data types for an untyped program: constructors that the goal may put in one place are of one type.
    pub fn guess(rules: &Rules, goal: SymbolId) -> Option<Vec<DataType>> {
        let list = rules.program.lookup("[]").zip(rules.program.lookup("[|]")).map(|(nil, cons)| {
            let element = Declared::Parameter(0);
            DataType::of(1, [(nil, Vec::new()), (cons, vec![element.clone(), Declared::Data(0, vec![element])])])
        });
        let (mut types, mut results) = (Types::new(list.into_iter().collect()), Results::new());
        let mut inference = Inference { guessed: Some(Vec::new()), ..Inference::new(rules, &mut types, &mut results) };
        inference.call(goal, Vec::new())?;

        let (guessed, mut classes) = (inference.guessed.take()?, Vec::new());
        for class in guessed.iter().map(|(_, (_, result))| inference.find(*result)) {
            classes.extend((!classes.contains(&class)).then_some(class));
        }
        let guessed = classes.iter().map(|&class| {
            let members = guessed.iter().filter(|(_, (_, result))| inference.find(*result) == class);
            let fields = |slots: &[Slot]| slots.iter().map(|&it| inference.declared(it, &classes)).collect();
            DataType::of(0, members.map(|(symbol, (slots, _))| (*symbol, fields(slots))))
        });
        Some(inference.types.declared.iter().cloned().chain(guessed).collect())
    }

    fn declared(&self, slot: Slot, classes: &[Slot]) -> Declared {
        match (&self.slots[self.find(slot)], classes.iter().position(|&it| it == self.find(slot))) {
            (Content::Known(Name::Data(position), inner), _) => {
                Declared::Data(*position, inner.iter().map(|&it| self.declared(it, classes)).collect())
            }
            (_, Some(class)) => Declared::Data(self.types.declared.len() + class, Vec::new()),
            _ => Declared::Other,
        }
    }

    fn add(&mut self, content: Content) -> Slot {
        self.slots.push(content);
        self.slots.len() - 1
    }

    fn fresh(&mut self, count: usize) -> Vec<Slot> {
        (0..count).map(|_| self.add(Content::Open)).collect()
    }

    fn find(&self, mut slot: Slot) -> Slot {
        while let Content::Same(other) = self.slots[slot] {
            slot = other;
        }
        slot
    }

    /// All that make up a type, itself first. `None` if they are too many.
    fn inside(&self, slot: Slot) -> Option<Vec<Slot>> {
        let (mut found, mut next) = (vec![self.find(slot)], 0);
        while let Some(&slot) = found.get(next).filter(|_| next < DEEPEST_TYPE) {
            if let Content::Known(_, inner) = &self.slots[slot] {
                found.extend(inner.iter().map(|&it| self.find(it)));
            }
            next += 1;
        }
        (next == found.len()).then_some(found)
    }

    fn unify(&mut self, a: Slot, b: Slot) -> Option<()> {
        let (a, b) = (self.find(a), self.find(b));
        match (self.slots[a].clone(), self.slots[b].clone()) {
            _ if a == b => Some(()),
            (Content::Known(name, these), Content::Known(other, those)) => {
                (name == other).then_some(())?;
                these.into_iter().zip(those).try_for_each(|(a, b)| self.unify(a, b))
            }
            (Content::Known(..), _) => self.unify(b, a),
            _ => (!self.inside(b)?.contains(&a)).then(|| self.slots[a] = Content::Same(b)),
        }
    }

    fn unify_all(&mut self, these: &[Slot], those: &[Slot]) -> Option<()> {
        these.iter().zip(those).try_for_each(|(&a, &b)| self.unify(a, b))
    }

    fn of_type(&mut self, of: Type) -> Slot {
        let (name, arguments) = self.types.parts(of).clone();
        let arguments = arguments.into_iter().map(|it| self.of_type(it)).collect();
        self.add(Content::Known(name, arguments))
    }

    /// What is still open becomes `other`.
    fn ground(&mut self, slot: Slot, other: Option<Type>) -> Option<Type> {
        self.inside(slot)?;
        let Content::Known(name, inner) = self.slots[self.find(slot)].clone() else { return other };
        let inner = inner.into_iter().map(|it| self.ground(it, other)).collect::<Option<_>>()?;
        Some(self.types.make(name, inner))
    }

    fn settled(&mut self, arguments: &[Slot], result: Slot) -> Option<Signature> {
        let other = Some(self.types.boolean);
        Some((arguments.iter().map(|&it| self.ground(it, other)).collect::<Option<_>>()?, self.ground(result, other)?))
    }

    fn of_field(&mut self, field: &Declared, parameters: &[Slot]) -> Slot {
        let content = match field {
            Declared::Parameter(position) => Content::Same(parameters[*position]),
            Declared::Data(position, inner) => {
                Content::Known(Name::Data(*position), inner.iter().map(|it| self.of_field(it, parameters)).collect())
            }
            Declared::Other => Content::Open,
        };
        self.add(content)
    }

    fn constructor(&mut self, symbol: SymbolId) -> Signature<Slot> {
        if let Some(&(position, at)) = self.types.homes.get(&symbol) {
            let data = &self.types.declared[position];
            let (fields, parameters) = (data.constructors[at].fields.clone(), self.fresh(data.parameters));
            let fields = fields.iter().map(|field| self.of_field(field, &parameters)).collect();
            return (fields, self.add(Content::Known(Name::Data(position), parameters)));
        } else if let Some((_, known)) = self.guessed.iter().flatten().find(|it| it.0 == symbol) {
            return known.clone();
        }
        let fields = self.fresh(self.rules.program.symbol(symbol).arity as usize);
        let result =
            if self.guessed.is_some() { Content::Open } else { Content::Known(Name::Single(symbol), fields.clone()) };
        let signature = (fields, self.add(result));
        self.guessed.iter_mut().for_each(|guessed| guessed.push((symbol, signature.clone())));
        signature
    }

    fn apply(&mut self, symbol: SymbolId, arguments: Vec<Slot>) -> Option<Slot> {
        if self.rules.program.symbol(symbol).kind == Kind::Function {
            return self.call(symbol, arguments);
        }
        let (fields, result) = self.constructor(symbol);
        self.unify_all(&fields, &arguments).map(|()| result)
    }

    fn of_term(&mut self, terms: &Terms, term: Term) -> Option<Signature<Slot>> {
        match terms.head(term) {
            Head::Variable(_, of) => Some((Vec::new(), self.of_type(of))),
            Head::Constructor(symbol) | Head::Function(symbol) => {
                let arguments = terms
                    .arguments(term)
                    .iter()
                    .map(|&it| Some(self.of_term(terms, it)?.1))
                    .collect::<Option<Vec<_>>>()?;
                Some((arguments.clone(), self.apply(symbol, arguments)?))
            }
        }
    }

    fn of_rule(&mut self, term: TermId, variables: &[Slot]) -> Option<Slot> {
        match self.rules.program.node(term) {
            Node::Variable(number) => Some(variables[number as usize]),
            Node::Apply(symbol, arguments) => {
                let arguments = arguments.iter().map(|&it| self.of_rule(it, variables)).collect::<Option<_>>()?;
                self.apply(symbol, arguments)
            }
        }
    }

    /// `None` if the rule is for another type, as most of those of `apply` are.
    fn bind(&mut self, patterns: &[TermId], slots: &[Slot], variables: &mut [Slot]) -> Option<()> {
        patterns.iter().zip(slots).try_for_each(|(&pattern, &slot)| match self.rules.program.node(pattern) {
            Node::Variable(number) => Some(number).map(|number| variables[number as usize] = slot),
            Node::Apply(symbol, inner) => {
                let is_own =
                    matches!(self.slots[self.find(slot)], Content::Known(Name::Single(own), _) if own == symbol);
                (is_own || self.guessed.is_some() || self.types.homes.contains_key(&symbol)).then_some(())?;
                let (fields, result) = self.constructor(symbol);
                self.unify(result, slot)?;
                self.bind(inner, &fields, variables)
            }
        })
    }

    fn call(&mut self, function: SymbolId, arguments: Vec<Slot>) -> Option<Slot> {
        let ground = |this: &mut Self| arguments.iter().map(|&it| this.ground(it, None)).collect::<Option<Vec<_>>>();
        if let Some(&known) = ground(self).and_then(|ground| self.results.get(&(function, ground))) {
            return Some(self.of_type(known));
        }
        let mut closures = Vec::new();
        for slot in arguments.iter().map(|&it| self.inside(it)).collect::<Option<Vec<_>>>()?.concat() {
            if let Content::Known(Name::Single(symbol), _) = self.slots[slot] {
                closures.push(symbol);
            }
        }
        if let Some((.., (given, result))) = self.open.iter().find(|it| it.0 == function && it.1 == closures).cloned() {
            return self.unify_all(&given, &arguments).map(|()| result);
        }
        (self.open.len() < DEEPEST_TYPE && self.slots.len() < MOST_SLOTS).then_some(())?;
        let result = self.add(Content::Open);
        self.open.push((function, closures, (arguments.clone(), result)));
        for (rule, patterns) in self.rules.of(function).iter().map(|&position| self.rules.at(position)) {
            // A constant with a condition stands for a failure or an error, which are of every type.
            let mut variables = vec![result; rule.variables as usize];
            if (rule.conditions.is_empty() || !patterns.is_empty())
                && self.bind(patterns, &arguments, &mut variables).is_some()
            {
                for condition in rule.conditions.iter().filter(|_| self.guessed.is_some()).collect::<Vec<_>>() {
                    let sides = (self.of_rule(condition.left, &variables)?, self.of_rule(condition.right, &variables)?);
                    self.unify(sides.0, sides.1)?;
                }
                let body = self.of_rule(rule.body, &variables)?;
                self.unify(body, result)?;
            }
        }
        self.open.pop();
        let known = ground(self).zip(self.ground(result, None));
        self.results.extend(known.map(|(arguments, result)| ((function, arguments), result)));
        Some(result)
    }
}
