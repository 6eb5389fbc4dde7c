//! The grammar of terms and goals, which both languages share.
//!
//! A term is parsed to a flat list in postfix order, so that nothing recurses on its depth.

use std::ops::Range;

use crate::lexer::{Dialect, Lexer, Token, TokenKind};
use crate::locals::LocalSyntax;
use crate::name::{CALCULUS, DEFAULT, quoted};
use crate::report::{Fault, Source, Span};
use crate::{Relation, hint};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Name,
    Quoted,
    Variable,
    Numeral,
    Bottom,
    Fail,
    Nil,
    Cons,
    /// The `true` of a condition that is written without a relation.
    True,
}

/// One node of a term. Its arguments are the `arity` terms before it.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub shape: Shape,
    pub arity: u32,
    pub span: Span,
}

/// A term, as a range of the items of its statement.
pub(crate) type Term = Range<usize>;

/// A rule whose names have not been looked up. The head starts at item 0.
pub(crate) struct RuleSyntax {
    pub head: Term,
    pub body: Term,
    pub conditions: Vec<(Relation, Term, Term)>,
    pub locals: Vec<LocalSyntax>,
    /// The place of the keyword `default`.
    pub default: Option<Span>,
    pub span: Span,
}

pub(crate) enum GoalForm {
    Evaluate,
    Sas(Vec<Term>),
    Constraint(Relation, Term),
    Reduce(Term),
}

/// A goal whose names have not been looked up.
pub(crate) struct GoalSyntax {
    pub items: Vec<Item>,
    pub left: Term,
    pub form: GoalForm,
    /// The items after the operator.
    pub right: Range<usize>,
    pub locals: Vec<LocalSyntax>,
    pub span: Span,
}

/// A bracket that is still open, with the number of terms finished inside it.
struct Frame {
    opener: Opener,
    span: Span,
    count: u32,
}

#[derive(Clone, Copy)]
enum Opener {
    Call(Shape),
    List,
    /// A list after its `|`.
    Tail,
}

pub(crate) struct Parser<'t> {
    pub source: Source<'t>,
    /// The next token, which has not been consumed.
    pub token: Token,
    /// The last token consumed.
    pub previous: Token,
    /// The terms of the current statement.
    pub items: Vec<Item>,
    pub dialect: Dialect,
    lexer: Lexer<'t>,
    frames: Vec<Frame>,
}

impl<'t> Parser<'t> {
    pub fn new(source: Source<'t>, dialect: Dialect) -> Self {
        Self::within(source, Span::new(0, source.text.len()), dialect)
    }

    pub fn within(source: Source<'t>, span: Span, dialect: Dialect) -> Self {
        let mut lexer = Lexer::new(source.text, span, dialect);
        let token = Token { starts_line: true, ..lexer.next() };
        // The start of a text is like the end of a statement.
        let span = Span { end: span.start, ..span };
        let previous = Token { kind: TokenKind::Stop, span, starts_line: true };
        Self { source, token, previous, items: Vec::new(), lexer, frames: Vec::new(), dialect }
    }

    pub fn advance(&mut self) -> Token {
        self.previous = std::mem::replace(&mut self.token, self.lexer.next());
        self.previous
    }

    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, kind: TokenKind, wanted: &str, help: &str) -> Result<(), Fault> {
        if self.eat(kind) { Ok(()) } else { Err(self.unexpected(wanted, help)) }
    }

    /// The token after the next.
    pub fn peek(&self) -> Token {
        self.lexer.clone().next()
    }

    /// A parser at the same token, for looking further ahead.
    pub fn lookahead(&self) -> Self {
        Self { items: Vec::new(), lexer: self.lexer.clone(), frames: Vec::new(), ..*self }
    }

    /// The text of the next token.
    pub fn text(&self) -> &'t str {
        self.source.slice(self.token.span)
    }

    /// Whether the next token is `default` or `calculus` before a name, where it is a keyword.
    pub fn at_keyword(&self) -> bool {
        self.token.kind == TokenKind::Name
            && matches!(self.text(), DEFAULT | CALCULUS)
            && self.dialect == Dialect::Crwl
            && matches!(self.peek().kind, TokenKind::Name | TokenKind::Quoted)
    }

    #[cold]
    pub fn unexpected(&self, wanted: &str, help: &str) -> Fault {
        let end = self.previous.span.end;
        let after_previous = Span { start: end, end };
        let (span, found) = match self.token.kind {
            TokenKind::Stray => return hint::stray(self.source, self.token.span),
            TokenKind::End => (after_previous, "nothing more".into()),
            // What is missing belongs on the line that has ended.
            _ if self.token.starts_line && self.previous.kind != TokenKind::Stop => {
                (after_previous, format!("a new line with {}", quoted(self.text())))
            }
            _ => (self.token.span, quoted(self.text())),
        };
        Fault::new(span, format!("expected {wanted}, found {found}"), help)
    }

    /// After a fault in the statement that starts with `first`, skips to where the next may start:
    /// past a full stop, or to a line that is indented no further.
    #[cold]
    pub fn recover(&mut self, first: Token) {
        let indent = |token: Token| {
            let before = self.source.text[..token.span.start as usize].chars().rev();
            before.take_while(|&c| c.is_whitespace() && c != '\n' && c != '\r').count()
        };
        let margin = indent(first);
        let mut lexer = self.lexer.clone();
        let mut token = self.token;
        loop {
            let can_start = matches!(token.kind, TokenKind::Name | TokenKind::Quoted | TokenKind::Query);
            let starts_next = token.starts_line && can_start && token.span != first.span && indent(token) <= margin;
            if starts_next || matches!(token.kind, TokenKind::End | TokenKind::Stop) {
                break;
            }
            token = lexer.next();
        }
        (self.lexer, self.token) = (lexer, token);
        self.eat(TokenKind::Stop);
        self.previous.kind = TokenKind::Stop;
    }

    pub fn push(&mut self, shape: Shape, arity: u32, span: Span) {
        self.items.push(Item { shape, arity, span });
    }

    pub fn term(&mut self) -> Result<Term, Fault> {
        let start = self.items.len();
        self.frames.clear();
        loop {
            if self.open()? && self.close()? {
                return Ok(start..self.items.len());
            }
        }
    }

    /// Reads the start of a term, and tells whether that is all of it.
    fn open(&mut self) -> Result<bool, Fault> {
        let span = self.token.span;
        let shape = match self.token.kind {
            TokenKind::Name if self.at_keyword() && !self.peek().starts_line => return Err(self.no_term()),
            TokenKind::Name => Shape::Name,
            TokenKind::Quoted => Shape::Quoted,
            TokenKind::Variable => Shape::Variable,
            TokenKind::Numeral => Shape::Numeral,
            TokenKind::Bottom => Shape::Bottom,
            TokenKind::Fail => Shape::Fail,
            TokenKind::OpenList => Shape::Nil,
            _ => return Err(self.no_term()),
        };
        self.advance();
        let opener = match shape {
            Shape::Nil => (!self.eat(TokenKind::CloseList)).then_some(Opener::List),
            _ => self.eat(TokenKind::Open).then_some(Opener::Call(shape)),
        };
        match opener {
            Some(opener) => self.frames.push(Frame { opener, span, count: 0 }),
            None => self.push(shape, 0, span),
        }
        Ok(opener.is_none())
    }

    /// After a term, closes every bracket that ends here, and tells whether none is left open.
    fn close(&mut self) -> Result<bool, Fault> {
        while let Some(frame) = self.frames.last_mut() {
            frame.count += 1;
            let Frame { opener, span, count } = *frame;
            match (opener, self.token.kind) {
                (Opener::Call(_) | Opener::List, TokenKind::Comma) => {
                    self.advance();
                    return Ok(false);
                }
                (Opener::List, TokenKind::Bar) => {
                    frame.opener = Opener::Tail;
                    self.advance();
                    return Ok(false);
                }
                (Opener::Call(shape), TokenKind::Close) => self.push(shape, count, span),
                (Opener::List, TokenKind::CloseList) => {
                    self.push(Shape::Nil, 0, span);
                    (0..count).for_each(|_| self.push(Shape::Cons, 2, span));
                }
                (Opener::Tail, TokenKind::CloseList) => (1..count).for_each(|_| self.push(Shape::Cons, 2, span)),
                _ => return Err(self.unclosed(opener, span)),
            }
            self.advance();
            self.frames.pop();
        }
        Ok(true)
    }

    #[cold]
    fn no_term(&self) -> Fault {
        let help = match (self.previous.kind, self.token.kind) {
            (TokenKind::Open, TokenKind::Close) => "a name without arguments is written without parentheses",
            (_, TokenKind::Open) => "parentheses only follow a name; for a tuple use a constructor, as in `pair(a, b)`",
            (TokenKind::Comma, _) => "add a term after the comma, or delete the comma",
            _ => "a term is a variable, a name, a name with arguments as in `f(a, X)`, a list or a numeral",
        };
        self.unexpected("a term", help)
    }

    #[cold]
    fn unclosed(&self, opener: Opener, span: Span) -> Fault {
        match opener {
            Opener::Call(_) => {
                let name = quoted(self.source.slice(span));
                self.unexpected("`,` or `)`", &format!("the arguments of {name} are not closed yet"))
            }
            Opener::List => self.unexpected("`,`, `|` or `]`", "a list is written `[a, b]` or `[a, b|Rest]`"),
            Opener::Tail => self.unexpected("`]`", "one term follows the `|`: the rest of the list"),
        }
    }

    /// A goal of any form, without `?-` and full stop.
    pub fn goal(&mut self) -> Result<GoalSyntax, Fault> {
        self.items.clear();
        let start = self.token.span.start;
        let left = self.term()?;
        let form = if let TokenKind::Relation(relation) = self.token.kind {
            self.advance();
            GoalForm::Constraint(relation, self.term()?)
        } else if self.eat(TokenKind::Arrow) {
            GoalForm::Reduce(self.term()?)
        } else if self.eat(TokenKind::Sas) {
            GoalForm::Sas(self.set()?)
        } else {
            GoalForm::Evaluate
        };
        if self.token.kind == TokenKind::Comma {
            return Err(self.unexpected(
                "the end of the goal",
                "a goal is one statement: give several goals, or put the conditions in a rule",
            ));
        }
        let right = left.end..self.items.len();
        let locals = self.locals()?;
        let span = Span { start, end: self.previous.span.end };
        Ok(GoalSyntax { items: std::mem::take(&mut self.items), left, form, right, locals, span })
    }

    fn set(&mut self) -> Result<Vec<Term>, Fault> {
        const HELP: &str = "a set is written in braces, as in `coin <| {z, s(z)}`";
        self.expect(TokenKind::OpenSet, "`{`", HELP)?;
        if self.token.kind == TokenKind::CloseSet {
            return Err(Fault::new(
                Span { end: self.token.span.end, ..self.previous.span },
                "the set after `<|` is empty, which no derivation can give",
                "to state that the expression has no value, write `<| {#fail}`",
            ));
        }
        let mut members = vec![self.term()?];
        while self.eat(TokenKind::Comma) {
            members.push(self.term()?);
        }
        self.expect(TokenKind::CloseSet, "`,` or `}`", HELP)?;
        Ok(members)
    }
}
