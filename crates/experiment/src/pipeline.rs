//! Takes a plan's jobs through an executor into a results folder.

use std::collections::BTreeSet;

use crate::Result;
use crate::event::{Event, Tell};
use crate::execution::{Executor, Model, Processes, Runner, Setup};
use crate::folder::Folder;
use crate::observations::Query;
use crate::plan::{Length, Part, Plan, Values};
use crate::recheck::recheck;
use crate::results::Results;
use crate::statistics::Summary;

/// Runs those of the plan's jobs that the results folder lacks. A precision applies to the figures
/// of the `query`, in every design.
pub fn run(setup: &Setup, plan: Plan, query: Query, tell: Tell) -> Result<Results> {
    let model = Model::new(setup, &plan.designs)?;
    let executor = Processes::new(&model, setup, &plan.designs, tell)?;
    let scratch = scratch::scratch_folder()?;
    let folder = Folder::create(setup.folder.as_deref().unwrap_or(scratch.path()), tell)?;
    if folder.recipe().is_some_and(|recipe| recipe.stdin.is_some()) {
        executor.wait_for_input()?;
    }
    folder.check(executor.recipe(), folder.read_files())?;
    // Old results that are only shown again must not pass for those of a changed model.
    let is_moved = folder
        .recipe()
        .is_some_and(|it| it.surroundings != executor.recipe().surroundings);
    let when = match setup.rechecks && folder.successes().next().is_some() {
        false => Recheck::Never,
        true if is_moved && plan.part == Part::WHOLE => Recheck::AtOnce,
        true => Recheck::BeforeAdding,
    };

    let mut results = Results {
        folder,
        plan,
        count: None,
        _scratch: Some(scratch),
    };
    results.protect_from(&setup.report_files)?;
    let mut runner = Runner::new(&executor, setup.workers, tell);
    let followed = follow(&mut runner, &mut results, when, query, tell);
    for name in &runner.tally.appended {
        tell(Event::Warning(format!(
            "the program seems to add to {name}, so the old lines in that file are read as a part of every replication. Remove the old {name}, or move it out of this folder, and run the replications again"
        )));
    }
    let Some(path) = &setup.folder else {
        return followed.map(|()| results);
    };
    match followed.and(results.folder.flush()) {
        Err(error) if runner.tally.count > 0 => Err(format!(
            "{error}. The finished replications are in {}, and the same command will do the rest",
            path.display()
        )
        .into()),
        outcome => outcome.map(|()| results),
    }
}

/// When a replication of an earlier command is run again.
#[derive(PartialEq)]
enum Recheck {
    Never,
    BeforeAdding,
    AtOnce,
}

/// Runs the plan of `results`, and sets their count.
fn follow(
    runner: &mut Runner<impl Executor>,
    results: &mut Results,
    mut when: Recheck,
    query: Query,
    tell: Tell,
) -> Result<()> {
    let workers = runner.most_workers.div_ceil(results.plan.designs.len()) as u32;
    let mut run_to = |count, goal, Results { plan, folder, .. }: &mut Results| {
        let jobs = runner.left(plan.jobs(count), folder);
        if when == Recheck::AtOnce || when == Recheck::BeforeAdding && !jobs.is_empty() {
            when = Recheck::Never;
            recheck(folder, query.wanted, |job| runner.repeat(job, folder))?;
        }
        folder.aim_at(&plan.designs, goal);
        runner.run(&jobs, folder)
    };
    let precision = match results.plan.length {
        Length::Fixed(count) => {
            results.count = Some(count);
            return run_to(count, count, results);
        }
        Length::Until(precision) => precision,
    };
    let observe = |least: u32, last: u32| {
        // Idle cores run ahead. What they add is not looked at until its turn.
        let ahead = least - 1 + (last + 1 - least).next_multiple_of(workers);
        run_to(ahead.min(precision.most), least, results)?;
        results.count = Some(last);
        Ok(values(&results.summary(query)?))
    };
    let count = precision.count(observe, tell)?;
    results.count = Some(count);
    results.folder.aim_at(&results.plan.designs, count);
    results.folder.keep_aim()
}

/// Each figure of each design, in the replications that succeeded in any.
fn values(summary: &Summary) -> Values {
    let numbers = summary.rows.iter().flat_map(|row| &row.census.succeeded);
    let numbers = Vec::from_iter(BTreeSet::from_iter(numbers.copied()));
    let figures = summary.named_figures().map(|(name, row, figure, _)| {
        let place = |number| row.census.succeeded.binary_search(number);
        let value = |number| place(number).map_or(f64::NAN, |at| row.values(figure)[at]);
        (name, numbers.iter().map(value).collect())
    });
    Values {
        figures: figures.collect(),
        numbers,
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Mutex;
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::design::Design;
    use crate::execution::Execution;
    use crate::folder::Recipe;
    use crate::plan::Precision;
    use crate::replication::{Job, Replication};

    /// An executor with no process: `print` gives what a replication prints, or `None` if it fails.
    struct Formula<F> {
        print: F,
        recipe: Recipe,
        executed: Mutex<Vec<u32>>,
    }

    impl<F: Fn(u32) -> Option<String> + Sync> Executor for Formula<F> {
        type Worker = ();

        fn recipe(&self) -> &Recipe {
            &self.recipe
        }

        fn worker(&self) -> Result<()> {
            Ok(())
        }

        fn execute(&self, (): &mut (), job: &Job, _: &AtomicBool) -> Result<Option<Execution>> {
            self.executed.lock().unwrap().push(job.number);
            let replication = match (self.print)(job.number) {
                Some(text) => Replication::printing(job.number, &text),
                None => Replication::printing(job.number, "").failing("crashed"),
            };
            Ok(Some(Execution {
                replication,
                read: Vec::new(),
                appended: Vec::new(),
            }))
        }
    }

    /// The summary, and the numbers of the jobs that were run, in rising order.
    fn experiment(
        folder: &Path,
        length: Length,
        workers: usize,
        print: impl Fn(u32) -> Option<String> + Sync,
    ) -> Result<(Summary, Vec<u32>)> {
        let executor = Formula {
            print,
            recipe: Recipe::default(),
            executed: Mutex::default(),
        };
        let (designs, part) = (vec![Design::default()], Part::WHOLE);
        let mut results = Results {
            folder: Folder::create(folder, &drop)?,
            plan: Plan {
                designs,
                length,
                part,
            },
            count: None,
            _scratch: None,
        };
        let mut runner = Runner::new(&executor, workers, &drop);
        follow(
            &mut runner,
            &mut results,
            Recheck::Never,
            Query::default(),
            &drop,
        )?;
        let mut executed = executor.executed.lock().unwrap().clone();
        executed.sort();
        Ok((results.summary(Query::default())?, executed))
    }

    fn until(part_of_mean: f64, most: u32) -> Length {
        let confidence = 0.95;
        Length::Until(Precision {
            part_of_mean,
            confidence,
            most,
        })
    }

    #[test]
    fn only_what_is_missing_or_failed_is_run_again() {
        let folder = tempfile::tempdir().unwrap();
        let run = |count, broken| {
            let print = |number| (number != broken).then(|| format!("Delay {number}"));
            experiment(folder.path(), Length::Fixed(count), 3, print).unwrap()
        };
        let (summary, executed) = run(4, 2);
        assert_eq!(
            (summary.rows[0].census.failed.clone(), executed),
            (vec![2], vec![1, 2, 3, 4])
        );
        let (summary, executed) = run(6, 0);
        assert_eq!(
            (summary.rows[0].samples[0].mean(), executed),
            (3.5, vec![2, 5, 6])
        );
    }

    #[test]
    fn a_precision_needs_the_same_count_for_any_number_of_workers_and_no_job_runs_twice() {
        let print = |number| (number != 3).then(|| format!("Delay {}", 10 + number * 7 % 11));
        let counts = [1, 2, 7].map(|workers| {
            let folder = tempfile::tempdir().unwrap();
            let (summary, executed) =
                experiment(folder.path(), until(0.05, 1000), workers, print).unwrap();
            assert!(executed.is_sorted_by(|a, b| a < b));
            summary.rows[0].samples[0].count
        });
        assert!(counts[0] > 50 && counts == [counts[0]; 3], "{counts:?}");
    }
}
