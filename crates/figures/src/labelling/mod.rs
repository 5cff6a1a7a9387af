//! The fourth stage: names each figure from the words and headings around it.

pub mod columns;
pub mod configurations;
pub mod labeller;
pub mod labels;
pub mod not_results;
pub mod sections;
