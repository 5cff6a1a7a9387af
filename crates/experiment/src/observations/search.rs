//! Finds the figures of several designs together, so that a figure is the same thing in each.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use figures::{Figure, Findings, Pattern, Wanted, label_has};

use super::census::Fetch;
use super::seeded::{IGNORED_SEED, OWN_GENERATOR, drop_echoes, varies};
use super::series::{Course, SeriesReader};
use super::warnings::LibraryWarnings;
use crate::Result;
use crate::replication::{Replication, STDERR, STDOUT};
use crate::wording::quoted_list;

/// The figures that the user asks for. By default that is all of them, with no warm-up.
#[derive(Clone, Copy, Default)]
pub struct Query<'a> {
    pub wanted: Wanted<'a>,
    /// Whether every number is a figure, whatever is `wanted`.
    pub takes_constants: bool,
    /// Each match of one of these is an observation.
    pub series: &'a [Pattern],
    /// The observations, or the time, to leave out at the start of each series.
    pub warm_up: f64,
}

/// The replications to read of one design.
pub struct Group<'a> {
    pub name: &'a str,
    pub numbers: &'a [u32],
    pub fetch: Fetch<'a>,
}

pub struct Found {
    /// Each figure has the values of the first group, then those of the next, and so on.
    pub findings: Findings,
    pub courses: Vec<Course>,
    pub warm_up: f64,
    /// What the reader should know about how the figures came about.
    pub notes: Vec<String>,
}

/// What is gathered on the way, from each replication once.
struct Gathered<'a> {
    is_read: Vec<bool>,
    /// The seed and the number of each replication, if it was given one of them.
    given: Vec<Option<[u32; 2]>>,
    warnings: Vec<LibraryWarnings>,
    series: SeriesReader<'a>,
}

/// Where each group's values are among all.
pub fn spans(lengths: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let spans = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end - length..*end)
    });
    spans.collect()
}

pub fn search(groups: &[Group], query: Query) -> Result<Found> {
    let spans = spans(groups.iter().map(|it| it.numbers.len()));
    let runs = spans.last().map_or(0, |it| it.end);
    let renames = renames(groups)?;
    let gathered = RefCell::new(Gathered {
        is_read: vec![false; runs],
        given: vec![None; runs],
        warnings: Vec::from_iter(groups.iter().map(|_| LibraryWarnings::default())),
        series: SeriesReader::new(query.series, query.warm_up, runs),
    });
    let fetch = |run: usize| {
        let at = spans.partition_point(|it| it.end <= run);
        let mut replication = (groups[at].fetch)(groups[at].numbers[run - spans[at].start])?;
        if let Some((own, first)) = &renames[at] {
            let outputs = replication.outputs.iter_mut().filter(|it| it.name == *own);
            outputs.for_each(|output| output.name.clone_from(first));
        }
        let gathered = &mut *gathered.borrow_mut();
        if !std::mem::replace(&mut gathered.is_read[run], true) {
            gathered.given[run] = replication
                .given_seed
                .map(|it| [it, replication.job.number]);
            gathered.warnings[at].read(&replication);
            gathered.series.read(&replication, run, at);
        }
        Ok(replication.into())
    };
    // With one replication of each design, only the differences between them show what is a figure.
    let is_repeated = spans.iter().any(|it| it.len() > 1);
    let configurations = match is_repeated {
        true => Vec::from_iter(spans.iter().filter(|it| !it.is_empty()).cloned()),
        false => Vec::from_iter(std::iter::once(0..runs)),
    };
    let find = |wanted: Wanted| figures::find(&configurations, &fetch, wanted);

    let Wanted { patterns, labels } = query.wanted;
    let first_try = match query.takes_constants {
        true => figures::find_with_constants(&configurations, &fetch),
        false => find(query.wanted),
    };
    let series_labels = Vec::from_iter(
        gathered
            .borrow()
            .series
            .figures()
            .map(|it| it.label.clone()),
    );
    let names_series = |part: &String| series_labels.iter().any(|it| label_has(it, part));
    let mut findings = match labels.iter().any(names_series) {
        // Such a text need not be in the report too, and must not fetch constants from there.
        true => {
            let printed = find(Wanted::default())?.figures;
            let is_printed = |part: &String| printed.iter().any(|it| label_has(&it.label, part));
            let rest = labels
                .iter()
                .filter(|it| !names_series(it) || is_printed(it));
            match &Vec::from_iter(rest.cloned())[..] {
                [] => Findings::default(),
                labels => find(Wanted { patterns, labels })?,
            }
        }
        false => first_try?,
    };
    let given = gathered.borrow().given.clone();
    let is_seeded = given.iter().any(Option::is_some);
    if is_seeded && is_repeated {
        let any_varies = |figures: &[Figure]| figures.iter().any(|it| varies(it, &spans));
        drop_echoes(&mut findings, &given);
        if !any_varies(&findings.figures)
            && !gathered
                .borrow()
                .series
                .figures()
                .any(|it| varies(it, &spans))
        {
            // The chosen figures may count rare events.
            let mut all = find(Wanted::default())?;
            drop_echoes(&mut all, &given);
            if !any_varies(&all.figures) {
                return Err(IGNORED_SEED.into());
            }
        }
    }

    let Gathered {
        warnings, series, ..
    } = gathered.into_inner();
    let series = series.finish(|label| {
        patterns.is_empty() && (labels.is_empty() || labels.iter().any(|it| label_has(label, it)))
    })?;
    let mut notes = Vec::from_iter(is_seeded.then(|| OWN_GENERATOR.to_owned()));
    if query.warm_up > 0.0 && !series.figures.is_empty() {
        let labels = Vec::from_iter(series.figures.iter().map(|it| &it.label));
        let others = if findings.figures.is_empty() {
            ""
        } else {
            " The other figures still include it."
        };
        notes.push(format!(
            "A warm-up of {} is left out of {}.{others}",
            query.warm_up,
            quoted_list(&labels)
        ));
    }
    findings.figures.extend(series.figures);
    findings.doubts.extend(series.doubts);
    let is_lacking = |part: &&String| !findings.figures.iter().any(|it| label_has(&it.label, part));
    if let Some(part) = labels
        .iter()
        .find(is_lacking)
        .filter(|_| !series_labels.is_empty())
    {
        let choices = quoted_list(&series_labels);
        return Err(format!(
            "--only finds no figure with \"{part}\" in its label. The series are {choices}"
        )
        .into());
    }
    let messages = groups
        .iter()
        .zip(warnings)
        .map(|(group, it)| (group.name, it.into_messages().collect()));
    findings.doubts.extend(located(messages));
    Ok(Found {
        findings,
        courses: series.courses,
        warm_up: query.warm_up,
        notes,
    })
}

/// Takes the messages about each design. One that several have is given once, with their names.
pub fn located<'a>(all: impl Iterator<Item = (&'a str, Vec<String>)>) -> Vec<String> {
    const MOST_MESSAGES: usize = 30;
    let (mut order, mut names) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for (name, messages) in all {
        for message in messages {
            order.extend((!names.contains_key(&message)).then(|| message.clone()));
            names.entry(message).or_default().push(name);
        }
    }
    let more = order.len().saturating_sub(MOST_MESSAGES);
    let shown = order
        .into_iter()
        .take(MOST_MESSAGES)
        .map(|message| match &names[&message][..] {
            [""] => message,
            few @ ([_] | [_, _]) => format!("in {}: {message}", few.join(" and ")),
            many => format!("in {}: {message}", quoted_list(many)),
        });
    let more = (more > 0).then(|| format!("there are {more} more such messages"));
    shown.chain(more).collect()
}

/// For each group whose outputs differ from the first's in the name of just one file, that name and
/// the first's.
fn renames(groups: &[Group]) -> Result<Vec<Option<(String, String)>>> {
    let files = |replication: Replication| {
        let names = replication.outputs.into_iter().map(|output| output.name);
        BTreeSet::from_iter(names.filter(|name| name != STDOUT && name != STDERR))
    };
    let mut first = None;
    let rename = |group: &Group| {
        let Some(&number) = group.numbers.first() else {
            return Ok(None);
        };
        let own = files((group.fetch)(number)?);
        let first = first.get_or_insert_with(|| own.clone());
        Ok(
            match [own.difference(first), first.difference(&own)].map(Vec::from_iter) {
                [own, first] if own.len() == 1 && first.len() == 1 => {
                    Some((own[0].clone(), first[0].clone()))
                }
                _ => None,
            },
        )
    };
    groups.iter().map(rename).collect()
}
