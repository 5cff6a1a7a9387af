//! `simrng run`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use crate::present::digits::percent;
use crate::present::means;
use crate::present::options::{Options, fraction};
use crate::{Result, output, parse};
use experiment::execution::model::Model;
use experiment::execution::runner::{Rules, Runner};
use experiment::execution::stdin::Stdin;
use experiment::folder::{Folder, MOST_REPLICATIONS};
use experiment::observations::{Census, Results, quoted_list};
use experiment::plan::part::Part;
use experiment::plan::precision::{Decision, FEWEST, Target};
use experiment::statistics::Sample;
use scratch::scratch_folder;

const EXAMPLES: &str = "\
Examples:
  simrng run -- ./mm1
  simrng run -n 100 -o base --csv base.csv --plot base.svg -- ./mm1
  simrng run --stdin answers.txt -- ./model
  simrng run --precision 0.01 --only 'Average delay' -- ./mm1
  simrng run --figure 'delay=Average delay in queue\\s+(\\S+)' -- ./mm1
  srun -n 64 simrng run --part auto -n 10000 -o results -- ./model

Each replication runs in a private copy of the working folder, and may print and write up to 64 MB.
The exit code is 1 if a replication failed or the precision was not reached.";

const USUAL_COUNT: u32 = 30;
const USUAL_MOST_FOR_PRECISION: u32 = 10_000;

/// Run replications of a program, and give each figure that it reports a confidence interval
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program, which must draw from simrng, and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
    /// How many replications, up to 1000000; with --precision, the most [default: 30, or 10000 with --precision]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::within(1..=MOST_REPLICATIONS))]
    replications: Option<u32>,
    /// Keep the results here, to extend, summarise or compare them later
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Go on until each half-width is within this part of its mean, such as 0.01
    #[arg(long, value_name = "PART", value_parser = fraction)]
    precision: Option<f64>,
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
    /// Run only every Mth replication, starting with the Kth; auto asks Open MPI, MPICH or Slurm
    #[arg(long, value_name = "K/M", requires = "output", conflicts_with_all = ["precision", "csv", "plot"])]
    part: Option<Part>,
    #[command(flatten)]
    options: Options,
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
    args.options.check()?;
    refuse_misplaced_options(&args.command)?;
    if args.precision.is_some() && args.replications.is_some_and(|most| most < FEWEST) {
        return Err(format!(
            "--precision needs at least {FEWEST} replications, so -n must be larger"
        )
        .into());
    }
    scratch::catch_interrupts()?;
    let outputs: Vec<_> = args.options.files().chain(args.output.as_deref()).collect();
    let model = Model::new(args.command.clone(), &args.inputs, &outputs)?;
    let stdin = Stdin::new(args.stdin.as_deref())?;
    let scratch = scratch_folder()?;
    let folder = Folder::create(args.output.as_deref().unwrap_or(scratch.path()))?;
    let rules = Rules {
        timeout: args.timeout,
        ok_statuses: args.ok_statuses.clone(),
    };
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let mut runner = Runner::new(
        &model,
        stdin,
        rules,
        args.jobs.map_or(cores, usize::from),
        folder,
    )?;

    let part = args.part.unwrap_or(Part::WHOLE);
    let target = args.precision.map(|precision| Target {
        precision,
        confidence: args.options.confidence,
    });
    let count = match target {
        Some(target) => run_to_precision(&mut runner, target, &args),
        None => {
            let count = args.replications.unwrap_or(USUAL_COUNT);
            runner
                .run((1..=count).filter(|&number| part.has(number)), count)
                .map(|()| count)
        }
    };
    for name in runner.appended() {
        output::warn(format_args!(
            "the program seems to add to {name}, so the old lines in that file are read as a part of every replication. Remove the old {name}, or move it out of this folder, and run the replications again"
        ));
    }
    let flushed = if args.output.is_some() {
        runner.folder.flush()
    } else {
        Ok(())
    };
    let count = count.and_then(|count| flushed.map(|()| count)).map_err(|error| match &args.output {
        Some(path) if runner.count() > 0 => {
            format!("{error}. The finished replications are in {}, and the same command will do the rest", path.display()).into()
        }
        _ => error,
    })?;

    let census = Census::of(
        &runner.folder,
        (1..=count).filter(|&number| part.has(number)),
    );
    if let Some(path) = args
        .output
        .as_ref()
        .filter(|_| part != Part::WHOLE && !args.options.json)
    {
        census
            .complaints(&runner.folder)?
            .iter()
            .for_each(output::error);
        let (done, path) = (census.succeeded.len(), path.display());
        output::print(format_args!(
            "Part {part} has finished {done} replications. When all the parts have ended, run: simrng summary {path}"
        ))?;
        return Ok(ExitCode::from(u8::from(!census.is_complete())));
    }
    let results = Results::read(&runner.folder, census, args.options.wanted())?;
    let code = means::show(&results, &runner.folder, &args.options)?;
    Ok(match target {
        Some(target) if !reaches(target, &results, count) => ExitCode::FAILURE,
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

/// Returns the number of replications that are needed, or else the most that are allowed.
fn run_to_precision(runner: &mut Runner, target: Target, args: &Args) -> Result<u32> {
    let most = args.replications.unwrap_or(USUAL_MOST_FOR_PRECISION);
    let (mut ruled_out, mut last) = (FEWEST - 1, FEWEST);
    let mut has_warned = false;
    let count = loop {
        // Idle cores run ahead. What they add is not looked at until its turn.
        let ahead = ruled_out + (last - ruled_out).next_multiple_of(runner.jobs as u32);
        runner.run(1..=ahead.min(most), ruled_out + 1)?;
        let results = Results::read(
            &runner.folder,
            Census::of(&runner.folder, 1..=last),
            args.options.wanted(),
        )?;
        match target.decide(
            &results.findings.figures,
            &results.census.succeeded,
            ruled_out,
            last,
        ) {
            Decision::StopAt(count) => break count,
            Decision::GoOnTo(_) if last == most => break most,
            Decision::GoOnTo(next) => (ruled_out, last) = (last, next.min(most)),
        }
        has_warned = has_warned || warn_if_out_of_reach(target, &results, ruled_out, most);
    };
    runner.folder.raise_goal(count)?;
    Ok(count)
}

/// Saves the user a long wait for a figure that may not matter. Returns whether it warned.
fn warn_if_out_of_reach(target: Target, results: &Results, count: u32, most: u32) -> bool {
    let labels = labels_of(results, |sample| {
        target.is_out_of_reach(sample, count, most)
    });
    if !labels.is_empty() {
        output::warn(format_args!(
            "after {count} replications, a precision of {} for {} seems to need far more than the {most} that -n allows. The run goes on. To save time, stop it, and choose the figures that matter with --only",
            percent(target.precision),
            quoted_list(&labels)
        ));
    }
    !labels.is_empty()
}

fn labels_of(results: &Results, is_wanted: impl Fn(&Sample) -> bool) -> Vec<&str> {
    let figures = results.findings.figures.iter();
    let wanted = figures.filter(|figure| is_wanted(&Sample::of(figure.values.iter().copied())));
    wanted.map(|figure| figure.label.as_str()).collect()
}

/// Says so if the results do not reach the target.
fn reaches(target: Target, results: &Results, count: u32) -> bool {
    let labels = labels_of(results, |sample| !target.is_met_by(sample));
    if !labels.is_empty() {
        output::error(format_args!(
            "{count} replications did not reach a precision of {} for {}. Allow more with -n, or choose the figures that matter with --only. A mean near 0 may never reach it",
            percent(target.precision),
            quoted_list(&labels)
        ));
    }
    labels.is_empty() && !results.findings.figures.is_empty()
}
