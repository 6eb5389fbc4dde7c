//! The certificate format. `spec/format.md`, `spec/format-2.md` and `spec/format-3.md` give it byte by byte.
//!
//! The types are those of version 1. They carry no guarantee: only [`check`](crate::check) gives them a meaning.
//! A record of version 2 is a flat sequence of numbers, which [`append`] writes one by one.

use serde::{Deserialize, Deserializer, Serialize};

/// The first bytes of every certificate.
pub const MAGIC: [u8; 8] = *b"\x89CRWLF\r\n";
/// The format version of a [`Certificate`]. The version follows the magic number.
pub const VERSION: u32 = 1;
/// The format version that adds evaluations, runs, reductions and cycles.
pub const VERSION_2: u32 = 2;
/// The format version that adds labels.
pub const VERSION_3: u32 = 3;
/// The number of the wellfounded calculus, after the two of [`Calculus`]. It needs version 2.
pub const WELLFOUNDED: u32 = 2;

/// The tag that starts each record. `RULE` is a rule of Table 2, and `CRWL` one of Table 1.
#[allow(missing_docs)]
pub mod tag {
    pub const RULE1: u32 = 0;
    pub const RULE2: u32 = 1;
    pub const RULE3: u32 = 2;
    pub const RULE4: u32 = 3;
    pub const RULE5: u32 = 4;
    pub const RULE6: u32 = 5;
    pub const RULE7: u32 = 6;
    pub const RULE9: u32 = 7;
    pub const RULE10: u32 = 8;
    pub const RULE11: u32 = 9;
    pub const RULE12: u32 = 10;
    pub const RULE13: u32 = 11;
    pub const RULE14: u32 = 12;
    pub const CRWL1: u32 = 13;
    pub const CRWL2: u32 = 14;
    pub const CRWL3: u32 = 15;
    pub const CRWL4: u32 = 16;
    pub const CRWL5: u32 = 17;
    pub const CRWL6: u32 = 18;
    pub const EVALUATION: u32 = 19;
    pub const RUN: u32 = 20;
    pub const TEST_RUN: u32 = 21;
    pub const REDUCTION: u32 = 22;
    pub const CYCLE: u32 = 23;
    pub const INVARIANT: u32 = 40;
    pub const ALL_VALUES: u32 = 50;
    pub const NEVER_PASSES: u32 = 51;
    pub const ALWAYS_TRUE: u32 = 60;
    pub const NEVER_TRUE: u32 = 61;
}

/// The steps of a proof by induction.
#[allow(missing_docs)]
pub mod induction {
    pub const KNOWN: u32 = 0;
    pub const REFLEXIVE: u32 = 1;
    pub const REPLACE: u32 = 2;
    pub const UNFOLD: u32 = 3;
    pub const INJECT: u32 = 4;
    pub const ABSURD: u32 = 5;
    pub const CONSTRUCT: u32 = 6;
    pub const USE: u32 = 7;
    pub const HAVE: u32 = 8;
    pub const SPLIT: u32 = 9;
}

/// The hints of an evaluation. A reference to the step at distance d is `GATHER + d`.
#[allow(missing_docs)]
pub mod hint {
    pub const LEAVE: u32 = 0;
    pub const DERIVE: u32 = 1;
    pub const CUT: u32 = 2;
    pub const GATHER: u32 = 3;
}

/// The codes in the trace of a run.
#[allow(missing_docs)]
pub mod trace {
    pub const END: u32 = 0;
    pub const FORK: u32 = 1;
    pub const UNFOLD: u32 = 2;
    pub const LEMMA: u32 = 3;
    pub const INSPECT: u32 = 4;
    pub const SPLIT: u32 = 5;
    pub const TEST: u32 = 6;
    pub const CITE: u32 = 7;
    pub const KEEP: u32 = 8;
    pub const PAIR: u32 = 9;
    pub const FLIP: u32 = 10;
    pub const DECIDE: u32 = 11;
    pub const PROBE: u32 = 12;
    pub const VOUCH: u32 = 13;
    pub const ABANDON: u32 = 14;
    /// From version 3 on.
    pub const SELECT: u32 = 15;
}

/// The states of an [`Invariant`].
pub mod state {
    /// It stands for ⊥ alone. Every state stands for ⊥ too.
    pub const UNDEFINED: u32 = 0;
    /// It stands for F.
    pub const FAILURE: u32 = 1;
    /// It stands for every term.
    pub const ANYTHING: u32 = 2;
    /// The number of the first state that an invariant declares.
    pub const FIRST_DECLARED: u32 = 3;
}

/// The symbol number of ⊥.
pub const BOTTOM: u32 = 0;
/// The symbol number of F.
pub const FAIL: u32 = 1;
/// The symbol number of `fails`.
pub const FAILS: u32 = 2;
/// The symbol number of `true`.
pub const TRUE: u32 = 3;
/// The symbol number of `false`.
pub const FALSE: u32 = 4;
/// The number of the first symbol that a certificate declares.
pub const FIRST_DECLARED: u32 = 5;

/// Everything after the magic number and the version.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// The program. Its bytes are what the program hash covers.
    pub program: Program,
    /// The calculus of every rule 4 in `steps`.
    pub calculus: Calculus,
    /// The constructors and free variables that only the steps use, numbered after the program's symbols.
    pub symbols: Vec<Symbol>,
    /// The derivation.
    pub steps: Vec<Step>,
    /// The positions in `steps` of the steps whose conclusions are claimed.
    pub statements: Vec<u32>,
}

/// The two readings of rule 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Calculus {
    /// Table 2 as the paper has it.
    Paper,
    /// Rule 4 drops F from its union unless F is all there is.
    Pruned,
}

/// A program without sugar and without the names of its variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Program {
    /// The symbols, numbered from [`FIRST_DECLARED`], in the order in which `terms` first uses them.
    pub symbols: Vec<Symbol>,
    /// The distinct subterms of the rules, in post-order.
    pub terms: Vec<Term>,
    /// The rules, numbered from 0.
    pub rules: Vec<Rule>,
}

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symbol {
    /// The name, without quoting.
    #[serde(deserialize_with = "borrowed_first")]
    pub name: String,
    /// What it names.
    pub kind: Kind,
    /// How many arguments it takes.
    pub arity: u32,
}

/// Text that a certificate carries beside its proof. Nothing about it is checked, so it is hostile input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Label {
    /// What the text is for. Keys may repeat.
    pub key: String,
    /// The text.
    pub value: String,
}

/// Borrowing proves that the bytes exist before anything is allocated for them.
fn borrowed_first<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    <&str>::deserialize(input).map(str::to_owned)
}

/// What a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// A member of DC.
    Constructor,
    /// A member of FS.
    Function,
    /// A free variable of a statement.
    Variable,
}

/// A subterm of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Term {
    /// A variable, numbered from 0 in the order of the rule's head.
    Variable(u32),
    /// A symbol, and for each argument how many entries back it stands.
    Apply(u32, Vec<u32>),
}

/// `head -> body <= conditions`, by positions in [`Program::terms`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rule {
    /// A function applied to linear patterns.
    pub head: u32,
    /// What the head reduces to.
    pub body: u32,
    /// What must hold first.
    pub conditions: Vec<Condition>,
}

/// A condition of a rule, by positions in [`Program::terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Condition {
    /// e ⋈ e'
    Joinable(u32, u32),
    /// e <> e'
    Divergent(u32, u32),
}

/// One application of a rule of Table 2 (`Rule`) or Table 1 (`Crwl`).
///
/// Other steps are referred to by distance: 1 is the step before. `arguments` and `tuple` are not
/// premises: they only name the expressions that those steps are about. Rule 8 is never written.
/// `L` is a list of distances.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub enum Step<L = Vec<u32>> {
    /// `symbol(arguments) ◁ {⊥}`
    Rule1 { symbol: u32, arguments: L },
    /// `X ◁ {X}`
    Rule2 { variable: u32 },
    /// A SAS for a constructor or F, from one for each argument.
    Rule3 { constructor: u32, premises: L },
    /// A SAS for a call. `contributions` are in increasing order; the pairs left out must clash.
    Rule4 { function: u32, premises: L, contributions: L },
    /// The program rule contributes `{⊥}`.
    Rule5 { rule: u32, tuple: L },
    /// The program rule applies and contributes a SAS of its body.
    Rule6 { rule: u32, tuple: L, body: u32, conditions: L },
    /// The program rule contributes `{F}`: `premise` is the complement of its condition number `condition`.
    Rule7 { rule: u32, tuple: L, condition: u32, premise: u32 },
    /// `e ⋈ e'`
    Rule9 { left: u32, right: u32 },
    /// `e <> e'`
    Rule10 { left: u32, right: u32 },
    /// The failure of `e ⋈ e'`.
    Rule11 { left: u32, right: u32 },
    /// The failure of `e <> e'`.
    Rule12 { left: u32, right: u32 },
    /// `fails(e) ◁ {true}`
    Rule13 { premise: u32 },
    /// `fails(e) ◁ {false}`
    Rule14 { premise: u32 },
    /// `symbol(arguments) → ⊥`
    Crwl1 { symbol: u32, arguments: L },
    /// `X → X`
    Crwl2 { variable: u32 },
    /// A reduction under a constructor.
    Crwl3 { constructor: u32, premises: L },
    /// A reduction by a program rule; `premises` reduce the arguments.
    Crwl4 { rule: u32, premises: L, body: u32, conditions: L },
    /// `e ⋈ e'` in CRWL.
    Crwl5 { left: u32, right: u32 },
    /// `e <> e'` in CRWL.
    Crwl6 { left: u32, right: u32 },
}

/// The fields of a record of version 3: tables of what calls can give.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Invariant {
    /// The functions that may give anything, whatever their rules say.
    pub opaque: Vec<u32>,
    /// The states, numbered from [`state::FIRST_DECLARED`].
    pub states: Vec<State>,
    /// The calls. The first is the goal.
    pub rows: Vec<Row>,
}

/// A set of c-terms: those that its productions build, and their approximations.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct State {
    /// If not, F occurs in none of them.
    pub may_hold_fail: bool,
    /// The ways to build one.
    pub productions: Vec<Production>,
}

/// A constructor applied to states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Production {
    /// A member of DC.
    pub constructor: u32,
    /// The state of each argument.
    pub parts: Vec<u32>,
    /// The rules in which such a term gets the state of this production.
    pub rules: Vec<u32>,
}

/// What a function may give on arguments of some states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Row {
    /// A member of FS.
    pub function: u32,
    /// The state of each argument.
    pub arguments: Vec<u32>,
    /// Each result is ⊥, or in one of these states.
    pub results: Vec<u32>,
}

/// The table of the paper and the number of the rule in it, for a step's tag.
pub(crate) fn rule_of_tag(tag: u8) -> (u8, u8) {
    match tag {
        ..=6 => (2, tag + 1),
        7..=12 => (2, tag + 2),
        _ => (1, tag - 12),
    }
}

impl<L: Serialize> Step<L> {
    /// The table of the paper (1 or 2) and the number of the rule in it.
    pub fn rule(&self) -> (u8, u8) {
        let mut bytes = Vec::new();
        append(&mut bytes, self);
        rule_of_tag(bytes[0])
    }
}

/// Appends the encoding of one part of a certificate, for writers that stream their steps.
pub fn append(bytes: &mut Vec<u8>, part: &impl Serialize) {
    struct Append<'a>(&'a mut Vec<u8>);
    impl bincode::enc::write::Writer for Append<'_> {
        #[inline(always)]
        fn write(&mut self, bytes: &[u8]) -> Result<(), bincode::error::EncodeError> {
            self.0.extend_from_slice(bytes);
            Ok(())
        }
    }
    bincode::serde::encode_into_writer(part, Append(bytes), bincode::config::standard())
        .expect("the format's types always encode, and a Vec takes any write");
}

/// Turns a file that has no labels into one of version 3 with these labels. Without labels it stays as it is.
///
/// # Panics
///
/// If there are labels, and the bytes do not start and end as a file without labels does.
pub fn with_labels(mut bytes: Vec<u8>, labels: &[Label]) -> Vec<u8> {
    if !labels.is_empty() {
        let version = bytes.strip_prefix(&MAGIC).and_then(<[u8]>::first).map(|&byte| u32::from(byte));
        // Version 3 ends in the length of its empty list.
        let has_none =
            matches!(version, Some(VERSION | VERSION_2)) || version == Some(VERSION_3) && bytes.pop() == Some(0);
        assert!(has_none, "labels can only be added to a file that has none");
        bytes[MAGIC.len()] = VERSION_3 as u8;
        append(&mut bytes, &labels);
    }
    bytes
}

impl Certificate {
    /// The bytes of the file.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        append(&mut bytes, &(VERSION, self));
        bytes
    }
}
