//! Distributions that a table of data defines.
//!
//! | Spec | Definition | Check value |
//! |---|---|--:|
//! | `discrete(values=[1,2,3,4], weights=[1,2,2,1])` | Each value has its weight's share. | 3 |
//! | `piecewise(values=[0,10,40], cumulative=[0,0.5,1])` | Straight lines join these points of F. | 25.57491173 |

use crate::Error;
use crate::error::refuse;
use crate::generators::spec::Arguments;
use crate::variates::discrete::Steps;
use crate::variates::form::{Form, Segment};
use crate::variates::parameters::{LOCATION, Limits, Range, Short};

const MOST_VALUES: usize = 100_000;
const WEIGHT: Range = Range::of(0.0, 1e30);
/// How far from 1 the last cumulative probability may be, since a program may have added it up.
const ROUNDING: f64 = 1e-9;

fn list(arguments: Arguments, key: &str, range: Range, rises: bool) -> Result<Vec<f64>, Error> {
    let items: Vec<f64> = arguments.required(key)?;
    check_items(key, &items, range, rises)?;
    Ok(items)
}

/// Refuses an item that is out of `range`, or that falls where the list `rises`.
fn check_items(key: &str, items: &[f64], range: Range, rises: bool) -> Result<(), Error> {
    if !(1..=MOST_VALUES).contains(&items.len()) {
        refuse!(
            "{key} must have from 1 to {MOST_VALUES} items, not {}",
            items.len()
        );
    }
    for (i, &item) in items.iter().enumerate() {
        let place = i + 1;
        if let Err(fault) = range.check("it", item) {
            refuse!(
                "{key} has a wrong item, number {place}: {}",
                Error::from(fault)
            );
        }
        if rises && i > 0 && item < items[i - 1] {
            let (before, item) = (Short(items[i - 1]), Short(item));
            refuse!("{key} must not fall, but item {place} is {item}, after {before}");
        }
    }
    Ok(())
}

fn check_length(key: &str, items: &[f64], values: &[f64]) -> Result<(), Error> {
    if items.len() != values.len() {
        let (items, values) = (items.len(), values.len());
        refuse!("{key} must have as many items as values has, which is {values}, not {items}");
    }
    Ok(())
}

fn cumulative(arguments: Arguments, values: &[f64]) -> Result<Vec<f64>, Error> {
    let mut cumulative: Vec<f64> = arguments.required("cumulative")?;
    for item in cumulative
        .iter_mut()
        .filter(|item| (1.0..=1.0 + ROUNDING).contains(*item))
    {
        *item = 1.0;
    }
    check_items("cumulative", &cumulative, Range::of(0.0, 1.0), true)?;
    check_length("cumulative", &cumulative, values)?;
    let last = cumulative[cumulative.len() - 1];
    if last < 1.0 - ROUNDING {
        refuse!("cumulative must end with 1, not {}", Short(last));
    }
    Ok(cumulative)
}

/// Each item less the one before it.
fn differences(cumulative: &[f64]) -> impl Iterator<Item = f64> {
    let before = std::iter::once(&0.0).chain(cumulative);
    cumulative
        .iter()
        .zip(before)
        .map(|(total, before)| total - before)
}

pub fn discrete(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    arguments.exclusive("weights", "cumulative")?;
    let values = list(arguments, "values", LOCATION, false)?;
    let shifted = values.iter().map(|value| value + limits.shift);
    let weights = if arguments.has("cumulative") {
        let cumulative = cumulative(arguments, &values)?;
        // The steps then stand exactly where the spec puts them.
        if values.is_sorted() && shifted.clone().all(|value| limits.admits(value)) {
            let steps = Steps::new(shifted.zip(cumulative));
            return Ok(Form::Steps(steps.expect("the last is near 1")));
        }
        differences(&cumulative).collect()
    } else if arguments.has("weights") {
        list(arguments, "weights", WEIGHT, false)?
    } else {
        refuse!("the key `weights` or `cumulative` is missing");
    };
    check_length("weights", &weights, &values)?;
    if weights.iter().all(|&weight| weight == 0.0) {
        refuse!("weights are all 0; at least one must be above 0");
    }
    let mut table: Vec<_> = values.iter().copied().zip(weights).collect();
    table.sort_by(|a, b| a.0.total_cmp(&b.0));
    let shifted = table
        .iter()
        .map(|&(value, weight)| (value + limits.shift, weight));
    match Steps::weighted(shifted.filter(|&(value, _)| limits.admits(value))) {
        Some(steps) => Ok(Form::Steps(steps)),
        None => limits.refuse_as_empty(table[0].0, table[table.len() - 1].0),
    }
}

/// A repeated value is an atom, and so is the first value if its cumulative probability is not 0.
pub fn piecewise(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let values = list(arguments, "values", LOCATION, true)?;
    let cumulative = cumulative(arguments, &values)?;
    let (mut segments, mut total) = (Vec::new(), 0.0);
    for (i, whole) in differences(&cumulative).enumerate() {
        let [start, end] = [i.saturating_sub(1), i].map(|i| values[i] + limits.shift);
        let (low, high) = (start.max(limits.min), end.min(limits.max));
        let share = if start < end {
            (high - low) / (end - start)
        } else {
            1.0
        };
        if low <= high && whole * share > 0.0 {
            segments.push(Segment {
                from: total,
                probability: whole * share,
                low,
                high,
            });
            total += whole * share;
        }
    }
    let ends = segments
        .iter()
        .map(|segment| segment.from + segment.probability);
    let scaled = segments.iter().map(|&segment| {
        let [from, probability] = [segment.from, segment.probability].map(|p| p / total);
        Segment {
            from,
            probability,
            ..segment
        }
    });
    match Steps::new((0..).map(f64::from).zip(ends)) {
        Some(places) => Ok(Form::Segments(places, scaled.collect())),
        None => limits.refuse_as_empty(values[0], values[values.len() - 1]),
    }
}
