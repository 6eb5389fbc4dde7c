//! The rules of the paper's two tables. Each record is one step, which is read once the checker has gone past it.

use crwlf_check::explain::Event;
use crwlf_check::format::{Step, tag};

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::steps::{Family, Made, NONE, Span, Steps};

pub struct Paper;

impl Family for Paper {
    fn takes(&self, tag: u32) -> bool {
        tag <= tag::CRWL6
    }

    fn see(&mut self, _: Event, _: &mut Steps) {}

    fn close(&mut self, record: &[u8], steps: &mut Steps) {
        let (step, position) = (Step::decode(record).expect("it is accepted"), steps.made.len() as u32);
        let ((table, number), none) = (step.rule(), [NONE; 3]);
        // The program rule, the refuted condition and the body, and then two lists of distances.
        let (singles, first, second) = match step {
            Step::Rule1 { arguments, .. } | Step::Crwl1 { arguments, .. } => (none, arguments, vec![]),
            Step::Rule2 { .. } | Step::Crwl2 { .. } => (none, vec![], vec![]),
            Step::Rule3 { premises, .. } | Step::Crwl3 { premises, .. } => (none, premises, vec![]),
            Step::Rule4 { premises, contributions: all, .. } => (none, premises, all.into_iter().rev().collect()),
            Step::Rule5 { rule, tuple } => ([rule, NONE, NONE], tuple, vec![]),
            Step::Rule6 { rule, tuple, body, conditions } | Step::Crwl4 { rule, premises: tuple, body, conditions } => {
                ([rule, NONE, position - body], tuple, conditions)
            }
            Step::Rule7 { rule, tuple, condition, premise } => ([rule, condition, NONE], tuple, vec![premise]),
            Step::Rule9 { left, right } | Step::Rule10 { left, right } => (none, vec![left, right], vec![]),
            Step::Rule11 { left, right } | Step::Rule12 { left, right } => (none, vec![left, right], vec![]),
            Step::Crwl5 { left, right } | Step::Crwl6 { left, right } => (none, vec![left, right], vec![]),
            Step::Rule13 { premise } | Step::Rule14 { premise } => (none, vec![premise], vec![]),
        };
        let lists = first.iter().chain(&second).map(|distance| position - distance);
        let links = Span::of(&mut steps.links, singles.into_iter().chain(lists));
        steps.made.push((rule(table, number), Made::Applied { first: first.len() as u32, links }));
    }
}

pub fn rule(table: u8, number: u8) -> &'static Rule {
    &RULES[usize::from(number) - 1 + if table == 1 { 14 } else { 0 }]
}

#[rustfmt::skip]
static RULES: [Rule; 20] = [
    Rule::new(Standing::Paper(2, 1), ["not evaluated", "", "e ◁ {⊥}",
        "Any expression may be left as it is. ⊥ says nothing about its values, not even that it has one."]),
    Rule::new(Standing::Paper(2, 2), ["variable", "", "X ◁ {X}",
        "A free variable stands for itself. It neither matches a constructor nor clashes with one."]),
    Rule::new(Standing::Paper(2, 3), ["constructor", "e₁ ◁ C₁  …  eₙ ◁ Cₙ", "c(e₁, …, eₙ) ◁ {c(t₁, …, tₙ) : tᵢ ∈ Cᵢ}",
        "A constructor is put round each combination of what its arguments give."]),
    Rule::new(Standing::Paper(2, 4), ["call", "eᵢ ◁ Cᵢ  …  f(t₁, …, tₙ) ◁ᵣ C  …", "f(e₁, …, eₙ) ◁ the union of every C",
        "The arguments are evaluated as far as needed. Then each rule of the function contributes a set for each \
         combination of their results, and the call gives the union. The pruned calculus drops F from that union \
         unless F is all there is."]),
    Rule::new(Standing::Paper(2, 5), ["rule not tried", "", "f(t₁, …, tₙ) ◁ᵣ {⊥}",
        "A program rule may be left untried. It then contributes ⊥, which says nothing."]),
    Rule::new(Standing::Paper(2, 6), ["rule applies", "each condition  body ◁ C", "f(t₁, …, tₙ) ◁ᵣ C",
        "The arguments match the program rule's patterns and all its conditions hold, so it contributes what its \
         body gives."]),
    Rule::new(Standing::Paper(2, 7), ["condition fails", "the failure of one condition", "f(t₁, …, tₙ) ◁ᵣ {F}",
        "The arguments match the program rule's patterns, but one of its conditions fails, so it contributes the \
         failure F. The other conditions do not matter."]),
    Rule::new(Standing::Paper(2, 8), ["no match", "", "f(t₁, …, tₙ) ◁ᵣ {F}",
        "An argument has F or another constructor where the program rule's pattern has a constructor, so the rule \
         contributes the failure F. The certificate does not store this step: the checker establishes it itself."]),
    Rule::new(Standing::Paper(2, 9), ["joinable", "e ◁ C  e′ ◁ C′", "e == e′",
        "The two sides have a value in common: the same term, without ⊥ or F, is in both sets."]),
    Rule::new(Standing::Paper(2, 10), ["divergent", "e ◁ C  e′ ◁ C′", "e <> e′",
        "The two sides can differ: a member of one set and a member of the other have different constructors at \
         the same place."]),
    Rule::new(Standing::Paper(2, 11), ["not joinable", "e ◁ C  e′ ◁ C′", "e >/< e′",
        "e == e′ fails: in every pair of members, one holds F or the two have different constructors at the same \
         place."]),
    Rule::new(Standing::Paper(2, 12), ["not divergent", "e ◁ C  e′ ◁ C′", "e </> e′",
        "e <> e′ fails: every pair of members is the same, with no ⊥, except where one of the two has F."]),
    Rule::new(Standing::Paper(2, 13), ["its argument fails", "e ◁ {F}", "fails(e) ◁ {true}",
        "Every way to evaluate the argument ends in failure, so fails is true."]),
    Rule::new(Standing::Paper(2, 14), ["its argument does not fail", "e ◁ C", "fails(e) ◁ {false}",
        "Some result of the argument is neither ⊥ nor F, so fails is false."]),
    Rule::new(Standing::Paper(1, 1), ["not evaluated", "", "e → ⊥",
        "Any expression reduces to ⊥, which says nothing about its values."]),
    Rule::new(Standing::Paper(1, 2), ["variable", "", "X → X",
        "A free variable reduces to itself."]),
    Rule::new(Standing::Paper(1, 3), ["constructor", "e₁ → t₁  …  eₙ → tₙ", "c(e₁, …, eₙ) → c(t₁, …, tₙ)",
        "A constructor stays in place while its arguments are reduced."]),
    Rule::new(Standing::Paper(1, 4), ["rule applies", "eᵢ → tᵢ  each condition  body → t", "f(e₁, …, eₙ) → t",
        "The arguments reduce to terms that match one program rule, its conditions hold, and its body reduces to \
         the result."]),
    Rule::new(Standing::Paper(1, 5), ["joinable", "e → t  e′ → t", "e == e′",
        "Both sides reduce to the same term, which holds no ⊥."]),
    Rule::new(Standing::Paper(1, 6), ["divergent", "e → t  e′ → t′", "e <> e′",
        "The sides reduce to terms with different constructors at the same place."]),
];
