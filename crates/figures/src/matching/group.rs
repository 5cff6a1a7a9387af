//! Lines of several replications that have not been told apart.

use super::kinds::LineKind;
use crate::reading::source::LONGEST_RAGGED_TABLE;

#[derive(Clone)]
pub struct Group {
    pub kind: LineKind,
    /// Its lines, in order. A group that has been split has none.
    pub lines: Vec<u32>,
    /// The cells whose numbers name the line, as in "Server 2".
    pub names: Vec<usize>,
    /// The groups of the headings of step 3 that it stands under.
    pub headings: Vec<Option<u32>>,
    /// Whether only its order tells it from other lines.
    pub is_by_order: bool,
    pub is_trace: bool,
    /// Whether other groups have lines of its kind.
    pub has_siblings: bool,
    /// The number of replications that have it.
    pub runs: usize,
    /// Whether every whole report has it.
    pub is_everywhere: bool,
    /// The fewest and the most lines in one of those replications.
    pub fewest: usize,
    pub most: usize,
}

impl Group {
    /// All the lines of a kind. Its counts are still to be filled in.
    pub fn new(kind: LineKind, lines: Vec<u32>, is_trace: bool) -> Self {
        Self {
            kind,
            lines,
            names: Vec::new(),
            headings: Vec::new(),
            is_by_order: false,
            is_trace,
            has_siblings: false,
            runs: 0,
            is_everywhere: false,
            fewest: 0,
            most: 0,
        }
    }

    /// Whether the replications that have it all have equally many lines.
    pub fn is_even(&self) -> bool {
        self.fewest == self.most
    }

    /// Whether it is one line of the report.
    pub fn is_matched(&self) -> bool {
        self.most == 1 && !self.is_trace
    }

    /// Whether it has more lines than a table of changing length would.
    pub fn is_long(&self) -> bool {
        self.most > LONGEST_RAGGED_TABLE
    }

    pub fn is_repeated(&self) -> bool {
        self.most > 1 && !self.is_trace
    }

    pub fn is_always_once(&self) -> bool {
        self.is_matched() && self.is_everywhere
    }
}
