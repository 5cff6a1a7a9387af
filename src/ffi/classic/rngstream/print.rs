//! Prints an `RngStream` as the original package does.

use std::ffi::{CStr, CString};

use super::RngStream_InfoState;

pub(crate) fn state(g: &RngStream_InfoState, name: Option<&CStr>) {
    print(
        c"The current state of the Rngstream",
        name,
        line("Cg", &g.Cg),
    );
}

pub(crate) fn everything(g: &RngStream_InfoState, name: Option<&CStr>) {
    let flags = format!(
        "   Anti = {}\n   IncPrec = {}\n",
        g.Anti != 0,
        g.IncPrec != 0
    );
    let fields = [
        flags,
        line("Ig", &g.Ig),
        line("Bg", &g.Bg),
        line("Cg", &g.Cg),
    ];
    print(c"The RngStream", name, fields.concat());
}

/// Whole numbers print as integers, and garbage as what it is.
fn line(field: &str, words: &[f64; 6]) -> String {
    format!(
        "   {field} = {{ {} }}\n",
        words.map(|word| (word + 0.0).to_string()).join(", ")
    )
}

/// Goes through C's `stdout`, so that it stays in order with the program's own output.
fn print(title: &CStr, name: Option<&CStr>, fields: String) {
    let name = name.unwrap_or_default();
    let space = if name.is_empty() { c"" } else { c" " };
    let fields = CString::new(fields).unwrap_or_default();
    // SAFETY: each `%s` has a C string.
    unsafe {
        libc::printf(
            c"%s%s%s:\n%s\n".as_ptr(),
            title.as_ptr(),
            space.as_ptr(),
            name.as_ptr(),
            fields.as_ptr(),
        )
    };
}
