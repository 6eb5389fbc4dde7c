//! Sets, statements and program rules for people.

use std::fmt;

use crwlf_check::{Relation, Rule, Statement, TermId};

use super::Printer;
use crate::term::Expr;

/// The most members of a set that are looked through for its values.
const SORTED: usize = 1000;

/// A statement in parts, so that each format can set them in its own way.
pub struct Sentence {
    pub left: String,
    pub verb: Verb,
    pub right: String,
}

#[derive(Clone, Copy)]
pub enum Verb {
    Sas,
    /// ◁_R, with the number of R among the rules of its function, or 0 if it goes by no number.
    Contribution(u32),
    /// ◁_R for many R.
    Contributions,
    /// `<~`, alone or for a program rule: the set only approximates one of Table 2.
    Approximate(Option<u32>),
    /// What happens in a run, which is no statement.
    Words(&'static str),
    Reduces,
    Constraint(Relation),
    CrwlConstraint(Relation),
}

impl fmt::Display for Verb {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let subscript = |number: u32| -> String {
            let lower = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
            if number == 0 { "ᵣ".into() } else { number.to_string().chars().filter_map(lower).collect() }
        };
        match *self {
            Verb::Sas => f.write_str("◁"),
            Verb::Contribution(number) => write!(f, "◁{}", subscript(number)),
            Verb::Approximate(number) => write!(f, "<~{}", number.map(subscript).unwrap_or_default()),
            Verb::Words(words) => f.write_str(words),
            Verb::Contributions => f.write_str("◁ᵢ"),
            Verb::Reduces => f.write_str("→"),
            Verb::Constraint(relation) | Verb::CrwlConstraint(relation) => f.write_str(match relation {
                Relation::Joinable => "==",
                Relation::Divergent => "<>",
                Relation::NotJoinable => ">/<",
                Relation::NotDivergent => "</>",
            }),
        }
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let table = if matches!(self.verb, Verb::CrwlConstraint(_)) { " in CRWL" } else { "" };
        f.write_str(format!("{} {} {}{table}", self.left, self.verb, self.right).trim_end())
    }
}

impl Verb {
    /// The verb before a set: for an expression, or for the program rule of this number.
    pub fn of_set(rule: Option<u32>, is_approximate: bool) -> Verb {
        if is_approximate { Verb::Approximate(rule) } else { rule.map_or(Verb::Sas, Verb::Contribution) }
    }
}

impl Printer<'_> {
    pub fn conclusion(&self, step: u32) -> Sentence {
        let rules = self.checked.rules();
        let number = |rule: usize| rules[..=rule].iter().filter(|r| r.function == rules[rule].function).count();
        self.conclusion_with(step, |rule| number(rule as usize) as u32)
    }

    /// `number` counts a program rule among those of its function.
    pub fn conclusion_with(&self, step: u32, number: impl Fn(u32) -> u32) -> Sentence {
        let verb = |rule| Verb::of_set(rule, self.checked.is_approximate(step));
        let (left, verb, right) = match self.checked.conclusion(step) {
            Statement::Sas(e, set) => (e, verb(None), self.set(set)),
            Statement::Contribution(rule, call, set) => (call, verb(Some(number(rule))), self.set(set)),
            Statement::Reduces(e, t) => (e, Verb::Reduces, self.term(t)),
            Statement::Constraint(c) => return self.constraint(c.relation, c.left, c.right),
            Statement::CrwlConstraint(c) => {
                let verb = Verb::CrwlConstraint(c.relation);
                return Sentence { verb, ..self.constraint(c.relation, c.left, c.right) };
            }
        };
        Sentence { left: self.term(left), verb, right }
    }

    pub fn constraint(&self, relation: Relation, left: impl Into<Expr>, right: impl Into<Expr>) -> Sentence {
        let [left, right] = [self.view(left), self.view(right)].map(|side| self.fitted(&side, 1, self.width));
        Sentence { left, verb: Verb::Constraint(relation), right }
    }

    /// A condition in a sentence. Another language has its own `==`, so there `e == true` is just e.
    pub fn condition(&self, relation: Relation, left: Expr, right: Expr) -> String {
        let (left, right) = (self.view(left), self.view(right));
        if relation == Relation::Joinable && right.is("true", 0) && self.has_own_form(&right) {
            return self.term(left.expr);
        }
        self.constraint(relation, left.expr, right.expr).to_string()
    }

    /// Values come first, then the members with F, then those with ⊥.
    pub fn set(&self, members: &[TermId]) -> String {
        let rank = |t| {
            if self.checked.has_bottom(t) {
                3
            } else {
                u8::from(self.checked.has_fail(t)) + u8::from(self.view(t).is_fail())
            }
        };
        let (first, rest) = members.split_at(members.len().min(SORTED.max(self.width)));
        let ordered = (0..4).flat_map(|wanted| first.iter().filter(move |&&t| rank(t) == wanted)).chain(rest).copied();
        format!("{{{}}}", self.sequence(ordered, members.len()).join(", "))
    }

    /// The terms that fit in the width, and then how many of the `count` are left out.
    pub fn sequence(&self, terms: impl Iterator<Item = TermId> + Clone, count: usize) -> Vec<String> {
        let mut room = self.width.saturating_add(2);
        let mut spend = |text: String| {
            room = room.checked_sub(text.chars().count() + 2)?;
            Some(text)
        };
        let mut texts: Vec<String> = terms.clone().map_while(|t| spend(self.whole_term(t, self.width)?)).collect();
        let least = count.min(3);
        if texts.len() < least {
            texts = terms.take(least).map(|t| self.term_within(t, self.width / least)).collect();
        }
        if texts.len() < count {
            texts.push(format!("… {} more", thousands(count - texts.len())));
        }
        texts
    }

    /// A rule as source text. `part` names the variables in a part of it.
    pub fn rule(&self, rule: &Rule, part: impl Fn(TermId) -> Expr) -> String {
        const CONDITIONS: usize = 20;
        let mut text = format!("{} -> {}", self.term(part(rule.head)), self.term(part(rule.body)));
        for (index, c) in rule.conditions.iter().take(CONDITIONS).enumerate() {
            let condition = self.condition(c.relation, part(c.left), part(c.right));
            text += &format!("{} {condition}", if index == 0 { " <=" } else { "," });
        }
        if rule.conditions.len() > CONDITIONS {
            text += &format!(", … {} more", thousands(rule.conditions.len() - CONDITIONS));
        }
        text + "."
    }
}

/// `1,234,567`
pub fn thousands(number: impl ToString) -> String {
    let mut text = number.to_string();
    for position in (1..text.len().saturating_sub(2)).rev().step_by(3) {
        text.insert(position, ',');
    }
    text
}

/// `1 step`, `2,000 steps`
pub fn counted(number: impl ToString, noun: &str) -> String {
    let number = thousands(number);
    let plural = if noun.ends_with("ch") { "es" } else { "s" };
    format!("{number} {noun}{}", if number == "1" { "" } else { plural })
}

/// A text in at most `width` characters and a mark.
pub fn shortened(text: &str, width: usize) -> String {
    inert(text.char_indices().nth(width).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end])))
}

/// A text on one line, with nothing that steers a terminal or the direction of writing. The checker sees to that for
/// names, but a notation may decode them, or quote a source.
pub fn inert(text: String) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c as u32, 0x61C | 0x200E..=0x200F | 0x2028..=0x202E | 0x2066..=0x2069);
    let spelt = |c: char| if steers(c) { c.escape_default().to_string() } else { c.to_string() };
    if text.contains(steers) { text.chars().map(spelt).collect() } else { text }
}
