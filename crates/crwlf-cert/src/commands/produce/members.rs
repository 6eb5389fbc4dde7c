//! Prints the members of a SAS whole, as JSON strings in the checker's notation.
//!
//! The checker's own printer walks a term as a tree. Here a shared subterm is copied from where it was first printed,
//! so the time is that of the DAG and of copying the text.

use crwlf_check::format::{FAIL, Kind};
use crwlf_check::{Checked, Head, TermId};

use crate::judge;
use crate::term_map::TermMap;

/// The most text in `sas`, and in `values`.
pub const MAX_TEXT: usize = 64 << 20;

/// JSON strings between commas: the values, then the other members.
pub struct Members {
    text: Vec<u8>,
    values_end: Option<usize>,
    whole: bool,
}

impl Members {
    pub fn print(checked: &Checked, members: &[TermId]) -> Self {
        let (values, mut others): (Vec<_>, Vec<_>) =
            members.iter().partition(|&&member| judge::is_value(checked, member));
        others.sort_by_key(|&t| (checked.has_bottom(t), checked.term(t).0 == Head::Symbol(FAIL), checked.has_fail(t)));
        let mut printer =
            Printer { checked, text: Vec::new(), most: MAX_TEXT, printed: TermMap::new(), pending: Vec::new() };
        let values_end = printer.members(&values).map(|()| printer.text.len());
        let whole = values_end.is_some() && printer.members(&others).is_some();
        Members { text: printer.text, values_end, whole }
    }

    pub fn all(&self) -> Option<&[u8]> {
        self.whole.then_some(&self.text)
    }

    pub fn values(&self) -> Option<&[u8]> {
        Some(&self.text[..self.values_end?])
    }
}

enum Task {
    Term(TermId),
    /// A term after a separator.
    After(u8, TermId),
    /// What follows an element of a list.
    Tail(TermId),
    Close(u8),
    /// The text from this offset on is that of the term; for a list, without its opening bracket.
    Record(TermId, u32),
}

struct Printer<'a> {
    checked: &'a Checked,
    text: Vec<u8>,
    /// The longest that `text` may be. The quotes and commas of JSON do not count towards the limit.
    most: usize,
    printed: TermMap<(u32, u32)>,
    pending: Vec<Task>,
}

impl Printer<'_> {
    /// `None` if the text would be too long.
    fn members(&mut self, members: &[TermId]) -> Option<()> {
        for &member in members {
            let opening: &[u8] = if self.text.is_empty() { b"\"" } else { b",\"" };
            self.text.extend_from_slice(opening);
            self.most += opening.len();
            self.pending.push(Task::Term(member));
            while let Some(task) = self.pending.pop() {
                self.task(task)?;
                if self.text.len() > self.most {
                    return None;
                }
            }
            self.text.push(b'"');
            self.most += 1;
        }
        Some(())
    }

    fn task(&mut self, task: Task) -> Option<()> {
        match task {
            Task::Term(term) => self.term(term, b'[')?,
            Task::After(separator, term) => {
                self.text.push(separator);
                self.term(term, b'[')?;
            }
            Task::Tail(tail) if self.starts_with(tail, "[|]", 2) => self.term(tail, b',')?,
            Task::Tail(tail) if self.starts_with(tail, "[]", 0) => self.text.push(b']'),
            Task::Tail(tail) => self.pending.extend([Task::Close(b']'), Task::After(b'|', tail)]),
            Task::Close(bracket) => self.text.push(bracket),
            Task::Record(term, start) => self.printed.insert(term, (start, self.text.len() as u32)),
        }
        Some(())
    }

    /// `opening` is what a list that is not empty starts with.
    fn term(&mut self, term: TermId, opening: u8) -> Option<()> {
        let (Head::Symbol(symbol), arguments) = self.checked.term(term) else {
            unreachable!("a SAS holds no variable of a rule")
        };
        let Some((&first, rest)) = arguments.split_first() else {
            self.name(symbol);
            return Some(());
        };
        let is_list = self.starts_with(term, "[|]", 2);
        if is_list {
            self.text.push(opening);
        }
        if let Some((start, end)) = self.printed.get(term) {
            let fits = self.text.len() + (end - start) as usize <= self.most;
            return fits.then(|| self.text.extend_from_within(start as usize..end as usize));
        }
        self.pending.push(Task::Record(term, self.text.len() as u32));
        if is_list {
            self.pending.extend([Task::Tail(rest[0]), Task::Term(first)]);
        } else {
            self.name(symbol);
            self.pending.push(Task::Close(b')'));
            self.pending.extend(rest.iter().rev().map(|&argument| Task::After(b',', argument)));
            self.pending.push(Task::After(b'(', first));
        }
        Some(())
    }

    /// A name holds no control character, so only these two need escaping.
    fn name(&mut self, symbol: u32) {
        for &byte in self.checked.print_symbol(symbol).as_bytes() {
            if matches!(byte, b'"' | b'\\') {
                self.text.push(b'\\');
            }
            self.text.push(byte);
        }
    }

    fn starts_with(&self, term: TermId, name: &str, arity: usize) -> bool {
        let (Head::Symbol(symbol), arguments) = self.checked.term(term) else { return false };
        let symbol = &self.checked.symbols()[symbol as usize];
        arguments.len() == arity && symbol.name == name && symbol.kind == Kind::Constructor
    }
}
