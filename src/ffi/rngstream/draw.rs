//! One draw from an `RngStream`.

use super::{HANDLE, RngStream_InfoState};
use crate::ffi::guard::or_exit;
use crate::ffi::pointers::null;
use crate::generators::rngstream::{Mode, step_doubles};
use crate::simd::{self, Kernel, Lanes};

/// The caller's name, for messages; a thin pointer, so that a [`Draw`] fits in two registers.
type Function = &'static &'static str;

/// The next uniform, or NaN if a message handler has taken an error.
#[inline(always)]
pub(super) fn uniform(function: Function, g: Option<&mut RngStream_InfoState>) -> f64 {
    simd::run(Draw(g, function))
}

/// Not vector work, but it gains from the fused multiply-add that every vector backend has.
struct Draw<'a>(Option<&'a mut RngStream_InfoState>, Function);

impl Draw<'_> {
    #[inline(always)]
    fn quickly<const FUSED: bool>(mut self) -> f64 {
        if let Some(g) = &mut self.0
            && g.IncPrec == 0
        {
            let mut state = g.load_current();
            if let Some(v) = step_doubles::<FUSED>(&mut state) {
                g.store_current(state);
                return Mode {
                    increased_precision: false,
                    ..g.mode()
                }
                .uniform(|| v);
            }
        }
        exactly(self.0, self.1)
    }
}

impl Kernel for Draw<'_> {
    type Output = f64;

    #[inline(always)]
    fn portable(self) -> f64 {
        self.quickly::<false>()
    }

    #[inline(always)]
    fn vector<L: Lanes>(self, _: L) -> f64 {
        self.quickly::<true>()
    }
}

/// `extern "C"`, which cannot unwind, so that the quick path can end in a jump to it.
#[inline(never)]
extern "C" fn exactly(g: Option<&mut RngStream_InfoState>, function: Function) -> f64 {
    or_exit(function, f64::NAN, || {
        let g = g.ok_or_else(|| null(HANDLE))?;
        let mut generator = g.current(function)?;
        let u = g.mode().uniform(|| generator.uniform());
        g.Cg = generator.doubles();
        Ok(u)
    })
}
