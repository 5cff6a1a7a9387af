//! Delivers warnings and errors: to the host's handler if it has one, or else to standard error.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int, c_void};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::output::print;
use crate::environment::is_quiet;
use crate::error::Error;
use crate::streams::locks::lock_soon;
use crate::streams::record;

#[derive(Clone, Copy)]
pub(crate) struct Handler {
    pub function: unsafe extern "C" fn(c_int, *const c_char, *mut c_void),
    pub context: *mut c_void,
}

// SAFETY: the header tells the host that its handler is called on any thread.
unsafe impl Send for Handler {}

pub(crate) static HANDLER: Mutex<Option<Handler>> = Mutex::new(None);

/// How serious a message is. The header has a constant for each.
#[derive(Clone, Copy)]
pub(crate) enum Level {
    Notice,
    Warning,
    Error,
}

/// A kind of warning. Standard error gets each kind once; a handler gets every one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Topic {
    Backend,
    Replication,
    UnusedReplication,
    ChangedReplication,
    RepeatedReplication,
    OverriddenReplication,
    LiteralSeed,
    ZeroLcgrandSeed,
    UnreducedLcgrandSeed,
    ForgottenTokens,
    ZeroTriple,
    UnreducedWord,
    ReversedRange,
    WeakSpec,
    OverrunSubstream,
    Overlap,
    ReportFile,
    SecondCopy,
    CapturedCalls,
    SeedInLoop,
    Observation,
}

/// The longest message that `simrng_last_error` keeps, with its NUL.
const LAST_ERROR_SIZE: usize = 2048;

thread_local! {
    /// Has no destructor, so it still works in exit handlers and lets the library be unloaded.
    static LAST_ERROR: RefCell<[u8; LAST_ERROR_SIZE]> = const { RefCell::new([0; _]) };
}

pub(crate) fn last_error() -> *const c_char {
    LAST_ERROR.with(|text| text.as_ptr().cast_const().cast())
}

/// Reports an error, and returns whether a handler took it.
#[cold]
pub(crate) fn error(function: &str, error: &Error) -> bool {
    let message = format!("{function}: {error}");
    let fits = (0..LAST_ERROR_SIZE)
        .rfind(|&end| message.is_char_boundary(end))
        .unwrap_or(0);
    LAST_ERROR.with_borrow_mut(|text| {
        text[..fits].copy_from_slice(&message.as_bytes()[..fits]);
        text[fits] = 0;
    });
    let handled = handle(Level::Error, &message);
    if !handled {
        print(&format!("simrng: error: {message}\n"));
    }
    handled
}

/// `message` is only put together if someone will read it.
#[cold]
pub(crate) fn warn(topic: Topic, message: std::fmt::Arguments) {
    static SAID: AtomicU32 = AtomicU32::new(0);
    let (level, prefix) = match topic {
        Topic::Replication => (Level::Notice, ""),
        _ => (Level::Warning, "warning: "),
    };
    let bit = 1 << topic as u32;
    let is_first = SAID.fetch_or(bit, Relaxed) & bit == 0;
    if is_first && record::is_wanted() && !matches!(topic, Topic::Replication) {
        record::write([format!("warning {topic:?} {message}")]);
    }
    if handler().is_some() {
        handle(level, &message.to_string());
    } else if is_first && !is_quiet() {
        print(&format!("simrng: {prefix}{message}\n"));
    }
}

/// Passes on a generator's warnings about its spec.
pub(crate) fn warn_of_spec(function: &str, warnings: &[String]) {
    if !warnings.is_empty() {
        warn(
            Topic::WeakSpec,
            format_args!("{function}: {}", warnings.join("; ")),
        );
    }
}

/// The lock is released at once, so that the handler may call the library.
fn handler() -> Option<Handler> {
    *lock_soon(&HANDLER)?
}

fn handle(level: Level, message: &str) -> bool {
    let Some(handler) = handler() else {
        return false;
    };
    let message = CString::new(message.replace('\0', "\\0")).unwrap_or_default();
    // SAFETY: the host keeps its handler callable while it is installed.
    unsafe { (handler.function)(level as c_int, message.as_ptr(), handler.context) };
    true
}
