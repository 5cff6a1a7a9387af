//! `--vary NAME=VALUES`, and the grid of designs that several of them make.

use std::collections::HashSet;
use std::str::FromStr;

use crate::design::Design;

pub const MOST_DESIGNS: usize = 10_000;

/// simrng gives these names their values.
pub const SEED: &str = "seed";
pub const REPLICATION: &str = "replication";

#[derive(Clone)]
pub struct Varied {
    name: String,
    values: Vec<String>,
}

impl FromStr for Varied {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, list) = text
            .split_once('=')
            .ok_or("write a name, = and its values, as in s=10,20,30 or load=0.5..0.9:0.1")?;
        let mut values = Vec::new();
        for item in list.split(',').map(str::trim) {
            match item
                .split_once("..")
                .and_then(|(first, rest)| Some((Decimal::read(first)?, rest)))
            {
                Some((first, rest)) => {
                    values.extend(
                        range(first, rest).map_err(|why| format!("the range {item} {why}"))?,
                    );
                }
                None if item.is_empty() => return Err("a value is empty".into()),
                None if item
                    .strip_prefix("..")
                    .is_some_and(|it| it.starts_with(char::is_numeric)) =>
                {
                    return Err(format!("the range {item} has no start"));
                }
                None => values.push(item.to_owned()),
            }
            if values.len() > MOST_DESIGNS {
                return Err(format!("there are more than {MOST_DESIGNS} values"));
            }
        }
        let mut seen = HashSet::new();
        if let Some(value) = values.iter().find(|it| !seen.insert(*it)) {
            return Err(format!(
                "the value {value} comes twice. Commas part the values, so write decimals with a point"
            ));
        }
        let name = name.trim().to_owned();
        Ok(Self { name, values })
    }
}

/// Every one of the `chosen` designs with every combination of the `varied` values. The last name
/// changes fastest.
pub fn grid(chosen: Vec<Design>, varied: &[Varied]) -> Result<Vec<Design>, String> {
    let mut seen = HashSet::new();
    for name in chosen[0].names().chain(varied.iter().map(|it| &it.name)) {
        if name.is_empty() || name.contains(['{', '}', '=']) || name.contains(char::is_control) {
            return Err(format!(
                "{name:?} cannot be a varied name. Use a word, with no braces and no ="
            ));
        } else if [SEED, REPLICATION].contains(&name.as_str()) {
            return Err(format!(
                "{name} cannot be varied, since simrng itself gives {{{name}}} a value in each replication. Choose another name, or use -n for more replications"
            ));
        } else if !seen.insert(name) {
            return Err(format!(
                "the name {name} is varied twice. Give all its values at once, as in --vary {name}=1,2,5"
            ));
        }
    }
    let size = (varied.iter()).fold(chosen.len() as f64, |size, it| {
        size * it.values.len() as f64
    });
    if size > MOST_DESIGNS as f64 {
        return Err(format!(
            "the study has {size} designs, and the limit is {MOST_DESIGNS}. Use fewer values, or list the designs that matter with --designs"
        ));
    }
    Ok(varied
        .iter()
        .fold(chosen, |designs, Varied { name, values }| {
            let pairs =
                (designs.iter()).flat_map(|design| values.iter().map(move |it| (design, it)));
            Vec::from_iter(pairs.map(|(design, value)| {
                Design::new(
                    (design.settings().iter().cloned()).chain([(name.clone(), value.clone())]),
                )
            }))
        }))
}

/// A decimal number, held exactly: `digits` over 10 to the power of `places`.
#[derive(Clone, Copy)]
struct Decimal {
    digits: i128,
    places: u32,
}

impl Decimal {
    fn read(text: &str) -> Option<Self> {
        let text = text.trim();
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits = i128::from(format!("{whole}{fraction}").parse::<i64>().ok()?);
        let places = fraction.len() as i32 - i32::from(exponent.parse::<i8>().ok()?);
        Some(Self {
            digits: digits.checked_mul(10i128.checked_pow((-places).max(0) as u32)?)?,
            places: places.max(0) as u32,
        })
    }

    fn digits_at(self, places: u32) -> Option<i128> {
        let digits = (self.digits).checked_mul(10i128.checked_pow(places - self.places)?);
        digits.filter(|it| it.unsigned_abs() < 1 << 120)
    }

    /// Zeros at the end are dropped, down to `fewest` places.
    fn write(mut self, fewest: u32) -> String {
        while self.places > fewest && self.digits % 10 == 0 {
            (self.digits, self.places) = (self.digits / 10, self.places - 1);
        }
        let places = self.places as usize;
        let mut text = format!("{:01$}", self.digits.abs(), places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        if self.digits < 0 {
            format!("-{text}")
        } else {
            text
        }
    }
}

/// `rest` is `LAST` or `LAST:STEP`. The error ends a sentence about the range.
fn range(first: Decimal, rest: &str) -> Result<Vec<String>, String> {
    const FORM: &str = "Write FIRST..LAST:STEP, as in 0.5..0.9:0.1";
    let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
    let last = Decimal::read(last).ok_or(format!("has no number at its end. {FORM}"))?;
    let step = Decimal::read(step).ok_or(format!("has no number for its step. {FORM}"))?;
    let places = first.places.max(last.places).max(step.places);
    if places > 0 && !rest.contains(':') {
        return Err(format!("needs a step. {FORM}"));
    }
    let [Some(start), Some(end), Some(step)] = [first, last, step].map(|it| it.digits_at(places))
    else {
        return Err("has too many digits".into());
    };
    if step == 0 {
        return Err("never ends, since its step is 0".into());
    } else if (end - start).signum() == -step.signum() {
        return Err("is empty, since its step leads away from its end".into());
    }
    let count = (end - start) / step + 1;
    if count > MOST_DESIGNS as i128 {
        return Err(format!(
            "has {count} values, and the limit is {MOST_DESIGNS}"
        ));
    }
    let all = (0..count).map(|at| start + at * step);
    Ok(Vec::from_iter(all.map(|digits| {
        Decimal { digits, places }.write(first.places)
    })))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(options: &[&str]) -> Result<String, String> {
        let varied = options.iter().map(|it| it.parse());
        let designs = grid(
            vec![Design::default()],
            &varied.collect::<Result<Vec<_>, _>>()?,
        )?;
        Ok(Vec::from_iter(designs.iter().map(Design::to_string)).join("|"))
    }

    #[test]
    fn values_are_those_that_a_person_would_type() {
        for (list, expected) in [
            ("0.5..0.9:0.1", "0.5 0.6 0.7 0.8 0.9"),
            ("0.9..1.1:0.1", "0.9 1.0 1.1"),
            ("0..1:0.25", "0 0.25 0.5 0.75 1"),
            ("-0.1..0.15:0.1", "-0.1 0.0 0.1"),
            ("3..1:-1, 7, 10..11", "3 2 1 7 10 11"),
            ("1e-3..2e-3:1e-3,1e2..2e2:1e2", "0.001 0.002 100 200"),
            ("../a.txt,=b,007,a..b", "../a.txt =b 007 a..b"),
        ] {
            let varied: Varied = format!("x={list}").parse().unwrap();
            assert_eq!(varied.values.join(" "), expected);
        }
        assert_eq!(
            names(&["s=1,2", "S=a,b"]).unwrap(),
            "s=1 S=a|s=1 S=b|s=2 S=a|s=2 S=b"
        );
    }

    #[test]
    fn each_mistake_is_named() {
        for (options, cause) in [
            (&["x"][..], "write a name"),
            (&["x="], "is empty"),
            (&["x=1,,2"], "is empty"),
            (&["x=0,5,0,6"], "0 comes twice"),
            (&["x=5..1"], "is empty"),
            (&["x=1..5:0"], "never ends"),
            (&["x=1.."], "no number at its end"),
            (&["x=..5"], "no start"),
            (&["x=1..inf"], "no number at its end"),
            (&["x=0.5..0.9"], "needs a step"),
            (&["x=0..1:1e-9"], "1000000001 values"),
            (&["x=0..1e30:1e-30"], "too many digits"),
            (&["x=1", "x=2"], "varied twice"),
            (&["seed=1,2"], "cannot be varied"),
            (&["{x}=1"], "no braces"),
            (
                &["a=1..5000", "b=1..5000", "c=1..5000"],
                "125000000000 designs",
            ),
        ] {
            let error = names(options).unwrap_err();
            assert!(error.contains(cause), "{options:?}: {error}");
        }
    }
}
