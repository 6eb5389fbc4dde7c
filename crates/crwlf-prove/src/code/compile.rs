//! Turns rules and goals into sites, and sites into instructions.

use crwlf_syntax::{Condition, Kind, Node, Program, Relation, SymbolId, TermId};

use super::index::Index;
use super::{Check, Code, Function, Instruction, Op, Positions, Rule, RuleId, Site, SiteId, Within};
use crate::api::Options;
use crate::ids::{Id, Span};
use crate::terms::{Term, Terms, Test};
use crate::tuning::NARROW;

/// For each variable of a rule, its register.
type Registers = [u32];

/// All that a rule does with an argument, or with the rest of it, is to pass it to the call that is its body. It is
/// then read as far as that call reads it. This is what becomes of an `if` or a `case` in Curry.
struct Handover {
    /// A function and one of its arguments.
    from: (SymbolId, usize),
    to: (SymbolId, usize),
    is_whole: bool,
}

impl<'a> Code<'a> {
    pub fn new(source: &'a Program, options: &Options, terms: &mut Terms) -> Self {
        let (sites, rules, instructions, functions, checks, children, arguments, numbers) = Default::default();
        let (positions, values) = (vec![u32::MAX; source.symbols().len()], values(source, terms));
        let mut code = Code {
            source,
            sites,
            rules,
            instructions,
            functions,
            positions,
            values,
            checks,
            children,
            arguments,
            numbers,
        };
        for symbol in source.symbol_ids().filter(|&symbol| source.symbol(symbol).kind == Kind::Function) {
            code.positions[symbol.index()] = code.functions.len() as u32;
            code.functions.push(Function { arity: source.symbol(symbol).arity as usize, ..Function::default() });
        }
        for &symbol in options.opaque.iter().filter(|&&symbol| source.symbol(symbol).kind == Kind::Function) {
            code.function_mut(symbol).is_opaque = true;
        }
        let mut handovers = Vec::new();
        source.rules().iter().for_each(|rule| code.add_rule(rule, &mut handovers));
        for Handover { from, to, is_whole } in handovers {
            let &Function { taken_apart, left_unread, .. } = code.function(to.0);
            if is_whole && taken_apart.contains(to.1) {
                code.function_mut(from.0).taken_apart |= Positions::of(from.1);
            }
            if left_unread.contains(to.1) {
                code.function_mut(from.0).left_unread |= Positions::of(from.1);
            }
        }
        code.find_habits();
        if !options.may_derive() {
            code.watch_results();
        }
        // An instruction depends on the function that it calls, so all rules have to be known first.
        (0..code.rules.len()).for_each(|rule| code.emit_rule(RuleId::at(rule)));
        for position in 0..code.functions.len() {
            let rules = &code.functions[position].rules;
            let index = Index::new(&code, rules);
            let outlines = rules.iter().filter(|_| index.is_none()).map(|&rule| (rule, code.outline(rule))).collect();
            (code.functions[position].index, code.functions[position].outlines) = (index, outlines);
            if options.abbreviations && options.may_derive() {
                code.functions[position].tops = code.tops(&code.functions[position], terms);
            }
        }
        code
    }

    /// The constructors of a function, if it is a generator as `spec/format-3.md` has it, and a wide one.
    fn tops(&self, function: &Function, terms: &Terms) -> Option<Box<[(SymbolId, u32)]>> {
        if function.arity > 0 || function.is_opaque || function.rules.len() <= NARROW {
            return None;
        }
        let top = |(&rule, position): (&RuleId, u32)| match self.sites[self.rules[rule].body].op {
            _ if !self.conditions(rule).is_empty() => None,
            Op::Construct(constructor) => Some((constructor, position)),
            Op::Value(term) => Some((terms.symbol(term), position)),
            _ => None,
        };
        let mut tops: Box<[_]> = function.rules.iter().zip(0..).map(top).collect::<Option<_>>()?;
        tops.sort_unstable();
        Some(tops)
    }

    /// The site of a goal's expression.
    pub fn add_goal(&mut self, expression: TermId) -> SiteId {
        let site = self.add_expression(expression, &[]);
        self.emit(site);
        site
    }

    /// The site of a goal's constraint. It decides the positive constraint, and so its complement.
    pub fn add_goal_constraint(&mut self, constraint: &Condition) -> SiteId {
        let site = self.add_constraint(constraint, &[]);
        self.emit(site);
        site
    }

    pub(super) fn function_mut(&mut self, symbol: SymbolId) -> &mut Function {
        &mut self.functions[self.positions[symbol.index()] as usize]
    }

    fn add_rule(&mut self, rule: &crwlf_syntax::Rule, handovers: &mut Vec<Handover>) {
        let Node::Apply(function, patterns) = self.source.node(rule.head) else { unreachable!("a head is a call") };

        // Each register, with its pattern and the argument that it lies in.
        let mut parts: Vec<(TermId, usize)> = patterns.iter().copied().zip(0..).collect();
        let (mut registers, mut rests) = (vec![0; rule.variables as usize], Vec::new());
        let (first_check, mut needs, mut next) = (self.checks.len(), Positions::default(), 0);
        while let Some(&(pattern, argument)) = parts.get(next) {
            match (self.value(pattern), self.source.node(pattern)) {
                (_, Node::Variable(number)) => registers[number as usize] = next as u32,
                (Some(value), _) => self.checks.push(Check::Equal(next as u32, value)),
                (None, Node::Apply(constructor, children)) => {
                    self.checks.push(Check::Open(next as u32, constructor, children.len() as u16));
                    parts.extend(children.iter().map(|&child| (child, argument)));
                    rests.extend((next < patterns.len() && children.len() > 1).then(|| parts[parts.len() - 1]));
                }
            }
            if matches!(self.source.node(pattern), Node::Apply(..)) {
                needs |= Positions::of(argument);
            }
            next += 1;
        }

        let first = self.sites.next();
        let conditions: Vec<SiteId> = rule.conditions.iter().map(|c| self.add_constraint(c, &registers)).collect();
        let body = self.add_expression(rule.body, &registers);
        let used = self.give_slots(first, &registers);
        used.iter().for_each(|&variable| needs |= Positions::of(parts[registers[variable as usize] as usize].1));

        if let (Op::Call(callee), true) =
            (self.sites[body].op, conditions.is_empty() && self.children(body).len() < Positions::DISTINCT)
        {
            for (position, &child) in self.children(body).iter().enumerate() {
                let Op::Variable { register, slot } = self.sites[child].op else { continue };
                let (part, is_whole) = (parts[register as usize], (register as usize) < patterns.len());
                let mut users =
                    self.children(body).iter().filter(|&&user| self.sites[user].uses.contains(slot as usize));
                if users.nth(1).is_none() && (is_whole || rests.contains(&part)) {
                    handovers.push(Handover { from: (function, part.1), to: (callee, position), is_whole });
                }
            }
        }

        let (source, id) = (self.source, self.rules.next());
        let defined = self.function_mut(function);
        let mut unread = Positions::default();
        (0..patterns.len()).filter(|&index| !needs.contains(index)).for_each(|index| unread |= Positions::of(index));
        defined.optional |= unread;
        for (rest, argument) in rests {
            defined.taken_apart |= Positions::of(argument);
            if matches!(source.node(rest), Node::Variable(variable) if used.binary_search(&variable).is_err()) {
                unread |= Positions::of(argument);
            }
        }
        if conditions.is_empty() {
            defined.left_unread |= unread;
        }
        defined.rules.push(id);
        self.rules.add(Rule {
            function,
            head: rule.head,
            checks: Span::since(&self.checks, first_check),
            conditions: Span::append(&mut self.children, conditions),
            variables: Span::append(&mut self.numbers, used),
            first,
            body,
            start: Default::default(),
            needs,
        });
    }

    /// Numbers the variables that the sites from `first` on use, and lists them. Until now a slot was a variable.
    fn give_slots(&mut self, first: SiteId, registers: &Registers) -> Vec<u32> {
        let sites = (first.index()..self.sites.len()).map(SiteId::at);
        let variable = |site| if let Op::Variable { slot, .. } = self.sites[site].op { Some(slot) } else { None };
        let mut used: Vec<u32> = sites.clone().filter_map(variable).collect();
        used.sort_unstable();
        used.dedup();
        let span = Span::append(&mut self.numbers, used.iter().map(|&variable| registers[variable as usize]));
        for site in sites {
            let mut uses = Positions::default();
            self.children(site).iter().for_each(|&child| uses |= self.sites[child].uses);
            if let Op::Variable { slot, .. } = &mut self.sites[site].op {
                *slot = used.partition_point(|variable| variable < slot) as u32;
                uses = Positions::of(*slot as usize);
            }
            (self.sites[site].registers, self.sites[site].uses) = (span, uses);
        }
        used
    }

    fn add_constraint(&mut self, condition: &Condition, registers: &Registers) -> SiteId {
        let sides = [condition.left, condition.right].map(|side| self.add_expression(side, registers));
        let joins = matches!(condition.relation, Relation::Joinable | Relation::NotJoinable);
        self.add_site(Op::Constraint(if joins { Test::Join } else { Test::Diverge }), &sides)
    }

    fn add_expression(&mut self, root: TermId, registers: &Registers) -> SiteId {
        if let Some(value) = self.value(root) {
            return self.add_site(Op::Value(value), &[]);
        }
        let (mut pending, mut done) = (vec![(root, false)], Vec::new());
        while let Some((term, is_entered)) = pending.pop() {
            let (op, arity) = match (self.value(term), self.source.node(term)) {
                (Some(value), _) => (Op::Value(value), 0),
                (_, Node::Variable(slot)) => (Op::Variable { register: registers[slot as usize], slot }, 0),
                (_, Node::Apply(_, children)) if !is_entered => {
                    pending.push((term, true));
                    pending.extend(children.iter().rev().map(|&child| (child, false)));
                    continue;
                }
                (_, Node::Apply(symbol, children)) => match self.source.symbol(symbol).kind {
                    Kind::Fails => (Op::Fails, 1),
                    Kind::Function => (Op::Call(symbol), children.len()),
                    _ => (Op::Construct(symbol), children.len()),
                },
            };
            let site = self.add_site(op, &done[done.len() - arity..]);
            done.truncate(done.len() - arity);
            done.push(site);
        }
        done[0]
    }

    fn add_site(&mut self, op: Op, children: &[SiteId]) -> SiteId {
        let is_data = matches!(op, Op::Variable { .. } | Op::Value(_) | Op::Construct(_));
        self.sites.add(Site {
            op,
            first: children.first().map_or(self.sites.next(), |&child| self.sites[child].first),
            children: Span::append(&mut self.children, children.iter().copied()),
            registers: Span::since(&[], 0),
            uses: Positions::default(),
            instructions: Default::default(),
            is_pure: is_data && children.iter().all(|&child| self.sites[child].is_pure),
            is_watched: false,
            within: Within::default(),
        })
    }

    fn emit_rule(&mut self, rule: RuleId) {
        self.rules[rule].start = self.instructions.next();
        (0..self.conditions(rule).len()).for_each(|index| self.emit(self.conditions(rule)[index]));
        if !self.conditions(rule).is_empty() {
            self.instructions.add(Instruction::Commit);
        }
        self.emit(self.rules[rule].body);
        self.instructions.add(Instruction::Contribute);
    }

    fn emit(&mut self, root: SiteId) {
        // Each site that is under way, with the number of its arguments that are done.
        let (mut pending, mut next) = (Vec::new(), Some((root, 0)));
        while let Some((site, done)) = next {
            let Site { op, is_pure, mut within, .. } = self.sites[site];
            if done == 0 {
                self.sites[site].instructions.start = self.instructions.next();
            }
            let is_flat = done == 0 && self.children(site).iter().all(|&child| self.sites[child].is_pure);
            let last = match (op, self.children(site).get(done)) {
                _ if is_pure => Instruction::Term(self.pure(site)),
                (Op::Call(function), _) if is_flat => {
                    let arguments: Vec<_> = self.children(site).iter().map(|&child| self.pure(child)).collect();
                    Instruction::FlatCall(site, function, Span::append(&mut self.arguments, arguments))
                }
                (_, Some(&child)) => {
                    within.constructor |= matches!(op, Op::Construct(_));
                    within.call |= matches!(op, Op::Call(_));
                    within.fails |= op == Op::Fails;
                    if op == Op::Fails {
                        self.instructions.add(Instruction::Negated(child));
                    } else if let (Op::Call(function), false) = (op, self.sites[child].is_pure) {
                        let &Function { optional, taken_apart, left_unread, .. } = self.function(function);
                        within.partial_reader |= taken_apart.contains(done) && left_unread.contains(done);
                        if optional.contains(done) {
                            self.instructions.add(Instruction::Gate(site, done as u16));
                        }
                    }
                    self.sites[child].within = within;
                    pending.push((site, done + 1));
                    next = Some((child, 0));
                    continue;
                }
                (Op::Call(_), None) => Instruction::Call(site),
                (Op::Fails, None) => Instruction::Fails,
                (Op::Constraint(test), None) => Instruction::Test(test),
                (_, None) => Instruction::Construct(site),
            };
            self.instructions.add(last);
            self.sites[site].instructions.end = self.instructions.next();
            next = pending.pop();
        }
    }
}

fn values(source: &Program, terms: &mut Terms) -> Vec<Option<Term>> {
    let (mut values, mut arguments) = (Vec::<Option<Term>>::with_capacity(source.terms().len()), Vec::new());
    for term in source.terms() {
        let mut value = None;
        if let Node::Apply(symbol, children) = source.node(term)
            && !matches!(source.symbol(symbol).kind, Kind::Function | Kind::Fails)
        {
            arguments.clear();
            arguments.extend(children.iter().filter_map(|child| values[child.index()]));
            value = (arguments.len() == children.len()).then(|| terms.make(symbol, &arguments));
        }
        values.push(value);
    }
    values
}
