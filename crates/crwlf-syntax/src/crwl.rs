//! The statements of a `.crwl` program, and goals given on their own.

use crate::decode::normalise;
use crate::default::Defaults;
use crate::lexer::{Dialect, Token, TokenKind};
use crate::locals::{WHERE, WHERE_HELP};
use crate::name::{CALCULUS, quoted};
use crate::parser::{GoalSyntax, Parser, RuleSyntax, Shape};
use crate::report::{Fault, Report, Source, Span};
use crate::resolve::Resolver;
use crate::{Calculus, Diagnostic, Diagnostics, Goal, Loader, Parsed, Program, Question, Relation, hint};

enum Statement {
    Rule(RuleSyntax),
    Goal(GoalSyntax),
    /// A calculus, and whether the rule for cycles is added to it.
    Calculus((Calculus, bool), Span),
}

pub(crate) fn read(source: Source<'_>, loader: &Loader) -> Result<Parsed, Diagnostics> {
    let (mut program, mut report) = (Program::new(), Report::default());
    program.sugar.labelled = loader.labelled.then(Vec::new);
    let mut resolver = Resolver::new(&mut program, &mut report, source);
    let mut parser = Parser::new(source, Dialect::Crwl);
    let mut defaults = Defaults::default();
    let mut goals = Vec::new();

    while parser.token.kind != TokenKind::End && !resolver.report.is_full() {
        let first = parser.token;
        let outcome = parser.statement().and_then(|statement| {
            match statement {
                Statement::Goal(goal) => goals.push(goal),
                Statement::Calculus(calculus, span) => choose(resolver.program, calculus, span)?,
                Statement::Rule(rule) => {
                    if let (Some(function), Some(span)) = (resolver.rule(&parser.items, &rule), rule.default) {
                        defaults.mark_last_rule(&mut resolver, function, span);
                    }
                }
            }
            Ok(())
        });
        match outcome {
            Ok(()) => _ = parser.eat(TokenKind::Stop),
            Err(fault) => {
                resolver.report.error(source, || fault);
                parser.recover(first);
            }
        }
    }
    if !resolver.report.has_errors() {
        resolver.check_spelling_of_rules();
    }
    defaults.translate(&mut resolver);
    resolver.finish_rules();

    // Goals come last, so that they have no effect on the numbering of the program.
    let goals: Vec<_> = goals.iter().filter_map(|goal| resolver.goal(goal, Dialect::Crwl)).collect();
    resolver.check_spelling_of_goals(goals.iter().map(|written| &written.goal));
    if !loader.goals_elsewhere && !resolver.report.has_errors() {
        goals.iter().for_each(|written| resolver.add_goal(written));
    }
    Ok(Parsed { warnings: report.finish()?, program })
}

fn choose(program: &mut Program, (calculus, wellfounded): (Calculus, bool), span: Span) -> Result<(), Fault> {
    if program.calculus.is_none_or(|earlier| (earlier, program.wellfounded) == (calculus, wellfounded)) {
        (program.calculus, program.wellfounded) = (Some(calculus), wellfounded);
        return Ok(());
    }
    Err(Fault::new(span, "an earlier directive names another calculus", "keep one `calculus` directive"))
}

impl Program {
    /// Reads a goal about this program. It may be written with `?-` and a full stop.
    ///
    /// The constructors and free variables of the goal are added to the program's symbols, but the
    /// goal is not added to [`goals`](Self::goals). The warnings are of likely slips.
    /// [`ask`](Self::ask) does the same, and says more about the goal.
    ///
    /// # Errors
    ///
    /// If the text is not a goal. The program is then unchanged.
    pub fn parse_goal(&mut self, text: &str) -> Result<(Goal, Vec<Diagnostic>), Diagnostics> {
        self.ask(text).map(|(question, warnings)| (question.goal, warnings))
    }

    /// Reads a goal as [`parse_goal`](Self::parse_goal) does, with what is needed to read its result.
    ///
    /// If the goal has `where`, or reaches a free variable, it may add rules. They change no other goal.
    ///
    /// ```
    /// let mut program = crwlf_syntax::parse("half.crwl", "twice(z) -> z. twice(s(X)) -> s(s(twice(X))).")?.program;
    /// let (question, _warnings) = program.ask("twice(N) == 4 where N free")?;
    /// assert_eq!(question.unknowns, ["N"]);
    /// let domain = question.domain.unwrap();
    /// assert_eq!(domain.iter().map(|&c| &program.symbol(c).name).collect::<Vec<_>>(), ["z", "s"]);
    /// # Ok::<(), crwlf_syntax::Diagnostics>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a goal. The rules are then unchanged.
    pub fn ask(&mut self, text: &str) -> Result<(Question, Vec<Diagnostic>), Diagnostics> {
        let dialect = if self.is_rec() { Dialect::RecGoal } else { Dialect::Crwl };
        let (question, warnings) = self.read_goal(text, dialect, true)?;
        Ok((Question { text: text.to_owned(), ..question }, warnings))
    }

    pub(crate) fn read_goal(
        &mut self,
        text: &str,
        dialect: Dialect,
        check_spelling: bool,
    ) -> Result<(Question, Vec<Diagnostic>), Diagnostics> {
        let name = "<goal>";
        let source = Source { name, text: &normalise(name, text)? };
        let syntax = Parser::new(source, dialect).lone_goal().map_err(|fault| fault.place(source))?;

        let (mut report, known) = (Report::default(), self.symbols.len());
        let mut resolver = Resolver::new(self, &mut report, source);
        let written = resolver.goal(&syntax, dialect);
        match &written {
            Some(written) if check_spelling => resolver.check_spelling_of_goals([&written.goal].into_iter()),
            Some(_) => {}
            None => self.forget_symbols(known),
        }
        let warnings = report.finish()?;
        let written = written.expect("a goal is only refused with an error");
        Ok((self.translate(&written).map_err(|fault| fault.place(source))?, warnings))
    }
}

impl Parser<'_> {
    fn lone_goal(&mut self) -> Result<GoalSyntax, Fault> {
        self.eat(TokenKind::Query);
        let goal = self.goal()?;
        self.eat(TokenKind::Stop);
        let help = match self.text() {
            WHERE => WHERE_HELP,
            _ => "a goal is `e`, `e <| {t, ...}`, `e -> t`, or two terms with `==`, `<>`, `>/<` or `</>` between them",
        };
        self.expect(TokenKind::End, "the end of the goal", help)?;
        Ok(goal)
    }

    fn statement(&mut self) -> Result<Statement, Fault> {
        if self.eat(TokenKind::Query) {
            return Ok(Statement::Goal(self.goal()?));
        }
        if !self.at_keyword() {
            return Ok(Statement::Rule(self.rule(None)?));
        }
        let keyword = self.advance().span;
        if self.source.slice(keyword) != CALCULUS {
            return Ok(Statement::Rule(self.rule(Some(keyword))?));
        }
        let calculus = match self.text() {
            "paper" => (Calculus::Paper, false),
            "pruned" => (Calculus::Pruned, false),
            "wellfounded" => (Calculus::Pruned, true),
            _ => return Err(self.unexpected("`paper`, `pruned` or `wellfounded`", "write it as in `calculus pruned.`")),
        };
        Ok(Statement::Calculus(calculus, self.advance().span))
    }

    fn rule(&mut self, default: Option<Span>) -> Result<RuleSyntax, Fault> {
        let (before, first) = (self.previous, self.token);
        if !matches!(
            first.kind,
            TokenKind::Name | TokenKind::Quoted | TokenKind::Variable | TokenKind::Numeral | TokenKind::OpenList
        ) {
            let help = match first.kind {
                TokenKind::Close | TokenKind::CloseList => "no bracket is open here: delete this one",
                TokenKind::Comma | TokenKind::Relation(_) | TokenKind::Bar => {
                    "conditions follow `<=`, as in `f(X) -> e <= X == a, p(X)`"
                }
                _ => "a rule is written `f(X) -> e.` or `f(X) -> e <= conditions.`, and a goal `?- e.`",
            };
            return Err(self.unexpected("a rule or a goal", help));
        }
        self.items.clear();
        let head = self.term().map_err(|fault| self.foreign_rule().unwrap_or(fault))?;
        if !self.eat(TokenKind::Arrow) {
            return Err(self.no_arrow(before, first));
        }
        let body = self.term()?;
        let mut conditions = Vec::new();
        let mut separator = TokenKind::If;
        while self.eat(separator) {
            separator = TokenKind::Comma;
            let left = self.term()?;
            let (relation, right) = match self.token.kind {
                TokenKind::Relation(_) => (self.rule_relation()?, self.term()?),
                _ => {
                    self.push(Shape::True, 0, self.previous.span);
                    (Relation::Joinable, left.end..left.end + 1)
                }
            };
            conditions.push((relation, left, right));
        }
        let locals = self.locals()?;
        let span = Span { end: self.previous.span.end, ..default.unwrap_or(first.span) };
        Ok(RuleSyntax { head, body, conditions, locals, default, span })
    }

    /// The relation of a condition.
    pub fn rule_relation(&mut self) -> Result<Relation, Fault> {
        match self.token.kind {
            TokenKind::Relation(relation @ (Relation::Joinable | Relation::Divergent)) => {
                self.advance();
                Ok(relation)
            }
            TokenKind::Relation(_) => Err(Fault::new(
                self.token.span,
                format!("{} can only be used in goals", quoted(self.text())),
                "put the condition in a function of its own, and test that with `fails`",
            )),
            _ => Err(self.unexpected("`=` or `<>`", "a condition compares two terms")),
        }
    }

    /// A head that does not parse is best explained by a `=` or `:-` further along its line.
    #[cold]
    fn foreign_rule(&self) -> Option<Fault> {
        let mut ahead = self.lookahead();
        while !ahead.token.starts_line
            && !matches!(ahead.token.kind, TokenKind::Arrow | TokenKind::Stop | TokenKind::End)
        {
            if matches!(ahead.text(), "=" | ":-") {
                return Some(hint::stray(self.source, ahead.token.span));
            }
            ahead.advance();
        }
        None
    }

    /// Guesses what a term that is not followed by an arrow was meant to be.
    #[cold]
    fn no_arrow(&self, before: Token, first: Token) -> Fault {
        let follows_on =
            !first.starts_line && before.kind != TokenKind::Stop && self.source.slice(before.span) != "default";
        if self.source.text[first.span.start as usize..].starts_with("REC-SPEC") {
            return Fault::new(first.span, "this is a .rec specification", "give the file the extension `.rec`");
        }
        if let Some(keyword) = [first, before].iter().find(|token| self.source.slice(token.span) == WHERE) {
            let message = "this `where` does not stand between a rule or goal and a variable";
            return Fault::new(keyword.span, message, WHERE_HELP);
        }
        if follows_on && self.token.kind != TokenKind::Stray {
            let word = self.source.slice(first.span);
            let help = match word {
                "if" | "when" => "conditions follow `<=`, as in `f(X) -> e <= X == a`",
                _ => "arguments go in parentheses, as in `f(X, Y)`, and conditions are separated by `,`",
            };
            return Fault::new(first.span, format!("expected the end of the statement, found {}", quoted(word)), help);
        }
        let help = match self.token.kind {
            TokenKind::Relation(_) if before.kind != TokenKind::Stop => {
                "if this is a condition of the rule before, put `<=` or `,` before it"
            }
            TokenKind::Stop | TokenKind::End => {
                "the Prolog fact `p(a).` is written `p(a) -> true.`, and a goal starts with `?-`"
            }
            TokenKind::If => "a rule has a result before its conditions, as in `p(X) -> true <= q(X)`",
            _ if self.token.starts_line => "a rule is written `f(X) -> e`, and a goal starts with `?-`",
            _ => hint::EQUATION,
        };
        self.unexpected("`->`", help)
    }
}
