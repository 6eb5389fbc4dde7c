//! Every constant that steers the search. None can change what is derivable, only how soon it is found.
//!
//! Work is counted in steps, of which one is about one call looked up or one move of a lazy run.

// Limits

/// The steps between two looks at the clock and the memory: some tens of microseconds.
pub const POLL: u64 = 4096;
/// The search may hold this many eighths of the memory limit. Tables are copied as they grow, and the certificate comes on top.
pub const MEMORY_EIGHTHS: u64 = 5;
/// The most bytes that the search holds, whatever the limit, so that ids keep their top bits for tags.
pub const ADDRESSABLE: u64 = 5 << 30;
/// The memory for writing down a result, however low the limit is.
pub const WRAP_UP_BYTES: u64 = 32 << 20;
/// The bytes that a step is taken to keep where memory goes into pieces too small to count.
pub const BYTES_PER_STEP: usize = 8;
/// A recursion moves to a new piece of stack when less than the first size is left.
pub const STACK: (usize, usize) = (256 << 10, 8 << 20);

// Sharing out the work

/// The fuel of the lazy run in the first round. Each round has twice that of the one before.
pub const FIRST_ROUND: u64 = 16;
/// The fuel of tabled evaluation in sixteenths of the lazy run's. It is the quickest strategy whenever it ends.
pub const TABLED_SHARE: u64 = 256;
/// The same, while it computes a list of which perhaps only the start is read.
pub const DOUBTFUL_SHARE: u64 = 16;
/// The same, once it has met a wide product, which the lazy run prunes, or unwinds a value that may have no end.
pub const RELUCTANT_SHARE: u64 = 1;
/// The same for each of the strategies that are there for fairness, and seldom win on a large goal.
pub const FAIRNESS_SHARE: u64 = 2;
/// A product of more tuples is wide. The moves of a game are far fewer, and six things have more permutations.
pub const WIDE: usize = 512;
/// A call that has given a longer start of its value so many times is unwinding it, as in `xs = 1 : map f xs`.
pub const UNWINDING: u32 = 16;
/// The steps for each goal after which the automatic choice of calculus gives up on the paper's.
pub const PAPER_WORK: u64 = 200_000;
/// The steps for turning a lazy run into a derivation by the paper's rules, for each step of the run.
pub const FOLLOWING: u64 = 16;
/// The steps allowed for salvaging partial results after a limit was reached.
pub const WRAP_UP: u64 = 2_000_000;
/// A goal that has the values that were asked for goes on until the work is this many times as much, to see if they are all.
pub const GRACE: u64 = 4;

// Small proofs, and partial results

/// Until it has taken this many steps, a search does without the derived rules.
pub const SMALL_SEARCH: u64 = 50_000;
/// A proof of at most this many calls is written out in the paper's rules, if it can be.
pub const SMALL_PROOF: usize = 1000;
/// A partial result is fit to read if it has at most this many members and symbols.
pub const READABLE: (usize, usize) = (16, 200);
/// If that makes room for more values, it may have this many symbols in all, or else this many for each value.
pub const LISTABLE: (usize, usize) = (10_000, 64);
/// The values that earn it such room. To get more of an endless supply, one has to ask for them.
pub const KEPT_VALUES: usize = 10_000;
/// A partial result with more values is tried on the checker, and halved until that can afford it.
pub const MANY_VALUES: usize = 200;
/// The characters of a call that a reason quotes.
pub const QUOTED: usize = 200;

// Tabled evaluation

/// So few rules are quicker to try one by one than through an index.
pub const FEW_RULES: usize = 6;
/// The index of a function looks no deeper into its patterns.
pub const INDEX_DEPTH: usize = 32;
/// With more tuples, finding out whether an argument is needed costs more than it is likely to save.
pub const FEW_TUPLES: usize = 64;
/// The terms to look up together, so that their cache misses overlap.
pub const BATCH: usize = 32;
/// A table of terms or calls grows by half when it is fuller than this. Sparser ones cost memory and gain no time.
pub const FULL_SIXTEENTHS: usize = 14;
/// A call on a cycle with more values passes on only the new ones. Below that, deriving all again is as quick.
pub const FEW_VALUES: usize = 16;
/// The calls that may be open at once in the first evaluation with a horizon. It doubles while that is too few.
pub const FIRST_HORIZON: usize = 16;
/// A call on a cycle gets one round from below for so many calls of the horizon. A round can square its set, so few at first.
pub const CALLS_PER_ROUND: usize = 8;
/// The rounds from below in the first of the evaluations that keep them few.
pub const FEW_ROUNDS: usize = 1;
/// The steps for telling a paradox from a cycle through `fails` that has a meaning.
pub const DIAGNOSIS: u64 = 200_000;
/// The calls of other functions to follow, to see that a function is endless. In Curry each `let` makes one.
pub const DETOURS: usize = 8;
/// The frames to look at, from the goal down, for a list of which perhaps only the start is read.
pub const OUTER_FRAMES: usize = 64;

// Bounded evaluation

/// Up to this depth the bound on calls grows by one at a time, because a SAS can square with each level.
pub const EVEN_DEPTH: u32 = 12;
/// A slice has room for at least this many attempts to finish a call outright.
pub const ATTEMPTS: u64 = 16;
/// A set with more members is cut. Smaller ones are cheap to carry whole.
pub const UNCUT: usize = 16;
/// A member F of a SAS in the paper's calculus shows within this depth, or is not worth the search.
pub const WITNESS_DEPTH: u32 = 16;

// Handing calls from the lazy run to the table

/// The fuel of a first attempt: enough for a comparison of small numbers. It doubles with each failure.
pub const FIRST_ATTEMPT: u64 = 256;
/// Each success at a site adds this to the fuel of its next attempts, and a part of its work. So that grows with the numbers.
pub const CREDIT: u64 = 16;
/// A constant that so few calls give is slight: a run gets to it for less than a lemma takes to state and to keep.
pub const SLIGHT: usize = 40;
/// After so many new and slight lemmas in a row, a site asks the table only once in so many times.
pub const SAMPLING: (u32, u32) = (16, 64);
/// After a failure, a site waits this many times its cost, for each site that has failed. So waste stays below use.
pub const PATIENCE: u64 = 2;
/// The nodes to read, to see whether a lazy value is a c-term. It grows with the visits since the last try.
pub const GLANCE: u32 = 8;

// The lazy run

/// The steps between two forks in the first run that bounds its branches.
pub const FIRST_STRIDE: u64 = 32;
/// A slice has room for at least this many branches that go their whole stride.
pub const STRIDES: u64 = 16;
/// A run forks over all the rules of a generator that has at most this many, and so needs no format version 3.
pub const NARROW: usize = 64;
/// The tail calls in a row after which to look for one that repeats.
pub const LONG_TAIL: u32 = 8;
/// An expression of more sites may nest too deeply to build without a look at the stack.
pub const SHALLOW_SITES: usize = 64;

// Refutations

/// Their searches get one step for so many of the other strategies', so that no other goal takes a tenth longer.
pub const REFUTING_PART: u64 = 13;
/// The same, for a goal that only an induction is likely to decide.
pub const INDUCTING_PART: u64 = 2;
/// A shorter turn would get nowhere.
pub const LEAST_REFUTING: i64 = 2000;
/// Their turn when the other strategies have given up.
pub const LAST_REFUTING: u64 = 1 << 18;
/// Where one is the only strategy, the depth of calls and the work of the evaluation that gives the known values.
pub const WITNESS: (u32, u64) = (4, 10_000);
/// The most symbols in an atom. Terms are trees here, and every walk of one recurses.
pub const LARGEST_ATOM: usize = 1000;
/// The most symbols in a rule, read as a tree.
pub const LARGEST_CLAUSE: usize = 10_000;
/// The guesses that a path may take in each attempt at a closed set.
pub const GUESSES: [usize; 13] = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 24, 40, 80];
/// A goal with more calls, or after more goals, is unlikely ever to close.
pub const MOST_CALLS: usize = 24;
pub const LONGEST_PATH: usize = 300;
/// A case is compared with so many of the first goals on its path, and of the latest of all.
pub const LINK_TARGETS: usize = 16;
/// Each lemma is compared with every case.
pub const MOST_LEMMAS: usize = 200;
/// The cases in which to look for a solution of a generalisation, before trying to refute it.
pub const TRIAL_CASES: usize = 40;
/// The most atoms to unfold or split in a case of a model, and the most cases to make of its gaps.
pub const DEEPEST_INLINING: usize = 16;
pub const MOST_SPLITS: usize = 32;
/// The most elements in a sort, and the most constants that get one each from the start.
pub const LARGEST_SORT: usize = 24;
pub const LARGEST_ENUMERATION: usize = 8;
/// The most literals to give the SAT solver.
pub const LARGEST_ENCODING: usize = 12_000_000;
/// The most work that a model may cost the checker: half of its usual limit.
pub const LARGEST_TRIAL: usize = 1 << 26;
/// The sizes of model that are looked for side by side.
pub const OPEN_SIZES: usize = 2;
/// The SAT solver looks at the clock after about so much work.
pub const SOLVER_BURST: u64 = 1 << 21;

// Induction.

/// The depth of the last round. A case costs 1 or 2 of it, and a lemma 2.
pub const DEEPEST_PROOF: i32 = 24;
/// The work for an invented equation. It doubles with each unit of depth.
pub const GUESS_WORK: u64 = 4000;
/// The depth for a lemma that is only about numbers.
pub const ARITHMETIC_DEPTH: i32 = 12;
/// The depth for the lemmas that make a function an equality.
pub const EQUALITY_DEPTH: i32 = 8;
/// The most symbols in a goal that is worth a search, and in any term.
pub const LARGEST_GOAL: u32 = 200;
pub const LARGEST_TERM: u32 = 3000;
/// How deep rewriting may recurse, and the stack that has room for that.
pub const DEEPEST_REWRITING: u32 = 1000;
pub const INDUCTION_STACK: usize = 256 << 20;
/// The bytes for each term, with its share of the proofs and the tables.
pub const TERM_BYTES: usize = 400;
/// The most types in a proof, the most parts of one and calls inside each other, and the most unknown types.
pub const MOST_TYPES: usize = 200;
pub const DEEPEST_TYPE: usize = 100;
pub const MOST_SLOTS: usize = 200_000;
/// The most work to show one term total, and how often a call is unfolded in the hope of a smaller one.
pub const TOTALITY_WORK: u64 = 400_000;
pub const UNFOLDINGS: u32 = 2;
/// The most equations that one assumption may lead to.
pub const MOST_CONSEQUENCES: usize = 300;
/// The most matches of a lemma in a goal, and the most steps with proved equations at once.
pub const MOST_INSTANCES: usize = 12;
pub const REWRITES: usize = 12;
/// The draws for the samples of a type.
pub const SAMPLES: u32 = 96;
/// A conjecture passes after so many trials that meet its hypotheses, or so many in all.
pub const TRIALS: (u32, u32) = (64, 512);
/// A term with more occurrences is not generalised in just some of them.
pub const MOST_OCCURRENCES: u32 = 6;
/// The size and the number of the terms that are listed to find an equivalent, and the trials that tell them apart.
pub const EXPLORED: (usize, usize) = (7, 2500);
pub const FINGERPRINT: usize = 16;
