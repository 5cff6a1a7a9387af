//! `simrng search`.

use std::ops::RangeInclusive;
use std::process::ExitCode;

use serde_json::{Value, json};
use simrng::analysis::search::{Family, Found, Options, Outcome, Search};

use crate::output::notation::{merit, qualified};
use crate::output::progress;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use crate::output::{self, exact};
use crate::{Result, parse};

const EXAMPLES: &str = "\
Examples:
  simrng search lcg --modulus 2^13-1
  simrng search lcg --modulus 2^64 --increment 1 --tries 1e4 --dims 2..6
  simrng search fmrg --order 3 --multipliers 46000..46340 --top 5
  simrng search fmcg --multipliers 1..46340 --tries 2000 --json

The same options always give the same result, on any number of threads.";

/// Find full-period multipliers, ranked by their worst merit in the spectral test
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The kind of generator
    #[arg(default_value = "lcg", ignore_case = true)]
    family: Kind,
    /// An LCG's m, up to 2^64 [default: 2^31-1]
    #[arg(short, long, value_name = "M", value_parser = parse::integer::<u128>)]
    modulus: Option<u128>,
    /// An LCG's c; without one, m must be a prime or a power of two [default: 0]
    #[arg(short = 'c', long, value_name = "C", value_parser = parse::integer::<u64>)]
    increment: Option<u64>,
    /// An FMRG's or FMCG's k [default: 2]
    #[arg(short = 'k', long, value_name = "K")]
    order: Option<usize>,
    /// Where each multiplier lies, both ends included [default: anywhere below the modulus]
    #[arg(long, value_name = "FIRST..LAST", value_parser = parse::range::<u64>)]
    multipliers: Option<RangeInclusive<u64>>,
    /// The dimensions to rank in, within 2..32
    #[arg(long, value_name = "FIRST..LAST", default_value = "2..8", value_parser = parse::range::<usize>)]
    dims: RangeInclusive<usize>,
    /// The most candidates to try, or "all"; if there are more, a sample is tried
    #[arg(long, value_name = "N", default_value = "1e6", value_parser = tries)]
    tries: u64,
    /// Chooses the sample
    #[arg(long, value_name = "N", default_value = "0", value_parser = parse::integer::<u64>)]
    seed: u64,
    /// How many of the best to show, up to 10000
    #[arg(long, value_name = "N", default_value = "10", value_parser = parse::integer::<usize>)]
    top: usize,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print JSON, with large integers as strings
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// Z = (a Z + c) mod m
    Lcg,
    /// Deng and Lin's Z(i) = (b Z(i-k) - Z(i-1)) mod 2^31-1
    Fmrg,
    /// Deng and Lin's matrix generator, with k multipliers
    Fmcg,
}

fn tries(text: &str) -> Result<u64> {
    if text == "all" {
        Ok(u64::MAX)
    } else {
        parse::integer(text)
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let family = family(&args)?;
    let period = family.period();
    let mut options = Options::default();
    options.dimensions = args.dims;
    options.multipliers = args.multipliers.unwrap_or(options.multipliers);
    options.tries = args.tries;
    options.seed = args.seed;
    options.keep = args.top;
    let search = Search::new(family, options)?;

    let threads = rayon::ThreadPoolBuilder::new().num_threads(args.threads.map_or(0, usize::from));
    let bar = progress::bar("Searching", search.tries());
    threads.build()?.broadcast(|_| {
        while let Some(tried) = search.advance() {
            bar.inc(tried);
        }
    });
    drop(bar);

    let outcome = search.finish();
    if args.json {
        output::json(&json!({
            "period": exact(period),
            "candidates": exact(&outcome.candidates),
            "tried": exact(outcome.tried),
            "full_period": exact(outcome.full_period),
            "dimensions": outcome.dimensions.clone().collect::<Value>(),
            "best": outcome.best.iter().map(to_json).collect::<Value>(),
        }))?;
    } else {
        let mut summary = Table::fields();
        summary.field(
            "Tried",
            format!("{} of {} candidates", outcome.tried, outcome.candidates),
        );
        summary.field(
            "Full period",
            format!("{} of them, with period {period}", outcome.full_period),
        );
        output::print(summary)?;
        if !outcome.best.is_empty() {
            output::print(format_args!("\n{}", ranking(&outcome)))?;
        }
    }
    Ok(ExitCode::from(u8::from(outcome.best.is_empty())))
}

fn family(args: &Args) -> Result<Family> {
    let order = args.order.unwrap_or(2);
    let _spinner = progress::spinner("Factoring");
    Ok(match args.family {
        Kind::Lcg if args.order.is_some() => return Err("--order is for fmrg and fmcg".into()),
        Kind::Lcg => Family::lcg(
            args.modulus.unwrap_or((1 << 31) - 1),
            args.increment.unwrap_or(0),
        ),
        _ if args.modulus.is_some() || args.increment.is_some() => {
            return Err("--modulus and --increment are for lcg: fmrg and fmcg use 2^31-1".into());
        }
        Kind::Fmrg => Family::fmrg(order),
        Kind::Fmcg => Family::fmcg(order),
    }?)
}

fn ranking(outcome: &Outcome) -> Table {
    let headings: Vec<_> = outcome
        .dimensions
        .clone()
        .map(|t| format!("t={t}"))
        .collect();
    let mut columns = vec![("rank", Right), ("merit", Right), ("spec", Left)];
    columns.extend(headings.iter().map(|heading| (heading.as_str(), Right)));
    let mut table = Table::new(&columns);
    for (rank, found) in (1u32..).zip(&outcome.best) {
        let worst = qualified(found.proved, '≤', merit(found.merit));
        let merits = found.merits.iter().map(|merit| format!("{merit:.3}"));
        table.row(
            [rank.to_string(), worst, found.spec.clone()]
                .into_iter()
                .chain(merits),
        );
    }
    table
}

fn to_json(found: &Found) -> Value {
    json!({
        "spec": found.spec,
        "multipliers": found.multipliers.iter().map(exact).collect::<Value>(),
        "merit": found.merit,
        "merits": found.merits,
        "proved": found.proved,
    })
}
