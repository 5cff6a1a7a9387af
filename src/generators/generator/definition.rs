//! What never changes in a generator: its spec, its seed, and so where its streams start.

use std::sync::OnceLock;

use num_bigint::BigInt;

use super::any_engine::Held;
use crate::Error;
use crate::generators::engine::Engine;
use crate::generators::engine::spacing::{Lengths, Spacing};
use crate::generators::families::mrg32k3a::engine::Published;
use crate::generators::spec::Call;
use crate::generators::spec::limits::Work;

#[derive(Debug)]
pub(crate) struct Origin {
    /// The spec, without the keys that say where the generator is.
    pub definition: Call,
    /// The engine as it was seeded.
    pub seeded: Held,
    pub published: Option<&'static Published>,
    pub lengths: Lengths,
    /// Worked out when first needed, since it may take factoring.
    pub spacing: OnceLock<Result<Spacing, Error>>,
    /// What was left once it was built. A seek may take no more, so that its spec can be read back.
    pub work: Work,
    pub warnings: Vec<String>,
}

impl Origin {
    pub(crate) fn default_stream(&self) -> u64 {
        self.published
            .map_or(0, |published| published.default_stream)
    }

    pub(crate) fn spacing(&self) -> Result<Spacing, Error> {
        let find = || {
            if let Some(published) = self.published {
                return Ok(published.spacing);
            }
            if let Some(spacing) = self
                .seeded
                .spacing()
                .filter(|_| self.lengths == Lengths::default())
            {
                return Ok(spacing);
            }
            Work::new().spend(1, self.seeded.cost().period)?;
            Spacing::within(&self.seeded.period()?, self.lengths)
        };
        self.spacing.get_or_init(find).clone()
    }

    /// The engine at the start of a substream.
    pub(crate) fn start(
        &self,
        stream: u64,
        substream: u64,
        work: &mut Work,
    ) -> Result<Held, Error> {
        let mut engine = self.seeded.clone();
        if (stream, substream) == (0, 0) && self.published.is_none() {
            // Even a generator that cannot jump can go back to its seed.
            return Ok(engine);
        }
        if self.lengths == Lengths::default() {
            // With lengths of its own, the spec has paid for the period already.
            work.spend(1, engine.cost().period)?;
        }
        let spacing = self.spacing()?;
        spacing.check(stream, substream)?;
        let mut distance = BigInt::from(substream) * spacing.substream_length;
        match self.published {
            Some(published) => engine.set_state(&(published.seed)(stream as usize))?,
            None => distance += BigInt::from(stream) * spacing.stream_length,
        }
        jump(&mut *engine, &distance, work)?;
        Ok(engine)
    }
}

/// Jumps, unless that would take too long.
pub(crate) fn jump(
    engine: &mut dyn Engine,
    distance: &BigInt,
    work: &mut Work,
) -> Result<(), Error> {
    work.spend(distance.bits(), engine.cost().jump)?;
    engine.jump(distance)
}
