//! Puts the streams' usage into words: the overlap warning and the report.

use std::cmp::Reverse;

use super::overlap::Overlaps;
use crate::streams::{Usage, gpss, mrand, package_seed, replication};

/// The warning names this many findings, the largest first; the report has them all.
const MOST_IN_WARNING: usize = 6;

const ADVICE: &str = "Set SIMRNG_REPLICATION=1 to give every stream a sequence that cannot overlap (the numbers will change)";

const APPROXIMATE: &str = "The account of lcgrand is approximate: the program set or read too many different seeds to follow them all, so there may be more overlap than is shown.";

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
    let wrapped = overlaps
        .usage
        .iter()
        .enumerate()
        .filter(|(_, usage)| usage.repeated > 0);
    let wrapped = wrapped.map(|(stream, usage)| {
        format!(
            "stream {stream} went round the whole period and repeated {}",
            numbers(usage.repeated)
        )
    });
    let mut pairs: Vec<_> = overlaps
        .pairs
        .iter()
        .map(|(pair, &shared)| (Reverse(shared), pair))
        .collect();
    pairs.sort_unstable();
    let pairs = pairs
        .into_iter()
        .map(|(Reverse(shared), (a, b))| format!("streams {a} and {b} share {}", numbers(shared)));
    wrapped.chain(pairs).collect()
}

/// The report on every numbered stream that has been used.
pub(crate) fn report(overlaps: &Overlaps) -> String {
    let lcgrand = overlaps
        .usage
        .iter()
        .enumerate()
        .map(|(n, &usage)| ("lcgrand", n, usage));
    let mrand = mrand::Stream::all().map(|stream| ("mrand", stream.number(), stream.usage()));
    let rn = gpss::Stream::all().map(|stream| ("rn", stream.number(), stream.usage()));
    let used: Vec<_> = lcgrand
        .chain(mrand)
        .chain(rn)
        .filter(|row| row.2.is_used())
        .collect();
    let created = package_seed::snapshot().created;

    let mut lines = vec![match replication::current() {
        0 => "simrng report".to_owned(),
        number => format!("simrng report, replication {number}"),
    }];
    if !used.is_empty() {
        lines.extend(table(&used));
    }
    if used.iter().any(|row| row.2.draws > 0) {
        lines.extend(verdict(overlaps));
    } else if created == 0 {
        lines.push("Nothing was drawn from any numbered stream. If the program uses lcgrand, RAND or mrand, it may still be calling its own copy.".to_owned());
    } else {
        lines.push("Nothing was drawn from any numbered stream.".to_owned());
    }
    if created > 0 {
        lines.push(format!(
            "RngStreams created: {created}. Their draws are not counted."
        ));
    }
    lines.join("\n") + "\n"
}

fn verdict(overlaps: &Overlaps) -> Vec<String> {
    let mut lines: Vec<_> = findings(overlaps)
        .iter()
        .map(|finding| format!("Overlap: lcgrand {finding}."))
        .collect();
    if !lines.is_empty() {
        lines.push(format!("{ADVICE}."));
    } else if overlaps.usage.iter().any(|usage| usage.draws > 0) {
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
