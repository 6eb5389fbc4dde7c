//! Runs the checker, and keeps what it tells of the structure of each step.
//!
//! What is kept means something only once the checker has accepted the whole file.

mod evaluations;
mod runs;

use crwlf_check::explain::Event;
use crwlf_check::format::{Step, tag};
use crwlf_check::{Checked, Error, Fault, Options, Place};

use crate::steps::{Applied, Made, Steps};

/// What is kept here may take this part of the checker's limit on memory.
const SHARE: u64 = 3;

struct Recorder<'a> {
    bytes: &'a [u8],
    steps: Steps,
    /// Where a step by a rule of the paper starts. It is read once the checker has gone past it.
    unread: Option<usize>,
    evaluations: evaluations::Evaluations,
    runs: runs::Runs,
}

pub(crate) fn check(bytes: &[u8], options: Options) -> Result<(Checked, Steps), Error> {
    let limit = options.limits.max_memory;
    // Positions in the tables must fit 32 bits.
    let room = usize::try_from((limit.saturating_mul(1 << 20) / SHARE).min(u32::MAX.into())).unwrap_or(usize::MAX);
    let (steps, evaluations) = Default::default();
    let mut recorder = Some(Recorder { bytes, steps, unread: None, evaluations, runs: runs::Runs::new(room) });
    let checked = crwlf_check::explain(bytes, options, &mut |event| {
        if let Some(recorder) = &mut recorder {
            recorder.see(event);
        }
        recorder.take_if(|recorder| recorder.bytes() > room);
    })?;
    let mut recorder = recorder.ok_or(Fault::Limit("--max-memory", limit).at(Place::File))?;
    recorder.close_record();
    Ok((checked, recorder.steps))
}

impl Recorder<'_> {
    fn bytes(&self) -> usize {
        self.steps.bytes() + self.evaluations.bytes() + self.runs.bytes()
    }

    fn see(&mut self, event: Event) {
        match event {
            Event::Record { tag, offset } => {
                self.close_record();
                self.unread = (tag < tag::EVALUATION).then_some(offset);
                if matches!(tag, tag::RUN | tag::TEST_RUN) {
                    self.runs.start();
                }
            }
            Event::Reduction { premise } => self.steps.made.push(Made::Reduction(premise)),
            _ if self.runs.is_under_way() => self.runs.see(event, &mut self.steps),
            _ => self.evaluations.see(event, &mut self.steps),
        }
    }

    fn close_record(&mut self) {
        self.evaluations.close_record(&mut self.steps);
        if let Some(offset) = self.unread.take() {
            self.paper_step(Step::decode(&self.bytes[offset..]).expect("the checker has accepted the step"));
        }
    }

    fn paper_step(&mut self, step: Step) {
        let position = self.steps.made.len() as u32;
        let all = |distances: &[u32]| Vec::from_iter(distances.iter().map(|distance| position - distance));
        let (table, rule) = step.rule();
        let mut applied = Applied { table, rule, ..Applied::default() };
        let [mut arguments, mut conditions, mut contributions, mut mentions] = [const { Vec::new() }; 4];
        match step {
            Step::Rule1 { arguments, .. } | Step::Crwl1 { arguments, .. } => mentions = all(&arguments),
            Step::Rule2 { .. } | Step::Crwl2 { .. } => {}
            Step::Rule3 { premises, .. } | Step::Crwl3 { premises, .. } => arguments = all(&premises),
            Step::Rule4 { premises, contributions: listed, .. } => {
                (arguments, contributions) = (all(&premises), all(&listed));
                contributions.reverse();
            }
            Step::Rule5 { rule, tuple } => (applied.program_rule, mentions) = (Some(rule), all(&tuple)),
            Step::Rule6 { rule, tuple, body, conditions: holding } => {
                (applied.program_rule, mentions) = (Some(rule), all(&tuple));
                (conditions, applied.body) = (all(&holding), Some(position - body));
            }
            Step::Rule7 { rule, tuple, condition, premise } => {
                (applied.program_rule, mentions) = (Some(rule), all(&tuple));
                (conditions, applied.refuted) = (all(&[premise]), Some(condition));
            }
            Step::Crwl4 { rule, premises, body, conditions: holding } => {
                (applied.program_rule, arguments) = (Some(rule), all(&premises));
                (conditions, applied.body) = (all(&holding), Some(position - body));
            }
            Step::Rule9 { left, right }
            | Step::Rule10 { left, right }
            | Step::Rule11 { left, right }
            | Step::Rule12 { left, right }
            | Step::Crwl5 { left, right }
            | Step::Crwl6 { left, right } => arguments = all(&[left, right]),
            Step::Rule13 { premise } | Step::Rule14 { premise } => arguments = all(&[premise]),
        }
        let [arguments, conditions, contributions, mentions] = [&arguments, &conditions, &contributions, &mentions];
        self.steps.push_applied(&Applied { arguments, conditions, contributions, mentions, ..applied });
    }
}
