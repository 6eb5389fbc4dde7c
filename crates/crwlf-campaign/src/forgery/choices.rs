//! The choices of a forger, read from bytes so that a fuzzer can steer them. Where those run out, each is the first.

use arbitrary::Unstructured;

pub struct Choices<'a>(pub Unstructured<'a>);

impl Choices<'_> {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.choose_index(bound).unwrap_or(0)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    pub fn seed(&mut self) -> u64 {
        self.0.arbitrary::<u32>().unwrap_or(0).into()
    }

    /// A short text that is just the next bytes.
    pub fn text(&mut self) -> String {
        let length = self.below(24).min(self.0.len());
        String::from_utf8_lossy(self.0.bytes(length).unwrap_or_default()).into()
    }
}
