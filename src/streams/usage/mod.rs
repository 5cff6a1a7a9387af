//! The account of what the streams have been used for, and the report that is made from it.

pub(super) mod cycle;
pub(super) mod known_seeds;
pub(super) mod ledger;
pub(crate) mod overlap;
pub(crate) mod report;
pub(super) mod seed_table;

/// What one stream has been used for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    pub draws: u64,
    pub reseeds: u64,
    /// The draws left before it meets another stream's numbers or its own, where that is known.
    pub headroom: Option<u64>,
    /// The numbers that another stream returned too.
    pub overlap: u64,
    /// The numbers that it returned again after going round the whole period.
    pub wrapped: u64,
    /// The numbers that it returned again after it was given another seed.
    pub reused: u64,
}

impl Usage {
    pub(super) fn counted(draws: u64, reseeds: u64) -> Self {
        Self {
            draws,
            reseeds,
            ..Self::default()
        }
    }

    pub(super) fn is_used(&self) -> bool {
        self.draws > 0 || self.reseeds > 0
    }
}
