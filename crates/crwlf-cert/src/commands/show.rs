//! `show`: displays a derivation that the checker accepted.

use std::path::{Path, PathBuf};

use crwlf::properties::Verdict;
use crwlf::{Causes, Goals, Mismatch, Reading};
use crwlf_check::{Checked, Statement};
use crwlf_render::{Derivation, Format, Notation, Options, readable};

use crate::allowance::SUBJECT_WIDTH;
use crate::console::{self, Colours};
use crate::describe;
use crate::input::{self, Refusal};
use crate::limits::LimitArgs;
use crate::output::Destination;
use crate::progress;
use crate::sources::IncludeArgs;
use crate::status::{Failure, Outcome, Status};
use crate::verdicts;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crwlf-cert show graph.cert --why
  crwlf-cert show graph.cert --depth 3 --program graph.crwl
  crwlf-cert show graph.cert -o graph.html
  crwlf-cert show graph.cert --format dot | dot -Tsvg > graph.svg")]
pub struct Args {
    /// The certificate, or - for standard input
    file: PathBuf,

    /// The format [default: by the extension of -o, or else text]
    #[arg(long)]
    format: Option<FormatArg>,

    /// Explain in a few lines, in terms of the program's own rules
    #[arg(long)]
    why: bool,

    /// Take the names of variables and the lines of rules from this source [default: the one beside the certificate]
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,

    #[command(flatten)]
    include: IncludeArgs,

    /// Also display what a translation added: generators of free variables, Curry's arithmetic and dictionaries
    #[arg(long)]
    internals: bool,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The most levels of premises below a statement
    #[arg(long, value_name = "N")]
    depth: Option<usize>,

    /// The most steps to display
    #[arg(long, value_name = "N")]
    max_steps: Option<usize>,

    /// The most characters in one term or set
    #[arg(long, value_name = "N")]
    width: Option<usize>,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatArg {
    Text,
    Html,
    Latex,
    Dot,
    Json,
}

impl Args {
    fn format(&self) -> Result<Format, Failure> {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str()).map(str::to_ascii_lowercase);
        Ok(match (self.why, self.format, extension.as_deref()) {
            (true, None | Some(FormatArg::Text), _) => Format::Why,
            (true, ..) => return Err(Failure::new("--why writes text, so it cannot go with another --format")),
            (_, Some(FormatArg::Html), _) | (_, None, Some("html" | "htm")) => Format::Html,
            (_, Some(FormatArg::Latex), _) | (_, None, Some("tex")) => Format::Latex,
            (_, Some(FormatArg::Dot), _) | (_, None, Some("dot" | "gv")) => Format::Dot,
            (_, Some(FormatArg::Json), _) | (_, None, Some("json")) => Format::Json,
            (_, Some(FormatArg::Text) | None, _) => Format::Text,
        })
    }

    /// How to write the certificate by the source in a file.
    fn beside(&self, path: &Path, checked: &Checked) -> Result<Result<Display, Mismatch>, Failure> {
        let (request, mut options) =
            (self.include.request(path, Goals::Given(&[]), Some(self.limits))?, self.limits.options());
        let loaded = crwlf::load(&request)?;
        // Whatever the source's directive says, its names and lines fit.
        options.calculus = loaded.source.calculus.map(|_| crwlf::Calculus::of(checked));
        Ok(Reading::exact(checked, &loaded, &request, &options).map(|reading| {
            // That the search for a counterexample fails is the proof, and no fault with a cause.
            let holds = reading.property().is_some_and(|it| matches!(it.verdict, Verdict::Proved | Verdict::Tested(_)));
            let causes = if self.why && !holds { reading.causes(&options, self.internals) } else { Vec::new() };
            Display { causes, outcome: reading.property().filter(|_| self.why).cloned(), ..Display::of(&reading) }
        }))
    }

    /// A source that was not asked for is passed over in silence if it is of no use.
    fn display(&self, checked: &Checked) -> Result<Display, Failure> {
        if let Some(path) = &self.program {
            let cause = match self.beside(path, checked)? {
                Ok(display) => return Ok(display),
                Err(Mismatch::Load(error)) if !error.is_limit() => return Err(error.into()),
                Err(Mismatch::Translation(cause)) => format!(": {cause}"),
                Err(Mismatch::Load(limit)) => format!(": {limit}"),
                Err(_) => String::new(),
            };
            let (name, file) = (console::path(path), console::path(&self.file));
            console::warning(format_args!(
                "{name} is not the program of {file}, so its names and lines are not used{cause}"
            ));
        } else if !input::is_standard(&self.file) {
            let sources = crwlf::sources_beside(&self.file, Path::is_file);
            if let Some(display) = sources.iter().find_map(|path| self.beside(path, checked).ok()?.ok()) {
                return Ok(display);
            }
        }
        Ok(Display::of(&Reading::alone(checked, &[], &self.limits.options()).map_err(Failure::new)?))
    }
}

/// How to write a certificate, and whether a source bears out all of it.
struct Display {
    notation: Box<dyn Notation>,
    is_checked: bool,
    /// For `--why`, the verdict on a property or an operation.
    outcome: Option<crwlf::properties::Outcome>,
    /// For `--why`, those of each statement.
    causes: Vec<Causes>,
}

impl Display {
    fn of(reading: &Reading) -> Self {
        let is_checked = reading.has_checked_names() && reading.claims().all(|claim| claim.is_checked);
        Display { notation: reading.notation(), is_checked, outcome: None, causes: Vec::new() }
    }
}

pub fn run(args: Args) -> Outcome {
    let format = args.format()?;
    if args.program.as_deref().is_some_and(input::is_standard) && input::is_standard(&args.file) {
        return Err(Failure::new("the certificate and the program cannot both come from standard input"));
    }
    if let (Some(output), Some(program)) = (&args.output, &args.program) {
        Destination::new(output, program)?;
    }
    let destination =
        args.output.as_ref().map_or(Ok(Destination::Stdout), |path| Destination::new(path, &args.file))?;
    let limits = args.limits.into();
    let bytes = input::certificate_bytes(&args.file, limits).map_err(|refusal| refusal.of(&args.file))?;
    let derivation =
        progress::during(|| "checking".into(), || Derivation::with(&bytes, crwlf_check::Options::any(limits)))
            .map_err(|error| Refusal::from(error).of(&args.file))?;
    drop(bytes);
    let Display { notation, is_checked, outcome, causes } = args.display(derivation.checked())?;

    let mut options = Options::default();
    options.depth = args.depth;
    options.max_steps = args.max_steps;
    options.width = args.width;
    options.internals = args.internals;
    options.unchecked = (!is_checked).then(|| "no source bears out all the goals and names here".into());
    options.colour = matches!(destination, Destination::Stdout) && Colours::of_stdout().enabled();
    destination.write(|out| {
        if let Some(outcome) = &outcome {
            verdicts::write(out, outcome, Colours::new(options.colour))?;
            writeln!(out)?;
        }
        let printer = readable::Printer::new(derivation.checked()).with(&*notation);
        for (causes, &step) in causes.iter().zip(derivation.checked().statements()).filter(|it| !it.0.list.is_empty()) {
            let Statement::Sas(goal, _) = derivation.checked().conclusion(step) else { continue };
            writeln!(out, "{} has no value.", printer.term(goal, SUBJECT_WIDTH))?;
            describe::causes(out, causes, Colours::new(options.colour))?;
            writeln!(out)?;
        }
        derivation.write_in(&*notation, format, &options, out)
    })?;
    std::mem::forget(derivation);
    Ok(Status::Success)
}
