//! What every export relies on: checked pointers, messages, and the start and end of the process.

pub(super) mod exit;
pub(super) mod guard;
mod hooks;
mod loader;
pub(super) mod messages;
pub(super) mod neighbours;
pub(super) mod output;
pub(super) mod pointers;
pub(super) mod process;
mod record_file;
pub(super) mod report_file;
pub(super) mod tuning;
