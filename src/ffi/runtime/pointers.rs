//! Turns C's pointers into Rust's values, refusing NULL.

use std::ffi::{CStr, CString, c_char};
use std::path::Path;

use crate::error::{Error, refuse};

#[cold]
pub(crate) fn null(name: &str) -> Error {
    Error::new(format!("{name} is NULL"))
}

/// # Safety
/// `pointer` keeps the contract, for one value.
#[inline]
pub(crate) unsafe fn borrow<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T, Error> {
    // SAFETY: the caller's promise.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// # Safety
/// `pointer` keeps the contract, for six values.
pub(crate) unsafe fn read_six<T>(name: &str, pointer: *const T) -> Result<[T; 6], Error> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: the caller's promise, and it is not NULL.
    Ok(unsafe { pointer.cast::<[T; 6]>().read_unaligned() })
}

/// Stores what `result` returns. A NULL `pointer` is refused first, so that nothing has changed.
///
/// # Safety
/// `pointer` keeps the contract, for one value, which may be uninitialised.
pub(crate) unsafe fn output<T>(
    name: &str,
    pointer: *mut T,
    result: impl FnOnce() -> Result<T, Error>,
) -> Result<(), Error> {
    if pointer.is_null() {
        return Err(null(name));
    }
    let value = result()?;
    // SAFETY: the caller's promise, and it is not NULL.
    unsafe { pointer.write_unaligned(value) };
    Ok(())
}

/// Stores what `result` returns as a string from `malloc`.
///
/// # Safety
/// As for [`output`].
pub(crate) unsafe fn output_text(
    out: *mut *mut c_char,
    result: impl FnOnce() -> Result<String, Error>,
) -> Result<(), Error> {
    let copy =
        || duplicate(&CString::new(result()?).map_err(|_| Error::new("the text holds a NUL"))?);
    // SAFETY: the caller's promise.
    unsafe { output("out", out, copy) }
}

/// A copy from `malloc`.
pub(crate) fn duplicate(string: &CStr) -> Result<*mut c_char, Error> {
    // SAFETY: it is a C string.
    let copy = unsafe { libc::strdup(string.as_ptr()) };
    if copy.is_null() {
        refuse!("out of memory");
    }
    Ok(copy)
}

/// # Safety
/// `pointer` keeps the contract, for a string.
pub(crate) unsafe fn c_string<'a>(pointer: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller's promise, and it is not NULL.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) })
}

/// # Safety
/// `pointer` keeps the contract, for a string.
pub(crate) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str, Error> {
    // SAFETY: the caller's promise.
    match unsafe { c_string(pointer) }
        .ok_or_else(|| null(name))?
        .to_str()
    {
        Ok(text) => Ok(text),
        Err(error) => refuse!(
            "{name} is not UTF-8 text, from byte {} on",
            error.valid_up_to()
        ),
    }
}

/// # Safety
/// `pointer` keeps the contract, for a string.
pub(crate) unsafe fn path<'a>(pointer: *const c_char) -> Result<&'a Path, Error> {
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStrExt;
        // SAFETY: the caller's promise.
        let bytes = unsafe { c_string(pointer) }
            .ok_or_else(|| null("path"))?
            .to_bytes();
        Ok(Path::new(std::ffi::OsStr::from_bytes(bytes)))
    }
    // SAFETY: the caller's promise.
    #[cfg(not(unix))]
    unsafe { text("path", pointer) }.map(Path::new)
}

/// The array of `n` values at `out`, if it is an ordinary one: not NULL, aligned, and possible.
///
/// # Safety
/// `out` keeps the contract, for `n` values of a type that any bits are valid for. They may be
/// uninitialised.
#[inline]
pub(crate) unsafe fn array<'a, T>(out: *mut T, n: usize) -> Option<&'a mut [T]> {
    let is_ordinary = !out.is_null() && out.is_aligned() && is_possible::<T>(n);
    // SAFETY: the caller's promise, and the checks. Every byte is initialised before the slice is made.
    is_ordinary.then(|| unsafe {
        initialise(out, n);
        std::slice::from_raw_parts_mut(out, n)
    })
}

/// Gives some value to each byte of `n` values at `out`, since a slice may hold no uninitialised one.
///
/// Writing zeros would take a second pass over the array. But only the compiler tells
/// uninitialised bytes from others, and it must assume that assembly which is given the pointer has
/// written whatever the memory then holds. So an empty piece of assembly does the job. A fill writes
/// each value before it reads it, so nothing depends on those bytes.
///
/// # Safety
/// `out` may be written for `n` values.
#[inline(always)]
unsafe fn initialise<T>(out: *mut T, n: usize) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: it has no instructions. Without `nomem` or `readonly` it counts as a write.
    unsafe {
        std::arch::asm!("/* {} {} */", in(reg) out, in(reg) n, options(nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
    // SAFETY: the caller's promise.
    unsafe {
        out.write_bytes(0, n);
    }
}

#[inline]
fn is_possible<T>(n: usize) -> bool {
    n <= isize::MAX as usize / size_of::<T>()
}

/// Has `fill` write the `n` values at `out`, whatever its alignment.
///
/// # Safety
/// As for [`array`].
#[inline]
pub(crate) unsafe fn fill_array<T: Copy + Default>(
    out: *mut T,
    n: usize,
    mut fill: impl FnMut(&mut [T]),
) -> Result<(), Error> {
    // SAFETY: the caller's promise.
    match unsafe { array(out, n) } {
        Some(out) => fill(out),
        // SAFETY: the caller's promise.
        None => unsafe { fill_odd_array(out, n, &mut fill) }?,
    }
    Ok(())
}

/// # Safety
/// As for [`array`].
#[cold]
unsafe fn fill_odd_array<T: Copy + Default>(
    out: *mut T,
    n: usize,
    fill: &mut dyn FnMut(&mut [T]),
) -> Result<(), Error> {
    if out.is_null() && n > 0 {
        return Err(null("out"));
    }
    if !is_possible::<T>(n) {
        refuse!("n = {n} is more than any array holds; was it negative?");
    }
    let mut aligned = [T::default(); 512];
    for done in (0..n).step_by(aligned.len()) {
        let piece = &mut aligned[..512.min(n - done)];
        fill(piece);
        // SAFETY: the piece ends within the `n` values, and bytes need no alignment.
        unsafe {
            out.add(done)
                .cast::<u8>()
                .copy_from(piece.as_ptr().cast(), size_of_val(piece))
        };
    }
    Ok(())
}
