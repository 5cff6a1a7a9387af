//! The `simrng` command: a thin layer over the library, one module a subcommand.

#![forbid(unsafe_code)]

mod commands;
mod launch;
mod number_file;
mod output;
mod parse;
mod plot;
mod present;
mod sample;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

/// Any error's text is shown to the user, and the command exits with 2.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The exit code of an error, as clap has it. Code 1 is left to mean "no", as in a failed test.
const ERROR: u8 = 2;

const EXAMPLES: &str = "\
Examples:
  simrng build --check ./model -- make
  simrng run -n 100 -- ./model
  simrng list
  simrng draw mrg32k3a -n 5
  simrng test mrg32k3a --battery full

A SPEC names a generator, such as minstd or 'lcg(m=2^31-1, a=16807, seed=42)'.
SIMRNG_QUIET=1 silences warnings. Any error exits with 2.";

/// Switch a simulation to simrng, give its results error bars, and judge random-number generators
#[derive(Parser)]
#[command(name = "simrng", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Each subcommand's help is the doc comment on its `Args`.
#[derive(Subcommand)]
enum Command {
    Build(commands::build::Args),
    Run(commands::run::Args),
    Summary(commands::summary::Args),
    Compare(commands::compare::Args),
    List(commands::list::Args),
    Draw(commands::draw::Args),
    Seeds(commands::seeds::Args),
    Period(commands::period::Args),
    Spectral(commands::spectral::Args),
    Test(commands::test::Args),
    Plot(commands::plot::Args),
    Search(commands::search::Args),
    Identify(commands::identify::Args),
    Completions(commands::completions::Args),
    #[command(hide = true)]
    ManPages(commands::man_pages::Args),
}

/// The command line, with a better tip for a spec's key that is given as an option.
fn arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|mut error| {
        if error.kind() == ErrorKind::UnknownArgument
            && let Some(ContextValue::String(option)) = error.get(ContextKind::InvalidArg)
            && let key @ ("seed" | "stream" | "substream") = option.trim_start_matches('-')
        {
            let tip = format!("put it in the spec, as in 'lcgrand({key}=5)'");
            error.remove(ContextKind::SuggestedArg);
            error.insert(
                ContextKind::Suggested,
                ContextValue::StyledStrs(vec![tip.into()]),
            );
        }
        error.exit()
    })
}

fn main() -> ExitCode {
    #[cfg(feature = "c_api")]
    simrng::for_the_command::skip_exit_report();
    if let Some(code) = commands::build::serve_as_compiler() {
        return code;
    }
    if let Err(error) = simrng::backend() {
        output::warn(error);
    }
    let outcome = match arguments().command {
        Command::Build(args) => commands::build::run(args),
        Command::Run(args) => commands::run::run(args),
        Command::Summary(args) => commands::summary::run(args),
        Command::Compare(args) => commands::compare::run(args),
        Command::List(args) => commands::list::run(args),
        Command::Draw(args) => commands::draw::run(args),
        Command::Seeds(args) => commands::seeds::run(args),
        Command::Period(args) => commands::period::run(args),
        Command::Spectral(args) => commands::spectral::run(args),
        Command::Test(args) => commands::test::run(args),
        Command::Plot(args) => commands::plot::run(args),
        Command::Search(args) => commands::search::run(args),
        Command::Identify(args) => commands::identify::run(args),
        Command::Completions(args) => commands::completions::run(args, Cli::command()),
        Command::ManPages(args) => commands::man_pages::run(args, Cli::command()),
    };
    outcome.unwrap_or_else(|error| {
        output::error(error);
        scratch::pass_on_interrupt();
        ExitCode::from(ERROR)
    })
}
