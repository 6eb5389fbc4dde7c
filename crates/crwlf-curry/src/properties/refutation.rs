//! What the statements of a refutation say, in Curry.

use crwlf_check::{Checked, Head, TermId};
use crwlf_notation::Notation;
use crwlf_notation::readable::Printer;

use crate::Curry;
use crate::names::{self, CONS, Meaning};

/// The most characters in an argument, and in any other value.
pub const WIDTHS: (usize, usize) = (10_000, 200);
/// The most values of one side that are shown.
pub const SHOWN: usize = 8;
/// The most members of a set that are looked at, however many a certificate has.
const CONSIDERED: usize = 100;

/// Each constructor of `Flaw`, with its words and with how many sides its property has. `{}` is its first field.
const FLAWS: [(&str, &str, usize); 11] = [
    ("NoProperty", "The property itself has no value.", 0),
    ("SideWithoutValue", "The sides have no value together.", 2),
    ("SideWithSeveral", "A side has more than one value.", 2),
    ("Unequal", "The sides are not equal.", 2),
    ("OnlyLeft", "The left side gives {}, and the right side does not.", 2),
    ("OnlyRight", "The right side gives {}, and the left side does not.", 2),
    ("WithoutValue", "The expression has no value.", 0),
    ("WithSeveral", "The expression has more than one value.", 1),
    ("Unwanted", "The expression has the value {}, which it must not have.", 1),
    ("NoneWanted", "None of the values of the expression is as required.", 1),
    ("Counted", "The number of values is {}.", 1),
];

/// The members of a certified set that are values, and whether there are no others.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs, clippy::exhaustive_structs)]
pub struct Values {
    pub members: Vec<TermId>,
    pub is_complete: bool,
}

/// Why a property does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refutation {
    /// Its arguments, in Curry.
    pub arguments: Vec<String>,
    /// What is wrong, as a sentence.
    pub flaw: String,
    /// What each side gave, and the elements of `for` and `forAll`, each under a word.
    pub details: Vec<(&'static str, String)>,
    /// The position of a goal of the claim that fails because a side has no value, if that is what is wrong.
    pub failing: Option<usize>,
}

impl Refutation {
    /// Reads the sets of the goals of a [`Claim::Case`](super::Claim::Case). It is `None` if the first has no value.
    pub fn read(checked: &Checked, notation: &dyn Notation, sets: &[Values]) -> Option<Self> {
        let [refutations, later @ ..] = sets else { return None };
        let at = |set: &Values, place| -> Vec<_> {
            let pairs = set.members.iter().filter_map(|&member| pair(checked, member));
            pairs.filter(|pair| pair.0 == place).map(|pair| pair.1).take(CONSIDERED).collect()
        };
        let found = refutations.members.iter().filter_map(|&member| {
            let (arguments, found) = pair(checked, member)?;
            Some((arguments, pair(checked, found)?))
        });
        let printer = Printer::new(checked).with(notation);
        let show = |term| printer.term(term, WIDTHS.1);
        // The sets may be cut short, and the earliest place is the likeliest to be in all of them.
        let rank = |&(_, (place, flaw)): &(_, (_, _))| (depth(checked, place), show(flaw).len(), show(flaw));
        let (arguments, (place, flaw)) = found.take(CONSIDERED).min_by_key(rank)?;

        let (name, fields) = parts(checked, flaw);
        let Meaning::Curry { local, .. } = names::meaning(name) else { return None };
        let &(_, words, sides) = FLAWS.iter().find(|known| known.0 == local)?;
        let (mut details, mut failing) = (Vec::new(), (sides == 0 && !later.is_empty()).then_some(1));
        if let [left, right, elements] = later {
            let elements = at(elements, place).first().map(|&list| items(checked, list)).unwrap_or_default();
            details.extend(elements.into_iter().map(|element| ("for", show(element))));
            let labels: &[_] = if sides == 1 { &["values"] } else { &["left", "right"] };
            for (index, (&label, set)) in labels.iter().zip([left, right]).enumerate().take(sides) {
                let mut values = at(set, place);
                let named = fields.get(index).filter(|value| local == "Unequal" && !values.contains(value));
                values.extend(named);
                failing = failing.or((set.is_complete && set.members.is_empty()).then_some(1 + index));
                let is_all = set.is_complete && values.len() <= SHOWN;
                let mut shown: Vec<_> = values.into_iter().map(show).collect();
                shown.sort_unstable_by(|first, second| (first.len(), first).cmp(&(second.len(), second)));
                shown.truncate(SHOWN);
                details.extend(match (shown.join(" ? "), is_all) {
                    (none, true) if none.is_empty() => Some((label, "no value".into())),
                    (none, false) if none.is_empty() => None,
                    (all, true) => Some((label, all)),
                    (some, false) => Some((label, format!("{some}, and perhaps more"))),
                });
            }
        }
        Some(Refutation {
            arguments: items(checked, arguments).into_iter().map(|term| printer.term(term, WIDTHS.0)).collect(),
            flaw: fields.first().map_or(words.into(), |&field| words.replace("{}", &show(field))),
            details,
            failing,
        })
    }
}

/// The name of the top symbol of a value, and its fields.
pub fn parts(checked: &Checked, term: TermId) -> (&str, &[TermId]) {
    match checked.term(term) {
        (Head::Symbol(symbol), fields) => (&checked.symbols()[symbol as usize].name, fields),
        (Head::Variable(_), fields) => ("", fields),
    }
}

pub fn written(checked: &Checked, term: TermId) -> String {
    Printer::new(checked).with(&Curry).term(term, WIDTHS.0)
}

fn pair(checked: &Checked, term: TermId) -> Option<(TermId, TermId)> {
    if let &[first, second] = checked.term(term).1 { Some((first, second)) } else { None }
}

pub fn items(checked: &Checked, mut list: TermId) -> Vec<TermId> {
    let mut items = Vec::new();
    while let (CONS, &[item, rest]) = parts(checked, list) {
        items.push(item);
        list = rest;
    }
    items
}

fn depth(checked: &Checked, place: TermId) -> usize {
    std::iter::successors(Some(place), |&place| checked.term(place).1.last().copied()).count()
}
