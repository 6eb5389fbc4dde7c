//! The front end's syntax tree, with its sugar taken off as the front end does, so that it has the shape of the
//! FlatCurry. What is not understood becomes [`Kind::Other`], and only makes places less exact.

use super::text::{Position, Span};
use super::tree::{LIST, Tree};
use crate::flat::Literal;

/// A name, and the front end's number for the scope that binds it.
pub type Ident = (String, u32);

/// An expression or a pattern.
pub struct Expr {
    pub span: Span,
    pub kind: Kind,
}

pub enum Kind {
    Name(Ident),
    /// A constructor by its bare name, or a literal by its [`key`].
    Construct(String, Vec<Expr>),
    /// In a pattern, this is a functional one.
    Apply(Box<Expr>, Vec<Expr>),
    As(Ident, Box<Expr>),
    Lambda(Box<Clause>),
    Let(Vec<Declaration>, Box<Expr>),
    Case(Box<Expr>, Vec<Clause>),
    If(Box<Expr>, Vec<Clause>),
    Other(Vec<Expr>),
}

/// An equation, or a branch of a `case`.
pub struct Clause {
    /// Without its `where`.
    pub span: Span,
    pub patterns: Vec<Expr>,
    /// One for each guard, or one without any.
    pub bodies: Vec<Body>,
    pub locals: Vec<Declaration>,
}

pub struct Body {
    pub span: Span,
    pub guard: Option<Expr>,
    pub value: Expr,
}

pub struct Declaration {
    pub span: Span,
    /// A name, or the pattern that it binds.
    pub left: Expr,
    pub clauses: Vec<Clause>,
}

/// What stands for a literal among the constructors.
pub fn key(literal: &Literal) -> String {
    match literal {
        Literal::Int(number) => number.to_string(),
        Literal::Char(code) => code.to_string(),
        Literal::Float(text) => text.clone(),
    }
}

impl Expr {
    /// It and what is directly or indirectly applied in it, from left to right.
    pub fn nodes(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match &next.kind {
                Kind::Construct(_, parts) | Kind::Other(parts) => pending.extend(parts.iter().rev()),
                Kind::Apply(function, parts) => pending.extend(parts.iter().rev().chain([&**function])),
                Kind::As(_, inner) | Kind::Let(_, inner) => pending.push(inner),
                Kind::Case(tested, clauses) | Kind::If(tested, clauses) => {
                    let values = clauses.iter().flat_map(|clause| &clause.bodies).map(|body| &body.value);
                    pending.extend(values.rev().chain([&**tested]));
                }
                Kind::Name(_) | Kind::Lambda(_) => {}
            }
            Some(next)
        })
    }

    /// The variables of a pattern, with repetitions. The operations of a functional one have no scope.
    pub fn variables(&self) -> impl Iterator<Item = &Ident> {
        self.nodes().filter_map(|node| match &node.kind {
            Kind::Name(name) | Kind::As(name, _) if name.1 > 0 && name.0 != "_" => Some(name),
            _ => None,
        })
    }
}

pub struct Reader<'a> {
    /// The position of a field among those of a constructor.
    pub field: &'a dyn Fn(&str, &str) -> Option<usize>,
    /// Where the later items of each block start.
    pub separated: Vec<Position>,
}

impl Reader<'_> {
    /// The operations of a module. A method has the name `m C` in its class, and `m C T` in an instance.
    pub fn module(&mut self, module: &Tree) -> Vec<(String, Declaration)> {
        let mut operations = Vec::new();
        for item in module.fields.last().map_or(&[][..], |list| &list.fields) {
            let (owner, items) = match (&*item.tag, &item.fields[..]) {
                ("ClassDecl", [_, class, .., body]) => (format!(" {}", ident(class).0), &body.fields[..]),
                ("InstanceDecl", [_, class, of, body]) => {
                    (format!(" {} {}", ident(class).0, head(of)), &body.fields[..])
                }
                _ => (String::new(), std::slice::from_ref(item)),
            };
            for declaration in items.iter().filter_map(|item| self.declaration(item)) {
                if let Kind::Name((name, _)) = &declaration.left.kind {
                    operations.push((format!("{name}{owner}"), declaration));
                }
            }
        }
        operations
    }

    fn block<T>(&mut self, list: &Tree, item: fn(&mut Self, &Tree) -> Option<T>) -> Vec<T> {
        self.separated.extend(list.fields.iter().skip(1).map(|later| later.span.start));
        list.fields.iter().filter_map(|tree| item(self, tree)).collect()
    }

    fn declaration(&mut self, tree: &Tree) -> Option<Declaration> {
        let (left, clauses) = match (&*tree.tag, &tree.fields[..]) {
            ("FunctionDecl", [name, equations]) => (name, self.block(equations, Self::equation)),
            ("PatternDecl", [pattern, right]) => (pattern, vec![self.clause(tree.span, Vec::new(), right)?]),
            _ => return None,
        };
        Some(Declaration { span: tree.span, left: self.expression(left), clauses })
    }

    fn equation(&mut self, tree: &Tree) -> Option<Clause> {
        let [left, right] = &tree.fields[..] else { return None };
        let patterns = if tree.tag == "Alt" { vec![self.expression(left)] } else { self.parameters(left) };
        self.clause(tree.span, patterns, right)
    }

    fn parameters(&mut self, left: &Tree) -> Vec<Expr> {
        match (&*left.tag, &left.fields[..]) {
            ("OpLhs", [first, _, second]) => self.all([first, second]),
            ("FunLhs" | "ApLhs", [inner, more]) => {
                self.parameters(inner).into_iter().chain(self.all(&more.fields)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn clause(&mut self, span: Span, patterns: Vec<Expr>, right: &Tree) -> Option<Clause> {
        let [values, locals] = &right.fields[..] else { return None };
        let mut bodies = Vec::new();
        for guarded in if values.tag == LIST { &values.fields[..] } else { &[] } {
            let [guard, value] = &guarded.fields[..] else { return None };
            let span = guarded.span.through(value.span);
            bodies.push(Body { span, guard: Some(self.expression(guard)), value: self.expression(value) });
        }
        if bodies.is_empty() {
            bodies.push(Body { span: values.span, guard: None, value: self.expression(values) });
        }
        let span = span.through(bodies.last()?.span);
        Some(Clause { span, patterns, bodies, locals: self.block(locals, Self::declaration) })
    }

    fn all<'t>(&mut self, trees: impl IntoIterator<Item = &'t Tree<'t>>) -> Vec<Expr> {
        trees.into_iter().map(|tree| self.expression(tree)).collect()
    }

    fn expression(&mut self, tree: &Tree) -> Expr {
        let span = tree.span;
        let kind = match (&*tree.tag, &tree.fields[..]) {
            ("Paren" | "ParenPattern" | "Typed", [inner, ..]) => return self.expression(inner),
            ("Ident" | "QualIdent" | "Variable" | "VariablePattern" | "InfixOp", _) => Kind::Name(ident(tree)),
            ("Constructor" | "InfixConstr", _) => Kind::Construct(ident(tree).0, Vec::new()),
            ("ConstructorPattern", [name, parts]) => Kind::Construct(ident(name).0, self.all(&parts.fields)),
            ("InfixPattern", [left, name, right]) => Kind::Construct(ident(name).0, self.all([left, right])),
            ("Tuple" | "TuplePattern", [parts]) => Kind::Construct(tuple(parts), self.all(&parts.fields)),
            ("List" | "ListPattern", [items]) => return list(span, self.all(&items.fields)),
            ("LiteralPattern", [string]) if string.tag == "String" => {
                let codes = string.fields.iter().flat_map(|text| text.tag.chars()).map(|c| u32::from(c).to_string());
                return list(span, codes.map(|code| construct(span, &code, [])).collect());
            }
            ("LiteralPattern", [literal]) => Kind::Construct(ident(literal).0, Vec::new()),
            ("NegativePattern", [literal]) => Kind::Construct(format!("-{}", ident(literal).0), Vec::new()),
            ("Record" | "RecordPattern", [name, fields]) => self.record(ident(name).0, fields),
            ("AsPattern", [name, inner]) => Kind::As(ident(name), Box::new(self.expression(inner))),
            ("Apply", [function, argument]) => return apply(span, self.expression(function), self.all([argument])),
            ("FunctionPattern", [name, parts]) => return apply(span, self.expression(name), self.all(&parts.fields)),
            ("InfixApply" | "InfixFuncPattern", [left, operator, right]) => {
                return apply(span, self.expression(operator), self.all([left, right]));
            }
            ("LeftSection", [left, operator]) => return apply(span, self.expression(operator), self.all([left])),
            ("RightSection" | "UnaryMinus" | "EnumFrom" | "EnumFromThen" | "EnumFromTo" | "EnumFromThenTo", parts) => {
                return implied(span, self.all(parts));
            }
            ("Lambda", [patterns, body]) => return lambda(span, self.all(&patterns.fields), self.expression(body)),
            ("Let", [locals, body]) => {
                Kind::Let(self.block(locals, Self::declaration), Box::new(self.expression(body)))
            }
            ("Case", [_, tested, branches]) => {
                Kind::Case(Box::new(self.expression(tested)), self.block(branches, Self::equation))
            }
            ("IfThenElse", [tested, yes, no]) => {
                return conditional(span, self.expression(tested), self.expression(yes), self.expression(no));
            }
            ("ListCompr", [item, statements]) => return self.comprehension(span, item, &statements.fields),
            ("Do", [statements, last]) => {
                self.separated.extend(statements.fields.iter().chain([last]).skip(1).map(|later| later.span.start));
                let last = self.expression(last);
                return statements.fields.iter().rfold(last, |rest, statement| self.action(statement, rest));
            }
            ("Literal", _) => Kind::Other(Vec::new()),
            (_, parts) => Kind::Other(self.all(parts)),
        };
        Expr {
            span: if span == Span::default() { tree.fields.last().map_or(span, |last| last.span) } else { span },
            kind,
        }
    }

    fn record(&mut self, constructor: String, fields: &Tree) -> Kind {
        let mut parts = Vec::new();
        for field in &fields.fields {
            let [label, value] = &field.fields[..] else { continue };
            let Some(position) = (self.field)(&constructor, &ident(label).0) else { continue };
            parts.resize_with(parts.len().max(position + 1), || blank(fields.span));
            parts[position] = self.expression(value);
        }
        Kind::Construct(constructor, parts)
    }

    fn comprehension(&mut self, span: Span, item: &Tree, statements: &[Tree]) -> Expr {
        let Some((first, later)) = statements.split_first() else { return list(span, self.all([item])) };
        let is_mapped = later.is_empty() && first.tag == "StmtBind";
        let rest = if is_mapped { self.expression(item) } else { self.comprehension(span, item, later) };
        match (&*first.tag, &first.fields[..]) {
            ("StmtExpr", [test]) => conditional(span, self.expression(test), rest, blank(span)),
            ("StmtBind", [pattern, items]) => match self.expression(pattern) {
                variable @ Expr { kind: Kind::Name(_), .. } => {
                    implied(span, vec![lambda(span, vec![variable], rest), self.expression(items)])
                }
                pattern => {
                    let step = matching(span, pattern, Expr { span, kind: Kind::Other(vec![rest]) });
                    let step = lambda(span, vec![blank(span), blank(span)], step);
                    implied(span, vec![step, blank(span), self.expression(items)])
                }
            },
            _ => self.action(first, rest),
        }
    }

    /// A statement of `do`, before the `rest`.
    fn action(&mut self, statement: &Tree, rest: Expr) -> Expr {
        let span = Span { start: statement.span.start, end: statement.span.end.max(rest.span.end) };
        match (&*statement.tag, &statement.fields[..]) {
            ("StmtDecl", [locals]) => {
                Expr { span, kind: Kind::Let(self.block(locals, Self::declaration), Box::new(rest)) }
            }
            ("StmtBind", [pattern, first]) => {
                let next = match self.expression(pattern) {
                    variable @ Expr { kind: Kind::Name(_), .. } => lambda(span, vec![variable], rest),
                    pattern => lambda(span, vec![blank(span)], matching(span, pattern, rest)),
                };
                implied(span, vec![self.expression(first), next])
            }
            (_, first) => implied(span, self.all(first).into_iter().chain([rest]).collect()),
        }
    }
}

/// The name or the literal at the end of a tree.
fn ident(tree: &Tree) -> Ident {
    match (&*tree.tag, &tree.fields[..]) {
        ("Ident", [name, scope]) => (name.tag.to_string(), scope.tag.parse().unwrap_or(0)),
        (_, [.., last]) => ident(last),
        (tag, []) => (tag.into(), 0),
    }
}

/// The constructor at the head of a type.
fn head(of: &Tree) -> String {
    match (&*of.tag, of.fields.first()) {
        ("ListType", _) => LIST.into(),
        ("ArrowType", _) => "(->)".into(),
        ("TupleType", Some(parts)) => tuple(parts),
        ("ConstructorType", _) | (_, None) => ident(of).0,
        (_, Some(first)) => head(first),
    }
}

fn tuple(parts: &Tree) -> String {
    format!("({})", ",".repeat(parts.fields.len().saturating_sub(1)))
}

fn blank(span: Span) -> Expr {
    Expr { span, kind: Kind::Other(Vec::new()) }
}

fn construct<const N: usize>(span: Span, name: &str, parts: [Expr; N]) -> Expr {
    Expr { span, kind: Kind::Construct(name.into(), parts.into()) }
}

fn list(span: Span, items: Vec<Expr>) -> Expr {
    items.into_iter().rfold(construct(span, LIST, []), |rest, item| construct(span, ":", [item, rest]))
}

fn apply(span: Span, mut function: Expr, more: Vec<Expr>) -> Expr {
    if let Kind::Apply(_, arguments) | Kind::Construct(_, arguments) = &mut function.kind {
        arguments.extend(more);
        return Expr { span, kind: function.kind };
    }
    Expr { span, kind: Kind::Apply(Box::new(function), more) }
}

/// A call of an operation that the text does not name.
fn implied(span: Span, arguments: Vec<Expr>) -> Expr {
    apply(span, blank(span), arguments)
}

fn simple(span: Span, patterns: Vec<Expr>, value: Expr) -> Clause {
    Clause { span, patterns, bodies: vec![Body { span: value.span, guard: None, value }], locals: Vec::new() }
}

fn lambda(span: Span, patterns: Vec<Expr>, body: Expr) -> Expr {
    Expr { span, kind: Kind::Lambda(Box::new(simple(span, patterns, body))) }
}

fn conditional(span: Span, tested: Expr, yes: Expr, no: Expr) -> Expr {
    let branch = |name, value: Expr| simple(value.span, vec![construct(span, name, [])], value);
    Expr { span, kind: Kind::If(Box::new(tested), vec![branch("True", yes), branch("False", no)]) }
}

/// The test of a pattern before `<-`.
fn matching(span: Span, pattern: Expr, rest: Expr) -> Expr {
    let tested = Box::new(blank(pattern.span));
    let branches = vec![simple(span, vec![pattern], rest), simple(span, vec![blank(span)], blank(span))];
    Expr { span, kind: Kind::Case(tested, branches) }
}
