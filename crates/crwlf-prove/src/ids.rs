//! Typed positions in arenas, so that one kind of id cannot pass for another.

use std::marker::PhantomData;
use std::ops::{Deref, Index, IndexMut};

pub trait Id: Copy {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares a type of id. The limit on memory keeps every arena below 2³⁰ items.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::ids::Id for $name {
            #[inline(always)]
            fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

/// A vector that is indexed by one type of id.
pub struct Arena<I, T>(Vec<T>, PhantomData<I>);

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Arena(Vec::new(), PhantomData)
    }
}

impl<I: Id, T> Arena<I, T> {
    #[inline(always)]
    pub fn add(&mut self, item: T) -> I {
        self.0.push(item);
        I::at(self.0.len() - 1)
    }

    /// The id that the next item will get.
    #[inline(always)]
    pub fn next(&self) -> I {
        I::at(self.0.len())
    }

    /// Forgets `first` and all later items.
    #[inline(always)]
    pub fn forget_from(&mut self, first: I) {
        self.0.truncate(first.index());
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl<I, T> Deref for Arena<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I: Id, T> Index<I> for Arena<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Arena<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// Some consecutive items of a vector of `T`.
pub struct Span<T> {
    start: u32,
    len: u32,
    of: PhantomData<T>,
}

impl<T> Clone for Span<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Span<T> {}

impl<T> Span<T> {
    /// The items from `start` to the end.
    #[inline(always)]
    pub fn since(items: &[T], start: usize) -> Self {
        Span { start: start as u32, len: (items.len() - start) as u32, of: PhantomData }
    }

    #[inline(always)]
    pub fn append(items: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> Self {
        let start = items.len();
        items.extend(more);
        Span::since(items, start)
    }

    #[inline(always)]
    pub fn of(self, items: &[T]) -> &[T] {
        &items[self.range()]
    }

    #[inline(always)]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.len as usize
    }
}
