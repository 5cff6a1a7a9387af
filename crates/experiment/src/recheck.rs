//! A digest cannot see a shared library or a variable. So before a folder that an earlier command
//! left is added to, one of its replications is run again, and must give the same figures.

use std::time::{Duration, Instant};

use figures::{Figure, Wanted};
use scratch::Batches;

use crate::Result;
use crate::folder::Folder;
use crate::replication::{Job, Replication};

/// Lines are matched better with a few other replications to go by.
const MOST_KEPT: usize = 4;

/// `repeat` runs a job again.
pub fn recheck(
    folder: &Folder,
    wanted: Wanted,
    mut repeat: impl FnMut(&Job) -> Result<Replication>,
) -> Result<()> {
    let Some(job) = folder.successes().next() else {
        return Ok(());
    };
    let refusal = |change: String| {
        let difference = format!(
            "replication {} {change}. Something that simrng cannot see has changed, such as a shared library, a variable or a file outside the working folder",
            job.number
        );
        folder.refusal(&difference) + ". If the change does not matter, add --no-recheck"
    };
    let mut run_again = || match repeat(job)? {
        Replication {
            failure: Some(failure),
            ..
        } => {
            Result::Err(refusal(format!("succeeded before, but now it {}", failure.reason)).into())
        }
        replication => Ok(replication),
    };
    let start = Instant::now();
    let mut fresh = vec![run_again()?];
    if fresh[0].agrees_with(&folder.replication(job)?) {
        return Ok(());
    }
    let jobs = folder.successes().take_while(|it| it.design == job.design);
    let kept = jobs.take(MOST_KEPT).map(|job| folder.replication(job));
    let kept = kept.collect::<Result<Vec<_>>>()?;
    if change(&kept, &fresh, wanted)?.is_none() {
        return Ok(());
    }
    // A model may print its own speed, or the clock. Two runs will not agree on those, as long as
    // the clock has time to tick.
    std::thread::sleep(Duration::from_secs(1).saturating_sub(start.elapsed()));
    fresh.push(run_again()?);
    change(&kept, &fresh, wanted)?.map_or(Ok(()), |change| Err(refusal(change).into()))
}

/// Describes a figure on which the `fresh` runs agree with each other, but not with the first of
/// the `kept` replications.
fn change(kept: &[Replication], fresh: &[Replication], wanted: Wanted) -> Result<Option<String>> {
    let all = Vec::from_iter(kept.iter().chain(fresh));
    let find = |wanted| {
        let fetch = |run: usize| Ok(all[run].clone().into());
        figures::find(std::slice::from_ref(&(0..all.len())), &fetch, wanted)
    };
    // Every figure counts, since `summary` may be asked for any of them later.
    let mut figures = find(Wanted::default())?.figures;
    for patterns in wanted.patterns.chunks(1) {
        // A pattern that finds nothing is the report's to complain of.
        figures.extend(
            find(Wanted {
                patterns,
                ..Wanted::default()
            })
            .into_iter()
            .flat_map(|it| it.figures),
        );
    }
    for name in kept[0].series.iter().map(|it| &it.name) {
        let mean = |replication: &&Replication| {
            let own = replication.series.iter().filter(|it| it.name == *name);
            let weight = |it: &Batches| (it.sums.len() - 1) as f64 * it.width + it.last_width;
            own.clone().flat_map(|it| &it.sums).sum::<f64>() / own.map(weight).sum::<f64>()
        };
        figures.push(Figure {
            label: name.clone(),
            values: all.iter().map(mean).collect(),
            ..Figure::default()
        });
    }
    let is_same = |a: &f64, b: &f64| a == b || a.is_nan() && b.is_nan();
    let word = |value: f64| {
        if value.is_nan() {
            "no number".into()
        } else {
            value.to_string()
        }
    };
    Ok(figures.iter().find_map(|Figure { label, values, .. }| {
        let (old, new) = (values[0], &values[kept.len()..]);
        (new.is_sorted_by(is_same) && !is_same(&old, &new[0])).then(|| {
            format!(
                "gave {} for \"{label}\" before, but gives {} now",
                word(old),
                word(new[0])
            )
        })
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_figures_on_which_the_fresh_runs_agree_are_judged() {
        let report = |(day, servers, delay, speed): (u32, u32, &str, u32)| {
            let text = format!(
                "Date 2026-03-{day}\nServers {servers}\nDelay {delay}\nEvents a second {speed}\n"
            );
            Replication::printing(1, &text)
        };
        let kept = [(10, 2, "1.5", 900), (10, 2, "2.5", 950)].map(report);
        let judge = |fresh: [_; 2]| change(&kept, &fresh.map(report), Wanted::default()).unwrap();
        assert_eq!(judge([(11, 2, "1.5", 800), (11, 2, "1.5", 810)]), None);
        for (servers, delay, expected) in [
            (2, "1.6", "gave 1.5 for \"Delay\" before, but gives 1.6 now"),
            (
                2,
                "nan",
                "gave 1.5 for \"Delay\" before, but gives no number now",
            ),
            (3, "1.5", "gave 2 for \"Servers\" before, but gives 3 now"),
        ] {
            let change = judge([800, 810].map(|speed| (10, servers, delay, speed)));
            assert_eq!(change.as_deref(), Some(expected));
        }
    }
}
