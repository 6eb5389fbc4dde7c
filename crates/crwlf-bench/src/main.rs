//! Times `crwlf-cert` beside its peers in one run, checks every answer, and prints Markdown tables.

mod maude;
mod measure;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;
use crwlf_bench::{KINDS, Workload};
use measure::{Measured, is_installed, measure};
use serde_json::Value;

const STANDARD: &str = "nim=1,3,5,7 nim=3,5,7,9,11 nim=7,7,7,7,7,7 dag=10000 dag=100000 queens=8 queens=10 \
    permsort=10 permsort=15 primes=100 primes=400 deep=100000 deep=1000000 \
    alternating=200 last=60 probe=150 colouring=30 money=10 shuffle=32 pairs=10000 \
    unreachable=10000 unreachable=100000 left=10000 left=100000 safe=10000 safe=100000 sliding=2,3 sliding=3,3";
const CURRY: &str =
    "curry-fibs=1000 curry-tree=1000 curry-primes=200 curry-permsort=12 curry-queens=8 curry-choice=10000";

/// Times `produce` (with its certificate written and checked) and `verify`, beside SWI-Prolog, PAKCS and Maude where
/// they are installed. The peers certify nothing.
#[derive(Parser)]
struct Args {
    #[arg(help = format!("Any of {KINDS} [default: a standard list, unless --curry, --rec or --failures is given]"))]
    workloads: Vec<String>,

    /// Run the standard list of Curry workloads, which need the Curry front end
    #[arg(long)]
    curry: bool,

    /// A .rec file, or a directory whose .rec files with goals are all run
    #[arg(long, value_name = "PATH")]
    rec: Vec<PathBuf>,

    /// Time crwlf-verified beside `verify`, in place of the peers
    #[arg(long)]
    verified: bool,

    /// Time `failures` on a Curry module, and count its verdicts
    #[arg(long, value_name = "MODULE")]
    failures: Vec<PathBuf>,

    /// Where that module's imports are
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,

    /// The binary to measure [default: crwlf-cert beside this one]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,

    /// Take the quickest of this many runs
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,

    /// The time limit of each search
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    timeout: u32,

    /// Do not run the peers
    #[arg(long, default_value_if("verified", "true", "true"))]
    no_peer: bool,
}

struct Bench<'a> {
    args: &'a Args,
    binary: PathBuf,
    scratch: &'a Path,
}

struct Row {
    produce: Measured,
    verify: Measured,
    report: Value,
    peer: Option<Measured>,
}

fn main() -> ExitCode {
    match run(&Args::parse()) {
        Ok(all_right) => ExitCode::from(u8::from(!all_right)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(args: &Args) -> Result<bool, Box<dyn std::error::Error>> {
    let beside = std::env::current_exe()?.with_file_name(format!("crwlf-cert{}", std::env::consts::EXE_SUFFIX));
    let scratch = tempfile::tempdir()?;
    let bench = Bench { args, binary: args.binary.clone().unwrap_or(beside), scratch: scratch.path() };
    let mut names: Vec<&str> = args.workloads.iter().map(String::as_str).collect();
    if args.curry {
        names.extend(CURRY.split_whitespace());
    } else if names.is_empty() && args.rec.is_empty() && args.failures.is_empty() {
        names = STANDARD.split_whitespace().collect();
    }
    let mut specs = Vec::new();
    for path in &args.rec {
        specs.extend(specs_in(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?);
    }
    args.failures.iter().try_for_each(|module| bench.failures(module))?;
    if args.verified {
        return Ok(bench.verified(&names).map(|()| true)?);
    }
    let (curry, own): (Vec<&str>, Vec<&str>) = names.into_iter().partition(|name| name.starts_with("curry-"));
    let searches = |peer, names: &[&str]| table(peer, names.iter().map(|&name| (name.to_owned(), bench.search(name))));
    let search = searches("SWI-Prolog", &own) & searches("PAKCS", &curry);
    let stem = |path: &Path| path.file_stem().unwrap_or_default().display().to_string();
    Ok(table("Maude", specs.iter().map(|path| (stem(path), bench.rec(path)))) && search)
}

fn specs_in(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let mut specs = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    specs.retain(|spec| spec.extension().is_some_and(|extension| extension == "rec"));
    specs.retain(|spec| !crwlf_syntax::load(spec).is_ok_and(|parsed| parsed.program.goals().is_empty()));
    specs.sort();
    Ok(specs)
}

impl Bench<'_> {
    fn ours(&self, program: &Path, goals: &[&str], calculus: &str) -> Result<Row, String> {
        let (certificate, timeout) = (self.scratch.join("out.cert"), self.args.timeout.to_string());
        let mut command = Command::new(&self.binary);
        command.arg("produce").arg(program).args(goals).arg("-o").arg(&certificate);
        command.args(["--json", "--calculus", calculus, "--timeout", &timeout]);
        let mut produce =
            measure(&mut command, self.args.runs, self.scratch, &[0], || drop(fs::remove_file(&certificate)))?;
        let report = serde_json::from_str(&std::mem::take(&mut produce.output)).map_err(|error| error.to_string())?;
        let verify = self.measure(Command::new(&self.binary).args(["verify", "--json"]).arg(&certificate))?;
        Ok(Row { produce, verify, report, peer: None })
    }

    fn measure(&self, command: &mut Command) -> Result<Measured, String> {
        measure(command, self.args.runs, self.scratch, &[0], || {})
    }

    fn file(&self, name: &str, text: &str) -> Result<PathBuf, String> {
        let path = self.scratch.join(name);
        fs::write(&path, text).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Ok(path)
    }

    fn search(&self, name: &str) -> Result<Row, String> {
        let workload: Workload = name.parse()?;
        let program =
            self.file(if workload.is_curry { "Workload.curry" } else { "workload.crwl" }, &workload.program)?;
        let mut row = self.ours(&program, &[&workload.goal], workload.calculus)?;
        let mut values = row.values();
        values.sort_unstable();
        if values != workload.values || row.report["goals"][0]["verdict"] != "proved" {
            return Err("the values are wrong".into());
        }
        if workload.is_curry && !self.args.no_peer && is_installed("pakcs") {
            let mut command = Command::new("pakcs");
            command.args(["--nocypm", "--noreadline", "-q", ":load", "Workload", ":eval", &workload.goal, ":quit"]);
            let peer = self.measure(command.current_dir(self.scratch).env("LC_ALL", "C.UTF-8"))?;
            let mut values: Vec<_> = peer.output.lines().collect();
            values.sort_unstable();
            if values != workload.values {
                return Err("PAKCS finds other values".into());
            }
            row.peer = Some(peer);
        }
        if let Some(prolog) = workload.prolog.filter(|_| !self.args.no_peer && is_installed("swipl")) {
            let mut command = Command::new("swipl");
            command.args(["--stack-limit=8g", "--table-space=8g", "-q", "-g", "main", "-t", "halt"]);
            let peer = self.measure(command.arg(self.file("peer.pl", &prolog)?))?;
            if peer.output.trim() != workload.values.len().to_string() {
                return Err("SWI-Prolog finds another number of values".into());
            }
            row.peer = Some(peer);
        }
        Ok(row)
    }

    fn verified(&self, names: &[&str]) -> Result<(), String> {
        println!(
            "| Program | Steps | `verify`, s | `crwlf-verified`, s | Peak MiB | Ratio |\n| --- |{}",
            " ---: |".repeat(5)
        );
        for name in names {
            let Row { verify, report, .. } = self.search(name)?;
            let Measured { seconds, peak_mib, .. } =
                self.measure(Command::new("crwlf-verified").arg(self.scratch.join("out.cert")))?;
            let (steps, ratio) = (&report["certificate"]["steps"], seconds / verify.seconds);
            println!("| {name} | {steps} | {:.3} | {seconds:.1} | {peak_mib:.0} | {ratio:.0} |", verify.seconds);
        }
        Ok(())
    }

    fn failures(&self, module: &Path) -> Result<(), String> {
        let mut command = Command::new(&self.binary);
        command.args(["failures", "--json"]).arg(module);
        self.args.include.iter().for_each(|directory| _ = command.arg("-I").arg(directory));
        let Measured { seconds, peak_mib, output } =
            measure(&mut command, self.args.runs, self.scratch, &[0, 1, 3], || {})?;
        let report: Value = serde_json::from_str(&output).map_err(|error| error.to_string())?;
        let count = |verdict| {
            report["operations"].as_array().into_iter().flatten().filter(|it| it["verdict"] == verdict).count()
        };
        let counts = ["never", "fails", "undecided"].map(|verdict| format!("{} {verdict}", count(verdict))).join(", ");
        println!("failures {}: {counts}, in {seconds:.1} s and {peak_mib:.0} MiB", module.display());
        Ok(())
    }

    fn rec(&self, spec: &Path) -> Result<Row, String> {
        let program = crwlf_syntax::load(spec).map_err(|_| "it has errors, which crwlf-cert produce shows")?.program;
        let mut row = self.ours(spec, &[], "pruned")?;
        if !self.args.no_peer && is_installed("maude") {
            // Maude recurses on the depth of its terms.
            let line = "ulimit -s $(ulimit -H -s); exec maude -no-banner -no-wrap -batch \"$0\"";
            let script = self.file("peer.maude", &maude::script(&program))?;
            let peer = self.measure(Command::new("sh").args(["-c", line]).arg(script))?;
            if maude::values(&program, &peer.output) != row.values() {
                return Err("the values differ from Maude's".into());
            }
            row.peer = Some(peer);
        }
        Ok(row)
    }
}

impl Row {
    fn values(&self) -> Vec<&str> {
        let goals = self.report["goals"].as_array().into_iter().flatten();
        goals.filter_map(|goal| goal["values"].as_array()).flatten().filter_map(Value::as_str).collect()
    }
}

/// Prints each row as it is measured, and says whether all were right.
fn table(peer: &str, rows: impl ExactSizeIterator<Item = (String, Result<Row, String>)>) -> bool {
    let (count, mut right, mut ratios) = (rows.len(), 0, Vec::new());
    if count == 0 {
        return true;
    }
    println!("| Program | `produce`, s | `verify`, s | Peak MiB | Steps | KiB | {peer}, s | Ratio |");
    println!("| --- |{}", " ---: |".repeat(7));
    for (name, row) in rows {
        let Ok(Row { produce, verify, report, peer }) = row.map_err(|error| println!("| {name} | {error} |")) else {
            continue;
        };
        let [steps, bytes] = ["steps", "bytes"].map(|key| report["certificate"][key].as_f64().unwrap_or(f64::NAN));
        let beside = peer.map_or("|".into(), |peer| {
            ratios.push(produce.seconds / peer.seconds);
            format!("{:.3} | {:.2}", peer.seconds, produce.seconds / peer.seconds)
        });
        let (seconds, peak, size) = (produce.seconds, produce.peak_mib, bytes / 1024.0);
        println!("| {name} | {seconds:.3} | {:.3} | {peak:.0} | {steps} | {size:.0} | {beside} |", verify.seconds);
        right += 1;
    }
    print!("\n{right} of {count} right");
    if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        print!("; ratio to {peer}: geometric mean {mean:.2}, worst {worst:.2}");
    }
    println!("\n");
    right == count
}
