//! A program in the form that the evaluator runs.

use std::ops::Range;

use crwlf_syntax::{Condition, Kind, Node, Program, Relation, TermId};

use crate::index::Index;
use crate::terms::{Term, Terms};

/// The columns of a function, as bits. Columns past the last bit share it.
pub type Columns = u64;

pub fn column(index: usize) -> Columns {
    1 << index.min(63)
}

/// One occurrence of a subexpression. Sites are numbered in post-order.
#[derive(Clone, Copy)]
pub struct Site {
    pub op: Op,
    /// The first site of this subexpression.
    pub first: u32,
    children: u32,
    pub arity: u32,
    /// It holds no call, so it is a c-term under any substitution.
    pub pure: bool,
    /// All its arguments are pure.
    pub flat: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    /// A variable, by its register. It is `exposed` if only constructors stand between it and the top of a body.
    Variable {
        register: u32,
        exposed: bool,
    },
    Value(Term),
    Construct(u32),
    Call(u32),
    Fails,
    Constraint {
        joinable: bool,
    },
}

/// One step of matching. The registers start as the arguments of the call.
#[derive(Clone, Copy)]
pub enum Test {
    /// The register must hold this ground term.
    Equal(u32, Term),
    /// The register must start with this constructor, whose arguments become new registers.
    Open(u32, u32),
}

pub struct Rule {
    pub function: u32,
    pub head: TermId,
    tests: Range<u32>,
    conditions: Range<u32>,
    used: Range<u32>,
    /// Its sites run from here to `body`.
    pub first: u32,
    pub body: u32,
    /// The columns that it matches or uses.
    pub needs: Columns,
}

#[derive(Default)]
pub struct Function {
    pub rules: Vec<u32>,
    pub index: Option<Box<Index>>,
    /// The columns that some rule does without.
    pub optional: Columns,
    /// The columns where some rule has a variable.
    pub unmatched: Columns,
    /// The columns where some rule takes a list or a tree apart, and those where one ends without the rest of it.
    pub taken_apart: Columns,
    pub left_unread: Columns,
    /// Whatever its arguments, it puts a constructor on a call that never finishes.
    pub endless: bool,
    /// Its results can be taken apart before they are finished.
    pub generator: bool,
}

pub struct Code<'a> {
    pub source: &'a Program,
    pub sites: Vec<Site>,
    pub rules: Vec<Rule>,
    pub functions: Vec<Function>,
    /// For each term of the source, itself if it is a c-term without variables of rules.
    values: Vec<Term>,
    tests: Vec<Test>,
    lists: Vec<u32>,
}

const NO_VALUE: Term = Term(0);

impl<'a> Code<'a> {
    pub fn new(source: &'a Program, terms: &mut Terms) -> Self {
        let (mut values, mut arguments) = (Vec::with_capacity(source.terms().len()), Vec::new());
        for term in source.terms() {
            let mut value = NO_VALUE;
            if let Node::Apply(symbol, children) = source.node(term)
                && !matches!(source.symbol(symbol).kind, Kind::Function | Kind::Fails)
            {
                arguments.clear();
                arguments.extend(children.iter().map(|child| values[child.index()]));
                if !arguments.contains(&NO_VALUE) {
                    value = terms.make(symbol.index() as u32, &arguments);
                }
            }
            values.push(value);
        }
        let functions = source.symbols().iter().map(|_| Function::default()).collect();
        let (sites, rules, tests, lists) = Default::default();
        let mut code = Code { source, sites, rules, functions, values, tests, lists };
        for rule in source.rules() {
            code.add_rule(rule);
        }
        for function in 0..code.functions.len() {
            code.functions[function].index = Index::new(&code, &code.functions[function].rules);
            terms.set_parameter(function as u32, crate::analysis::parameter(&code, function as u32));
        }
        crate::analysis::classify(&mut code);
        code
    }

    pub fn bytes(&self) -> usize {
        // The source is held too, and is about as large.
        2 * (size_of_val(&*self.sites) + size_of_val(&*self.rules) + size_of_val(&*self.functions))
            + 32 * self.values.len()
    }

    pub fn value(&self, term: TermId) -> Option<Term> {
        Some(self.values[term.index()]).filter(|&value| value != NO_VALUE)
    }

    #[inline(always)]
    pub fn site(&self, site: u32) -> &Site {
        &self.sites[site as usize]
    }

    #[inline(always)]
    pub fn children(&self, site: &Site) -> &[u32] {
        &self.lists[site.children as usize..][..site.arity as usize]
    }

    #[inline(always)]
    pub fn rule(&self, rule: u32) -> &Rule {
        &self.rules[rule as usize]
    }

    #[inline(always)]
    pub fn function(&self, symbol: u32) -> &Function {
        &self.functions[symbol as usize]
    }

    #[inline(always)]
    pub fn tests(&self, rule: &Rule) -> &[Test] {
        &self.tests[rule.tests.start as usize..rule.tests.end as usize]
    }

    #[inline(always)]
    pub fn conditions(&self, rule: &Rule) -> &[u32] {
        &self.lists[rule.conditions.start as usize..rule.conditions.end as usize]
    }

    /// The registers that the body and the conditions read.
    pub fn used(&self, rule: &Rule) -> &[u32] {
        &self.lists[rule.used.start as usize..rule.used.end as usize]
    }

    fn add_rule(&mut self, rule: &crwlf_syntax::Rule) {
        let Node::Apply(function, patterns) = self.source.node(rule.head) else { unreachable!("a head is a call") };
        let function = function.index();

        // Each register, with its pattern and the column that it lies in.
        let mut registers: Vec<(TermId, usize)> = patterns.iter().copied().zip(0..).collect();
        let (mut variables, mut rests) = (vec![0; rule.variables as usize], Vec::new());
        let (first_test, mut matched, mut next) = (self.tests.len() as u32, 0, 0);
        while let Some(&(pattern, at)) = registers.get(next) {
            match (self.value(pattern), self.source.node(pattern)) {
                (_, Node::Variable(number)) => variables[number as usize] = next as u32,
                (Some(value), _) => self.tests.push(Test::Equal(next as u32, value)),
                (None, Node::Apply(constructor, children)) => {
                    self.tests.push(Test::Open(next as u32, constructor.index() as u32));
                    registers.extend(children.iter().map(|&child| (child, at)));
                    rests.extend((next < patterns.len() && children.len() > 1).then_some(registers.len() - 1));
                }
            }
            if !matches!(self.source.node(pattern), Node::Variable(_)) {
                matched |= column(at);
            }
            next += 1;
        }

        let first = self.sites.len() as u32;
        let conditions: Vec<u32> = rule.conditions.iter().map(|c| self.add_constraint(c, &variables)).collect();
        let body = self.add_expression(rule.body, &variables, true);
        let register = |site: &Site| if let Op::Variable { register, .. } = site.op { Some(register) } else { None };
        let mut used: Vec<u32> = self.sites[first as usize..].iter().filter_map(register).collect();
        used.sort_unstable();
        used.dedup();
        let needs = used.iter().fold(matched, |needs, &register| needs | column(registers[register as usize].1));

        let all = (0..patterns.len()).fold(0, |all, index| all | column(index));
        let mut unread = all & !needs;
        for (register, (rest, at)) in rests.into_iter().map(|register| (register as u32, registers[register])) {
            self.functions[function].taken_apart |= column(at);
            if matches!(self.source.node(rest), Node::Variable(_)) && !used.contains(&register) {
                unread |= column(at);
            }
        }
        self.functions[function].left_unread |= if conditions.is_empty() { unread } else { 0 };
        self.functions[function].optional |= all & !needs;
        self.functions[function].unmatched |= (all & !matched) | column(63);
        self.functions[function].rules.push(self.rules.len() as u32);
        let (tests, conditions, used) = (first_test..self.tests.len() as u32, self.list(&conditions), self.list(&used));
        self.rules.push(Rule {
            function: function as u32,
            head: rule.head,
            tests,
            conditions,
            used,
            first,
            body,
            needs,
        });
    }

    fn list(&mut self, items: &[u32]) -> Range<u32> {
        let start = self.lists.len() as u32;
        self.lists.extend_from_slice(items);
        start..self.lists.len() as u32
    }

    /// The site decides the positive constraint, and so its complement.
    pub fn add_constraint(&mut self, condition: &Condition, variables: &[u32]) -> u32 {
        let sides = [condition.left, condition.right].map(|side| self.add_expression(side, variables, false));
        let joinable = matches!(condition.relation, Relation::Joinable | Relation::NotJoinable);
        self.add_site(Op::Constraint { joinable }, &sides)
    }

    pub fn add_expression(&mut self, root: TermId, variables: &[u32], exposed: bool) -> u32 {
        if let Some(value) = self.value(root) {
            return self.add_site(Op::Value(value), &[]);
        }
        let (mut pending, mut done) = (vec![(root, exposed, false)], Vec::new());
        while let Some((term, exposed, entered)) = pending.pop() {
            let (op, arity) = match (self.value(term), self.source.node(term)) {
                (Some(value), _) => (Op::Value(value), 0),
                (_, Node::Variable(number)) => (Op::Variable { register: variables[number as usize], exposed }, 0),
                (_, Node::Apply(symbol, children)) => {
                    let kind = self.source.symbol(symbol).kind;
                    if !entered {
                        pending.push((term, exposed, true));
                        let exposed = exposed && kind == Kind::Constructor;
                        pending.extend(children.iter().rev().map(|&child| (child, exposed, false)));
                        continue;
                    }
                    let op = match kind {
                        Kind::Fails => Op::Fails,
                        Kind::Function => Op::Call(symbol.index() as u32),
                        _ => Op::Construct(symbol.index() as u32),
                    };
                    (op, children.len())
                }
            };
            let site = self.add_site(op, &done[done.len() - arity..]);
            done.truncate(done.len() - arity);
            done.push(site);
        }
        done[0]
    }

    fn add_site(&mut self, op: Op, children: &[u32]) -> u32 {
        let number = self.sites.len() as u32;
        let flat = children.iter().all(|&child| self.site(child).pure);
        let site = Site {
            op,
            first: children.first().map_or(number, |&child| self.site(child).first),
            children: self.list(children).start,
            arity: children.len() as u32,
            pure: flat && matches!(op, Op::Variable { .. } | Op::Value(_) | Op::Construct(_)),
            flat,
        };
        self.sites.push(site);
        number
    }
}
