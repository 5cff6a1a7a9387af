//! What is found in the output of the replications.

use std::collections::HashMap;
use std::ops::Range;

/// A number that varies from one replication to the next.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub label: String,
    /// "stdout", or the name of a file.
    pub source: String,
    pub unit: String,
    /// Its value in each replication that was read, or NaN where it has none.
    pub values: Vec<f64>,
    pub mark: Option<Mark>,
}

/// Says that a figure may have been misread.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub cause: String,
    /// Two lines that show it, as they were printed.
    pub lines: [String; 2],
    pub remedies: Vec<Remedy>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Remedy {
    /// When it is the right one, as in "If the comma marks thousands".
    pub when: String,
    /// A `--figure` option, ready for a shell.
    pub option: String,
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
    /// Whether it can be shown: each number on a page is a stretch of its line, after the number before
    /// it, and stands for a figure that exists. For tests.
    pub fn is_sound(&self) -> bool {
        let is_sound = |line: &PageLine| {
            let mut end = 0;
            line.numbers.iter().all(|(span, figure)| {
                std::mem::replace(&mut end, span.end) <= span.start
                    && line.text.get(span.clone()).is_some_and(|it| !it.is_empty())
                    && figure.is_none_or(|it| it < self.figures.len())
            })
        };
        self.pages.iter().flat_map(|page| &page.lines).all(is_sound)
    }

    /// Those of `parts` that no label contains.
    pub(crate) fn lacking(&self, parts: &[String]) -> Vec<String> {
        let is_lacking = |part: &&String| !self.figures.iter().any(|it| label_has(&it.label, part));
        parts.iter().filter(is_lacking).cloned().collect()
    }

    /// Keeps the figures whose labels contain one of `parts`, and the notes on lines with such text
    /// that were left out.
    pub(crate) fn keep_only(&mut self, parts: &[String]) {
        let is_wanted = |text: &str| parts.iter().any(|part| label_has(text, part));
        self.figures.retain(|figure| is_wanted(&figure.label));
        self.left_out.retain(|note| is_wanted(note));
        self.pages.clear();
    }

    /// Puts a warning for the marks before the other doubts.
    pub(crate) fn warn_of_marks(&mut self) {
        const MOST_OF_A_CAUSE: usize = 3;
        let (mut warnings, mut counts, mut last) = (Vec::new(), HashMap::<_, usize>::new(), None);
        for Figure {
            label,
            source,
            mark,
            ..
        } in &self.figures
        {
            let Some(mark) = mark.as_ref().filter(|&it| last.replace(it) != Some(it)) else {
                continue;
            };
            let count = counts.entry(&mark.cause).or_default();
            *count += 1;
            if *count <= MOST_OF_A_CAUSE {
                let [first, second] = mark.lines.each_ref().map(|line| line.trim());
                let remedies =
                    (mark.remedies.iter()).map(|it| format!("\n  {}, use {}", it.when, it.option));
                warnings.push(format!(
                    "\"{label}\" in {source} may be misread: {}. The program printed\n    {first}\n    {second}{}",
                    mark.cause,
                    String::from_iter(remedies)
                ));
            }
        }
        let more: usize = counts
            .values()
            .map(|it| it.saturating_sub(MOST_OF_A_CAUSE))
            .sum();
        if more > 0 {
            warnings.push(format!("for the same reasons, {more} more may be misread. --json gives the lines and the options for each figure"));
        }
        self.doubts.splice(..0, warnings);
    }
}

/// Whether `text` contains `part`. Capitals and spaces do not count.
pub fn label_has(text: &str, part: &str) -> bool {
    let squeeze = |text: &str| text.to_lowercase().replace(char::is_whitespace, "");
    squeeze(text).contains(&squeeze(part))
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
