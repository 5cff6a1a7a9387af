//! Writes our own text without harming the program's output, its files or its exit status.

use std::ffi::c_int;
use std::io;
use std::path::Path;

use crate::storage::open_stream;

const STDOUT: c_int = 1;
const STDERR: c_int = 2;

/// Writes to standard error, without Rust's lock, which a fork could leave held.
pub(crate) fn print(text: &str) {
    if !system::is_open(STDERR) {
        return;
    }
    system::without_signals(|| {
        system::flush_before(STDERR);
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            // SAFETY: the pointer and length are those of `rest`.
            let written = unsafe { libc::write(STDERR, rest.as_ptr().cast(), rest.len() as _) };
            if written > 0 {
                rest = &rest[written as usize..];
            } else if written == 0
                || io::Error::last_os_error().kind() != io::ErrorKind::Interrupted
            {
                return;
            }
        }
    });
}

/// Runs `write`, which writes to `path`. If that is a standard stream, the program's own buffered
/// output goes first.
pub(crate) fn to_file(path: &Path, write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    system::without_signals(|| {
        if let Some(stream @ (STDOUT | STDERR)) = open_stream::descriptor(path) {
            if !system::is_open(stream) {
                return Err(io::Error::other("that stream has been closed"));
            }
            system::flush_before(stream);
            system::flush_fortran();
        }
        write()
    })
}

pub(super) use system::{at_load, without_signals};

#[cfg(unix)]
mod system {
    use std::ffi::{c_int, c_void};
    use std::mem::{MaybeUninit, transmute, zeroed};
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::time::Duration;

    use super::{STDERR, STDOUT};

    unsafe extern "C" {
        #[cfg_attr(target_vendor = "apple", link_name = "__stdoutp")]
        static mut stdout: *mut libc::FILE;
        #[cfg_attr(target_vendor = "apple", link_name = "__stderrp")]
        static mut stderr: *mut libc::FILE;
    }

    static WAS_CLOSED_AT_LOAD: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];

    pub(crate) fn at_load() {
        for stream in [STDOUT, STDERR] {
            WAS_CLOSED_AT_LOAD[stream as usize].store(identity(stream).is_none(), Relaxed);
        }
    }

    fn c_stream(stream: c_int) -> *mut libc::FILE {
        // SAFETY: the C library sets both before any of our code runs.
        unsafe { if stream == STDOUT { stdout } else { stderr } }
    }

    /// The device and the inode behind a descriptor.
    fn identity(stream: c_int) -> Option<(libc::dev_t, libc::ino_t)> {
        // SAFETY: zeros are a valid `stat`, and `fstat` takes any descriptor.
        unsafe {
            let mut status: libc::stat = zeroed();
            let exists = libc::fstat(stream, &mut status) == 0
                || std::io::Error::last_os_error().raw_os_error() != Some(libc::EBADF);
            exists.then_some((status.st_dev, status.st_ino))
        }
    }

    /// Once a standard stream is closed, the next file that the program opens takes its descriptor.
    pub(super) fn is_open(stream: c_int) -> bool {
        // SAFETY: the standard streams' structs outlast `fclose`, which marks them as closed.
        !WAS_CLOSED_AT_LOAD[stream as usize].load(Relaxed)
            && unsafe { libc::fileno(c_stream(stream)) } >= 0
    }

    /// Sends on what C has buffered for the same file as `stream`. Flushing every C stream instead
    /// could wait for ever, on a thread that is reading from one.
    pub(super) fn flush_before(stream: c_int) {
        for other in [STDOUT, STDERR] {
            if is_open(other) && identity(other) == identity(stream) {
                // SAFETY: the stream is open.
                unsafe { libc::fflush(c_stream(other)) };
            }
        }
    }

    /// gfortran keeps buffers of its own, and flushes them only after we have reported.
    pub(super) fn flush_fortran() {
        // SAFETY: this only looks up a name.
        let found = unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"_gfortran_flush_i4".as_ptr()) };
        // SAFETY: this is the type of gfortran's FLUSH, which takes the address of a unit's number.
        let Some(flush) =
            (unsafe { transmute::<*mut c_void, Option<extern "C" fn(&c_int)>>(found) })
        else {
            return;
        };
        // A program that exits inside a WRITE still holds the unit's lock, so another thread takes the risk.
        let (done, wait) = std::sync::mpsc::channel::<()>();
        let flusher = std::thread::Builder::new().spawn(move || {
            [6, 0].iter().for_each(|unit| flush(unit));
            drop(done);
        });
        if flusher.is_ok() {
            _ = wait.recv_timeout(Duration::from_secs(1));
        }
    }

    /// A write to a closed pipe, or past the limit on a file's size, raises a signal that would end
    /// the program before it had flushed its own files. Here such a write only fails.
    pub(crate) fn without_signals<T>(work: impl FnOnce() -> T) -> T {
        const SIGNALS: [c_int; 2] = [libc::SIGPIPE, libc::SIGXFSZ];
        let set_of = |signals: &[c_int]| {
            let mut set = MaybeUninit::uninit();
            // SAFETY: the first call initialises the set.
            unsafe {
                libc::sigemptyset(set.as_mut_ptr());
                signals
                    .iter()
                    .for_each(|&signal| _ = libc::sigaddset(set.as_mut_ptr(), signal));
                set.assume_init()
            }
        };
        let is_pending = |signal| {
            let mut pending = set_of(&[]);
            // SAFETY: the set is valid.
            unsafe {
                libc::sigpending(&mut pending) == 0 && libc::sigismember(&pending, signal) == 1
            }
        };
        let mut old_mask = set_of(&[]);
        // SAFETY: the sets are valid.
        unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, &set_of(&SIGNALS), &mut old_mask) };
        let were_pending = SIGNALS.map(is_pending);
        let result = work();
        for (signal, was_pending) in SIGNALS.into_iter().zip(were_pending) {
            if !was_pending && is_pending(signal) {
                // SAFETY: the set is valid. The signal is pending, so this returns at once.
                unsafe { libc::sigwait(&set_of(&[signal]), &mut 0) };
            }
        }
        // SAFETY: the set is valid.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &old_mask, std::ptr::null_mut()) };
        result
    }
}

/// Windows has no such signals, and no paths that name descriptors.
#[cfg(not(unix))]
mod system {
    use std::ffi::c_int;

    pub(crate) fn at_load() {}

    pub(super) fn is_open(_: c_int) -> bool {
        true
    }

    pub(super) fn flush_before(_: c_int) {}

    pub(super) fn flush_fortran() {}

    pub(crate) fn without_signals<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}
