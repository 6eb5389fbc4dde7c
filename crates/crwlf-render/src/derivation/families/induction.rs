//! A proof by induction as a person would write it: the lemmas, the variable of each, and its cases.

use std::sync::Arc;

use crwlf_check::explain::Event;
use crwlf_check::explain::induction::{Fact, Lemma, Part};
use crwlf_check::format::tag;
use crwlf_check::{Checked, Head, TermId};
use crwlf_notation::print::Expr;

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::steps::{Family, Made, Steps, Told, Word, listed};

#[rustfmt::skip]
static INDUCTION: Rule = Rule::new(Standing::Beyond("extended", "it holds for all finite values of a type"),
    ["induction", "lemmas, each proved by cases", "for all X̄, h(X̄) = true", "Where rules do not overlap, they are equations. \
    A lemma may use earlier ones, and itself on a smaller term."]);
#[rustfmt::skip]
static LEMMA: Rule = Rule::new(Standing::Part("an induction", None),
    ["lemma", "", "", "It holds for all finite values of its variables."]);
#[rustfmt::skip]
static CASE: Rule = Rule::new(Standing::Part("an induction", None),
    ["case", "", "", "A term with a finite value starts with one of the constructors of its type."]);

/// A lemma, or a case of it.
struct Scope {
    /// The position of the scope that a case is in, with its term and pattern.
    case: Option<(usize, TermId, TermId)>,
    /// The position of its lemma in the record.
    lemma: usize,
    uses: Vec<u32>,
}

#[derive(Default)]
struct Record {
    account: u32,
    lemmas: Vec<Lemma>,
    scopes: Vec<Scope>,
}

#[derive(Default)]
pub struct Induction {
    records: Vec<Record>,
    /// The scopes around the step in hand.
    open: Vec<usize>,
    bytes: usize,
}

impl Family for Induction {
    fn takes(&self, tag: u32) -> bool {
        [tag::ALWAYS_TRUE, tag::NEVER_TRUE].contains(&tag)
    }

    fn see(&mut self, event: Event, steps: &mut Steps) {
        self.bytes += 2 * size_of::<Told>();
        if let Event::Record { tag, .. } = event {
            let account = steps.tell(Told {
                rule: &INDUCTION,
                words: vec!["by these lemmas".into()],
                points: Vec::new(),
                premises: Vec::new(),
            });
            if tag == tag::ALWAYS_TRUE {
                steps.asserted.push(account)
            } else {
                steps.made.push((&INDUCTION, Made::Told(account)))
            }
            self.records.push(Record { account, ..Record::default() });
        }
        let (Event::Induction(part), Some(Record { lemmas, scopes, .. })) = (event, self.records.last_mut()) else {
            return;
        };
        let (depth, case) = match part {
            Part::Lemma(lemma) => {
                self.bytes += size_of_val(&*lemma.hypotheses);
                lemmas.push(lemma.clone());
                (0, None)
            }
            Part::Case { depth, term, pattern } => (depth + 1, Some((self.open[depth], term, pattern))),
            Part::Uses { lemma, depth } => return scopes[self.open[depth]].uses.push(lemma),
            _ => return,
        };
        self.open.splice(depth.., [scopes.len()]);
        scopes.push(Scope { case, lemma: lemmas.len() - 1, uses: Vec::new() });
    }

    fn finish(&mut self, checked: &Checked, steps: &mut Steps) {
        self.records.iter().for_each(|record| record.tell(checked, steps));
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Record {
    fn tell(&self, checked: &Checked, steps: &mut Steps) {
        let variables = Arc::from_iter((0..120).map(Expr::Variable));
        let term = |term| Expr::Instance(term, Arc::clone(&variables));
        let equation = |fact: &Fact| if let Fact::Equal(a, b) = *fact { Some([term(a), term(b)]) } else { None };
        // Only equations get a number. That a function is total needs no more words.
        let mut count = 0;
        let numbers =
            Vec::from_iter(self.lemmas.iter().map(|it| equation(&it.conclusion).map(|_| (count += 1, count).1)));
        let (mut is_recursive, mut has_cases) = (vec![false; self.lemmas.len()], vec![false; self.scopes.len()]);
        for scope in &self.scopes {
            let is_own = |&used: &u32| self.lemmas[used as usize].rank == self.lemmas[scope.lemma].rank;
            is_recursive[scope.lemma] |= scope.uses.iter().any(is_own);
            scope.case.inspect(|case| has_cases[case.0] = true);
        }

        // Inner cases that use no lemma are not worth a line each.
        let mut has_uses =
            Vec::from_iter(self.scopes.iter().map(|it| it.uses.iter().any(|&used| numbers[used as usize].is_some())));
        let mut is_opened = Vec::from_iter(self.scopes.iter().map(|scope| scope.case.is_none()));
        for (position, scope) in self.scopes.iter().enumerate().rev() {
            if let Some((parent, ..)) = scope.case.filter(|_| has_uses[position]) {
                (has_uses[parent], is_opened[parent]) = (true, true);
            }
        }

        let (mut accounts, mut total) = (Vec::new(), Vec::new());
        for (position, scope) in self.scopes.iter().enumerate() {
            let lemma = &self.lemmas[scope.lemma];
            let (parent, rule, mut words) = match (scope.case, numbers[scope.lemma], lemma.conclusion) {
                (Some((parent, whole, pattern)), Some(_), _) if is_opened[parent] => (
                    accounts[parent],
                    &CASE,
                    vec!["case ".into(), Word::Term(term(whole)), " = ".into(), Word::Term(term(pattern))],
                ),
                (None, Some(number), _) => {
                    let title = if scope.lemma + 1 == self.lemmas.len() {
                        "the claim: ".into()
                    } else {
                        format!("lemma {number}: ")
                    };
                    let equations = [&lemma.conclusion].into_iter().chain(&lemma.hypotheses).filter_map(equation);
                    let mut words = vec![Word::Text(title), Word::Implication(equations.take(20).collect())];
                    if is_recursive[scope.lemma] {
                        let typed = |fact: &Fact| {
                            if let Fact::Typed(it, _) = *fact { Some(vec![Word::Term(term(it))]) } else { None }
                        };
                        words.push("; by induction on ".into());
                        words.extend(listed(lemma.hypotheses[..lemma.measured].iter().filter_map(typed), " and then "));
                    }
                    (self.account, &LEMMA, words)
                }
                (case, _, conclusion) => {
                    if let (None, Fact::Typed(call, _)) = (case, conclusion)
                        && let (Head::Symbol(function), arguments) = checked.term(call)
                    {
                        let is_general = arguments.iter().all(|&it| matches!(checked.term(it).0, Head::Variable(_)));
                        total.push((function, (!is_general).then_some(call)));
                    }
                    accounts.push(self.account);
                    continue;
                }
            };
            let mut uses = scope.uses.clone();
            uses.sort();
            uses.dedup();
            let reason = |used: u32| match numbers[used as usize]? {
                _ if used as usize == scope.lemma => Some(vec!["the induction hypothesis".into()]),
                number => Some(vec![Word::Text(format!("lemma {number}"))]),
            };
            let reasons = listed(uses.into_iter().filter_map(reason), " and ");
            let lead = if scope.case.is_some() { ": by " } else { "; by " };
            if !(reasons.is_empty() && has_cases[position] && is_opened[position]) {
                words.push(lead.into());
                words.extend(if reasons.is_empty() {
                    vec![if has_cases[position] { "cases" } else { "the rules" }.into()]
                } else {
                    reasons
                });
            }
            accounts.push(steps.point(parent, rule, words));
        }
        total.sort_by_key(|&(function, call)| (function, call.is_some()));
        total.dedup_by_key(|it| it.0);
        for (function, call) in total {
            let only = call.into_iter().flat_map(|call| [" in ".into(), Word::Term(term(call))]);
            steps.point(
                self.account,
                &LEMMA,
                [Word::Function(function), " is total".into()].into_iter().chain(only).collect(),
            );
        }
    }
}
