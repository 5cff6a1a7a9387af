//! Knuth's maximum-of-t test. The largest of t uniforms, raised to the power t, is itself uniform,
//! so the chi-square test applies to it.

use super::cells::Cells;
use super::tally::{Allowance, Class, Measure, Tally};
use crate::Error;
use crate::error::refuse;

const LARGEST_GROUP: u32 = 1000;

pub(super) struct Maximum {
    groups: u64,
    size: u32,
    powers: Cells,
    /// How many groups have been counted.
    done: u64,
    /// The largest number so far in the next group, and how many numbers it has.
    unfinished: (f64, u32),
}

impl Maximum {
    pub fn new(
        groups: u64,
        size: u32,
        cells: u32,
        allowance: &mut Allowance,
    ) -> Result<Self, Error> {
        if !(2..=LARGEST_GROUP).contains(&size) {
            refuse!("a group must hold from 2 to {LARGEST_GROUP} numbers");
        }
        Ok(Self {
            groups,
            size,
            powers: Cells::new(1, cells, allowance)?,
            done: 0,
            unfinished: (0.0, 0),
        })
    }
}

impl Tally for Maximum {
    fn feed(&mut self, uniforms: &[f64]) {
        if self.done == self.groups {
            return;
        }
        let (mut largest, mut held) = self.unfinished;
        let mut powers = Vec::with_capacity(uniforms.len() / self.size as usize + 1);
        for &u in uniforms {
            (largest, held) = (largest.max(u), held + 1);
            if held == self.size {
                powers.push(largest.powi(self.size as i32));
                (largest, held) = (0.0, 0);
            }
        }
        self.unfinished = (largest, held);
        powers.truncate((self.groups - self.done).min(powers.len() as u64) as usize);
        self.done += powers.len() as u64;
        self.powers.feed(&powers);
    }

    fn measure(&self, n: u64) -> Measure {
        let Measure { statistic, law, .. } = self.powers.measure(self.done);
        let least = self.powers.least_tuples();
        let needed = self.groups.max(least).saturating_mul(self.size.into());
        let mut measure = Measure::new(
            "X²",
            statistic.unwrap_or(f64::NAN),
            law,
            self.done * u64::from(self.size),
            needed,
        );
        if n >= needed && self.groups < least {
            measure.note = Some(format!("needs fewer cells, or {least} groups"));
        }
        measure
    }

    fn classes(&self, _n: u64) -> Vec<Class> {
        self.powers.classes(self.done)
    }
}
