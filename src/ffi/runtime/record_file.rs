//! The file that `SIMRNG_RECORD` names.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::output;
use crate::storage::busy::patiently;
use crate::storage::file::with_suffix;
use crate::streams::record;

static PATH: OnceLock<PathBuf> = OnceLock::new();

/// The program may change its variables and its working folder later.
pub(super) fn at_load() {
    if let Some(Ok(path)) = std::env::var_os("SIMRNG_RECORD").map(std::path::absolute) {
        _ = PATH.set(path);
        _ = record::APPEND.set(append);
    }
}

/// The file is not kept open, since the program may close any descriptor or use its number.
fn append(lines: &[u8]) {
    if let Some(path) = PATH.get() {
        let open = || File::options().create(true).append(true).open(path);
        // If this fails, the command finds no record, and says so.
        _ = output::without_signals(|| patiently(open)?.write_all(lines));
    }
}

/// Whether the command asks for this report only in case the program has an earlier simrng, which
/// writes no record.
pub(super) fn replaces_report(report: &OsStr) -> bool {
    (PATH.get()).is_some_and(|path| with_suffix(path, "report") == report)
}
