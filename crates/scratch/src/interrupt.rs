//! Ctrl-C and SIGTERM as an ordinary error, so that children and scratch folders are cleaned up
//! on the way out.

use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Result;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, a signal only makes `check_interrupt` fail. A second Ctrl-C ends the command at once.
///
/// SIGHUP is left alone, so that `nohup` keeps working.
pub fn catch_interrupts() -> Result<()> {
    flag::register_conditional_default(SIGINT, INTERRUPTED.clone())?;
    for signal in [SIGINT, SIGTERM] {
        flag::register(signal, INTERRUPTED.clone())?;
    }
    // Passing the limit on a file's size then fails the write, as a full disk does.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
    Ok(())
}

/// Fails once the user has asked the command to stop. Call it in every long loop.
pub fn check_interrupt() -> Result<()> {
    match INTERRUPTED.load(Relaxed) {
        true => Err("interrupted".into()),
        false => Ok(()),
    }
}

/// `check_interrupt`, after a child has been told to stop. Slurm signals a job's processes one by one, so this
/// one's turn may be about to come, and the child has then not failed.
pub fn check_interrupt_after(child: ExitStatus) -> Result<()> {
    #[cfg(unix)]
    let signal = std::os::unix::process::ExitStatusExt::signal(&child);
    #[cfg(not(unix))]
    let signal = None;
    // A shell gives 128 and the number of the signal that ended its own child.
    if matches!(
        signal.or(child.code().map(|code| code.wrapping_sub(128))),
        Some(SIGINT | SIGTERM)
    ) {
        std::thread::sleep(Duration::from_millis(200));
    }
    check_interrupt()
}

/// If the user has asked the command to stop, ends it as Ctrl-C would have. Only then does a shell
/// leave the loop or the script that it was running.
pub fn pass_on_interrupt() {
    if cfg!(unix) && check_interrupt().is_err() {
        _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
}
