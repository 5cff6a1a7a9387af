//! `simrng search`.

use std::ops::RangeInclusive;
use std::process::ExitCode;

use serde_json::{Value, json};
use simrng::analysis::search::{Family, Found, Options, Outcome, Search};

use crate::output::notation::{merit, qualified};
use crate::output::progress::{self, Work};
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

The same options always give the same result, on any number of threads. The exit code is 1 if no
candidate has the full period.";

/// Find full-period multipliers, ranked by their worst merit in the spectral test
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The kind of generator
    #[arg(default_value = "lcg", ignore_case = true)]
    family: Kind,
    /// The modulus m of an LCG, up to 2^64 [default: 2^31-1]
    #[arg(short, long, value_name = "M", value_parser = parse::integer::<u128>)]
    modulus: Option<u128>,
    /// The increment c of an LCG. If it is 0, m must be a prime or a power of two [default: 0]
    #[arg(short = 'c', long, value_name = "C", value_parser = parse::integer::<u64>)]
    increment: Option<u64>,
    /// The order k of an FMRG or an FMCG [default: 2]
    #[arg(short = 'k', long, value_name = "K", value_parser = parse::integer::<usize>)]
    order: Option<usize>,
    /// The range to search for each multiplier, with both ends included [default: anywhere below the modulus]
    #[arg(long, value_name = "FIRST..LAST", value_parser = parse::range::<u64>)]
    multipliers: Option<RangeInclusive<u64>>,
    /// The dimensions to rank in, within 2..32 [default: 2..8, or one more than an order of 8 or above]
    #[arg(long, value_name = "FIRST..LAST", value_parser = parse::range::<usize>)]
    dims: Option<RangeInclusive<usize>>,
    /// The most candidates to try, or "all". If there are more, a random sample of them is tried
    #[arg(long, value_name = "N", default_value = "1e6", value_parser = tries)]
    tries: u64,
    /// The seed that chooses that sample
    #[arg(long, value_name = "N", default_value = "0", value_parser = parse::integer::<u64>)]
    seed: u64,
    /// How many of the best to show, up to 10000
    #[arg(long, value_name = "N", default_value = "10", value_parser = parse::integer::<usize>)]
    top: usize,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = parse::within(1..=1024usize))]
    threads: Option<usize>,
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
    options.dimensions = args.dims.unwrap_or(2..=(family.order() + 1).max(8));
    options.multipliers = args.multipliers.unwrap_or(options.multipliers);
    options.tries = args.tries;
    options.seed = args.seed;
    options.keep = args.top;
    let search = Search::new(family, options)?;

    let threads = rayon::ThreadPoolBuilder::new().num_threads(args.threads.unwrap_or(0));
    let remedy = "give --tries a number such as 1e7, or narrow --multipliers";
    let work = Work::new("Searching", Some(search.tries()), remedy);
    let ends = threads.build()?.broadcast(|_| {
        std::iter::from_fn(|| search.advance()).try_for_each(|tried| work.advance(tried))
    });
    ends.into_iter().collect::<Result<()>>()?;
    drop(work);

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
        Kind::Lcg if args.order.is_some() => {
            return Err(
                "--order is for fmrg and fmcg; name one of them, or leave --order out".into(),
            );
        }
        Kind::Lcg => Family::lcg(
            args.modulus.unwrap_or((1 << 31) - 1),
            args.increment.unwrap_or(0),
        ),
        _ if args.modulus.is_some() || args.increment.is_some() => {
            return Err("--modulus and --increment are for lcg; leave them out, because fmrg and fmcg always use 2^31-1".into());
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
