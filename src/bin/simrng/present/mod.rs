//! Results as text, JSON, CSV and pictures.

pub mod differences;
pub mod digits;
mod labels;
pub mod means;
pub mod options;
mod plots;
pub mod report;
mod spreadsheet;
