//! How engines and their states lie in memory: apart, so that generators on different threads
//! never write to one cache line.

use std::any::Any;
use std::ops::{Deref, DerefMut};

use crate::generators::Lcg;
use crate::generators::engine::Engine;

/// Two cache lines, which some processors fetch as a pair.
#[derive(Debug)]
#[repr(align(128))]
pub(crate) struct Apart<T: ?Sized>(T);

/// An engine of any family.
#[derive(Debug)]
pub(crate) enum Held {
    /// A call through a pointer would cost as much as an LCG's draw.
    Lcg(Box<Apart<Lcg>>),
    Other(Box<Apart<dyn Engine>>),
}

impl Held {
    pub(crate) fn new(engine: impl Engine + 'static) -> Self {
        match (&engine as &dyn Any).downcast_ref::<Lcg>() {
            Some(lcg) => Self::Lcg(Box::new(Apart(lcg.clone()))),
            None => Self::Other(Box::new(Apart(engine))),
        }
    }

    #[inline(always)]
    pub(crate) fn uniform(&mut self) -> f64 {
        match self {
            Self::Lcg(lcg) => lcg.0.inlined_uniform(),
            Self::Other(engine) => {
                off_the_straight_path();
                engine.0.uniform()
            }
        }
    }
}

/// Has the compiler lay out the other branch first. A taken branch is a tenth of the quickest draws.
#[cold]
#[inline(always)]
pub(crate) fn off_the_straight_path() {}

impl Deref for Held {
    type Target = dyn Engine;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Lcg(lcg) => &lcg.0,
            Self::Other(engine) => &engine.0,
        }
    }
}

impl DerefMut for Held {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Lcg(lcg) => &mut lcg.0,
            Self::Other(engine) => &mut engine.0,
        }
    }
}

impl Clone for Held {
    fn clone(&self) -> Self {
        self.held()
    }
}

/// `Clone`, for an engine whose type is not known.
pub(crate) trait Hold {
    fn held(&self) -> Held;
}

impl<T: Engine + Clone + 'static> Hold for T {
    fn held(&self) -> Held {
        Held::new(self.clone())
    }
}

/// Words of state on the heap, with room after them that keeps the next allocation away.
#[derive(Debug)]
pub(crate) struct Words(Vec<u64>);

impl Words {
    pub(crate) fn new(words: &[u64]) -> Self {
        let mut padded = Vec::with_capacity(words.len() + align_of::<Apart<()>>() / 8);
        padded.extend_from_slice(words);
        Self(padded)
    }
}

impl Clone for Words {
    fn clone(&self) -> Self {
        Self::new(self)
    }
}

impl Deref for Words {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for Words {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}
