//! Writing a picture so that a failure leaves the file that was there.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::{Result, output};

/// Refuses, before the work is done, a name that promises another format or has no folder.
pub fn check(path: &Path) -> Result<()> {
    let name = path.display();
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(format!("plots are SVG, so {name} should end in .svg").into());
    }
    match path.parent().filter(|folder| *folder != Path::new("") && !folder.is_dir()) {
        Some(folder) => {
            Err(format!("cannot write {name}: there is no folder {}", folder.display()).into())
        }
        None => Ok(()),
    }
}

pub fn save(path: &Path, svg: &str) -> Result<()> {
    if path == Path::new("-") {
        return output::stream(|out| out.write_all(svg.as_bytes()));
    }
    replace(path, svg).map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let (path, permissions) = match fs::metadata(path) {
        Ok(old) if old.is_file() => {
            // A rename would ignore the file's own write protection, and replace a link to it.
            File::options().append(true).open(path)?;
            (path.canonicalize()?, Some(old.permissions()))
        }
        // A device or a pipe holds nothing to lose, and must not be renamed over.
        Ok(_) => return fs::write(path, text),
        Err(_) => (path.to_owned(), None),
    };
    let draft = path.with_file_name(format!(".simrng-{}.tmp", std::process::id()));
    let mut file = File::create_new(&draft)?;
    file.write_all(text.as_bytes())
        .and_then(|()| permissions.map_or(Ok(()), |old| file.set_permissions(old)))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}
