//! The text of one replication, read again to label the figures and to show them in place.

use super::cells::{self, Cell};

pub struct Example {
    pub lines: Vec<String>,
    has_points: bool,
}

impl Example {
    pub fn new(text: &str) -> Self {
        Self {
            lines: text.lines().map(String::from).collect(),
            has_points: cells::has_points(text),
        }
    }

    pub fn line(&self, number: u32) -> (&str, Vec<Cell>) {
        let line = &self.lines[number as usize];
        (line, cells::cells(line, self.has_points).collect())
    }
}
