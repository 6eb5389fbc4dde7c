//! Finds the front end and runs it on one module, in a directory that holds nothing else but interfaces.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use super::conditional::SYSTEM;
use super::hints;
use super::process::{LOG, Process};
use super::source::Source;
use super::{Compiled, pragma};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::files::{self, module_path};

const ARGUMENTS: [&str; 5] = ["--flat", "--extended", "--case-mode=free", "--no-verb", "-Wnone"];

pub struct FrontEnd {
    program: PathBuf,
    /// It changes if the program does.
    pub identity: String,
}

impl FrontEnd {
    pub fn find() -> Result<Self> {
        let installed = files::installations().map(|(system, root)| root.join(format!("bin/{system}-frontend")));
        let on_path = ["curry-frontend", "pakcs-frontend", "kics2-frontend"].into_iter().filter_map(files::on_path);
        let program = on_path.chain(installed).find(|program| program.is_file()).ok_or_else(|| {
            Error::new("Curry source needs the Curry front end, and there is none on the PATH")
                .help("install it with `pip install curry-frontend`")
                .of_kind(ErrorKind::FrontEnd)
        })?;
        let metadata =
            program.metadata().map_err(|cause| Error::io("read", &program, &cause).of_kind(ErrorKind::FrontEnd))?;
        let identity = format!(
            "{program:?} {} {:?} {ARGUMENTS:?} {SYSTEM:?} with trees",
            metadata.len(),
            metadata.modified().ok()
        );
        Ok(FrontEnd { program, identity })
    }

    /// `interfaces` are those of all modules that it imports, directly or not.
    pub fn compile<'i>(
        &self,
        source: &Source,
        interfaces: impl Iterator<Item = (&'i str, &'i str)>,
        budget: &Budget,
    ) -> Result<Compiled> {
        let (copy, text) = (module_path(&source.name, "curry"), pragma::seal(&source.text));
        let output = |module: &str, extension| Path::new(".curry").join(module_path(module, extension));
        let interfaces = interfaces.map(|(module, interface)| (output(module, "icurry"), interface));
        let files: Vec<_> = [(copy.clone(), &*text)].into_iter().chain(interfaces).collect();

        let mut command = Command::new(&self.program);
        command.args(ARGUMENTS).args(source.arguments()).arg(format!("-D{}={}", SYSTEM.0, SYSTEM.1)).arg(&source.name);
        let process = Process::start(command.env_remove("CURRYPATH").env("LC_ALL", "C.UTF-8"), &files)?;
        let status = process.wait(budget).map_err(|error| error.at(&source.file))?;

        let read = |path: &Path| {
            files::read(&process.directory.join(path)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        };
        let (interface, flat) = (output(&source.name, "icurry"), output(&source.name, "fcy"));
        if status.success() && [&interface, &flat].iter().all(|path| process.directory.join(path).exists()) {
            let tree = read(&output(&source.name, "ast")).unwrap_or_default();
            return Ok(Compiled { interface: read(&interface)?, flat: read(&flat)?, tree });
        }
        Err(self.failure(status, &read(Path::new(LOG)).unwrap_or_default(), &copy.to_string_lossy(), source))
    }

    /// The front end reports a fault of the source, or of a pragma's extension, with the status 1 and in its own words.
    fn failure(&self, status: ExitStatus, log: &str, copy: &str, source: &Source) -> Error {
        let is_report = |line: &str| {
            place(line, copy).is_some()
                || line.trim_end() == "Error:"
                || line.contains("unrecognized language extension")
        };
        if let Some(report) = log.lines().find(|line| is_report(line)).filter(|_| status.code() == Some(1)) {
            let messages = relocate(if report.contains("language extension") { report } else { log }, copy, source);
            let error = Error::new(format!("the Curry front end does not accept this:\n{messages}"));
            return hints::newer_syntax(&source.text, &messages).into_iter().fold(error, Error::help);
        }
        let last_words: String = log.trim().lines().take(20).flat_map(|line| ["\n", line]).collect();
        Error::new(format!("the Curry front end crashed, with {status} and no result{last_words}"))
            .help(format!("the fault lies with {}, which was compiling {}", self.program.display(), source.file))
            .of_kind(ErrorKind::FrontEnd)
    }
}

/// If this line starts a message about the copy: the line that it names, and all that follows the name of the file.
fn place<'l>(line: &'l str, copy: &str) -> Option<(usize, &'l str)> {
    let rest = line.trim_start_matches("./").strip_prefix(copy)?;
    Some((rest.split([':', '-', ' ']).nth(1).and_then(|number| number.parse().ok()).unwrap_or(0), rest))
}

/// The messages with the user's file in place of the copy, and `<default rules>` or `<goal>` for the lines that were
/// added to it. Where those only repeat a fault, they are left out.
fn relocate(messages: &str, copy: &str, source: &Source) -> String {
    let (defaults, goals) = (&source.default_lines, &source.goal_lines);
    let added = if defaults.is_empty() { goals.start } else { defaults.start };
    let first = messages.lines().filter_map(|line| place(line, copy)).map(|(number, _)| number).min().unwrap_or(0);
    let repeats = |number| number >= goals.end && first < goals.end || defaults.contains(&number) && first < added;
    let (mut lines, mut is_repeat) = (Vec::new(), false);
    for line in messages.trim().lines() {
        let header = place(line, copy);
        is_repeat = header.map_or(is_repeat, |(number, _)| repeats(number));
        lines.push(match (header, line.split_once(" |")) {
            _ if is_repeat => continue,
            (Some((number, rest)), _) if number >= added => {
                let part =
                    if number < goals.start { format!("{} <default rules>", source.file) } else { "<goal>".into() };
                format!("{part} {}", rest.split_once(' ').unwrap_or_default().1)
            }
            (Some((_, rest)), _) => format!("{}{rest}", source.file),
            (_, Some((gutter, text))) if gutter.trim().parse().is_ok_and(|number: usize| number >= added) => {
                format!("{} |{text}", " ".repeat(gutter.len()))
            }
            _ => line.to_owned(),
        });
    }
    lines.join("\n").trim_end().to_owned()
}
