//! The text of a goal. What keeps it from changing the program is in `frontend/goals.rs`.

use crate::error::{Error, Result};
use crate::tokens::{self, Kind, Token};

/// How a goal says that its expression has no value.
const FAILS: [&str; 5] = ["<|", "{", "#", "fail", "}"];

/// An expression, with the variables that it is to be solved for.
#[derive(Clone, Debug)]
pub struct Expression {
    /// With its `where … free`.
    pub text: String,
    body: String,
    pub unknowns: Vec<String>,
}

/// A goal's expression, and whether the goal claims that it fails.
pub fn parse(goal: &str) -> Result<(Expression, bool)> {
    let tokens: Vec<_> = tokens::tokens(goal).collect();
    let claim = tokens.windows(FAILS.len()).find(|window| window.iter().map(|token| token.text).eq(FAILS));
    let text = match claim {
        Some([first, .., last]) => {
            let after = &goal[last.at + 1..];
            if tokens::tokens(after).next().is_some_and(|next| next.text != "where") {
                return Err(
                    Error::new("`<| {#fail}` must follow the whole expression").at_byte("<goal>", goal, first.at)
                );
            }
            format!("{}{after}", goal[..first.at].trim_end())
        }
        _ => goal.to_owned(),
    };
    Ok((Expression::new(text.trim())?, claim.is_some()))
}

impl Expression {
    pub fn new(text: &str) -> Result<Self> {
        let tokens: Vec<_> = tokens::tokens(text).collect();
        check(text, &tokens)?;
        let (body, unknowns) = match tokens.iter().rposition(|token| token.text == "where") {
            Some(start) => {
                declared(&tokens[start + 1..]).map_or((text, vec![]), |names| (&text[..tokens[start].at], names))
            }
            None => (text, Vec::new()),
        };
        Ok(Expression { text: text.into(), body: body.trim_end().into(), unknowns })
    }

    /// It is the same for expressions that differ only in spaces which cannot matter. Those of layout can.
    pub fn spelling(&self) -> Vec<String> {
        if self.text.contains('\n') {
            return vec![self.text.clone()];
        }
        tokens::tokens(&self.text).map(|token| token.text.into()).collect()
    }

    /// An operation whose value is the expression's, or `(value, (x, (y, ())))` if there are unknowns.
    ///
    /// Its first line is not indented, and the expression is on lines of its own.
    pub fn definition(&self, name: &str) -> String {
        let has_where = tokens::tokens(&self.body).any(|token| token.text == "where");
        if has_where { self.between(name, "(case () of { _ ->", "})") } else { self.between(name, "(", ")") }
    }

    /// An operation that has the expression in other brackets than [`Self::definition`], where no alternative of a
    /// `case` can follow it.
    pub fn repetition(&self, name: &str) -> String {
        self.between(name, &format!("[let\n  {name}'value ="), &format!("in {name}'value]"))
    }

    /// The bracket that is probably why the front end refuses it.
    pub fn odd_bracket(&self) -> Option<Error> {
        let blame = |token: Token, fault| {
            Error::new(format!("this `{}` {fault}", token.text)).at_byte("<goal>", &self.text, token.at)
        };
        let mut open = Vec::new();
        for token in tokens::tokens(&self.text) {
            match token.text {
                "(" | "[" | "{" => open.push(token),
                ")" | "]" | "}" => {
                    let pair = open.pop().map(|opening| [opening.text, token.text].concat());
                    if !matches!(pair.as_deref(), Some("()" | "[]" | "{}")) {
                        return Some(blame(token, "closes nothing"));
                    }
                }
                _ => {}
            }
        }
        open.pop().map(|token| blame(token, "is not closed"))
    }

    fn between(&self, name: &str, open: &str, close: &str) -> String {
        let value = format!("{open}\n   {}\n {close}", self.body.replace('\n', "\n   "));
        if self.unknowns.is_empty() {
            return format!("{name} = {value}");
        }
        let bindings = self.unknowns.iter().rfold("()".to_owned(), |rest, unknown| format!("({unknown}, {rest})"));
        format!("{name} = let {{ {} free }} in ({value}, {bindings})", self.unknowns.join(", "))
    }
}

/// The names in `x, y free`.
fn declared(tokens: &[Token]) -> Option<Vec<String>> {
    let pairs = tokens.chunks(2).enumerate().map(|(index, pair)| {
        let follows = if 2 * index + 2 == tokens.len() { "free" } else { "," };
        matches!(pair, [name, next] if tokens::is_identifier(name.text) && next.text == follows)
            .then(|| pair[0].text.into())
    });
    pairs.collect::<Option<Vec<_>>>().filter(|names| !names.is_empty())
}

/// Refuses what would not be part of the expression.
fn check(text: &str, tokens: &[Token]) -> Result<()> {
    let refuse = |at, message: &str| Err(Error::new(message).at_byte("<goal>", text, at));
    for token in tokens {
        if ["#fail", "#bot"].iter().any(|name| text[token.at..].starts_with(name)) {
            return refuse(token.at, "the only claim about a Curry expression is `<| {#fail}`");
        } else if token.kind == Kind::Comment {
            return refuse(token.at, "a goal cannot hold a comment");
        }
    }
    // A `#define` would reach the next goal. The front end finds it by lines, whatever the tokens are.
    let mut marks = text.match_indices('#').map(|(at, _)| at);
    match marks.find(|&at| at_line_start(&text[..at])) {
        Some(at) => refuse(at, "a line of a goal cannot start with `#`"),
        None if tokens.is_empty() => refuse(0, "the goal is empty"),
        None => Ok(()),
    }
}

fn at_line_start(before: &str) -> bool {
    matches!(before.chars().rfind(|&c| c == '\n' || !c.is_whitespace()), None | Some('\n'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_goal_has_an_expression_unknowns_and_a_claim() {
        for goal in ["f x y <| {#fail} where x, y free", "f x y where x, y free <| { #fail }"] {
            let (expression, fails) = parse(goal).unwrap();
            assert_eq!(
                (expression.body.as_str(), &expression.unknowns[..], fails),
                ("f x y", &["x", "y"].map(String::from)[..], true)
            );
        }
        let (local, fails) = parse("f x \"<| {#fail}\" where x = free").unwrap();
        assert!(local.unknowns.is_empty() && !fails);
    }

    #[test]
    fn a_goal_is_nothing_but_an_expression() {
        for goal in ["1 {- ", "1 -- (", "1\n#endif", "f \"\\\n \u{a0}#define N 1\n\\\"", "f <| {#bot}", " "] {
            assert!(parse(goal).is_err(), "{goal}");
        }
    }

    #[test]
    fn only_spaces_without_meaning_are_ignored() {
        let same =
            |first, second| Expression::new(first).unwrap().spelling() == Expression::new(second).unwrap().spelling();
        assert!(same("winning [1,2..3]", "winning  [1, 2 .. 3]"));
        assert!(!same("f _'\"' \"a b\"", "f _'\"' \"a  b\""));
        assert!(
            !same("f x y", "f xy") && !same("\"a b\"", "\"ab\"") && !same("A.+ 1", "A .+ 1") && !same("1.5", "1 . 5")
        );
    }
}
