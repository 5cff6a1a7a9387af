//! The model's own report, with an interval in place of each number that varies.

use std::collections::{BTreeMap, BTreeSet};

use super::digits::estimate;
use super::marks;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use experiment::{Sample, Summary};
use figures::width;
use figures::{Figure, Findings, PageLine};

struct Report<'a> {
    figures: &'a [Figure],
    samples: &'a [Sample],
    count: usize,
    confidence: f64,
}

/// The paragraphs that have the figures of a single experiment.
pub fn parts(summary: &Summary, confidence: f64) -> Vec<String> {
    let (findings, row) = (&summary.findings, &summary.rows[0]);
    let report = Report {
        figures: &findings.figures,
        samples: &row.samples,
        count: row.census.succeeded.len(),
        confidence,
    };
    let mut parts = Vec::new();
    let mut unshown: BTreeSet<_> = (0..findings.figures.len()).collect();
    for page in &findings.pages {
        let blocks = page
            .lines
            .chunk_by(|a, b| a.table.is_some() && a.table == b.table);
        let lines: Vec<_> = blocks.flat_map(|block| report.block(block)).collect();
        let title = if findings.pages.len() > 1 {
            format!("==> {} <==\n", page.source)
        } else {
            String::new()
        };
        parts.push(title + lines.join("\n").trim_matches('\n'));
        let shown = page
            .lines
            .iter()
            .flat_map(|line| &line.numbers)
            .filter_map(|number| number.1);
        shown.for_each(|figure| _ = unshown.remove(&figure));
    }
    if !unshown.is_empty() {
        let title = if parts.is_empty() {
            ""
        } else {
            "Figures that are not in the report above:\n"
        };
        parts.push(format!("{title}{}", report.list(unshown)));
    }
    parts
}

pub fn left_out(findings: &Findings) -> Option<String> {
    (!findings.left_out.is_empty())
        .then(|| format!("Left out:\n  {}", findings.left_out.join("\n  ")))
}

impl Report<'_> {
    /// The mean, and what follows it.
    fn figure(&self, figure: Option<usize>) -> [String; 2] {
        let Some(figure) = figure else {
            return ["…".into(), String::new()];
        };
        let mark = marks::sign(&self.figures[figure].mark);
        let sample = self.samples[figure];
        let [mean, rest] = estimate(&sample, self.confidence);
        if self.count == 1 {
            return [mean, mark.into()];
        }
        let count = if sample.count < self.count {
            format!(" (n={})", sample.count)
        } else {
            String::new()
        };
        [mean, format!("{rest}{count}{mark}")]
    }

    fn list(&self, figures: BTreeSet<usize>) -> String {
        let mut table = Table::new(&[("", Left), ("", Right), ("", Left)]);
        for figure in figures {
            let [mean, rest] = self.figure(Some(figure));
            table.row([
                self.figures[figure].label.clone(),
                mean,
                format!("{} {}", rest.trim(), self.figures[figure].unit),
            ]);
        }
        table
            .to_string()
            .trim_start_matches('\n')
            .replace("  ±", " ±")
    }

    /// One line, or a table. Each column of a table is widened equally in all its lines.
    fn block(&self, lines: &[PageLine]) -> Vec<String> {
        let mut extras = BTreeMap::<usize, usize>::new();
        for line in lines.iter().filter(|line| line.table.is_some()) {
            for (span, figure) in &line.numbers {
                let extra = extras.entry(width(&line.text[..span.end])).or_default();
                let [mean, rest] = self.figure(*figure).map(|text| text.chars().count());
                let room = span
                    .end
                    .saturating_sub(line.text[..span.start].trim_end().len() + 1);
                *extra = (rest + mean.saturating_sub(room)).max(*extra);
            }
        }
        let is_aligned = lines
            .iter()
            .any(|line| line.numbers.len() == extras.len() && line.text.contains("  "));
        if !is_aligned || lines.iter().any(|line| line.text.contains('\t')) {
            extras.clear();
        }
        lines
            .iter()
            .map(|line| self.line(line, extras.clone()))
            .collect()
    }

    /// `extras` has the columns after which the line is widened, and by how much.
    fn line(&self, line: &PageLine, mut extras: BTreeMap<usize, usize>) -> String {
        let (text, mut numbers) = (&line.text, line.numbers.iter().peekable());
        let (mut out, mut at, mut column, mut added) = (String::new(), 0, 0, 0);
        let is_in_table = !extras.is_empty();
        let is_rule = !text.chars().any(char::is_alphanumeric);
        while let Some(c) = text[at..].chars().next() {
            // Room is made between fields, never inside a word or a heading.
            if is_rule
                || text[at..].starts_with("  ")
                || text[at..].starts_with(" |")
                || c == '|'
                || c == ' ' && !line.numbers.is_empty()
            {
                while let Some(extra) = extras.first_entry().filter(|extra| *extra.key() <= column)
                {
                    added += extra.remove();
                    let fill = out
                        .chars()
                        .next_back()
                        .filter(|&last| is_rule && last != '+')
                        .unwrap_or(' ');
                    out.extend(std::iter::repeat_n(
                        fill,
                        (column + added).saturating_sub(width(&out)),
                    ));
                }
            }
            let Some((span, figure)) = numbers.next_if(|(span, _)| span.start == at) else {
                out.push(c);
                (at, column) = (at + c.len_utf8(), column + 1);
                continue;
            };
            // The mean ends where the number did, if there is room.
            let [mean, rest] = self.figure(*figure);
            let (spaces, old) = (
                out.len() - out.trim_end_matches(' ').len(),
                text[span.clone()].chars().count(),
            );
            if spaces > 1 || is_in_table && spaces > 0 {
                out.truncate(out.len() - spaces);
                out += &" ".repeat((spaces + old).saturating_sub(mean.chars().count()).max(1));
            }
            out.extend([mean, rest]);
            (at, column) = (span.end, column + old);
        }
        match line.only_in.filter(|_| line.numbers.is_empty()) {
            Some(count) => format!("{out}  [in {count} of {} replications]", self.count),
            None => out,
        }
    }
}
