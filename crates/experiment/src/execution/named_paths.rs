//! Finds the absolute paths that a file names, whatever its format. The disk decides where a path
//! ends, so it may hold spaces, or run into the next text as it does in a Fortran program.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const LONGEST_NAME: usize = 255;

/// A place where a text names something in a folder that exists.
pub struct Mention {
    pub folder: PathBuf,
    /// The word after the folder. It may be a name, the start of one, or empty.
    pub word: String,
    /// Whether a format such as `%s` follows the word.
    pub is_format: bool,
    /// The names in the folder that the text after it starts with.
    pub names: Vec<String>,
}

/// Remembers what it has seen of the disk.
#[derive(Default)]
pub struct Finder {
    is_folder: HashMap<PathBuf, bool>,
    listings: HashMap<PathBuf, Arc<BTreeSet<String>>>,
}

impl Finder {
    /// In a text, a path starts and ends a word. In other files it may lie anywhere.
    pub fn mentions(&mut self, bytes: &[u8], is_text: bool) -> Vec<Mention> {
        let is_slash = |byte: u8| byte == b'/' || cfg!(windows) && byte == b'\\';
        let (mut mentions, mut at) = (Vec::new(), 0);
        while let Some(offset) = bytes[at..].iter().position(|&byte| is_slash(byte)) {
            let (mut folder, before) = root(&bytes[..at + offset]);
            at += offset + 1;
            if is_text && before.last().is_some_and(|&it| is_in_word(it.into())) {
                continue;
            }

            let rest = loop {
                let rest = &bytes[at..bytes.len().min(at + LONGEST_NAME)];
                let end = rest.iter().position(|&it| is_slash(it) || it < b' ');
                let name = String::from_utf8_lossy(&rest[..end.unwrap_or(rest.len())]);
                match end.filter(|&end| is_slash(rest[end]) && self.is_folder(folder.join(&*name)))
                {
                    Some(end) => (folder, at) = (folder.join(&*name), at + end + 1),
                    None => break name,
                }
            };
            let is_system = ["/proc", "/sys", "/dev"]
                .iter()
                .any(|it| folder.starts_with(it));
            // A slash alone is common in a compiled file.
            if (is_text || folder.parent().is_some())
                && (!is_system || folder.starts_with("/dev/shm"))
            {
                mentions.push(self.mention(folder, &rest, is_text));
            }
        }
        mentions
    }

    /// The names in `folder`.
    pub fn listing(&mut self, folder: &Path) -> Arc<BTreeSet<String>> {
        let listing = self.listings.entry(folder.to_owned());
        listing
            .or_insert_with(|| names_in(folder).collect::<BTreeSet<_>>().into())
            .clone()
    }

    fn mention(&mut self, folder: PathBuf, rest: &str, is_text: bool) -> Mention {
        let (word, after) = rest.split_at(rest.find(|it| !is_in_word(it)).unwrap_or(rest.len()));
        let listing = self.listing(&folder);
        let ends = rest
            .char_indices()
            .filter(|it| !is_text || !is_in_word(it.1));
        let starts = ends.map(|(end, _)| &rest[..end]).chain([rest]);
        Mention {
            folder,
            word: word.to_owned(),
            is_format: after.starts_with('%'),
            names: (starts.filter(|it| listing.contains(*it)).map(String::from)).collect(),
        }
    }

    fn is_folder(&mut self, path: PathBuf) -> bool {
        *self
            .is_folder
            .entry(path)
            .or_insert_with_key(|it| it.is_dir())
    }
}

pub fn names_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}

/// The folder that a slash leads into, given the text before the slash, and the text before the path.
fn root(before: &[u8]) -> (PathBuf, &[u8]) {
    for home in ["~", "$HOME", "${HOME}"] {
        if let Some(before) = before.strip_suffix(home.as_bytes()) {
            return (std::env::home_dir().unwrap_or_default(), before);
        }
    }
    match before {
        [before @ .., drive, b':'] if cfg!(windows) => {
            (format!("{}:\\", *drive as char).into(), before)
        }
        _ => ("/".into(), before),
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || "._-+@".contains(letter)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_found_however_it_is_set_off_from_the_text() {
        let home = tempfile::tempdir().unwrap();
        let folder = home.path().join("my runs");
        fs::create_dir(&folder).unwrap();
        for name in ["out", "out 1.txt"] {
            fs::write(folder.join(name), "").unwrap();
        }
        let names = |text: &str, is_text| {
            let text = text.replace('#', folder.to_str().unwrap());
            let mentions = Finder::default().mentions(text.as_bytes(), is_text);
            let here = mentions.into_iter().filter(|it| it.folder == folder);
            Vec::from_iter(here.flat_map(|it| it.names)).join(",")
        };
        for text in [
            "#/out",
            "file=#/out\r\n",
            "<f>#/out</f>",
            "{\"f\":\"#//out\"}",
            "1,#/out,2",
        ] {
            assert_eq!(names(text, true), "out", "{text}");
        }
        assert_eq!(names("'#/out 1.txt' ! the report", true), "out,out 1.txt");
        assert_eq!(names("#/output data#/out", true), "");
        assert_eq!(names("\0model.in#/outAverage delay", false), "out");
    }
}
