//! Shows what happens while an experiment is run or read.

use std::sync::Mutex;

use experiment::{Event, Precision};
use indicatif::ProgressBar;

use super::precision::{warn_not_varied, warn_out_of_reach};
use crate::output::{self, progress};

/// `precision` is the one that the experiment is run to, if there is one.
pub fn listener(precision: Option<Precision>) -> impl Fn(Event) + Sync {
    let bar = Mutex::new(None::<ProgressBar>);
    move |event| {
        let mut bar = bar.lock().expect("no worker panics");
        match event {
            Event::Warning(message) => match &*bar {
                Some(bar) => bar.suspend(|| output::warn(message)),
                None => output::warn(message),
            },
            Event::BatchStarted(jobs) => bar.insert(progress::bar("Running", jobs as u64)).tick(),
            Event::RecheckStarted => {
                *bar = Some(progress::spinner("Running a finished replication again"))
            }
            Event::JobFinished => bar.iter().for_each(|bar| bar.inc(1)),
            Event::BatchEnded => *bar = None,
            Event::NotVaried { count, labels } => {
                (precision.iter()).for_each(|it| warn_not_varied(it, count, &labels));
            }
            Event::OutOfReach { count, labels } => {
                (precision.iter()).for_each(|it| warn_out_of_reach(it, count, &labels));
            }
        }
    }
}
