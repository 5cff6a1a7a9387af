//! Running a user's program so that it changes none of their files and leaves nothing behind.

#![forbid(unsafe_code)]

pub mod busy;
pub mod child;
pub mod exit_report;
mod group;
mod guard;
pub mod interrupt;
pub mod last_lines;
pub mod listing;
pub mod workspace;

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
