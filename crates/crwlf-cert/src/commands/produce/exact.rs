//! Prints terms whole, as JSON strings in the checker's notation.
//!
//! The checker's own printer walks a term as a tree. Here a shared subterm is copied from where it was first printed,
//! so the time is that of the DAG and of copying the text.

use crwlf_check::format::Kind;
use crwlf_check::{Checked, Head, TermId};

use crate::term_map::TermMap;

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

pub struct Printer<'a> {
    checked: &'a Checked,
    pub text: Vec<u8>,
    /// The longest that `text` may be. The quotes and commas of JSON do not count towards the limit.
    most: usize,
    printed: TermMap<(u32, u32)>,
    pending: Vec<Task>,
}

impl<'a> Printer<'a> {
    pub fn new(checked: &'a Checked, most: usize) -> Self {
        Printer { checked, text: Vec::new(), most, printed: TermMap::new(), pending: Vec::new() }
    }

    pub fn room(&self) -> usize {
        self.most.saturating_sub(self.text.len())
    }

    pub fn punctuation(&mut self, byte: u8) {
        self.text.push(byte);
        self.most += 1;
    }

    /// `None` if the text would be too long.
    pub fn raw(&mut self, bytes: &[u8]) -> Option<()> {
        (bytes.len() <= self.room()).then(|| self.text.extend_from_slice(bytes))
    }

    /// `None` if the text would be too long.
    pub fn string(&mut self, term: TermId) -> Option<()> {
        self.punctuation(b'"');
        self.pending.push(Task::Term(term));
        while let Some(task) = self.pending.pop() {
            self.task(task)?;
            if self.text.len() > self.most {
                return None;
            }
        }
        self.punctuation(b'"');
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
