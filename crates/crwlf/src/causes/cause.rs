//! The causes of a failure, and their text.

use std::fmt;

use crwlf_notation::print::{counted, inert, thousands};

/// A place at which a goal fails. It is found by following the rules once more, and is not certified.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// One of the user's files, unless the place is in the goal itself or the program has no source.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line in it, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The call that fails. Inside a library, it is the one by which the user's code led there.
    pub call: String,
    /// What happens to it, as a sentence.
    pub message: String,
    /// How many of the branches that were followed end here. `call` is that of the first.
    pub branches: usize,
    /// Lines of the file: the number of each, its text, and what there is to say about it.
    #[serde(skip)]
    pub(super) quoted: Vec<(usize, String, Vec<String>)>,
    #[serde(skip)]
    pub(super) remarks: Vec<String>,
    /// The calls from the goal on, each with the place at which it is made.
    #[serde(skip)]
    pub(super) trail: Vec<(String, String)>,
}

/// Why one goal has no value, or runs into an error. It displays as a compiler's report, with a line end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Causes {
    /// The likeliest comes first. There is none if none was found with reasonable work.
    pub list: Vec<Cause>,
    /// Whether the goal is one to ask this about: it is certified to have no value, or it runs into an error.
    pub are_due: bool,
    /// Whether the goal runs into an error, which no certificate shows.
    pub is_error: bool,
    /// The number of failed branches, and of their places that are not listed.
    pub(super) branches: usize,
    pub(super) unlisted: usize,
    /// Whether every branch was followed.
    pub(super) is_complete: bool,
}

/// A column of remarks starts no further right than this.
const COLUMN: usize = 60;

impl fmt::Display for Causes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for Cause { file, line, message, branches, quoted, remarks, trail, .. } in &self.list {
            let share = match (self.is_error, self.is_complete, self.branches) {
                (true, ..) => " (not certified)".into(),
                (_, true, 1) => String::new(),
                (_, false, 1) => " in the first branch".into(),
                (_, true, all) if all == *branches => format!(" in {}, such as", counted(all, "branch")),
                (_, is_complete, all) => {
                    let first = if is_complete { "" } else { "the first " };
                    let example = if *branches > 1 { ", such as" } else { "" };
                    format!(" in {} of {first}{}{example}", thousands(branches), counted(all, "branch"))
                }
            };
            writeln!(f, "cause{share}: {message}")?;
            if let (Some(file), Some(line)) = (file, line) {
                writeln!(f, "  --> {}:{line}", inert(file.clone()))?;
            }
            let digits = quoted.last().map_or(0, |last| last.0.to_string().len()).max(3);
            let column = widest(quoted.iter().filter(|line| !line.2.is_empty()).map(|line| &line.1));
            for (number, text, notes) in quoted {
                let notes = if notes.is_empty() { String::new() } else { format!("← {}", notes.join("; ")) };
                writeln!(f, "{}", format!("  {number:digits$} | {text:column$}   {notes}").trim_end())?;
            }
            remarks.iter().try_for_each(|remark| writeln!(f, "  {remark}"))?;
            let column = widest(trail.iter().map(|step| &step.0));
            for (index, (call, place)) in trail.iter().enumerate() {
                let label = if index == 0 { "calls:" } else { "" };
                writeln!(f, "{}", format!("  {label:6} {call:column$}   {place}").trim_end())?;
            }
        }
        match self.unlisted {
            0 => Ok(()),
            more => writeln!(f, "The other branches fail at {}.", counted(more, "further place")),
        }
    }
}

fn widest<'t>(texts: impl Iterator<Item = &'t String>) -> usize {
    texts.map(|text| text.chars().count()).filter(|&width| width <= COLUMN).max().unwrap_or(0)
}
