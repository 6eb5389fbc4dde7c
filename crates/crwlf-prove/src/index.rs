//! Narrows a large table of rules down to the few that a call may match.

use crwlf_syntax::{Kind, Node, TermId};
use hashbrown::HashMap;

use crate::code::Code;
use crate::terms::{HAS_ANY, HAS_FAIL, Term, Terms};

/// So few rules are quicker to try one by one.
const FEW: usize = 6;
const MAX_DEPTH: usize = 32;

/// A decision tree over a list of subjects: the arguments, then the arguments of each constructor passed.
pub enum Index {
    Rules(Vec<u32>),
    Switch(Box<Switch>),
}

pub struct Switch {
    subject: usize,
    /// The keys are whole ground terms, not constructors.
    whole: bool,
    positions: HashMap<u32, usize>,
    cases: Vec<(u32, Index)>,
    /// The rules with a variable there.
    others: Index,
}

/// A rule, with its pattern for each subject that is still to be tested.
struct Row {
    rule: u32,
    patterns: Vec<Option<TermId>>,
}

impl Index {
    pub fn new(code: &Code, rules: &[u32]) -> Option<Box<Index>> {
        let row = |&rule: &u32| Row { rule, patterns: subpatterns(code, code.rule(rule).head).collect() };
        (rules.len() > FEW).then(|| Box::new(Index::build(code, rules.iter().map(row).collect(), 0)))
    }

    fn build(code: &Code, rows: Vec<Row>, depth: usize) -> Index {
        let subjects = if rows.len() > FEW && depth < MAX_DEPTH { rows[0].patterns.len() } else { 0 };
        let tested = |subject: usize| rows.iter().filter(|row| row.patterns[subject].is_some()).count();
        let Some(subject) = (0..subjects).rev().max_by_key(|&subject| tested(subject)).filter(|&s| tested(s) > 0)
        else {
            return Index::Rules(rows.iter().map(|row| row.rule).collect());
        };
        let whole = rows.iter().filter_map(|row| row.patterns[subject]).all(|pattern| code.value(pattern).is_some());

        let (mut positions, mut groups, mut others) = (HashMap::new(), Vec::<(u32, Vec<Row>)>::new(), Vec::new());
        for mut row in rows {
            let Some(pattern) = row.patterns[subject].take() else {
                others.push(row);
                continue;
            };
            let key = match (code.value(pattern), code.source.node(pattern)) {
                (Some(value), _) if whole => value.0,
                (_, Node::Apply(constructor, _)) => constructor.index() as u32,
                (_, Node::Variable(_)) => unreachable!("variables are not tested"),
            };
            if !whole {
                row.patterns.extend(subpatterns(code, pattern));
            }
            let position = *positions.entry(key).or_insert_with(|| {
                groups.push((key, Vec::new()));
                groups.len() - 1
            });
            groups[position].1.push(row);
        }
        let cases = groups.into_iter().map(|(key, rows)| (key, Index::build(code, rows, depth + 1))).collect();
        let others = Index::build(code, others, depth + 1);
        Index::Switch(Box::new(Switch { subject, whole, positions, cases, others }))
    }

    /// Appends at least the rules that do not clash with the tuple in `subjects[start..]`.
    pub fn select(&self, terms: &Terms, subjects: &mut Vec<Term>, start: usize, out: &mut Vec<u32>) {
        let Switch { subject, whole, positions, cases, others } = match self {
            Index::Rules(rules) => return out.extend(rules),
            Index::Switch(switch) => &**switch,
        };
        let (term, length) = (subjects[start + subject], subjects.len());
        let key = match terms.kind(terms.symbol(term)) {
            _ if *whole => (terms.has(term, HAS_FAIL) || !terms.has(term, HAS_ANY)).then_some(term.0),
            Kind::Bottom | Kind::Variable => None,
            _ => Some(terms.symbol(term)),
        };
        let chosen = key.map_or(&cases[..], |key| positions.get(&key).map_or(&[], |&at| &cases[at..=at]));
        for (constructor, index) in chosen {
            match key {
                _ if *whole => {}
                Some(_) => subjects.extend(terms.arguments(term)),
                None => subjects.resize(length + terms.arity(*constructor), Term::BOTTOM),
            }
            index.select(terms, subjects, start, out);
            subjects.truncate(length);
        }
        others.select(terms, subjects, start, out);
    }
}

fn subpatterns(code: &Code, pattern: TermId) -> impl Iterator<Item = Option<TermId>> {
    let children = if let Node::Apply(_, children) = code.source.node(pattern) { children } else { &[] };
    children.iter().map(|&child| matches!(code.source.node(child), Node::Apply(..)).then_some(child))
}
