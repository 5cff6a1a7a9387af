//! `simrng run`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use experiment::{
    FEWEST_FOR_PRECISION, Length, MOST_REPLICATIONS, Part, Plan, Precision, Setup, Varied,
    complaints,
};

use crate::present::options::{Options, fraction, is_report};
use crate::present::tails::Tails;
use crate::present::{events, means, precision};
use crate::{Result, launch, output, parse};

const EXAMPLES: &str = "\
Examples:
  simrng run -- ./mm1
  simrng run -n 100 -o base --csv base.csv --plot base.svg -- ./mm1
  simrng run --stdin answers.txt -- ./model
  simrng run --precision 0.01 --only 'Average delay' -- ./mm1
  simrng run --figure 'delay=Average delay in queue\\s+(\\S+)' -- ./mm1
  simrng run -n 50 -o grid --vary s=10,20,30 --vary S=60,80 --template inv.in -- ./inv
  simrng run -n 50 -- python3 clinic.py --seed {seed}
  srun -n 64 simrng run --part auto -n 10000 -o results -- ./model

Each replication runs in a private copy of the working folder, and may print and write up to 64 MB.
The exit code is 1 if a replication failed or the precision was not reached.";

const USUAL_COUNT: u32 = 30;
const USUAL_MOST_FOR_PRECISION: u32 = 10_000;

/// Run replications of a program, and give each figure that it reports a confidence interval
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program, which must draw from simrng or be given {seed} or {replication}, and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
    /// How many replications, up to 1000000; with --precision, the most [default: 30, or 10000 with --precision]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::within(1..=MOST_REPLICATIONS))]
    replications: Option<u32>,
    /// Keep the results here, to extend, summarise or compare them later
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Add to the folder without first running one of its replications again, to see that the model is the same
    #[arg(long, requires = "output")]
    no_recheck: bool,
    /// Go on until each half-width is within this part of its mean, such as 0.01
    #[arg(long, value_name = "PART", value_parser = fraction)]
    precision: Option<f64>,
    /// Run a design for each value, as in s=10,20 or load=0.5..0.9:0.1, with the value in place of {NAME}; repeat it for a grid
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<Varied>,
    /// Run a design for each row of this table, whose headings are the names
    #[arg(long, value_name = "FILE.csv")]
    designs: Option<PathBuf>,
    /// Replace {NAME}, {seed} and {replication} in the program's copy of this file; FILE.template is written as FILE
    #[arg(long = "template", value_name = "FILE")]
    templates: Vec<PathBuf>,
    /// Give every replication this file as its standard input
    #[arg(long, value_name = "FILE")]
    stdin: Option<PathBuf>,
    /// Copy only this file or folder for the program, not the whole working folder; repeat it for more
    #[arg(long = "input", value_name = "PATH")]
    inputs: Vec<PathBuf>,
    /// How many replications to run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = parse::within(1..=1024u16))]
    jobs: Option<u16>,
    /// Count a replication as failed if it takes longer than this; 90, 10m and 2h are all understood
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    timeout: Option<Duration>,
    /// The exit statuses with which the program reports success
    #[arg(
        long = "ok-status",
        value_name = "STATUS",
        default_value = "0",
        value_delimiter = ','
    )]
    ok_statuses: Vec<i32>,
    /// Run only every Mth replication, starting with the Kth; auto asks the launcher, such as mpirun or srun
    #[arg(long, value_name = "K/M", value_parser = part, requires = "output", conflicts_with_all = ["precision", "csv", "plot"])]
    part: Option<Part>,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    tails: Tails,
}

fn part(text: &str) -> std::result::Result<Part, String> {
    match text {
        "auto" => launch::current().part(),
        _ => text.parse(),
    }
}

fn duration(text: &str) -> Result<Duration> {
    let units = [
        ("ms", 1e-3),
        ("s", 1.0),
        ("m", 60.0),
        ("h", 3600.0),
        ("", 1.0),
    ];
    let seconds = units
        .iter()
        .find_map(|(unit, seconds)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * seconds));
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a number of seconds above 0".into())
}

pub fn run(args: Args) -> Result<ExitCode> {
    let report_files = args.options.check()?;
    refuse_misplaced_options(&args.command)?;
    if args.precision.is_some()
        && args
            .replications
            .is_some_and(|most| most < FEWEST_FOR_PRECISION)
    {
        return Err(format!(
            "--precision needs at least {FEWEST_FOR_PRECISION} replications, so -n must be larger"
        )
        .into());
    }
    scratch::catch_interrupts()?;
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let setup = Setup {
        command: args.command,
        templates: args.templates,
        designs_file: args.designs,
        seed: |number| simrng::for_the_command::seed(number, 0) as u32,
        inputs: args.inputs,
        stdin: args.stdin,
        folder: args.output,
        report_files,
        is_report,
        rechecks: !args.no_recheck,
        timeout: args.timeout,
        ok_statuses: args.ok_statuses,
        workers: args.jobs.map_or(cores, usize::from),
        launch: launch::current(),
    };
    let designs = experiment::designs(&setup, &args.vary)?;
    let allowed = MOST_REPLICATIONS / designs.len() as u32;
    if args.replications.is_some_and(|count| count > allowed) {
        return Err(format!(
            "a study may have {MOST_REPLICATIONS} runs in all, so with {} designs, -n can be at most {allowed}",
            designs.len()
        )
        .into());
    }
    let precision = args.precision.map(|part_of_mean| Precision {
        part_of_mean,
        confidence: args.options.confidence,
        most: (args.replications).unwrap_or(USUAL_MOST_FOR_PRECISION.min(allowed)),
    });
    let fixed = Length::Fixed(args.replications.unwrap_or(USUAL_COUNT));
    let part = args.part.unwrap_or(Part::WHOLE);
    let plan = Plan {
        designs,
        length: precision.map_or(fixed, Length::Until),
        part,
    };
    let options = &args.options;
    let results = experiment::run(&setup, plan, options.query(), &events::listener(precision))?;

    // A launcher ends all its ranks when one fails, so there it is left to `summary` to say no.
    let is_spared = part != Part::WHOLE && setup.launch.has_other_ranks();
    if let Some(path) = setup
        .folder
        .filter(|_| part != Part::WHOLE && !options.json)
    {
        let censuses = results.censuses()?;
        let complaints = complaints(censuses.iter().map(|it| (&it.0, &it.1)));
        complaints.iter().for_each(output::error);
        let done: usize = censuses.iter().map(|it| it.1.succeeded.len()).sum();
        let path = path.display();
        output::print(format_args!(
            "Part {part} has finished {done} replications. When all the parts have ended, run: simrng summary {path}"
        ))?;
        return Ok(ExitCode::from(u8::from(
            !complaints.is_empty() && !is_spared,
        )));
    }
    let summary = results.summary(options.query())?;
    let code = means::show(&summary, options, &args.tails)?;
    Ok(match precision {
        Some(it) if !precision::is_reached(it, &summary) => ExitCode::FAILURE,
        _ if is_spared => ExitCode::SUCCESS,
        _ => code,
    })
}

/// In `simrng run ./model -n 5`, nothing shows whose option `-n` is.
fn refuse_misplaced_options(command: &[OsString]) -> Result<()> {
    let words = Vec::from_iter(std::env::args_os());
    if words
        .len()
        .checked_sub(command.len() + 1)
        .is_some_and(|at| words[at] == "--")
    {
        return Ok(());
    }
    let definition = <Args as clap::Args>::augment_args(clap::Command::new("run"));
    let names = definition.get_arguments().flat_map(|option| {
        let short = option.get_short().map(|short| format!("-{short}"));
        short
            .into_iter()
            .chain(option.get_long().map(|long| format!("--{long}")))
    });
    match names.into_iter().find(|name| command.iter().any(|word| word == name.as_str())) {
        Some(name) => Err(format!(
            "{name} comes after the program's name. Write simrng's options first, then --, and then the program with its own arguments, as in: simrng run -n 100 -- ./model"
        )
        .into()),
        None => Ok(()),
    }
}
