//! Turns one replication's text into the page on which the figures are shown.

use std::collections::BTreeMap;

use crate::findings::PageLine;
use crate::reading::example::Example;
use crate::reading::words::is_blank;

/// `shown` has the lines to show, by their numbers. The others, unless they are blank, are traces.
pub fn lines(example: &Example, mut shown: BTreeMap<u32, PageLine>) -> Vec<PageLine> {
    let mut tables = BTreeMap::new();
    for (&number, line) in &shown {
        tables.extend(line.table.map(|top| (top, number)));
    }
    // The rules above and below a table belong to it.
    let is_rule = |number: u32| {
        example
            .lines
            .get(number as usize)
            .is_some_and(|line| is_blank(line) && !line.trim().is_empty())
    };
    let with_rules = |(top, last): (u32, u32)| {
        (
            top - u32::from(is_rule(top.wrapping_sub(1))),
            last + u32::from(is_rule(last + 1)),
        )
    };
    let tables: BTreeMap<_, _> = tables.into_iter().map(with_rules).collect();
    let mut lines: Vec<PageLine> = Vec::new();
    let mut skipped = 0;
    for (number, text) in (0..).zip(&example.lines) {
        let line = shown.remove(&number);
        if line.is_none() && (skipped > 0 || !is_blank(text)) {
            skipped += 1;
            continue;
        }
        lines.extend(gap(std::mem::take(&mut skipped)));
        let table = tables
            .range(..=number)
            .next_back()
            .filter(|(_, last)| number <= **last);
        lines.push(PageLine {
            text: text.trim_end().to_owned(),
            table: table.map(|(&top, _)| top),
            ..line.unwrap_or_default()
        });
    }
    lines.extend(gap(skipped));
    lines
}

fn gap(count: usize) -> Option<PageLine> {
    let text = format!(
        "[{count} line{} left out]",
        if count == 1 { "" } else { "s" }
    );
    (count > 0).then(|| PageLine {
        text,
        ..PageLine::default()
    })
}
