//! Single draws from an `RngStream`.

use super::{HANDLE, RngStream_InfoState};
use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::pointers::null;
use crate::generators::families::mrg32k3a::rngstream::step_doubles;
use crate::generators::unlikely;
use crate::simd::{self, Kernel, Lanes};

/// The caller's name, for messages; a thin pointer, so that a [`Draw`] fits in two registers.
type Function = &'static &'static str;

/// The next uniform, or NaN after an error that does not end the program.
#[inline(always)]
pub(crate) fn uniform(function: Function, g: Option<&mut RngStream_InfoState>) -> f64 {
    simd::run_scalar(Draw(g, function))
}

/// Not vector work, but it gains from the fused multiply-add that every vector backend has.
struct Draw<'a>(Option<&'a mut RngStream_InfoState>, Function);

impl Draw<'_> {
    #[inline(always)]
    fn run<const FUSED: bool>(mut self) -> f64 {
        if let Some(g) = &mut self.0
            && let Some(u) = quickly::<FUSED>(g)
        {
            return u;
        }
        unlikely();
        exactly(self.0, self.1)
    }
}

impl Kernel for Draw<'_> {
    type Output = f64;

    #[inline(always)]
    fn portable(self) -> f64 {
        self.run::<false>()
    }

    #[inline(always)]
    fn vector<L: Lanes>(self, _: L) -> f64 {
        self.run::<true>()
    }
}

/// Fills as much of `out` as it can by quick single draws, and returns how much that was.
#[inline(always)]
pub(in crate::ffi) fn fill_few(g: &mut RngStream_InfoState, out: &mut [f64]) -> usize {
    simd::run_scalar(FillFew(g, out))
}

struct FillFew<'a>(&'a mut RngStream_InfoState, &'a mut [f64]);

impl FillFew<'_> {
    #[inline(always)]
    fn run<const FUSED: bool>(self) -> usize {
        for done in 0..self.1.len() {
            let Some(u) = quickly::<FUSED>(self.0) else {
                return done;
            };
            self.1[done] = u;
        }
        self.1.len()
    }
}

impl Kernel for FillFew<'_> {
    type Output = usize;

    #[inline(always)]
    fn portable(self) -> usize {
        self.run::<false>()
    }

    #[inline(always)]
    fn vector<L: Lanes>(self, _: L) -> usize {
        self.run::<true>()
    }
}

/// A draw of ordinary precision from a state that is plainly sound.
#[inline(always)]
fn quickly<const FUSED: bool>(g: &mut RngStream_InfoState) -> Option<f64> {
    if g.IncPrec != 0 {
        return None;
    }
    let (bits, mut state) = (g.load_current_bits()?, g.load_current());
    let v = step_doubles::<FUSED>(&mut state, bits)?;
    g.store_current(state);
    if g.Anti != 0 {
        unlikely();
        return Some(1.0 - v);
    }
    Some(v)
}

/// `extern "C"`, which cannot unwind, so that the quick path can end in a jump to it.
#[inline(never)]
#[cold]
extern "C" fn exactly(g: Option<&mut RngStream_InfoState>, function: Function) -> f64 {
    or_exit(function, f64::NAN, || {
        let g = g.ok_or_else(|| null(HANDLE))?;
        let mut generator = g.current(function)?;
        let u = g.mode().uniform(|| generator.uniform());
        g.store_current(generator.doubles());
        Ok(u)
    })
}
