//! The tokens of a FlatCurry file, which is a Haskell term.

use std::borrow::Cow;

use crate::error::{Error, Result};

/// The names of the control characters, by code.
const CONTROLS: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
    DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

pub struct Lexer<'t> {
    text: &'t str,
    /// The start of the next token. It is kept past white space and comments.
    pub at: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut lexer = Lexer { text, at: 0 };
        lexer.advance(0);
        lexer
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn advance(&mut self, bytes: usize) {
        let mut rest = self.text[self.at + bytes..].trim_start();
        // Tools note in a comment at the top of the file what they have done to it.
        while let Some((_, after)) = rest.strip_prefix("{-").and_then(|comment| comment.split_once("-}")) {
            rest = after.trim_start();
        }
        self.at = self.text.len() - rest.len();
    }

    pub fn eat(&mut self, mark: char) -> bool {
        let found = self.rest().starts_with(mark);
        if found {
            self.advance(1);
        }
        found
    }

    pub fn expect(&mut self, mark: char) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn expected(&self, what: &str) -> Error {
        let word = self.peek_word();
        let found: String =
            if word.is_empty() { self.rest().chars().take(1).collect() } else { word.chars().take(40).collect() };
        match found.as_str() {
            "" => Error::new(format!("expected {what}, but the file ends")),
            _ => Error::new(format!("expected {what}, found `{found}`")),
        }
    }

    /// The name or the number that comes next, or nothing.
    pub fn peek_word(&self) -> &'t str {
        let rest = self.rest();
        let continues = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'+');
        &rest[..rest.bytes().position(|byte| !continues(byte)).unwrap_or(rest.len())]
    }

    /// Takes the next word, if `meaning` makes sense of it.
    pub fn word<T>(&mut self, what: &str, meaning: impl FnOnce(&'t str) -> Option<T>) -> Result<T> {
        let word = self.peek_word();
        let meant = meaning(word).ok_or_else(|| self.expected(what))?;
        self.advance(word.len());
        Ok(meant)
    }

    pub fn string(&mut self) -> Result<Cow<'t, str>> {
        let inside = self.rest().strip_prefix('"').ok_or_else(|| self.expected("a string"))?;
        if let Some(end) = inside.find(['"', '\\']).filter(|&end| inside[end..].starts_with('"')) {
            self.advance(end + 2);
            return Ok(inside[..end].into());
        }
        let codes = self.quoted('"')?.into_iter();
        codes.map(char::from_u32).collect::<Option<_>>().ok_or_else(|| Error::new("a name holds a surrogate"))
    }

    pub fn character(&mut self) -> Result<u32> {
        match self.quoted('\'')?[..] {
            [code] => Ok(code),
            _ => Err(Error::new("a character literal must hold one character")),
        }
    }

    fn quoted(&mut self, quote: char) -> Result<Vec<u32>> {
        let mut rest = self.rest().strip_prefix(quote).ok_or_else(|| self.expected(&format!("`{quote}`")))?;
        let mut codes = Vec::new();
        loop {
            let next = rest.chars().next().ok_or_else(|| Error::new("this literal is not closed"))?;
            rest = &rest[next.len_utf8()..];
            if next == quote {
                self.advance(self.rest().len() - rest.len());
                return Ok(codes);
            } else if next != '\\' {
                codes.push(next.into());
            } else if let Some(after) = rest.strip_prefix('&') {
                rest = after;
            } else {
                let (code, length) = escape(rest).ok_or_else(|| Error::new("this literal has an unknown escape"))?;
                codes.push(code);
                rest = &rest[length..];
            }
        }
    }
}

/// The code of the escape that follows a backslash, and its length.
fn escape(text: &str) -> Option<(u32, usize)> {
    let number = |skip: usize, radix: u32| {
        let digits = text[skip..].split(|c: char| !c.is_digit(radix)).next()?;
        let code = u32::from_str_radix(digits, radix).ok().filter(|&code| code <= u32::from(char::MAX))?;
        Some((code, skip + digits.len()))
    };
    match *text.as_bytes() {
        [b'0'..=b'9', ..] => number(0, 10),
        [b'o', ..] => number(1, 8),
        [b'x', ..] => number(1, 16),
        [b'^', letter @ b'@'..=b'_', ..] => Some((u32::from(letter - b'@'), 2)),
        [mark @ (b'\\' | b'"' | b'\''), ..] => Some((mark.into(), 1)),
        [letter @ b'a'..=b'z', ..] => Some((7 + "abtnvfr".find(char::from(letter))? as u32, 1)),
        // SOH comes before SO, so the longer name wins.
        _ => (0..)
            .zip(CONTROLS.split(' '))
            .chain([(127, "DEL")])
            .find_map(|(code, name)| text.starts_with(name).then_some((code, name.len()))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_haskells() {
        let mut lexer = Lexer::new(r#""\SOH\SO\&H\1234\&5\x41\o101\^A\DEL\n\\\"""#);
        assert_eq!(lexer.string().unwrap(), "\u{1}\u{e}H\u{4d2}5AA\u{1}\u{7f}\n\\\"");
        for bad in [r"'\1114112'", r"'\q'", "'ab'", "''", "'a", r"'\"] {
            assert!(Lexer::new(bad).character().is_err(), "{bad}");
        }
    }
}
