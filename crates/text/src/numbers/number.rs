//! Reads one cell.

use super::error::{Error, quoted};
use crate::numeral::Numeral;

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
    /// Reads a numeral or an integer in hexadecimal. A point or a comma is always the decimal mark.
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
        let cell = cell.strip_suffix(',').unwrap_or(cell);
        let numeral =
            Numeral::read(cell).filter(|it| it.text.len() == cell.len() && !it.is_grouped())?;
        let (whole, fraction, value) = (numeral.whole, numeral.fraction, numeral.value());
        let exponent = i16::try_from(numeral.exponent.unwrap_or(0)).ok()?;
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

    /// The value divided by `modulus`. It must be a whole number below `modulus`.
    pub fn share_of(&self, modulus: u128) -> Result<f64, Error> {
        if self.value.fract() != 0.0 {
            let cause = format!(
                "{:?} is not whole, and --modulus is only for integers",
                self.value
            );
            return Err(Error::at(self.line, cause));
        }
        match u128::from(self.word()?) {
            integer if integer < modulus => Ok(integer as f64 / modulus as f64),
            integer => Err(Error::at(
                self.line,
                format!(
                    "{integer} is not below the modulus, {modulus}; give --modulus one more than \
                     the largest integer that can occur"
                ),
            )),
        }
    }

    /// The value, which must lie in [0, 1].
    pub fn uniform(&self) -> Result<f64, Error> {
        if (0.0..=1.0).contains(&self.value) {
            return Ok(self.value.abs()); // Not -0.
        }
        let cause = match self.integer {
            Some(integer) => format!(
                "{integer} lies outside [0, 1]; if the numbers are integers, give their modulus with \
                 --modulus; otherwise choose a column with --column, or pass over a heading with --skip"
            ),
            None => format!("{:?} lies outside [0, 1]", self.value),
        };
        Err(Error::at(self.line, cause))
    }
}

fn exact_integer(whole: &str, fraction: &str, decimals: i32) -> Option<u128> {
    let units = (whole.len() + fraction.len()).saturating_sub(usize::try_from(decimals).ok()?);
    let mut digits = whole.bytes().chain(fraction.bytes()).map(|b| b - b'0');
    let integer = digits.by_ref().take(units).try_fold(0u128, |sum, digit| {
        sum.checked_mul(10)?.checked_add(digit.into())
    })?;
    digits.all(|digit| digit == 0).then_some(integer)
}

/// Whether a cell that is not a number stands where one should be. Such a cell must never be passed
/// over as a heading.
pub fn is_spoilt(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}']);
    is_bad_value(cell)
        || matches!(cell, ".." | "..." | "…")
        || matches!(unsigned.as_bytes(), [b'0', b'.' | b',', ..])
        || unsigned.starts_with(|c: char| c.is_numeric() && !c.is_ascii())
}

/// Whether a cell is what a program writes for a value that is missing or could not be computed.
fn is_bad_value(cell: &str) -> bool {
    const WORDS: [&str; 11] = [
        "nan", "na", "n/a", "<na>", "na_real_", "inf", "infinity", "null", "none", "nil", "missing",
    ];
    // These come from Microsoft's C library, and from LibreOffice.
    const OPENINGS: [&str; 3] = ["nan(", "1.#", "Err:5"];
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}']);
    WORDS.iter().any(|word| unsigned.eq_ignore_ascii_case(word))
        || OPENINGS.iter().any(|opening| unsigned.starts_with(opening))
        || is_spreadsheet_error(cell)
}

/// Whether `text` starts with an error such as `#DIV/0!` or `#N/A`, in any language.
pub fn is_spreadsheet_error(text: &str) -> bool {
    const NOT_AVAILABLE: [&str; 5] = ["N/A", "NV", "N/D", "N/B", "I/T"];
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let word = rest.split([' ', '\t', ',', ';']).next().unwrap_or("");
    let is_shouted = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    NOT_AVAILABLE.contains(&word) || (is_shouted && word.ends_with(['!', '?']))
}

/// Says why a cell cannot be read. `may_be_heading` says whether its line is the first of the data.
pub(super) fn refusal(cell: &str, line: u64, may_be_heading: bool) -> Error {
    let advice = match cell {
        _ if is_bad_value(cell) => {
            ": it is a bad value, which a program writes when it has no result; correct it or remove it".into()
        }
        ".." | "..." | "…" => ": the printout leaves numbers out here; save them all to a file instead".into(),
        "*" => ": MATLAB printed the numbers scaled and shortened; print them again after `format long g`".into(),
        _ if cell.starts_with("**") => ": Fortran writes stars when a value is too wide for its format".into(),
        _ if may_be_heading => format!("; if this line is a heading, pass --skip {line}"),
        _ => String::new(),
    };
    Error::at(line, format!("{} is not a number{advice}", quoted(cell)))
}
