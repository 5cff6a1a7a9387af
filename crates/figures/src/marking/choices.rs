//! The options for a figure that is printed in several forms. Each is tried on those forms first, and
//! is offered only if it gives what it promises.

use super::spot::{NUMBER, Spot, group_name};
use crate::reading::units::factors;

/// One way in which the figure is printed.
pub struct Variant<'a> {
    pub spot: Spot<'a>,
    /// The words that set it apart.
    pub words: &'a str,
    /// Matches this form alone. [`DIGITS`] stands for the number.
    pub pattern: String,
}

/// The group that takes the number.
pub const DIGITS: &str = r"([-+]?[.,\d]+(?:[DEe][-+]?\d+)?)";

pub type Choice = (String, String);

/// An option for each of the first two forms, unless it would take another line where its form is
/// missing. `when` goes before "first" and "second".
pub fn one_each(when: &str, variants: &[Variant]) -> Vec<Choice> {
    let own = ["first", "second"].iter().zip(variants);
    own.filter(|(_, own)| !variants.iter().any(|it| it.spot.is_missed_by(&own.pattern)))
        .map(|(which, it)| (format!("{when} {which}"), it.spot.quoted(&it.pattern)))
        .collect()
}

/// The option that multiplies the number of each form by its factor.
pub fn scaled(variants: &[Variant], factors: &[f64]) -> Option<String> {
    let part = |(variant, &factor): (&Variant, &f64)| {
        let name = format!("(?<{}>", group_name(factor));
        match factor == 1.0 {
            true => variant.pattern.clone(),
            false => (variant.pattern).replacen(DIGITS, &DIGITS.replacen('(', &name, 1), 1),
        }
    };
    let pattern = Vec::from_iter(variants.iter().zip(factors).map(part)).join("|");
    let mut forms = variants.iter().zip(factors);
    forms
        .all(|(it, &factor)| it.spot.is_picked_by(&pattern, factor))
        .then(|| variants[0].spot.quoted(&pattern))
}

/// The option that brings all the forms to one unit, if their units are known. `when` goes
/// before the words that have that unit.
pub fn converted(when: &str, variants: &[Variant]) -> Option<Choice> {
    let (factors, least) = factors(&Vec::from_iter(variants.iter().map(|it| it.words)))?;
    let words = Vec::from_iter(variants[least].words.split_whitespace()).join(" ");
    let when = format!("{when} \"{words}\"");
    Some((when, scaled(variants, &factors)?))
}

/// The option that takes the number as it stands, in every replication.
pub fn as_printed(when: &str, spots: &[&Spot]) -> Option<Choice> {
    let bare = Spot {
        heading: "",
        ..spots[0].clone()
    };
    let patterns = [
        spots[0].pattern_for(NUMBER),
        bare.pattern_for(NUMBER),
        bare.pattern_across_lines(),
    ];
    let pattern =
        (patterns.iter()).find(|it| spots.iter().all(|spot| spot.is_picked_by(it, 1.0)))?;
    Some((when.into(), spots[0].quoted(pattern)))
}
