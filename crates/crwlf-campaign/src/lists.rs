//! The lists that are one step smaller, for shrinking.

pub(crate) fn removals<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

pub(crate) fn changes<T: Clone>(items: &[T], smaller: impl Fn(&T) -> Vec<T>) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).flat_map(move |index| {
        smaller(&items[index]).into_iter().map(move |item| [&items[..index], &[item], &items[index + 1..]].concat())
    })
}
