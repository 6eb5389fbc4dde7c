//! Writes certificates from text, right or wrong: it numbers things and judges nothing.
//!
//! `r1` to `r14` and `c1` to `c6` are the steps of Tables 2 and 1, with the fields of the format in order.
//! `f#2` is the second program rule of `f`. Equal steps are shared. Besides:
//!
//! | Text | Meaning |
//! | --- | --- |
//! | a term | `t ◁ {t}` by rules 2 and 3, with rule 1 for ⊥ and for calls |
//! | `same(t)` | the same by Table 1 |
//! | `either(t, u)` | `or(t, u) ◁ {t, u}`, for the function `or` of the program |
//! | `again(step)` | a second copy of a step |
//! | `unsorted(steps)` | contributions in the order given |
//! | `@7` | the number 7, where a symbol, a rule or a distance goes |

use crwlf_check::format::{Calculus, Certificate, Condition, Kind, Program, Rule, Step, Symbol, Term};

use crate::notation::{Tree, eat};

const BUILT_IN: [&str; 5] = ["#bot", "#fail", "fails", "true", "false"];

#[derive(Clone)]
pub struct Builder {
    pub certificate: Certificate,
    /// The function of each program rule.
    heads: Vec<String>,
    /// The trees of the program's terms, with their variables numbered.
    terms: Vec<(Option<u32>, Vec<u32>)>,
    derived: Vec<(Tree, u32)>,
}

/// A certificate that claims the last step of each derivation.
pub fn certificate(program: &str, derivations: &[&str]) -> Certificate {
    let mut builder = Builder::new(program);
    for derivation in derivations {
        let step = builder.derive(derivation);
        builder.certificate.statements.push(step);
    }
    builder.certificate
}

pub fn symbol(name: &str, kind: Kind, arity: u32) -> Symbol {
    Symbol { name: name.into(), kind, arity }
}

/// A certificate that uses each of these further symbols.
pub fn using(symbols: &[Symbol]) -> Certificate {
    let mut certificate = certificate("", &["true"]);
    for (symbol, number) in symbols.iter().zip(1..) {
        certificate.steps.push(Step::Rule1 { symbol: 4 + number, arguments: vec![number; symbol.arity as usize] });
        certificate.statements.push(number);
    }
    Certificate { symbols: symbols.into(), ..certificate }
}

impl Builder {
    pub fn new(program: &str) -> Builder {
        let (symbols, steps, statements, terms, derived) = Default::default();
        let certificate =
            Certificate { program: Program::default(), calculus: Calculus::Paper, symbols, steps, statements };
        let rules: Vec<&str> = program.split_terminator('.').map(str::trim).filter(|rule| !rule.is_empty()).collect();
        let heads = rules.iter().map(|&(mut rule)| Tree::read(&mut rule).name).collect();
        let mut builder = Builder { certificate, heads, terms, derived };
        rules.into_iter().for_each(|rule| builder.add_rule(rule));
        builder.certificate.program.symbols = std::mem::take(&mut builder.certificate.symbols);
        builder
    }

    fn add_rule(&mut self, mut text: &str) {
        let (text, variables) = (&mut text, &mut Vec::new());
        let head = self.term(&Tree::read(text), variables);
        assert!(eat(text, "->"));
        let body = self.term(&Tree::read(text), variables);
        let mut conditions = Vec::new();
        while eat(text, "<=") || eat(text, ",") {
            let left = self.term(&Tree::read(text), variables);
            let relation = if eat(text, "<>") { Condition::Divergent } else { Condition::Joinable };
            eat(text, "==");
            conditions.push(relation(left, self.term(&Tree::read(text), variables)));
        }
        self.certificate.program.rules.push(Rule { head, body, conditions });
    }

    fn term(&mut self, tree: &Tree, variables: &mut Vec<String>) -> u32 {
        let arguments: Vec<u32> = tree.arguments.iter().map(|argument| self.term(argument, variables)).collect();
        let key = if tree.is_variable() {
            (None, vec![place(variables, tree.name.clone())])
        } else {
            (Some(self.symbol(tree, arguments.len())), arguments)
        };
        let position = place(&mut self.terms, key.clone());
        if position as usize == self.certificate.program.terms.len() {
            self.certificate.program.terms.push(match key {
                (None, number) => Term::Variable(number[0]),
                (Some(symbol), arguments) => Term::Apply(symbol, arguments.iter().map(|a| position - a).collect()),
            });
        }
        position
    }

    /// The number of a name, which its first use declares.
    fn symbol(&mut self, tree: &Tree, arity: usize) -> u32 {
        let Certificate { program, symbols, .. } = &mut self.certificate;
        let names = BUILT_IN.into_iter().chain(program.symbols.iter().chain(&*symbols).map(|s| s.name.as_str()));
        if let Some(number) = raw(tree).or(names.zip(0..).find(|(name, _)| *name == tree.name).map(|found| found.1)) {
            return number;
        }
        let kind = if self.heads.contains(&tree.name) { Kind::Function } else { Kind::Constructor };
        symbols.push(symbol(&tree.name, if tree.is_variable() { Kind::Variable } else { kind }, arity as u32));
        (BUILT_IN.len() + program.symbols.len() + symbols.len() - 1) as u32
    }

    fn rule(&self, tree: &Tree) -> u32 {
        raw(tree).unwrap_or_else(|| {
            let (function, nth) = tree.name.split_once('#').unwrap();
            let mut rules = self.heads.iter().zip(0..).filter(|(head, _)| *head == function);
            rules.nth(nth.parse::<usize>().unwrap() - 1).unwrap().1
        })
    }

    /// Adds the steps of a derivation, and gives the position of its last.
    pub fn derive(&mut self, derivation: &str) -> u32 {
        self.step(&Tree::parse(derivation))
    }

    /// Adds the rule 4 that a contribution needs to be part of a certificate, with rule 5 for the other rules.
    pub fn complete(&mut self, contribution: &Tree) -> u32 {
        let [rule, tuple, ..] = &contribution.arguments[..] else { panic!("not a contribution") };
        let function = rule.name.split_once('#').unwrap().0;
        let rules = (1..=self.heads.iter().filter(|head| *head == function).count()).map(|n| format!("{function}#{n}"));
        let others = rules.filter(|name| *name != rule.name).map(|name| node("r5", [node(&name, []), tuple.clone()]));
        let contributions = node("", others.chain([contribution.clone()]));
        self.step(&node("r4", [node(function, []), tuple.clone(), contributions]))
    }

    fn step(&mut self, tree: &Tree) -> u32 {
        if let Some((_, position)) = self.derived.iter().find(|(known, _)| known == tree) {
            return *position;
        }
        let position = match (tree.name.as_str(), &tree.arguments[..]) {
            ("again", [step]) => self.write(&self.expand(step).unwrap_or(step.clone())),
            _ => match self.expand(tree) {
                Some(expanded) => self.step(&expanded),
                None => self.write(tree),
            },
        };
        self.derived.push((tree.clone(), position));
        position
    }

    /// One level of what an abbreviation stands for.
    fn expand(&self, tree: &Tree) -> Option<Tree> {
        let (table, term, arguments) = match (tree.name.as_str(), &tree.arguments[..]) {
            (name, _) if name.strip_prefix(['r', 'c']).is_some_and(|n| n.parse::<u8>().is_ok()) => return None,
            ("either", [t, u]) => {
                let tuple = node("", [t.clone(), u.clone()]);
                let by = |rule, body: &Tree| node("r6", [node(rule, []), tuple.clone(), body.clone(), node("", [])]);
                return Some(node("r4", [node("or", []), tuple.clone(), node("", [by("or#1", t), by("or#2", u)])]));
            }
            ("same", [term]) => ("c", term, node("", term.arguments.iter().map(|t| node("same", [t.clone()])))),
            _ => ("r", tree, node("", tree.arguments.clone())),
        };
        let bottom = term.name == "#bot" || term.name == "fails" || self.heads.contains(&term.name);
        let rule = if term.is_variable() { 2 } else { [3, 1][usize::from(bottom)] };
        Some(node(&format!("{table}{rule}"), [node(&term.name, []), arguments]))
    }

    fn write(&mut self, tree: &Tree) -> u32 {
        let fields = &tree.arguments;
        let first_premise =
            usize::from(!matches!(&*tree.name, "r9" | "r10" | "r11" | "r12" | "r13" | "r14" | "c5" | "c6"));
        // The first pass writes the premises, so that the second can measure their distances.
        let mut distances = Vec::new();
        for _ in 0..2 {
            distances = fields.iter().skip(first_premise).map(|field| self.distances(field)).collect();
        }
        let (list, one) = (|i: usize| distances[i].clone(), |i: usize| distances[i][0]);
        let mut symbol = || self.symbol(&fields[0], distances.first().map_or(0, Vec::len));
        let step = match tree.name.as_str() {
            "r1" => Step::Rule1 { symbol: symbol(), arguments: list(0) },
            "r2" => Step::Rule2 { variable: symbol() },
            "r3" => Step::Rule3 { constructor: symbol(), premises: list(0) },
            "r4" => {
                let mut contributions = list(1);
                if fields[2].name != "unsorted" {
                    contributions.sort_unstable();
                }
                Step::Rule4 { function: symbol(), premises: list(0), contributions }
            }
            "r5" => Step::Rule5 { rule: self.rule(&fields[0]), tuple: list(0) },
            "r6" => Step::Rule6 { rule: self.rule(&fields[0]), tuple: list(0), body: one(1), conditions: list(2) },
            "r7" => Step::Rule7 { rule: self.rule(&fields[0]), tuple: list(0), condition: one(1), premise: one(2) },
            "r9" => Step::Rule9 { left: one(0), right: one(1) },
            "r10" => Step::Rule10 { left: one(0), right: one(1) },
            "r11" => Step::Rule11 { left: one(0), right: one(1) },
            "r12" => Step::Rule12 { left: one(0), right: one(1) },
            "r13" => Step::Rule13 { premise: one(0) },
            "r14" => Step::Rule14 { premise: one(0) },
            "c1" => Step::Crwl1 { symbol: symbol(), arguments: list(0) },
            "c2" => Step::Crwl2 { variable: symbol() },
            "c3" => Step::Crwl3 { constructor: symbol(), premises: list(0) },
            "c4" => Step::Crwl4 { rule: self.rule(&fields[0]), premises: list(0), body: one(1), conditions: list(2) },
            "c5" => Step::Crwl5 { left: one(0), right: one(1) },
            "c6" => Step::Crwl6 { left: one(0), right: one(1) },
            other => panic!("no rule {other}"),
        };
        self.certificate.steps.push(step);
        self.certificate.steps.len() as u32 - 1
    }

    fn distances(&mut self, field: &Tree) -> Vec<u32> {
        let is_list = field.name.is_empty() || field.name == "unsorted";
        let items = if is_list { &field.arguments[..] } else { std::slice::from_ref(field) };
        let mut distance = |item| {
            let position = self.step(item);
            self.certificate.steps.len() as u32 - position
        };
        items.iter().map(|item| raw(item).unwrap_or_else(|| distance(item))).collect()
    }
}

fn node(name: &str, arguments: impl IntoIterator<Item = Tree>) -> Tree {
    Tree { name: name.into(), arguments: arguments.into_iter().collect() }
}

fn raw(tree: &Tree) -> Option<u32> {
    Some(tree.name.strip_prefix('@')?.parse().unwrap())
}

/// The position of an item in a list, which gets it if it is new.
fn place<T: PartialEq>(list: &mut Vec<T>, item: T) -> u32 {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    }) as u32
}
