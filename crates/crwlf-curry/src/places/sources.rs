//! Where each part of the user's FlatCurry comes from. It is made before the translation, which only passes sites on.

use std::sync::Arc;

use hashbrown::HashMap;

use super::syntax::Reader;
use super::text::{Span, Text};
use super::{Place, SourceFile, align, tree};
use crate::expr::Site;
use crate::flat::{Expr, Module, Pattern, Variable};
use crate::frontend::Source;

#[derive(Default)]
pub struct Sources {
    pub(super) files: Vec<SourceFile>,
    texts: Vec<Text>,
    pub(super) scopes: Vec<Scope>,
    pub(super) tests: Vec<Test>,
    labels: Vec<Label>,
    /// By the address of an expression or a pattern, so the operations of a module must stay where they are.
    sites: HashMap<usize, Site>,
}

/// An operation or a lambda, or an equation, a guard or a branch inside one.
#[derive(Default)]
pub(super) struct Scope {
    pub text: usize,
    pub operation: Arc<str>,
    /// As in "guard 2 of discount".
    pub name: String,
    pub parent: Option<usize>,
    pub depth: usize,
    /// The left side that a guard belongs to.
    pub head: Option<Span>,
    pub span: Span,
    pub variables: HashMap<Variable, String>,
    /// Without a parent: the scopes of its equations, or of their guards.
    pub alternatives: Vec<usize>,
    /// If it is local: how many parameters the user wrote.
    pub arity: Option<usize>,
}

/// How the source decides between alternatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fork {
    /// By patterns.
    Case,
    /// By `if`, or by a test in a list comprehension.
    If,
    /// By a guard.
    Guard,
}

pub(super) struct Test {
    pub fork: Fork,
    pub scope: usize,
    pub span: Span,
    pub tested: Option<Span>,
    pub alternatives: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Label {
    pub scope: usize,
    pub span: Span,
    /// What a pattern is a branch of.
    pub test: Option<usize>,
}

impl Sources {
    /// Adds one of the `modules`, with the front end's syntax `tree`. If that cannot be read, it has no places.
    pub fn add(&mut self, module: &Module, source: &Source, tree: &str, modules: &[Module]) {
        let Some(tree) = tree::parse(tree) else { return };
        let mut reader =
            Reader { field: &|constructor, label| field(modules, constructor, label), separated: Vec::new() };
        let operations = reader.module(&tree);
        self.files.push(SourceFile { name: source.file.clone(), text: source.written.clone().unwrap_or_default() });
        let added = source
            .goal_lines
            .start
            .min(Some(&source.default_lines).filter(|it| !it.is_empty()).map_or(usize::MAX, |it| it.start));
        self.texts.push(Text::new(&source.file, &source.text, added, &reader.separated));
        align::align(self, module, &operations);
    }

    /// The site of an expression or a pattern of FlatCurry.
    pub fn site<T>(&self, node: &T) -> Site {
        self.sites.get(&std::ptr::from_ref(node).addr()).copied().unwrap_or_default()
    }

    pub(super) fn label<T>(&mut self, node: &T, scope: usize, span: Span, test: Option<usize>) {
        let label = Label { scope, span, test };
        if self.labels.last() != Some(&label) {
            self.labels.push(label);
        }
        self.sites.insert(std::ptr::from_ref(node).addr(), Site::new(self.labels.len() - 1));
    }

    pub(super) fn at(&self, site: Site) -> Option<&Label> {
        self.labels.get(site.index()?)
    }

    /// A new scope for an operation of the last module, or for a `part` of one that the front end has lifted.
    pub(super) fn operation(&mut self, operation: &str, part: Option<&str>, span: Span) -> usize {
        let name = part.map_or_else(|| operation.into(), |part| format!("{part} in {operation}"));
        self.scopes.push(Scope {
            text: self.texts.len() - 1,
            operation: operation.into(),
            name,
            span,
            ..Scope::default()
        });
        self.scopes.len() - 1
    }

    /// A scope and those around it.
    pub(super) fn around(&self, scope: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(scope), |&inner| self.scopes[inner].parent)
    }

    pub(super) fn place(&self, scope: usize, span: Span) -> Place {
        self.texts[self.scopes[scope].text].place(span)
    }

    pub(super) fn place_of(&self, scope: usize) -> Place {
        let Scope { text, head, span, .. } = self.scopes[scope];
        let mut place = self.place(scope, span);
        if let Some(head) = head {
            place.text = format!("{} {}", self.texts[text].quote(head), place.text);
        }
        place
    }
}

/// The position of a field among those of a constructor, as its selector shows.
fn field(modules: &[Module], constructor: &str, label: &str) -> Option<usize> {
    let selectors = modules.iter().flat_map(|module| &module.functions).filter(|it| &*it.name.local == label);
    selectors.filter_map(|selector| selector.body.as_ref()).find_map(|body| {
        let Expr::Case(_, branches) = body.untyped() else { return None };
        branches.iter().find_map(|branch| match branch {
            (Pattern::Constructor(name, fields), Expr::Variable(taken)) if &*name.local == constructor => {
                fields.iter().position(|field| field == taken)
            }
            _ => None,
        })
    })
}
