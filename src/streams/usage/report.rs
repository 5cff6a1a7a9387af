//! Puts the streams' usage into words: the overlap warning, the report and the end of the record.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::Usage;
use super::overlap::Overlaps;
use crate::streams::replication::{self, tokens};
use crate::streams::{observations, origins, package_seed};

/// The warning names this many findings, the largest first; the report has them all.
const MOST_IN_WARNING: usize = 6;

const ADVICE: &str = "Set SIMRNG_REPLICATION=1 to give every stream a sequence that cannot overlap (the numbers will change)";

const TOKENS: &str = "The seeds that the program read are tokens. They resume a stream only in this process, or after simrng_checkpoint_restore.";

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

static REPLICATION_HANDLES: AtomicU64 = AtomicU64::new(0);

/// Notes a handle that follows the replication.
pub(crate) fn note_replication_handle() {
    REPLICATION_HANDLES.fetch_add(1, Relaxed);
}

/// The RngStreams that the program has created. Their draws are not counted.
fn rngstreams_created() -> u64 {
    package_seed::streams_created() + DIRECT_RNGSTREAMS.load(Relaxed)
}

/// What one table of streams has been used for.
pub(crate) struct Account {
    pub table: &'static str,
    /// Each stream that has been used, by its label.
    pub streams: Vec<((&'static str, Option<usize>), Usage)>,
    /// `None` if the table does not follow them.
    pub overlaps: Option<Overlaps>,
}

impl Account {
    fn draws(&self) -> u64 {
        (self.streams.iter()).fold(0, |sum, (_, usage)| usage.draws.saturating_add(sum))
    }

    /// Each overlap in words, such as "streams 1 and 2 share 30 numbers".
    fn findings(&self) -> Vec<String> {
        self.overlaps.as_ref().map_or_else(Vec::new, findings)
    }

    /// Whether its findings are all the overlaps that there are. `None` if it has nothing to say.
    fn is_complete(&self) -> Option<bool> {
        let is_approximate = self.overlaps.as_ref()?.is_approximate;
        (is_approximate || self.draws() > 0).then_some(!is_approximate)
    }

    /// The overlap warning, if there is cause for one.
    pub(crate) fn warning(&self) -> Option<String> {
        let mut findings = self.findings();
        if findings.is_empty() {
            return None;
        }
        if findings.len() > MOST_IN_WARNING {
            let rest = findings.len() - MOST_IN_WARNING;
            findings.truncate(MOST_IN_WARNING);
            findings.push(format!("and {rest} more"));
        }
        Some(format!(
            "{}'s streams overlap, so inputs that should be independent are the same numbers: {}. {ADVICE}, or SIMRNG_REPORT=1 for details.",
            self.table,
            findings.join("; ")
        ))
    }

    fn verdict(&self) -> Vec<String> {
        let (table, findings) = (self.table, self.findings());
        let mut lines = Vec::from_iter(findings.iter().map(|it| format!("Overlap: {table} {it}.")));
        if !lines.is_empty() {
            lines.push(format!("{ADVICE}."));
        }
        match self.is_complete() {
            Some(true) if lines.is_empty() => lines.push(format!("No overlap was found among the {table} streams.")),
            Some(false) => lines.push(format!("The account of {table} is approximate: the program set or read too many different seeds to follow them all, so there may be more overlap than is shown.")),
            _ => {}
        }
        lines
    }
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

/// The last facts of the record.
pub(crate) fn facts(accounts: &[Account]) -> Vec<String> {
    let mut facts = Vec::new();
    for account in accounts.iter().filter(|it| !it.streams.is_empty()) {
        let table = account.table;
        facts.push(format!("draws {table} {}", account.draws()));
        let findings = account.findings().into_iter();
        facts.extend(findings.map(|finding| format!("overlap {table} {finding}")));
        facts.extend(account.is_complete().map(|is_complete| match is_complete {
            true => format!("followed {table}"),
            false => format!("approximate {table}"),
        }));
    }
    facts.push(format!("rngstreams {}", rngstreams_created()));
    facts.push(format!("handles {}", REPLICATION_HANDLES.load(Relaxed)));
    facts.extend(origins::digest().map(|digest| format!("seeds {digest:016x}")));
    facts.extend(observations::each(|series| series.fact()));
    facts.push("end".into());
    facts
}

pub(crate) struct Report {
    pub text: String,
    /// Whether the program has used no generator of ours at all.
    pub is_empty: bool,
}

/// The report on every stream that has been used.
pub(crate) fn report(accounts: &[Account]) -> Report {
    let is_unused = accounts.iter().all(|account| account.streams.is_empty());
    let created = rngstreams_created();
    let has_own_generators = created > 0 || HAS_OWN_GENERATORS.load(Relaxed);

    let mut lines = vec![match replication::current() {
        0 => "simrng report".to_owned(),
        number => format!("simrng report, replication {number}"),
    }];
    if !is_unused {
        lines.extend(table(accounts));
    }
    if accounts.iter().any(|account| account.draws() > 0) {
        lines.extend(accounts.iter().flat_map(Account::verdict));
    } else if has_own_generators && is_unused {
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
    let means = observations::each(|series| {
        let (name, mean, weight) = (series.name(), series.mean(), series.total_weight());
        format!("The mean of {name:?} is {mean}, over {weight} observations or units of time.")
    });
    let is_empty = is_unused && !has_own_generators && means.is_empty();
    lines.extend(means);
    Report {
        text: lines.join("\n") + "\n",
        is_empty,
    }
}

fn table(accounts: &[Account]) -> Vec<String> {
    let heading = [
        "generator",
        "stream",
        "draws",
        "reseeds",
        "headroom",
        "overlap",
    ]
    .map(String::from);
    let used =
        (accounts.iter()).flat_map(|account| account.streams.iter().map(move |row| (account, row)));
    let rows = used.map(|(account, ((generator, stream), usage))| {
        let figure = |count: Option<u64>| count.map_or("-".to_owned(), |count| count.to_string());
        [
            (*generator).to_owned(),
            figure(stream.map(|it| it as u64)),
            usage.draws.to_string(),
            usage.reseeds.to_string(),
            figure(usage.headroom),
            figure(account.overlaps.is_some().then_some(usage.overlap)),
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
