//! Narrows a large table of rules down to the few that a call may match.

use crwlf_syntax::{Node, SymbolId, TermId};
use hashbrown::HashMap;

use super::{Code, RuleId};
use crate::terms::{Holds, Term, Terms};
use crate::tuning::{FEW_RULES, INDEX_DEPTH};

/// What tells the rules apart at one subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Constructor(SymbolId),
    /// A whole ground term, however deep it is.
    Whole(Term),
}

/// A decision tree over a list of subjects: the arguments, then the arguments of each constructor passed.
pub enum Index {
    Rules(Vec<RuleId>),
    Switch(Box<Switch>),
}

pub struct Switch {
    subject: usize,
    /// The keys are whole ground terms, not constructors.
    whole: bool,
    positions: HashMap<Key, usize>,
    cases: Vec<(Key, Index)>,
    /// The rules with a variable there.
    others: Index,
}

/// A rule, with its pattern for each subject that is still to be tested.
struct Row {
    rule: RuleId,
    patterns: Vec<Option<TermId>>,
}

impl Index {
    pub fn new(code: &Code, rules: &[RuleId]) -> Option<Box<Index>> {
        let row = |&rule: &RuleId| Row { rule, patterns: subpatterns(code, code.rules[rule].head).collect() };
        (rules.len() > FEW_RULES).then(|| Box::new(Index::build(code, rules.iter().map(row).collect(), 0)))
    }

    fn build(code: &Code, rows: Vec<Row>, depth: usize) -> Index {
        let subjects = if rows.len() > FEW_RULES && depth < INDEX_DEPTH { rows[0].patterns.len() } else { 0 };
        let tested = |subject: usize| rows.iter().filter(|row| row.patterns[subject].is_some()).count();
        let Some(subject) = (0..subjects).rev().max_by_key(|&subject| tested(subject)).filter(|&s| tested(s) > 0)
        else {
            return Index::Rules(rows.iter().map(|row| row.rule).collect());
        };
        let whole = rows.iter().filter_map(|row| row.patterns[subject]).all(|pattern| code.value(pattern).is_some());

        let (mut positions, mut groups, mut others) = (HashMap::new(), Vec::<(Key, Vec<Row>)>::new(), Vec::new());
        for mut row in rows {
            let Some(pattern) = row.patterns[subject].take() else {
                others.push(row);
                continue;
            };
            let key = match (code.value(pattern), code.source.node(pattern)) {
                (Some(value), _) if whole => Key::Whole(value),
                (_, Node::Apply(constructor, _)) => Key::Constructor(constructor),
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
    pub fn select(&self, code: &Code, terms: &Terms, subjects: &mut Vec<Term>, start: usize, out: &mut Vec<RuleId>) {
        let Switch { subject, whole, positions, cases, others } = match self {
            Index::Rules(rules) => return out.extend(rules),
            Index::Switch(switch) => &**switch,
        };
        let (term, length) = (subjects[start + subject], subjects.len());
        let key = match whole {
            // A term with F anywhere clashes with every ground pattern, and is the key of none.
            true => (terms.has(term, Holds::FAIL) || !terms.has(term, Holds::ANY)).then_some(Key::Whole(term)),
            false => (!terms.is_unknown(term)).then_some(Key::Constructor(terms.symbol(term))),
        };
        let chosen = key.map_or(&cases[..], |key| positions.get(&key).map_or(&[], |&at| &cases[at..=at]));
        for (case, index) in chosen {
            match *case {
                Key::Whole(_) => {}
                Key::Constructor(_) if key.is_some() => subjects.extend(terms.arguments(term)),
                Key::Constructor(c) => subjects.resize(length + code.source.symbol(c).arity as usize, Term::BOTTOM),
            }
            index.select(code, terms, subjects, start, out);
            subjects.truncate(length);
        }
        others.select(code, terms, subjects, start, out);
    }
}

fn subpatterns(code: &Code, pattern: TermId) -> impl Iterator<Item = Option<TermId>> {
    let children = if let Node::Apply(_, children) = code.source.node(pattern) { children } else { &[] };
    children.iter().map(|&child| matches!(code.source.node(child), Node::Apply(..)).then_some(child))
}
