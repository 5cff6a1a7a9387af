//! A handle's generator, which tells the record each place that the program starts it from.

use std::sync::Arc;

use crate::generators::Generator;
use crate::streams::record;

#[derive(Clone)]
pub(super) struct Watched {
    generator: Generator,
    /// Whether the next draw is the first from a place that the program chose. Only then is that
    /// place noted, since a generator is often made with one seed and then given another.
    is_at_new_start: bool,
    /// The call that made it. It is kept only if there is a record.
    origin: Option<Arc<str>>,
}

impl Watched {
    /// A generator whose numbers the program chose.
    pub(super) fn literal(generator: Generator, origin: impl FnOnce() -> String) -> Self {
        let mut watched = Self::of_replication(generator, origin);
        watched.moving();
        watched
    }

    /// A generator that starts in the replication's own block.
    pub(super) fn of_replication(generator: Generator, origin: impl FnOnce() -> String) -> Self {
        Self {
            generator,
            is_at_new_start: false,
            origin: record::is_wanted().then(|| origin().into()),
        }
    }

    pub(super) fn get(&self) -> &Generator {
        &self.generator
    }

    pub(super) fn set_antithetic(&mut self, on: bool) {
        self.generator.set_antithetic(on);
    }

    /// The generator, to be taken to another place.
    pub(super) fn moving(&mut self) -> &mut Generator {
        self.is_at_new_start = self.origin.is_some();
        &mut self.generator
    }

    /// The generator, to be drawn from.
    #[inline]
    pub(super) fn drawing(&mut self) -> &mut Generator {
        if self.is_at_new_start {
            self.note_start();
        }
        &mut self.generator
    }

    /// As [`Self::drawing`], if there is nothing to note.
    #[inline]
    pub(super) fn under_way(&mut self) -> Option<&mut Generator> {
        (!self.is_at_new_start).then_some(&mut self.generator)
    }

    #[cold]
    fn note_start(&mut self) {
        self.is_at_new_start = false;
        record::literal_start(
            || record::start_of(&self.generator),
            format_args!(
                "the handle from {} gives the same numbers in different replications, so the error bars are too narrow. Make it with simrng_new_for_replication and do not reseed it, or seed it from simrng_seed()",
                self.origin.as_deref().unwrap_or_default()
            ),
        );
    }
}
