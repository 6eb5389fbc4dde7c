//! How a command ends.

use std::fmt::{self, Display};
use std::io;

use crwlf::LoadError;

use crate::console::{self, Colours};

/// The exit status. Of several, the highest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Proved, valid, or nothing found.
    Success = 0,
    /// Refuted, rejected, or a counterexample found.
    Negative = 1,
    /// Bad usage, unreadable input or unwritable output.
    Unusable = 2,
    Undecided = 3,
    /// The prover is at fault.
    Internal = 4,
}

pub type Outcome = Result<Status, Failure>;

/// Why a command stops early.
#[derive(Debug)]
pub enum Failure {
    Message(Status, String),
    Source(LoadError),
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::Message(_, message) => f.write_str(message),
            Failure::Source(error) => error.fmt(f),
        }
    }
}

impl Failure {
    /// Bad usage, unreadable input or unwritable output.
    pub fn new(message: impl Display) -> Self {
        Failure::Message(Status::Unusable, message.to_string())
    }

    pub fn negative(message: impl Display) -> Self {
        Failure::Message(Status::Negative, message.to_string())
    }

    pub fn internal(cause: impl Display) -> Self {
        let message = format!(
            "internal error: {cause}\nThis is a fault of crwlf-cert, not of the program. \
             There is no verdict, and no certificate was written."
        );
        Failure::Message(Status::Internal, message)
    }

    /// Tells the user.
    pub fn report(self) -> Status {
        match self {
            Failure::Message(status, message) => {
                console::error(message);
                status
            }
            Failure::Source(LoadError::Syntax(all)) => {
                let colour = Colours::of_stderr().enabled();
                console::say(Vec::from_iter(all.iter().map(|diagnostics| diagnostics.render(colour))).join("\n\n"));
                Status::Unusable
            }
            Failure::Source(error) => Failure::new(error).report(),
        }
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        Failure::Source(error)
    }
}

/// Errors of files get their path where they arise, which leaves those of the report itself.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::new(format!("cannot write the output: {}", console::cause(&error)))
    }
}
