//! A closed set of goals as cases with their links, and a finite model as a grammar with examples.

use std::collections::BTreeMap;

use crwlf_check::Checked;
use crwlf_check::explain::Event;
use crwlf_check::explain::refutation::{Atom, Part, Predicate, Sort, Table};
use crwlf_check::format::{BOTTOM, tag};
use crwlf_notation::print::Expr;

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::steps::{Family, Made, Steps, Told, Word, listed};

#[rustfmt::skip]
static REFUTATION: Rule = Rule::new(Standing::Beyond("wellfounded", "it shows that there is no further value, not that evaluation ends"),
    ["refutation", "a closed set of goals, or a finite model", "the goal has no solution", "The smallest solution of a \
    listed goal would give a smaller one, or one that the model rules out."]);
#[rustfmt::skip]
static GOAL: Rule = Rule::new(Standing::Part("a refutation", Some(false)),
    ["goal", "", "", "No terms for its variables make all of this true."]);
#[rustfmt::skip]
static MODEL: Rule = Rule::new(Standing::Part("a refutation", None),
    ["model", "", "", "It sorts all terms into a few classes, and says which of them a call may give."]);

/// The most symbols in a term that is displayed, and the most examples of a class.
const LARGEST: usize = 300;
const EXAMPLES: usize = 3;

/// A goal, or a case of one.
struct Line {
    parent: Option<usize>,
    rule: Option<u32>,
    atoms: Vec<Atom>,
    end: String,
}

#[derive(Default)]
struct Record {
    account: u32,
    sorts: Vec<Sort>,
    tables: Vec<Table>,
    lines: Vec<Line>,
}

#[derive(Default)]
pub struct Refutations {
    records: Vec<Record>,
    /// The goal in hand, and the cases of it that are open.
    open: Vec<usize>,
    bytes: usize,
}

impl Family for Refutations {
    fn takes(&self, tag: u32) -> bool {
        [tag::ALL_VALUES, tag::NEVER_PASSES].contains(&tag)
    }

    fn see(&mut self, event: Event, steps: &mut Steps) {
        let Event::Refutation(part) = event else { return };
        if let Part::Evidence { sorts, tables, witness, .. } = part {
            let words = vec![if witness.is_some() { "there is no other value" } else { "there is no solution" }.into()];
            let account = steps.tell(Told {
                rule: &REFUTATION,
                words,
                points: Vec::new(),
                premises: witness.into_iter().collect(),
            });
            steps.made.push((&REFUTATION, Made::Told(account)));
            let rows =
                sorts.iter().map(|sort| 1 + sort.rows.len()).chain(tables.iter().map(|table| 1 + table.rows.len()));
            self.bytes += rows.sum::<usize>() * 4 * size_of::<Told>();
            self.records.push(Record { account, sorts: sorts.into(), tables: tables.into(), lines: Vec::new() });
        }
        let Some(Record { lines, .. }) = self.records.last_mut() else { return };
        let (depth, rule, atoms) = match (part, lines.last_mut()) {
            (Part::Goal(atoms), _) => (0, None, atoms),
            (Part::Case { depth, rule, atoms }, _) => (depth + 1, rule, atoms),
            (Part::Link { goal, .. }, Some(line)) => {
                return line.end = format!("; this holds an instance of goal {}", goal + 1);
            }
            (Part::Model, Some(line)) => return line.end = "; the model rules this out".into(),
            _ => return,
        };
        self.bytes += 2 * size_of::<Told>()
            + atoms.iter().flat_map(|atom| &atom.terms).map(|term| 200 + 64 * term.len()).sum::<usize>();
        let parent = depth.checked_sub(1).map(|outer| self.open[outer]);
        self.open.splice(depth.., [lines.len()]);
        lines.push(Line { parent, rule, atoms: atoms.into(), end: String::new() });
    }

    fn finish(&mut self, checked: &Checked, steps: &mut Steps) {
        for record in &self.records {
            record.tell_goals(checked, steps);
            record.tell_model(steps);
        }
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}

/// Its variables are named in the order in which they are met.
fn expr(checked: &Checked, tokens: &[u64], variables: &mut Vec<u64>) -> Expr {
    if tokens.len() > LARGEST || variables.len() > LARGEST {
        return Expr::Elided;
    }
    tokens.iter().for_each(|token| variables.extend((token % 2 == 1 && !variables.contains(token)).then_some(token)));
    let mut stack = Vec::new();
    for token in tokens.iter().rev() {
        let top =
            variables.iter().position(|it| it == token).map(|number| Expr::Variable(number as u32)).unwrap_or_else(
                || {
                    let rest = stack.len() - checked.symbols()[*token as usize / 2].arity as usize;
                    Expr::Apply((token / 2) as u32, stack.drain(rest..).rev().collect())
                },
            );
        stack.push(top);
    }
    stack.remove(0)
}

fn atom(checked: &Checked, atom: &Atom, variables: &mut Vec<u64>) -> Vec<Word> {
    // A result comes first in an atom, and last in a sentence.
    let first = usize::from(matches!(atom.predicate, Predicate::Gives(_)));
    let mut terms = Vec::from_iter(
        atom.terms[first..].iter().chain(&atom.terms[..first]).map(|term| expr(checked, term, variables)),
    );
    let last = terms.pop().map_or("…".into(), Word::Term);
    let (left, verb) = match atom.predicate {
        Predicate::Gives(function) => (Expr::Apply(function, terms.into()), " → "),
        Predicate::Clash => (terms.remove(0), " clashes with "),
        Predicate::Differ => (terms.remove(0), " ≠ "),
        _ => return vec![last, " is total".into()],
    };
    vec![Word::Term(left), verb.into(), last]
}

/// Whether it only says of a term without a variable or ⊥ that it is total.
fn is_evident(atom: &Atom) -> bool {
    atom.predicate == Predicate::Total
        && atom.terms[0].iter().all(|&token| token % 2 == 0 && token / 2 != u64::from(BOTTOM))
}

impl Record {
    /// The goals that only say that a table is complete are left out.
    fn tell_goals(&self, checked: &Checked, steps: &mut Steps) {
        let (mut accounts, mut goals) = (Vec::<Option<u32>>::new(), 0_usize);
        for (position, line) in self.lines.iter().enumerate() {
            goals += usize::from(line.parent.is_none());
            let (parent, mut words) = match (line.parent, (goals - 1).checked_sub(self.tables.len() + 1)) {
                (None, _) if goals == 1 => (Some(self.account), vec!["a solution would have ".into()]),
                (None, None) => (None, Vec::new()),
                (None, Some(listed)) => {
                    (Some(self.account), vec![Word::Text(format!("goal {}: it cannot be that ", listed + 1))])
                }
                (Some(parent), _) => match line.rule {
                    Some(rule) => (accounts[parent], vec!["by ".into(), Word::Rule(rule), ": ".into()]),
                    None => (accounts[parent], vec!["case ".into()]),
                },
            };
            let variables = &mut Vec::new();
            words.extend(listed(
                line.atoms
                    .iter()
                    .filter(|it| parent.is_some() && !is_evident(it))
                    .map(|it| atom(checked, it, variables)),
                " and ",
            ));
            let is_leaf = self.lines.get(position + 1).is_none_or(|next| next.parent != Some(position));
            words.push(if is_leaf && line.end.is_empty() {
                "; no case fits this".into()
            } else {
                Word::Text(line.end.clone())
            });
            accounts.push(parent.map(|parent| steps.point(parent, &GOAL, words)));
        }
    }

    fn tell_model(&self, steps: &mut Steps) {
        if self.sorts.is_empty() {
            return;
        }
        let model = steps.point(
            self.account,
            &MODEL,
            vec!["the model, in which each term is in one class of each kind".into()],
        );
        let class = |sort: u32, element: u32| Expr::Named(format!("<{}.{element}>", sort + 1).into());
        let (examples, is_constant) =
            (self.examples(), |it: &Expr| matches!(it, Expr::Apply(_, fields) if fields.is_empty()));
        for (number, sort) in (0..).zip(&self.sorts) {
            let mut members = BTreeMap::from([(0, Vec::new())]);
            members.entry(sort.bottom).or_default().push(Expr::Apply(BOTTOM, [].into()));
            for (row, &element) in &sort.rows {
                let fields = sort.constructors[&row[0]].iter().zip(&row[1..]).map(|(&sort, &it)| class(sort, it));
                members.entry(element).or_default().push(Expr::Apply(row[0], fields.collect()));
            }
            for (element, members) in members {
                let others = (element == 0).then(|| "anything else".into());
                let members =
                    members.into_iter().map(Word::Term).chain(others).flat_map(|member| [" | ".into(), member]).skip(1);
                let mut words =
                    Vec::from_iter([Word::Term(class(number, element)), " ::= ".into()].into_iter().chain(members));
                if let Some(examples) = examples.get(&(number, element)).filter(|it| !it.iter().all(is_constant)) {
                    words.push(", such as ".into());
                    words.extend(listed(examples.iter().map(|it| vec![Word::Term(it.clone())]), " or "));
                }
                steps.point(model, &MODEL, words);
            }
        }
        for table in &self.tables {
            let mut results = BTreeMap::<_, Vec<_>>::new();
            table.rows.iter().for_each(|row| {
                results.entry(&row[1..]).or_default().push(vec![Word::Term(class(table.sorts[0], row[0]))])
            });
            let title = if table.is_strict { " gives no total value but these" } else { " gives nothing but these" };
            let parent = steps.point(model, &MODEL, vec![Word::Function(table.function), title.into()]);
            for (arguments, results) in results {
                let call = Expr::Apply(
                    table.function,
                    table.sorts[1..].iter().zip(arguments).map(|(&sort, &it)| class(sort, it)).collect(),
                );
                steps.point(
                    parent,
                    &MODEL,
                    [Word::Term(call), " → ".into()].into_iter().chain(listed(results, " or ")).collect(),
                );
            }
        }
    }

    /// Some small terms without ⊥, by their sort and element. Each round builds on the latest of the round before.
    fn examples(&self) -> BTreeMap<(u32, u32), Vec<Expr>> {
        let mut found = BTreeMap::<_, Vec<Expr>>::new();
        for _ in 0..2 * EXAMPLES {
            let earlier = found.clone();
            for (number, sort) in (0..).zip(&self.sorts) {
                for (row, &element) in sort.rows.iter().filter(|(row, _)| row.len() <= 5) {
                    let fields = sort.constructors[&row[0]]
                        .iter()
                        .zip(&row[1..])
                        .map(|(&sort, &it)| earlier.get(&(sort, it))?.last().cloned());
                    let Some(example) = fields.collect::<Option<_>>().map(|fields| Expr::Apply(row[0], fields)) else {
                        continue;
                    };
                    let own = found.entry((number, element)).or_default();
                    own.extend((own.len() < EXAMPLES && !own.contains(&example)).then_some(example));
                }
            }
        }
        found
    }
}
