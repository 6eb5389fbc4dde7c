//! A part of a campaign.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// One of N independent parts of a campaign, written `I/N` with I from 1 to N. It takes every Nth case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    number: u32,
    count: u32,
}

impl Shard {
    /// `1/1`
    pub const WHOLE: Shard = Shard { number: 1, count: 1 };

    /// N.
    pub fn count(self) -> u32 {
        self.count
    }

    /// The position in the campaign of this shard's case number `turn`.
    pub(crate) fn case(self, turn: u64) -> u64 {
        turn * u64::from(self.count) + u64::from(self.number - 1)
    }

    /// How many of the first `cases` cases are this shard's.
    pub fn share(self, cases: u64) -> u64 {
        cases.saturating_sub((self.number - 1).into()).div_ceil(self.count.into())
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let read =
            |(number, count): (&str, &str)| Some(Shard { number: number.parse().ok()?, count: count.parse().ok()? });
        let shard = text.split_once('/').and_then(read).filter(|shard| (1..=shard.count).contains(&shard.number));
        shard.ok_or("expected I/N with I from 1 to N, as in 2/8")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Shard, Self::Error> {
        text.parse()
    }
}
