//! Tables over the terms of a certificate, so that a shared term is visited once.

use crwlf_check::{Checked, Head, TermId};

const PAGE: usize = 256;

/// Paged, because a statement may use a few terms of many millions, or all of them.
pub struct TermMap<T> {
    pages: Vec<Option<Box<[Option<T>; PAGE]>>>,
}

impl<T: Copy> TermMap<T> {
    pub fn new() -> Self {
        TermMap { pages: Vec::new() }
    }

    #[inline]
    pub fn get(&self, term: TermId) -> Option<T> {
        self.pages.get(term.index() / PAGE)?.as_ref()?[term.index() % PAGE]
    }

    #[inline]
    pub fn insert(&mut self, term: TermId, value: T) {
        let page = term.index() / PAGE;
        if self.pages.len() <= page {
            self.pages.resize_with(page + 1, || None);
        }
        self.pages[page].get_or_insert_with(|| Box::new([None; PAGE]))[term.index() % PAGE] = Some(value);
    }

    /// The value of `root`, made from its head and the values of its arguments unless it is known.
    pub fn fold(&mut self, checked: &Checked, root: TermId, mut combine: impl FnMut(Head, &[T]) -> T) -> T {
        let (mut pending, mut values) = (vec![(root, false)], Vec::new());
        while let Some((term, arguments_done)) = pending.pop() {
            if arguments_done {
                let (head, arguments) = checked.term(term);
                let first = values.len() - arguments.len();
                let value = combine(head, &values[first..]);
                values.truncate(first);
                values.push(value);
                self.insert(term, value);
            } else if let Some(value) = self.get(term) {
                values.push(value);
            } else {
                pending.push((term, true));
                pending.extend(checked.term(term).1.iter().rev().map(|&argument| (argument, false)));
            }
        }
        values[0]
    }
}
