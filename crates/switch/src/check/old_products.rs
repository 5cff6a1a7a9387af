//! What an earlier build has left in a folder, and would spoil a check: objects and programs that
//! look up to date, absolute paths that lead back to the user's folder, and CMake's compiler.

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use filetime::FileTime;
use memchr::memmem;
use scratch::patiently;

use crate::findings::object_file;
use crate::setup::wrapper_folder::{self, WrapperFolder};
use crate::source::text;

/// Whether a build could have made this file. libtool stands text files in for objects.
pub fn is_product(path: &Path) -> bool {
    object_file::is_compiled(path) || path.extension().is_some_and(|it| it == "lo" || it == "la")
}

/// The contents of a file, if it is text of a size that a source or a build file could have.
pub fn read_text(path: &Path) -> Option<String> {
    const LARGEST: u64 = 1 << 24;
    let bytes = (path.metadata().ok()?.len() < LARGEST)
        .then(|| fs::read(path))?
        .ok()?;
    (!bytes.contains(&0)).then(|| bytes.iter().copied().map(char::from).collect())
}

/// Turns the absolute paths of the user's folders into those of their copies.
pub struct Relocation {
    /// Each path as some kind of file spells it, and its copy in the same spelling.
    pairs: Vec<(String, String)>,
    /// The names of the files in which a changed line may be too long for Fortran.
    widened: Vec<String>,
}

impl Relocation {
    pub fn new(folders: impl Iterator<Item = (PathBuf, PathBuf)>) -> Self {
        // As it is, and as make, Ninja and CMake on Windows write it.
        const SPELLINGS: [(&str, &str); 4] = [(" ", " "), (" ", "\\ "), (" ", "$ "), ("\\", "/")];
        let mut pairs = Vec::new();
        for (from, to) in folders.filter(|(from, _)| from.parent().is_some()) {
            let [from, to] = [from, to].map(|it| text::decode(it.as_os_str().as_encoded_bytes()));
            pairs.extend(SPELLINGS.map(|(a, b)| (from.replace(a, b), to.replace(a, b))));
        }
        Self {
            pairs,
            widened: Vec::new(),
        }
    }

    /// The text with its paths replaced, if it has any.
    fn apply(&self, text: &str) -> Option<String> {
        let is_name = |it: char| it.is_alphanumeric() || "_-.".contains(it);
        let mut result = None;
        for (from, to) in &self.pairs {
            let text = result.as_deref().unwrap_or(text);
            let is_whole = |&at: &usize| {
                // An option such as -I may come just before it, but not the start of a longer path.
                let before = text[..at].trim_end_matches(is_name);
                let is_start = before.len() == at
                    || (text[before.len()..].starts_with('-') && !before.ends_with('/'));
                is_start && !text[at + from.len()..].starts_with(is_name)
            };
            let places = Vec::from_iter(memmem::find_iter(text.as_bytes(), from).filter(is_whole));
            if !places.is_empty() {
                let (mut changed, mut copied) = (String::new(), 0);
                for at in places {
                    changed.extend([&text[copied..at], to]);
                    copied = at + from.len();
                }
                result = Some(changed + &text[copied..]);
            }
        }
        result
    }

    pub fn word(&self, word: &OsString) -> OsString {
        let changed = self.apply(&text::decode(word.as_encoded_bytes()));
        changed.map_or_else(|| word.clone(), |it| text::to_path(&it).into())
    }

    /// The file keeps its time, so that nothing is regenerated on its account.
    pub fn file(&mut self, path: &Path) -> io::Result<()> {
        const FIXED_FORM_COLUMNS: usize = 72;
        let original = read_text(path).unwrap_or_default();
        let Some(changed) = self.apply(&original) else {
            return Ok(());
        };
        let mut lines = changed.lines().zip(original.lines());
        if lines.any(|(new, old)| new != old && new.len() > FIXED_FORM_COLUMNS) {
            let name = path.file_name().unwrap_or_default();
            self.widened.push(name.to_string_lossy().into_owned());
        }
        let before = path.metadata()?;
        // The copy may be read-only.
        patiently(|| fs::remove_file(path))?;
        fs::write(path, text::encode(&changed))?;
        fs::set_permissions(path, before.permissions())?;
        filetime::set_file_mtime(path, FileTime::from_last_modification_time(&before))
    }

    /// A file with a line that was made too long, if gfortran's `errors` point into it.
    pub fn widened_file_in(&self, errors: &str) -> Option<&str> {
        // gfortran gives a place a line to itself, as in `model.f:5:72:`. C compilers and make do not.
        let files = errors.lines().filter_map(|line| {
            let file = line.strip_suffix(':')?.rsplitn(3, ':').nth(2)?;
            Path::new(file).file_name()?.to_str()
        });
        let files = Vec::from_iter(files);
        (self.widened.iter().map(String::as_str)).find(|name| files.contains(name))
    }
}

/// If `path` is one of the files in which CMake records its compilers, makes it name their wrappers,
/// as if the folder had been configured through `simrng build`. Says whether it changed.
pub fn wrap_cmakes_compilers(path: &Path, wrappers: &WrapperFolder) -> io::Result<bool> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_record = name == "CMakeCache.txt"
        || (["C", "CXX", "Fortran"]
            .iter()
            .any(|it| name == format!("CMake{it}Compiler.cmake"))
            && path.iter().any(|it| it == "CMakeFiles"));
    let Some(old) = is_record.then(|| read_text(path)).flatten() else {
        return Ok(false);
    };
    let wrapped = |line: &str| {
        let (key, value) = line.split_once(['=', '"'])?;
        key.trim_end()
            .split(':')
            .next()?
            .ends_with("_COMPILER")
            .then_some(())?;
        let value = value.trim_end().trim_end_matches("\")");
        let compiler = text::to_path(value);
        let name = compiler.file_name().filter(|_| compiler.is_absolute())?;
        let on_path = wrapper_folder::real_compiler(name)?;
        let wrapper = wrappers.folder.join(name);
        let is_same = dunce::canonicalize(on_path).ok()? == dunce::canonicalize(&compiler).ok()?;
        let wrapper_text = text::decode(wrapper.as_os_str().as_encoded_bytes()).replace('\\', "/");
        (is_same && wrapper.exists()).then(|| line.replace(value, &wrapper_text))
    };
    let lines = old.split_inclusive('\n');
    let new = String::from_iter(lines.map(|line| wrapped(line).unwrap_or_else(|| line.to_owned())));
    if new != old {
        fs::write(path, text::encode(&new))?;
    }
    Ok(new != old)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_paths_are_relocated() {
        let relocation = Relocation::new([("/a/my b".into(), "/s/a/my b".into())].into_iter());
        let text = r#"-I/a/my\ b/x "/a/my b" /a/my b2 /old/a/my b ./a/my b /a/my$ b"#;
        let expected = r#"-I/s/a/my\ b/x "/s/a/my b" /a/my b2 /old/a/my b ./a/my b /s/a/my$ b"#;
        assert_eq!(relocation.apply(text).unwrap(), expected);
    }
}
