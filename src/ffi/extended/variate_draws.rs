//! How each kind of distribution takes its variates from a numbered stream.

use std::cell::RefCell;
use std::ffi::c_int;

use super::numbered::next_uniform;
use crate::ffi::runtime::tuning::is_single_threaded;
use crate::streams::numbered::variates::{Key, buffered_standard};
use crate::streams::numbered::{Stream, buffered_uniform};
use crate::streams::table::Table;
use crate::variates::plain::{Memos, OfStandard, OfUniform, Tabulated};
use crate::variates::{Distribution, Standard};

/// A distribution that is a few operations on a number that the stream has ready.
pub(super) trait Cheap {
    /// The variate, if that number is ready. If not, it takes none.
    fn quickly(&self, j: c_int) -> Option<f64>;
    fn fully(&self, stream: Stream) -> f64;
}

impl<F: Fn(f64) -> f64> Cheap for OfUniform<F> {
    #[inline(always)]
    fn quickly(&self, j: c_int) -> Option<f64> {
        buffered_uniform(j, is_single_threaded()).map(&self.0)
    }

    fn fully(&self, stream: Stream) -> f64 {
        self.0(stream.draw())
    }
}

impl Cheap for OfStandard {
    #[inline(always)]
    fn quickly(&self, j: c_int) -> Option<f64> {
        Some(
            self.1
                .at(buffered_standard(j, self.0, is_single_threaded())?),
        )
    }

    fn fully(&self, stream: Stream) -> f64 {
        self.1.at(stream.draw_standard(self.0, None))
    }
}

/// The first word of a [`Key`]. A stream with no favourite has 0 there.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Prepared = 1,
    Lognormal,
    Weibull,
    Gamma,
    Beta,
    Poisson,
    Binomial,
}

impl Kind {
    #[inline(always)]
    pub(super) fn key<const N: usize>(self, parameters: [f64; N]) -> Key {
        const { assert!(N <= 2) };
        let bits = |i: usize| parameters.get(i).map_or(0, |parameter| parameter.to_bits());
        Key([self as u64, bits(0), bits(1)])
    }
}

/// A distribution that is worth computing a batch at a time, as the stream's favourite.
pub(super) trait Costly {
    /// One variate, when it is not the favourite. It may then become that.
    fn draw(&self, stream: Stream, key: Key) -> f64;
}

#[inline(always)]
fn next_standard(stream: Stream, standard: Standard, key: Key) -> f64 {
    buffered_standard(stream.number() as c_int, standard, is_single_threaded())
        .unwrap_or_else(|| stream.draw_standard(standard, Some(key)))
}

impl Costly for OfStandard {
    #[inline(always)]
    fn draw(&self, stream: Stream, key: Key) -> f64 {
        let Self(standard, curve) = *self;
        let y = next_standard(stream, standard, key);
        if stream.repeats(key) {
            stream.favour(key, &move |batch| {
                standard.apply(batch);
                curve.apply(batch);
            });
        }
        curve.at(y)
    }
}

impl Costly for Distribution {
    #[inline(always)]
    fn draw(&self, stream: Stream, key: Key) -> f64 {
        let variate = match self.standard() {
            Some((standard, curve)) => curve.at(next_standard(stream, standard, key)),
            None => self.at(next_uniform(stream)),
        };
        if stream.repeats(key) && self.is_quick() {
            stream.favour(key, &|batch| self.apply(batch));
        }
        variate
    }
}

thread_local! {
    static MEMOS: RefCell<Memos> = const { RefCell::new(Memos::new()) };
}

impl<T: Tabulated> Costly for T {
    #[inline(always)]
    fn draw(&self, stream: Stream, key: Key) -> f64 {
        let u = next_uniform(stream);
        let with_memos = |memos: &RefCell<Memos>| {
            let memos = &mut *memos.try_borrow_mut().ok()?;
            if stream.repeats(key)
                && let Some(kernel) = self.kernel(memos)
            {
                stream.favour(key, &kernel);
            }
            Some(self.at(Some(memos), u))
        };
        // There are none if the thread is ending, or if a signal has interrupted another such call.
        let variate = MEMOS.try_with(with_memos).ok().flatten();
        variate.unwrap_or_else(|| self.at(None, u))
    }
}
