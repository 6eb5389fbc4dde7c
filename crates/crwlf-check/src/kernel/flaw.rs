//! Why the kernel stops, and where. A flaw holds ids and no prose about them: `error.rs` puts it into words.

use super::statement::TermId;
use crate::format::{rule_of_tag, tag};

/// A part of a certificate. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Place {
    File,
    /// The part that starts at this offset.
    Byte(usize),
    Symbol(usize),
    Term(usize),
    ProgramRule(usize),
    /// A step, with the table and the rule that it claims to apply.
    Step {
        step: usize,
        table: u8,
        rule: u8,
    },
    Statement(usize),
    /// A record of a further family of rules, with its tag and the number of steps that were finished.
    Record {
        step: usize,
        tag: u8,
    },
}

impl Place {
    pub(crate) fn of(step: usize, tag: u8) -> Place {
        let (table, rule) = rule_of_tag(tag);
        if u32::from(tag) <= tag::CRWL6 { Place::Step { step, table, rule } } else { Place::Record { step, tag } }
    }
}

pub(crate) enum Flaw {
    NotACertificate,
    Version(u32),
    Truncated,
    LongNumber,
    Malformed(&'static str),
    UnknownTag { of: &'static str, tag: u32 },
    TrailingBytes,
    Limit(&'static str, u64),
    NotBuilt(&'static str),
    NotAllowed(&'static str),

    Unknown(&'static str, u32),
    Reference(u32),
    Count { what: &'static str, needed: usize, given: usize },
    Order,
    Expected(&'static str, Found),
    NoRules(u32),
    NotLinear(TermId),
    ExtraVariable(TermId),

    NotAnInstance { of: TermId, given: TermId },
    StrayContribution(usize),
    MissingContribution { call: TermId, rule: u32 },
    RepeatedContribution { call: TermId, rule: u32 },
    WrongCall { call: TermId, step: usize },
    SideCondition(&'static str, Found),
}

/// What stood where something else was needed.
pub(crate) enum Found {
    Text(&'static str),
    Number(u32),
    /// A number that should stand for something, and does not.
    Code(u32),
    Symbol(u32),
    Arity(u32),
    Term(TermId),
    Terms(TermId, TermId),
    Set(Vec<TermId>),
    Sets(Vec<TermId>, Vec<TermId>),
    Step(usize),
}

/// The box keeps the path of success light.
pub(crate) type Result<T> = std::result::Result<T, Box<Flaw>>;

impl Flaw {
    #[cold]
    pub fn reject<T>(self) -> Result<T> {
        Err(Box::new(self))
    }
}

#[inline(always)]
pub(super) fn ensure(holds: bool, what: &'static str, found: impl FnOnce() -> Found) -> Result<()> {
    if holds { Ok(()) } else { Flaw::Expected(what, found()).reject() }
}

/// The position `distance` before `position`. No distance leads forward or round a cycle.
#[inline(always)]
pub(super) fn earlier(position: usize, distance: u32) -> Result<usize> {
    match position.checked_sub(distance as usize) {
        Some(earlier) if earlier < position => Ok(earlier),
        _ => Flaw::Reference(distance).reject(),
    }
}
