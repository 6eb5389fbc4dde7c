//! Holds `crwlf-check` against the checker that is extracted from Coq. `make -C spec/coq cross-check` runs it.

mod labels;
mod names;

use std::collections::{BTreeMap, HashSet};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, thread};

use crwlf::{Calculus, Certificate, Unconfirmed, VerifiedChecker};
use crwlf_campaign::{
    damage, sample_certificates, sample_derived_certificates, sample_extended_certificates, sample_near_misses,
};
use crwlf_check::explain::Event;
use crwlf_check::format::tag;
use crwlf_check::{Families, Limits, Options};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const USAGE: &str = "usage: cross-check [--seed N] [--samples N] [--damaged N] VERIFIED_CHECKER [DIRECTORY]...";

/// Files for one run of the verified checker.
const BATCH: usize = 1000;

struct Input {
    name: String,
    bytes: Vec<u8>,
}

enum Outcome {
    Accepted,
    /// With the verified checker's cause.
    Rejected(String),
    Limit(String),
    Differ(String),
}

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("cross-check: {error}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<bool> {
    let (mut seed, mut samples, mut damaged, mut paths) = (1, 2000, 30_000, vec![]);
    let mut arguments = env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut number = || arguments.next().and_then(|text| text.parse::<usize>().ok()).ok_or(USAGE);
        match argument.as_str() {
            "--seed" => seed = number()? as u64,
            "--samples" => samples = number()?,
            "--damaged" => damaged = number()?,
            option if option.starts_with('-') => return Err(USAGE.into()),
            _ => paths.push(PathBuf::from(argument)),
        }
    }
    let (verified, directories) = paths.split_first().ok_or(USAGE)?;
    if !verified.is_file() {
        return Err(format!("{} is no file: `make -C spec/coq verified` builds it", verified.display()).into());
    }

    let mut agree = true;
    for directory in directories {
        agree &= compare(verified, &directory.display().to_string(), &stored(directory)?)?;
    }
    let (plain, derived) = (sample_certificates(seed, samples), sample_derived_certificates(seed, samples));
    let sampled = [&plain[..], &derived].concat();
    let extended = sample_extended_certificates(seed, samples as u64 / 4);
    if sampled.len() < 2 * samples || !has_every_record(&[&sampled[..], &extended].concat())? {
        return Err("the samples are too few, or do not have every kind of record in each calculus".into());
    }
    let broken = (0..damaged).map(|n| damage(&sampled[n % sampled.len()], (seed << 32) ^ n as u64)).collect();
    let nudged = (0..damaged / 2).map(|n| nudge(&extended[n % extended.len()], (seed << 32) ^ n as u64)).collect();
    let misses = sample_near_misses(seed, samples as u64 / 2).into_iter().map(|(_, bytes)| bytes).collect();
    let labelled = labels::whole(&Vec::from_iter(sampled.iter().step_by(8).cloned()), seed);
    for file in &labelled {
        Certificate::check(file, Limits::default())
            .map_err(|error| format!("a sample with labels is rejected: {error}"))?;
    }
    let shortest = sampled.iter().min_by_key(|file| file.len()).ok_or(USAGE)?;
    let groups = [
        ("campaign", plain),
        ("derived", derived),
        ("near misses", misses),
        ("damaged", broken),
        ("extended", extended),
        ("damaged extended", nudged),
        ("names", names::certificates()),
        ("labelled", labelled),
        ("damaged labels", labels::damaged(shortest)),
    ];
    for (title, files) in groups {
        let named = |(n, bytes)| Input { name: format!("{title} {n}"), bytes };
        agree &= compare(verified, title, &files.into_iter().enumerate().map(named).collect::<Vec<_>>())?;
    }
    println!("{}", if agree { "The two checkers agree." } else { "The cross-check failed." });
    Ok(agree)
}

/// Changes a number of the last record by a little, which leaves most of its structure.
fn nudge(file: &[u8], seed: u64) -> Vec<u8> {
    let (mut bytes, mut start, mut rng) = (file.to_vec(), 0, fastrand::Rng::with_seed(seed));
    _ = crwlf_check::explain(file, Options::any(Limits::default()), &mut |event| {
        start = if let Event::Record { offset, .. } = event { offset } else { start };
    });
    let byte = &mut bytes[rng.usize(start..file.len())];
    *byte = byte.wrapping_add_signed([-2, -1, 1, 1, 2][rng.usize(..5)]);
    bytes
}

/// Every `.cert` below a directory.
fn stored(directory: &Path) -> Result<Vec<Input>> {
    let (mut inputs, mut pending) = (vec![], vec![directory.to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(&path)? {
                pending.push(entry?.path());
            }
        } else if path.extension().is_some_and(|extension| extension == "cert") {
            let name = path.display().to_string();
            inputs.push(Input { bytes: fs::read(&path).map_err(|error| format!("{name}: {error}"))?, name });
        }
    }
    if inputs.is_empty() {
        return Err(format!("no certificate under {}", directory.display()).into());
    }
    inputs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(inputs)
}

/// Whether each tag occurs in each calculus that is meant for it.
fn has_every_record(files: &[Vec<u8>]) -> Result<bool> {
    let mut kinds = HashSet::new();
    for bytes in files {
        let mut tags = Vec::new();
        let checked = crwlf_check::explain(bytes, Options::any(Limits::default()), &mut |event| {
            tags.extend(if let Event::Record { tag, .. } = event { Some(tag) } else { None });
        })?;
        kinds.extend(tags.into_iter().map(|tag| (Calculus::of(&checked), tag)));
    }
    let finite = (0..tag::CYCLE).flat_map(|tag| [(Calculus::Paper, tag), (Calculus::Pruned, tag)]);
    let cyclic = (tag::EVALUATION..=tag::CYCLE).map(|tag| (Calculus::Wellfounded, tag));
    let asserting = [tag::INVARIANT, tag::ALWAYS_TRUE].map(|tag| (Calculus::Pruned, tag));
    let refuting = [tag::ALL_VALUES, tag::NEVER_PASSES, tag::NEVER_TRUE].map(|tag| (Calculus::Wellfounded, tag));
    Ok(finite.chain(cyclic).chain(asserting).chain(refuting).all(|kind| kinds.contains(&kind)))
}

/// Prints how one group of inputs fared, and says whether it passed.
fn compare(verified: &Path, title: &str, inputs: &[Input]) -> Result<bool> {
    let (mut accepted, mut limits, mut differences, mut causes) = (0, 0, 0, BTreeMap::<String, usize>::new());
    for (input, outcome) in inputs.iter().zip(outcomes(verified, inputs)?) {
        match outcome {
            Outcome::Accepted => accepted += 1,
            Outcome::Rejected(cause) => *causes.entry(cause).or_default() += 1,
            Outcome::Limit(why) => {
                limits += 1;
                println!("not compared: {}: {why}", input.name);
            }
            Outcome::Differ(how) => {
                differences += 1;
                if differences <= 10 {
                    let kept = verified.with_file_name(format!("{}.cert", &crwlf_check::sha256(&input.bytes)[..12]));
                    fs::write(&kept, &input.bytes)?;
                    println!("DIFFERENCE: {}, kept as {}: {how}", input.name, kept.display());
                }
            }
        }
    }
    let (files, rejected) = (inputs.len(), causes.values().sum::<usize>());
    println!(
        "{title}: {files} files, {accepted} accepted, {rejected} rejected, {limits} at a limit, {differences} differ"
    );
    let mut causes: Vec<_> = causes.into_iter().collect();
    causes.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    for (cause, count) in causes {
        println!("{count:>8}  {cause}");
    }
    // A checker that always gave up would otherwise pass.
    let enough = limits * 20 <= files;
    if !enough {
        println!("More than 5% of these files were not compared.");
    }
    Ok(differences == 0 && enough)
}

fn outcomes(verified: &Path, inputs: &[Input]) -> Result<Vec<Outcome>> {
    let share = inputs.len().div_ceil(thread::available_parallelism()?.get()).max(1);
    let checker = VerifiedChecker::at(fs::canonicalize(verified)?);
    let work = |inputs: &[Input]| -> Result<Vec<Outcome>> {
        let mut outcomes = vec![];
        for batch in inputs.chunks(BATCH) {
            let files = Vec::from_iter(batch.iter().map(|input| &input.bytes[..]));
            outcomes.extend(checker.check(&files, Limits::default(), Families::ALL)?.into_iter().map(outcome));
        }
        Ok(outcomes)
    };
    thread::scope(|scope| {
        let workers: Vec<_> = inputs.chunks(share).map(|part| scope.spawn(move || work(part))).collect();
        let mut outcomes = vec![];
        for worker in workers {
            outcomes.extend(worker.join().map_err(|_| "a comparison panicked")??);
        }
        Ok(outcomes)
    })
}

fn outcome(result: std::result::Result<Certificate, Unconfirmed>) -> Outcome {
    match result {
        Ok(_) => Outcome::Accepted,
        Err(Unconfirmed::Rejected(_, Some(cause))) => Outcome::Rejected(cause.rsplit(": ").take(1).collect()),
        Err(limit @ (Unconfirmed::Rejected(_, None) | Unconfirmed::Limit(_))) => Outcome::Limit(limit.to_string()),
        Err(difference) => Outcome::Differ(difference.to_string()),
    }
}
