//! Finds names that look like misspellings of others.

use crate::limits::MAX_DIAGNOSTICS;
use crate::{Generated, Kind, Program, Symbol, SymbolId};

/// Longer names are not compared, since that takes time by the square of their length.
const LONGEST: usize = 64;

/// A name as it is compared: in small letters, and without the digits, primes and
/// underscores by which people tell related things apart.
struct Stem {
    symbol: SymbolId,
    arity: u32,
    text: String,
    length: usize,
    /// One bit for each letter that occurs, to rule out most pairs at once.
    letters: u64,
}

impl Stem {
    fn new(program: &Program, symbol: SymbolId) -> Option<Self> {
        let found = program.symbol(symbol);
        let letters = || found.name.chars().filter(|c| c.is_alphabetic());
        if !is_named(found) || found.name.len() > LONGEST || letters().nth(1).is_none() {
            return None;
        }
        let text: String = letters().flat_map(char::to_lowercase).collect();
        Some(Self {
            symbol,
            arity: found.arity,
            length: text.chars().count(),
            letters: text.chars().fold(0, |bits, c| bits | 1 << (u32::from(c) % 64)),
            text,
        })
    }

    fn may_be_near(&self, other: &Self) -> bool {
        self.arity == other.arity
            && self.length.abs_diff(other.length) <= 2
            && (self.letters ^ other.letters).count_ones() <= 4
    }
}

fn is_named(symbol: &Symbol) -> bool {
    matches!(symbol.kind, Kind::Constructor | Kind::Function | Kind::Fails) && Generated::of(&symbol.name).is_none()
}

/// Pairs each suspect that looks like a slip with the nearest of the symbols that `is_meant` allows.
///
/// The search gives up after an amount of work that is linear in the number of symbols.
pub(crate) fn find(
    program: &Program,
    suspects: &[SymbolId],
    is_meant: impl Fn(SymbolId) -> bool,
) -> Vec<(SymbolId, SymbolId)> {
    let mut suspects: Vec<_> = suspects.iter().filter_map(|&symbol| Stem::new(program, symbol)).collect();
    if suspects.is_empty() {
        return Vec::new();
    }
    // Tables of constants are what can use the work up, so calls go first.
    suspects.sort_by_key(|stem| stem.arity == 0);
    let meant = program.symbol_ids().filter(|&symbol| is_meant(symbol));
    let meant: Vec<_> = meant.filter_map(|symbol| Stem::new(program, symbol)).collect();

    let mut work = 2_000_000 + 50 * program.symbols().len();
    let mut slips = Vec::new();
    for suspect in &suspects {
        let mut nearest = None;
        for other in meant.iter().filter(|other| suspect.may_be_near(other)) {
            work = work.saturating_sub(suspect.length * other.length);
            if let Some(distance) = slip_distance(program, suspect, other)
                && nearest.is_none_or(|(best, _)| distance < best)
            {
                nearest = Some((distance, other.symbol));
            }
        }
        slips.extend(nearest.map(|(_, symbol)| (suspect.symbol, symbol)));
        work = work.saturating_sub(meant.len());
        if work == 0 || slips.len() == MAX_DIAGNOSTICS {
            break;
        }
    }
    slips
}

/// The number of edits between two stems, if it is small enough for a slip.
///
/// Short names and constructors are often alike on purpose (`a` and `b`, `none` and `done`), so they need more.
fn slip_distance(program: &Program, suspect: &Stem, meant: &Stem) -> Option<usize> {
    let marks = |stem: &Stem| {
        let name = &program.symbol(stem.symbol).name;
        name.chars().filter(|&c| !c.is_alphabetic() && c != '_')
    };
    if suspect.text == meant.text {
        return marks(suspect).eq(marks(meant)).then_some(0);
    }
    let distance = strsim::osa_distance(&suspect.text, &meant.text);
    let length = suspect.length.max(meant.length);
    let same_start = suspect.text.chars().next() == meant.text.chars().next();
    let replaces_letter = suspect.length == meant.length && suspect.letters != meant.letters;
    let is_slip = match distance {
        1 if !program.is_call(meant.symbol) => same_start && length >= if replaces_letter { 6 } else { 4 },
        1 if same_start => length >= if meant.arity > 0 { 3 } else { 4 },
        1 => length >= 5 || length >= 3 && suspect.letters == meant.letters,
        2 => program.is_call(meant.symbol) && same_start && length >= 8,
        _ => false,
    };
    is_slip.then_some(distance)
}

/// The symbol that was most likely meant by a name that is certainly wrong.
pub(crate) fn nearest(program: &Program, name: &str) -> Option<SymbolId> {
    let exact = program.lookup(name);
    let name = name.to_lowercase();
    let allowed = (name.chars().count() / 3).min(2);
    let distance = |id: SymbolId| {
        let other = program.symbol(id);
        let comparable = is_named(other)
            && Some(id) != exact
            && name.len() <= LONGEST
            && other.name.len().abs_diff(name.len()) <= allowed;
        comparable.then(|| (strsim::osa_distance(&name, &other.name.to_lowercase()), id))
    };
    let (distance, symbol) = program.symbol_ids().filter_map(distance).min()?;
    (distance <= allowed).then_some(symbol)
}
