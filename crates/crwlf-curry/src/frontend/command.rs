//! Finds the front end and runs it on one module, in a directory that holds nothing else but interfaces.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::Compiled;
use super::conditional::SYSTEM;
use super::source::Source;
use crate::error::{Error, ErrorKind, Result};
use crate::files::{self, module_path};
use crate::limits::MAX_COMPILATION;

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
        let metadata = program.metadata().map_err(|cause| Error::io("read", &program, &cause))?;
        let identity =
            format!("{program:?} {} {:?} {ARGUMENTS:?} {SYSTEM:?}", metadata.len(), metadata.modified().ok());
        Ok(FrontEnd { program, identity })
    }

    /// `interfaces` are those of all modules that it imports, directly or not.
    pub fn compile<'i>(
        &self,
        source: &Source,
        interfaces: impl Iterator<Item = (&'i str, &'i str)>,
    ) -> Result<Compiled> {
        let directory =
            tempfile::tempdir().map_err(|cause| Error::io("make a directory in", &std::env::temp_dir(), &cause))?;
        let (directory, relative) = (directory.path(), module_path(&source.name, "curry"));
        let output = |module: &str, extension| directory.join(".curry").join(module_path(module, extension));
        write(&directory.join(&relative), &source.text)?;
        for (module, interface) in interfaces {
            write(&output(module, "icurry"), interface)?;
        }

        let log = directory.join("messages");
        let status =
            self.run(directory, &source.name, &log).map_err(|cause| Error::io("run", &self.program, &cause))?;
        let read = |path: &Path| files::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        match status {
            Some(status) if status.success() => Ok(Compiled {
                interface: read(&output(&source.name, "icurry"))?,
                flat: read(&output(&source.name, "fcy"))?,
            }),
            Some(status) => {
                let messages = relocate(&read(&log)?, &relative.to_string_lossy(), source);
                let messages = if messages.is_empty() { format!("it ended with {status}") } else { messages };
                Err(Error::new(format!("the Curry front end does not accept this:\n{messages}")))
            }
            None => Err(Error::new(format!("the Curry front end took over {MAX_COMPILATION:?}")).at(&source.file)),
        }
    }

    /// `None` if it had to be stopped.
    fn run(&self, directory: &Path, module: &str, log: &Path) -> io::Result<Option<ExitStatus>> {
        let log = File::create(log)?;
        let mut command = Command::new(&self.program);
        command.args(ARGUMENTS).arg(format!("-D{}={}", SYSTEM.0, SYSTEM.1)).arg(module);
        command.current_dir(directory).env_remove("CURRYPATH").env("LC_ALL", "C.UTF-8");
        let mut child = command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log).spawn()?;
        let start = Instant::now();
        while start.elapsed() < MAX_COMPILATION {
            if let Some(status) = child.try_wait()? {
                return Ok(Some(status));
            }
            thread::sleep(Duration::from_millis(3));
        }
        child.kill()?;
        child.wait().map(|_| None)
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    written.map_err(|cause| Error::io("write", path, &cause))
}

/// The messages with the user's file in place of the copy, and `<goal>` for the lines that were added to it.
fn relocate(messages: &str, copy: &str, source: &Source) -> String {
    let is_added = |number: &str| number.parse().is_ok_and(|line: usize| line > source.own_lines);
    let lines = messages.trim().lines().map(|line| {
        if let Some(place) = line.trim_start_matches("./").strip_prefix(copy) {
            return match place.split([':', '-', ' ']).nth(1) {
                Some(number) if is_added(number) => format!("<goal> {}", place.split_once(' ').unwrap_or_default().1),
                _ => format!("{}{place}", source.file),
            };
        }
        match line.split_once(" |") {
            Some((gutter, text)) if is_added(gutter.trim()) => format!("{} |{text}", " ".repeat(gutter.len())),
            _ => line.to_owned(),
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}
