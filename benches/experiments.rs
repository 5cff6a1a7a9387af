//! Times `simrng run` against the shell loop that it replaces, and shows how it scales.
//!
//! An argument picks one section: `loop`, `trace`, `files`, `names`, `figures`, `many`, `study` or
//! `observe`.

#[path = "../tests/support/mod.rs"]
mod support;

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use support::{Program, clean_command};

const SIMRNG: &str = env!("CARGO_BIN_EXE_simrng");
const ROUNDS: usize = 3;
const TINY: u64 = 1000;

struct Model(Program);

impl Model {
    fn set(&self, steps: u64, trace_lines: u64) {
        fs::write(
            self.0.folder.path().join("model.in"),
            format!("{steps} {trace_lines}\n"),
        )
        .unwrap();
    }

    fn shell(&self, script: &str) -> Command {
        let mut shell = clean_command("sh");
        shell
            .args(["-ec", script, SIMRNG])
            .current_dir(&self.0.folder);
        shell.stdin(Stdio::null()).stdout(Stdio::null());
        shell
    }

    /// The seconds that a script takes, in which `$0` is the command.
    fn time(&self, script: &str) -> f64 {
        let start = Instant::now();
        assert!(self.shell(script).status().unwrap().success(), "{script}");
        start.elapsed().as_secs_f64()
    }

    /// The loop keeps no results: each replication overwrites the last.
    fn time_loop(&self, count: u32) -> f64 {
        self.time(&format!("export SIMRNG_QUIET=1; for r in $(seq {count}); do SIMRNG_REPLICATION=$r ./program; done"))
    }

    fn forget(&self) {
        _ = fs::remove_dir_all(self.0.folder.path().join("kept"));
    }
}

fn run_line(count: u32) -> String {
    format!("exec \"$0\" run -n {count} -o kept -- ./program")
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn against_the_loop(model: &Model) {
    const PROBE: u64 = 5_000_000;
    model.set(PROBE, 0);
    let steps_in_a_tenth = (PROBE as f64 * 0.1 / (model.time_loop(3) / 3.0)) as u64;
    for (name, steps, count) in [
        ("tiny model", TINY, 1000),
        ("0.1 s model", steps_in_a_tenth, 60),
    ] {
        model.set(steps, 0);
        let round = |_| {
            model.forget();
            (model.time_loop(count), model.time(&run_line(count)))
        };
        let (looped, run) = (0..ROUNDS).map(round).unzip();
        let [looped, run] = [looped, run].map(|times| 1e3 * median(times) / f64::from(count));
        println!(
            "{name}, {count} replications: the loop takes {looped:.2} ms each, simrng run {run:.2} ms, {:.2} times as fast",
            looped / run
        );
    }
}

fn long_traces(model: &Model) {
    const COUNT: u32 = 30;
    for lines in [10_000, 40_000, 160_000] {
        model.set(TINY, lines);
        model.forget();
        model.time(&run_line(COUNT));
        let seconds = median(
            (0..ROUNDS)
                .map(|_| model.time("\"$0\" summary kept"))
                .collect(),
        );
        let each = 1e9 * seconds / (lines * u64::from(COUNT)) as f64;
        println!(
            "{COUNT} traces of {lines} lines: simrng summary takes {seconds:.2} s, or {each:.0} ns a line"
        );
    }
}

/// Times `run` on a shell line that draws and then does `work` for `$1`, from the usual size to
/// ten times that.
fn scaling(model: &Model, work: &str, things: &str, usual: u32) {
    const COUNT: u32 = 3;
    model.set(TINY, 0);
    fs::write(
        model.0.folder.path().join("work"),
        format!("./program; {work}"),
    )
    .unwrap();
    let each = [usual, 10 * usual].map(|size| {
        let line = format!("exec \"$0\" run -n {COUNT} -- sh work {size}");
        let seconds = median((0..ROUNDS).map(|_| model.time(&line)).collect());
        let each = 1e6 * seconds / f64::from(size * COUNT);
        println!(
            "{COUNT} replications of {size} {things}: {seconds:.2} s, or {each:.1} µs for each"
        );
        each
    });
    println!(
        "  at ten times the size, each costs {:.2} times as much",
        each[1] / each[0]
    );
}

fn many_files(model: &Model) {
    let work = r#"awk -v n=$1 'BEGIN { srand(ENVIRON["SIMRNG_REPLICATION"])
        while (n--) { name = "node" n ".out"; print "Load", rand() > name; close(name) } }'"#;
    scaling(model, work, "files", 2000);
}

fn named_lines(model: &Model) {
    let work = r#"awk -v n=$1 'BEGIN { srand(ENVIRON["SIMRNG_REPLICATION"])
        while (n--) printf "Packet %08x arrives at %.3f\n", int(rand() * 2^31), rand() }'"#;
    scaling(model, work, "lines with a hexadecimal name", 4000);
}

fn many_figures(model: &Model) {
    let work = r#"awk -v n=$1 'BEGIN { srand(ENVIRON["SIMRNG_REPLICATION"])
        while (n--) { name = ""; for (i = n + 1; i; i = int(i / 26)) name = name sprintf("%c", 97 + i % 26)
            printf "Wait at q%sx: %.3f minutes\n", name, rand() } }'"#;
    scaling(model, work, "figures with labels of their own", 900);
}

/// Runs a line that makes the folder `kept`. It gives the milliseconds for each of `count` runs.
fn measure(model: &Model, title: &str, line: &str, count: u32) -> f64 {
    model.forget();
    let start = Instant::now();
    let mut child = model.shell(line).spawn().unwrap();
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        peak = peak_kilobytes(child.id()).unwrap_or(peak);
        std::thread::sleep(Duration::from_millis(5));
    }
    assert!(child.wait().unwrap().success());
    let each = 1e3 * start.elapsed().as_secs_f64() / f64::from(count);
    let logs = fs::read_dir(model.0.folder.path().join("kept/simrng-logs")).unwrap();
    let bytes: u64 = logs.map(|log| log.unwrap().metadata().unwrap().len()).sum();
    println!(
        "{title}: {each:.2} ms each, {} MB of memory, {:.1} MB on disk",
        peak / 1000,
        bytes as f64 / 1e6
    );
    each
}

fn many_replications(model: &Model) {
    model.set(TINY, 0);
    for count in [1000, 10_000, 100_000] {
        measure(
            model,
            &format!("{count} replications"),
            &run_line(count),
            count,
        );
    }
}

fn study(model: &Model) {
    model.set(TINY, 0);
    let alone = measure(model, "10000 replications", &run_line(10_000), 10_000);
    fs::write(
        model.0.folder.path().join("model.in.template"),
        "{steps} 0\n",
    )
    .unwrap();
    let grid = |count, steps: String| {
        format!(
            "exec \"$0\" run -n {count} -o kept --vary steps={steps} --template model.in.template -- ./program"
        )
    };
    let line = grid(100, format!("{}..{}", TINY - 50, TINY + 49));
    let each = measure(model, "100 designs of 100 replications", &line, 10_000);
    println!(
        "  each run costs {:.2} times as much as in one experiment",
        each / alone
    );

    // One slow design among quick ones would show a core that waits.
    model.forget();
    let line = grid(20, "1000..1008,2000000".into()).replace("exec", "");
    let start = Instant::now();
    let output = model
        .shell(&format!("{line} > /dev/null; times"))
        .stdout(Stdio::piped())
        .output()
        .unwrap();
    let seconds = |time: &str| {
        let (minutes, seconds) = time.trim_end_matches('s').split_once('m').unwrap();
        60.0 * minutes.parse::<f64>().unwrap() + seconds.parse::<f64>().unwrap()
    };
    let busy: f64 = String::from_utf8_lossy(&output.stdout)
        .split_whitespace()
        .map(seconds)
        .sum();
    println!(
        "10 uneven designs keep {:.2} of {} cores busy",
        busy / start.elapsed().as_secs_f64(),
        std::thread::available_parallelism().unwrap()
    );
}

fn observing(_: &Model) {
    let model = Model(Program::new("c_tests/experiments/observe_timed.c"));
    for count in [1_000_000, 1_000_000_000] {
        let output = model
            .shell(&format!("./program {count}"))
            .stdout(Stdio::piped())
            .output()
            .unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        let (nanoseconds, kilobytes) = text.trim().split_once(' ').unwrap();
        let nanoseconds: f64 = nanoseconds.parse().unwrap();
        println!(
            "{count} calls of simrng_observe: {nanoseconds:.1} ns each, {kilobytes} kB of memory"
        );
    }
}

/// Only Linux tells it in this way.
fn peak_kilobytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status
        .split_once("VmHWM:")?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

fn main() {
    let wanted = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'));
    let model = Model(Program::new("c_tests/experiments/timed.c"));
    for (name, section) in [
        ("loop", against_the_loop as fn(&Model)),
        ("trace", long_traces),
        ("files", many_files),
        ("names", named_lines),
        ("figures", many_figures),
        ("many", many_replications),
        ("study", study),
        ("observe", observing),
    ] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            section(&model);
        }
    }
}
