//! What is found in the output of the replications.

use std::ops::Range;

use crate::Result;

/// A number that varies from one replication to the next.
#[derive(Clone, Debug)]
pub struct Figure {
    pub label: String,
    /// "stdout", or the name of a file.
    pub source: String,
    pub unit: String,
    /// Its value in each replication that was read, or NaN where it has none.
    pub values: Vec<f64>,
}

#[derive(Default)]
pub struct Findings {
    pub figures: Vec<Figure>,
    /// One replication's text for each source that has figures.
    pub pages: Vec<Page>,
    /// Reasons to doubt a match, each with its remedy.
    pub doubts: Vec<String>,
    /// What was not taken for a figure, and why.
    pub left_out: Vec<String>,
    /// Lines that differ only between configurations, as each configuration has them.
    pub settings: Vec<Vec<Option<String>>>,
}

impl Findings {
    /// Keeps the figures whose labels contain one of `parts`, if there are any parts, and the notes
    /// on lines with such text that were left out.
    pub fn keep_only(&mut self, parts: &[String]) -> Result<()> {
        let Some(example) = self.figures.first().filter(|_| !parts.is_empty()) else {
            return Ok(());
        };
        let squeeze = |text: &str| text.to_lowercase().replace(char::is_whitespace, "");
        let has = |text: &str, part: &str| squeeze(text).contains(&squeeze(part));
        let is_unknown = |part: &&String| !self.figures.iter().any(|it| has(&it.label, part));
        if let Some(part) = parts.iter().find(is_unknown) {
            return Err(format!(
                "--only finds no figure with \"{part}\" in its label. The labels are like \"{}\", and --csv - lists them all",
                example.label
            )
            .into());
        }
        let is_wanted = |text: &str| parts.iter().any(|part| has(text, part));
        self.figures.retain(|figure| is_wanted(&figure.label));
        self.left_out.retain(|note| is_wanted(note));
        self.pages.clear();
        Ok(())
    }
}

pub struct Page {
    pub source: String,
    pub lines: Vec<PageLine>,
}

#[derive(Default)]
pub struct PageLine {
    pub text: String,
    /// The numbers that vary, in order. Each is a figure, by its index, or was left out.
    pub numbers: Vec<(Range<usize>, Option<usize>)>,
    /// The lines of one table have the same number here.
    pub table: Option<u32>,
    /// The number of replications that have the line, if some lack it.
    pub only_in: Option<usize>,
}
