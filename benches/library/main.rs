//! The shared library's speed, as C sees it, beside the classic methods, GSL and MKL.
//!
//! Criterion times each piece of work once, however many comparisons use it. Then all the work is
//! timed again in turns, so that both sides of a ratio meet the machine's quiet moments. The run
//! ends with the table that `docs/performance.md` shows.

#[path = "../../tests/support/mod.rs"]
mod support;

mod comparisons;
mod timer;
mod work;

use std::collections::HashMap;
use std::time::Duration;

use comparisons::Comparison;
use criterion::Criterion;
use timer::{Peers, Timer};
use work::{Setting, Work};

/// Shorter samples are mostly the clock's own error.
const SHORTEST_SAMPLE: Duration = Duration::from_micros(200);

const ROUNDS: usize = 400;
/// Long enough to hide the cost of starting a thread.
const TURN: Duration = Duration::from_millis(3);

struct Bench {
    criterion: Criterion,
    peers: Peers,
    program: support::Program,
    timers: HashMap<Setting, Timer>,
    measured: HashMap<Work, Option<f64>>,
}

impl Bench {
    fn timer(&mut self, setting: Setting) -> &mut Timer {
        let start = || {
            Timer::start(
                self.program.command(),
                self.peers.mkl_root.as_deref(),
                setting.variable(),
            )
        };
        self.timers.entry(setting).or_insert_with(start)
    }

    fn can_run(&mut self, work: &Work) -> bool {
        match work.setting {
            Setting::Default | Setting::Replication => true,
            Setting::Gsl => self.peers.has_gsl,
            Setting::Backend(name) => self.timer(work.setting).backend == name,
            Setting::Mkl { needs, .. } => {
                self.peers.mkl_root.is_some()
                    && self.timer(Setting::Backend(needs)).backend == needs
            }
        }
    }

    /// Nanoseconds for each number or call, in the fastest sample: noise only ever adds time.
    fn measure(&mut self, work: &Work) -> Option<f64> {
        if let Some(&known) = self.measured.get(work) {
            return known;
        }
        let mut fastest = None::<f64>;
        if self.can_run(work) {
            self.timer(work.setting);
            let timer = self.timers.get_mut(&work.setting)?;
            self.criterion.bench_function(&work.to_string(), |bencher| {
                bencher.iter_custom(|repeats| {
                    let time = timer.time(&work.request, repeats);
                    if time >= SHORTEST_SAMPLE {
                        let each = work.each(time, repeats);
                        fastest = Some(fastest.map_or(each, |best| best.min(each)));
                    }
                    time
                });
            });
        }
        self.measured.insert(work.clone(), fastest);
        fastest
    }

    /// Gives each piece of work that has been measured many short chances to do better.
    fn take_turns(&mut self) {
        for _ in 0..ROUNDS {
            for (work, fastest) in &mut self.measured {
                if let (Some(fastest), Some(timer)) = (fastest, self.timers.get_mut(&work.setting))
                {
                    let repeats =
                        (TURN.as_nanos() as f64 / *fastest / work.numbers as f64).ceil() as u64;
                    *fastest = fastest.min(work.each(timer.time(&work.request, repeats), repeats));
                }
            }
        }
    }

    fn row(&mut self, comparison: &Comparison) -> Option<String> {
        let Comparison {
            title,
            ours,
            against,
            theirs,
            target,
        } = comparison;
        let ours = self.measure(ours)?;
        let theirs = theirs
            .iter()
            .filter_map(|work| self.measure(work))
            .reduce(f64::min)?;
        let ratio = theirs / ours;
        let target = target.map_or(String::new(), |target| {
            format!("{target}×{}", if ratio < target { ", MISSED" } else { "" })
        });
        let [ours, theirs, ratio] = [ours, theirs, ratio].map(three_figures);
        Some(format!(
            "| {title} | {ours} | {against} | {theirs} | {ratio}× | {target} |"
        ))
    }
}

fn three_figures(value: f64) -> String {
    format!(
        "{value:.*}",
        (2.0 - value.log10().floor()).max(0.0) as usize
    )
}

fn main() {
    let criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    let peers = Peers::find();
    let mut bench = Bench {
        criterion: criterion.nresamples(2000).configure_from_args(),
        program: peers.build_timer(&["benches/c/timer.c", "benches/c/baseline.c"]),
        peers,
        timers: HashMap::new(),
        measured: HashMap::new(),
    };
    let comparisons = comparisons::all();
    for Comparison { ours, theirs, .. } in &comparisons {
        for work in theirs.iter().chain([ours]) {
            bench.measure(work);
        }
    }
    bench.take_turns();
    let rows: Vec<_> = comparisons
        .iter()
        .filter_map(|comparison| bench.row(comparison))
        .collect();
    bench.criterion.final_summary();
    println!(
        "\nBackend, unless named: {}\n",
        bench.timer(Setting::Default).backend
    );
    println!(
        "| Work | ns each | Compared with | ns each | Speed-up | Target |\n|---|--:|---|--:|--:|--:|"
    );
    println!("{}", rows.join("\n"));
}
