//! The derivation as the paper would draw it: premises without mentions, rule 8 spelt out, and a step of any later
//! family taken apart.

use crwlf_check::{Statement, TermId};
use crwlf_notation::Role;
use crwlf_notation::print::{Expr, Sentence, Verb, counted};

use hashbrown::HashSet;

use crate::derivation::calls::{Clash, SPELT};
use crate::derivation::families::{evaluations, paper, runs};
use crate::derivation::rule::ASSERTION;
pub use crate::derivation::rule::{Rule, Standing};
use crate::derivation::run::{Cause, Choice, End};
use crate::derivation::steps::{Made, NONE, Outcome, Word, optional};
use crate::derivation::view::{Attempt, Comparison, Evaluated, Shape, Sides};
use crate::explanation::branch::{tally, words};
use crate::explanation::outline::Outline;
use crate::explanation::source::Explanation;

/// A step, or something that the certificate does not number, since the checker works it out.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Inference {
    Step(u32),
    Assertion(usize),
    Clash(Clash),
    /// So many contributions by rule 8 to a call of this function.
    Clashes(u32, u64),
    Value(Evaluated),
    Attempt(Attempt),
    Comparison(Comparison),
    /// The choice that starts a branch of the run of a step.
    Choice(u32, u32),
    /// How that branch ends.
    End(u32, u32),
    /// The branches that it forks into, and that are not kept.
    Unkept(u32, u32),
    /// A point of a family's own account.
    Point(u32),
}

/// All that a format knows of an inference.
pub struct Label {
    pub sentence: Sentence,
    pub by: &'static Rule,
    /// A few words on what the rule does here.
    pub note: String,
    pub step: Option<u32>,
    /// The program rules that are at work in it.
    pub rules: Vec<u32>,
    pub succeeds: Option<bool>,
    /// Whether it stands for several steps.
    pub is_several: bool,
    /// Whether it only says that a c-term stands for itself.
    pub is_trivial: bool,
    /// The cycle that assumes it, and how many calls that has.
    pub cycle: Option<(usize, usize)>,
}

impl Label {
    /// A label whose note is the name of its rule, unless its tag is.
    fn new(sentence: Sentence, by: &'static Rule) -> Label {
        let note = if matches!(by.standing, Standing::Paper(..)) { by.name } else { "" }.into();
        let (succeeds, is_several) = (by.succeeds(), by.standing == Standing::Derived);
        let (step, rules, is_trivial, cycle) = Default::default();
        Label { sentence, by, note, step, rules, succeeds, is_several, is_trivial, cycle }
    }

    fn noting(self, note: impl Into<String>) -> Label {
        Label { note: note.into(), ..self }
    }

    /// The most bytes that it takes in a page, which writes six for `<`, and two for a quote or a backslash.
    fn bytes(&self) -> usize {
        let bytes = [&self.sentence.left, &self.sentence.right, &self.note].into_iter().flat_map(|text| text.bytes());
        let text = bytes.map(|byte| if byte == b'<' { 6 } else { 1 + usize::from(byte == b'"' || byte == b'\\') });
        text.sum::<usize>() + size_of_val(&*self.rules)
    }
}

pub type Inferences = Outline<Inference, Label>;
type Expanded = (Label, Vec<Inference>);

impl Inferences {
    /// What a reader must know of the rules that are not the paper's.
    pub fn legend(&self) -> Vec<String> {
        let (mut seen, mut derived, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        for by in self.nodes.iter().map(|node| node.label.by) {
            match by.standing {
                _ if seen.contains(&by.name) => continue,
                Standing::Derived => derived.push(by.tag()),
                Standing::Beyond(_, how) => lines.push(format!("{} goes beyond the paper: {how}.", by.tag())),
                _ => continue,
            }
            seen.push(by.name);
        }
        if !derived.is_empty() {
            let tags = derived.join(", ");
            lines.insert(0, format!("Derived rules, each of which stands for many steps of the calculus: {tags}."));
        }
        if self.nodes.iter().any(|node| matches!(node.label.sentence.verb, Verb::Approximate(_))) {
            lines.push("e <~ K says that K only approximates a SAS of e. It is not a statement of Table 2.".into());
        }
        lines
    }

    /// The program rules at work, those nearest to the statements first.
    pub fn rules(&self) -> impl Iterator<Item = u32> {
        self.nodes.iter().flat_map(|node| node.label.rules.iter().copied())
    }
}

impl Explanation<'_> {
    /// The statements, and then the assertions.
    pub fn claims(&self) -> impl Iterator<Item = Inference> {
        self.checked
            .statements()
            .iter()
            .copied()
            .map(Inference::Step)
            .chain(self.assertions().map(Inference::Assertion))
    }

    /// With `folds`, the derivation of a c-term from itself is one inference.
    pub fn inferences(&self, folds: bool) -> Inferences {
        let fold = |inference| match inference {
            // An evaluation of a call on c-terms only repeats the step of that call.
            Inference::Step(step) => self.plainest(Evaluated::Step(step)).step().map_or(inference, Inference::Step),
            _ => inference,
        };
        // However many branches of a run fail, those that lead to its results are displayed.
        let distance = |inference: &Inference| match *inference {
            Inference::Choice(step, branch) | Inference::End(step, branch) => {
                u32::from(self.run(step).branch(branch).tally.succeeded == 0)
            }
            _ => 1,
        };
        // Implicit contributions must not crowd out the steps that the certificate has.
        let mut allowance = (self.max_steps / 3).max(SPELT);
        Outline::new(self.claims().map(fold).collect(), self, |inference| {
            let (mut label, mut premises) = self.expand(inference, &mut allowance);
            // The digits of a number are a translation's.
            let is_number =
                |step| self.printer.is_literal(self.sas(step).0) && self.printer.notation.internal().is_some();
            let folds = folds || label.is_trivial && label.step.is_some_and(is_number);
            if folds && label.is_trivial && matches!(label.by.standing, Standing::Paper(..)) && !premises.is_empty() {
                (label, premises) = (Label { is_several: true, ..label.noting("c-term") }, Vec::new());
            }
            if premises.iter().any(|premise| self.is_translation(premise, false)) {
                (label.is_several, label.note) = (true, "in short (--internals)".into());
                premises = self.without_translation(premises, fold);
            }
            self.spend(label.bytes());
            (label, premises.into_iter().map(fold).map(|premise| (premise.clone(), distance(&premise))).collect())
        })
    }

    /// Whether an inference is by a rule of a helper that the user did not write or, with `calls`, about a call of one.
    fn is_translation(&self, inference: &Inference, calls: bool) -> bool {
        let is_made = |rule| self.role(self.function(rule)) == Role::Helper && self.written(rule).is_foreign;
        let is_call =
            |e| calls && matches!(self.shape(e), Shape::Call(function, _) if is_made(self.rules_of(function)[0]));
        match *inference {
            Inference::Clash(Clash { rule, .. }) => is_made(rule),
            Inference::Clashes(function, _) => is_made(self.rules_of(function)[0]),
            Inference::Attempt(attempt) => is_made(self.attempted(attempt).rule),
            Inference::Value(evaluated) => is_call(evaluated),
            Inference::Step(step) => match self.checked.conclusion(step) {
                Statement::Contribution(rule, ..) => is_made(rule),
                Statement::Sas(..) => self.steps.cycle_of(step).is_none() && is_call(Evaluated::Step(step)),
                _ => false,
            },
            _ => false,
        }
    }

    /// Such inferences give way to their own premises, other than c-terms.
    fn without_translation(&self, premises: Vec<Inference>, fold: impl Fn(Inference) -> Inference) -> Vec<Inference> {
        let mut pending = Vec::from_iter(premises.into_iter().rev().map(|premise| (premise, false)));
        let (mut seen, mut kept) = (HashSet::new(), Vec::new());
        while let Some((premise, is_inner)) = pending.pop() {
            let premise = fold(premise);
            let is_trivial = is_inner && matches!(premise, Inference::Step(step) if self.is_trivial(step));
            if is_trivial || !seen.insert(premise.clone()) {
                continue;
            } else if self.is_spent() || !self.is_translation(&premise, is_inner) {
                kept.push(premise);
            } else {
                let (label, inner) = self.expand(&premise, &mut { SPELT });
                self.spend(label.bytes() + inner.len());
                pending.extend(inner.into_iter().rev().map(|inner| (inner, true)));
            }
        }
        kept
    }

    /// The label of an inference, and its premises, of which `allowance` may be by rule 8.
    pub fn expand(&self, inference: &Inference, allowance: &mut usize) -> Expanded {
        let by_rule8 = |left, verb| Label::new(Sentence { left, verb, right: "{F}".into() }, paper::rule(2, 8));
        let label = match *inference {
            Inference::Step(step) => return self.step(step, allowance),
            Inference::Value(evaluated) => return self.value(evaluated),
            Inference::Attempt(attempt) => return self.attempt(attempt),
            Inference::Choice(step, branch) => return self.fork(step, branch),
            Inference::Point(told) => {
                let (label, premises) = self.account(words(self.told(told), "", ""), told);
                return (label.noting(""), premises);
            }
            Inference::Assertion(position) => {
                let sentence = words(self.assertion(position), "", "");
                match self.steps.asserted.get(position) {
                    Some(&told) => return self.account(sentence, told),
                    None => Label::new(sentence, &ASSERTION),
                }
            }
            Inference::Comparison(comparison) => {
                let (holds, asked) = (comparison.holds == Some(true), comparison.asked());
                let (left, right) = self.compared(comparison);
                let sentence = self.printer.constraint(if holds { asked } else { asked.complement() }, left, right);
                let rule = 9 + u8::from(!comparison.is_joinable) + 2 * u8::from(!holds);
                return (Label::new(sentence, paper::rule(2, rule)), self.sides(comparison));
            }
            Inference::Clash(ref clash @ Clash { rule, ref tuple }) => {
                let note = format!("{} does not match{}", self.rule_name(rule), self.clash(clash).unwrap_or_default());
                let call = self.printer.term(Expr::call(self.function(rule), tuple));
                Label { rules: vec![rule], note, ..by_rule8(call, Verb::Contribution(self.subscript(rule))) }
            }
            Inference::Clashes(function, count) => {
                let name = self.name(function);
                let note = format!("{} by rules of {name} that do not match", counted(count, "more contribution"));
                Label { note, is_several: true, ..by_rule8(format!("{name}(…)"), Verb::Contributions) }
            }
            Inference::End(step, position) => {
                let end = self.run(step).branch(position).end.as_ref().expect("only a branch that ends has an end");
                let (by, rules) = match end {
                    End::Yields(_) | End::Passes => (&runs::SUCCESS, &[][..]),
                    End::Fails(Cause::Condition { rule, .. }) => (&runs::FAILURE, std::slice::from_ref(rule)),
                    End::Fails(Cause::NoRule { function, .. }) => (&runs::FAILURE, self.rules_of(*function)),
                    End::Fails(_) | End::Dropped => (&runs::FAILURE, &[][..]),
                    End::Unknown => (&runs::UNKNOWN, &[][..]),
                };
                Label { rules: rules[..rules.len().min(SPELT)].into(), ..Label::new(self.end(end), by) }
            }
            Inference::Unkept(step, position) => {
                let sentence = words("the run", "goes on in", tally(self.run(step).unkept(position)));
                Label::new(sentence, &runs::CHOICE).noting("too many to keep")
            }
        };
        (label, Vec::new())
    }

    /// `: a clashes with b`. A literal is named whole: its parts are not what the user wrote.
    fn clash(&self, clash: &Clash) -> Option<String> {
        let way = self.way_to_clash(clash)?;
        let is_literal = |term: TermId| self.printer.is_literal(term);
        let &(term, pattern) = way.iter().find(|pair| is_literal(pair.0) || is_literal(pair.1)).or(way.last())?;
        let brief = |term| self.printer.term_within(term, self.printer.width / 2);
        Some(format!(": {} clashes with {}", brief(term.into()), brief(self.in_rule(clash.rule, pattern))))
    }

    fn step(&self, step: u32, allowance: &mut usize) -> Expanded {
        let mut label = Label::new(self.conclusion(step), self.steps.rule(step));
        (label.step, label.is_trivial) = (Some(step), self.is_trivial(step));
        let steps = |steps: &[u32]| Vec::from_iter(steps.iter().copied().map(Inference::Step));
        let mut premises = match self.steps.made(step) {
            Made::Applied { .. } => {
                let applied = self.steps.applied(step).unwrap_or_default();
                if let Some(rule) = applied.program_rule {
                    (label.rules, label.note) = (vec![rule], self.outcome(rule, applied.outcome()));
                }
                steps(&[applied.arguments, applied.conditions, applied.body.as_slice()].concat())
            }
            Made::Value(value) => self.value(Evaluated::Inner(value, None)).1,
            Made::Call { witness, .. } => {
                let witness = optional(witness).filter(|_| !self.fails(Evaluated::Step(step)));
                label.cycle = self.steps.cycle_of(step).map(|cycle| (cycle, self.steps.cycles[cycle].calls.len()));
                if let Some((_, calls)) = label.cycle {
                    let company =
                        if calls > 1 { format!(" with {}", counted(calls - 1, "other call")) } else { "".into() };
                    label.note = format!("assumed{company}{}", witness.map_or("", |_| "; its witness comes first"));
                }
                steps(witness.as_slice())
            }
            Made::Narrowed { from, depth } => {
                label.note = match depth {
                    NONE => format!("{} picked", counted(from.range().len(), "member")),
                    _ => format!("⊥ below depth {depth}"),
                };
                steps(self.steps.links(from))
            }
            Made::Run(_) => {
                let run = self.run(step);
                (label.note, label.rules) = (tally(run.branch(0).tally), Vec::from_iter(run.branch(0).rules.clone()));
                [self.branch(step, 0), steps(run.witness.as_slice())].concat()
            }
            Made::Told(told) => {
                let (account, premises) = self.account(label.sentence, told);
                return (Label { step: Some(step), ..account }, premises);
            }
        };
        if self.lists_contributions(step) {
            match self.role_of(self.sas(step).0.into()).is_opened() {
                true => premises.extend(self.contributions(step, allowance)),
                false => label.note = "not opened (--internals)".into(),
            }
        }
        (label, premises)
    }

    fn account(&self, sentence: Sentence, position: u32) -> Expanded {
        let told = &self.steps.told[position as usize];
        let rules = told.words.iter().filter_map(|word| if let Word::Rule(rule) = *word { Some(rule) } else { None });
        let label = Label { rules: rules.collect(), ..Label::new(sentence, told.rule).noting(self.told(position)) };
        let points = self.points(position).map(Inference::Point);
        (label, points.chain(told.premises.iter().copied().map(Inference::Step)).collect())
    }

    /// The contributions to a call, by tuple and by rule.
    fn contributions(&self, step: u32, allowance: &mut usize) -> Vec<Inference> {
        let clashes = self.clashes(step, SPELT.min(*allowance));
        *allowance -= clashes.spelt.len();
        let inference = |attempt| {
            if let Attempt::Step(step) = attempt { Inference::Step(step) } else { Inference::Attempt(attempt) }
        };
        let mut all: Vec<_> = self.listed(step).into_iter().map(|(pair, attempt)| (pair, inference(attempt))).collect();
        all.extend(clashes.spelt.iter().map(|clash| ((&clash.tuple[..], clash.rule), Inference::Clash(clash.clone()))));
        all.sort_by_key(|(pair, _)| *pair);
        let summary = (clashes.omitted > 0).then_some(Inference::Clashes(clashes.function, clashes.omitted));
        all.into_iter().map(|(_, inference)| inference).chain(summary).collect()
    }

    /// A c-term needs no premise.
    fn premise(&self, evaluated: Evaluated) -> Option<Inference> {
        let inner = || (!matches!(self.shape(evaluated), Shape::Bare)).then_some(Inference::Value(evaluated));
        evaluated.step().map(Inference::Step).or_else(inner)
    }

    fn sides(&self, comparison: Comparison) -> Vec<Inference> {
        let Sides::Evaluated(left, right) = comparison.sides else { return Vec::new() };
        [left, right].into_iter().filter_map(|side| self.premise(side)).collect()
    }

    /// Inside an evaluation, every set with ⊥ in it is approximate.
    fn is_approximate(&self, set: &[TermId]) -> bool {
        self.spend(set.len() / size_of::<usize>());
        set.iter().any(|&member| self.checked.has_bottom(member))
    }

    fn value(&self, evaluated: Evaluated) -> Expanded {
        let set = self.set(evaluated);
        let (left, right) = (self.printer.term(self.expression(evaluated)), self.printer.set(set));
        let sentence = Sentence { left, verb: Verb::of_set(None, self.is_approximate(set)), right };
        let (by, arguments, calls) = match self.shape(evaluated) {
            Shape::Call(_, arguments) => (&evaluations::EVALUATION, arguments, self.parts(evaluated)),
            Shape::Constructor(arguments) => (paper::rule(2, 3), arguments, Vec::new()),
            Shape::Fails(argument) => {
                let result = self.printer.view(set[0]);
                let rule = if result.is_bottom() { 1 } else { 13 + u8::from(result.is("false", 0)) };
                (paper::rule(2, rule), vec![argument], Vec::new())
            }
            Shape::Bare | Shape::Run(..) => (&evaluations::EVALUATION, Vec::new(), Vec::new()),
        };
        let arguments = arguments.into_iter().flatten().filter_map(|argument| self.premise(argument));
        (Label::new(sentence, by), arguments.chain(calls.into_iter().map(Inference::Step)).collect())
    }

    fn attempt(&self, attempt: Attempt) -> Expanded {
        let attempted = self.attempted(attempt);
        let (conditions, test) = (attempted.conditions.into_iter(), Inference::Comparison);
        let (rule, right, is_approximate, premises) = match (attempted.outcome, attempted.body) {
            (Outcome::Refuted(_), _) => (7, "{F}".into(), false, conditions.rev().take(1).map(test).collect()),
            (_, Some(body)) => {
                let premises = conditions.map(test).chain(self.premise(body)).collect();
                (6, self.printer.set(self.set(body)), self.is_approximate(self.set(body)), premises)
            }
            _ => (5, "{⊥}".into(), true, conditions.flat_map(|condition| self.sides(condition)).collect()),
        };
        let left = self.printer.term(Expr::call(self.function(attempted.rule), attempted.tuple));
        let sentence =
            Sentence { left, verb: Verb::of_set(Some(self.subscript(attempted.rule)), is_approximate), right };
        let label = Label::new(sentence, paper::rule(2, rule)).noting(self.outcome(attempted.rule, attempted.outcome));
        (Label { rules: vec![attempted.rule], ..label }, premises)
    }

    /// What becomes of a program rule, as a note.
    fn outcome(&self, rule: u32, outcome: Outcome) -> String {
        let rule = self.rule_name(rule);
        match outcome {
            Outcome::Untried => format!("{rule} is not tried"),
            Outcome::Refuted(condition) => format!("condition {} of {rule} fails", condition + 1),
            Outcome::Undecided => format!("a condition of {rule} is not decided"),
            Outcome::Applies => format!("{rule} applies"),
        }
    }

    fn fork(&self, step: u32, position: u32) -> Expanded {
        let branch = self.run(step).branch(position);
        let (sentence, rules) = self.choice(branch).expect("a fork tells how its branches differ");
        let note = Vec::from_iter(rules.into_iter().chain(branch.end.is_none().then(|| tally(branch.tally))));
        let mut label = Label::new(sentence, &runs::CHOICE).noting(note.join("; "));
        if let Some(Choice::Rules { first, count: 1, .. }) = branch.choice {
            label.rules.push(first);
        }
        label.rules.extend(&branch.rules);
        label.succeeds = Some(branch.tally.succeeded > 0).filter(|&succeeds| succeeds || branch.tally.unknown == 0);
        (label, self.branch(step, position))
    }

    /// The steps that a branch uses, and then its end or the branches that it forks into.
    fn branch(&self, step: u32, position: u32) -> Vec<Inference> {
        let (run, branch) = (self.run(step), self.run(step).branch(position));
        let mut premises: Vec<_> = branch.uses.iter().copied().map(Inference::Step).collect();
        premises.extend(run.forks(position).into_iter().map(|fork| Inference::Choice(step, fork)));
        premises.extend((run.unkept(position).total() > 0).then_some(Inference::Unkept(step, position)));
        premises.extend(branch.end.as_ref().map(|_| Inference::End(step, position)));
        premises
    }
}
