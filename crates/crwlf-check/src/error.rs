//! Why a certificate is rejected.

use std::fmt;

use crate::format::{VERSION_2, VERSION_3};
use crate::kernel::families;
use crate::kernel::flaw::{Flaw, Found, Place};
use crate::kernel::reader::Reader;
use crate::kernel::steps::Steps;
use crate::print::{BRIEF, Printer};

/// A rejection: what is wrong, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Where the checker stopped.
    pub place: Place,
    /// The condition that does not hold.
    pub fault: Fault,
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
    /// A hint refers to a step that is not a call step about this call.
    WrongCall {
        call: String,
        given: String,
    },

    /// The calculus is the wellfounded one, and the caller did not opt in. The certificate may be valid all the same.
    Wellfounded,
    /// This statement is approximate, and the caller did not opt in. The certificate is valid otherwise.
    Approximate(String),
    /// The certificate rests on this family of rules, which the caller does not allow. It may be valid all the same.
    NotAllowed(&'static str),
    /// The same for a family that this build of the checker leaves out.
    NotBuilt(&'static str),
}

impl Fault {
    /// The error of this fault at a place.
    pub fn at(self, place: Place) -> Error {
        Error { place, fault: self }
    }
}

/// Puts into words a flaw that needs no term for that. Any other is handed back.
pub(crate) fn undecodable(flaw: Flaw, reader: &Reader) -> Result<Error, Flaw> {
    let part = Place::Byte(reader.start);
    Ok(match flaw {
        Flaw::NotACertificate => Fault::NotACertificate.at(Place::File),
        Flaw::Version(version) => Fault::Version(version).at(Place::File),
        Flaw::Truncated => Fault::Truncated.at(part),
        Flaw::LongNumber => Fault::LongNumber.at(part),
        Flaw::Malformed(cause) => Fault::Malformed(cause.into()).at(part),
        Flaw::UnknownTag { of, tag } => Fault::Malformed(format!("no {of} has the tag {tag}")).at(part),
        Flaw::TrailingBytes => Fault::TrailingBytes.at(part),
        other => return Err(other),
    })
}

/// Puts into words why the kernel stopped.
pub(crate) fn describe(flaw: Flaw, reader: &Reader, printer: Printer, steps: &Steps) -> Error {
    let flaw = match undecodable(flaw, reader) {
        Ok(error) => return error,
        Err(flaw) => flaw,
    };
    let (term, set) = (|term| printer.brief(term), |members: &[_]| printer.set(members, BRIEF));
    let (symbol, step) = (|symbol: u32| &printer.names[symbol as usize], |step| printer.step(steps, step, BRIEF));
    let found = |found| match found {
        Found::Text(text) => text.to_owned(),
        Found::Number(number) => number.to_string(),
        Found::Code(code) => format!("the code {code}"),
        Found::Symbol(number) => symbol(number).clone(),
        Found::Arity(number) => format!("{}/{}", symbol(number), printer.terms.symbols[number as usize].arity),
        Found::Term(t) => term(t),
        Found::Terms(t, u) => format!("{} and {}", term(t), term(u)),
        Found::Set(members) => set(&members),
        Found::Sets(first, second) => format!("{} and {}", set(&first), set(&second)),
        Found::Step(position) => step(position),
    };
    let fault = match flaw {
        Flaw::Limit(flag, value) => Fault::Limit(flag, value),
        Flaw::NotAllowed(family) => Fault::NotAllowed(family),
        Flaw::NotBuilt(family) => Fault::NotBuilt(family),
        Flaw::Unknown(what, number) => Fault::Unknown(what, number),
        Flaw::Reference(distance) => Fault::Reference(distance),
        Flaw::Count { what, needed, given } => Fault::Count { what, needed, given },
        Flaw::Order => Fault::Order,
        Flaw::Expected(what, given) => Fault::Expected(what, found(given)),
        Flaw::NoRules(function) => Fault::NoRules(symbol(function).clone()),
        Flaw::NotLinear(head) => Fault::NotLinear(term(head)),
        Flaw::ExtraVariable(part) => Fault::ExtraVariable(term(part)),
        Flaw::NotAnInstance { of, given } => Fault::NotAnInstance { of: term(of), given: term(given) },
        Flaw::StrayContribution(position) => Fault::StrayContribution(step(position)),
        Flaw::MissingContribution { call, rule } => Fault::MissingContribution { call: term(call), rule },
        Flaw::RepeatedContribution { call, rule } => {
            Fault::Duplicate(format!("the contribution of program rule {rule} to {}", term(call)))
        }
        Flaw::WrongCall { call, step: position } => Fault::WrongCall { call: term(call), given: step(position) },
        Flaw::SideCondition(what, given) => Fault::SideCondition(what, found(given)),
        _ => unreachable!("the file was decoded so far"),
    };
    fault.at(reader.place)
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
            Place::Record { step, tag } => {
                let record = families::record(tag.into()).map_or("a record", |(_, name)| name);
                write!(f, "step {step}, in {record}: ")?;
            }
            Place::Statement(statement) => write!(f, "statement {statement}: ")?,
        }
        match &self.fault {
            Fault::NotACertificate => write!(f, "not a certificate: the magic number is missing"),
            Fault::Version(0) => write!(f, "there is no format version 0"),
            Fault::Version(v @ (VERSION_2 | VERSION_3)) => {
                write!(f, "a certificate of format version {v}, which can be checked but not decoded into steps")
            }
            Fault::Version(v) => {
                write!(f, "a certificate of the newer format version {v}; this release reads versions 1 to 3")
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
            Fault::WrongCall { call, given } => write!(f, "expected a call step about {call}, found {given}"),
            Fault::Wellfounded => {
                write!(f, "the certificate is in the wellfounded calculus, which was not asked for")
            }
            Fault::Approximate(statement) => write!(f, "{statement} is an approximation, which was not asked for"),
            Fault::NotAllowed(family) => {
                write!(f, "the certificate rests on the family of rules `{family}`, which --allow does not list")
            }
            Fault::NotBuilt(family) => {
                write!(f, "this checker was built without the family of rules `{family}`: turn on that feature")
            }
        }
    }
}

impl std::error::Error for Error {}
