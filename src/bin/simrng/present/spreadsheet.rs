//! CSV files that a spreadsheet opens with the model's words as text.

use serde_json::Value;

use crate::Result;

/// A spreadsheet would run a cell that starts like a formula. An apostrophe makes it text.
pub fn text(text: &str) -> String {
    match text.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{text}"),
        false => text.to_owned(),
    }
}

/// The value of a varied name. A number stays one, even with a sign.
pub fn setting(value: &str) -> String {
    match value.parse().is_ok_and(f64::is_finite) {
        true => value.to_owned(),
        false => text(value),
    }
}

/// A missing value is an empty cell.
pub fn number(value: f64) -> String {
    match value.abs() {
        size if size.is_nan() => String::new(),
        0.0 | 1e-6..1e15 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// A row for each JSON object, with the keys as headings. A mark is shown by its cause.
pub fn of_objects(rows: &[Value]) -> Result<String> {
    let cell = |value: &Value| match value {
        Value::String(words) => text(words),
        Value::Null => String::new(),
        Value::Object(mark) => mark["cause"].as_str().unwrap_or_default().into(),
        other => other.to_string(),
    };
    let rows = rows.iter().filter_map(Value::as_object);
    let headings = rows
        .clone()
        .take(1)
        .map(|row| row.keys().cloned().collect());
    csv(headings.chain(rows.map(|row| row.values().map(cell).collect())))
}

pub fn csv(rows: impl Iterator<Item = Vec<String>>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row)?;
    }
    let text = String::from_utf8(writer.into_inner().map_err(|error| error.into_error())?)?;
    // Without a byte-order mark, Excel does not read UTF-8.
    Ok(if text.is_ascii() {
        text
    } else {
        format!("\u{feff}{text}")
    })
}
