//! `RngStream.h`

// The names are those of the original package.
#![allow(non_snake_case)]

pub(crate) mod draw;
mod print;

use std::ffi::{CStr, c_char, c_int, c_long, c_ulong};
use std::ptr::null_mut;

use super::mrand::read_state;
use crate::error::{Error, refuse};
use crate::ffi::runtime::guard::{or_exit, status};
use crate::ffi::runtime::messages::{Topic, warn};
use crate::ffi::runtime::pointers::{borrow, c_string, duplicate, output, read_six};
use crate::ffi::runtime::process::state_for_seed;
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::SUBSTREAM_LOG2;
use crate::generators::families::mrg32k3a::rngstream::{Mode, integer, is_in_range};
use crate::streams::package_seed;
use crate::streams::usage::report;

/// One stream. Programs may read and write the fields, copy the struct, or allocate it themselves:
/// nothing about it is kept elsewhere. The library gets it, and its name, from `malloc`.
#[repr(C)]
pub struct RngStream_InfoState {
    /// The current state.
    pub Cg: [f64; 6],
    /// The start of the current substream.
    pub Bg: [f64; 6],
    /// The start of the stream.
    pub Ig: [f64; 6],
    /// Not zero if draws are antithetic.
    pub Anti: c_int,
    /// Not zero if draws have increased precision.
    pub IncPrec: c_int,
    /// May be NULL.
    pub name: *mut c_char,
}

pub type RngStream = *mut RngStream_InfoState;

/// The handle's name in messages.
pub(crate) const HANDLE: &str = "the stream handle g";

/// Sets the start of the next stream created, which is at first 12345 six times. Returns 0.
/// Returns -1, and changes nothing, if one of the first three words is 4294967087 or more, one of
/// the last three is 4294944443 or more, or either three are all zero.
/// cbindgen:ptrs-as-arrays=[[seed;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_SetPackageSeed(seed: *const c_ulong) -> c_int {
    status("RngStream_SetPackageSeed", || {
        // SAFETY: the contract.
        unsafe { read_seed(seed) }.map(package_seed::set_seed)
    })
}

/// Stores the package seed, which is the start of the next stream created. In a replication it is
/// the seed that `RngStream_SetPackageSeed` moves to that start, in this process or a later one.
/// cbindgen:ptrs-as-arrays=[[seed;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_GetPackageSeed(seed: *mut c_ulong) {
    // SAFETY: the contract.
    or_exit("RngStream_GetPackageSeed", (), || unsafe {
        write_seed(seed, || Ok(package_seed::seed()))
    });
}

/// Creates a stream at the package seed, which then moves on 2^127 steps. `name` is copied, and may
/// be NULL. Any number of threads may call this at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_CreateStream(name: *const c_char) -> RngStream {
    // SAFETY: the contract.
    let name = unsafe { c_string(name) };
    or_exit("RngStream_CreateStream", null_mut(), || {
        allocate(name, || {
            let start = package_seed::create_stream();
            RngStream_InfoState::at(start, start, start)
        })
    })
}

/// Frees the stream `*g` and its name, and sets `*g` to NULL; it may be NULL already.
/// The older form, which takes the handle itself and not its address, works too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_DeleteStream(g: *mut RngStream) {
    or_exit("RngStream_DeleteStream", (), || {
        // SAFETY: the contract.
        let handle = unsafe { borrow("the address of the stream handle", g) }?;
        // SAFETY: the contract.
        unsafe { simrng_rngstream_free(std::mem::replace(handle, null_mut())) };
        Ok(())
    });
}

/// Frees the stream `g` and its name. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rngstream_free(g: RngStream) {
    if !g.is_null() {
        // SAFETY: the contract; the struct and its name come from `malloc`.
        unsafe {
            libc::free((*g).name.cast());
            libc::free(g.cast());
        }
    }
}

/// Goes back to the start of the stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_ResetStartStream(g: RngStream) {
    // SAFETY: the contract.
    unsafe {
        update("RngStream_ResetStartStream", g, |g| {
            (g.Cg, g.Bg) = (g.Ig, g.Ig)
        })
    }
}

/// Goes back to the start of the current substream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_ResetStartSubstream(g: RngStream) {
    // SAFETY: the contract.
    unsafe { update("RngStream_ResetStartSubstream", g, |g| g.Cg = g.Bg) }
}

/// Goes to the start of the next substream, 2^76 steps after the start of this one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_ResetNextSubstream(g: RngStream) {
    const FUNCTION: &str = "RngStream_ResetNextSubstream";
    or_exit(FUNCTION, (), || {
        // SAFETY: the contract.
        let g = unsafe { borrow(HANDLE, g) }?;
        let next = read_state(FUNCTION, "g->Bg", &g.Bg)?
            .leapt::<SUBSTREAM_LOG2>()
            .doubles();
        (g.Cg, g.Bg) = (next, next);
        Ok(())
    });
}

/// Makes draws return 1 - U if `a` is not zero, and U if it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_SetAntithetic(g: RngStream, a: c_int) {
    // SAFETY: the contract.
    unsafe { update("RngStream_SetAntithetic", g, |g| g.Anti = a) }
}

/// Makes each draw take two steps and have 53 random bits if `incp` is not zero, and not 32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_IncreasedPrecis(g: RngStream, incp: c_int) {
    // SAFETY: the contract.
    unsafe { update("RngStream_IncreasedPrecis", g, |g| g.IncPrec = incp) }
}

/// Starts the stream afresh from `seed`. Checks it and returns as `RngStream_SetPackageSeed` does.
/// cbindgen:ptrs-as-arrays=[[seed;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_SetSeed(g: RngStream, seed: *const c_ulong) -> c_int {
    status("RngStream_SetSeed", || {
        // SAFETY: the contract.
        let (g, seed) = unsafe { (borrow(HANDLE, g)?, read_seed(seed)?) };
        [g.Cg, g.Bg, g.Ig] = [state_for_seed("RngStream_SetSeed", seed).doubles(); 3];
        Ok(())
    })
}

/// Moves the current state by 2^e + c steps if e > 0, by -2^-e + c if e < 0, and by c if e = 0.
/// Any e and c will do. The starts of the stream and the substream stay where they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_AdvanceState(g: RngStream, e: c_long, c: c_long) {
    const FUNCTION: &str = "RngStream_AdvanceState";
    let (e, c) = (i128::from(e), i128::from(c));
    or_exit(FUNCTION, (), || {
        // SAFETY: the contract.
        let g = unsafe { borrow(HANDLE, g) }?;
        let state = g
            .current(FUNCTION)?
            .jumped(e.signum(), e.unsigned_abs() as u64);
        g.Cg = state.jumped(c, 0).doubles();
        Ok(())
    });
}

/// Stores the current state.
/// cbindgen:ptrs-as-arrays=[[seed;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_GetState(g: RngStream, seed: *mut c_ulong) {
    const FUNCTION: &str = "RngStream_GetState";
    or_exit(FUNCTION, (), || {
        // SAFETY: the contract.
        let state = unsafe { borrow(HANDLE, g) }?.current(FUNCTION)?;
        package_seed::show(state);
        // SAFETY: the contract.
        unsafe { write_seed(seed, || Ok(state)) }
    });
}

/// Prints the name and the current state to `stdout`. NULL prints nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_WriteState(g: RngStream) {
    // SAFETY: the contract.
    if let Some(g) = unsafe { g.as_ref() } {
        // SAFETY: the contract covers the name.
        print::state(g, unsafe { c_string(g.name) });
    }
}

/// Prints every field to `stdout`. NULL prints nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_WriteStateFull(g: RngStream) {
    // SAFETY: the contract.
    if let Some(g) = unsafe { g.as_ref() } {
        // SAFETY: the contract covers the name.
        print::everything(g, unsafe { c_string(g.name) });
    }
}

/// Returns the next uniform on (0, 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_RandU01(g: RngStream) -> f64 {
    // SAFETY: the contract.
    draw::uniform(&"RngStream_RandU01", unsafe { g.as_mut() })
}

/// Returns an integer from `i` to `j`, both included, from one uniform. Any range of `int` will do.
/// If it fails without ending the program, it returns INT_MIN, or INT_MAX if that is `i`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RngStream_RandInt(g: RngStream, i: c_int, j: c_int) -> c_int {
    if i > j {
        warn(
            Topic::ReversedRange,
            format_args!("RngStream_RandInt: the range {i} to {j} is empty; i should not exceed j"),
        );
    }
    // SAFETY: the contract.
    let u = draw::uniform(&"RngStream_RandInt", unsafe { g.as_mut() });
    match (u.is_nan(), i) {
        (false, _) => integer(u, i, j),
        (true, c_int::MIN) => c_int::MAX,
        (true, _) => c_int::MIN,
    }
}

impl RngStream_InfoState {
    pub(crate) fn at(stream: Mrg32k3a, substream: Mrg32k3a, current: Mrg32k3a) -> Self {
        let [Ig, Bg, Cg] = [stream, substream, current].map(|state| state.doubles());
        Self {
            Cg,
            Bg,
            Ig,
            Anti: 0,
            IncPrec: 0,
            name: null_mut(),
        }
    }

    #[inline]
    pub(crate) fn current(&self, function: &str) -> Result<Mrg32k3a, Error> {
        read_state(function, "g->Cg", &self.load_current())
    }

    /// Volatile, so that the compiler moves a word at a time: a wide load stalls on narrow stores.
    #[inline]
    fn load_current(&self) -> [f64; 6] {
        // SAFETY: each pointer comes from a reference.
        self.Cg
            .each_ref()
            .map(|word| unsafe { std::ptr::read_volatile(word) })
    }

    /// The same words as bits, if each is in range.
    #[inline]
    fn load_current_bits(&self) -> Option<[u64; 6]> {
        // A 32-bit processor loads an integer in halves, which a racing thread could mix.
        if cfg!(target_pointer_width = "32") {
            let bits = self.load_current().map(f64::to_bits);
            return bits.into_iter().all(is_in_range).then_some(bits);
        }
        let load = |i: usize| {
            // SAFETY: the pointer comes from a reference to a double, which has a `u64`'s size and alignment.
            Some(unsafe { (&raw const self.Cg[i]).cast::<u64>().read_volatile() })
                .filter(|&bits| is_in_range(bits))
        };
        Some([load(0)?, load(1)?, load(2)?, load(3)?, load(4)?, load(5)?])
    }

    #[inline]
    pub(crate) fn store_current(&mut self, state: [f64; 6]) {
        for (word, value) in self.Cg.iter_mut().zip(state) {
            // SAFETY: each pointer comes from a reference.
            unsafe { std::ptr::write_volatile(word, value) };
        }
    }

    #[inline]
    pub(crate) fn mode(&self) -> Mode {
        Mode {
            antithetic: self.Anti != 0,
            increased_precision: self.IncPrec != 0,
        }
    }
}

/// A new stream from `malloc`. `fields` is called only once nothing can fail.
pub(crate) fn allocate(
    name: Option<&CStr>,
    fields: impl FnOnce() -> RngStream_InfoState,
) -> Result<RngStream, Error> {
    /// Keeps streams that were created in a row out of each other's cache lines.
    const PADDING: usize = 128;
    report::note_own_generator();
    let name = name.map_or(Ok(null_mut()), duplicate)?;
    // SAFETY: the struct is written only if `malloc` provided it, and the name is ours to free.
    unsafe {
        let g: RngStream = libc::malloc(size_of::<RngStream_InfoState>() + PADDING).cast();
        if g.is_null() {
            libc::free(name.cast());
            refuse!("out of memory");
        }
        g.write(RngStream_InfoState { name, ..fields() });
        Ok(g)
    }
}

/// # Safety
/// `g` keeps the contract.
unsafe fn update(function: &str, g: RngStream, change: impl FnOnce(&mut RngStream_InfoState)) {
    // SAFETY: the caller's promise.
    or_exit(function, (), || unsafe { borrow(HANDLE, g) }.map(change));
}

/// # Safety
/// `seed` keeps the contract, for six values.
#[allow(
    clippy::useless_conversion,
    reason = "a long has 32 bits on some platforms"
)]
unsafe fn read_seed(seed: *const c_ulong) -> Result<Mrg32k3a, Error> {
    // SAFETY: the caller's promise.
    Mrg32k3a::new(unsafe { read_six("seed", seed) }?.map(u64::from))
}

/// # Safety
/// `seed` keeps the contract, for six values.
unsafe fn write_seed(
    seed: *mut c_ulong,
    state: impl FnOnce() -> Result<Mrg32k3a, Error>,
) -> Result<(), Error> {
    // SAFETY: the caller's promise.
    unsafe {
        output("seed", seed.cast(), || {
            Ok(state()?.words().map(c_ulong::from))
        })
    }
}
