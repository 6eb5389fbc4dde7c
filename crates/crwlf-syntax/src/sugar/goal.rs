//! Turns a goal as it was written into one that the calculus can state.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::domain::Domain;
use super::{in_layers, names};
use crate::report::{Fault, Span};
use crate::{Condition, Goal, Kind, Program, Relation, Rule, SymbolId, TermId};

/// A goal, with what is needed to read its result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// What to prove. If there are `unknowns` it is [`Goal::Evaluate`], and each value is an answer:
    /// one constructor applied to their bindings, in order, and then to the value.
    pub goal: Goal,
    /// The goal as it was written.
    pub text: String,
    /// The variables whose bindings are asked for.
    pub unknowns: Vec<String>,
    /// Whether it was written as a constraint. With `unknowns`, it is refuted if it has no answer.
    pub is_constraint: bool,
    /// The constructors over which free variables range, if the goal or a rule in its reach has any.
    pub domain: Option<Arc<[SymbolId]>>,
}

/// A goal whose names are looked up. Each of its variables is still a symbol.
pub(crate) struct Written {
    pub goal: Goal,
    pub text: String,
    pub span: Span,
    /// In the order of the text.
    pub locals: Vec<Local>,
    /// The symbol that stands for each `_`, if those are free.
    pub blank: Option<SymbolId>,
    /// The symbols of all that is evaluated, in the order of the text.
    pub inputs: Vec<SymbolId>,
    /// Every symbol that counts for the domain.
    pub symbols: Vec<SymbolId>,
}

pub(crate) struct Local {
    pub name: String,
    pub variable: SymbolId,
    pub value: Option<TermId>,
    pub layer: usize,
}

/// All that the rules of a goal depend on. Its variables are numbers: the parameters, the unknowns, the others.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    parameters: u32,
    /// The generator's call, once for each unknown.
    unknowns: Vec<TermId>,
    layers: Vec<Vec<TermId>>,
    subject: Subject,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Expression(TermId),
    Constraint(Condition),
}

impl Written {
    fn is_unknown(&self, local: &Local) -> bool {
        local.value.is_none() && matches!(self.goal, Goal::Evaluate(_) | Goal::Constraint(_))
    }

    fn subject(&self) -> Subject {
        match self.goal {
            Goal::Evaluate(e) | Goal::Sas(e, _) | Goal::Reduce(e, _) => Subject::Expression(e),
            Goal::Constraint(condition) => Subject::Constraint(condition),
        }
    }

    /// The goal with another subject.
    fn about(&self, subject: Subject) -> Goal {
        match (subject, &self.goal) {
            (Subject::Constraint(condition), _) => Goal::Constraint(condition),
            (Subject::Expression(e), Goal::Sas(_, members)) => Goal::Sas(e, members.clone()),
            (Subject::Expression(e), Goal::Reduce(_, value)) => Goal::Reduce(e, *value),
            (Subject::Expression(e), _) => Goal::Evaluate(e),
        }
    }
}

impl Subject {
    fn map(self, mut change: impl FnMut(TermId) -> TermId) -> Self {
        match self {
            Self::Expression(e) => Self::Expression(change(e)),
            Self::Constraint(c) => Self::Constraint(Condition { left: change(c.left), right: change(c.right), ..c }),
        }
    }
}

impl Program {
    /// Adds the rules that the goal needs. If it is refused, none is added.
    pub(crate) fn translate(&mut self, written: &Written) -> Result<Question, Fault> {
        let unknowns = written.locals.iter().filter(|local| written.is_unknown(local));
        let mut question = Question {
            goal: written.goal.clone(),
            text: written.text.clone(),
            unknowns: unknowns.map(|local| local.name.clone()).collect(),
            is_constraint: matches!(written.goal, Goal::Constraint(_)),
            domain: None,
        };
        let needs_domain = written.blank.is_some()
            || written.locals.iter().any(|local| local.value.is_none())
            || written.inputs.iter().any(|&symbol| self.is_open(symbol));
        if written.locals.is_empty() && !needs_domain {
            return Ok(question);
        }
        let parameters = if written.locals.is_empty() { Vec::new() } else { self.parameters(written) };
        let layers = written.locals.iter().map(|local| local.layer + 1).max().unwrap_or(0);
        self.check_room(written.span, parameters.len() + written.locals.len() + 1, layers)?;

        let before = self.rules.len();
        if let Some(mut texts) = self.sugar.labelled.take() {
            texts.push(self.written_text(written));
            self.sugar.labelled = Some(texts);
        }
        let domain = needs_domain.then(|| self.domain(&written.symbols));
        let subject = if written.locals.is_empty() {
            if self.rules.len() > before && self.sugar.labelled.is_none() {
                self.record(written, None);
            }
            let mut done = HashMap::new();
            written.subject().map(|term| self.rewrite(term, &mut done, |symbol| copy_in(domain.as_ref(), symbol)))
        } else {
            self.call_of_entry(written, &parameters, domain.as_ref())
        };
        question.goal = written.about(subject);
        question.domain = domain.map(|domain| domain.constructors);
        Ok(question)
    }

    /// What the goal holds and no rule can: its rigid variables, ⊥ and F. They become arguments.
    fn parameters(&mut self, written: &Written) -> Vec<TermId> {
        let mut seen: HashSet<_> = written.locals.iter().map(|local| local.variable).chain(written.blank).collect();
        let mut parameters = Vec::new();
        for &symbol in &written.inputs {
            if matches!(self.symbol(symbol).kind, Kind::Variable | Kind::Bottom | Kind::Fail) && seen.insert(symbol) {
                parameters.push(self.apply(symbol, &[]));
            }
        }
        parameters
    }

    /// What stands for the subject of a goal with `where`: a call of the function that holds its translation.
    fn call_of_entry(&mut self, written: &Written, parameters: &[TermId], domain: Option<&Domain>) -> Subject {
        let shape = self.shape(written, parameters, domain);
        let entry = self.sugar.entries.get(&shape).copied().unwrap_or_else(|| {
            let entry = self.record(written, Some(&shape));
            self.sugar.entries.insert(shape.clone(), entry);
            entry
        });
        let call = self.apply(entry, parameters);
        match shape.subject {
            Subject::Constraint(condition) if shape.unknowns.is_empty() => {
                let relation = if is_failure(condition.relation) { Relation::NotJoinable } else { Relation::Joinable };
                Subject::Constraint(Condition { relation, left: call, right: self.apply(SymbolId::TRUE, &[]) })
            }
            _ => Subject::Expression(call),
        }
    }

    fn shape(&mut self, written: &Written, parameters: &[TermId], domain: Option<&Domain>) -> Shape {
        let (unknowns, mut others): (Vec<_>, Vec<_>) = written.locals.iter().partition(|l| written.is_unknown(l));
        others.sort_by_key(|local| local.layer);
        let locals: Vec<_> = unknowns.iter().chain(&others).map(|local| self.apply(local.variable, &[])).collect();
        let numbered = (0..).zip(parameters.iter().chain(&locals));
        let mut done: HashMap<_, _> = numbered.map(|(number, &term)| (term, self.arena.variable(number))).collect();

        let free = domain.map(|domain| self.apply(domain.generator, &[]));
        done.extend(written.blank.map(|blank| self.apply(blank, &[])).zip(free));
        let mut translate = |term| self.rewrite(term, &mut done, |symbol| copy_in(domain, symbol));
        let mut value = |local: &Local| local.value.map(&mut translate).or(free).expect("a free variable has a domain");
        Shape {
            parameters: parameters.len() as u32,
            unknowns: unknowns.into_iter().map(&mut value).collect(),
            layers: in_layers(others.into_iter().map(|local| (local.layer, value(local)))),
            subject: written.subject().map(translate),
        }
    }

    /// Adds the functions whose names spell the goal or the number of its label, and returns the first.
    /// Given a shape, that one evaluates it.
    fn record(&mut self, written: &Written, shape: Option<&Shape>) -> SymbolId {
        self.sugar.records += 1;
        let text = match &self.sugar.labelled {
            Some(texts) => format!("#{}", texts.len()),
            None => self.written_text(written),
        };
        let mut spelt = names::of_goal(self.sugar.records, &text).into_iter();
        let name = spelt.next().expect("a goal has some text");
        let entry = self.declare_generated(&name, shape.map_or(0, |shape| shape.parameters), Kind::Function);
        let mut rules = match shape {
            Some(shape) => self.rules_of(entry, shape),
            None => vec![self.fact(entry)],
        };
        for name in spelt {
            let function = self.declare_generated(&name, 0, Kind::Function);
            rules.push(self.fact(function));
        }
        // Each of these functions calls only later ones.
        for rule in rules.iter().rev() {
            if self.has_call(&rule.terms().collect::<Vec<_>>(), |function| self.can_call_fails(function)) {
                self.sugar.calls_fails.insert(self.head(rule).0);
            }
        }
        self.rules.extend(rules);
        entry
    }

    /// `function(X, ...) -> true`.
    fn fact(&mut self, function: SymbolId) -> Rule {
        let (head, body) = (self.general_call(function), self.apply(SymbolId::TRUE, &[]));
        Rule { head, body, conditions: Vec::new(), variables: self.symbol(function).arity }
    }

    fn rules_of(&mut self, entry: SymbolId, shape: &Shape) -> Vec<Rule> {
        let (goal, mut count) = (names::goal_part(self.sugar.records), 0);
        let mut name = || {
            count += 1;
            names::local(&goal, count)
        };
        let (mut rule, mut layers, mut test_rules) = (self.fact(entry), shape.layers.clone(), Vec::new());
        let unknowns = shape.parameters..shape.parameters + shape.unknowns.len() as u32;
        match shape.subject {
            Subject::Expression(e) if unknowns.is_empty() => rule.body = e,
            Subject::Expression(e) => {
                rule.body = self.arena.variable(unknowns.end + layers.iter().flatten().count() as u32);
                rule.conditions.push(is_total(rule.body));
                layers.push(vec![e]);
            }
            Subject::Constraint(condition) if unknowns.is_empty() || !is_failure(condition.relation) => {
                rule.conditions.push(positive(condition));
            }
            // The constraint must fail for every choice of the other variables, so they go under `fails`.
            Subject::Constraint(condition) => {
                let function = self.declare_generated(&goal, unknowns.end, Kind::Function);
                let test = Rule { conditions: vec![positive(condition)], ..self.fact(function) };
                let left = self.apply(SymbolId::FAILS, &[test.head]);
                rule.conditions.push(Condition { relation: Relation::Joinable, left, right: rule.body });
                test_rules = self.bind(test, &std::mem::take(&mut layers), &mut name);
            }
        }
        if !unknowns.is_empty() {
            // The conditions make the bindings and the value total, so each member is a whole answer or F.
            let mut parts: Vec<_> = unknowns.map(|number| self.arena.variable(number)).collect();
            rule.conditions.extend(parts.iter().copied().map(is_total));
            parts.push(rule.body);
            let (name, arity) = (names::answer(parts.len() - 1), parts.len() as u32);
            let answer = self.lookup(&name).unwrap_or_else(|| self.declare_generated(&name, arity, Kind::Constructor));
            rule.body = self.apply(answer, &parts);
            layers.insert(0, shape.unknowns.clone());
        }
        let mut rules = self.bind(rule, &layers, name);
        rules.extend(test_rules);
        rules
    }
}

fn copy_in(domain: Option<&Domain>, symbol: SymbolId) -> SymbolId {
    domain.and_then(|domain| domain.copies.get(&symbol).copied()).unwrap_or(symbol)
}

fn is_total(term: TermId) -> Condition {
    Condition { relation: Relation::Joinable, left: term, right: term }
}

fn is_failure(relation: Relation) -> bool {
    matches!(relation, Relation::NotJoinable | Relation::NotDivergent)
}

/// The constraint, or that of which it is the failure.
fn positive(condition: Condition) -> Condition {
    let relation = match condition.relation {
        Relation::Joinable | Relation::NotJoinable => Relation::Joinable,
        Relation::Divergent | Relation::NotDivergent => Relation::Divergent,
    };
    Condition { relation, ..condition }
}
