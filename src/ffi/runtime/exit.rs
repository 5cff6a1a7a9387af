//! What the library says when the program ends: the overlap warning, the record and the report.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::loader::is_loaded_code;
use super::messages::{HANDLER, Topic, warn};
use super::{neighbours, output, record_file, report_file};
use crate::environment::yes_or_no;
use crate::streams::locks::lock_soon;
use crate::streams::usage::report::{self, Account};
use crate::streams::{record, tables};

pub(super) static HAS_BEEN_CALLED: AtomicBool = AtomicBool::new(false);
static REPORTS_AT_EXIT: AtomicBool = AtomicBool::new(true);

/// Returns whether there is cause for the warning. Exit repeats none that the program asked for.
pub(crate) fn warn_of_overlap(accounts: &[Account], is_at_exit: bool) -> bool {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    let warnings = Vec::from_iter(accounts.iter().filter_map(Account::warning));
    if warnings.is_empty() {
        return false;
    }
    if !(HAS_WARNED.swap(true, Relaxed) && is_at_exit) {
        warn(Topic::Overlap, format_args!("{}", warnings.join(" ")));
    }
    true
}

/// For the `simrng` command, which has no streams and must not overwrite a model's report.
#[cfg(feature = "cli")]
pub fn skip_exit_report() {
    REPORTS_AT_EXIT.store(false, Relaxed);
}

/// It waits for no lock for long, since a signal handler may have called `exit` while one was held.
pub(crate) extern "C" fn at_exit() {
    if REPORTS_AT_EXIT.load(Relaxed) {
        _ = std::panic::catch_unwind(report_at_exit);
    }
}

fn report_at_exit() {
    if neighbours::another_copy_reports() {
        return;
    }
    if let Some(mut handler) = lock_soon(&HANDLER) {
        handler.take_if(|handler| !is_loaded_code(handler.function as _));
    }
    neighbours::warn_of_captured_calls();
    if !HAS_BEEN_CALLED.load(Relaxed) && std::env::var_os("SIMRNG_REPLICATION").is_some() {
        warn(
            Topic::UnusedReplication,
            format_args!(
                "SIMRNG_REPLICATION had no effect, as the program never called simrng; it may have stopped early, or it may still be using its own copy of the generator"
            ),
        );
    }
    let accounts = tables::accounts();
    warn_of_overlap(&accounts, true);
    if record::is_wanted() && HAS_BEEN_CALLED.load(Relaxed) {
        record::write(report::facts(&accounts));
    }
    let setting = std::env::var_os("SIMRNG_REPORT").unwrap_or_default();
    match yes_or_no(&setting) {
        Some(false) => {}
        Some(true) => output::print(&report::report(&accounts).text),
        None if record_file::replaces_report(&setting) => {}
        None => {
            let report = report::report(&accounts);
            if let Err(error) = report_file::write_at_exit(setting.as_ref(), &report) {
                warn(Topic::ReportFile, format_args!("SIMRNG_REPORT: {error}"));
                output::print(&report.text);
            }
        }
    }
}
