//! Reads the JSON reports of shards, and adds them up.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use crwlf_campaign::Report;

use crate::status::Failure;
use crate::{console, input};

/// Room for the reports of some 50,000 shards in one file.
const MAX_MIB: u64 = 256;

/// A file may hold several reports, one after another.
pub fn read(paths: &[PathBuf]) -> Result<Report, Failure> {
    let mut sum: Option<Report> = None;
    for path in paths {
        let failure = |cause: &dyn Display| Failure::new(format!("cannot merge {}: {cause}", console::path(path)));
        for report in reports(path).map_err(|cause| failure(&cause))? {
            match &mut sum {
                Some(sum) => sum.merge(report).map_err(|error| failure(&error))?,
                None => sum = Some(report),
            }
        }
    }
    let sum = sum.expect("there is a file, and each has a report");
    let (given, all) = (sum.shards.len(), sum.shards[0].count() as usize);
    if given < all {
        console::warning(format_args!("only {given} of {all} shards are given, so this is a part of the campaign"));
    }
    Ok(sum)
}

fn reports(path: &Path) -> Result<Vec<Report>, String> {
    let source: Box<dyn Read> = match input::is_standard(path) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(|error| console::cause(&error))?),
    };
    let mut source = BufReader::new(source.take(MAX_MIB << 20));
    let reports: Result<Vec<Report>, _> = serde_json::Deserializer::from_reader(&mut source).into_iter().collect();
    match reports {
        _ if source.get_ref().limit() == 0 => Err(format!("it is not smaller than {MAX_MIB} MiB")),
        Err(error) if error.is_io() => Err(console::cause(&error.into())),
        Err(error) => Err(format!("it is not a report of `fuzz --json`: {}", console::brief(&error.to_string()))),
        Ok(reports) if reports.is_empty() => Err("it is empty; did its shard finish?".into()),
        Ok(reports) if reports.iter().any(|report| report.shards.is_empty()) => Err("a report names no shard".into()),
        Ok(reports) => Ok(reports),
    }
}
