//! A list that stays off the heap while it is short, as nearly every list in a step is.

use std::ops::{Deref, DerefMut};

use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

const SHORT: usize = 6;

#[derive(Default)]
pub(crate) struct List<T> {
    length: usize,
    short: [T; SHORT],
    long: Vec<T>,
}

impl<T: Copy> List<T> {
    #[inline]
    pub fn push(&mut self, item: T) {
        if let Some(slot) = self.short.get_mut(self.length) {
            *slot = item;
        } else {
            if self.long.is_empty() {
                self.long.extend(self.short);
            }
            self.long.push(item);
        }
        self.length += 1;
    }
}

impl<T> Deref for List<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        self.short.get(..self.length).unwrap_or(&self.long)
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        self.short.get_mut(..self.length).unwrap_or(&mut self.long)
    }
}

impl Serialize for List<u32> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        self.deref().serialize(output)
    }
}

impl<'de> Deserialize<'de> for List<u32> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(List::default())
    }
}

impl<'de> Visitor<'de> for List<u32> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a list of distances")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            self.push(item);
        }
        Ok(self)
    }
}
