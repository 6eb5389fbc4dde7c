//! An invariant, as what it says of each function: that one returns a non-empty list, and another is given only such.

use std::collections::{BTreeMap, BTreeSet};

use crwlf_check::explain::Event;
use crwlf_check::format::{FALSE, Invariant, Production, TRUE, state, tag};
use crwlf_check::{Checked, Head};
use crwlf_notation::print::{Expr, counted};

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::steps::{Family, Steps, Told, Word, listed};

#[rustfmt::skip]
static INVARIANT: Rule = Rule::new(Standing::Beyond("extended", "it holds of all derivations at once"),
    ["invariant", "a closed table of what calls can give", "no SAS of the goal holds a value", "Every call that can arise \
    has a row, and its rules give nothing but what the row lists."]);
#[rustfmt::skip]
static ROWS: Rule = Rule::new(Standing::Part("an invariant", None),
    ["rows", "", "", "This holds of every call of the function that can arise from the goal."]);

/// Constructors that make up a type, and what people call some of its values.
const PHRASES: [&[(&[&str], &str)]; 3] = [
    &[(&["[|]"], "a non-empty list"), (&["[]"], "the empty list")],
    &[
        (&["pos"], "a positive number"),
        (&["neg"], "a negative number"),
        (&["zero"], "0"),
        (&["pos", "zero"], "a number that is not negative"),
        (&["neg", "zero"], "a number that is not positive"),
        (&["neg", "pos"], "a number other than 0"),
    ],
    &[(&["true"], ""), (&["false"], "")],
];
/// The most states to look through for one description, and the most arguments to describe of a function.
const LOOKS: usize = 2000;
const ARGUMENTS: usize = 16;

type States = BTreeSet<u32>;

#[derive(Default)]
pub struct Invariants(Vec<u32>);

impl Family for Invariants {
    fn takes(&self, tag: u32) -> bool {
        tag == tag::INVARIANT
    }

    fn see(&mut self, _: Event, steps: &mut Steps) {
        self.0.push(steps.tell(Told { rule: &INVARIANT, words: Vec::new(), points: Vec::new(), premises: Vec::new() }));
        steps.asserted.extend(self.0.last());
    }

    fn finish(&mut self, checked: &Checked, steps: &mut Steps) {
        for (&account, invariant) in self.0.iter().zip(checked.invariants()) {
            let rows = counted(invariant.rows.len(), "kind");
            steps.told[account as usize].words =
                vec![Word::Text(format!("the calls that can arise are of {rows}, and none makes it fail"))];
        }
        // A file from a prover has one.
        if let Some((&account, invariant)) = self.0.first().zip(checked.invariants().next()) {
            Reader::new(checked, invariant)
                .points()
                .into_iter()
                .for_each(|words| _ = steps.point(account, &ROWS, words));
        }
    }
}

/// The states of each function's results, and of its argument at each position.
fn places(invariant: &Invariant) -> BTreeMap<(u32, Option<usize>), States> {
    let mut places = BTreeMap::<_, States>::new();
    for row in &invariant.rows {
        places.entry((row.function, None)).or_default().extend(&row.results);
        for (position, &given) in row.arguments.iter().enumerate().take(ARGUMENTS) {
            places.entry((row.function, Some(position))).or_default().insert(given);
        }
    }
    places
}

struct Reader<'a> {
    checked: &'a Checked,
    invariant: &'a Invariant,
    /// For each constructor, the most that were seen in one place with it. They are taken for its type.
    siblings: BTreeMap<u32, usize>,
    /// The constructors that the rules of a function have for an argument. `None` stands for a variable.
    columns: BTreeMap<(u32, usize), BTreeSet<Option<u32>>>,
    looks: usize,
}

impl<'a> Reader<'a> {
    fn new(checked: &'a Checked, invariant: &'a Invariant) -> Self {
        let mut reader =
            Reader { checked, invariant, siblings: BTreeMap::new(), columns: BTreeMap::new(), looks: 1000 * LOOKS };
        for rule in checked.rules() {
            for (position, &pattern) in checked.term(rule.head).1.iter().enumerate().take(ARGUMENTS) {
                let root =
                    if let Head::Symbol(constructor) = checked.term(pattern).0 { Some(constructor) } else { None };
                reader.columns.entry((rule.function, position)).or_default().insert(root);
            }
        }
        for states in places(invariant).into_values() {
            let together = reader.productions(&states).unwrap_or_default();
            for &constructor in together.keys() {
                let known = PHRASES.iter().find(|phrases| phrases.iter().any(|it| it.0 == [reader.name(constructor)]));
                let known = known.map_or(1, |phrases| phrases.iter().filter(|it| it.0.len() == 1).count());
                let count = reader.siblings.entry(constructor).or_insert(known);
                *count = together.len().max(*count);
            }
        }
        reader
    }

    fn name(&self, symbol: u32) -> &'a str {
        &self.checked.symbols()[symbol as usize].name
    }

    /// By their constructor. There are none if a state stands for anything, or there is no work left.
    fn productions(&mut self, states: &States) -> Option<BTreeMap<u32, Vec<&'a Production>>> {
        let mut found = BTreeMap::<_, Vec<_>>::new();
        for &number in states.range(state::ANYTHING..) {
            let productions = &self.invariant.states[number.checked_sub(state::FIRST_DECLARED)? as usize].productions;
            self.looks = self.looks.checked_sub(1 + productions.iter().map(|it| 1 + it.parts.len()).sum::<usize>())?;
            productions.iter().for_each(|it| found.entry(it.constructor).or_default().push(it));
        }
        Some(found).filter(|found| !found.is_empty())
    }

    /// What is special about the results of each function, and about the arguments for which it lacks a rule.
    fn points(mut self) -> Vec<Vec<Word>> {
        let (mut points, mut arguments) = (Vec::new(), Vec::new());
        for ((function, position), states) in places(self.invariant) {
            let is_test =
                self.productions(&states).is_some_and(|forms| forms.keys().any(|it| [TRUE, FALSE].contains(it)));
            if let Some(position) = position {
                arguments.push(((function, position), states));
            } else if !is_test && self.checked.symbols()[function as usize].arity > 0 {
                let lead = [Word::Function(function), " returns ".into()];
                points.extend(self.describe(&states).map(|words| lead.into_iter().chain(words).collect()));
            }
        }
        for ((function, position), states) in arguments {
            let Some(column) = self.columns.get(&(function, position)).filter(|column| !column.contains(&None)) else {
                continue;
            };
            let is_partial =
                column.iter().flatten().any(|it| self.siblings.get(it).is_some_and(|&count| count > column.len()));
            let is_alone = self.checked.symbols()[function as usize].arity == 1;
            let place = Word::Text(if is_alone { String::new() } else { format!(" as argument {}", position + 1) });
            let words = self.describe(&states).filter(|_| is_partial || self.parity(&states).is_some());
            points.extend(words.map(|words| {
                [Word::Function(function), " is only given ".into()].into_iter().chain(words).chain([place]).collect()
            }));
        }
        points
    }

    /// `None` unless the states leave out some values of their type.
    fn describe(&mut self, states: &States) -> Option<Vec<Word>> {
        let forms = self.productions(states)?;
        if let Some((link, parity)) = self.parity(states) {
            let parity = ["even", "odd"][parity];
            return Some(match self.name(link) {
                "[|]" => vec![Word::Text(format!("a list of {parity} length"))],
                _ => vec![
                    Word::Text(format!("an {parity} number of ")),
                    Word::Term(Expr::Apply(link, [Expr::Named("_".into())].into())),
                ],
            });
        }
        let mut names = Vec::from_iter(forms.keys().map(|&it| self.name(it)));
        names.sort();
        let phrase = PHRASES.iter().flat_map(|phrases| *phrases).find(|it| it.0 == names && !it.1.is_empty());
        let patterns = Vec::from_iter(
            forms.iter().take(ARGUMENTS).map(|(&constructor, productions)| self.pattern(constructor, productions, 2)),
        );
        let is_deep = patterns.iter().any(|it| it.1);
        match phrase {
            Some(_)
                if names == ["[|]"]
                    && matches!(&patterns[0].0, Expr::Apply(cons, fields) if matches!(fields[..], [_, Expr::Apply(inner, _)] if inner == *cons)) =>
            {
                Some(vec!["a list of two or more".into()])
            }
            Some(phrase) => Some(vec![phrase.1.into()]),
            _ if forms.len() <= ARGUMENTS && (self.is_narrow(&forms) || is_deep) => {
                Some(listed(patterns.into_iter().map(|it| vec![Word::Term(it.0)]), " or "))
            }
            _ => None,
        }
    }

    fn is_narrow(&self, forms: &BTreeMap<u32, Vec<&Production>>) -> bool {
        forms.keys().any(|it| self.siblings.get(it).is_some_and(|&count| count > forms.len()))
    }

    /// A constructor, with each field that has only one of several. It says too whether there is such a field.
    fn pattern(&mut self, constructor: u32, productions: &[&Production], depth: u32) -> (Expr, bool) {
        let fields = (0..productions[0].parts.len()).map(|position| {
            let inner = (depth > 0 && position < ARGUMENTS)
                .then(|| self.productions(&productions.iter().map(|it| it.parts[position]).collect()));
            let inner = inner.flatten().filter(|forms| forms.len() == 1 && self.is_narrow(forms));
            let inner = inner
                .and_then(|forms| forms.into_iter().next())
                .filter(|it| !PHRASES[1].iter().any(|number| number.0 == [self.name(it.0)]));
            inner.map(|(constructor, productions)| self.pattern(constructor, &productions, depth - 1).0)
        });
        let fields = Vec::from_iter(fields);
        let is_deep = fields.iter().any(Option::is_some);
        (
            Expr::Apply(constructor, fields.into_iter().map(|it| it.unwrap_or(Expr::Named("_".into()))).collect()),
            is_deep,
        )
    }

    /// The link of a chain, such as a list or a numeral, and its length modulo 2 if only that is always the same.
    fn parity(&mut self, states: &States) -> Option<(u32, usize)> {
        let (mut seen, mut pending) =
            (BTreeSet::new(), Vec::from_iter(states.range(state::ANYTHING..).map(|&it| (it, 0))));
        let (mut links, mut ends, mut has_loop) = (BTreeSet::new(), BTreeSet::new(), false);
        while let Some((number, parity)) = pending.pop() {
            (seen.len() < LOOKS).then_some(())?;
            if !seen.insert((number, parity)) {
                has_loop = true;
                continue;
            }
            for production in self.productions(&[number].into())?.into_values().flatten() {
                match (self.name(production.constructor), &production.parts[..]) {
                    (_, []) => _ = ends.insert(parity),
                    ("[|]", &[_, rest]) | (_, &[rest]) => {
                        links.insert(production.constructor);
                        pending.extend((rest >= state::ANYTHING).then_some((rest, 1 - parity)));
                    }
                    _ => return None,
                }
            }
        }
        (has_loop && links.len() == 1 && ends.len() == 1).then_some((links.pop_first()?, ends.pop_first()?))
    }
}
