//! The members of a SAS, and the values and answers among them, whole and as JSON.

use std::ops::Range;

use crwlf::{Question, Sas};
use crwlf_check::format::FAIL;
use crwlf_check::{Head, TermId};
use crwlf_render::{Notation, readable};
use hashbrown::HashSet;

use super::exact;
use crate::allowance::{Allowance, GOAL_VALUES};

/// Lists of JSON values between commas, as parts of one text. A list is `None` if it is too long or does not apply.
pub struct Members {
    text: Vec<u8>,
    all: Option<Range<usize>>,
    values: Option<Range<usize>>,
    answers: Option<Range<usize>>,
    is_too_long: bool,
}

impl Members {
    pub fn print(sas: Sas, question: &Question, notation: Option<&dyn Notation>, allowance: &mut Allowance) -> Self {
        let (checked, most) = (sas.checked(), allowance.left().min(GOAL_VALUES));
        let mut writer = Writer {
            exact: exact::Printer::new(checked, most),
            translated: notation.map(|notation| readable::Printer::new(checked).with(notation)),
        };
        let mut members = Members { text: Vec::new(), all: None, values: None, answers: None, is_too_long: false };
        let lists = if question.unknowns.is_empty() { Self::plain_lists } else { Self::answer_lists };
        members.is_too_long = lists(&mut members, &mut writer, sas, question).is_none();
        members.text = writer.exact.text;
        allowance.charge(members.text.len());
        members
    }

    /// The values come first, so that both lists share their text.
    fn plain_lists(&mut self, writer: &mut Writer, sas: Sas, _: &Question) -> Option<()> {
        let checked = sas.checked();
        let (values, mut others): (Vec<_>, Vec<_>) = sas.members().iter().partition(|&&member| sas.is_value(member));
        self.values = Some(writer.list(0, values, Writer::term)?);
        others.sort_by_key(|&t| (checked.has_bottom(t), checked.term(t).0 == Head::Symbol(FAIL), checked.has_fail(t)));
        self.all = Some(writer.list(0, others, Writer::term)?);
        Some(())
    }

    fn answer_lists(&mut self, writer: &mut Writer, sas: Sas, question: &Question) -> Option<()> {
        let answers = || sas.values().filter_map(|value| sas.answer(question, value));
        self.answers = Some(writer.list(0, answers(), |writer, answer| {
            writer.exact.raw(br#"{"bindings":{"#)?;
            writer.list(
                writer.exact.text.len(),
                question.unknowns.iter().zip(answer.bindings),
                |writer, (name, &term)| {
                    writer.string(name)?;
                    writer.exact.raw(b":")?;
                    writer.term(term)
                },
            )?;
            writer.exact.raw(br#"},"value":"#)?;
            writer.term(answer.value)?;
            writer.exact.raw(b"}")
        })?);
        let mut seen = HashSet::new();
        let values = answers().map(|answer| answer.value).filter(|&value| seen.insert(value));
        self.values = Some(writer.list(writer.exact.text.len(), values, Writer::term)?);
        Some(())
    }

    pub fn all(&self) -> Option<&[u8]> {
        self.text.get(self.all.clone()?)
    }

    pub fn values(&self) -> Option<&[u8]> {
        self.text.get(self.values.clone()?)
    }

    pub fn answers(&self) -> Option<&[u8]> {
        self.text.get(self.answers.clone()?)
    }

    pub fn is_too_long(&self) -> bool {
        self.is_too_long
    }
}

/// Its methods give `None` if the text would be too long.
struct Writer<'a> {
    exact: exact::Printer<'a>,
    translated: Option<readable::Printer<'a>>,
}

impl Writer<'_> {
    /// Adds to the list that begins at `start`.
    fn list<T>(
        &mut self,
        start: usize,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Option<()>,
    ) -> Option<Range<usize>> {
        for item in items {
            if self.exact.text.len() > start {
                self.exact.punctuation(b',');
            }
            write(self, item)?;
        }
        Some(start..self.exact.text.len())
    }

    fn term(&mut self, term: TermId) -> Option<()> {
        match &self.translated {
            Some(printer) => self.string(&printer.whole(term, self.exact.room())?),
            None => self.exact.string(term),
        }
    }

    fn string(&mut self, text: &str) -> Option<()> {
        self.exact.raw(&serde_json::to_vec(text).ok()?)
    }
}
