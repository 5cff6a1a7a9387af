//! The speed of variates, as C sees it, beside GSL, the C++ library, NumPy and MKL.
//!
//! All the work is timed in many short turns, and the fastest turn counts, so that both sides of a
//! ratio meet the machine's quiet moments. `SIMRNG_BACKEND` chooses our kernels, and holds MKL to
//! the same instructions. `PYTHON` names a Python that has NumPy.

#[path = "../../tests/support/mod.rs"]
mod support;
#[path = "../library/timer.rs"]
mod timer;

use std::collections::BTreeMap;
use std::process::Command;

use timer::{Peers, Timer};

const FILL: f64 = 4096.0;
const ROUNDS: usize = 100;
const TURN_NANOSECONDS: f64 = 2e6;

/// Each distribution, with the targets for its fill and for its call.
const TARGETS: [(&str, f64, f64); 9] = [
    ("exponential", 1.8, 3.0),
    ("normal", 1.5, 1.8),
    ("lognormal", 1.3, 1.6),
    ("weibull", 1.5, 2.8),
    ("gamma", 4.5, 4.0),
    ("beta", 6.0, 8.0),
    ("poisson", 1.5, 12.0),
    ("binomial", 9.0, 9.0),
    ("table", 8.0, 3.3),
];

const FILL_PEERS: &[&str] = &["mkl", "mkl_other", "numpy"];
const CALL_PEERS: &[&str] = &["gsl", "std"];

/// One piece of work, by our source and by the peers, of which the fastest counts.
struct Row {
    title: String,
    work: &'static str,
    ours: &'static str,
    peers: &'static [&'static str],
    target: Option<f64>,
}

fn rows() -> Vec<Row> {
    let row = |title: &str, work, ours, peers, target| Row {
        title: title.into(),
        work,
        ours,
        peers,
        target,
    };
    let mut rows = Vec::new();
    for (title, ours) in [
        ("Fill", "fill"),
        ("Plain call", "plain"),
        ("Prepared call", "prepared"),
    ] {
        rows.extend(TARGETS.map(|(work, fill, call)| {
            let (peers, target) = if ours == "fill" {
                (FILL_PEERS, fill)
            } else {
                (CALL_PEERS, call)
            };
            row(&format!("{title}, {work}"), work, ours, peers, Some(target))
        }));
    }
    rows.extend(TARGETS.map(|(work, ..)| {
        row(
            &format!("Fill, {work}"),
            work,
            "fill",
            &["mkl_twister", "mkl_twister_other"],
            None,
        )
    }));
    rows.extend([
        row(
            "Exponential and normal in turn",
            "alternating",
            "plain",
            CALL_PEERS,
            None,
        ),
        row(
            "Exponential, a new mean each call",
            "new_mean",
            "plain",
            CALL_PEERS,
            None,
        ),
        row(
            "Poisson, a new mean each call",
            "new_poisson_mean",
            "plain",
            CALL_PEERS,
            None,
        ),
        row(
            "Gamma, a new shape each call",
            "new_shape",
            "plain",
            &["gsl_inversion"],
            Some(1.0),
        ),
        row(
            "The same, against rejection",
            "new_shape",
            "plain",
            CALL_PEERS,
            None,
        ),
        row(
            "1,000 prepared gammas in turn",
            "many",
            "prepared",
            CALL_PEERS,
            None,
        ),
        row(
            "An event of an M/M/1 queue",
            "queue",
            "plain",
            &["textbook"],
            Some(3.0),
        ),
        row("The same", "queue", "plain", &["gsl"], Some(2.5)),
        row("The same", "queue", "plain", &["log"], None),
        row("Fill, uniform", "uniform", "fill", &["mkl"], Some(3.5)),
        row("Call, uniform", "uniform", "plain", &[], None),
    ]);
    rows.extend(
        ["gamma", "beta", "poisson"]
            .map(|work| row(&format!("Preparing a {work}"), work, "new", &[], None)),
    );
    rows
}

fn name(source: &str) -> &str {
    match source {
        "mkl" | "mkl_other" => "MKL",
        "mkl_twister" | "mkl_twister_other" => "MKL with MT19937",
        "numpy" => "NumPy",
        "gsl" => "GSL",
        "gsl_inversion" => "GSL's inversion",
        "std" => "`<random>`",
        "textbook" => "The textbook's `mrand`",
        "log" => "`-log(simrng_rn(j))`",
        other => other,
    }
}

fn numpy() -> Option<Timer> {
    let python = || Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    if !python()
        .args(["-c", "import numpy"])
        .output()
        .is_ok_and(|it| it.status.success())
    {
        println!("NumPy is absent, so it is left out. Set PYTHON to a Python that has it.");
        return None;
    }
    let mut command = python();
    command.arg(support::repository().join("benches/variates/timer.py"));
    Some(Timer::start(command, None, None))
}

fn main() {
    let peers = Peers::find();
    let program = peers.build_timer(&[
        "benches/variates/timer.cpp",
        "-std=c++17",
        "benches/c/baseline.c",
    ]);
    let start = |setting| Timer::start(program.command(), peers.mkl_root.as_deref(), Some(setting));
    let asked = std::env::var("SIMRNG_BACKEND").unwrap_or_default();
    let mut timers = vec![("", start(("SIMRNG_BACKEND", &asked)))];
    let backend = timers[0].1.backend.clone();
    // MKL is forced onto the kernels that it would choose on one of Intel's processors.
    let cpu_types: &[&str] = match &*backend {
        "avx512" => &["5", "7"],
        "avx2" => &["5"],
        _ => &["0"],
    };
    timers.extend(
        cpu_types
            .iter()
            .map(|&cpu_type| ("mkl", start(("MKL_DEBUG_CPU_TYPE", cpu_type)))),
    );
    timers.extend(numpy().map(|timer| ("numpy", timer)));

    let rows = rows();
    let sources = |row: &Row| [&[row.ours], row.peers].concat();
    let works = rows
        .iter()
        .flat_map(|row| sources(row).into_iter().map(|source| (source, row.work)));
    // Nanoseconds for one repeat, in the fastest turn. Work that a source lacks takes none.
    let mut fastest: BTreeMap<_, _> = works.map(|work| (work, f64::INFINITY)).collect();
    for _ in 0..ROUNDS {
        for ((source, work), each) in &mut fastest {
            let host = ["mkl", "numpy"]
                .into_iter()
                .find(|host| source.starts_with(host));
            for (_, timer) in timers
                .iter_mut()
                .filter(|(name, _)| *name == host.unwrap_or(""))
            {
                // A short turn would end before these tables were back in the cache.
                let turn = TURN_NANOSECONDS * if *work == "many" { 10.0 } else { 1.0 };
                let repeats = (turn / each.max(1.0)).max(1.0) as u64;
                let time = timer.time(&format!("{source} {work}"), repeats);
                *each = each.min(time.as_nanos() as f64 / repeats as f64);
            }
        }
    }

    println!("\nBackend: {backend}\n");
    println!(
        "| Work | ns each | Fastest peer | ns each | Speed-up | Target |\n|---|--:|---|--:|--:|--:|"
    );
    for row in &rows {
        let numbers = if row.ours == "fill" { FILL } else { 1.0 };
        let time =
            |source| Some(fastest[&(source, row.work)] / numbers).filter(|time| time.is_normal());
        let Some(ours) = time(row.ours) else { continue };
        let theirs = row
            .peers
            .iter()
            .filter_map(|&peer| Some((peer, time(peer)?)));
        let comparison = theirs
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(peer, theirs)| {
                let ratio = theirs / ours;
                let verdict =
                    |target| format!("{target}×{}", if ratio < target { ", MISSED" } else { "" });
                let target = row.target.map(verdict).unwrap_or_default();
                format!("{} | {theirs:.2} | {ratio:.2}× | {target}", name(peer))
            });
        println!(
            "| {} | {ours:.2} | {} |",
            row.title,
            comparison.as_deref().unwrap_or("| | |")
        );
    }
}
