//! Messages and progress on standard error.

use std::fmt::Display;

pub fn warn(message: impl Display) {
    if std::env::var_os("SIMRNG_QUIET").is_some_and(|it| it == "1") {
        return;
    }
    eprintln!("warning: {message}");
}

pub fn note(message: impl Display) {
    eprintln!("note: {message}");
}

pub fn error(message: impl Display) {
    eprintln!("error: {message}");
}

pub mod progress {
    use std::time::Duration;

    use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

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
}
