//! The pictures of experiments.

mod differences;
mod grid;
mod narrowing;
mod panel;
mod ranking;
mod welch;

pub use differences::differences;
pub use grid::grid;
pub use narrowing::narrowing;
pub use ranking::ranking;
