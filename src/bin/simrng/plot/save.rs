//! Writing a picture so that a failure leaves the file that was there.

use std::path::Path;

use simrng::for_the_command::replace_file;

use crate::{Result, output};

/// Refuses, before the work is done, a name that promises another format or has no folder.
pub fn check(path: &Path) -> Result<()> {
    let name = path.display();
    if path
        .extension()
        .is_some_and(|extension| !extension.eq_ignore_ascii_case("svg"))
    {
        return Err(format!("plots are SVG, so {name} should end in .svg").into());
    }
    check_folder(path)
}

/// Refuses a name that is a folder's, or whose folder is missing.
pub fn check_folder(path: &Path) -> Result<()> {
    let name = path.display();
    if path.is_dir() {
        return Err(format!("cannot write {name}: it is a folder").into());
    }
    match path
        .parent()
        .filter(|folder| *folder != Path::new("") && !folder.is_dir())
    {
        Some(folder) => Err(format!(
            "cannot write {name}: there is no folder {}; create it first",
            folder.display()
        )
        .into()),
        None => Ok(()),
    }
}

pub fn save(path: &Path, svg: &str) -> Result<()> {
    if path == Path::new("-") {
        return output::stream(|out| out.write_all(svg.as_bytes()));
    }
    // A device or a pipe holds nothing to lose, and must not be renamed over.
    let written = if path.exists() && !path.is_file() {
        std::fs::write(path, svg)
    } else {
        replace_file(path, svg)
    };
    written.map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}
