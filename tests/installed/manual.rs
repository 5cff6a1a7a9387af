//! Follows the pages of the manual that show C, Fortran and shell commands.

use crate::site::{BUILT_COMMAND, Site, has_programs};
use crate::support::repository;

/// `make` works in the repository, but does not start the tests again.
fn follow(page: &str) {
    if !has_programs(&["pkg-config", "cmake", "c++", "gfortran", "gsl-config"]) {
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

pages!(errors formats fortran installing library streams);

#[test]
fn readme() {
    follow("README.md");
}
