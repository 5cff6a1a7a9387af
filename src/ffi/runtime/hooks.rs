//! How the library joins a program: the linker takes it in, and the system calls it at load, at a
//! fork and at exit. So there is a report even if the program never calls the library.

/// Some systems put an underscore before every C name.
macro_rules! mark_static_library {
    ($prefix:literal) => {
        // Only the static library has this name, so asking for it links that library and no other.
        // It is worded for the error that a program gets with simrng-replace's Cflags alone.
        std::arch::global_asm!(
            ".text",
            concat!(".globl ", $prefix, "simrng_static_library_is_linked"),
            concat!($prefix, "simrng_static_library_is_linked:"),
            ".long 0",
        );
    };
}

#[cfg(any(target_vendor = "apple", all(windows, target_arch = "x86")))]
mark_static_library!("_");
#[cfg(not(any(target_vendor = "apple", all(windows, target_arch = "x86"))))]
mark_static_library!("");

#[used]
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCT"))]
#[cfg_attr(
    target_vendor = "apple",
    unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs")
)]
#[cfg_attr(
    not(any(windows, target_vendor = "apple")),
    unsafe(link_section = ".init_array.00099")
)]
static AT_LOAD: extern "C" fn() = install;

/// This follows every exit handler and static destructor, any of which may draw.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".fini_array.00099")]
static AT_UNLOAD: extern "C" fn() = super::exit::at_exit;

extern "C" fn install() {
    super::output::at_load();
    super::tuning::at_load();
    super::record_file::at_load();
    super::report_file::at_load();
    // The exit handler that is registered first is called last.
    #[cfg(not(target_os = "linux"))]
    // SAFETY: the function lasts as long as the library.
    unsafe {
        libc::atexit(super::exit::at_exit);
    }
    #[cfg(unix)]
    // SAFETY: the functions last as long as the library, and unloading it removes them.
    unsafe {
        libc::pthread_atfork(
            Some(fork::hold),
            Some(fork::release::<false>),
            Some(fork::release::<true>),
        );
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
        let held = crate::streams::tables::hold_locks(&crate::ffi::runtime::messages::HANDLER);
        HELD.set(Some(ManuallyDrop::new(held)));
    }

    pub(crate) extern "C" fn release<const IS_CHILD: bool>() {
        drop(HELD.take().map(ManuallyDrop::into_inner));
        crate::streams::tables::after_fork(IS_CHILD);
    }
}
