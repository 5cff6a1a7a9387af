//! `--part`: one process's share of the replications on a cluster.

use std::fmt::{self, Display};
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Part {
    /// From 0.
    index: u64,
    count: u64,
}

impl Part {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// `job` counts from 0.
    pub(super) fn has(self, job: u64) -> bool {
        job % self.count == self.index
    }

    /// One of the `inner` parts of this part. They nest by remainders, so that the tasks of an
    /// array may have different numbers of ranks.
    pub(super) fn divided(self, inner: Self) -> Self {
        Self {
            index: self.index + self.count * inner.index,
            count: self.count * inner.count,
        }
    }

    pub(super) fn new(place: u64, count: u64) -> Result<Self, String> {
        match (1..=count).contains(&place) {
            true => Ok(Self {
                index: place - 1,
                count,
            }),
            false => Err(format!(
                "there is no part {place} of {count}: K runs from 1 to M"
            )),
        }
    }
}

impl FromStr for Part {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(place, count)| Some((place.parse().ok()?, count.parse().ok()?)));
        let (place, count) = numbers.ok_or("write K/M, as in 2/8, or auto")?;
        Self::new(place, count)
    }
}

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index + 1, self.count)
    }
}
