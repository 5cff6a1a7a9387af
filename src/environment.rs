//! Reads the environment variables that both the library and the command obey.

use std::ffi::OsStr;

/// What an environment variable's value says, if it is a yes or a no. Unset is no.
pub(crate) fn yes_or_no(value: &OsStr) -> Option<bool> {
    match value.to_ascii_lowercase().to_str()? {
        "" | "0" | "false" | "no" | "off" => Some(false),
        "1" | "true" | "yes" | "on" => Some(true),
        _ => None,
    }
}

/// Whether `SIMRNG_QUIET` is anything but a no.
pub fn is_quiet() -> bool {
    yes_or_no(&std::env::var_os("SIMRNG_QUIET").unwrap_or_default()) != Some(false)
}
