//! Puts the streams' usage into words: the overlap warning and the report.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::Usage;
use super::overlap::Overlaps;
use crate::streams::replication::{self, tokens};
use crate::streams::{mrand, numbered, package_seed};

/// The warning names this many findings, the largest first; the report has them all.
const MOST_IN_WARNING: usize = 6;

const ADVICE: &str = "Set SIMRNG_REPLICATION=1 to give every stream a sequence that cannot overlap (the numbers will change)";

const APPROXIMATE: &str = "The account of lcgrand is approximate: the program set or read too many different seeds to follow them all, so there may be more overlap than is shown.";

const TOKENS: &str = "The seeds that the program read from lcgrand are tokens. They resume a stream only in this process, or after simrng_checkpoint_restore.";

static HAS_OWN_GENERATORS: AtomicBool = AtomicBool::new(false);

/// Notes that the program has made a handle or an RngStream, whose draws are not counted.
pub(crate) fn note_own_generator() {
    // Only the first store may take the flag's cache line from the threads that read it.
    if !HAS_OWN_GENERATORS.load(Relaxed) {
        HAS_OWN_GENERATORS.store(true, Relaxed);
    }
}

static DIRECT_RNGSTREAMS: AtomicU64 = AtomicU64::new(0);

/// Notes an RngStream that was created by its number. The package seed counts all the others.
pub(crate) fn note_direct_rngstream() {
    DIRECT_RNGSTREAMS.fetch_add(1, Relaxed);
}

/// The overlap warning, if there is cause for one.
pub(crate) fn warning(overlaps: &Overlaps) -> Option<String> {
    let mut findings = findings(overlaps);
    if findings.is_empty() {
        return None;
    }
    if findings.len() > MOST_IN_WARNING {
        let rest = findings.len() - MOST_IN_WARNING;
        findings.truncate(MOST_IN_WARNING);
        findings.push(format!("and {rest} more"));
    }
    Some(format!(
        "lcgrand's streams overlap, so inputs that should be independent are the same numbers: {}. {ADVICE}, or SIMRNG_REPORT=1 for details.",
        findings.join("; ")
    ))
}

fn findings(overlaps: &Overlaps) -> Vec<String> {
    let at_least = if overlaps.is_approximate {
        "at least "
    } else {
        ""
    };
    let numbers = |count| {
        format!(
            "{at_least}{count} number{}",
            if count == 1 { "" } else { "s" }
        )
    };
    let mut findings = Vec::new();
    for (stream, usage) in overlaps.usage.iter().enumerate() {
        if usage.wrapped > 0 {
            findings.push(format!(
                "stream {stream} went round the whole period and repeated {}",
                numbers(usage.wrapped)
            ));
        }
        if usage.reused > 0 {
            findings.push(format!(
                "stream {stream} used {} twice, because its seeds are too close together",
                numbers(usage.reused)
            ));
        }
    }
    let mut pairs = Vec::from_iter(&overlaps.pairs);
    pairs.sort_by_key(|&(_, shared)| Reverse(shared));
    findings.extend(
        pairs
            .into_iter()
            .map(|((a, b), &shared)| format!("streams {a} and {b} share {}", numbers(shared))),
    );
    findings
}

pub(crate) struct Report {
    pub text: String,
    /// Whether the program has used no generator of ours at all.
    pub is_empty: bool,
}

/// The report on every numbered stream that has been used.
pub(crate) fn report(overlaps: &Overlaps) -> Report {
    let lcgrand = overlaps
        .usage
        .iter()
        .enumerate()
        .map(|(n, &usage)| ("lcgrand", n, usage));
    let mrand = mrand::Stream::all().map(|stream| ("mrand", stream.number(), stream.usage()));
    let rn = numbered::Stream::all().map(|stream| ("rn", stream.number(), stream.usage()));
    let used: Vec<_> = lcgrand
        .chain(mrand)
        .chain(rn)
        .filter(|row| row.2.is_used())
        .collect();
    let created = package_seed::streams_created() + DIRECT_RNGSTREAMS.load(Relaxed);
    let has_own_generators = created > 0 || HAS_OWN_GENERATORS.load(Relaxed);

    let mut lines = vec![match replication::current() {
        0 => "simrng report".to_owned(),
        number => format!("simrng report, replication {number}"),
    }];
    if !used.is_empty() {
        lines.extend(table(&used));
    }
    if used.iter().any(|row| row.2.draws > 0) {
        lines.extend(verdict(overlaps));
    } else if has_own_generators && used.is_empty() {
        lines.push(
            "The program uses simrng's RngStreams or handles, so the switch to simrng worked."
                .to_owned(),
        );
    } else {
        lines.push("Nothing was drawn from any numbered stream. If the program uses lcgrand, RAND or mrand, it may still be calling its own copy.".to_owned());
    }
    if created > 0 {
        lines.push(format!(
            "RngStreams created: {created}. Their draws are not counted."
        ));
    }
    lines.extend(tokens::have_been_issued().then(|| TOKENS.to_owned()));
    Report {
        text: lines.join("\n") + "\n",
        is_empty: used.is_empty() && !has_own_generators,
    }
}

fn verdict(overlaps: &Overlaps) -> Vec<String> {
    let mut lines: Vec<_> = findings(overlaps)
        .iter()
        .map(|finding| format!("Overlap: lcgrand {finding}."))
        .collect();
    if !lines.is_empty() {
        lines.push(format!("{ADVICE}."));
    } else if !overlaps.is_approximate && overlaps.usage.iter().any(|usage| usage.draws > 0) {
        lines.push("No overlap was found among the lcgrand streams.".to_owned());
    }
    lines.extend(overlaps.is_approximate.then(|| APPROXIMATE.to_owned()));
    lines
}

fn table(used: &[(&str, usize, Usage)]) -> Vec<String> {
    let heading = [
        "generator",
        "stream",
        "draws",
        "reseeds",
        "headroom",
        "overlap",
    ]
    .map(String::from);
    let rows = used.iter().map(|&(family, stream, usage)| {
        let figure = |count: Option<u64>| count.map_or("-".to_owned(), |count| count.to_string());
        [
            family.to_owned(),
            stream.to_string(),
            usage.draws.to_string(),
            usage.reseeds.to_string(),
            figure(usage.headroom),
            figure((family == "lcgrand").then_some(usage.overlap)),
        ]
    });
    let rows: Vec<_> = std::iter::once(heading).chain(rows).collect();
    let widths: [_; 6] =
        std::array::from_fn(|i| rows.iter().map(|row| row[i].len()).max().unwrap_or(0));
    let line = |row: &[String; 6]| {
        let figures: String = (1..6)
            .map(|i| format!("  {:>1$}", row[i], widths[i]))
            .collect();
        format!("  {:<1$}{figures}", row[0], widths[0])
    };
    rows.iter().map(line).collect()
}
