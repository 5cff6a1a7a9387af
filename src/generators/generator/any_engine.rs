//! The engine inside a [`Generator`](super::Generator), held so that its draws are quick.

use std::any::Any;
use std::ops::{Deref, DerefMut};

use crate::generators::engine::cache_lines::CacheAligned;
use crate::generators::engine::{BoxedEngine, Engine, unlikely};
use crate::generators::families::lcg::Lcg;

/// An engine of any family.
#[derive(Clone, Debug)]
pub(crate) enum AnyEngine {
    /// An LCG is called directly, because a call through a pointer would double its cost.
    Lcg(Box<CacheAligned<Lcg>>),
    Other(BoxedEngine),
}

impl AnyEngine {
    #[inline]
    pub(crate) fn uniform(&mut self) -> f64 {
        match self {
            Self::Lcg(lcg) => lcg.inlined_uniform(),
            Self::Other(engine) => {
                unlikely();
                engine.uniform()
            }
        }
    }
}

impl From<BoxedEngine> for AnyEngine {
    fn from(engine: BoxedEngine) -> Self {
        match (&engine.0 as &dyn Any).downcast_ref::<Lcg>() {
            Some(lcg) => Self::Lcg(Box::new(CacheAligned(lcg.clone()))),
            None => Self::Other(engine),
        }
    }
}

impl Deref for AnyEngine {
    type Target = dyn Engine;

    #[inline]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Lcg(lcg) => &lcg.0,
            Self::Other(engine) => &engine.0,
        }
    }
}

impl DerefMut for AnyEngine {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Lcg(lcg) => &mut lcg.0,
            Self::Other(engine) => &mut engine.0,
        }
    }
}
