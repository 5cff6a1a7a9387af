#![no_main]

// Any text is scanned to its end, with no panic.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| switch::scan_c(bytes));
