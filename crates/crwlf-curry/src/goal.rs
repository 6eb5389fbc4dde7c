//! The text of a goal.
//!
//! A goal is added to a copy of the user's module, and it may come from a certificate. So it must be certain to stay
//! inside the brackets that are put around it, or it could add rules to the program.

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
        let lines = format!("\n {}\n ", self.body.replace('\n', "\n "));
        let has_where = tokens::tokens(&self.body).any(|token| token.text == "where");
        let value = if has_where { format!("(case () of {{ _ ->{lines}}})") } else { format!("({lines})") };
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

/// Refuses open brackets, and all that the front end might split into other tokens than we do.
fn check(text: &str, tokens: &[Token]) -> Result<()> {
    let refuse = |at, message: &str| Err(Error::new(message).at_byte("<goal>", text, at));
    let mut open = Vec::new();
    for token in tokens {
        let after_quote = || text[..token.at].ends_with(|c: char| !c.is_ascii() || c.is_ascii_alphanumeric());
        match (token.kind, token.text) {
            (Kind::Comment, _) => return refuse(token.at, "a goal cannot hold a comment"),
            (Kind::Literal, literal)
                if literal.contains("\\^") || literal.contains(char::is_control) || literal.contains("\\ ") =>
            {
                return refuse(token.at, "a literal in a goal cannot hold a gap, a control character or `\\^`");
            }
            (Kind::Literal, literal) if literal.starts_with('\'') && after_quote() => {
                return refuse(token.at, "put a space before this character");
            }
            (Kind::Literal, _) => {}
            (_, other) if other.contains("--") => return refuse(token.at, "a goal cannot hold `--`"),
            (Kind::Word, word) if word.contains('\'') && !word.is_ascii() => {
                return refuse(token.at, "a name with a prime in a goal must be ASCII");
            }
            (Kind::Mark, "'" | "\"") => return refuse(token.at, "this literal is not closed"),
            (Kind::Mark, "#") if text[token.at..].starts_with("#fail") || text[token.at..].starts_with("#bot") => {
                return refuse(token.at, "the only claim about a Curry expression is `<| {#fail}`");
            }
            (Kind::Mark, "#") if text[..token.at].trim_end_matches([' ', '\t']).ends_with('\n') => {
                return refuse(token.at, "a line of a goal cannot start with `#`");
            }
            (Kind::Mark, "(" | "[" | "{") => open.push(token),
            (Kind::Mark, ")" | "]" | "}") => {
                let pair = open.pop().map(|opening| [opening.text, token.text].concat());
                if !matches!(pair.as_deref(), Some("()" | "[]" | "{}")) {
                    return refuse(token.at, &format!("this `{}` closes nothing", token.text));
                }
            }
            _ => {}
        }
    }
    match open.pop() {
        Some(token) => refuse(token.at, &format!("this `{}` is not closed", token.text)),
        None if tokens.is_empty() => refuse(0, "the goal is empty"),
        None => Ok(()),
    }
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
    fn a_goal_cannot_leave_its_brackets() {
        for goal in [
            "1); f _ = (2",
            "1 {- ",
            "1 -- (",
            "0xF'(' ) ; f = ( ')'",
            "\"\\^\\\" ) \"",
            "x }; f = {",
            "1\n#endif",
            "é'('",
        ] {
            assert!(parse(goal).is_err(), "{goal}");
        }
    }

    #[test]
    fn only_spaces_without_meaning_are_ignored() {
        let same =
            |first, second| Expression::new(first).unwrap().spelling() == Expression::new(second).unwrap().spelling();
        assert!(same("winning [1,2..3]", "winning  [1, 2 .. 3]"));
        assert!(
            !same("f x y", "f xy") && !same("\"a b\"", "\"ab\"") && !same("A.+ 1", "A .+ 1") && !same("1.5", "1 . 5")
        );
    }
}
