//! The table of a study, with a row for each design.

use experiment::{Row, Summary};

use super::digits::estimate;
use super::marks;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;

/// A wider table goes on below.
const WIDEST: usize = 160;

pub fn means(summary: &Summary, labels: &[String], confidence: f64) -> String {
    table(summary, labels, |row, figure| {
        let sample = &row.samples[figure];
        let [mean, rest] = estimate(sample, confidence);
        match sample.count < row.census.succeeded.len() {
            true => [mean, format!("{rest} (n={})", sample.count)],
            false => [mean, rest],
        }
    })
}

/// `cell` gives a number, and what follows it, for a design that has the figure. A single
/// experiment gets a row for each figure instead.
pub fn table(
    summary: &Summary,
    labels: &[String],
    cell: impl Fn(&Row, usize) -> [String; 2],
) -> String {
    let rows = &summary.rows;
    let width = |text: &String| text.chars().count();
    let figures = labels.iter().zip(&summary.findings.figures).enumerate();
    let columns = figures.map(|(at, (label, figure))| {
        let cell = |row: &Row| match row.samples[at].count {
            0 => ["-".into(), String::new()],
            _ => cell(row, at),
        };
        let cells = Vec::from_iter(rows.iter().map(cell));
        let widest = cells.iter().map(|it| width(&it[1])).max().unwrap_or(0);
        let cells = cells
            .iter()
            .map(|[number, rest]| format!("{number}{rest:widest$}"));
        Vec::from_iter(
            [format!("{label}{}", marks::sign(&figure.mark))]
                .into_iter()
                .chain(cells),
        )
    });
    if !summary.is_study() {
        let mut table = Table::fields();
        columns.for_each(|column| table.field(&format!("  {}", column[0]), &column[1]));
        return table.to_string();
    }

    let column = |heading: &str, cell: &dyn Fn(&Row) -> String| {
        Vec::from_iter(
            [heading.to_owned()]
                .into_iter()
                .chain(rows.iter().map(cell)),
        )
    };
    let mut names = vec![column("design", &|row| row.design.to_string())];
    if common_count(summary).is_none() {
        names.push(column("n", &|row| row.census.succeeded.len().to_string()));
    }
    let room = |column: &Vec<String>| column.iter().map(width).max().unwrap_or(0) + 2;
    let mut blocks = vec![names.clone()];
    for column in columns {
        let last = blocks.last_mut().expect("there is one");
        match last.len() > names.len()
            && last.iter().map(room).sum::<usize>() + room(&column) > WIDEST
        {
            true => blocks.push([&names[..], &[column]].concat()),
            false => last.push(column),
        }
    }
    let draw = |columns: &Vec<Vec<String>>| {
        let aligns = [Left].into_iter().chain(std::iter::repeat(Right));
        let mut table = Table::new(&Vec::from_iter(
            columns.iter().map(|it| it[0].as_str()).zip(aligns),
        ));
        (1..=rows.len()).for_each(|row| table.row(columns.iter().map(|it| &it[row])));
        table.to_string()
    };
    Vec::from_iter(blocks.iter().map(draw)).join("\n\n")
}

/// The number of replications that succeeded, if it is the same in every design.
pub fn common_count(summary: &Summary) -> Option<usize> {
    let mut counts = summary.rows.iter().map(|row| row.census.succeeded.len());
    counts.next().filter(|&first| counts.all(|it| it == first))
}
