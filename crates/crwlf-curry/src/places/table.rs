//! Reads the places of a translated program off the sites that its rules have kept.

use crwlf_syntax::{Node, Program, TermId};
use hashbrown::HashMap;

use super::sources::{Sources, Test};
use super::{Call, FunctionSource, Place, RuleSource, Table};
use crate::code::{Code, Definition, Rule};
use crate::expr::{Expr, Sym, Var};
use crate::names::{self, Meaning, Part};

/// `program` has the `rules`, in their order.
pub fn table(sources: &Sources, code: &Code, rules: &[(Sym, Vec<Rule>)], program: &Program) -> Table {
    let mut table = Table { files: sources.files.clone(), ..Table::default() };
    let mut maker = Maker { sources, code, program, helpers: HashMap::new() };
    let mut end = rules.iter().map(|(_, rules)| rules.len()).sum();
    // A helper comes after the rule that calls it, and that rule has to know where the helper stands.
    for (function, rules) in rules.iter().rev().filter(|_| !sources.files.is_empty()) {
        end -= rules.len();
        let Meaning::Curry { part, .. } = names::meaning(&code[*function].name) else { continue };
        let scopes: Vec<_> = rules.iter().map(|rule| maker.scope(rule)).collect();
        let Some((scope, source)) = maker.function(*function, part, rules, &scopes) else { continue };
        for ((position, rule), own) in (end..).zip(rules).zip(scopes) {
            table.rules.insert(position, maker.rule(position, rule, own.unwrap_or(scope)));
        }
        if !matches!(part, Part::Whole | Part::Method | Part::Lambda | Part::Solved | Part::Field) {
            maker.helpers.insert(*function, (scope, source.place.clone()));
        }
        if let Node::Apply(symbol, _) = program.node(program.rules()[end].head) {
            table.names.insert(program.symbol(symbol).name.clone(), symbol);
            table.functions.insert(symbol, source);
        }
    }
    table
}

struct Maker<'a> {
    sources: &'a Sources,
    code: &'a Code,
    program: &'a Program,
    /// The functions that stand for an expression, each with the scope and the place of that.
    helpers: HashMap<Sym, (usize, Place)>,
}

impl Maker<'_> {
    /// The scope of the first part of an expression that the user wrote. Above it are only calls of the runtime.
    fn scope_of(&self, expr: &Expr) -> Option<usize> {
        expr.nodes().find_map(|node| {
            let helper = || Some(self.helpers.get(&node.symbol()?)?.0);
            self.sources.at(node.site()).map(|label| label.scope).or_else(helper)
        })
    }

    /// The innermost of those of its body, its conditions and its patterns. Of equals, the body's is the latest.
    fn scope(&self, rule: &Rule) -> Option<usize> {
        let patterns = rule.patterns.iter().flat_map(Expr::nodes).filter(|node| node.symbol().is_some());
        let matched = patterns.filter_map(|node| Some(self.sources.at(node.site())?.scope));
        let tested = rule.conditions.iter().map(|condition| &condition.sides[0]).chain([&rule.body]);
        matched.chain(tested.filter_map(|expr| self.scope_of(expr))).max_by_key(|&it| self.sources.scopes[it].depth)
    }

    fn name(&self, variable: Var, scope: usize) -> String {
        let declared = self.code.declared.get(&variable);
        let mut around = self.sources.around(scope).map(|scope| &self.sources.scopes[scope].variables);
        declared.and_then(|declared| around.find_map(|names| names.get(declared))).map_or("_", |name| name).into()
    }

    /// A function with the scope that it stands in, unless none of its rules is the user's.
    fn function(
        &self,
        function: Sym,
        part: Part,
        rules: &[Rule],
        scopes: &[Option<usize>],
    ) -> Option<(usize, FunctionSource)> {
        let sources = self.sources;
        let mut known: Vec<_> = scopes.iter().flatten().copied().collect();
        known.dedup();
        let is_around_all = |&outer: &usize| known.iter().all(|&inner| sources.around(inner).any(|it| it == outer));
        let root = sources.around(*known.first()?).last()?;
        let test =
            rules.iter().filter(|_| part == Part::Case).find_map(|rule| sources.at(rule.patterns[0].site())?.test);
        let (scope, place, alternatives, test) = match (part, test.map(|test| &sources.tests[test])) {
            (_, Some(test @ Test { scope, span, alternatives, .. })) => {
                (*scope, sources.place(*scope, *span), alternatives, Some(test))
            }
            (Part::Whole | Part::Method | Part::Lambda | Part::Solved, _) => {
                (root, sources.place_of(root), &sources.scopes[root].alternatives, None)
            }
            _ => {
                let scope = sources.around(known[0]).find(is_around_all).unwrap_or(root);
                (scope, sources.place_of(scope), &known, None)
            }
        };
        let parameters =
            if let Definition::Body(parameters, _) = &self.code[function].definition { &parameters[..] } else { &[] };
        let is_whole = matches!(part, Part::Whole | Part::Method | Part::Solved);
        let operation = &sources.scopes[root].operation;
        let arity = sources.scopes[root].arity.filter(|_| matches!(part, Part::Whole | Part::Lambda));
        let source = FunctionSource {
            operation: operation.to_string(),
            is_part: !is_whole || sources.scopes[root].name != **operation,
            place,
            alternatives: alternatives.iter().map(|&alternative| sources.place_of(alternative)).collect(),
            tested: test.and_then(|test| Some(sources.place(scope, test.tested?))),
            parameters: parameters.iter().map(|&parameter| self.name(parameter, scope)).collect(),
            captured: arity.map_or(0, |written| parameters.len().saturating_sub(written)),
            fork: test.map(|test| test.fork),
            is_pattern: part == Part::Field,
        };
        Some((scope, source))
    }

    fn rule(&self, position: usize, rule: &Rule, scope: usize) -> RuleSource {
        let variables = rule.patterns.iter().flat_map(Expr::variables).map(|variable| self.name(variable, scope));
        let (name, place) = (self.sources.scopes[scope].name.clone(), self.sources.place_of(scope));
        let mut source = RuleSource { name, place, variables: variables.collect(), calls: Vec::new() };
        let written = &self.program.rules()[position];
        let sides = written.conditions.iter().flat_map(|condition| [condition.left, condition.right]);
        let mut pending: Vec<(&Expr, TermId)> =
            rule.expressions().zip([written.body].into_iter().chain(sides)).collect();
        while let Some((expr, term)) = pending.pop() {
            let (Expr::Apply(symbol, arguments), Node::Apply(function, terms)) = (expr, self.program.node(term)) else {
                continue;
            };
            pending.extend(arguments.iter().zip(terms.iter().copied()).rev());
            if !self.code.is_data(*symbol) {
                let own = self.sources.at(expr.site()).map(|label| self.sources.place(label.scope, label.span));
                let place = own.or_else(|| Some(self.helpers.get(symbol)?.1.clone()));
                source.calls.push(Call { term, function, place: place.unwrap_or_else(|| source.place.clone()) });
            }
        }
        source
    }
}
