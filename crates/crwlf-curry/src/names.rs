//! The names of the translated program.
//!
//! | Name | Stands for |
//! | --- | --- |
//! | `Search.move` | an operation or a constructor |
//! | `Search.move case` | a part of it, or a method; see [`Part`] |
//! | `Search.move 2` | a further symbol that would have the same name |
//! | `Search.move /1` | its partial application to one argument |
//! | `?- #1` | the first goal; without labels, `?- move [1]` |
//! | `error: …`, `unsupported: …` | a call that cannot be decided |
//! | a name without a dot | a symbol of `runtime.crwl`, or a generator |

use std::borrow::Cow;
use std::fmt::Write;

use crate::files::digest;
use crate::flat::Name;

pub const NIL: &str = "[]";
pub const CONS: &str = "[|]";
pub const TEST_PROP: &str = "Test.Prop";
pub const GENERATOR: &str = "any";
/// It holds the bindings and the value of an answer, or what a [`Part::Solved`] function returns.
pub const RESULTS: &str = "results";
const GOAL: &str = "?- ";
const OPAQUE: [(Opacity, &str); 2] = [(Opacity::Error, "error: "), (Opacity::Unsupported, "unsupported: ")];

/// The most bytes taken from a name or a text. The rest of the format's 1,024 is room for what is added to it.
const LONGEST: usize = 400;

/// Why the calls of a function can never be decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opacity {
    /// Curry stops with a message.
    Error,
    /// Curry goes on, but the translation cannot follow it exactly.
    Unsupported,
}

/// What a symbol is to the operation that it is named after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The operation itself.
    Whole,
    Method,
    Dictionary,
    Primitive,
    Lambda,
    /// A `case`, with what it tests as the first argument.
    Case,
    /// The rest of it, such as the body of a `let` or a choice.
    Inner,
    /// It takes a variable's value out of a pattern, or a newtype's out of its constructor.
    Field,
    /// A newtype's constructor.
    Newtype,
    /// A variable of a recursive `let`.
    Recursive,
    /// The operation, changed to return the value that it binds a parameter to.
    Solved,
    /// Its set function.
    Set,
    /// Its call inside a set, which waits for a last argument `()`.
    Member,
}

const PARTS: [(Part, &str); 12] = [
    (Part::Method, "method"),
    (Part::Dictionary, "dictionary"),
    (Part::Primitive, "primitive"),
    (Part::Lambda, "lambda"),
    (Part::Case, "case"),
    (Part::Inner, "inner"),
    (Part::Field, "field"),
    (Part::Newtype, "newtype"),
    (Part::Recursive, "recursive"),
    (Part::Solved, "solved"),
    (Part::Set, "set"),
    (Part::Member, "member"),
];

/// Printable ASCII without backticks, in which `{e9}` stands for any other character.
pub fn escape(text: &str) -> String {
    text.chars().fold(String::new(), |mut escaped, c| {
        if matches!(c, ' '..='~') && !matches!(c, '`' | '{') {
            escaped.push(c);
        } else {
            let _ = write!(escaped, "{{{:x}}}", u32::from(c));
        }
        escaped
    })
}

/// Undoes [`escape`] for the characters that are `wanted`.
pub fn unescape(text: &str, wanted: impl Fn(char) -> bool) -> String {
    let mut pieces = text.split('{');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let decoded = piece.split_once('}').and_then(|(code, rest)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?).filter(|&c| wanted(c))?, rest))
        });
        let (first, rest) = decoded.unwrap_or(('{', piece));
        plain.push(first);
        plain.push_str(rest);
    }
    plain
}

/// The text for a reader. A certificate can hold any name, so only characters that are plain to see come back.
pub fn readable(text: &str) -> String {
    unescape(text, |c| c.is_ascii_graphic() || c.is_lowercase() || c.is_uppercase())
}

fn cut(mut text: String) -> String {
    if text.len() > LONGEST {
        text.truncate(LONGEST);
        text.push('…');
    }
    text
}

fn qualified(module: &str, local: &str) -> String {
    let word = |text| cut(escape(text).replace(' ', "{20}"));
    format!("{}.{}", word(module), word(local))
}

/// `owner` is the name of a symbol.
pub fn part(owner: &str, part: Part) -> String {
    let owner = owner.split(' ').next().filter(|first| first.contains('.')).unwrap_or("Main.crwlf'goal");
    PARTS.iter().find(|known| known.0 == part).map_or_else(|| owner.to_owned(), |(_, word)| format!("{owner} {word}"))
}

/// Where a symbol stands, for a message.
pub fn place(owner: &str) -> String {
    match meaning(owner) {
        Meaning::Curry { local: GOAL_OPERATION, .. } => "the goal".into(),
        _ => readable(&part(owner, Part::Whole)),
    }
}

pub fn constructor(name: &Name) -> String {
    match name.in_prelude() {
        Some("True") => "true".into(),
        Some("False") => "false".into(),
        Some("[]") => NIL.into(),
        Some(":") => CONS.into(),
        _ => qualified(&name.module, &name.local),
    }
}

/// What the user calls an operation. The front end's numbers are dropped, since unrelated edits change them.
pub fn operation(name: &Name, kind: Part) -> String {
    let (local, found) = written(&name.local);
    part(&qualified(&name.module, local), if kind == Part::Whole { found } else { kind })
}

/// The front end calls the local `g` of `f` something like `f.g.46`, and a method `_impl#show#Prelude.Show#M.T`.
fn written(local: &str) -> (&str, Part) {
    if let Some((owner, made)) = local.rsplit_once("._#") {
        return (written(owner).0, if made.starts_with("lambda") { Part::Lambda } else { Part::Field });
    }
    if let Some((numbered, number)) = local.rsplit_once('.')
        && !number.is_empty()
        && number.bytes().all(|byte| byte.is_ascii_digit())
    {
        return (last_name(numbered), Part::Whole);
    }
    if let Some(class) = ["_inst#", "_super#"].iter().find_map(|prefix| local.strip_prefix(prefix)) {
        return (last_name(class.split('#').next().unwrap_or(class)), Part::Dictionary);
    }
    if let Some(method) = ["_impl#", "_def#"].iter().find_map(|prefix| local.strip_prefix(prefix)) {
        // The method may be an operator with `#` in it. The module of the class follows.
        let ends = |&(at, _): &(usize, _)| at > 0 && method[at + 1..].starts_with(char::is_alphabetic);
        return (&method[..method.match_indices('#').find(ends).map_or(method.len(), |end| end.0)], Part::Method);
    }
    (if local.starts_with(GOAL_OPERATION) { GOAL_OPERATION } else { local }, Part::Whole)
}

/// How the operations start that are added to a module for its goals.
pub const GOAL_OPERATION: &str = "crwlf'goal";

/// What follows the last qualifier: `g` of `f.g`, and `.+.` of `M..+.`.
fn last_name(name: &str) -> &str {
    let in_word = |c: char| c.is_alphanumeric() || "_'{}".contains(c);
    let dots = name.match_indices('.').map(|(at, _)| at).filter(|&at| at + 1 < name.len());
    let mut qualifiers = dots.filter(|&at| name[..at].ends_with(in_word) || name[at + 1..].starts_with(in_word));
    qualifiers.next_back().map_or(name, |at| &name[at + 1..])
}

pub fn numbered(name: &str, number: u32) -> String {
    format!("{name} {number}")
}

pub fn closure(target: &str, held: usize) -> String {
    format!("{target} /{held}")
}

pub fn generator(type_name: &Name) -> String {
    format!("{GENERATOR} {}", cut(escape(&type_name.local)).replace('.', "{2e}"))
}

/// Different texts get different names.
pub fn goal(text: &str) -> String {
    let shown = cut(escape(text));
    if shown.is_ascii() { format!("{GOAL}{shown}") } else { format!("{GOAL}{shown}{}", digest([text])) }
}

pub fn opaque(opacity: Opacity, description: &str) -> String {
    let prefix = OPAQUE.iter().find(|known| known.0 == opacity).map_or("", |known| known.1);
    format!("{prefix}{}", cut(escape(description)))
}

/// The kind and the description of an opaque function.
pub fn opacity(name: &str) -> Option<(Opacity, &str)> {
    OPAQUE.iter().find_map(|(opacity, prefix)| Some((*opacity, name.strip_prefix(prefix)?)))
}

/// What the name of a symbol says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning<'n> {
    Curry { module: &'n str, local: &'n str, part: Part },
    Goal(&'n str),
    Opaque(Opacity, &'n str),
    Runtime(&'n str),
}

/// The meaning of a name, or of its target if it is a closure's.
pub fn meaning(name: &str) -> Meaning<'_> {
    if let Some(text) = name.strip_prefix(GOAL) {
        return Meaning::Goal(text);
    }
    if let Some((opacity, description)) = opacity(name) {
        return Meaning::Opaque(opacity, description);
    }
    let mut words = name.split(' ');
    let first = words.next().unwrap_or_default();
    let local = last_name(first);
    if local.len() == first.len() {
        return Meaning::Runtime(first);
    }
    let word = words.next();
    let part = PARTS.iter().find(|known| Some(known.1) == word).map_or(Part::Whole, |known| known.0);
    Meaning::Curry { module: &first[..first.len() - local.len() - 1], local, part }
}

/// What a constructor of the translation is called, whichever version that is and whatever else it holds.
///
/// A partial application goes by its operation: the number of a copy, and what is primitive, may change.
pub fn lasting_name(name: &str) -> Cow<'_, str> {
    match name.split_once(' ') {
        Some((operation, rest)) if rest.contains('/') => {
            format!("{operation}{} /", if rest.starts_with("lambda") { " lambda" } else { "" }).into()
        }
        _ => name.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_get_the_names_that_the_user_wrote() {
        for (flat, local, part) in [
            ("move", "move", Part::Whole),
            (".", ".", Part::Whole),
            (".+.", ".+.", Part::Whole),
            ("colouring.apart.46", "apart", Part::Whole),
            ("f.+++.7", "+++", Part::Whole),
            ("<+>.go.7", "go", Part::Whole),
            ("f.go.7._#lambda3", "go", Part::Lambda),
            ("h._#selFP2#p", "h", Part::Field),
            ("_impl#==#Prelude.Eq#A.B.T", "==", Part::Method),
            ("_def###A.C", "#", Part::Method),
            ("_inst#Prelude.Eq#A.B.T", "Eq", Part::Dictionary),
        ] {
            let name = closure(&numbered(&operation(&Name::new("A.B", flat), Part::Whole), 2), 1);
            assert_eq!(meaning(&name), Meaning::Curry { module: "A.B", local, part }, "{name}");
        }
    }

    #[test]
    fn escaping_is_undone_exactly_but_shows_no_control_code() {
        let text = "a `div` {b}\n\u{1b}é{41}";
        assert!(!escape(text).contains(['`', '\n', 'é']));
        assert_eq!(unescape(&escape(text), |_| true), text);
        assert_eq!(readable(&escape(text)), "a `div` {b}{a}{1b}é{41}");
    }
}
