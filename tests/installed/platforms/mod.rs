//! The archives for other platforms. They take many minutes to build, so these tests are ignored
//! unless they are asked for. `.ci/run` builds the archives and then asks.

mod build;
mod macos;
mod old_linux;
mod windows;

use crate::site::Site;
use crate::support::target_folder;

/// A site whose `prefix/` is the archive for `platform`. This machine's library is in `native/`.
fn unpacked(platform: &str) -> Site {
    let (extension, unpack) = match platform.ends_with("windows") {
        true => ("zip", "unzip -q"),
        false => ("tar.gz", "tar -xf"),
    };
    let name = format!("simrng-{}-{platform}", env!("CARGO_PKG_VERSION"));
    let archive = target_folder().join(format!("dist/{name}.{extension}"));
    assert!(archive.exists(), "{archive:?} has not been built");
    let site = Site::new();
    site.run(&format!(
        "mv prefix native; {unpack} '{}'; mv {name} prefix
         test -s prefix/LICENSE-MIT; grep -q num-bigint prefix/share/doc/simrng/NOTICES-library.txt",
        archive.display()
    ))
    .runs_clean();
    site
}
