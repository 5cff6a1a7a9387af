//! A matrix that was too wide for the screen, and so was printed a few columns at a time.
//!
//! MATLAB and Octave head each block of columns with "Columns 1 through 6", and R with `[,1] [,2]`.

use super::error::Error;
use super::lines::Line;

/// The number of the first column below this line, if the line heads a block.
pub fn first_column(line: &Line) -> Option<usize> {
    let mut words = line.text.split_whitespace();
    match words.next()? {
        "Column" | "Columns" => {
            let first = words.next()?.trim_end_matches(':').parse().ok()?;
            match words.next() {
                None | Some("through" | "and") => Some(first),
                Some(_) => None,
            }
        }
        word => word.strip_prefix("[,")?.strip_suffix(']')?.parse().ok(),
    }
}

/// Removes the heading of each block, and joins the parts of each row.
pub fn join(lines: Vec<Line>) -> Result<Vec<Line>, Error> {
    let mut joined: Vec<Line> = Vec::new();
    // Where the present matrix starts in `joined`, and how many rows its first block has.
    let (mut start, mut height) = (0, 0);
    let mut blocks = lines.chunk_by(|_, next| first_column(next).is_none());
    let titles = lines.first().filter(|line| first_column(line).is_none());
    joined.extend(
        titles
            .and_then(|_| blocks.next())
            .unwrap_or_default()
            .iter()
            .cloned(),
    );
    for block in blocks {
        let rows: Vec<_> = block[1..]
            .iter()
            .filter(|line| line.comment().is_none())
            .collect();
        let is_first = first_column(&block[0]) == Some(1);
        if is_first {
            (start, height) = (joined.len(), rows.len());
        }
        // The parts of a single row are in order already, and apart they keep their line numbers.
        if is_first || height <= 1 {
            joined.extend(rows.into_iter().cloned());
        } else if rows.len() == height {
            for (row, part) in joined[start..].iter_mut().zip(rows) {
                row.set_text(format!("{} {}", row.row(), part.row()));
            }
        } else {
            let cause = format!(
                "these columns have {} rows, but the first columns have {height}; remove any text \
                 that is not part of the matrix",
                rows.len()
            );
            return Err(Error::at(block[0].number, cause));
        }
    }
    Ok(joined)
}
