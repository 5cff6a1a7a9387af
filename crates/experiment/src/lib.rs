//! Experiments: many replications of an unchanged program, and what they show.
//!
//! An experiment is a pipeline, with plain data between its stages:
//!
//! | Stage | Takes | Gives |
//! |---|---|---|
//! | `plan` | A [`Plan`] | Jobs, each with a design and a replication number |
//! | `execution` | A job | A replication, which has the program's outputs and is kept in a `folder` |
//! | `observations` | Replications | Each figure's values, a [`Census`], and warnings |
//! | `statistics` | Observations | A [`Summary`], a [`Comparison`] or a [`Ranking`], which the command presents |
//!
//! A study is a plan with several [`designs()`].
//!
//! [`run`] takes the first two steps, and gives [`Results`], which take the other two. Nothing is
//! printed: what happens on the way is told as an [`Event`].

#![forbid(unsafe_code)]

mod design;
mod designs;
mod event;
mod execution;
mod folder;
mod observations;
mod pipeline;
mod plan;
mod recheck;
mod replication;
mod report_file;
mod results;
mod statistics;
mod wording;

pub use design::Design;
pub use designs::designs;
pub use event::Event;
pub use execution::Setup;
pub use folder::MOST_REPLICATIONS;
pub use observations::{Census, Course, Query, complaints};
pub use pipeline::run;
pub use plan::{
    ArrayVariables, FEWEST_FOR_PRECISION, Launch, Length, Part, Plan, Precision, RankVariables,
    Varied,
};
pub use report_file::ReportFile;
pub use results::Results;
pub use statistics::{
    Aim, Comparison, Difference, Percentile, Ranked, Ranking, Row, Sample, Share, Significance,
    Summary, smoothed,
};
pub use wording::quoted_list;

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
