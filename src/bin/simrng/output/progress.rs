//! Progress on standard error, drawn only on a terminal and wiped when the value is dropped.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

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
