//! What every export relies on: checked pointers, messages, and the start and end of the process.

#[cfg(all(c_library, target_os = "linux"))]
mod alignment;
pub(super) mod guard;
mod hooks;
pub(super) mod messages;
pub(super) mod pointers;
pub(super) mod process;
