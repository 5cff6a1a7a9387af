//! The files outside the working folder that a build needs, such as `../simlib/simlib.c`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::old_products;
use crate::source::text;

const SOURCES: [&str; 9] = ["c", "h", "cc", "cpp", "hpp", "f", "for", "f90", "inc"];

/// A folder that has one of these is the top of a project.
const PROJECT_FILES: [&str; 4] = ["CMakeLists.txt", "meson.build", "configure", "Makefile"];

/// What the commands in `words` lead to, or the makefiles and sources in the working folder.
pub fn find(words: &[OsString]) -> BTreeSet<PathBuf> {
    let commands = words
        .iter()
        .map(|it| text::decode(it.as_encoded_bytes()) + " ");
    let commands = String::from_iter(commands);
    // After a `cd`, as in `cd build && cmake ..`, the way up may lead only to the working folder.
    let mut named = Vec::from_iter(upward_paths(&commands, !commands.contains("cd ")));
    for path in entries(Path::new(".")).filter(|it| is_build_file(it) || is_source(it)) {
        let contents = path.is_file().then(|| old_products::read_text(&path));
        let contents = contents.flatten().unwrap_or_default();
        named.extend(upward_paths(&contents, false));
        for key in ["CMAKE_HOME_DIRECTORY:INTERNAL=", "top_srcdir = "] {
            let values = contents.lines().filter_map(|line| line.strip_prefix(key));
            named.extend(values.map(text::to_path).filter(|it| is_project(it)));
        }
    }
    named.into_iter().flat_map(with_its_company).collect()
}

/// The words that start with `..`, perhaps after an option such as `-I`. A folder above the working
/// one is wanted whole only if it is a project. Otherwise it is wanted for its sources.
fn upward_paths(text: &str, may_be_project: bool) -> Vec<PathBuf> {
    let words = text.split(|it: char| it.is_whitespace() || "\"'<>=:;,()&|".contains(it));
    let mut paths = Vec::new();
    for word in words {
        let after_option = word.strip_prefix('-').and_then(|it| it.get(1..));
        let name = after_option.unwrap_or(word).trim_end_matches("/configure");
        if name != ".." && !name.starts_with("../") {
            continue;
        }
        let path = text::to_path(name);
        if !path.ends_with("..") || (may_be_project && is_project(&path)) {
            paths.push(path);
        } else if after_option.is_some() {
            paths.extend(entries(&path).filter(|it| is_source(it)));
        }
    }
    paths
}

/// A source needs the headers that lie beside it, and an object file needs its source.
fn with_its_company(path: PathBuf) -> Vec<PathBuf> {
    let parent = path.parent().unwrap_or(&path).to_owned();
    let mut paths = match (path.is_dir(), parent.ends_with("..")) {
        (true, _) => Vec::new(),
        (_, true) if is_source(&path) || path.extension().is_some_and(|it| it == "o") => {
            entries(&parent).filter(|it| is_source(it)).collect()
        }
        (_, true) => Vec::new(),
        _ => vec![parent],
    };
    paths.push(path);
    paths.retain(|path| path.exists());
    paths
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|it| it.path())
}

fn is_project(folder: &Path) -> bool {
    PROJECT_FILES.iter().any(|name| folder.join(name).is_file())
}

fn is_source(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    SOURCES.iter().any(|it| extension.eq_ignore_ascii_case(it))
}

fn is_build_file(path: &Path) -> bool {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let marks = ["makefile", "cmake", ".mk", ".sh", ".ninja"];
    marks.iter().any(|mark| name.contains(mark))
}
