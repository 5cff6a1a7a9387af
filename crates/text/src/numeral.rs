//! The one reader of numerals, in the spellings of C, Fortran and the common locales.

/// What may stand between groups of three digits. A plain space may not, since it parts numbers.
const GROUP_MARKS: [char; 8] = [',', '.', '\'', '’', '_', '\u{a0}', '\u{202f}', '\u{2009}'];

/// What a numeral shows of its decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// Nothing: `12`, `12'057`.
    Whole,
    /// `0.43`, `1,234.5`, `1,234,567`.
    Point,
    /// `0,43`.
    Comma,
    /// `1.234,5`, `1.234.567`.
    GroupingPoints,
    /// `1.234`, which has the value of a decimal, but may mean 1234.
    PointOrThousands,
    /// `1,234`, likewise.
    CommaOrThousands,
}

/// A number as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Numeral<'a> {
    /// All of it, from its sign to its exponent.
    pub text: &'a str,
    /// What stands before the decimal mark, without the sign.
    pub whole: &'a str,
    pub fraction: &'a str,
    pub exponent: Option<i32>,
    pub notation: Notation,
}

impl<'a> Numeral<'a> {
    /// The longest numeral with which `text` starts.
    pub fn read(text: &'a str) -> Option<Self> {
        let unsigned = without_sign(text);
        let (whole, group) = grouped(unsigned).unwrap_or((digits(unsigned), None));
        let rest = &unsigned[whole.len()..];
        let mark = rest.chars().next().filter(|&mark| {
            let is_decimal = ['.', ','].contains(&mark) && Some(mark) != group;
            // Only Fortran ends a number with its point, and it does not group digits.
            is_decimal && (mark == '.' && group.is_none() || !digits(&rest[1..]).is_empty())
        });
        let fraction = mark.map_or("", |_| digits(&rest[1..]));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let rest = &rest[usize::from(mark.is_some()) + fraction.len()..];
        let (exponent, after) = exponent(rest, !fraction.is_empty()).unzip();
        let may_be_thousands = can_lead(whole) && fraction.len() == 3 && exponent.is_none();
        Some(Self {
            text: &text[..text.len() - after.unwrap_or(rest).len()],
            whole,
            fraction,
            exponent,
            notation: match (group, mark.filter(|_| !fraction.is_empty())) {
                (Some('.'), _) => Notation::GroupingPoints,
                (_, Some('.')) if may_be_thousands => Notation::PointOrThousands,
                (_, Some(',')) if may_be_thousands => Notation::CommaOrThousands,
                (_, Some(',')) => Notation::Comma,
                (Some(','), _) | (_, Some(_)) => Notation::Point,
                _ => Notation::Whole,
            },
        })
    }

    /// Whether marks stand between the thousands of its whole part.
    pub fn is_grouped(&self) -> bool {
        !self.whole.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The nearest double, which is infinite if the number is too large.
    pub fn value(&self) -> f64 {
        self.text.parse().unwrap_or_else(|_| {
            let is_negative = self.text.starts_with(['-', '−']);
            let sign = if is_negative { "-" } else { "" };
            let whole = self.whole.replace(GROUP_MARKS, "");
            let (fraction, exponent) = (self.fraction, self.exponent.unwrap_or(0));
            let plain = format!("{sign}0{whole}.{fraction}e{exponent}");
            plain.parse().expect("it is in Rust's spelling")
        })
    }
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-', '−']).unwrap_or(text)
}

fn digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// Whether these digits can stand before a first mark for thousands.
fn can_lead(digits: &str) -> bool {
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// The whole part of `text` and the mark between its thousands, if that mark can mean nothing else.
fn grouped(text: &str) -> Option<(&str, Option<char>)> {
    let first = digits(text);
    let mark = text[first.len()..].chars().next();
    let mark = mark.filter(|mark| can_lead(first) && GROUP_MARKS.contains(mark))?;
    let next = |text, marks: &[char]| {
        let group = digits(str::strip_prefix(text, marks)?);
        Some(group.len()).filter(|&length| length > 0)
    };
    let (mut end, mut groups, mut last) = (first.len(), 0, 0);
    while let Some(length) = next(&text[end..], &[mark]) {
        // India writes 12,34,567.
        let is_pair = length == 2 && mark == ',' && first.len() < 3 && last != 3;
        if length != 3 && !is_pair {
            return None;
        }
        (end, groups, last) = (end + mark.len_utf8() + length, groups + 1, length);
    }
    let fraction = next(&text[end..], &['.', ',']);
    let goes_on = fraction.is_some_and(|it| next(&text[end + 1 + it..], &['.', ',']).is_some());
    let may_be_decimal = groups == 1 && fraction.is_none() && ['.', ','].contains(&mark);
    (last == 3 && !goes_on && !may_be_decimal).then(|| (&text[..end], Some(mark)))
}

/// The exponent with which `text` starts, and the text after it.
fn exponent(text: &str, follows_fraction: bool) -> Option<(i32, &str)> {
    let power = |text| {
        let unsigned = without_sign(text);
        let (size, rest) = unsigned.split_at(digits(unsigned).len());
        let sign = if text.starts_with(['-', '−']) {
            -1
        } else {
            1
        };
        (!size.is_empty()).then(|| (sign * size.parse().unwrap_or(i32::MAX), rest))
    };
    match text.as_bytes().first()? {
        b'e' | b'E' => power(&text[1..]),
        // "2d5h" is a duration.
        b'd' | b'D' | b'q' | b'Q' => power(&text[1..])
            .filter(|(_, rest)| follows_fraction || !rest.starts_with(char::is_alphabetic)),
        // Fortran drops the letter to make room for a third digit.
        b'+' | b'-' => power(text).filter(|it| follows_fraction && text.len() - it.1.len() == 4),
        _ => {
            let times = text.strip_prefix(' ').unwrap_or(text);
            let ten = times.strip_prefix(['x', '×', '*', '·'])?;
            let rest = ten.strip_prefix(' ').unwrap_or(ten).strip_prefix("10")?;
            let written = rest.strip_prefix('^').or(rest.strip_prefix("**"));
            written.map_or_else(|| superscript(rest), power)
        }
    }
}

fn superscript(text: &str) -> Option<(i32, &str)> {
    let digit = |c| (0..).zip("⁰¹²³⁴⁵⁶⁷⁸⁹".chars()).find(|it| it.1 == c);
    let (sign, text) = text.strip_prefix('⁻').map_or((1, text), |rest| (-1, rest));
    let digits = text.chars().map_while(digit).take(3);
    let (size, length) = digits.fold((0, 0), |(size, length), (digit, c)| {
        (10 * size + digit, length + c.len_utf8())
    });
    (length > 0).then(|| (sign * size, &text[length..]))
}

#[cfg(test)]
mod tests {
    use super::Notation::*;
    use super::*;

    #[test]
    fn a_numeral_has_a_value_and_shows_what_it_can_of_its_notation() {
        // A bar stands where the numeral ends.
        for (text, value, notation) in [
            ("12|, 5", 12.0, Whole),
            ("−12'057|", -12057.0, Whole),
            ("12\u{202f}057,5|", 12057.5, Comma),
            ("5|'11", 5.0, Whole),
            ("2|d5h", 2.0, Whole),
            ("1.E2|", 100.0, Whole),
            ("0.4005D2|", 40.05, Point),
            ("5.46-101|", 5.46e-101, Point),
            ("5.46|-10", 5.46, Point),
            ("1.5 x 10^-3|", 1.5e-3, Point),
            ("1.5×10⁻¹²|", 1.5e-12, Point),
            ("1.5| x 100", 1.5, Point),
            ("0.123|", 0.123, Point),
            ("1.234e0|", 1.234, Point),
            ("1,234,567|.", 1234567.0, Point),
            ("12,34,567.5|", 1234567.5, Point),
            ("1.234|,5.6", 1.234, PointOrThousands),
            ("6,474|", 6.474, CommaOrThousands),
            ("1234,567|", 1234.567, Comma),
            ("1.234,5|", 1234.5, GroupingPoints),
            ("1.234.567|", 1234567.0, GroupingPoints),
        ] {
            let whole = text.replace('|', "");
            let numeral = Numeral::read(&whole).unwrap();
            let expected = (text.split('|').next().unwrap(), value, notation);
            assert_eq!((numeral.text, numeral.value(), numeral.notation), expected);
        }
        assert!(
            ["", "-", ".", "e5"]
                .map(Numeral::read)
                .iter()
                .all(Option::is_none)
        );
    }
}
