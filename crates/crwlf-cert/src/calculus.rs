//! The values of `--calculus`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use crwlf::Calculus;

const CALCULI: [Calculus; 3] = [Calculus::Paper, Calculus::Pruned, Calculus::Wellfounded];

/// What `--calculus` of `produce` says. `auto` is `None`.
pub type Choice = Option<Calculus>;

pub fn choice() -> impl TypedValueParser<Value = Choice> {
    PossibleValuesParser::new(["auto"].into_iter().chain(CALCULI.map(Calculus::name))).map(by_name)
}

pub fn name() -> impl TypedValueParser<Value = Calculus> {
    PossibleValuesParser::new(CALCULI.map(Calculus::name)).try_map(|name| by_name(name).ok_or("no such calculus"))
}

fn by_name(name: String) -> Option<Calculus> {
    CALCULI.into_iter().find(|calculus| calculus.name() == name)
}
