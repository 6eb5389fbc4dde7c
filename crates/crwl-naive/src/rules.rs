//! The six rules of Table 1, read as a definition of ⟦e⟧.
//!
//! An expression is a term of the program with a substitution `theta` for its rule variables.
//! `depth` is how many more uses of rules 2, 3 and 4 may be nested.

use std::collections::{BTreeSet, HashMap};

use crwlf_syntax::{Condition, Kind, Node, Program, Relation, SymbolId, TermId};

use crate::{Answer, Denotation, Term};

pub(crate) struct OutOfWork;

pub(crate) struct Enumerator<'p> {
    program: &'p Program,
    /// What is left of the bound on work.
    work: u64,
    /// The results of [`Self::call`]. Without them even `add(4, 4)` is out of reach.
    calls: HashMap<(SymbolId, Vec<Term>, u32), Denotation>,
}

impl<'p> Enumerator<'p> {
    pub fn new(program: &'p Program, work: u64) -> Self {
        Self { program, work, calls: HashMap::new() }
    }

    /// Every `t` with `eθ → t`.
    pub fn denote(&mut self, e: TermId, theta: &[&Term], depth: u32) -> Result<Denotation, OutOfWork> {
        self.spend(1)?;
        let (symbol, arguments) = match self.program.node(e) {
            Node::Variable(number) => return self.denote_value(theta[number as usize], depth),
            Node::Apply(symbol, arguments) => (symbol, arguments),
        };
        let kind = self.program.symbol(symbol).kind;
        match kind {
            Kind::Bottom | Kind::Fail => return self.denote_value(&Term::Bottom, depth),
            Kind::Variable => return self.denote_value(&Term::Variable(symbol), depth),
            Kind::Fails => unreachable!("an expression that reaches `fails` is refused"),
            _ if depth == 0 => return Ok(rule_1(true)),
            Kind::Constructor | Kind::Function => {}
        }
        let arguments = arguments.iter().map(|&argument| self.denote(argument, theta, depth - 1));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        match kind {
            Kind::Constructor => self.rule_3(symbol, &arguments),
            _ => self.rule_4(symbol, &arguments, depth - 1),
        }
    }

    /// The same for a constructor term.
    fn denote_value(&mut self, value: &Term, depth: u32) -> Result<Denotation, OutOfWork> {
        self.spend(1)?;
        match value {
            Term::Bottom => Ok(rule_1(false)),
            _ if depth == 0 => Ok(rule_1(true)),
            Term::Variable(variable) => Ok(rule_2(*variable)),
            Term::Constructor(c, arguments) => {
                let arguments = arguments.iter().map(|argument| self.denote_value(argument, depth - 1));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                self.rule_3(*c, &arguments)
            }
        }
    }

    /// `c(e1, ..., en) → c(t1, ..., tn)` if each `ei → ti`.
    fn rule_3(&mut self, c: SymbolId, arguments: &[Denotation]) -> Result<Denotation, OutOfWork> {
        let mut result = rule_1(arguments.iter().any(|argument| argument.cut));
        let tuples = self.tuples(arguments)?;
        result.values.extend(tuples.into_iter().map(|tuple| Term::Constructor(c, tuple)));
        Ok(result)
    }

    /// `f(e1, ..., en) → t` if each `ei → si`, and a rule instance with the head `f(s1, ..., sn)` gives `t`.
    fn rule_4(&mut self, f: SymbolId, arguments: &[Denotation], depth: u32) -> Result<Denotation, OutOfWork> {
        let mut result = rule_1(arguments.iter().any(|argument| argument.cut));
        for tuple in self.tuples(arguments)? {
            let key = (f, tuple, depth);
            let found = match self.calls.get(&key) {
                Some(found) => found.clone(),
                None => self.call(f, &key.1, depth)?,
            };
            self.unite(&mut result, &found)?;
            self.calls.insert(key, found);
        }
        Ok(result)
    }

    /// What the instances `f(tuple) -> e <= C` of the program's rules give: each `t` with `C` and `e → t`.
    fn call(&mut self, f: SymbolId, tuple: &[Term], depth: u32) -> Result<Denotation, OutOfWork> {
        let mut result = rule_1(false);
        'rules: for rule in self.program.rules() {
            self.spend(1)?;
            let patterns = match self.program.node(rule.head) {
                Node::Apply(g, patterns) if g == f => patterns,
                _ => continue,
            };
            self.spend(tuple.iter().map(Term::size).sum())?;
            let mut theta = Vec::new();
            if !self.matches(patterns, tuple, &mut theta) {
                continue;
            }
            let mut applies = true;
            for condition in &rule.conditions {
                match self.holds(condition, &theta, depth)? {
                    Answer::Yes => {}
                    Answer::No => continue 'rules,
                    Answer::Cut => applies = false,
                }
            }
            let body = if applies { self.denote(rule.body, &theta, depth)? } else { rule_1(true) };
            self.unite(&mut result, &body)?;
        }
        Ok(result)
    }

    /// Whether the values are an instance of the patterns. Patterns are linear and number
    /// their variables from left to right, so `theta` is simply the values met on the way.
    fn matches<'t>(&self, patterns: &[TermId], values: &'t [Term], theta: &mut Vec<&'t Term>) -> bool {
        (patterns.iter().zip(values)).all(|(&pattern, value)| match (self.program.node(pattern), value) {
            (Node::Variable(_), _) => {
                theta.push(value);
                true
            }
            (Node::Apply(c, patterns), Term::Constructor(d, values)) => {
                c == *d && self.matches(patterns, values, theta)
            }
            (Node::Apply(..), _) => false,
        })
    }

    /// Rules 5 and 6: `e ⋈ e'` if both give one total term, and `e <> e'` if they give terms that clash.
    pub fn holds(&mut self, condition: &Condition, theta: &[&Term], depth: u32) -> Result<Answer, OutOfWork> {
        let left = self.denote(condition.left, theta, depth)?;
        let right = self.denote(condition.right, theta, depth)?;
        for t in &left.values {
            self.spend(t.size().saturating_mul(right.values.len() as u64))?;
            let found = match condition.relation {
                Relation::Joinable => t.is_total() && right.values.contains(t),
                Relation::Divergent => right.values.iter().any(|u| t.clashes(u)),
                Relation::NotJoinable | Relation::NotDivergent => unreachable!("no rule holds this relation"),
            };
            if found {
                return Ok(Answer::Yes);
            }
        }
        Ok(if left.cut || right.cut { Answer::Cut } else { Answer::No })
    }

    /// Every way to take one member from each set.
    fn tuples(&mut self, sets: &[Denotation]) -> Result<Vec<Vec<Term>>, OutOfWork> {
        let mut tuples = vec![Vec::new()];
        for set in sets {
            let mut longer = Vec::new();
            for tuple in &tuples {
                for value in &set.values {
                    self.spend(tuple.iter().chain([value]).map(Term::size).sum())?;
                    longer.push(tuple.iter().chain([value]).cloned().collect());
                }
            }
            tuples = longer;
        }
        Ok(tuples)
    }

    fn unite(&mut self, result: &mut Denotation, more: &Denotation) -> Result<(), OutOfWork> {
        self.spend(more.values.iter().map(Term::size).sum())?;
        result.values.extend(more.values.iter().cloned());
        result.cut |= more.cut;
        Ok(())
    }

    fn spend(&mut self, amount: u64) -> Result<(), OutOfWork> {
        self.work = self.work.checked_sub(amount).ok_or(OutOfWork)?;
        Ok(())
    }
}

/// `e → ⊥`, which holds of every expression.
pub(crate) fn rule_1(cut: bool) -> Denotation {
    Denotation { values: BTreeSet::from([Term::Bottom]), cut }
}

/// `X → X`, beside rule 1.
fn rule_2(variable: SymbolId) -> Denotation {
    let mut result = rule_1(false);
    result.values.insert(Term::Variable(variable));
    result
}
