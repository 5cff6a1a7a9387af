//! On Linux, each copy of simrng has an ELF note that leads to one byte: whether it is in use.
//! Notes are found even in a program that exports nothing, and in a plug-in that is loaded privately.

use std::arch::global_asm;
use std::ffi::{CStr, c_void};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};

use super::elf::{Object, each_object};

// Copies of different versions read one another's bytes, so these values and the note are fixed.
const IDLE: u8 = 0;
const IN_USE: u8 = 1;
/// Idle, and another copy has been used. That one reports, and may have been unloaded since.
const SPARE: u8 = 2;

static USE: AtomicU8 = AtomicU8::new(IDLE);

// The note holds the distance to the byte, since a distance needs no relocation.
global_asm!(
    ".hidden {byte}",
    r#".pushsection .note.simrng, "a", %note"#,
    ".balign 4",
    ".long 7, 4, 1",
    r#".asciz "simrng""#,
    ".balign 4",
    ".long {byte} - .",
    ".popsection",
    byte = sym USE,
);

/// The byte of the copy of simrng in `object`, if it has one.
fn use_of<'a>(object: &Object<'a>) -> Option<&'a AtomicU8> {
    let note = object.note(c"simrng")?;
    let distance = i32::from_ne_bytes(*note.first_chunk()?);
    let address = (note.as_ptr() as usize).wrapping_add_signed(distance as isize);
    // SAFETY: the note leads to that copy's `USE`.
    Some(unsafe { &*(address as *const AtomicU8) })
}

fn is_ours(object: &Object) -> bool {
    object.contains(USE.as_ptr() as usize)
}

/// Whether `address` is in a loaded object that passes `test`.
fn is_in(address: usize, test: impl Fn(&Object) -> bool) -> bool {
    let mut found = false;
    each_object(|object| found |= object.contains(address) && test(object));
    found
}

fn look_up(scope: *mut c_void, name: &CStr) -> Option<NonNull<c_void>> {
    // SAFETY: the scope is one of the loader's constants, and the name is a C string.
    let found = NonNull::new(unsafe { libc::dlsym(scope, name.as_ptr()) });
    if found.is_none() {
        // SAFETY: it only clears the error, which the program would take for one of its own.
        unsafe { libc::dlerror() };
    }
    found
}

pub fn is_loaded_code(function: *const c_void) -> bool {
    is_in(function as usize, |_| true)
}

pub fn claim_process() -> bool {
    USE.store(IN_USE, SeqCst);
    let mut is_second = false;
    each_object(|object| {
        if let Some(other) = use_of(object).filter(|_| !is_ours(object)) {
            is_second |= other.compare_exchange(IDLE, SPARE, SeqCst, SeqCst) == Err(IN_USE);
        }
    });
    is_second
}

/// If every copy is idle, the first one reports.
pub fn another_copy_reports() -> bool {
    let (mut is_earlier, mut found) = (true, false);
    each_object(|object| match use_of(object) {
        _ if is_ours(object) => is_earlier = false,
        Some(other) => found |= is_earlier || other.load(SeqCst) == IN_USE,
        None => {}
    });
    match USE.load(SeqCst) {
        IDLE => found,
        state => state == SPARE,
    }
}

/// The path of the shared library that holds `address`, unless it also holds a copy of simrng.
fn other_library_at(address: usize) -> Option<String> {
    let mut path = None;
    each_object(|object| {
        if object.contains(address) && use_of(object).is_none() {
            path = Some(object.path.to_string_lossy().into_owned());
        }
    });
    path
}

pub fn captured_call(functions: &[&'static CStr]) -> Option<(String, &'static CStr)> {
    let mut calls = Vec::new();
    each_object(|object| {
        if object.path.is_empty() || use_of(object).is_some() {
            return;
        }
        // simrng-replace makes a function weak so that ours will take its place.
        for import in object.imports().filter(|import| !import.is_weak()) {
            if let Some(&function) = functions.iter().find(|&&name| name == import.name) {
                calls.push((function, import.address(), import.own_definition()));
            }
        }
    });
    calls.retain(|&(_, address, _)| is_in(address, is_ours));
    calls.into_iter().find_map(|(function, _, own)| {
        // A library may also get its generator from a second library, which ours hides.
        let hidden = || Some(look_up(libc::RTLD_NEXT, function)?.as_ptr() as usize);
        Some((other_library_at(own.or_else(hidden)?)?, function))
    })
}

pub fn in_leading_copy(name: &CStr) -> Option<NonNull<c_void>> {
    let elsewhere =
        |name| look_up(libc::RTLD_DEFAULT, name).filter(|it| !is_in(it.as_ptr() as usize, is_ours));
    elsewhere(c"simrng_backend").and_then(|_| elsewhere(name))
}
