//! Generators that are made of other generators.

pub mod choose;
pub mod combine;
mod components;
pub mod shuffle;
