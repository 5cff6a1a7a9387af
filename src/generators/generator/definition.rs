//! What never changes in a generator: its spec, its seed, and so where its streams start.

use std::sync::OnceLock;

use num_bigint::BigInt;

use crate::Error;
use crate::generators::engine::BoxedEngine;
use crate::generators::engine::Engine;
use crate::generators::engine::spacing::{Lengths, PublishedStreams, Spacing};
use crate::generators::spec::Call;
use crate::generators::spec::limits::Work;

#[derive(Debug)]
pub(crate) struct Definition {
    /// The spec, without the keys that say where the generator is.
    pub spec: Call,
    /// The engine as it was seeded.
    pub seeded: BoxedEngine,
    pub published: Option<&'static PublishedStreams>,
    pub lengths: Lengths,
    /// Worked out when first needed, since it may take factoring.
    pub spacing: OnceLock<Result<Spacing, Error>>,
    /// The work that was left after building it. A seek may not use more than this, or else the
    /// spec that names the new place would be refused when it was read back.
    pub work: Work,
    pub warnings: Vec<String>,
}

impl Definition {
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
    ) -> Result<BoxedEngine, Error> {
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
        jump(&mut **engine, &distance, work)?;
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
