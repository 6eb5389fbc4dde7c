//! The members of a SAS, and the values and answers among them, whole and as JSON.

use std::ops::Range;

use crwlf::notation::{Notation, readable};
use crwlf::{Question, Sas};
use crwlf_check::format::FAIL;
use crwlf_check::{Checked, Head, TermId};
use hashbrown::HashSet;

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
        let (checked, most) = (sas.checked(), if allowance.is_spent() { 0 } else { allowance.left().min(GOAL_VALUES) });
        let mut writer = Writer {
            checked,
            text: Vec::new(),
            room: most,
            translated: notation.map(|notation| readable::Printer::new(checked).with(notation)),
        };
        let mut members = Members { text: Vec::new(), all: None, values: None, answers: None, is_too_long: false };
        let lists = if question.unknowns.is_empty() { Self::plain_lists } else { Self::answer_lists };
        members.is_too_long = lists(&mut members, &mut writer, sas, question).is_none();
        members.text = writer.text;
        allowance.charge(if members.is_too_long { most } else { most - writer.room });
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
            writer.raw(br#"{"bindings":{"#)?;
            writer.list(
                writer.text.len(),
                question.unknowns.iter().zip(answer.bindings),
                |writer, (name, &term)| {
                    writer.string(name)?;
                    writer.raw(b":")?;
                    writer.term(term)
                },
            )?;
            writer.raw(br#"},"value":"#)?;
            writer.term(answer.value)?;
            writer.raw(b"}")
        })?);
        let mut seen = HashSet::new();
        let values = answers().map(|answer| answer.value).filter(|&value| seen.insert(value));
        self.values = Some(writer.list(writer.text.len(), values, Writer::term)?);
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
    checked: &'a Checked,
    text: Vec<u8>,
    /// How many more bytes may be written, beside the quotes and commas of a list.
    room: usize,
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
            if self.text.len() > start {
                self.text.push(b',');
            }
            write(self, item)?;
        }
        Some(start..self.text.len())
    }

    fn term(&mut self, term: TermId) -> Option<()> {
        if let Some(printer) = &self.translated {
            return self.string(&printer.whole(term, self.room)?);
        }
        let text = Some(self.checked.print_term(term, self.room)).filter(|text| !text.ends_with('…'))?;
        // A name holds no control character, and looking for these two is far quicker than escaping megabytes.
        if text.contains('"') || text.contains('\\') {
            return self.string(&text);
        }
        self.text.push(b'"');
        self.raw(text.as_bytes())?;
        self.text.push(b'"');
        Some(())
    }

    fn string(&mut self, text: &str) -> Option<()> {
        self.room = self.room.checked_sub(text.len())?;
        serde_json::to_writer(&mut self.text, text).ok()
    }

    fn raw(&mut self, bytes: &[u8]) -> Option<()> {
        self.room = self.room.checked_sub(bytes.len())?;
        self.text.extend_from_slice(bytes);
        Some(())
    }
}
