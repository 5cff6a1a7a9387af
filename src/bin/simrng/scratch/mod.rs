//! Running a user's program so that it changes none of their files and leaves nothing behind.

pub mod child;
pub mod exit_report;
mod group;
mod guard;
pub mod interrupt;
pub mod last_lines;
pub mod listing;
pub mod workspace;
