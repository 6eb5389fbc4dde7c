//! Writes terms, goals and programs as `.crwl` text.

use std::fmt::{self, Write};

use crate::name::written;
use crate::program::{CONS, NIL};
use crate::sugar::Written;
use crate::{Calculus, Condition, Goal, Kind, Node, Program, Relation, Rule, Symbol, SymbolId, TermId};

impl Program {
    /// A term as source text. Past `limit` bytes it is cut, and ends in `…`.
    ///
    /// The time taken depends on the length of the text, not on the size of the term.
    /// The variables of a rule are written `X1`, `X2` and so on.
    pub fn term_text(&self, term: TermId, limit: usize) -> String {
        let mut printer = Printer::new(self, limit);
        printer.term(term);
        printer.finish()
    }

    /// A term that is stored elsewhere, without spaces or numerals. `top` gives the symbol and arguments of each part.
    pub fn tree_text<T>(&self, root: &T, top: impl Fn(&T) -> (SymbolId, &[T])) -> String {
        let mut printer = Printer::new(self, usize::MAX);
        printer.tree(root, ",", |part| {
            let (symbol, arguments) = top(part);
            Top::Apply(self.symbol(symbol), arguments)
        });
        printer.finish()
    }

    /// A goal as source text, without `?-` and full stop. Past `limit` bytes it is cut, and ends in `…`.
    pub fn goal_text(&self, goal: &Goal, limit: usize) -> String {
        let mut printer = Printer::new(self, limit);
        printer.goal(goal);
        printer.finish()
    }

    /// A goal with its `where`, as `.crwl` text that reads back as the same.
    pub(crate) fn written_text(&self, written: &Written) -> String {
        let mut printer = Printer::new(self, usize::MAX);
        printer.goal(&written.goal);
        for (index, local) in written.locals.iter().enumerate() {
            printer.put(format_args!("{} {}", if index == 0 { " where" } else { "," }, self.symbol(local.variable)));
            if let Some(value) = local.value {
                printer.put(" = ");
                printer.term(value);
            } else if written.locals.get(index + 1).is_none_or(|next| next.value.is_some()) {
                printer.put(" free");
            }
        }
        printer.finish()
    }
}

/// Text that [`parse`](crate::parse) reads as the same rules and goals.
///
/// A `.rec` program is written with `calculus pruned.`, the calculus that it starts in.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.wellfounded {
            writeln!(f, "calculus wellfounded.")?;
        } else if let Some(calculus) = self.calculus.or(self.is_rec().then_some(Calculus::Pruned)) {
            writeln!(f, "calculus {calculus}.")?;
        }
        let mut printer = Printer::new(self, usize::MAX);
        for rule in &self.rules {
            printer.text.clear();
            printer.rule(rule);
            writeln!(f, "{}.", printer.text)?;
        }
        for query in &self.goals {
            writeln!(f, "?- {}.", self.goal_text(&query.goal, usize::MAX))?;
        }
        Ok(())
    }
}

/// A term that no program holds, as source text. `top` gives the symbol, or the number of a rule's variable, and the
/// arguments of each part.
pub fn tree_text<'t, T>(root: &'t T, top: impl Fn(&'t T) -> (Result<&'t Symbol, u32>, &'t [T])) -> String {
    let program = Program::new();
    let mut printer = Printer::new(&program, usize::MAX);
    printer.tree(root, ", ", |part| match top(part) {
        (Ok(symbol), arguments) => Top::Apply(symbol, arguments),
        (Err(number), _) => Top::Variable(number),
    });
    printer.finish()
}

/// The name as source text writes it: in backticks unless it reads back without.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind, self.name.as_str()) {
            (Kind::Variable | Kind::Bottom | Kind::Fail, name) | (_, name @ NIL) => f.write_str(name),
            (_, name) => f.write_str(&written(name)),
        }
    }
}

/// The ASCII operator.
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Joinable => "==",
            Self::Divergent => "<>",
            Self::NotJoinable => ">/<",
            Self::NotDivergent => "</>",
        })
    }
}

/// `paper` or `pruned`.
impl fmt::Display for Calculus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Paper => "paper",
            Self::Pruned => "pruned",
        })
    }
}

/// How a term starts.
enum Top<'t, T> {
    Variable(u32),
    Numeral(usize),
    Apply(&'t Symbol, &'t [T]),
}

/// What is left to write.
enum Piece<'t, T> {
    Term(&'t T),
    /// The arguments after the first, and the closing parenthesis.
    Arguments(&'t [T]),
    /// The rest of a list, and the closing bracket.
    Tail(&'t T),
    CloseList,
}

struct Printer<'p> {
    program: &'p Program,
    text: String,
    limit: usize,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program, limit: usize) -> Self {
        Self { program, text: String::new(), limit }
    }

    fn finish(mut self) -> String {
        if self.text.len() > self.limit {
            let end = (0..=self.limit).rfind(|&at| self.text.is_char_boundary(at));
            self.text.truncate(end.unwrap_or(0));
            self.text.push('…');
        }
        self.text
    }

    fn put(&mut self, piece: impl fmt::Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{piece}");
    }

    fn rule(&mut self, rule: &Rule) {
        self.term(rule.head);
        self.put(" -> ");
        self.term(rule.body);
        for (index, condition) in rule.conditions.iter().enumerate() {
            self.put(if index == 0 { " <= " } else { ", " });
            self.condition(condition);
        }
    }

    fn condition(&mut self, condition: &Condition) {
        self.term(condition.left);
        self.put(format_args!(" {} ", condition.relation));
        self.term(condition.right);
    }

    fn goal(&mut self, goal: &Goal) {
        match goal {
            Goal::Evaluate(term) => self.term(*term),
            Goal::Constraint(condition) => self.condition(condition),
            Goal::Reduce(term, value) => {
                self.term(*term);
                self.put(" -> ");
                self.term(*value);
            }
            Goal::Sas(term, members) => {
                self.term(*term);
                self.put(" <| {");
                for (index, &member) in members.iter().enumerate() {
                    self.put(if index == 0 { "" } else { ", " });
                    self.term(member);
                }
                self.put("}");
            }
        }
    }

    fn term(&mut self, term: TermId) {
        let program = self.program;
        self.tree(&term, ", ", |&term| match (program.node(term), program.numeral_value(term)) {
            (Node::Variable(number), _) => Top::Variable(number),
            (_, Some(value @ 1..)) => Top::Numeral(value),
            (Node::Apply(symbol, arguments), _) => Top::Apply(program.symbol(symbol), arguments),
        });
    }

    fn tree<'t, T>(&mut self, root: &'t T, comma: &str, top: impl Fn(&'t T) -> Top<'t, T>) {
        let mut pending = vec![Piece::Term(root)];
        while self.text.len() <= self.limit
            && let Some(piece) = pending.pop()
        {
            match piece {
                Piece::Term(term) => self.start(top(term), &mut pending),
                Piece::Arguments([]) => self.text.push(')'),
                Piece::Arguments([next, rest @ ..]) => {
                    self.text += comma;
                    pending.extend([Piece::Arguments(rest), Piece::Term(next)]);
                }
                Piece::Tail(list) => match top(list) {
                    Top::Apply(symbol, []) if symbol.name == NIL => self.text.push(']'),
                    Top::Apply(symbol, [head, tail]) if symbol.name == CONS => {
                        self.text += comma;
                        pending.extend([Piece::Tail(tail), Piece::Term(head)]);
                    }
                    _ => {
                        self.text.push('|');
                        pending.extend([Piece::CloseList, Piece::Term(list)]);
                    }
                },
                Piece::CloseList => self.text.push(']'),
            }
        }
    }

    /// Writes a term up to its first argument.
    fn start<'t, T>(&mut self, top: Top<'t, T>, pending: &mut Vec<Piece<'t, T>>) {
        match top {
            Top::Variable(number) => self.put(format_args!("X{}", number + 1)),
            Top::Numeral(value) => self.put(value),
            Top::Apply(symbol, [head, tail]) if symbol.name == CONS => {
                self.text.push('[');
                pending.extend([Piece::Tail(tail), Piece::Term(head)]);
            }
            Top::Apply(symbol, []) => self.put(symbol),
            Top::Apply(symbol, [first, rest @ ..]) => {
                self.put(format_args!("{symbol}("));
                pending.extend([Piece::Arguments(rest), Piece::Term(first)]);
            }
        }
    }
}
