//! On Windows, a copy of simrng that is in use holds a mutex that is named after the process.
//! Every call names the DLL that it goes to, so no library's calls are captured.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{NonNull, null, null_mut};
use std::sync::atomic::{AtomicPtr, Ordering::SeqCst};

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CloseHandle(handle: *mut c_void) -> i32;
    fn CreateMutexA(security: *const c_void, is_owned: i32, name: *const c_char) -> *mut c_void;
    fn GetModuleHandleExA(flags: u32, name: *const c_void, module: *mut *mut c_void) -> i32;
    fn OpenMutexA(access: u32, is_inherited: i32, name: *const c_char) -> *mut c_void;
}

static MUTEX: AtomicPtr<c_void> = AtomicPtr::new(null_mut());

fn mutex_name() -> CString {
    CString::new(format!("simrng-in-use-{}", std::process::id())).unwrap_or_default()
}

fn is_claimed() -> bool {
    const SYNCHRONIZE: u32 = 0x10_0000;
    // SAFETY: the name is a C string, and the handle is ours to close.
    unsafe {
        let mutex = OpenMutexA(SYNCHRONIZE, 0, mutex_name().as_ptr());
        !mutex.is_null() && CloseHandle(mutex) != 0
    }
}

/// The program or DLL that holds `address`. For a null address it is the program.
fn module_of(address: *const c_void) -> *mut c_void {
    const UNCHANGED_REFCOUNT: u32 = 2;
    const FROM_ADDRESS: u32 = 4;
    let flags = UNCHANGED_REFCOUNT | if address.is_null() { 0 } else { FROM_ADDRESS };
    let mut module = null_mut();
    // SAFETY: the address is only compared, and the result has a place of the right type.
    unsafe { GetModuleHandleExA(flags, address, &mut module) };
    module
}

pub fn is_loaded_code(function: *const c_void) -> bool {
    !module_of(function).is_null()
}

pub fn claim_process() -> bool {
    let is_second = is_claimed();
    // SAFETY: the name is a C string.
    let mutex = unsafe { CreateMutexA(null(), 0, mutex_name().as_ptr()) };
    MUTEX.store(mutex, SeqCst);
    is_second
}

/// A DLL also gives up its claim here, since it may be loaded again.
pub fn another_copy_reports() -> bool {
    let mutex = MUTEX.swap(null_mut(), SeqCst);
    if mutex.is_null() {
        return is_claimed();
    }
    if module_of(MUTEX.as_ptr().cast()) != module_of(null()) {
        // SAFETY: the handle is ours, and is used no more.
        unsafe { CloseHandle(mutex) };
    }
    false
}

pub fn captured_call(_: &[&'static CStr]) -> Option<(String, &'static CStr)> {
    None
}

pub fn in_leading_copy(_: &CStr) -> Option<NonNull<c_void>> {
    None
}
