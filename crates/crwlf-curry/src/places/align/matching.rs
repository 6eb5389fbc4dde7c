//! Follows nested `case`s and choices to the equation, the branch and the guard that each leaf comes from.

use hashbrown::{HashMap, HashSet};

use super::{Aligner, Meaning};
use crate::flat::{self, Pattern, Variable};
use crate::places::sources::{Fork, Test};
use crate::places::syntax::{Clause, Expr, Ident, Kind, key};
use crate::places::text::Span;

/// What a `case` tests, until the FlatCurry shows which variable that is.
const SUBJECT: Variable = -1;

/// What some clauses are.
#[derive(Clone, Copy)]
pub enum Style<'a> {
    /// Equations, whose patterns are for the last of these parameters.
    Rules(&'a [Variable]),
    /// The one equation of a local variable.
    Value,
    Case(&'a Expr),
    If(&'a Expr),
}

/// Some clauses that are tried together.
struct Group<'a> {
    style: Style<'a>,
    clauses: &'a [Clause],
    /// For each clause, its scope. Those of its guards follow that.
    scopes: Vec<usize>,
    outer: usize,
    span: Span,
    test: usize,
}

/// A clause that can still match.
#[derive(Clone)]
struct Row<'a> {
    clause: usize,
    /// The constructor that it demands of a variable, with its patterns.
    pending: Vec<(Variable, &'a str, &'a [Expr])>,
    names: Vec<(Variable, &'a Ident)>,
}

impl<'a> Row<'a> {
    fn bind(&mut self, variable: Variable, pattern: &'a Expr) {
        match &pattern.kind {
            Kind::Name(name) => self.names.push((variable, name)),
            Kind::Construct(constructor, parts) => self.pending.push((variable, constructor, parts)),
            Kind::As(name, inner) => {
                self.names.push((variable, name));
                self.bind(variable, inner);
            }
            _ => {}
        }
    }

    fn demand(&self, variable: Variable) -> Option<&'a str> {
        self.pending.iter().find(|pending| pending.0 == variable).map(|pending| pending.1)
    }

    /// The row once a variable is known to have the constructor that it demands.
    fn past(&self, variable: Variable, fields: &[Variable]) -> Self {
        let mut row = self.clone();
        for (_, _, parts) in Vec::from_iter(row.pending.extract_if(.., |pending| pending.0 == variable)) {
            fields.iter().zip(parts).for_each(|(&field, part)| row.bind(field, part));
        }
        row
    }
}

impl<'a> Group<'a> {
    fn row(&self, clause: usize) -> Row<'a> {
        let mut row = Row { clause, pending: Vec::new(), names: Vec::new() };
        let variables = if let Style::Rules(parameters) = self.style { parameters } else { &[SUBJECT] };
        let patterns = self.clauses[clause].patterns.iter().rev();
        variables.iter().rev().zip(patterns).for_each(|(&variable, pattern)| row.bind(variable, pattern));
        row
    }

    fn tested(&self) -> Option<&'a Expr> {
        if let Style::Case(tested) | Style::If(tested) = self.style { Some(tested) } else { None }
    }

    /// The scope of the clause that these rows are certain to end in, or else the one around them.
    fn scope(&self, rows: &[Row]) -> usize {
        match rows {
            [only] => self.scopes[only.clause],
            [first, ..] if self.tested().is_some() && first.pending.is_empty() => self.scopes[first.clause],
            _ => self.outer,
        }
    }
}

impl<'a> Aligner<'a> {
    pub(super) fn clauses(
        &mut self,
        flat: &'a flat::Expr,
        style: Style<'a>,
        clauses: &'a [Clause],
        outer: usize,
        span: Span,
    ) {
        let (whole, operation) = (self.sources.scopes[outer].name.clone(), self.operation());
        let (mut scopes, mut alternatives) = (Vec::new(), Vec::new());
        for (number, clause) in (1..).zip(clauses) {
            let is_alone = clauses.len() == 1;
            let name = match style {
                Style::Rules(_) if is_alone => whole.clone(),
                Style::Rules(_) => format!("rule {number} of {whole}"),
                Style::Value => format!("a local definition in {operation}"),
                Style::Case(_) => format!("branch {number} of the case in {operation}"),
                Style::If(_) => format!("the {} case in {operation}", if number == 1 { "True" } else { "False" }),
            };
            let scope = self.scope(outer, name.clone(), None, clause.span);
            let head = Span { start: clause.span.start, end: clause.bodies[0].span.start };
            for (number, body) in (1..).zip(&clause.bodies) {
                alternatives.push(match body.guard {
                    Some(_) => self.scope(scope, format!("guard {number} of {name}"), Some(head), body.span),
                    None => scope,
                });
            }
            scopes.push(scope);
        }
        if let Style::Rules(_) = style {
            self.sources.scopes[outer].alternatives = alternatives.clone();
        }
        let group = Group { style, clauses, scopes, outer, span, test: self.sources.tests.len() };
        let fork = if let Style::If(_) = style { Fork::If } else { Fork::Case };
        let tested = group.tested().map(|tested| tested.span);
        self.sources.tests.push(Test { fork, scope: outer, span, tested, alternatives });
        self.matching(flat, &group, (0..clauses.len()).map(|clause| group.row(clause)).collect());
    }

    fn matching(&mut self, flat: &'a flat::Expr, group: &Group<'a>, mut rows: Vec<Row<'a>>) {
        self.inside(flat, group.outer, group.span, |this, flat| match flat {
            // The branch for all other constructors is shared.
            flat::Expr::Variable(shared) if this.is_shared_branch(*shared, group, &rows) => {
                this.sources.label(flat, group.scope(&rows), group.span, None);
                this.bound.remove(shared).into_iter().for_each(|bound| this.matching(bound, group, rows.clone()));
            }
            flat::Expr::Or(left, right) if rows.len() > 1 => {
                let demanded = match left.untyped() {
                    flat::Expr::Case(tested, _) => demanded(tested, &rows),
                    _ => None,
                };
                let later = match demanded {
                    Some(variable) => rows.extract_if(.., |row| row.demand(variable).is_none()).collect(),
                    None => rows.split_off(rows.len() - 1),
                };
                this.matching(left, group, rows);
                this.matching(right, group, later);
            }
            flat::Expr::Case(tested, branches) if this.branches(tested, branches, group, &mut rows) => {}
            _ => match rows.iter().position(|row| row.pending.is_empty()) {
                Some(taken) => this.clause(flat, group, &rows[taken..]),
                None => this.loosely(flat, group.tested(), group.outer, group.span),
            },
        });
    }

    fn is_shared_branch(&self, variable: Variable, group: &Group, rows: &[Row]) -> bool {
        let is_name = |row: &Row| {
            let body = &group.clauses[row.clause].bodies[0];
            row.pending.is_empty()
                && body.guard.is_none()
                && matches!(body.value.kind, Kind::Name((_, 1..)) | Kind::Let(..))
        };
        group.tested().is_some() && self.bound.contains_key(&variable) && !rows.first().is_none_or(is_name)
    }

    /// Follows a `case`, if it is one that tells the rows apart.
    fn branches(
        &mut self,
        test: &'a flat::Expr,
        branches: &'a [(Pattern, flat::Expr)],
        group: &Group<'a>,
        rows: &mut [Row<'a>],
    ) -> bool {
        let literal = compared(test).filter(|_| group.tested().is_some());
        let tested = literal.as_ref().map_or(test, |literal| literal.0);
        let variable = match (demanded(tested, rows), rows.first().and_then(|row| row.demand(SUBJECT)), group.tested())
        {
            (Some(variable), ..) => variable,
            (None, Some(_), Some(source)) => {
                self.expression(tested, source, group.outer);
                let variable =
                    if let flat::Expr::Variable(variable) = tested.untyped() { *variable } else { SUBJECT - 1 };
                for row in rows.iter_mut() {
                    let known =
                        row.pending.iter_mut().map(|it| &mut it.0).chain(row.names.iter_mut().map(|it| &mut it.0));
                    known.filter(|known| **known == SUBJECT).for_each(|known| *known = variable);
                }
                variable
            }
            _ => return false,
        };
        if literal.is_some() {
            self.sources.label(test.untyped(), group.outer, group.span, None);
        }
        let mut demanding = HashMap::<_, Vec<_>>::new();
        rows.iter().for_each(|row| demanding.entry(row.demand(variable)).or_default().push(row));
        for (pattern, body) in branches {
            let (name, fields) = match pattern {
                Pattern::Constructor(name, fields) => (name.local.to_string(), &fields[..]),
                Pattern::Literal(literal) => (key(literal), &[][..]),
            };
            let left: Vec<_> = match &literal {
                Some((_, other)) if name == "False" => {
                    rows.iter().filter(|row| row.demand(variable) != Some(other)).cloned().collect()
                }
                _ => {
                    let name = literal.as_ref().map_or(&name, |literal| &literal.1);
                    let found = [Some(&**name), None].into_iter().filter_map(|demand| demanding.get(&demand)).flatten();
                    let mut left: Vec<_> = found.map(|row| row.past(variable, fields)).collect();
                    left.sort_by_key(|row| row.clause);
                    left
                }
            };
            self.sources.label(pattern, group.scope(&left), group.span, Some(group.test));
            self.matching(body, group, left);
        }
        true
    }

    /// The right side of the first row. In a `case`, the others are tried if no guard holds.
    fn clause(&mut self, flat: &'a flat::Expr, group: &Group<'a>, rows: &[Row<'a>]) {
        let (clause, scope) = (&group.clauses[rows[0].clause], group.scopes[rows[0].clause]);
        for &(variable, name) in &rows[0].names {
            self.sources.scopes[scope].variables.insert(variable, name.0.clone());
            if let Some(tested) = group.tested().filter(|_| variable == SUBJECT) {
                self.declared.insert(name, Meaning::Tested(tested));
            }
        }
        self.declare(&clause.locals);
        let flat = self.constraints(flat, clause, scope);
        self.guards(flat, group, rows, 0);
    }

    /// What follows the equations that stand for functional patterns and repeated variables.
    fn constraints(&mut self, flat: &'a flat::Expr, clause: &'a Clause, scope: usize) -> &'a flat::Expr {
        let flat::Expr::Call(name, parts, 0) = flat else { return flat };
        let (Some("&>" | "cond"), [equations, body]) = (name.in_prelude(), &parts[..]) else { return flat };
        let is_call = |node: &&Expr| matches!(node.kind, Kind::Apply(..));
        let (mut calls, mut seen) =
            (Vec::from_iter(clause.patterns.iter().filter_map(|it| it.nodes().find(is_call))), HashSet::new());
        if calls.is_empty() && clause.patterns.iter().flat_map(Expr::variables).all(|name| seen.insert(name)) {
            return flat;
        }
        let head = clause.patterns.last().map_or(clause.span, |last| clause.span.through(last.span));
        self.loosely(equations, None, scope, head);
        calls.reverse();
        for node in Vec::from_iter(equations.nodes()).into_iter().rev() {
            if let flat::Expr::Call(name, sides, 0) = node
                && let (Some("=:<="), [.., pattern, _]) = (name.in_prelude(), &sides[..])
                && let Some(source) = calls.pop()
            {
                self.expression(pattern, source, scope);
            }
        }
        body
    }

    fn guards(&mut self, flat: &'a flat::Expr, group: &Group<'a>, rows: &[Row<'a>], index: usize) {
        let (clause, scope) = (&group.clauses[rows[0].clause], group.scopes[rows[0].clause]);
        let Some(body) = clause.bodies.get(index) else {
            let later = rows[1..].iter().filter(|_| group.tested().is_some());
            return self.matching(flat, group, later.map(|row| group.row(row.clause)).collect());
        };
        let Some(guard) = &body.guard else { return self.expression(flat, &body.value, scope) };
        let own = scope + 1 + index;
        self.inside(flat, own, body.span, |this, flat| {
            let flat::Expr::Case(tested, branches) = flat else {
                return this.loosely(flat, Some(&body.value), own, body.span);
            };
            let (test, alternatives) = (this.sources.tests.len(), (scope + 1..).take(clause.bodies.len()).collect());
            let (span, fork) = (clause.span, Fork::Guard);
            this.sources.tests.push(Test { fork, scope, span, tested: Some(guard.span), alternatives });
            this.expression(tested, guard, own);
            for (pattern, next) in branches {
                if matches!(pattern, Pattern::Constructor(name, _) if &*name.local == "True") {
                    this.sources.label(pattern, own, span, Some(test));
                    this.expression(next, &body.value, own);
                } else {
                    let is_last = index + 1 == clause.bodies.len();
                    this.sources.label(pattern, if is_last { group.outer } else { own + 1 }, span, Some(test));
                    this.guards(next, group, rows, index + 1);
                }
            }
        });
    }
}

/// The variable that is tested, if a row has a pattern for it.
fn demanded(tested: &flat::Expr, rows: &[Row]) -> Option<Variable> {
    let flat::Expr::Variable(variable) = *tested.untyped() else { return None };
    rows.iter().any(|row| row.demand(variable).is_some()).then_some(variable)
}

/// The sides of `x === 1`, by which a `case` tests for a literal.
fn compared(test: &flat::Expr) -> Option<(&flat::Expr, String)> {
    let flat::Expr::Call(_, outer, 0) = test.untyped() else { return None };
    let [flat::Expr::Call(_, inner, 0), flat::Expr::Literal(literal)] = &outer[..] else { return None };
    let [flat::Expr::Call(method, ..), tested @ flat::Expr::Variable(_)] = &inner[..] else { return None };
    method.local.starts_with("_impl#===#").then(|| (tested, key(literal)))
}
