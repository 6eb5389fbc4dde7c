//! The hook through which a source language has a derivation shown in its own words.

use std::borrow::Cow;

use crwlf_check::format::Symbol;

use crate::term::Term;

/// How to write the terms and rules of one program. Whatever a method leaves open is written as in `.crwl`.
///
/// A notation changes only the display: nothing that it says is checked.
pub trait Notation {
    /// How the top of a term is written. The printer goes on to the parts, and abridges what is too wide.
    ///
    /// `context` is 0 for a whole term, 1 for a side of a constraint, and otherwise what the enclosing form gave to
    /// [`Form::part`], such as a precedence. No more than `width` characters or parts can be shown, so a long list
    /// need not be read to its end. A form that says less than the term, such as a number that is too long, must hold
    /// `…`: without it, different terms must differ.
    ///
    /// Each argument that is looked at counts as work, and a term that takes much more than it writes is cut.
    fn form<'a>(&self, _term: &Term<'a>, _context: u8, _width: usize) -> Option<Form<'a>> {
        None
    }

    /// What a function is called: in `rule 2 of …`, and in a call that has no form.
    fn name(&self, _function: &Symbol) -> Option<String> {
        None
    }

    /// How much a reader wants to see of a function.
    fn role(&self, _function: &Symbol) -> Role {
        Role::Shown
    }

    /// The source's name for an argument of a helper: the local or free variable that is bound to it.
    fn parameter(&self, _function: &Symbol, _index: usize) -> Option<String> {
        None
    }

    /// The source of the program rule at this position.
    fn rule(&self, _position: u32) -> Option<Written> {
        None
    }

    /// The user's own files, which [`Written::lines`] points into.
    fn files(&self) -> &[File] {
        &[]
    }

    /// The notation for `--internals`, if this one hides something of a translation.
    fn internal(&self) -> Option<&dyn Notation> {
        None
    }
}

/// Leaves everything open.
pub(crate) struct Plain;

impl Notation for Plain {}

/// How much a reader wants to see of a function. `--internals` shows all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The user wrote it.
    Shown,
    /// A translation made it of the user's code, as for a `case`. `--why` passes over it to what it leads to.
    Helper,
    /// Its calls are shown, but not how they are derived: arithmetic, or the generator of a free variable.
    Folded,
    /// It is folded, and only has its arguments evaluated. `--why` speaks of those in its place.
    Hidden,
}

impl Role {
    /// Whether its rules are displayed at work.
    pub fn is_opened(self) -> bool {
        matches!(self, Role::Shown | Role::Helper)
    }
}

/// A program rule as its source has it. A field that is left empty is taken from the certificate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// What to call it in place of `rule 2 of path`.
    pub name: Option<String>,
    /// The whole rule.
    pub text: Option<String>,
    /// Where it stands, such as `graph.crwl:7`.
    pub place: Option<String>,
    /// The position of the rule that the user wrote, if this is a copy or a part of it. It then goes by that rule's
    /// name and text, and is not listed.
    pub original: Option<u32>,
    /// The names of its variables, by their number in the certificate. One that the user did not name is `_`.
    pub variables: Vec<String>,
    /// Its lines, if it stands in one of the user's own files.
    pub lines: Option<Lines>,
    /// Whether it is a library's or a translation's. It is then not quoted, and a helper's is not displayed at work.
    pub is_foreign: bool,
}

/// A source file.
#[derive(Clone, Debug, Default)]
pub struct File {
    /// What to call it, such as `Orders.curry`.
    pub name: String,
    /// All that it holds.
    pub text: String,
}

/// Some lines of a source file. They count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lines {
    /// A position in [`Notation::files`].
    pub file: usize,
    /// The first line.
    pub first: usize,
    /// The last line.
    pub last: usize,
}

/// Text with terms in it: `Form::new("(").part("", a, 7).part(" + ", b, 7).close(")")`.
#[derive(Clone)]
pub struct Form<'a> {
    pub(crate) open: Cow<'a, str>,
    pub(crate) parts: Vec<Part<'a>>,
    pub(crate) close: Cow<'a, str>,
}

#[derive(Clone)]
pub(crate) struct Part<'a> {
    pub before: Cow<'a, str>,
    pub term: Term<'a>,
    pub context: u8,
}

impl<'a> Form<'a> {
    /// A form that starts with this text. A literal needs no more.
    pub fn new(open: impl Into<Cow<'a, str>>) -> Self {
        Form { open: open.into(), parts: Vec::new(), close: "".into() }
    }

    /// Adds a term, and the text before it. `context` comes back in [`Notation::form`].
    pub fn part(mut self, before: impl Into<Cow<'a, str>>, term: Term<'a>, context: u8) -> Self {
        self.parts.push(Part { before: before.into(), term, context });
        self
    }

    /// Adds to the text after the last part. It is written even if parts are left out.
    pub fn close(self, close: impl Into<Cow<'a, str>>) -> Self {
        Form { close: self.close + close.into(), ..self }
    }
}
