//! What is compared with what, and the targets.

use std::fmt;

use crate::work::{Setting, Work};

const FILL: u64 = 4096;

pub struct Comparison {
    pub title: String,
    pub ours: Work,
    pub against: &'static str,
    /// The fastest of these counts.
    pub theirs: Vec<Work>,
    /// The least speed-up that we aim for.
    pub target: Option<f64>,
}

fn call(work: &str, argument: impl fmt::Display) -> Work {
    Work {
        setting: Setting::Default,
        request: format!("{work} {argument}"),
        numbers: 1,
    }
}

fn fill(work: &str, numbers: u64) -> Work {
    Work {
        numbers,
        ..call(work, numbers)
    }
}

fn mkl(work: &str, generator: &str) -> Vec<Work> {
    let on = |(cpu_type, needs)| Work {
        setting: Setting::Mkl { cpu_type, needs },
        numbers: FILL,
        ..call(work, generator)
    };
    [("5", "avx2"), ("7", "avx512")].map(on).into()
}

fn compare(
    title: impl Into<String>,
    ours: Work,
    against: &'static str,
    theirs: impl Into<Vec<Work>>,
    target: impl Into<Option<f64>>,
) -> Comparison {
    Comparison {
        title: title.into(),
        ours,
        against,
        theirs: theirs.into(),
        target: target.into(),
    }
}

pub fn all() -> Vec<Comparison> {
    [
        draws_in_use(),
        seeds(),
        calls_and_jumps(),
        classic_fills(),
        handles(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn replicated(work: Work) -> Work {
    Work {
        setting: Setting::Replication,
        ..work
    }
}

fn draws_in_use() -> Vec<Comparison> {
    let mut rows = Vec::new();
    for (title, work, baseline, target) in [
        (
            "`sum -= log(lcgrand(s))`",
            "log_lcgrand",
            "log_baseline_lcgrand",
            Some(1.15),
        ),
        (
            "The same with Fortran's `RAND`",
            "log_rand",
            "log_baseline_lcgrand",
            Some(1.15),
        ),
        (
            "The same with the `double` form",
            "log_lcgrand_double",
            "log_baseline_lcgrand",
            Some(1.15),
        ),
        (
            "`if (lcgrand(s) < 0.5)`",
            "branch_lcgrand",
            "branch_baseline_lcgrand",
            Some(1.4),
        ),
        (
            "`sum -= log(mrand(s))`",
            "log_mrand",
            "log_baseline_mrand",
            Some(3.8),
        ),
        (
            "`if (mrand(s) < 0.5)`",
            "branch_mrand",
            "branch_baseline_mrand",
            None,
        ),
        (
            "`sum -= log(RngStream_RandU01(g))`",
            "log_randu01",
            "log_baseline_randu01",
            Some(3.0),
        ),
        ("`simrng_rn(j)`", "rn", "baseline_mrand", Some(6.0)),
        (
            "`sum -= log(simrng_rn(j))`",
            "log_rn",
            "log_baseline_mrand",
            None,
        ),
    ] {
        rows.push(compare(
            title,
            call(work, 1),
            "baseline",
            [call(baseline, 1)],
            target,
        ));
    }
    for name in ["lcgrand", "mrand"] {
        let [ours, baseline] =
            ["log", "log_baseline"].map(|work| call(&format!("{work}_{name}"), 8));
        rows.push(compare(
            format!("`sum -= log({name}(s))`, 8 streams in turn"),
            ours,
            "baseline",
            [baseline],
            None,
        ));
    }
    for (title, work) in [
        ("`sum -= log(lcgrand(s))`", "log"),
        ("`if (lcgrand(s) < 0.5)`", "branch"),
    ] {
        let [ours, baseline] =
            ["lcgrand", "baseline_lcgrand"].map(|name| call(&format!("{work}_{name}"), 1));
        rows.push(compare(
            format!("{title} in a replication"),
            replicated(ours),
            "baseline",
            [baseline],
            1.0,
        ));
    }
    rows.extend([
        compare(
            format!("`lcgrand` fill of {FILL} in a replication"),
            replicated(fill("lcgrand_fill", FILL)),
            "baseline",
            [call("baseline_lcgrand", "-")],
            8.0,
        ),
        compare(
            "`sum -= log(lcgrand(s))`",
            call("log_lcgrand", 1),
            "`log` and an empty call",
            [call("log_empty_call", 1)],
            None,
        ),
    ]);
    rows
}

fn seeds() -> Vec<Comparison> {
    let mut rows = Vec::new();
    for (title, work, target) in [
        (
            "`lcgrandst` of a new seed",
            call("reseed_new", 1),
            Some(0.66),
        ),
        (
            "`lcgrandst` of one of 1024 seeds",
            call("reseed", 1024),
            Some(0.66),
        ),
        ("`lcgrandgt`", call("read_seed", 1), None),
    ] {
        let row = |title, work, target| {
            compare(
                title,
                work,
                "baseline's draw alone",
                [call("baseline_lcgrand", "-")],
                target,
            )
        };
        rows.push(row(format!("{title}, and a draw"), work.clone(), target));
        rows.push(row(
            format!("{title}, and a draw, in a replication"),
            replicated(work),
            None,
        ));
    }
    rows
}

fn calls_and_jumps() -> Vec<Comparison> {
    let classic = [
        ("`lcgrand`", "lcgrand", "-", 2.0),
        ("`mrand`", "mrand", "-", 5.0),
        ("`RngStream_RandU01`", "randu01", "-", 3.0),
        ("`AdvanceState(g, 127, 0)`", "advance_power", "127", 100.0),
        (
            "`AdvanceState(g, 0, 10^12)`",
            "advance_count",
            "1000000000000",
            30.0,
        ),
        ("`ResetNextSubstream`", "next_substream", "-", 3.0),
    ];
    let mut rows = Vec::from(classic.map(|(title, work, argument, target)| {
        compare(
            title,
            call(work, argument),
            "baseline",
            [call(&format!("baseline_{work}"), argument)],
            target,
        )
    }));
    rows.extend([
        compare(
            "`lcgrand`",
            call("lcgrand", "-"),
            "an empty call",
            [call("empty_call", "-")],
            None,
        ),
        compare(
            "Create stream n, substream k directly",
            call("create_directly", 1_000_000),
            "baseline's jump of 2^127",
            [call("baseline_advance_power", 127)],
            None,
        ),
        compare(
            "Two threads, five neighbouring streams each",
            call("threads", 2),
            "one thread alone",
            [call("threads", 1)],
            None,
        ),
        compare(
            "Two threads, five neighbouring streams each",
            call("threads", 2),
            "two processes",
            [call("two_processes", "-")],
            None,
        ),
    ]);
    rows
}

fn classic_fills() -> Vec<Comparison> {
    let mut rows = Vec::new();
    for (name, work, single, peer) in [
        (
            "`lcgrand`",
            "lcgrand_fill",
            "lcgrand",
            mkl("mkl_floats", "mcg31"),
        ),
        (
            "`mrand`",
            "mrand_fill",
            "mrand",
            mkl("mkl_doubles", "mrg32k3a"),
        ),
        (
            "RngStream",
            "rngstream_fill",
            "randu01",
            mkl("mkl_doubles", "mrg32k3a"),
        ),
    ] {
        for (backend, share) in [
            ("avx512", Some(1.0)),
            ("avx2", Some(0.5)),
            ("neon", None),
            ("portable", None),
        ] {
            let title = format!("{name} fill of {FILL}, {backend}");
            let ours = Work {
                setting: Setting::Backend(backend),
                ..fill(work, FILL)
            };
            let baseline = call(&format!("baseline_{single}"), "-");
            rows.push(compare(
                &title,
                ours.clone(),
                "baseline",
                [baseline],
                share.map(|share| 50.0 * share),
            ));
            rows.extend(share.map(|share| compare(title, ours, "MKL", peer.clone(), 3.0 * share)));
        }
        for length in [1, 100, 1000] {
            rows.push(compare(
                format!("{name} fill of {length}"),
                fill(work, length),
                "single calls",
                [call(single, "-")],
                None,
            ));
        }
    }
    rows.push(compare(
        format!("`mrand` fill of {FILL}"),
        fill("mrand_fill", FILL),
        "`memset`",
        [fill("memset", FILL)],
        None,
    ));
    rows
}

fn handles() -> Vec<Comparison> {
    let single = |spec| call("handle", spec);
    let filled = |spec| Work {
        numbers: FILL,
        ..call("handle_fill", spec)
    };
    let mut rows = Vec::new();
    for spec in ["minstd", "randu", "mt19937"] {
        let gsl = Work {
            setting: Setting::Gsl,
            ..call("gsl", spec)
        };
        rows.push(compare(
            format!("`{spec}` handle, one draw"),
            single(spec),
            "GSL",
            [gsl],
            1.0,
        ));
    }
    let title = |spec| format!("`{spec}` handle, fill of {FILL}");
    for spec in ["minstd", "randu", "mrg32k3a", "fmrg", "mt19937"] {
        rows.push(compare(
            title(spec),
            filled(spec),
            "single draws",
            [single(spec)],
            None,
        ));
    }
    rows.extend([
        compare(
            title("mt19937"),
            filled("mt19937"),
            "MKL",
            mkl("mkl_doubles", "mt19937"),
            1.0,
        ),
        // Deng and Lin hold that an FMRG costs what an LCG does.
        compare(
            "`fmrg` handle, one draw",
            single("fmrg"),
            "`minstd`",
            [single("minstd")],
            None,
        ),
        compare(
            title("fmrg"),
            filled("fmrg"),
            "`minstd`",
            [filled("minstd")],
            None,
        ),
    ]);
    rows
}
