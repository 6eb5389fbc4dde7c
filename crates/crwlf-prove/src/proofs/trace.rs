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

    /// Unfolds a generator of so many rules, and forks over those at these positions.
    pub fn select(&mut self, rules: usize, positions: &[u32]) {
        self.0.extend([trace::SELECT, rules as u32, positions.len() as u32]);
        self.0.extend_from_slice(positions);
    }

    pub fn has_select(&self) -> bool {
        self.0.contains(&trace::SELECT) && moves(&self.0).any(|words| words[0] == trace::SELECT)
    }

    pub fn append(&mut self, other: &Self, range: std::ops::Range<usize>) {
        self.0.extend_from_slice(&other.0[range]);
    }

    /// Abandons this many branches.
    pub fn abandon(&mut self, count: usize) {
        self.0.resize(self.0.len() + count, Move::Abandon as u32);
    }

    /// The trace of just the branches that end at these positions, in increasing order. All others are abandoned.
    pub fn only(&self, ends: &[u32]) -> Self {
        // For each open fork: its branches after the one in hand, and where that one starts in `kept`.
        let (mut kept, mut forks) = (Vec::new(), Vec::<(u32, usize)>::new());
        // `kept` holds no wanted branch from `settled` on.
        let (mut at, mut settled) = (0, 0);
        for &end in ends {
            for words in moves(&self.0[at..=end as usize]) {
                kept.extend_from_slice(words);
                match words[0] {
                    trace::FORK => forks.push((words[1] - 1, kept.len())),
                    trace::SELECT => forks.push((words[2] - 1, kept.len())),
                    trace::END | trace::ABANDON => {
                        settled = if at == end as usize { kept.len() } else { settled };
                        while let Some((left, start)) = forks.pop() {
                            if start >= settled {
                                kept.truncate(start);
                                kept.push(trace::ABANDON);
                            }
                            if left > 0 {
                                forks.push((left - 1, kept.len()));
                                break;
                            }
                        }
                    }
                    _ => {}
                }
                at += words.len();
            }
        }
        let mut kept = Trace(kept, PhantomData);
        // The branch in hand of the innermost fork has not begun, and nor has a trace without ends.
        let is_open = ends.is_empty() || !forks.is_empty();
        kept.abandon(usize::from(is_open) + forks.iter().map(|fork| fork.0 as usize).sum::<usize>());
        kept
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

/// Each code with the numbers that follow it. A statement stands alone.
fn moves(mut words: &[u32]) -> impl Iterator<Item = &[u32]> {
    std::iter::from_fn(move || {
        let length = match *words.first()? {
            trace::END | trace::ABANDON | trace::UNFOLD | trace::LEMMA | trace::KEEP | STATEMENT.. => 1,
            trace::SELECT => 3 + words[2] as usize,
            _ => 2,
        };
        words.split_off(..length)
    })
}
