//! A Rust program that turns the default features off gets nothing of the C layer.
//! Run this with `cargo test --no-default-features --test without_c_api`.

#![cfg(not(feature = "c_api"))]

use std::process::Command;

#[test]
fn a_rust_program_has_no_exports_and_no_report() {
    assert_eq!(simrng::generators::Mt19937::default().raw(), 3499211612);
    let this = std::env::current_exe().unwrap();
    let again = Command::new(&this)
        .arg("--list")
        .env("SIMRNG_REPORT", "1")
        .output()
        .unwrap();
    assert!(again.status.success());
    assert_eq!(String::from_utf8_lossy(&again.stderr), "");

    let library = this.with_file_name("libsimrng.a");
    let symbols = Command::new("nm")
        .arg("--defined-only")
        .arg(library)
        .output()
        .unwrap();
    let symbols = String::from_utf8_lossy(&symbols.stdout);
    assert!(symbols.contains("simrng"));
    assert!(!symbols.contains(" T lcgrand\n"));
}
