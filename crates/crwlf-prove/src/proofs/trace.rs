//! The moves of a lazy run, as `spec/format-2.md` has them.

use std::marker::PhantomData;

use crwlf_check::format::trace;

use crate::ids::Id;

/// The discriminants are the codes in a certificate.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Move {
    End = trace::END,
    Fork = trace::FORK,
    Unfold = trace::UNFOLD,
    Lemma = trace::LEMMA,
    Inspect = trace::INSPECT,
    Split = trace::SPLIT,
    Test = trace::TEST,
    Cite = trace::CITE,
    Keep = trace::KEEP,
    Pair = trace::PAIR,
    Flip = trace::FLIP,
    Decide = trace::DECIDE,
    Probe = trace::PROBE,
    Vouch = trace::VOUCH,
    Abandon = trace::ABANDON,
}

/// A number to write, or a statement `S` whose distance is to be written.
pub enum Word<S> {
    Number(u32),
    Statement(S),
}

const STATEMENT: u32 = 1 << 31;

#[derive(Clone, Default)]
pub struct Trace<S>(Vec<u32>, PhantomData<S>);

impl<S: Id> Trace<S> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    #[inline(always)]
    pub fn push(&mut self, kind: Move) {
        self.0.push(kind as u32);
    }

    #[inline(always)]
    pub fn push_with(&mut self, kind: Move, field: usize) {
        self.0.extend([kind as u32, field as u32]);
    }

    /// Adds a statement as the last field of the latest move.
    #[inline(always)]
    pub fn cite(&mut self, statement: S) {
        self.0.push(STATEMENT | statement.index() as u32);
    }

    pub fn append(&mut self, other: &Self, range: std::ops::Range<usize>) {
        self.0.extend_from_slice(&other.0[range]);
    }

    /// Abandons this many branches.
    pub fn abandon(&mut self, count: usize) {
        self.0.resize(self.0.len() + count, Move::Abandon as u32);
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn words(&self) -> impl Iterator<Item = Word<S>> {
        self.0.iter().map(|&word| match word.checked_sub(STATEMENT) {
            Some(index) => Word::Statement(S::at(index as usize)),
            None => Word::Number(word),
        })
    }

    pub fn cited(&self) -> impl Iterator<Item = S> {
        self.words().filter_map(|word| if let Word::Statement(statement) = word { Some(statement) } else { None })
    }
}
