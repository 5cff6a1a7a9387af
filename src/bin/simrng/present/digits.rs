//! Writes a mean with no more digits than its interval supports.

use experiment::Sample;

/// The half-width is given to this many significant digits, and the mean to the same place.
const DIGITS: i32 = 2;

/// A sample's mean, and what follows it: a half-width, or for a share, the ends of its interval.
pub fn estimate(sample: &Sample, confidence: f64) -> [String; 2] {
    if sample.is_share() && sample.count > 1 {
        return between(sample.mean(), sample.interval(confidence));
    }
    let [mean, half_width] = interval(sample.mean(), sample.half_width(confidence));
    [mean, format!(" ± {half_width}")]
}

/// A value, and then the ends of an interval that need not be even. An unknown end is "?".
pub fn between(value: f64, [low, high]: [f64; 2]) -> [String; 2] {
    let half_width = (high - value).max(value - low);
    let [value, low, high] = [value, low, high].map(|it| {
        if it.is_nan() {
            "?".into()
        } else {
            beside(it, half_width)
        }
    });
    [value, format!(" ({low} to {high})")]
}

/// The mean and the half-width. An unknown half-width is "?".
pub fn interval(mean: f64, half_width: f64) -> [String; 2] {
    // So small a spread comes only from rounding in binary.
    let half_width = if half_width < 1e-14 * mean.abs() {
        0.0
    } else {
        half_width
    };
    if !half_width.is_finite() || half_width == 0.0 {
        return [
            plain(mean),
            if half_width == 0.0 { "0" } else { "?" }.into(),
        ];
    }
    [mean, half_width].map(|value| beside(value, half_width))
}

/// `value`, rounded at the last digit that is given of `half_width`.
pub fn beside(value: f64, half_width: f64) -> String {
    if !half_width.is_finite() || half_width == 0.0 || !value.is_finite() {
        return plain(value);
    }
    let rounded = format!("{half_width:.*e}", DIGITS as usize - 1);
    let exponent: i32 = rounded
        .split_once('e')
        .and_then(|(_, exponent)| exponent.parse().ok())
        .unwrap_or(0);
    let place = exponent + 1 - DIGITS;
    let text = match place {
        -7..=0 => format!("{value:.*}", -place as usize),
        1..=6 => format!(
            "{:.0}",
            (value / 10f64.powi(place)).round() * 10f64.powi(place)
        ),
        _ if value == 0.0 => "0".into(),
        _ => format!(
            "{value:.*e}",
            (value.abs().log10().floor() as i32 - place).clamp(0, 15) as usize
        ),
    };
    match text.trim_matches(['-', '0', '.']).is_empty() {
        true => text.replace('-', ""),
        false => text,
    }
}

/// A number with at most ten significant digits, which hides the errors of adding in binary.
pub fn plain(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    match rounded.abs() {
        0.0 | 1e-6..1e15 => format!("{}", rounded + 0.0),
        _ => format!("{rounded:e}"),
    }
}

pub fn percent(part: f64) -> String {
    plain(100.0 * part) + "%"
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_mean_stops_where_the_half_width_does() {
        for (mean, half_width, expected) in [
            (0.49876, 0.03141, "0.499 ± 0.031"),
            (0.49876, 0.0996, "0.50 ± 0.10"),
            (12345.6, 123.0, "12350 ± 120"),
            (-0.0001, 0.25, "0.00 ± 0.25"),
            (1.23456e-9, 2.1e-11, "1.235e-9 ± 2.1e-11"),
            (0.1 + 0.2, 0.0, "0.3 ± 0"),
            (10.0, 8.3e-16, "10 ± 0"),
            (7.0, f64::NAN, "7 ± ?"),
        ] {
            assert_eq!(super::interval(mean, half_width).join(" ± "), expected);
        }
    }
}
