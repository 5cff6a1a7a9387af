//! Chooses an instruction set at run time, so that one binary runs on any processor of its family.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::Kernel;
use crate::error::{Error, refuse};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Backend {
    Portable = 1,
    Neon,
    Avx2,
    Avx512,
}

/// The backend in use, which the processor supports, or 0 before the first use.
static CHOSEN: AtomicU8 = AtomicU8::new(0);

impl Backend {
    /// Fastest first.
    const ALL: [Self; 4] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Portable];

    pub(crate) fn c_name(self) -> &'static std::ffi::CStr {
        match self {
            Self::Portable => c"portable",
            Self::Neon => c"neon",
            Self::Avx2 => c"avx2",
            Self::Avx512 => c"avx512",
        }
    }

    fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    fn is_supported(self) -> bool {
        match self {
            Self::Portable => true,
            Self::Neon => cfg!(target_arch = "aarch64"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => super::avx2::is_supported(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => super::avx512::is_supported(),
            #[cfg(not(target_arch = "x86_64"))]
            Self::Avx2 | Self::Avx512 => false,
        }
    }

    fn fastest() -> Self {
        Self::ALL
            .into_iter()
            .find(|backend| backend.is_supported())
            .unwrap_or(Self::Portable)
    }

    fn requested() -> Result<Self, Error> {
        let fastest = Self::fastest();
        let Some(value) = std::env::var_os("SIMRNG_BACKEND").filter(|v| !v.is_empty()) else {
            return Ok(fastest);
        };
        let problem = match Self::ALL
            .into_iter()
            .find(|b| value.eq_ignore_ascii_case(b.name()))
        {
            Some(backend) if backend.is_supported() => return Ok(backend),
            Some(_) => "needs instructions that this processor lacks",
            None => "is not one of portable, avx2, avx512 and neon",
        };
        refuse!(
            "SIMRNG_BACKEND={} {problem}; using {}, which gives the same numbers",
            value.display(),
            fastest.name()
        )
    }

    pub(crate) fn in_use() -> Self {
        let chosen = Self::ALL
            .into_iter()
            .find(|&backend| backend as u8 == CHOSEN.load(Relaxed));
        chosen.unwrap_or_else(|| {
            let backend = Self::requested().unwrap_or_else(|_| Self::fastest());
            CHOSEN.store(backend as u8, Relaxed);
            backend
        })
    }
}

/// The name of the kernels that fills use: `"avx512"`, `"avx2"`, `"neon"` or `"portable"`.
///
/// The environment variable `SIMRNG_BACKEND` forces one. All give the same numbers.
///
/// # Errors
/// If `SIMRNG_BACKEND` names no backend that this processor has. Fills then use the fastest.
pub fn backend() -> Result<&'static str, Error> {
    Backend::requested().map(|_| Backend::in_use().name())
}

/// Runs `kernel` on the backend in use.
#[inline(always)]
pub(crate) fn run<K: Kernel>(kernel: K) -> K::Output {
    let chosen = CHOSEN.load(Relaxed);
    #[cfg(test)]
    let chosen = FORCED.get().map_or(chosen, |backend| backend as u8);
    match chosen {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a backend is chosen only if the processor supports it.
        n if n == Backend::Avx512 as u8 => unsafe { super::avx512::run(kernel) },
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above.
        n if n == Backend::Avx2 as u8 => unsafe { super::avx2::run(kernel) },
        #[cfg(target_arch = "aarch64")]
        n if n == Backend::Neon as u8 => super::neon::run(kernel),
        _ => run_portable_or_first(kernel, chosen),
    }
}

/// As [`run`], for a kernel that takes nanoseconds and gains only from the fused multiply-add.
/// It chooses with one branch, and a panic in the kernel ends the process.
#[inline(always)]
pub(crate) fn run_scalar<K: Kernel>(kernel: K) -> K::Output {
    // This cannot unwind, so the caller can end in a jump to it.
    #[inline(never)]
    #[cold]
    #[allow(improper_ctypes_definitions)]
    extern "C" fn run_any<K: Kernel>(kernel: K) -> K::Output {
        run(kernel)
    }
    if !cfg!(target_arch = "x86_64") {
        return run(kernel);
    }
    #[cfg(target_arch = "x86_64")]
    if CHOSEN.load(Relaxed) >= Backend::Avx2 as u8 {
        // SAFETY: a backend is chosen only if the processor supports it, and AVX-512 includes AVX2.
        return unsafe { super::avx2::run(kernel) };
    }
    run_any(kernel)
}

/// Out of line, so that callers of [`run`] need no stack frame.
#[inline(never)]
fn run_portable_or_first<K: Kernel>(kernel: K, chosen: u8) -> K::Output {
    if chosen == 0 {
        Backend::in_use();
        return run(kernel);
    }
    kernel.portable()
}

#[cfg(test)]
thread_local! {
    static FORCED: std::cell::Cell<Option<Backend>> = const { std::cell::Cell::new(None) };
}

/// Runs `test` once with each backend forced on this thread, and says which it could not try.
#[cfg(test)]
pub(crate) fn on_every_backend(mut test: impl FnMut()) {
    use std::io::Write;
    for backend in Backend::ALL {
        if backend.is_supported() {
            println!("backend {}", backend.name());
            FORCED.set(Some(backend));
            test();
        } else if cfg!(target_arch = "x86_64") && backend != Backend::Neon {
            // Written directly, since the test harness hides what a passing test prints.
            let name = backend.name();
            _ = writeln!(std::io::stderr(), "SKIPPED: this processor has no {name}");
        }
    }
    FORCED.set(None);
}
