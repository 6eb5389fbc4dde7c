//! What a caller can ask for.

/// How much to display. `None` is the format's own default. Whatever is left out is marked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The most levels of premises below a statement.
    pub depth: Option<usize>,
    /// The most steps to display. Those nearest to the statements are kept.
    pub max_steps: Option<usize>,
    /// About the most characters in one term or set.
    pub width: Option<usize>,
    /// Whether text and `--why` may hold terminal colours.
    pub colour: bool,
    /// Whether to display every function in full, whatever its [`Role`](crwlf_notation::Role).
    pub internals: bool,
    /// Why the goals and names that are displayed are only the certificate's own word, if no source bears them out.
    /// Every format puts it first, after `unchecked:`.
    pub unchecked: Option<String>,
}
