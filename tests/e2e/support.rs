//! Runs the binary in a directory of its own.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

pub use crwlf_bench::peano;
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_crwlf-cert");

/// A path below the top of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Whether expected output is to be rewritten.
pub fn updating() -> bool {
    env::var_os("UPDATE_EXPECTED").is_some_and(|value| value == "1")
}

/// The files of a directory with this extension, in order.
pub fn files_in(directory: &Path, extension: &str) -> Vec<PathBuf> {
    let files = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = files.filter(|file| file.extension().is_some_and(|own| own == extension)).collect();
    files.sort();
    files
}

/// A certificate with another value for one label, or without that label if the value is empty.
pub fn relabelled(bytes: &[u8], key: &str, value: &str) -> Vec<u8> {
    let checked = crwlf_check::check_with(bytes, crwlf_check::Options::any(Default::default())).unwrap();
    let (mut labels, mut own) = (checked.labels().to_vec(), Vec::new());
    crwlf_check::format::append(&mut own, &labels);
    labels.iter_mut().find(|label| label.key == key).unwrap().value = value.into();
    labels.retain(|label| label.key != key || !value.is_empty());
    let mut forged = bytes.strip_suffix(&own[..]).unwrap().to_vec();
    crwlf_check::format::append(&mut forged, &labels);
    forged
}

pub fn strings(array: &Value) -> Vec<&str> {
    let array = array.as_array().unwrap_or_else(|| panic!("not an array: {array}"));
    array.iter().map(|item| item.as_str().unwrap()).collect()
}

pub fn sorted(array: &Value) -> Vec<&str> {
    let mut items = strings(array);
    items.sort_unstable();
    items
}

/// The statements of a report of `produce`.
pub fn statements(report: &Value) -> Vec<&str> {
    report["goals"].as_array().unwrap().iter().filter_map(|goal| goal["statement"].as_str()).collect()
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Sandbox(TempDir::new().unwrap())
    }

    /// With copies of these programs of `tests/cases`.
    pub fn with_cases(names: &[&str]) -> Self {
        let sandbox = Sandbox::new();
        for name in names {
            sandbox.write(name, fs::read(repository("tests/cases").join(name)).unwrap());
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in the directory, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A command that runs here, with the binary on its path and no word on colour.
    pub fn command(&self, program: &str) -> Command {
        let own = Path::new(BINARY).parent().unwrap().to_owned();
        let path = env::join_paths([own].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null()).env("PATH", path);
        // The tests share a cache, so that Curry's Prelude is compiled once.
        command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR")).env_remove("CURRYPATH");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &[impl AsRef<OsStr>]) -> Output {
        self.command(BINARY).args(arguments).output().unwrap().into()
    }

    pub fn shell(&self, line: &str) -> Output {
        self.command("sh").args(["-c", line]).output().unwrap().into()
    }

    /// The report of `produce` for `out.cert`, once its exit status, its hash and `verify` are seen to agree with it.
    #[track_caller]
    pub fn produce(&self, arguments: &[&str]) -> Value {
        let _ = fs::remove_file(self.path("out.cert"));
        let output = self.run(&[&["produce", "--json", "-o", "out.cert"], arguments].concat());
        let report = output.json();
        let status = |goal: &Value| match goal["verdict"].as_str().unwrap() {
            "proved" => 0,
            "refuted" => 1,
            "undecided" => 3,
            other => panic!("the verdict {other}"),
        };
        output.exits(report["goals"].as_array().unwrap().iter().map(status).max().unwrap());

        let certificate = &report["certificate"];
        if certificate.is_null() {
            assert!(statements(&report).is_empty() && !self.path("out.cert").exists(), "{report}");
            assert!(report["goals"].as_array().unwrap().iter().all(|goal| goal["verdict"] == "undecided"), "{report}");
            return report;
        }
        let (bytes, seen) = (self.read("out.cert"), self.run(&["verify", "out.cert", "--json"]).exits(0).json());
        assert_eq!(certificate["sha256"], crwlf_check::sha256(&bytes));
        assert_eq!(certificate["bytes"], bytes.len());
        assert_eq!((&seen["sha256"], &seen["steps"]), (&certificate["sha256"], &certificate["steps"]));
        assert_eq!((&seen["calculus"], &seen["program_sha256"]), (&report["calculus"], &report["program_sha256"]));
        assert_eq!(strings(&seen["statements"]), statements(&report));
        report
    }

    /// What [`Sandbox::produce`] reports of the only goal.
    #[track_caller]
    pub fn goal(&self, arguments: &[&str]) -> Value {
        let mut report = self.produce(arguments);
        assert_eq!(report["goals"].as_array().unwrap().len(), 1);
        report["goals"][0].take()
    }
}

#[derive(Debug)]
pub struct Output {
    /// `None` if a signal ended the process.
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Output { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Output {
    #[track_caller]
    fn require(&self, holds: bool, what: &str) -> &Self {
        assert!(
            holds,
            "expected {what}\nstatus: {:?}\nstdout: {:.3000}\nstderr: {:.3000}",
            self.code, self.out, self.err
        );
        self
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        self.require(self.code == Some(code), &format!("the status {code}"))
    }

    /// Standard output holds this.
    #[track_caller]
    pub fn prints(&self, text: &str) -> &Self {
        self.require(self.out.contains(text), &format!("{text:?} on standard output"))
    }

    /// Standard error holds this.
    #[track_caller]
    pub fn complains(&self, text: &str) -> &Self {
        self.require(self.err.contains(text), &format!("{text:?} on standard error"))
    }

    /// Neither stream holds this.
    #[track_caller]
    pub fn omits(&self, text: &str) -> &Self {
        self.require(!self.out.contains(text) && !self.err.contains(text), &format!("no {text:?}"))
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        let parsed = serde_json::from_str(&self.out);
        self.require(parsed.is_ok(), "one JSON value");
        parsed.unwrap()
    }
}
