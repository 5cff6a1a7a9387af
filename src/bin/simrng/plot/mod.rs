//! Pictures, written as SVG.

pub mod canvas;
pub mod charts;
pub mod cube;
pub mod sample;
pub mod save;
pub mod variates;
pub mod view;
