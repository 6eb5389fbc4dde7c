//! The format of the Rewrite Engines Competition, in its dialects of 2017 and 2019.

mod declarations;
mod imports;
mod outline;

use declarations::Declarations;
pub(crate) use imports::Location;
use imports::{Part, Specification};
use outline::Section;

use crate::lexer::{Dialect, TokenKind};
use crate::parser::{Parser, RuleSyntax};
use crate::report::{Fault, Report, Source, Span};
use crate::resolve::Resolver;
use crate::{Condition, Diagnostic, Diagnostics, Loader, Parsed, Program, Relation, Rule, SymbolId};

pub(crate) const HEADER: &str = "REC-SPEC";

pub(crate) fn read(root: Source<'_>, location: Option<Location>, loader: &Loader) -> Result<Parsed, Diagnostics> {
    let mut specification = Specification::gather(root, location, loader)?;
    let warnings = std::mem::take(&mut specification.warnings);
    let parts = |wanted: fn(Section) -> bool| specification.parts.iter().filter(move |part| wanted(part.section));
    let parser = |part: &Part| Parser::within(specification.source(part.file), part.span, Dialect::Rec);

    // A rule may use a symbol that a later file declares, so all declarations come first.
    let mut report = Report::default();
    let mut declarations = Declarations::new(specification.file_count());
    for part in parts(|section| !matches!(section, Section::Rules | Section::Goals)) {
        statements(parser(part), &mut report, |parser, _| declarations.read(parser, part.scope, part.section));
    }
    report.finish()?;
    let mut program = declarations.program().map_err(|name| {
        let message = format!("`{name}` is built in, and no name with primes is free for the declared `{name}`");
        Diagnostic::of_file(root.name, &message, "rename it")
    })?;

    program.sugar.labelled = loader.labelled.then(Vec::new);

    let mut report = warnings;
    for part in parts(|section| section == Section::Rules) {
        statements(parser(part), &mut report, |parser, report| {
            let rule = parser.rec_rule()?;
            let mut resolver = Resolver::new(&mut program, report, parser.source);
            resolver.rec_variables = Some(&declarations.variables[part.scope]);
            resolver.rule(&parser.items, &rule);
            Ok(())
        });
    }
    complete(&mut program);
    for part in parts(|section| section == Section::Goals) {
        statements(parser(part), &mut report, |parser, report| {
            if parser.text() == "get" && parser.peek().kind == TokenKind::Name && !program.declares("get") {
                let message = "a query in words belongs to the REC dialect of 2008, which is not read";
                return Err(Fault::new(parser.token.span, message, "under `EVAL`, write only the term"));
            }
            let goal = parser.goal()?;
            let mut resolver = Resolver::new(&mut program, report, parser.source);
            resolver.rec_variables = Some(&declarations.variables[part.scope]);
            if let Some(written) = resolver.goal(&goal, Dialect::Rec).filter(|_| !loader.goals_elsewhere) {
                resolver.add_goal(&written);
            }
            Ok(())
        });
    }
    Ok(Parsed { warnings: report.finish()?, program })
}

/// Reads statements until the text ends, going on after faults.
fn statements<'t>(
    mut parser: Parser<'t>,
    report: &mut Report,
    mut statement: impl FnMut(&mut Parser<'t>, &mut Report) -> Result<(), Fault>,
) {
    while parser.token.kind != TokenKind::End && !report.is_full() {
        let first = parser.token;
        if let Err(fault) = statement(&mut parser, report) {
            report.error(parser.source, || fault);
            parser.recover(first);
        }
    }
}

/// Gives each operation without rules the rule `f(X, ...) -> true <= true == false`, which always fails.
///
/// Without any rule it would have the empty SAS, from which false statements can be derived.
fn complete(program: &mut Program) {
    for function in program.functions_without_rules() {
        let variables = program.symbol(function).arity;
        let head = program.general_call(function);
        let (left, right) = (program.apply(SymbolId::TRUE, &[]), program.apply(SymbolId::FALSE, &[]));
        let conditions = vec![Condition { relation: Relation::Joinable, left, right }];
        program.rules.push(Rule { head, body: left, conditions, variables });
    }
}

impl Parser<'_> {
    fn rec_rule(&mut self) -> Result<RuleSyntax, Fault> {
        self.items.clear();
        let first = self.token.span;
        let head = self.term()?;
        self.expect(TokenKind::Arrow, "`->`", "a rule is written `f(X) -> e`, or `f(X) -> e if a = b and-if c <> d`")?;
        let body = self.term()?;
        let mut conditions = Vec::new();
        let mut keyword = "if";
        // Before a parenthesis, `if` is an operation that starts the next rule.
        while self.text() == keyword && self.peek().kind != TokenKind::Open {
            self.advance();
            keyword = "and-if";
            let left = self.term()?;
            conditions.push((self.rule_relation()?, left, self.term()?));
        }
        Ok(RuleSyntax {
            head,
            body,
            conditions,
            locals: Vec::new(),
            default: None,
            span: Span { end: self.previous.span.end, ..first },
        })
    }
}
