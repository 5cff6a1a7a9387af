//! Waits for a file that another process holds for a moment.
//!
//! Windows may refuse to open, replace or remove a file while another process has it open. That
//! process may be another rank, another job of a build, or a virus scanner.
//!
//! Unix refuses to run a file that has just been written, while the child of another thread still
//! has it open.

use std::io;
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(10);
const MOST_PAUSES: u32 = 500;

/// Does something to a file, and tries again for about five seconds while the file is busy.
pub fn patiently<T>(mut action: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..MOST_PAUSES {
        match action() {
            Err(error) if may_be_busy(&error) => std::thread::sleep(PAUSE),
            outcome => return outcome,
        }
    }
    action()
}

fn may_be_busy(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    error.kind() == io::ErrorKind::ExecutableFileBusy
        || cfg!(windows)
            && matches!(
                error.raw_os_error(),
                Some(ACCESS_DENIED | SHARING_VIOLATION)
            )
}
