//! Tables for people to read.

use std::fmt::{self, Display};

/// The side of its column that a cell keeps to: text to the left, numbers to the right.
#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Rows in aligned columns. It displays with no trailing spaces and no final newline.
pub struct Table {
    aligns: Vec<Align>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table that opens with a row of headings.
    pub fn new(columns: &[(&str, Align)]) -> Self {
        let (headings, aligns) = columns
            .iter()
            .map(|&(heading, align)| (heading.to_owned(), align))
            .unzip();
        Self {
            aligns,
            rows: vec![headings],
        }
    }

    /// A table of labels and their values, with no headings.
    pub fn fields() -> Self {
        Self {
            aligns: vec![Align::Left; 2],
            rows: Vec::new(),
        }
    }

    /// Adds a row, which may stop short of the last column.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Display>) {
        self.rows
            .push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    /// Adds a label and its value.
    pub fn field(&mut self, label: &str, value: impl Display) {
        self.row([label, &value.to_string()]);
    }

    fn width(&self, column: usize) -> usize {
        let cells = self.rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths: Vec<_> = (0..self.aligns.len()).map(|i| self.width(i)).collect();
        for (i, row) in self.rows.iter().enumerate() {
            let mut line = String::from(if i == 0 { "" } else { "\n" });
            for ((cell, align), width) in row.iter().zip(&self.aligns).zip(&widths) {
                // Padded by hand because a format width above 65535 panics.
                let padding = " ".repeat(width - cell.chars().count());
                line.extend(match align {
                    Align::Left => [cell, &padding, "  "],
                    Align::Right => [&padding, cell, "  "],
                });
            }
            f.write_str(line.trim_end_matches(' '))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_by_characters() {
        let mut table = Table::new(&[("name", Align::Left), ("ν²", Align::Right)]);
        table.row(["randu", "118"]);
        table.row(["a"]);
        assert_eq!(table.to_string(), "name    ν²\nrandu  118\na");
    }
}
