//! Values that several subcommands take.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::Path;

use simrng::generators::{Generator, parse_integer};

use crate::{Result, output};

/// The generator that `spec` names. Prints its warnings.
pub fn generator(spec: &str) -> Result<Generator> {
    let generator: Generator = match spec.parse() {
        Err(_) if Path::new(spec).is_file() => {
            let advice = format!("`simrng test` and `simrng plot` read a file with --input {spec}");
            return Err(format!("{spec} is a file, not a spec; {advice}").into());
        }
        parsed => parsed?,
    };
    generator.warnings().iter().for_each(output::warn);
    Ok(generator)
}

/// A `value_parser` for integers as specs write them: `1e6`, `2^31-1`, `0xff`, `1_000`.
pub fn integer<T: TryFrom<i128>>(text: &str) -> Result<T> {
    let integer = parse_integer(text)?;
    T::try_from(integer).map_err(|_| match T::try_from(-1) {
        Err(_) if integer < 0 => "it must not be negative".into(),
        _ => "it is too large".into(),
    })
}

/// A `value_parser` like [`integer`], for a value that must lie within `bounds`.
pub fn within<T>(bounds: RangeInclusive<T>) -> impl Fn(&str) -> Result<T> + Clone
where
    T: TryFrom<i128> + PartialOrd + Clone + Display,
{
    move |text| {
        let value = T::try_from(parse_integer(text)?).ok();
        let refusal = || format!("it must be from {} to {}", bounds.start(), bounds.end()).into();
        value
            .filter(|value| bounds.contains(value))
            .ok_or_else(refusal)
    }
}

/// A `value_parser` for `3`, or for `2..8` with both ends included.
pub fn range<T: TryFrom<i128> + PartialOrd>(text: &str) -> Result<RangeInclusive<T>> {
    // As an integer, 1-6 would be a subtraction.
    if let Some((low, high)) = text.split_once('-')
        && [low, high]
            .iter()
            .all(|end| end.trim().parse::<u128>().is_ok())
    {
        return Err(format!("write a range as {low}..{high}").into());
    }
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let range = integer(low)?..=integer(high.strip_prefix('=').unwrap_or(high))?;
    if range.is_empty() {
        return Err("the lower end must come first".into());
    }
    Ok(range)
}

/// Every value in a list such as `1,3..5`, which `option` gave and which may hold at most `most`.
pub fn expand(option: &str, ranges: &[RangeInclusive<u64>], most: usize) -> Result<Vec<u64>> {
    let values: Vec<_> = ranges.iter().cloned().flatten().take(most + 1).collect();
    if values.len() > most {
        return Err(format!("{option} may list at most {most} values").into());
    }
    Ok(values)
}

/// A `value_parser` for a part of the unit interval, such as `0.700..0.701` or `0..1/8`.
pub fn interval(text: &str) -> Result<Range<f64>> {
    let number = |end: &str| {
        let (top, bottom) = end.split_once('/').unwrap_or((end, "1"));
        Some(top.trim().parse::<f64>().ok()? / bottom.trim().parse::<f64>().ok()?)
    };
    let ends = text
        .split_once("..")
        .and_then(|(low, high)| number(low).zip(number(high)));
    match ends {
        Some((low, high)) if 0.0 <= low && low < high && high <= 1.0 => Ok(low..high),
        _ => Err("expected a rising range within 0..1, such as 0.700..0.701".into()),
    }
}
