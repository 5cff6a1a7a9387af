//! Programs link against the libraries for macOS. Nothing here can run them.

use super::unpacked;

#[test]
#[ignore = "needs the archive, and Zig"]
fn the_queue_links_in_every_way() {
    let site = unpacked("aarch64-macos");
    for (flags, library) in [
        (
            "$(pkg-config --cflags --libs simrng)",
            Some("@rpath/libsimrng.dylib"),
        ),
        ("$(pkg-config --cflags --libs simrng-replace)", None),
        (
            "-Iprefix/include/simrng -Dlcgrand=simrng_build_lcgrand -Lprefix/lib/simrng -lsimrng-build",
            Some("@rpath/libsimrng-build.dylib"),
        ),
    ] {
        site.run_at_home(&format!(
            "cargo-zigbuild zig cc -- -target aarch64-macos examples/queue.c {flags} -o program"
        ))
        .succeeds();
        let program = std::fs::read(site.path("program")).unwrap();
        assert_eq!(program[..4], 0xfeed_facf_u32.to_le_bytes(), "not Mach-O");
        let text = String::from_utf8_lossy(&program);
        assert!(text.contains(library.unwrap_or("simrng report")), "{flags}");
        assert_eq!(text.contains("@rpath/libsimrng"), library.is_some());
    }
}
