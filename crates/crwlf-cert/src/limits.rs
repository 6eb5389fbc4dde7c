//! The limits of every command that checks a certificate.

use std::time::Duration;

use clap::value_parser;
use crwlf::Options;
use crwlf_check::Limits;

/// For a second and for so many steps of search, when the goals of a certificate have to be proved afresh.
const BYTES_PER_SECOND: usize = 100_000;
const STEPS_PER_BYTE: u64 = 1_000;

#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// The most time for a search, or inf; if given, it bounds compiling Curry and printing too [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<f64>,

    /// The most memory to use
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().max_memory)]
    #[arg(value_parser = value_parser!(u64).range(1..=1 << 30))]
    max_memory: u64,

    /// The most tuples in one product of SASs (rules 3 and 4)
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_product)]
    max_product: u64,

    /// The most work for the checker, on top of 1,024 units for each byte of the certificate
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_work)]
    max_work: u64,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds >= 0.0).ok_or("expected a number of seconds, such as 30 or 0.5, or inf")
}

impl LimitArgs {
    /// The time of `--timeout`, if that is given. Longer than a century is never, and would overflow the clock.
    pub fn given_timeout(self) -> Option<Duration> {
        self.timeout.map(|seconds| Duration::from_secs_f64(seconds.min(u32::MAX.into())))
    }

    /// The options of the library, with these limits.
    pub fn options(self) -> Options {
        let mut options = Options::default();
        (options.limits, options.timeout) = (self.into(), self.given_timeout().or(options.timeout));
        options
    }

    /// The same for reading a certificate of this size. If its goals are proved afresh, a large proof gets longer.
    pub fn for_reading(self, bytes: usize) -> Options {
        let mut options = self.options();
        if self.timeout.is_none() {
            options.timeout = options.timeout.map(|time| time + Duration::from_secs((bytes / BYTES_PER_SECOND) as u64));
        }
        options.max_steps += STEPS_PER_BYTE * bytes as u64;
        options
    }
}

impl From<LimitArgs> for Limits {
    fn from(args: LimitArgs) -> Limits {
        let mut limits = Limits::default();
        limits.max_memory = args.max_memory;
        limits.max_product = args.max_product;
        limits.max_work = args.max_work;
        limits
    }
}
