//! How the user wants the program to be run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::plan::Launch;
use crate::report_file::ReportFile;

pub struct Setup {
    /// The program and its arguments.
    pub command: Vec<OsString>,
    /// The files whose places, such as `{NAME}`, are filled for each job.
    pub templates: Vec<PathBuf>,
    /// The file that lists the designs.
    pub designs_file: Option<PathBuf>,
    /// The value of `{seed}` in a replication.
    pub seed: fn(u32) -> u32,
    /// The files and folders to copy. With none, it is the whole working folder.
    pub inputs: Vec<PathBuf>,
    /// A file to use in place of this process's standard input.
    pub stdin: Option<PathBuf>,
    /// The results folder. With none, nothing is kept.
    pub folder: Option<PathBuf>,
    /// The files that the caller will write its report to.
    pub report_files: Vec<ReportFile>,
    /// Tells whether a file is a report that the caller wrote earlier.
    pub is_report: fn(&Path) -> bool,
    /// Whether a finished replication is run again before others are added to it.
    pub rechecks: bool,
    pub timeout: Option<Duration>,
    pub ok_statuses: Vec<i32>,
    /// How many jobs run at once.
    pub workers: usize,
    pub launch: Launch,
}
