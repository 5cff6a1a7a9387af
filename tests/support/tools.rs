//! Optional tools. A test that lacks one says loudly that it is skipped, and in CI fails.

use std::io::Write;

/// Passes on whether `tool` was `found`.
pub fn has(tool: &str, found: bool) -> bool {
    if !found {
        assert!(std::env::var_os("CI").is_none(), "CI needs {tool}");
        let thread = std::thread::current();
        let test = thread.name().unwrap_or("a test");
        // Written directly, since the test harness hides what a passing test prints.
        _ = writeln!(std::io::stderr(), "SKIPPED: {test} needs {tool}");
    }
    found
}

pub fn has_program(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(program).is_file());
    has(program, found)
}
