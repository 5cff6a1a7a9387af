//! How simrng lives beside other copies of itself, and beside libraries with their own generators.
//!
//! The link flags send every call in a process to one copy. Where they cannot, the user is told.

use std::ffi::CStr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::loader;
pub(crate) use super::loader::{another_copy_reports, in_leading_copy};
use super::messages::{Topic, warn};

/// The functions that another library is likely to have too, each with the name that users know.
const COMMON_NAMES: [(&CStr, &str); 6] = [
    (c"rand_", "RAND"),
    (c"randst_", "RANDST"),
    (c"irandg_", "IRANDG"),
    (c"lcgrand", "lcgrand"),
    (c"mrand", "mrand"),
    (c"RngStream_CreateStream", "RngStream_CreateStream"),
];

pub(super) fn at_first_call() {
    if loader::claim_process() {
        warn(
            Topic::SecondCopy,
            format_args!(
                "two copies of simrng are in use in this process. Each has its own streams, so both draw the same numbers. Link the program and its libraries to the shared simrng library, not to the static one"
            ),
        );
    }
    warn_of_captured_calls();
}

/// The loader gives all callers the first function of a name, even a library that has its own.
pub(crate) fn warn_of_captured_calls() {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    let Some((library, symbol)) = loader::captured_call(&COMMON_NAMES.map(|it| it.0)) else {
        return;
    };
    if let Some((_, name)) = COMMON_NAMES.iter().find(|it| it.0 == symbol)
        && !HAS_WARNED.swap(true, Relaxed)
    {
        warn(
            Topic::CapturedCalls,
            format_args!(
                "{library} has its own {name}, but calls to it go to simrng's instead. To keep its own, name that library before simrng when you link the program, or link it with -Wl,-Bsymbolic-functions"
            ),
        );
    }
}
