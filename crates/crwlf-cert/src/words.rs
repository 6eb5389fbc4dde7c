//! Writes the terms of one certificate for people, in the language of its source.

use crwlf::Loaded;
use crwlf::notation::{Notation, readable};
use crwlf_check::{Checked, TermId};

pub struct Words<'a> {
    checked: &'a Checked,
    printer: readable::Printer<'a>,
    pub is_translated: bool,
}

impl<'a> Words<'a> {
    /// In the notation of `.crwl`.
    pub fn plain(checked: &'a Checked) -> Self {
        Words { checked, printer: readable::Printer::new(checked), is_translated: false }
    }

    pub fn with<T>(checked: &Checked, loaded: &Loaded, write: impl FnOnce(&Words) -> T) -> T {
        let (notation, plain) = (translated(checked, loaded), Words::plain(checked));
        write(&match notation.as_deref() {
            Some(notation) => Words { checked, printer: plain.printer.with(notation), is_translated: true },
            None => plain,
        })
    }

    pub fn term(&self, term: TermId, width: usize) -> String {
        self.printer.term(term, width)
    }

    /// The work of printing since this was last asked, which can be more than the text shows.
    pub fn take_work(&self) -> usize {
        self.printer.take_work()
    }

    /// As the checker prints it, which can be given back as a goal. If that would be cut, numerals may save it.
    pub fn statement(&self, step: u32, width: usize) -> String {
        let exact = (!self.is_translated).then(|| self.checked.print_conclusion(step, width));
        exact.filter(|exact| !exact.contains('…')).unwrap_or_else(|| self.printer.statement(step, width))
    }
}

/// The notation of the source, if the names of the certificate are not the source's own.
pub fn translated(checked: &Checked, loaded: &Loaded) -> Option<Box<dyn Notation>> {
    loaded.is_translated().then(|| loaded.notation(checked))
}
