//! The words that say what a number is measured in, or which sign it has.

use super::currency::{CURRENCIES, CURRENCY_CODES};
use super::words::{is_one_of, seconds_in, starts_with_unit};

const SIGNS: &str = "loss losses deficit debit credit cr dr negative minus short shortage backlog \
    backordered overdrawn";

/// The runs of letters in `text`, and the symbols that are units.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let is_symbol = |c: char| "%‰".contains(c) || CURRENCIES.contains(&c);
    let words = text.split(|c: char| !c.is_alphabetic());
    words
        .filter(|it| !it.is_empty())
        .chain(text.matches(is_symbol))
}

pub fn is_sign(word: &str) -> bool {
    is_one_of(word, SIGNS)
}

/// A capital letter alone is more often a name, as in "Machine B".
pub fn is_unit(word: &str) -> bool {
    let is_initial = word.len() == 1 && word.starts_with(char::is_uppercase);
    !is_initial
        && (starts_with_unit(word)
            || size(word).is_some()
            || CURRENCY_CODES.contains(&word)
            || word.starts_with(CURRENCIES)
            || is_one_of(
                word,
                "‰ cent euro pound mile feet foot metre meter ton tonne litre liter",
            ))
}

/// What the unit measures, and how large it is. "m" may be minutes or metres, and "kB" 1000 or 1024
/// bytes, so they have no size.
fn size(word: &str) -> Option<(&'static str, f64)> {
    const SCALES: [(&str, [&str; 4]); 6] = [
        ("bits", ["bit", "kbit", "mbit", "gbit"]),
        ("rate", ["bps", "kbps", "mbps", "gbps"]),
        ("count", ["", "thousand", "million", "billion"]),
        (
            "length",
            ["mm", "metre meter", "km kilometre kilometer", ""],
        ),
        ("mass", ["mg", "gram", "kg kilogram", "tonne"]),
        ("energy", ["wh", "kwh", "mwh", "gwh"]),
    ];
    let scaled = SCALES.iter().find_map(|(what, steps)| {
        let step = steps.iter().position(|it| is_one_of(word, it))?;
        Some((*what, 1000f64.powi(step as i32)))
    });
    let seconds = match word {
        "ms" | "msec" => Some(1e-3),
        "m" | "M" => None,
        _ => seconds_in(word),
    };
    scaled.or(seconds.map(|it| ("time", it)))
}

/// For texts that differ only in one unit, what each one's numbers must be multiplied by for all to
/// be in one of those units, and which text has that unit.
pub fn factors(texts: &[&str]) -> Option<(Vec<f64>, usize)> {
    let all = Vec::from_iter(texts.iter().map(|it| Vec::from_iter(tokens(it))));
    all.iter()
        .all(|it| it.len() == all[0].len())
        .then_some(())?;
    let mut changing = (0..all[0].len()).filter(|&at| all.iter().any(|it| it[at] != all[0][at]));
    let at = changing.next().filter(|_| changing.next().is_none())?;
    let sizes = all
        .iter()
        .map(|it| size(it[at]))
        .collect::<Option<Vec<_>>>()?;
    sizes.iter().all(|it| it.0 == sizes[0].0).then_some(())?;
    let offset = all[0][at].as_ptr().addr() - texts[0].as_ptr().addr();
    let before = texts[0][..offset].trim_end();
    let power = if before.ends_with('/') || before.to_lowercase().ends_with("per") {
        -1
    } else {
        1
    };
    let sizes = Vec::from_iter(sizes.iter().map(|it| it.1.powi(power)));
    let least = (0..sizes.len()).min_by(|&a, &b| sizes[a].total_cmp(&sizes[b]))?;
    let factor = |size: &f64| (size / sizes[least] * 1e6).round() / 1e6;
    Some((sizes.iter().map(factor).collect(), least))
}
