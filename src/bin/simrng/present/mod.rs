//! Results as text, JSON, CSV and pictures.

pub mod best;
pub mod differences;
pub mod digits;
pub mod events;
mod labels;
mod marks;
pub mod means;
pub mod options;
mod plots;
pub mod precision;
pub mod report;
mod spreadsheet;
mod study;
pub mod tails;
