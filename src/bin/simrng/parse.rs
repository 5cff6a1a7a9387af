//! Values that several subcommands take.

use std::ops::RangeInclusive;
use std::path::Path;

use simrng::generators::{Generator, parse_integer};

use crate::{Result, output};

/// The generator that `spec` names. Prints its warnings.
pub fn generator(spec: &str) -> Result<Generator> {
    let generator: Generator = spec.parse().map_err(|error| match Path::new(spec).is_file() {
        true => format!("{spec} is a file, not a spec; to test its numbers, use `simrng test --input {spec}`"),
        false => format!("{error}"),
    })?;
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
