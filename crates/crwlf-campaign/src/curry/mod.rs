//! The translation from Curry, against an interpreter that shares nothing with it.
//!
//! A case is a module of random programs. The front end compiles it twice: for the translation as any source, and for
//! the interpreter with the small libraries of this folder. The certified values of each goal must be the interpreter's.

mod flat;
mod generate;
mod interpreter;
mod program;
#[cfg(test)]
mod tests;
mod types;

use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use crwlf::{Calculus, Options, Question, Sas, Source};
use crwlf_curry::{ErrorKind, Legend};
use crwlf_notation::readable::Printer;
use tempfile::TempDir;

use crate::model::Planted;
use crate::{Findings, Property, forgery, panics};
use interpreter::Meaning;
use program::Program;

/// The programs of a module.
const PROGRAMS: usize = 50;
/// The steps of the prover for one goal.
const STEPS: u64 = 200_000;
/// The most modules of smaller programs that are tried for one counterexample.
const SHRINKING: usize = 40;
const FRONT_ENDS: [&str; 3] = ["curry-frontend", "pakcs-frontend", "kics2-frontend"];

/// What came of one goal.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Outcome {
    /// Both sides have all the values, and the same.
    Same,
    /// One side has only some or none, and nothing contradicts the other.
    Open,
    Differs(String),
}

pub(crate) struct Comparison {
    front_end: &'static str,
    /// The translation's cache, so that it compiles its Prelude once and leaves nothing in the user's.
    cache: TempDir,
    planted: Planted,
}

fn programs(seed: u64) -> Vec<Program> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let has_errors = rng.u32(..4) == 0;
    (0..PROGRAMS).map(|_| generate::program(&mut rng, has_errors)).collect()
}

/// The text of the module with this seed.
pub(crate) fn module(seed: u64) -> String {
    program::module(&programs(seed))
}

impl Comparison {
    pub fn new(planted: Planted) -> io::Result<Self> {
        let runs = |name: &&str| Command::new(name).arg("--version").stdin(Stdio::null()).output().is_ok();
        let missing = "there is no Curry front end on the PATH; install it with `pip install curry-frontend`";
        let front_end = FRONT_ENDS.into_iter().find(runs).ok_or_else(|| io::Error::other(missing))?;
        Ok(Comparison { front_end, cache: tempfile::tempdir()?, planted })
    }

    /// Examines the module with this seed.
    pub fn examine(&self, seed: u64) -> io::Result<Findings> {
        let mut result = Ok(());
        let findings = panics::guard(|findings| result = self.find(seed, findings));
        result.map(|()| findings)
    }

    fn find(&self, seed: u64, findings: &mut Findings) -> io::Result<()> {
        for outcome in self.outcomes(&programs(seed))? {
            findings.goals += 1;
            findings.goals_agreed += u64::from(outcome == Outcome::Same);
            match outcome {
                Outcome::Same => findings.require(Property::Translation, true, String::new),
                Outcome::Open => {}
                Outcome::Differs(detail) => findings.require(Property::Translation, false, || detail),
            }
        }
        if self.planted.any() { Ok(()) } else { forgery::examine_curry(seed, self.planted, findings) }
    }

    /// A small module on whose `main` the two differ, and how. The module with this seed must have such a goal.
    pub fn shrink(&self, seed: u64) -> io::Result<(String, String)> {
        let first = |programs: &[Program]| -> io::Result<_> {
            let differs =
                |(at, outcome)| if let Outcome::Differs(detail) = outcome { Some((at, detail)) } else { None };
            Ok(self.outcomes(programs)?.into_iter().enumerate().find_map(differs))
        };
        let mut all = programs(seed);
        let (position, detail) = first(&all)?.ok_or_else(|| io::Error::other("a counterexample does not repeat"))?;
        all.swap(0, position);
        let (mut program, mut found) = (all[0].clone(), (program::module(&all), detail));
        let mut smaller = program.smaller();
        for _ in 0..SHRINKING {
            let batch: Vec<_> = smaller.drain(..smaller.len().min(PROGRAMS)).collect();
            if batch.is_empty() {
                break;
            } else if let Some((position, _)) = first(&batch)? {
                program = batch[position].clone();
                smaller = program.smaller();
            }
        }
        // An `error` in another program changes the translation, so the fault may need the whole module.
        if let Some((_, detail)) = first(std::slice::from_ref(&program))? {
            found = (program::module(&[program]), detail);
        }
        Ok(found)
    }

    fn outcomes(&self, programs: &[Program]) -> io::Result<Vec<Outcome>> {
        self.compare(&program::module(programs), &Vec::from_iter((0..programs.len()).map(program::goal)))
    }

    fn compare(&self, module: &str, goals: &[String]) -> io::Result<Vec<Outcome>> {
        let directory = tempfile::tempdir()?;
        let operations = self.compile(module, &directory.path().join("interpreter"))?;
        let path = directory.path().join("Case.curry");
        fs::write(&path, module)?;
        let mut options = crwlf_curry::Options::default();
        options.cache = Some(self.cache.path().into());
        let translation =
            match crwlf_curry::translate(&path, &Vec::from_iter(goals.iter().map(String::as_str)), &options) {
                Ok(translation) => translation,
                Err(error) if error.kind() == ErrorKind::Input => {
                    return Ok(vec![Outcome::Differs(format!("the translation refuses the module: {error}"))]);
                }
                Err(error) => return Err(io::Error::other(error.to_string())),
            };
        let mut source = Source::new(translation.program);
        (source.calculus, source.opaque) = (Some(Calculus::Pruned), translation.opaque);
        let outcome = |(name, goal): (&String, crwlf_curry::Goal)| {
            source.goals = vec![Question::new(name, goal.goal)];
            let meaning = interpreter::meaning(&operations, &format!("Case.{name}"), self.planted);
            match (certified(&source, &translation.legend), meaning) {
                (Err(error), _) => Outcome::Differs(error.to_string()),
                (Ok(Some((values, is_complete))), Some(meaning)) => judge(&values, is_complete, &meaning),
                _ => Outcome::Open,
            }
        };
        Ok(goals.iter().zip(translation.goals).map(outcome).collect())
    }

    /// The operations of the module, and of the interpreter's libraries.
    fn compile(&self, module: &str, directory: &Path) -> io::Result<flat::Operations> {
        let modules = [
            ("Prelude", include_str!("Prelude.curry")),
            ("Control/SetFunctions", include_str!("SetFunctions.curry")),
            ("Case", module),
        ];
        fs::create_dir_all(directory.join("Control"))?;
        modules.iter().try_for_each(|(name, text)| fs::write(directory.join(format!("{name}.curry")), text))?;
        let mut command = Command::new(self.front_end);
        command.args(["--flat", "--extended", "--no-verb", "-Wnone", "Case"]);
        let output = command.current_dir(directory).env_remove("CURRYPATH").stdin(Stdio::null()).output()?;
        if !output.status.success() {
            let messages = String::from_utf8_lossy(&output.stderr);
            return Err(io::Error::other(format!("the Curry front end ended with {}\n{messages}", output.status)));
        }
        let mut operations = flat::Operations::new();
        for (name, _) in modules {
            let text = fs::read_to_string(directory.join(format!(".curry/{name}.fcy")))?;
            let unreadable = || io::Error::other(format!("the interpreter cannot read the FlatCurry of {name}"));
            flat::read(&text, &mut operations).ok_or_else(unreadable)?;
        }
        Ok(operations)
    }
}

/// The values of the one goal as they are shown, and whether they are all.
fn certified(source: &Source, legend: &Legend) -> Result<Option<(BTreeSet<String>, bool)>, crwlf::InternalError> {
    let mut options = Options::default();
    (options.max_steps, options.timeout, options.limits.max_memory) = (STEPS, None, 1024);
    let report = crwlf::produce(source, &options)?.report;
    let (Some(certificate), Some(step)) = (&report.certificate, report.judgements[0].step) else { return Ok(None) };
    let notation = legend.notation(certificate.checked());
    let printer = Printer::new(certificate.checked()).with(&notation);
    Ok(Sas::of(certificate.checked(), step).and_then(|sas| {
        let values = sas.values().map(|value| Some(printer.whole(value, 10_000)?.replace(", ", ",")));
        Some((values.collect::<Option<_>>()?, sas.is_complete()))
    }))
}

fn judge(certified: &BTreeSet<String>, is_complete: bool, meaning: &Meaning) -> Outcome {
    let is_whole = !meaning.is_cut && !meaning.has_error;
    let lacks = is_complete && (meaning.has_error || !meaning.values.is_subset(certified));
    if lacks || is_whole && !certified.is_subset(&meaning.values) {
        let list = |values: &BTreeSet<String>| Vec::from_iter(values.iter().map(String::as_str)).join(", ");
        let rest = if meaning.has_error {
            ", and an error"
        } else if meaning.is_cut {
            ", and perhaps more"
        } else {
            ""
        };
        let (found, claimed, extent) =
            (list(&meaning.values), list(certified), if is_complete { "all" } else { "some" });
        return Outcome::Differs(format!(
            "the interpreter finds {{{found}}}{rest}, but {{{claimed}}} are certified as {extent} values"
        ));
    }
    if is_complete && is_whole { Outcome::Same } else { Outcome::Open }
}
