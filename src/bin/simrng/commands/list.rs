//! `simrng list`.

use std::process::ExitCode;

use serde_json::{Value, json};
use simrng::for_the_command::{DISTRIBUTIONS, Listing};
use simrng::generators::{Entry, catalogue};

use crate::output::table::Align::Left;
use crate::output::table::Table;
use crate::{Result, output};

const EXAMPLES: &str = "\
Examples:
  simrng list
  simrng list --examples
  simrng list --distributions
  simrng list --json";

const VERDICTS: &str = "\
good     It is fit for new work.
legacy   Use it only to reproduce old results.
depends  It is as good as its parameters. Check them with simrng period, spectral and test.
bad      It is known to give wrong answers.";

const COMMON_KEYS: &str = "\
Any of them also takes shift=, which is added to the variate, and min= and max=, which
truncate it after the shift. To try one: simrng draw mrg32k3a --as 'exponential(mean=2)'";

/// List the generators, with their periods and a verdict on each, or the distributions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Show each generator's keys and a spec that works
    #[arg(long)]
    examples: bool,
    /// List the distributions instead, each as a spec that works
    #[arg(long)]
    distributions: bool,
    /// Print JSON, with examples
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    if args.distributions && args.json {
        output::json(&DISTRIBUTIONS.iter().map(listing_json).collect())?;
    } else if args.distributions {
        let mut table = Table::new(&[("spec", Left), ("what it is", Left)]);
        for listing in DISTRIBUTIONS {
            table.row([listing.example, listing.summary]);
        }
        output::print(format_args!("{table}\n\n{COMMON_KEYS}"))?;
    } else if args.json {
        output::json(&catalogue().iter().map(entry_json).collect())?;
    } else {
        let (third, fourth) = if args.examples {
            ("keys", "example")
        } else {
            ("period", "what it is")
        };
        let mut table =
            Table::new(&["name", "verdict", third, fourth].map(|heading| (heading, Left)));
        for entry in catalogue() {
            let keys = entry.keys.join(" ");
            let (third, fourth) = if args.examples {
                (&*keys, entry.example)
            } else {
                (entry.period, entry.summary)
            };
            table.row([entry.name, entry.verdict.as_str(), third, fourth]);
        }
        output::print(format_args!("{table}\n\n{VERDICTS}"))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn entry_json(entry: &Entry) -> Value {
    json!({
        "name": entry.name,
        "verdict": entry.verdict.as_str(),
        "period": entry.period,
        "summary": entry.summary,
        "keys": entry.keys,
        "example": entry.example,
    })
}

fn listing_json(listing: &Listing) -> Value {
    json!({
        "name": listing.name,
        "summary": listing.summary,
        "keys": listing.keys,
        "example": listing.example,
    })
}
