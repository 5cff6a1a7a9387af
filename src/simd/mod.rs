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

use std::mem::MaybeUninit;

pub use backend::backend;
#[cfg(test)]
pub(crate) use backend::on_every_backend;
pub(crate) use backend::{Backend, run, run_scalar};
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

/// Gives `work` room for `N` doubles that it is going to overwrite. Clearing them first would add a
/// sixth to the time of a kernel.
#[inline(always)]
pub(crate) fn with_scratch<const N: usize, T>(work: impl FnOnce(&mut [f64; N]) -> T) -> T {
    #[repr(align(64))]
    struct Aligned<const N: usize>(MaybeUninit<[f64; N]>);

    let mut room = Aligned(MaybeUninit::uninit());
    // SAFETY: the compiler must assume that the assembly writes every byte, so each has some fixed
    // value afterwards, and any bits are a valid double.
    work(unsafe {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        std::arch::asm!("/* {0} */", in(reg) room.0.as_mut_ptr(), options(nostack, preserves_flags));
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        room.0.write([0.0; N]);
        room.0.assume_init_mut()
    })
}
