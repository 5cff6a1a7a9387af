//! The texts of some replications, read again to label the figures and to show them in place.

use std::cell::OnceCell;

use super::cells::{Cell, cells};
use crate::Result;

pub struct Example {
    pub text: String,
    pub lines: Vec<String>,
}

impl Example {
    pub fn new(text: String) -> Self {
        let lines = text.lines().map(String::from).collect();
        Self { text, lines }
    }

    pub fn line(&self, number: u32) -> (&str, Vec<Cell>) {
        let line = &self.lines[number as usize];
        (line, cells(line).collect())
    }
}

/// One source's text in each replication. It is read when it is first wanted.
pub struct Examples<'a> {
    read: &'a dyn Fn(u32) -> Result<String>,
    known: Vec<OnceCell<Box<Example>>>,
}

impl<'a> Examples<'a> {
    pub fn new(runs: usize, read: &'a dyn Fn(u32) -> Result<String>) -> Self {
        let known = (0..runs).map(|_| OnceCell::new()).collect();
        Self { read, known }
    }

    pub fn of(&self, run: u32) -> Result<&Example> {
        let place = &self.known[run as usize];
        if place.get().is_none() {
            _ = place.set(Box::new(Example::new((self.read)(run)?)));
        }
        Ok(self.known(run))
    }

    /// For a replication that `of` has given before.
    pub fn known(&self, run: u32) -> &Example {
        self.known[run as usize].get().expect("it has been read")
    }
}
