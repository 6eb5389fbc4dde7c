//! Tells a failure in the user's own Curry code, where one equation may have become several functions.

use crwlf_curry::{Fork, FunctionSource};
use crwlf_notation::print::{inert, shortened};
use crwlf_syntax::{Node, SymbolId};

use super::Blame;
use crate::causes::cause::Cause;
use crate::causes::guide::{Owner, Place};
use crate::causes::heap::{Call, Ref};
use crate::causes::replay::Failure;
use crate::causes::words::WIDTH;

/// The most local variables whose values are given.
const LOCALS: usize = 4;
/// With these the user writes a rule that fails, and the translation leaves it out or makes it a condition.
const EXPLICIT: [&str; 3] = ["failed", "cond", "&>"];

impl<'a> Blame<'_, 'a, '_> {
    /// The sentence is as definite as the places allow, and no more.
    pub(super) fn in_curry(mut self, failure: &Failure) -> Cause {
        let (guide, function) = (self.guide, self.function(failure.call));
        let (parts, (operation, text)) = (self.parts(failure.call), self.operation(failure.call));
        let source = guide.source(function).expect("the function is the user's");
        let rules = match &failure.refuted[..] {
            [] => guide.rules(function).to_vec(),
            refuted => refuted.iter().map(|&(rule, _)| rule).collect(),
        };
        let rules = Vec::from_iter(rules.iter().filter_map(|&rule| guide.places?.rule(rule as usize)));
        let has_case = rules.iter().any(|rule| rule.name.contains(" case in "));
        let is_guard = source.fork == Some(Fork::Guard)
            || !failure.refuted.is_empty() && rules.iter().all(|rule| rule.name.starts_with("guard "));

        let is_explicit = self.quote_explicit(source);
        if is_guard {
            self.earlier_guards(&parts);
        }
        let is_comparison = self.conditions(failure);
        let places = source.alternatives.iter().chain(rules.iter().map(|rule| &rule.place));
        places.filter_map(Place::of).for_each(|place| self.quote(place.line));
        self.locals(&parts);

        let (is_clash, matched) =
            (failure.refuted.is_empty(), self.replay.heap.arguments(failure.call).last().copied());
        let message = match matched.filter(|_| source.is_pattern && is_clash) {
            _ if is_explicit => format!("{text} fails in these lines"),
            Some(node) => format!("the pattern does not match {} in {text}", self.words.value(self.replay, node)),
            _ if parts.len() == 1 && !has_case && guide.owner(function) != Owner::Goal => {
                format!("no rule applies to {text}")
            }
            _ if is_guard => format!("no guard holds in {text}"),
            _ if is_comparison || is_clash && (has_case || source.fork == Some(Fork::Case)) => {
                match self.tested(&parts, source) {
                    Some(node) => format!("no branch matches {} in {text}", self.words.value(self.replay, node)),
                    None => format!("no pattern matches in {text}"),
                }
            }
            _ => format!("{text} fails in these lines"),
        };
        self.finish(operation, message, text)
    }

    /// Each guard of an equation but the last is a part, with its value as the first argument.
    fn earlier_guards(&mut self, parts: &[Call]) {
        for &part in parts.iter().rev() {
            let (source, heap) = (self.guide.source(self.function(part)), &self.replay.heap);
            if let Some(FunctionSource { fork: Some(Fork::Guard), tested: Some(guard), .. }) = source
                && let Some((SymbolId::FALSE, _)) = heap.data(heap.arguments(part)[0])
            {
                self.note(guard.line, format!("{} is False", shortened(&guard.text, WIDTH)));
            }
        }
    }

    /// Notes those that fail, and says whether the last is the comparison by which a `case` tests for a literal.
    fn conditions(&mut self, failure: &Failure) -> bool {
        let (program, mut is_comparison) = (self.guide.program, false);
        for (count, &(rule, condition)) in (1..).zip(&failure.refuted) {
            let condition = program.rules()[rule as usize].conditions[condition as usize];
            let is_test = matches!(program.node(condition.right), Node::Apply(SymbolId::TRUE, _));
            let test = self.guide.call(rule, condition.left).filter(|_| is_test);
            is_comparison = test.is_some_and(|test| test.text.starts_with("case "));
            if let Some(test) = test.filter(|_| !is_comparison) {
                self.note(test.line, format!("{} is False", shortened(&test.text, WIDTH)));
            } else if let Some(sides) = failure.sides.filter(|_| !is_test && count == failure.refuted.len()) {
                let [left, right] = sides.map(|side| self.words.value(self.replay, side));
                self.note(self.guide.rule(rule).map_or(0, |place| place.line), format!("{left} is not {right}"));
            }
        }
        is_comparison
    }

    /// The node of the call that a `case` tests. A later part of the same `case` tests only a piece of that.
    fn tested(&self, parts: &[Call], source: &FunctionSource) -> Option<Ref> {
        let (heap, tested) = (&self.replay.heap, source.tested.as_ref()?);
        let mut firsts = parts.iter().filter_map(|&part| heap.arguments(part).first().copied());
        firsts.find(|&node| {
            heap.parent(node).and_then(|it| self.guide.call(it.rule, heap.node(node).term)) == Some(tested)
        })
    }

    /// Quotes the lines that fail in so many words, and says whether there are any.
    fn quote_explicit(&mut self, source: &'a FunctionSource) -> bool {
        let is_explicit = |line: &str| {
            let code = line.split("-- ").next().unwrap_or(line);
            code.split(|c: char| !(c.is_alphanumeric() || "_'&>".contains(c))).any(|word| EXPLICIT.contains(&word))
        };
        let Some(Place { file, line, last_line, .. }) = Place::of(&source.place) else {
            return is_explicit(&source.place.text);
        };
        let lines = Vec::from_iter((line..=last_line).filter(|&line| is_explicit(self.guide.line(file, line))));
        lines.iter().for_each(|&line| self.quote(line));
        !lines.is_empty()
    }

    /// Gives the values of the variables that the parts of an operation have, beyond its arguments.
    fn locals(&mut self, parts: &[Call]) {
        let (heap, mut locals) = (&self.replay.heap, Vec::<(&str, _)>::new());
        let source = |&call: &Call| self.guide.source(self.function(call));
        let Some(operation) = parts.last() else { return };
        let shown = &heap.arguments(*operation)[source(operation).map_or(0, |it| it.captured)..];
        for part in parts {
            for (name, node) in source(part).into_iter().flat_map(|it| &it.parameters).zip(heap.arguments(*part)) {
                let is_known = shown.contains(node) || locals.iter().any(|local| local.0 == name);
                locals.extend((name != "_" && !is_known && locals.len() < LOCALS).then_some((name.as_str(), *node)));
            }
        }
        let values = locals.into_iter().map(|(name, node)| (name, self.words.value(self.replay, node)));
        let values = Vec::from_iter(values.filter(|it| it.1 != "…").map(|(name, value)| format!("{name} = {value}")));
        self.remarks.extend((!values.is_empty()).then(|| inert(format!("where: {}", values.join(", ")))));
    }
}
