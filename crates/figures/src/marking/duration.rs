//! A duration in parts, such as `2 h 5 min`, `2m26s` or `6d 02:26`.

use crate::reading::words::seconds_in;

use super::spot::{Spot, literal};

/// The cells of a duration that starts with a unit, each with its unit in seconds.
pub struct Duration(Vec<(usize, f64)>);

impl Duration {
    /// The one of which the spot is a later part.
    pub fn around(spot: &Spot) -> Option<Self> {
        (0..spot.cell)
            .filter(|it| !spot.names.contains(it))
            .find_map(|first| {
                let mut parts = vec![(first, unit(spot, first)?)];
                while let Some(next) = next_part(spot, parts[parts.len() - 1]) {
                    parts.push(next);
                }
                (first + parts.len() > spot.cell).then_some(Self(parts))
            })
    }

    pub fn parts(&self) -> usize {
        self.0.len()
    }

    /// Matches its line, and adds up the parts in the unit of the last. Leading parts may be missing.
    pub fn pattern(&self, spot: &Spot) -> String {
        let (last, least) = self.0[self.0.len() - 1];
        let part = |&(cell, seconds): &(usize, f64)| {
            let number = format!(r"(?<times_{}>[.\d]+)\s*", (seconds / least).round());
            let word = word_after(spot, cell);
            let word = match word.strip_suffix('s').unwrap_or(word) {
                stem if stem.len() > 1 => literal(stem).replace(r"\s*", "s?"),
                _ => word.into(),
            };
            match spot.piece(cell + 1) {
                _ if cell == last && spot.piece(cell) == ":" => number,
                _ if cell == last => number + &word + r"\b",
                ":" => number + ":",
                _ => format!(r"(?:{number}{word},?\s*)?"),
            }
        };
        (spot.at(self.0[0].0)).start(&String::from_iter(self.0.iter().map(part)))
    }
}

fn word_after<'a>(spot: &Spot<'a>, cell: usize) -> &'a str {
    let mut words = spot
        .piece(cell + 1)
        .trim_start()
        .split(|c: char| !c.is_alphabetic());
    words.next().unwrap_or_default()
}

fn unit(spot: &Spot, cell: usize) -> Option<f64> {
    seconds_in(word_after(spot, cell))
}

fn next_part(spot: &Spot, (cell, seconds): (usize, f64)) -> Option<(usize, f64)> {
    let next = Some(cell + 1).filter(|&it| it < spot.cells.len())?;
    let between = spot.piece(next).trim();
    let starts_clock = next + 1 < spot.cells.len() && spot.piece(next + 1) == ":";
    let own = match between {
        ":" => seconds / 60.0,
        _ if starts_clock => match seconds_in(between.trim_end_matches(','))? {
            86_400.0 => 3600.0,
            3600.0 => 60.0,
            _ => return None,
        },
        _ => seconds_in(between).and(unit(spot, next))?,
    };
    (own < seconds).then_some((next, own))
}
