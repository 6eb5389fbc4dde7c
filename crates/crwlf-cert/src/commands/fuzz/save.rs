//! Saves a counterexample as a program, with the command that replays it.

use std::path::Path;

use crwlf_campaign::{Counterexample, Report};
use serde::Serialize;

use crate::status::Failure;
use crate::{console, output};

#[derive(Serialize)]
pub struct Saved {
    pub path: String,
    pub replay: String,
}

/// Never replaces a file: one of the same name may have been edited since.
pub fn save(directory: &Path, report: &Report, found: &Counterexample) -> Result<Saved, Failure> {
    let Counterexample { property, case, detail, source, .. } = found;
    let (seed, (extension, comment)) =
        (report.seed, if report.is_of_curry() { ("curry", "--") } else { ("crwl", "%") });
    let mut suffix = String::new();
    for copy in 2u64.. {
        let path = directory.join(format!("counterexample-{property}-{seed}-{case}{suffix}.{extension}"));
        let shown = console::path(&path);
        let replay = match report.is_of_curry() {
            true => {
                format!("crwlf-cert fuzz --curry --seed {seed} --cases {0} --shard {0}/{0}", case.saturating_add(1))
            }
            false => format!("crwlf-cert fuzz --replay {} --seed {}", quoted(&shown), found.seed),
        };
        let detail: String = detail.split(['\r', '\n']).map(|line| format!("{comment} {line}\n")).collect();
        let claim = property.claim();
        let text =
            format!("{comment} A counterexample to {property}: {claim}.\n{detail}{comment} {replay}\n\n{source}");
        if path.symlink_metadata().is_err() {
            let draft = output::Draft::new(output::directory(&path), |out| out.write_all(text.as_bytes()));
            let kept = draft.and_then(|draft| draft.keep(&path));
            kept.map_err(|error| output::unwritable(&path, &console::cause(&error)))?;
        } else if !(path.is_file() && std::fs::read(&path).is_ok_and(|old| old == text.as_bytes())) {
            suffix = format!("-{copy}");
            continue;
        }
        return Ok(Saved { path: shown, replay });
    }
    unreachable!("a directory holds fewer than 2^64 files")
}

/// One word for a shell, which does not look like an option.
fn quoted(path: &str) -> String {
    let path = if path.starts_with('-') { format!("./{path}") } else { path.to_owned() };
    let plain = path.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c));
    if plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) }
}
