//! The rules of both tables, the derived rules and the parts of a run, in words.

/// What an inference is made by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum By {
    /// A table of the paper, and the number of a rule in it.
    Paper(u8, u8),
    Evaluation,
    Derive,
    Cut,
    Gather,
    Run,
    TestRun,
    Reduction,
    Cycle,
    Choice,
    Success,
    Failure,
    Unknown,
}

pub(crate) struct Explanation {
    pub by: By,
    pub name: &'static str,
    pub premises: &'static str,
    pub conclusion: &'static str,
    pub text: &'static str,
}

impl By {
    /// Its position in [`ALL`].
    pub fn index(self) -> usize {
        ALL.iter().position(|explanation| explanation.by == self).expect("every rule is explained")
    }

    pub fn name(self) -> &'static str {
        ALL[self.index()].name
    }

    /// `(4)` in Table 2, `(CRWL 4)` in Table 1, and a name for anything else.
    pub fn tag(self) -> String {
        match self {
            By::Paper(table, rule) => format!("({}{rule})", if table == 1 { "CRWL " } else { "" }),
            _ => format!("({})", self.name()),
        }
    }

    pub fn is_derived(self) -> bool {
        matches!(self, By::Evaluation | By::Derive | By::Cut | By::Gather | By::Run | By::TestRun | By::Reduction)
    }

    /// What it is, and whether the paper has it.
    pub fn title(self) -> String {
        let kind = match self {
            By::Paper(table, rule) => &format!("Rule {rule} of {}", if table == 1 { "CRWL" } else { "CRWLF" }),
            By::Cycle => "Rule of the wellfounded calculus",
            _ if self.is_derived() => "Derived rule",
            _ => "Part of a run",
        };
        format!("{kind}: {}", self.name())
    }

    /// Whether it tells of a success or of a failure, if of either.
    pub fn succeeds(self) -> Option<bool> {
        match self {
            By::Paper(1, 4..=6) | By::Paper(2, 6 | 9 | 10) | By::Success => Some(true),
            By::Paper(2, 7 | 8 | 11 | 12) | By::Failure => Some(false),
            _ => None,
        }
    }
}

const fn rule(table: u8, rule: u8, words: [&'static str; 4]) -> Explanation {
    other(By::Paper(table, rule), words)
}

const fn other(by: By, [name, premises, conclusion, text]: [&'static str; 4]) -> Explanation {
    Explanation { by, name, premises, conclusion, text }
}

#[rustfmt::skip]
pub(crate) static ALL: [Explanation; 32] = [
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
    other(By::Evaluation, ["evaluation", "eᵢ ◁ Cᵢ  …  f(t₁, …, tₙ) ◁ C  …", "f(e₁, …, eₙ) ◁ the union of every C",
        "The arguments are evaluated first. Then each combination of their results makes a call on c-terms, which is \
         derived once and shared, or is left at ⊥."]),
    other(By::Derive, ["derive", "f(t₁, …, tₙ) ◁ᵣ C for each rule", "f(t₁, …, tₙ) ◁ the union of every C",
        "A call on c-terms gives what the rules of its function contribute. The certificate stores one step for it, \
         and the checker works out the contributions."]),
    other(By::Cut, ["cut", "f(t₁, …, tₙ) ◁ C", "f(t₁, …, tₙ) <~ C with ⊥ below some depth",
        "What lies deeper in the results than is needed is replaced by ⊥, so that members fall together."]),
    other(By::Gather, ["gather", "f(t₁, …, tₙ) ◁ Cᵢ with uᵢ ∈ Cᵢ", "f(t₁, …, tₙ) <~ {u₁, …, uₖ, ⊥}",
        "Some results of a call are picked from what is known of it. ⊥ stands for all the others."]),
    other(By::Run, ["run", "every branch of a lazy evaluation", "e ◁ what the branches yield",
        "The expression is evaluated lazily and with sharing. Each choice starts a branch, which yields a term or \
         fails. The checker replays every move; only the choices and the ends are displayed."]),
    other(By::TestRun, ["test run", "every branch of a lazy comparison", "e == e′, e <> e′, or the failure of one",
        "The two sides are evaluated only as far as comparing them needs. The constraint holds if one branch passes, \
         and fails if every branch does."]),
    other(By::Reduction, ["reduction", "e ◁ C with t below a member, or e == t", "e → t",
        "By the paper's Proposition 4, what Table 2 finds for an expression is a reduction by Table 1."]),
    other(By::Cycle, ["cycle", "witnesses  contributions that give V again", "f(t₁, …, tₙ) ◁ V",
        "These calls only lead to each other. Their sets are assumed, and deriving each call from them gives the \
         same set again. Every value has a witness outside the cycle, and a call with none fails. This goes beyond \
         the paper, where such a call has no finite proof of failure."]),
    other(By::Choice, ["choice", "", "",
        "The run forks here, and this branch takes one of the alternatives. What is shared sees the same choice."]),
    other(By::Success, ["succeeds", "", "",
        "The branch ends with a result."]),
    other(By::Failure, ["fails", "", "",
        "The branch needs a call that no rule matches, or a condition that fails, so it has no result."]),
    other(By::Unknown, ["not followed", "", "",
        "The certificate does not follow this branch to its end, so the run says nothing of its results."]),
];
