//! Text as people and their programs save it.

#![forbid(unsafe_code)]

pub mod numbers;
