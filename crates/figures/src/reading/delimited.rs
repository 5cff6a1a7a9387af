//! Rows of CSV and the like, whose columns are found by counting.

/// The character between the fields, if the line is such a row.
pub fn delimiter(line: &str) -> Option<char> {
    let is_row = |&delimiter: &char| {
        let fields = &fields(line, delimiter)[1..];
        let is_one_number = |field: &&str| field.trim().parse::<f64>().is_ok();
        // Prose has commas too, but with spaces after them and words between them.
        let is_tight = !line.contains("  ") && !fields.iter().any(|field| field.starts_with(' '));
        let has_digits = |field: &&&str| field.contains(|c: char| c.is_ascii_digit());
        let is_numbers =
            fields.iter().any(is_one_number) && fields.iter().filter(has_digits).all(is_one_number);
        !fields.is_empty() && (is_tight || is_numbers)
    };
    let may_be_row = line.contains([';', ',']) && !line.contains(['=', '(', '[']);
    [';', ','].into_iter().filter(|_| may_be_row).find(is_row)
}

/// A delimiter inside quotes is text.
pub fn fields(line: &str, delimiter: char) -> Vec<&str> {
    let mut is_quoted = false;
    let ends_field = |c: char| {
        is_quoted ^= c == '"';
        c == delimiter && !is_quoted
    };
    line.split(ends_field).collect()
}

/// The number of the field that has the byte `at`, from 0.
pub fn field_at(line: &str, delimiter: char, at: usize) -> usize {
    fields(&line[..at], delimiter).len() - 1
}
