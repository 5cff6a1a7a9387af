//! Messages and progress on standard error.

use std::fmt::Display;

pub fn warn(message: impl Display) {
    if std::env::var_os("SIMRNG_QUIET").is_some_and(|it| it == "1") {
        return;
    }
    eprintln!("warning: {message}");
}

pub mod progress {
    use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

    /// A bar for `total` units of work: call `inc` or `set_position`, from any thread.
    pub fn bar(label: &'static str, total: u64) -> ProgressBar {
        let template = "{msg} {wide_bar} {percent:>3}%, {eta} left";
        styled(ProgressBar::new(total), label, template)
    }

    fn styled(bar: ProgressBar, label: &'static str, template: &str) -> ProgressBar {
        bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
            .with_message(label)
            .with_finish(ProgressFinish::AndClear)
    }
}
