//! Why a certificate is rejected.

use std::fmt;

/// A rejection: what is wrong, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Where the checker stopped.
    pub place: Place,
    /// The condition that does not hold.
    pub fault: Fault,
}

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
}

/// A condition that failed. Strings are terms, sets or statements as the checker prints them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Fault {
    NotACertificate,
    Version(u32),
    Truncated,
    Malformed(String),
    LongNumber,
    TrailingBytes,
    /// A limit was reached: the certificate may be valid all the same.
    Limit(&'static str, u64),

    Name(String),
    Duplicate(String),
    Unknown(&'static str, u32),
    /// The symbol or term is not what its place needs.
    Expected(&'static str, String),
    Count {
        what: &'static str,
        needed: usize,
        given: usize,
    },
    Reference(u32),
    Unused,
    Order,
    NoRules(String),
    NotLinear(String),
    ExtraVariable(String),

    NotAnInstance {
        of: String,
        given: String,
    },
    StrayContribution(String),
    MissingContribution {
        call: String,
        rule: u32,
    },
    SideCondition(&'static str, String),
}

/// The box keeps the path of success light.
pub(crate) type Result<T, E = Box<Fault>> = std::result::Result<T, E>;

impl Fault {
    #[cold]
    pub(crate) fn reject<T>(self) -> Result<T> {
        Err(Box::new(self))
    }

    pub(crate) fn at(self, place: Place) -> Error {
        Error { place, fault: self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.place {
            Place::File => {}
            Place::Byte(offset) => write!(f, "in the part at byte {offset}: ")?,
            Place::Symbol(symbol) => write!(f, "symbol {symbol}: ")?,
            Place::Term(term) => write!(f, "program term {term}: ")?,
            Place::ProgramRule(rule) => write!(f, "program rule {rule}: ")?,
            Place::Step { step, table, rule } => write!(f, "step {step}, rule {rule} of Table {table}: ")?,
            Place::Statement(statement) => write!(f, "statement {statement}: ")?,
        }
        match &self.fault {
            Fault::NotACertificate => write!(f, "not a certificate: the magic number is missing"),
            Fault::Version(0) => write!(f, "there is no format version 0"),
            Fault::Version(v) => {
                write!(f, "a certificate of the newer format version {v}; this release reads version 1")
            }
            Fault::Truncated => write!(f, "the file ends too early"),
            Fault::Malformed(cause) => write!(f, "cannot be decoded: {cause}"),
            Fault::LongNumber => write!(f, "a number is not in its shortest spelling"),
            Fault::TrailingBytes => write!(f, "bytes follow the end of the certificate"),
            Fault::Limit(flag, value) => write!(f, "checking needs more than the limit of {value} set by {flag}"),
            Fault::Name(name) => write!(f, "the name {name} is empty, too long or not printable"),
            Fault::Duplicate(what) => write!(f, "{what} is given twice"),
            Fault::Unknown(what, number) => write!(f, "there is no {what} {number}"),
            Fault::Expected(what, given) => write!(f, "expected {what}, found {given}"),
            Fault::Count { what, needed, given } => write!(f, "needs {needed} {what}, but has {given}"),
            Fault::Reference(distance) => write!(f, "the distance {distance} does not lead to an earlier entry"),
            Fault::Unused => write!(f, "nothing uses it"),
            Fault::Order => write!(f, "entries are out of their canonical order"),
            Fault::NoRules(name) => write!(f, "the function {name} has no rule"),
            Fault::NotLinear(head) => write!(f, "the variables of {head} are not distinct and in order"),
            Fault::ExtraVariable(term) => write!(f, "{term} has a variable that the head has not"),
            Fault::NotAnInstance { of, given } => write!(f, "{given} is not the rule's instance of {of}"),
            Fault::StrayContribution(given) => write!(f, "{given} is not for this function and these arguments"),
            Fault::MissingContribution { call, rule } => {
                write!(f, "program rule {rule} does not clash with {call}, yet its contribution is missing")
            }
            Fault::SideCondition(what, terms) => write!(f, "needs {what}, but has {terms}"),
        }
    }
}

impl std::error::Error for Error {}
