//! `show`: displays a derivation that the checker accepted.

use std::path::PathBuf;

use crwlf_render::{Derivation, Format, Options};

use crate::console::Colours;
use crate::input::{self, Refusal};
use crate::limits::LimitArgs;
use crate::output::Destination;
use crate::progress;
use crate::status::{Failure, Outcome, Status};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crwlf-cert show graph.cert --why
  crwlf-cert show graph.cert --depth 3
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
}

pub fn run(args: Args) -> Outcome {
    let format = args.format()?;
    let destination =
        args.output.as_ref().map_or(Ok(Destination::Stdout), |path| Destination::new(path, &args.file))?;
    let limits = args.limits.into();
    let bytes = input::certificate_bytes(&args.file, limits).map_err(|refusal| refusal.of(&args.file))?;
    let derivation = progress::during(|| "checking".into(), || Derivation::new(&bytes, limits))
        .map_err(|error| Refusal::from(error).of(&args.file))?;
    drop(bytes);

    let mut options = Options::default();
    options.depth = args.depth;
    options.max_steps = args.max_steps;
    options.width = args.width;
    options.colour = matches!(destination, Destination::Stdout) && Colours::of_stdout().enabled();
    destination.write(|out| derivation.write(format, &options, out))?;
    std::mem::forget(derivation);
    Ok(Status::Success)
}
