//! The series that `simrng_observe` adds to, each kept as a bounded list of batch means.
//!
//! A batch is 1, 5, 10, 50, 100… observations wide, or as many units of time. When a series has too
//! many batches, neighbours are merged to the next width. So a round warm-up falls between two
//! batches, and the batches of two replications can always be lined up.

use std::collections::BTreeMap;
use std::ffi::{CStr, CString};
use std::sync::Mutex;

use super::locks::{Lock, lock, lock_soon};
use crate::error::{Error, refuse};

const MOST_BATCHES: usize = 2000;
const MOST_SERIES: usize = 1000;
const LONGEST_NAME: usize = 200;

/// Observations whose weights are outside this range would overflow the widths.
const LONGEST_DURATION: f64 = 1e100;
const NARROWEST: i32 = -200;

#[derive(Default)]
pub(crate) struct Series {
    name: CString,
    /// An even level 2k has batches 10ᵏ wide, and the next has five times that.
    level: i32,
    width: f64,
    /// The sum of value times weight, for each full batch and for the one that is being filled.
    full: Vec<f64>,
    sum: f64,
    weight: f64,
}

fn width(level: i32) -> f64 {
    // Parsing is exact, and the same on every system.
    let digit = if level % 2 == 0 { 1 } else { 5 };
    (format!("{digit}e{}", level.div_euclid(2)).parse()).expect("it is a numeral")
}

impl Series {
    #[inline]
    fn add(&mut self, value: f64, weight: f64) {
        if self.weight + weight < self.width {
            self.sum += value * weight;
            self.weight += weight;
        } else {
            self.add_across_batches(value, weight);
        }
    }

    #[inline(never)]
    fn add_across_batches(&mut self, value: f64, mut weight: f64) {
        if weight == 0.0 {
            return;
        }
        if self.width == 0.0 {
            // The widest batch that the first weight fills. It is 1 for plain observations.
            let guess = 2 * weight.log10() as i32 + 2;
            let fits = (NARROWEST..=guess)
                .rev()
                .find(|&level| width(level) <= weight);
            self.set_level(fits.unwrap_or(NARROWEST));
        }
        while self.full.len() as f64 + (self.weight + weight) / self.width > MOST_BATCHES as f64 {
            self.merge();
        }
        while self.weight + weight >= self.width {
            let part = self.width - self.weight;
            self.full.push(self.sum + value * part);
            (self.sum, self.weight, weight) = (0.0, 0.0, (weight - part).max(0.0));
        }
        if weight > 0.0 {
            self.sum += value * weight;
            self.weight += weight;
        }
    }

    fn set_level(&mut self, level: i32) {
        (self.level, self.width) = (level, width(level));
    }

    fn merge(&mut self) {
        let merged = self
            .full
            .chunks_exact(if self.level % 2 == 0 { 5 } else { 2 });
        self.sum += merged.remainder().iter().sum::<f64>();
        self.weight += merged.remainder().len() as f64 * self.width;
        self.full = merged.map(|batches| batches.iter().sum()).collect();
        self.set_level(self.level + 1);
    }

    pub(crate) fn name(&self) -> String {
        self.name.to_string_lossy().into_owned()
    }

    /// The number of observations, or their total duration.
    pub(crate) fn total_weight(&self) -> f64 {
        self.full.len() as f64 * self.width + self.weight
    }

    pub(crate) fn mean(&self) -> f64 {
        (self.full.iter().sum::<f64>() + self.sum) / self.total_weight()
    }

    /// Its line in the record: the width, the last batch's weight, each batch's sum, and the name.
    pub(crate) fn fact(&self) -> String {
        let sums = self.full.iter().chain([&self.sum]);
        let sums = Vec::from_iter(sums.map(|sum| format!("{sum:?}"))).join(",");
        format!(
            "series {:?} {:?} {sums} {}",
            self.width,
            self.weight,
            self.name()
        )
    }
}

struct Observations {
    /// In the order of their first observations.
    series: Vec<Series>,
    places: BTreeMap<CString, usize>,
    /// For each hash of a name's address, the series that was last found by it. A program may build
    /// many names at one address, so it is only a guess.
    guesses: [u16; 256],
}

const NONE: Observations = Observations {
    series: Vec::new(),
    places: BTreeMap::new(),
    guesses: [0; _],
};

static OBSERVATIONS: Mutex<Observations> = Mutex::new(NONE);

pub(super) fn only_lock() -> &'static dyn Lock {
    &OBSERVATIONS
}

fn slot_of(address: usize) -> usize {
    ((address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize
}

#[inline]
fn is_duration(weight: f64) -> bool {
    (0.0..=LONGEST_DURATION).contains(&weight)
}

/// Adds a sound observation to the series that was last named at `address`, if `is_named` agrees.
#[inline]
pub(crate) fn add_quickly(
    address: usize,
    is_named: impl FnOnce(&CStr) -> bool,
    value: f64,
    weight: f64,
) -> Option<()> {
    let all = &mut *lock(&OBSERVATIONS);
    let series = all
        .series
        .get_mut(usize::from(all.guesses[slot_of(address)]))?;
    (value.is_finite() && is_duration(weight) && is_named(&series.name))
        .then(|| series.add(value, weight))
}

/// An observation that is not sound makes the series' mean NaN, and the error says why.
pub(crate) fn add(name: &CStr, value: f64, weight: f64) -> Result<(), Error> {
    let all = &mut *lock(&OBSERVATIONS);
    let place = match all.places.get(name) {
        Some(&place) => place,
        None if !(1..=LONGEST_NAME).contains(&name.count_bytes()) => {
            refuse!("a name must have 1 to {LONGEST_NAME} bytes, so an observation was left out")
        }
        None if all.series.len() == MOST_SERIES => {
            refuse!(
                "there may be at most {MOST_SERIES} series, so {name:?} and any later names are left out"
            )
        }
        None => {
            all.places.insert(name.into(), all.series.len());
            all.series.push(Series {
                name: name.into(),
                ..Series::default()
            });
            all.series.len() - 1
        }
    };
    all.guesses[slot_of(name.as_ptr().addr())] = place as u16;
    let series = &mut all.series[place];
    if value.is_finite() && is_duration(weight) {
        series.add(value, weight);
        return Ok(());
    }
    series.sum = f64::NAN;
    match value.is_finite() {
        true => refuse!(
            "{name:?} was given the duration {weight}, which is not from 0 to {LONGEST_DURATION:e}, so it has no mean"
        ),
        false => refuse!("{name:?} was given the value {value}, so it has no mean"),
    }
}

/// It waits for the lock only briefly, since a signal handler may have called `exit`.
pub(crate) fn each<T>(describe: impl FnMut(&Series) -> T) -> Vec<T> {
    lock_soon(&OBSERVATIONS).map_or_else(Vec::new, |all| all.series.iter().map(describe).collect())
}

/// A forked child leaves its parent's observations to its parent.
#[cfg_attr(windows, allow(dead_code, reason = "Windows has no fork"))]
pub(super) fn clear() {
    *lock(&OBSERVATIONS) = NONE;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generators::Mrg32k3a;

    #[test]
    fn batches_are_the_sums_of_neighbouring_observations() {
        for (count, width) in [
            (2000, 1),
            (2001, 5),
            (10_000, 5),
            (10_005, 10),
            (123_457, 100),
        ] {
            let mut series = Series::default();
            let values = Vec::from_iter((0..count).map(|i| f64::from(i * 7 % 11)));
            values.iter().for_each(|&value| series.add(value, 1.0));
            let batches = values.chunks_exact(width);
            assert_eq!(series.sum, batches.remainder().iter().sum::<f64>());
            assert_eq!(
                series.full,
                Vec::from_iter(batches.map(|it| it.iter().sum::<f64>()))
            );
            assert_eq!(series.total_weight(), f64::from(count));
        }
    }

    #[test]
    fn a_value_is_shared_among_the_batches_of_time_that_it_lasts_through() {
        let mut generator = Mrg32k3a::DEFAULT;
        for scale in [1e-30, 1e-3, 1.0, 1e9] {
            let (mut series, mut steps) = (Series::default(), Vec::new());
            let mut now = 0.0;
            for _ in 0..3000 {
                let (value, duration) = (generator.uniform(), scale * generator.uniform().powi(9));
                series.add(value, duration);
                steps.push((now, now + duration, value));
                now += duration;
            }
            assert!((MOST_BATCHES / 5..=MOST_BATCHES).contains(&series.full.len()));
            assert!((series.total_weight() / now - 1.0).abs() < 1e-12);
            for (i, sum) in series.full.iter().enumerate() {
                let (from, to) = (i as f64 * series.width, (i + 1) as f64 * series.width);
                let inside = |&(start, end, value): &(f64, f64, f64)| {
                    value * (end.min(to) - start.max(from)).max(0.0)
                };
                let area: f64 = steps.iter().map(inside).sum();
                assert!(
                    (sum - area).abs() < 1e-9 * series.width,
                    "batch {i} at {scale}"
                );
            }
        }
    }
}
