//! Works out what separates the cells of a file.

use super::cells::{Separator, WIDEST};
use super::error::{Error, quoted};
use super::kinds::body;
use super::lines::Line;
use super::number::Number;

/// `has_column` says whether the user chose a column, and so expects more than one.
pub fn detect(head: &[Line], has_column: bool) -> Result<Separator, Error> {
    declared(head).map_or_else(|| guess(head, has_column), Ok)
}

/// Excel's opening line, `sep=;`.
fn declared(head: &[Line]) -> Option<Separator> {
    match head.first()?.text.as_str() {
        "sep=," => Some(Separator::Comma),
        "sep=;" => Some(Separator::Semicolon),
        "sep=\t" => Some(Separator::Tab),
        _ => None,
    }
}

fn guess(head: &[Line], has_column: bool) -> Result<Separator, Error> {
    use Separator::*;
    let is_number = |cell: &str| Number::parse(cell, 0).is_some();
    let divides = |separator: Separator, row: &str| {
        let splits = separator.split(row).nth(1).is_some();
        (splits || row.bytes().last().is_some_and(|byte| separator.is(byte)))
            && separator.split(row).take(WIDEST).any(is_number)
    };
    let spaced_numbers = |cell: &str| Space.width(cell) > 1 && Space.split(cell).all(is_number);

    // A lone number, as on a short last line, says nothing about separators.
    let rows = body(head.iter().filter(|line| !is_number(line.row())));
    if mostly(&rows, |row| divides(Semicolon, row)) {
        return Ok(Semicolon);
    }
    if mostly(&rows, |row| {
        divides(Tab, row) && !Tab.split(row).any(spaced_numbers)
    }) {
        return Ok(Tab);
    }
    // For commas, a lone number does count if it has a comma, because it may be two numbers.
    let rows = body(
        head.iter()
            .filter(|line| line.row().contains(',') || !is_number(line.row())),
    );
    if !mostly(&rows, |row| divides(Comma, row)) || mostly(&rows, has_decimal_commas) {
        return Ok(Space);
    }
    if !has_column && rows.iter().all(|line| may_be_grouped(line.row())) {
        let cause = format!(
            "{} may be one number or several; pass --separator comma if commas separate numbers, \
             and remove them if they group thousands",
            quoted(rows[0].row())
        );
        return Err(Error::at(rows[0].number, cause));
    }
    Ok(Comma)
}

/// Whether there are lines, and `test` holds for at least half of them.
fn mostly(lines: &[&Line], test: impl Fn(&str) -> bool) -> bool {
    !lines.is_empty() && 2 * lines.iter().filter(|line| test(line.row())).count() >= lines.len()
}

/// Whether a row's commas are those of uniforms, as in `0,25` or `2,5E-01`. Taken as separators
/// they would make every other number 0.
fn has_decimal_commas(row: &str) -> bool {
    let is_uniform = |cell: &str| {
        !cell.contains('.') && Number::parse(cell, 0).is_some_and(|n| n.value.abs() < 1.0)
    };
    let cells = Separator::Space.split(row).take(WIDEST);
    let votes: Vec<_> = cells.filter(|c| c.contains(',')).map(is_uniform).collect();
    2 * votes.iter().filter(|&&vote| vote).count() > votes.len()
}

/// Whether a row reads as one integer with commas between its thousands.
fn may_be_grouped(row: &str) -> bool {
    row.trim().split(',').enumerate().all(|(i, group)| {
        (group.len() == 3 || (i == 0 && group.len() < 3))
            && group.bytes().all(|b| b.is_ascii_digit())
    })
}
