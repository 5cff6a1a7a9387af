//! Asks the system what else is loaded in the process. Each system's file has the same functions.
//!
//! - `is_loaded_code` says whether a function is part of a loaded program or library. A callback
//!   that an interpreter made is not, and would crash if it were called after the interpreter had
//!   shut down.
//! - `claim_process` records that this copy of simrng is in use, and says whether another one was.
//! - `another_copy_reports` says whether this copy is idle, and may leave the report to another.
//! - `captured_call` finds a library that has one of the given functions, if its callers get ours.
//! - `in_leading_copy` finds a function of another copy, if that copy gets the process's calls.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(target_os = "linux", windows)), path = "macos.rs")]
mod system;

#[cfg(target_os = "linux")]
mod elf;

pub(crate) use system::*;
