//! `denote`: enumerates ⟦e⟧ from Table 1, without the prover or the checker.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::value_parser;
use crwl_naive::Bounds;
use crwlf::{Goals, Question, Source};
use crwlf_syntax::Goal;
use serde::Serialize;

use crate::allowance::{Allowance, GOAL_VALUES};
use crate::console::{self, Colours, STRONG, UNSURE};
use crate::sources::{self, IncludeArgs};
use crate::status::{Failure, Outcome, Status};

#[derive(clap::Args)]
#[command(after_help = "\
The result is not certified. The exit status is 3 if a bound may have hidden members.

Examples:
  crwlf-cert denote coin.crwl 'double(coin)'
  crwlf-cert denote streams.crwl 'from(0)' --depth 4 --json")]
pub struct Args {
    /// The program (.crwl or .rec), or - for standard input
    program: PathBuf,

    /// The expression, which may not lead to `fails` or a `default` rule
    #[arg(value_name = "EXPR")]
    expression: String,

    #[command(flatten)]
    include: IncludeArgs,

    /// How deeply a derivation may nest
    #[arg(long, value_name = "N", default_value_t = Bounds::default().depth)]
    #[arg(value_parser = value_parser!(u32).range(0..=i64::from(Bounds::MAX_DEPTH)))]
    depth: u32,

    /// The most nodes of terms to build or compare
    #[arg(long, value_name = "N", default_value_t = Bounds::default().work)]
    max_work: u64,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    expression: &'a str,
    denotation: Vec<String>,
    /// The members without ⊥.
    values: Vec<String>,
    cut: bool,
}

pub fn run(args: Args) -> Outcome {
    let expression = Goals::Given(std::slice::from_ref(&args.expression));
    let Source { program, goals, .. } = sources::load(&args.include.request(&args.program, expression, None)?)?.source;
    let [Question { goal: Goal::Evaluate(e), is_constraint: false, .. }] = goals[..] else {
        return Err(Failure::new(
            "denote takes an expression, not a statement; `crwlf-cert produce` decides statements",
        ));
    };
    let found = crwl_naive::denote(&program, e, Bounds::new(args.depth, args.max_work))
        .map_err(|error| Failure::new(format!("{error}; `crwlf-cert produce` gives its values")))?;
    let mut allowance = Allowance::new(GOAL_VALUES);
    let denotation = Vec::from_iter(found.values.iter().map_while(|term| allowance.whole(term.display(&program))));
    let total = found.values.iter().zip(&denotation).filter(|(term, _)| term.is_total());
    let report = Report {
        expression: &args.expression,
        values: total.map(|(_, text)| text.clone()).collect(),
        cut: found.cut || denotation.len() < found.values.len(),
        denotation,
    };

    let mut out = console::stdout();
    if args.json {
        console::json_line(&mut out, &report)?;
    } else {
        write_text(&mut out, &report)?;
    }
    out.flush()?;
    Ok(if report.cut { Status::Undecided } else { Status::Success })
}

fn write_text(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let (colours, expression) = (Colours::of_stdout(), console::brief(report.expression));
    let at_least = if report.cut { "at least " } else { "" };
    let (members, total) = (console::count(report.denotation.len(), "member"), report.values.len());
    writeln!(out, "The denotation of {expression} has {at_least}{members}, {total} of them total:")?;
    let mut values = report.values.iter().peekable();
    for member in &report.denotation {
        match values.next_if_eq(&member) {
            Some(value) => writeln!(out, "  {}", colours.paint(STRONG, value))?,
            None => writeln!(out, "  {member}")?,
        }
    }
    if report.cut {
        writeln!(
            out,
            "{}: a bound was reached (--depth, --max-work or the length of this list), so there may be more",
            colours.paint(UNSURE, "cut")
        )?;
    }
    Ok(())
}
