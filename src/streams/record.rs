//! The record: what the library tells the `simrng` command, one fact a line.
//!
//! `docs/formats.md` describes it. Each line is written as soon as its fact is known, so a program
//! that crashes or ends by `_exit` still leaves all but the counts.

use std::fmt::Arguments;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::generators::Generator;

const FORMAT: &str = "simrng-record 1";

/// A process notes this many starts of each kind. The rest would only slow it down.
const MOST_STARTS: u32 = 200;

/// The C layer sets it to a function that adds lines to the file, if a record is wanted.
pub(crate) static APPEND: OnceLock<fn(&[u8])> = OnceLock::new();

#[inline]
pub(crate) fn is_wanted() -> bool {
    APPEND.get().is_some()
}

/// Adds the facts in one write, so that other processes' lines cannot come between them.
pub(crate) fn write(facts: impl IntoIterator<Item = impl AsRef<[u8]>>) {
    let Some(append) = APPEND.get() else {
        return;
    };
    let mut lines = Vec::new();
    for fact in facts {
        lines.extend(format!("{FORMAT} {} ", std::process::id()).bytes());
        for &byte in fact.as_ref() {
            match byte {
                b'\\' => lines.extend(br"\\"),
                b'\n' => lines.extend(br"\n"),
                _ => lines.push(byte),
            }
        }
        lines.push(b'\n');
    }
    append(&lines);
}

/// The library has been called for the first time, by the program at `path`.
pub(crate) fn first_call(path: &Path) {
    write([[b"start ", path.as_os_str().as_encoded_bytes()].concat()]);
}

/// The program draws from a `start` that it chose, and that no replication moves. Only the command
/// can tell whether it chooses the same one every time, and then it shows `warning`.
pub(crate) fn literal_start<T: Hash>(start: impl FnOnce() -> T, warning: Arguments) {
    static NOTED: AtomicU32 = AtomicU32::new(0);
    if has_room(&NOTED) {
        write([format!("unmoved {:016x} {warning}", fingerprint(start()))]);
    }
}

/// One of the runtimes' generators draws from `start`. The command warns if another process does too.
pub(crate) fn draws_from(generator: &str, start: impl Hash) {
    static NOTED: AtomicU32 = AtomicU32::new(0);
    if has_room(&NOTED) {
        write([format!("from {:016x} {generator}", fingerprint(start))]);
    }
}

fn has_room(noted: &AtomicU32) -> bool {
    is_wanted() && noted.load(Relaxed) < MOST_STARTS && noted.fetch_add(1, Relaxed) < MOST_STARTS
}

fn fingerprint(start: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    start.hash(&mut hasher);
    hasher.finish()
}

/// What decides the numbers that `generator` gives from here on.
pub(crate) fn start_of(generator: &Generator) -> impl Hash + use<> {
    (generator.unseeded_spec(), generator.state())
}
