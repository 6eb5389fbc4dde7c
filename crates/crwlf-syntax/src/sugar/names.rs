//! The names that the translation of `where` and `_` gives to its functions.

use std::borrow::Cow;

use crate::limits::MAX_NAME_BYTES;

pub(crate) const GENERATOR: &str = "#free";
const GOAL: &str = "#goal";
const ANSWER: &str = "#answer";
const WHERE: &str = "#where";
const DOMAIN: &str = "#domain";

/// The most that one mark adds to a name, with its number.
pub(crate) const MAX_MARK_BYTES: usize = 20;

/// What a name made by the translation of `where` and `_` stands for.
///
/// It is told by the name alone, so it serves for a certificate without its source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generated<'n> {
    /// The generator of ground terms, which the user writes `_`. Each rule's body starts with one constructor
    /// of its domain.
    Generator,
    /// The rest of a rule of this function, once some local variables are bound. Its arguments are those of
    /// the function, and then the local variables.
    Where(&'n str),
    /// This function, with the domain of a goal in place of the program's.
    Copy(&'n str),
    /// A goal, with its text. The text of a long one is only the start, and ends in `…`. For the n-th of the
    /// [labelled goals](crate::Program::labelled_goals) it is `#n`.
    Goal(Cow<'n, str>),
    /// A further function of a goal's translation.
    GoalPart,
    /// The constructor of answers. Its arguments are the bindings, and then the value.
    Answer,
}

impl<'n> Generated<'n> {
    /// What the name stands for, or `None` for an ordinary name.
    pub fn of(name: &'n str) -> Option<Self> {
        if let Some((number, text)) = record(name) {
            return Some(match number {
                "" => Self::Goal(unescape(text)),
                _ if number.contains('.') => Self::GoalPart,
                _ => Self::Goal(format!("{}…", unescape(text)).into()),
            });
        }
        let copied = before(name, DOMAIN);
        let name = copied.unwrap_or(name);
        let local = before(name, WHERE);
        match local.unwrap_or(name) {
            GENERATOR => Some(Self::Generator),
            stem if before(stem, GOAL) == Some("") => Some(Self::GoalPart),
            stem if before(stem, ANSWER) == Some("") => Some(Self::Answer),
            _ => local.map(Self::Where).or(copied.map(Self::Copy)),
        }
    }
}

/// The function that binds some local variables of `function`.
pub(crate) fn local(function: &str, number: usize) -> String {
    format!("{function}{WHERE}{number}")
}

/// Whether [`local`] makes this name for a rule of the program.
pub(super) fn is_own_local(name: &str) -> bool {
    before(name, WHERE).is_some_and(|function| Generated::of(function).is_none())
}

pub(super) fn copy(function: &str, domain: usize) -> String {
    format!("{function}{DOMAIN}{domain}")
}

pub(super) fn goal_part(goal: usize) -> String {
    format!("{GOAL}{goal}")
}

pub(super) fn answer(unknowns: usize) -> String {
    format!("{ANSWER}{unknowns}")
}

/// The names that spell a goal: `?- text`, or if that is too long `?7- te`, `?7.1- xt` and so on.
pub(super) fn of_goal(number: usize, text: &str) -> Vec<String> {
    let mut pieces = vec![String::new()];
    for c in text.chars() {
        if pieces[pieces.len() - 1].len() > MAX_NAME_BYTES - 2 * MAX_MARK_BYTES {
            pieces.push(String::new());
        }
        let last = pieces.len() - 1;
        match c {
            '`' => pieces[last] += "\\'",
            '\\' => pieces[last] += "\\/",
            _ => pieces[last].push(c),
        }
    }
    let name = |(index, piece)| match index {
        0 if pieces.len() == 1 => format!("?- {piece}"),
        0 => format!("?{number}- {piece}"),
        _ => format!("?{number}.{index}- {piece}"),
    };
    pieces.iter().enumerate().map(name).collect()
}

/// The texts of the goals that these names spell.
pub(super) fn goals<'n>(names: impl Iterator<Item = &'n str>) -> Vec<String> {
    let mut texts: Vec<String> = Vec::new();
    for (number, piece) in names.filter_map(record) {
        match texts.last_mut() {
            Some(text) if number.contains('.') => *text += &unescape(piece),
            _ => texts.push(unescape(piece).into_owned()),
        }
    }
    texts
}

/// What comes before the mark, if the name ends in the mark and a number.
fn before<'n>(name: &'n str, mark: &str) -> Option<&'n str> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.strip_suffix(mark).filter(|_| stem.len() < name.len())
}

/// The number and the text of a name `?- text`, `?7- text` or `?7.1- text`.
fn record(name: &str) -> Option<(&str, &str)> {
    let rest = name.strip_prefix('?')?;
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    Some((&rest[..rest.len() - after.len()], after.strip_prefix("- ")?))
}

/// No name holds a backtick, so a goal's text has `\'` for it, and `\/` for a backslash.
fn unescape(text: &str) -> Cow<'_, str> {
    if text.contains('\\') { text.replace("\\'", "`").replace("\\/", "\\").into() } else { text.into() }
}
