//! Progress on standard error. It is shown only on a terminal, and is wiped when the value is dropped.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::Result;

const MINUTE: f64 = 60.0;
const DAY: f64 = 24.0 * 60.0 * MINUTE;

/// The speed of some work is judged after this long.
const TRIAL: Duration = Duration::from_millis(500);
/// Work that would take more seconds than this is refused.
const LONGEST: f64 = 7.0 * DAY;

/// Progress in work whose size the user chose, and which is refused if it would take over a week.
pub struct Work {
    bar: ProgressBar,
    total: Option<u64>,
    remedy: &'static str,
    started: Instant,
    /// Set once the speed is judged, to the reason for refusing the work if there is one.
    refusal: OnceLock<Option<String>>,
}

impl Work {
    /// `total` is the units of work, if that is known. `remedy` tells the user how to ask for less.
    pub fn new(label: &'static str, total: Option<u64>, remedy: &'static str) -> Self {
        Self {
            bar: total.map_or_else(|| spinner(label), |total| bar(label, total)),
            total,
            remedy,
            started: Instant::now(),
            refusal: OnceLock::new(),
        }
    }

    /// Records `units` more of the work, from any thread. Fails if the whole would take too long.
    pub fn advance(&self, units: u64) -> Result<()> {
        self.bar.inc(units);
        let Some(total) = self.total.filter(|_| self.started.elapsed() >= TRIAL) else {
            return Ok(());
        };
        match self.refusal.get_or_init(|| self.judge(total)) {
            Some(refusal) => Err(refusal.as_str().into()),
            None => Ok(()),
        }
    }

    fn judge(&self, total: u64) -> Option<String> {
        let seconds =
            self.started.elapsed().as_secs_f64() * total as f64 / self.bar.position().max(1) as f64;
        let estimate = format!(
            "at its present speed this would take about {}",
            in_words(seconds)
        );
        if seconds > LONGEST {
            return Some(format!(
                "{estimate}, and the limit is a week; {}",
                self.remedy
            ));
        }
        // Without a bar, nothing else would show that the command is working.
        if seconds > 5.0 * MINUTE && self.bar.is_hidden() {
            super::warn(estimate);
        }
        None
    }
}

fn in_words(seconds: f64) -> String {
    let units = [
        (365.25 * DAY, "years"),
        (DAY, "days"),
        (60.0 * MINUTE, "hours"),
    ];
    let unit = units
        .into_iter()
        .find(|(length, _)| seconds >= 2.0 * length);
    let (length, name) = unit.unwrap_or((MINUTE, "minutes"));
    format!("{:.0} {name}", seconds / length)
}

/// A bar for `total` units of work: call `inc` or `set_position`, from any thread.
pub fn bar(label: &'static str, total: u64) -> ProgressBar {
    let template = "{msg} {wide_bar} {percent:>3}%, {eta} left";
    styled(ProgressBar::new(total), label, template)
}

/// A spinner, which turns by itself, for work of unknown length.
pub fn spinner(label: &'static str) -> ProgressBar {
    let template = "{msg} {spinner} {elapsed}";
    let spinner = styled(ProgressBar::new_spinner(), label, template);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(100));
    }
    spinner
}

fn styled(bar: ProgressBar, label: &'static str, template: &str) -> ProgressBar {
    bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_message(label)
        .with_finish(ProgressFinish::AndClear)
}
