//! Reports in, labelled numbers out. It opens no file and starts no process.
//!
//! [`find`] takes what the replications printed and wrote through six stages, with no help from
//! the model: `reading`, `matching`, `measuring`, `labelling`, `marking` and `reporting`. `picking`
//! is the way round them, for the user who gives a [`Pattern`] with `--figure`.
//!
//! A figure has no [`Mark`] only if its label and its unit are the same in every replication, and
//! its digits have one reading.

#![forbid(unsafe_code)]

mod findings;
mod labelling;
mod marking;
mod matching;
mod measuring;
mod outputs;
mod picking;
mod reading;
mod reporting;
mod search;
#[cfg(test)]
mod tests;

pub use findings::{Figure, Findings, Mark, Page, PageLine, Remedy, label_has};
pub use outputs::{Fetch, Output, Run, STDERR, STDOUT};
pub use picking::Pattern;
pub use reading::screen::plain_text;
pub use reading::words::{quoted, width};
pub use search::{Wanted, find, find_with_constants};

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
