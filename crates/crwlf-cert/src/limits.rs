//! The limits of every command that checks a certificate.

use clap::value_parser;
use crwlf_check::Limits;

#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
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

impl From<LimitArgs> for Limits {
    fn from(args: LimitArgs) -> Limits {
        let mut limits = Limits::default();
        limits.max_memory = args.max_memory;
        limits.max_product = args.max_product;
        limits.max_work = args.max_work;
        limits
    }
}
