//! Bulk kernels, and the choice of the instruction set that runs them.
//!
//! A [`Kernel`] is written once, over the [`Lanes`] trait or as plain loops for the compiler to
//! vectorise. [`run`] compiles it for every instruction set and calls the one in use.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;

pub use backend::backend;
#[cfg(test)]
pub(crate) use backend::on_every_backend;
pub(crate) use backend::{Backend, run};
pub(crate) use lanes::Lanes;

/// Work that gains from vector instructions. Both methods must give the same bits.
///
/// Mark them, and all that they call, `#[inline(always)]`: only code that is inlined into a
/// backend's entry point is compiled with that backend's instructions.
pub(crate) trait Kernel: Sized {
    type Output;

    fn portable(self) -> Self::Output;

    /// By default, [`portable`](Self::portable) as the compiler vectorises it.
    #[inline(always)]
    fn vector<L: Lanes>(self, _lanes: L) -> Self::Output {
        self.portable()
    }
}

/// Runs plain loops with the instructions of the backend in use. Mark `work` `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised(work: impl FnOnce()) {
    struct Loops<F>(F);

    impl<F: FnOnce()> Kernel for Loops<F> {
        type Output = ();

        #[inline(always)]
        fn portable(self) {
            self.0();
        }
    }
    run(Loops(work));
}
