//! The rules of both tables in words.

use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Explanation {
    pub table: u8,
    pub rule: u8,
    pub name: &'static str,
    pub premises: &'static str,
    pub conclusion: &'static str,
    pub text: &'static str,
}

pub(crate) fn of(table: u8, rule: u8) -> &'static Explanation {
    &ALL[index(table, rule)]
}

/// The position of a rule in [`ALL`].
pub(crate) fn index(table: u8, rule: u8) -> usize {
    usize::from(rule) - 1 + if table == 1 { 14 } else { 0 }
}

const fn rule(table: u8, rule: u8, [name, premises, conclusion, text]: [&'static str; 4]) -> Explanation {
    Explanation { table, rule, name, premises, conclusion, text }
}

#[rustfmt::skip]
pub(crate) static ALL: [Explanation; 20] = [
    rule(2, 1, ["not evaluated", "", "e ◁ {⊥}",
        "Any expression may be left as it is. ⊥ says nothing about its values, not even that it has one."]),
    rule(2, 2, ["variable", "", "X ◁ {X}",
        "A free variable stands for itself. It neither matches a constructor nor clashes with one."]),
    rule(2, 3, ["constructor", "e₁ ◁ C₁  …  eₙ ◁ Cₙ", "c(e₁, …, eₙ) ◁ {c(t₁, …, tₙ) : tᵢ ∈ Cᵢ}",
        "A constructor is put round each combination of what its arguments give."]),
    rule(2, 4, ["call", "eᵢ ◁ Cᵢ  …  f(t₁, …, tₙ) ◁ᵣ C  …", "f(e₁, …, eₙ) ◁ the union of every C",
        "The arguments are evaluated as far as needed. Then each rule of the function contributes a set for each \
         combination of their results, and the call gives the union. The pruned calculus drops F from that union \
         unless F is all there is."]),
    rule(2, 5, ["rule not tried", "", "f(t₁, …, tₙ) ◁ᵣ {⊥}",
        "A program rule may be left untried. It then contributes ⊥, which says nothing."]),
    rule(2, 6, ["rule applies", "each condition  body ◁ C", "f(t₁, …, tₙ) ◁ᵣ C",
        "The arguments match the program rule's patterns and all its conditions hold, so it contributes what its \
         body gives."]),
    rule(2, 7, ["condition fails", "the failure of one condition", "f(t₁, …, tₙ) ◁ᵣ {F}",
        "The arguments match the program rule's patterns, but one of its conditions fails, so it contributes the \
         failure F. The other conditions do not matter."]),
    rule(2, 8, ["no match", "", "f(t₁, …, tₙ) ◁ᵣ {F}",
        "An argument has F or another constructor where the program rule's pattern has a constructor, so the rule \
         contributes the failure F. The certificate does not store this step: the checker establishes it itself."]),
    rule(2, 9, ["joinable", "e ◁ C  e′ ◁ C′", "e == e′",
        "The two sides have a value in common: the same term, without ⊥ or F, is in both sets."]),
    rule(2, 10, ["divergent", "e ◁ C  e′ ◁ C′", "e <> e′",
        "The two sides can differ: a member of one set and a member of the other have different constructors at \
         the same place."]),
    rule(2, 11, ["not joinable", "e ◁ C  e′ ◁ C′", "e >/< e′",
        "e == e′ fails: in every pair of members, one holds F or the two have different constructors at the same \
         place."]),
    rule(2, 12, ["not divergent", "e ◁ C  e′ ◁ C′", "e </> e′",
        "e <> e′ fails: every pair of members is the same, with no ⊥, except where one of the two has F."]),
    rule(2, 13, ["its argument fails", "e ◁ {F}", "fails(e) ◁ {true}",
        "Every way to evaluate the argument ends in failure, so fails is true."]),
    rule(2, 14, ["its argument does not fail", "e ◁ C", "fails(e) ◁ {false}",
        "Some result of the argument is neither ⊥ nor F, so fails is false."]),
    rule(1, 1, ["not evaluated", "", "e → ⊥",
        "Any expression reduces to ⊥, which says nothing about its values."]),
    rule(1, 2, ["variable", "", "X → X",
        "A free variable reduces to itself."]),
    rule(1, 3, ["constructor", "e₁ → t₁  …  eₙ → tₙ", "c(e₁, …, eₙ) → c(t₁, …, tₙ)",
        "A constructor stays in place while its arguments are reduced."]),
    rule(1, 4, ["rule applies", "eᵢ → tᵢ  each condition  body → t", "f(e₁, …, eₙ) → t",
        "The arguments reduce to terms that match one program rule, its conditions hold, and its body reduces to \
         the result."]),
    rule(1, 5, ["joinable", "e → t  e′ → t", "e == e′",
        "Both sides reduce to the same term, which holds no ⊥."]),
    rule(1, 6, ["divergent", "e → t  e′ → t′", "e <> e′",
        "The sides reduce to terms with different constructors at the same place."]),
];
