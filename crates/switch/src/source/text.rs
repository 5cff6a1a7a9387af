//! Source text in any encoding. Each byte is held as one character, so that it is written back as
//! it was read.

use std::path::{Path, PathBuf};

pub fn decode(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    match std::str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => text.to_owned(),
        _ => bytes.iter().copied().map(char::from).collect(),
    }
}

pub fn encode(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

pub fn read(path: &Path) -> Option<String> {
    // A pipe, such as /dev/stdin, can be read only once, and that is for the compiler.
    let bytes = path.is_file().then(|| std::fs::read(path))?;
    bytes.ok().map(|bytes| decode(&bytes))
}

/// A file's name as source text would hold it.
pub fn of_path(path: &Path) -> String {
    let name = decode(path.as_os_str().as_encoded_bytes());
    name.replace('\\', "\\\\").replace('"', "\\\"")
}

pub fn to_path(name: &str) -> PathBuf {
    String::from_utf8_lossy(&encode(name)).into_owned().into()
}

/// The names and whole numbers in some text.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_name_character(it))
        .filter(|word| !word.is_empty())
}

pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// A line of a source file.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    /// The name as it stands between the quotes of a line marker.
    pub file: &'a str,
    pub line: u32,
}

impl<'a> Place<'a> {
    /// Reads a line marker such as `# 12 "simlib.c"`, which gives the place of the next line.
    pub fn of_marker(line: &'a str) -> Option<Self> {
        let (number, rest) = line.strip_prefix("# ")?.split_once(" \"")?;
        Some(Self {
            file: &rest[..rest.rfind('"')?],
            line: number.parse().ok()?,
        })
    }

    pub fn marker(&self) -> String {
        format!("# {} \"{}\"", self.line, self.file)
    }
}

impl std::fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let file = to_path(&self.file.replace("\\\"", "\"").replace("\\\\", "\\"));
        let file = file.strip_prefix(".").unwrap_or(&file);
        write!(out, "{}:{}", file.display(), self.line)
    }
}
