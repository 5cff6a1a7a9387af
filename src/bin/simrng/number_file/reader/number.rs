//! Reads one cell.

use super::Error;

/// The most characters in a number. The exact decimal form of any double fits.
const LONGEST_NUMBER: usize = 1100;

/// A number as it was printed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    /// The nearest double, which is finite.
    pub value: f64,
    /// The exact value of a whole number that is not negative and has every digit printed: `12`
    /// and `12.0`, but not a spreadsheet's `1.23457E+11`.
    pub integer: Option<u128>,
    /// The place of the last printed digit: 6 for `0.250000`, 4 for `0.123D-01`, 0 for `12`.
    pub decimals: i32,
    /// Where it stands, counted from 1.
    pub line: u64,
}

impl Number {
    /// Reads a decimal number with a point or a comma, and an exponent in C's or Fortran's style,
    /// or an integer in hexadecimal.
    pub(super) fn parse(cell: &str, line: u64) -> Option<Self> {
        if cell.len() > LONGEST_NUMBER {
            return None;
        }
        if let Some(hex) = cell.strip_prefix("0x").or(cell.strip_prefix("0X")) {
            let integer = u128::from_str_radix(hex, 16).ok()?;
            return Some(Self {
                value: integer as f64,
                integer: Some(integer),
                decimals: 0,
                line,
            });
        }
        let (whole, rest) = split_digits(cell.strip_prefix(['+', '-']).unwrap_or(cell));
        let (fraction, rest) = rest
            .strip_prefix(['.', ','])
            .map_or(("", rest), split_digits);
        let exponent: i16 = match rest.as_bytes() {
            [] => 0,
            [b'e' | b'E' | b'd' | b'D' | b'q' | b'Q', ..] => rest[1..].parse().ok()?,
            // Fortran drops the letter to make room for a third digit.
            [b'+' | b'-', _, _, _] if !fraction.is_empty() => rest.parse().ok()?,
            _ => return None,
        };
        let value: f64 = cell.parse().ok().or_else(|| {
            let sign = if cell.starts_with('-') { "-" } else { "" };
            format!("{sign}{whole}.{fraction}e{exponent}").parse().ok()
        })?;
        let decimals = fraction.len() as i32 - i32::from(exponent);
        let may_be_whole = value >= 0.0 && value.fract() == 0.0;
        value.is_finite().then(|| Self {
            value,
            integer: may_be_whole
                .then(|| exact_integer(whole, fraction, decimals))
                .flatten(),
            decimals,
            line,
        })
    }

    /// The value, which must be an integer from 0 to 2⁶⁴ − 1.
    pub fn word(&self) -> Result<u64, Error> {
        let cause = match self.integer.map(u64::try_from) {
            Some(Ok(word)) => return Ok(word),
            _ if self.value < 0.0 => "is negative",
            _ if self.value.fract() != 0.0 => {
                "is not whole, but earlier numbers are; pass over a heading with --skip"
            }
            None if self.value < u64::MAX as f64 => {
                "has lost digits to its exponent; save it in full"
            }
            _ => "is above 2^64-1",
        };
        Err(Error::at(self.line, format!("{:?} {cause}", self.value)))
    }

    /// The value, which must lie in [0, 1].
    pub fn uniform(&self) -> Result<f64, Error> {
        if (0.0..=1.0).contains(&self.value) {
            return Ok(self.value.abs()); // Not -0.
        }
        let cause = match self.integer {
            Some(integer) => format!(
                "{integer} lies outside [0, 1]; scale integers to uniforms, choose a column with \
                 --column, or pass over a heading with --skip"
            ),
            None => format!("{:?} lies outside [0, 1]", self.value),
        };
        Err(Error::at(self.line, cause))
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn exact_integer(whole: &str, fraction: &str, decimals: i32) -> Option<u128> {
    let units = (whole.len() + fraction.len()).saturating_sub(usize::try_from(decimals).ok()?);
    let mut digits = whole.bytes().chain(fraction.bytes()).map(|b| b - b'0');
    let integer = digits.by_ref().take(units).try_fold(0u128, |sum, digit| {
        sum.checked_mul(10)?.checked_add(digit.into())
    })?;
    digits.all(|digit| digit == 0).then_some(integer)
}

/// Whether a cell that is no number stands where one should be, so that it must never be passed
/// over as a heading.
pub fn is_spoilt(cell: &str) -> bool {
    const MISSING: [&str; 8] = ["nan", "na", "n/a", "inf", "infinity", "null", "none", "nil"];
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}']);
    MISSING
        .iter()
        .any(|word| unsigned.eq_ignore_ascii_case(word))
        || matches!(unsigned.as_bytes(), [b'0', b'.' | b',', ..])
        || unsigned.starts_with(|c: char| c.is_numeric() && !c.is_ascii())
        || is_spreadsheet_error(cell)
}

pub fn is_spreadsheet_error(text: &str) -> bool {
    const ERRORS: [&str; 7] = [
        "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
    ];
    ERRORS.iter().any(|error| text.starts_with(error))
}
