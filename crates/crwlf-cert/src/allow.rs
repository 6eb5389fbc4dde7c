//! `--allow`: the families of rules that a certificate may rest on.

use clap::builder::PossibleValuesParser;
use crwlf_check::Families;

#[derive(clap::Args)]
pub struct AllowArgs {
    /// Reject a certificate that rests on any other family of rules; every one rests on paper
    #[arg(long, value_name = "FAMILY,...", value_delimiter = ',', value_parser = names())]
    allow: Vec<String>,
}

fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(Families::ALL.names())
}

impl AllowArgs {
    pub fn families(&self) -> Families {
        if self.allow.is_empty() { Families::ALL } else { self.allow.join(",").parse().expect("each is a family") }
    }
}
