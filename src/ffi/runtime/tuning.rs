//! What the quickest exports need from the processor and the system, beyond what the compiler does.

use std::sync::atomic::{AtomicPtr, AtomicU8, Ordering::Relaxed};

// Starts them on a cache line, since crossing one more line costs a tenth of their time. Each
// function has a section of its own name, and the section's alignment becomes the function's.
#[cfg(target_os = "linux")]
std::arch::global_asm!(
    ".irp function, lcgrand, simrng_lcgrand_double, rand_, mrand, simrng_uniform, simrng_rn, simrng_rn_exponential, simrng_rn_normal, simrng_rn_variate, RngStream_RandU01, simrng_rngs_random, simrng_build_draw",
    r#".pushsection .text.\function, "ax""#,
    ".balign 64",
    ".popsection",
    ".endr",
);

/// Call this before converting an integer to a float. x86's instruction for that keeps part of its
/// register, so it would wait for whatever the caller last computed there, such as a logarithm.
/// The conversions of aarch64 write the whole register.
#[inline]
pub(crate) fn forget_callers_floats() {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it changes only the registers that it names.
    unsafe {
        std::arch::asm!("xorps xmm0, xmm0", "xorps xmm1, xmm1", out("xmm0") _, out("xmm1") _, options(nomem, nostack, preserves_flags));
    }
}

static NOT_KNOWN: AtomicU8 = AtomicU8::new(0);
static IS_SINGLE_THREADED: AtomicPtr<AtomicU8> = AtomicPtr::new((&raw const NOT_KNOWN).cast_mut());

pub(super) fn at_load() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: this only looks up a name, which glibc has had since version 2.32.
        let flag = unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"__libc_single_threaded".as_ptr()) };
        if flag.is_null() {
            // SAFETY: it has no conditions. The program must not find our failure waiting for it.
            unsafe { libc::dlerror() };
        } else {
            IS_SINGLE_THREADED.store(flag.cast(), Relaxed);
        }
    }
}

/// Whether the C library is sure that the process has only one thread.
#[inline]
pub(crate) fn is_single_threaded() -> bool {
    // SAFETY: either flag is one byte, and lasts as long as the process.
    unsafe { &*IS_SINGLE_THREADED.load(Relaxed) }.load(Relaxed) != 0
}
