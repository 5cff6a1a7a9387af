//! Writes the report to a file. A report replaces those of earlier runs, and follows those of this
//! run's other processes.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use super::output;
use crate::environment::yes_or_no;
use crate::error::Error;
use crate::storage::busy::patiently;
use crate::storage::file::with_suffix;
use crate::storage::open_stream;
use crate::streams::locks::lock;
use crate::streams::replication::{self, choice};
use crate::streams::usage::report::Report;

/// When the library was loaded, and the working folder at that time if a report will need it.
static START: Mutex<Option<(SystemTime, Option<PathBuf>)>> = Mutex::new(None);

pub(super) fn at_load() {
    let names_a_file =
        std::env::var_os("SIMRNG_REPORT").is_some_and(|value| yes_or_no(&value).is_none());
    let folder = names_a_file
        .then(std::env::current_dir)
        .and_then(Result::ok);
    *lock(&START) = Some((SystemTime::now(), folder));
}

/// Writes the report that `SIMRNG_REPORT=path` asks for.
pub(super) fn write_at_exit(path: &Path, report: &Report) -> Result<(), Error> {
    let (started, folder) = lock(&START).take().unwrap_or((SystemTime::now(), None));
    let mut full_path = folder.unwrap_or_default().join(path);
    let is_stream = open_stream::descriptor(&full_path).is_some()
        || full_path
            .metadata()
            .is_ok_and(|file| !file.is_file() && !file.is_dir());
    if choice::by_rank().is_some() && !is_stream {
        full_path = with_suffix(&full_path, replication::current());
    }
    write_or_add(&full_path, report, Some(started)).map_err(|error| cannot_write(path, &error))
}

/// Writes the report over whatever the file holds.
pub(crate) fn write(path: &Path, report: &Report) -> Result<(), Error> {
    write_or_add(path, report, None).map_err(|error| cannot_write(path, &error))
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::new(format!(
        "cannot write the report to {}: {error}",
        path.display()
    ))
}

/// Keeps what the file holds if that was written after the run `started`.
fn write_or_add(path: &Path, report: &Report, started: Option<SystemTime>) -> io::Result<()> {
    output::to_file(path, || {
        let text = report.text.as_bytes();
        if let Some(stream) = open_stream::open(path) {
            return stream?.write_all(text);
        }
        let mut options = File::options();
        options.create(true).write(true).truncate(false);
        let mut file = patiently(|| options.open(path))?;
        if !file.metadata()?.is_file() {
            return file.write_all(text);
        }
        // Some file systems have no locks, and a report without one is better than none.
        _ = file.lock();
        let old = file.metadata()?;
        let is_from_this_run = old.len() > 0
            && started.is_some_and(|started| old.modified().is_ok_and(|time| time >= started));
        match (is_from_this_run, report.is_empty) {
            (true, true) => return Ok(()),
            (true, false) => _ = file.seek(SeekFrom::End(0))?,
            (false, _) => file.set_len(0)?,
        }
        file.write_all(text)?;
        // The file system's own clock is too coarse for this. An empty report is dated before the
        // run, so that a process which did draw replaces it.
        let before_run = started
            .filter(|_| report.is_empty)
            .map(|started| started - Duration::from_millis(1));
        _ = file.set_modified(before_run.unwrap_or_else(SystemTime::now));
        Ok(())
    })
}
