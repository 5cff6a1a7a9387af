//! Follows the pages of the manual that show C, Fortran and shell commands.

use crate::site::{BUILT_COMMAND, Site, has_programs};
use crate::support::{read, repository};

/// `make` works in the repository, but does not start the tests again.
fn follow(page: &str) {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    let site = Site::new();
    let prelude = format!(
        "make() {{ [ \"$1\" = test ] || command make -s -C '{}' '{BUILT_COMMAND}' \"$@\"; }}",
        repository().display()
    );
    site.follow(page, &prelude);
}

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[test]
        fn $page() {
            follow(concat!("docs/", stringify!($page), ".md"));
        }
    )*};
}

pages!(checkpoints errors formats fortran installing library replications streams);

#[test]
fn readme() {
    follow("README.md");
}

/// A site where `simrng` is on the path once the prelude has run.
fn with_the_command(prelude: &str) -> (Site, String) {
    let site = Site::new();
    site.make(&["install", "PREFIX=@/prefix"]).succeeds();
    (
        site,
        format!("export PATH=$PWD/prefix/bin:$PATH; {prelude}"),
    )
}

#[test]
fn tutorial() {
    let (site, prelude) = with_the_command("[ ! -d mybank ] || cd mybank");
    site.follow("docs/tutorial.md", &prelude);
    assert_eq!(
        read(site.path("mybank/tellers.svg")),
        read("docs/images/tellers.svg")
    );
}

#[test]
fn hosts() {
    if has_programs(&["pkg-config"]) {
        let (site, prelude) = with_the_command("export PKG_CFLAGS='-Wall -Wextra -Werror'");
        site.follow("docs/hosts.md", &prelude);
    }
}
