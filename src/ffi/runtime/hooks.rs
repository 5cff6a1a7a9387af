//! How the operating system calls the library at a fork and at exit.

/// On Linux the loader calls the hooks. So there is a report even if the program never calls
/// the library, and it follows every exit handler and static destructor, any of which may draw.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".fini_array.00099")]
static AT_UNLOAD: extern "C" fn() = super::exit::at_exit;

#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array.00099")]
static AT_LOAD: extern "C" fn() = install;

pub(crate) extern "C" fn install() {
    #[cfg(not(target_os = "linux"))]
    // SAFETY: the function lasts as long as the library.
    unsafe {
        libc::atexit(super::exit::at_exit);
    }
    #[cfg(unix)]
    // SAFETY: the functions last as long as the library, and unloading it removes them.
    unsafe {
        libc::pthread_atfork(Some(fork::hold), Some(fork::release), Some(fork::release));
    }
}

#[cfg(unix)]
mod fork {
    use std::any::Any;
    use std::cell::Cell;
    use std::mem::ManuallyDrop;

    /// `ManuallyDrop` spares the thread a destructor, which would keep the library loaded.
    type Guards = ManuallyDrop<Vec<Box<dyn Any>>>;

    thread_local! {
        static HELD: Cell<Option<Guards>> = const { Cell::new(None) };
    }

    pub(crate) extern "C" fn hold() {
        let held = crate::streams::all_locks::hold(&crate::ffi::runtime::messages::HANDLER);
        HELD.set(Some(ManuallyDrop::new(held)));
    }

    pub(crate) extern "C" fn release() {
        drop(HELD.take().map(ManuallyDrop::into_inner));
    }
}
