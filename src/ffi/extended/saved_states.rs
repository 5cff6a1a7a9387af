//! Generators as text: saved states, specs and the catalogue.

use std::ffi::{CString, c_char, c_int};
use std::sync::LazyLock;

use super::handles::{create, simrng, view};
use super::watched::Watched;
use crate::error::refuse;
use crate::ffi::runtime::guard::status;
use crate::ffi::runtime::pointers::{output, output_text, text};
use crate::generators::Generator;
use crate::generators::catalogue;

/// A generator that a spec can name. The strings belong to the library.
#[repr(C)]
#[allow(non_camel_case_types)]
pub struct simrng_entry {
    pub name: *const c_char,
    /// A spec that works as it stands.
    pub example: *const c_char,
    /// What it is, in a line.
    pub summary: *const c_char,
    /// Its period, in words.
    pub period: *const c_char,
    /// "good", "legacy", "depends" (on its parameters) or "bad".
    pub verdict: *const c_char,
}

/// Stores in `*out` one line of text from which `simrng_restore` resumes `g` exactly, on any
/// platform and in any later release. Free it with `simrng_free_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_save(g: *const simrng, out: *mut *mut c_char) -> c_int {
    // SAFETY: the contract.
    status("simrng_save", || unsafe {
        output_text(out, || Ok(view(g)?.save()))
    })
}

/// Creates a generator from the text of `simrng_save`, and stores it in `*out`. Text that is
/// damaged, cut short or from a newer format is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_restore(saved: *const c_char, out: *mut *mut simrng) -> c_int {
    // SAFETY: the contract.
    unsafe {
        create("simrng_restore", out, || {
            let generator = Generator::restore(text("saved", saved)?)?;
            Ok(Watched::literal(generator, || "simrng_restore".into()))
        })
    }
}

/// Stores in `*out` the spec that names `g` as it is now. Free it with `simrng_free_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_spec(g: *const simrng, out: *mut *mut c_char) -> c_int {
    // SAFETY: the contract.
    status("simrng_spec", || unsafe {
        output_text(out, || Ok(view(g)?.to_string()))
    })
}

/// Frees text that the library stored for you. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_free_text(text: *mut c_char) {
    // SAFETY: the contract; `output_text` gets its memory from `malloc`.
    unsafe { libc::free(text.cast()) }
}

/// Returns the number of entries in the catalogue.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_catalogue_size() -> c_int {
    catalogue().len() as c_int
}

/// Stores entry `index` of the catalogue, counted from 0. A later release may order them otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_catalogue_entry(index: c_int, out: *mut simrng_entry) -> c_int {
    static STRINGS: LazyLock<Vec<[CString; 5]>> = LazyLock::new(|| {
        let fields = catalogue()
            .iter()
            .map(|e| [e.name, e.example, e.summary, e.period, e.verdict.as_str()]);
        fields
            .map(|fields| fields.map(|field| CString::new(field).unwrap_or_default()))
            .collect()
    });
    let entry = || {
        let Some(strings) = STRINGS.get(index as usize) else {
            refuse!(
                "index {index} is outside the valid range, 0 to {}",
                STRINGS.len() - 1
            );
        };
        let [name, example, summary, period, verdict] =
            strings.each_ref().map(|string| string.as_ptr());
        Ok(simrng_entry {
            name,
            example,
            summary,
            period,
            verdict,
        })
    };
    // SAFETY: the contract.
    status("simrng_catalogue_entry", || unsafe {
        output("out", out, entry)
    })
}
