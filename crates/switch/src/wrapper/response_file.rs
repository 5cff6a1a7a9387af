//! Files of arguments, named on a compiler's command line as `@FILE`. The quoting is GCC's, which
//! differs from a shell's.

use std::ffi::OsString;

/// `words`, with each response file replaced by its contents.
pub fn expand(words: &[OsString]) -> Vec<OsString> {
    // Files that name each other would otherwise never end.
    let mut files_left = 2000;
    let mut pending = Vec::from_iter(words.iter().rev().cloned());
    let mut expanded = Vec::new();
    while let Some(word) = pending.pop() {
        let name = word.as_encoded_bytes().strip_prefix(b"@");
        let path = name
            .filter(|_| files_left > 0)
            .map(|it| std::path::PathBuf::from(to_word(it)));
        match path
            .filter(|it| it.is_file())
            .and_then(|it| std::fs::read(it).ok())
        {
            Some(contents) => {
                files_left -= 1;
                pending.extend(split(&contents).into_iter().rev());
            }
            None => expanded.push(word),
        }
    }
    expanded
}

/// The contents of a response file that holds `words`.
pub fn join(words: &[OsString]) -> Vec<u8> {
    let mut contents = Vec::new();
    for word in words {
        contents.push(b'"');
        for &byte in word.as_encoded_bytes() {
            contents.extend(matches!(byte, b'"' | b'\\').then_some(b'\\'));
            contents.push(byte);
        }
        contents.extend(b"\"\n");
    }
    contents
}

fn split(contents: &[u8]) -> Vec<OsString> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Vec<u8>>, None);
    let mut bytes = contents.iter().copied();
    while let Some(byte) = bytes.next() {
        if quote.is_none() && byte.is_ascii_whitespace() {
            words.extend(word.take());
            continue;
        }
        let word = word.get_or_insert_default();
        match (byte, quote) {
            (b'\\', _) => word.extend(bytes.next()),
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => word.push(byte),
        }
    }
    words.iter().chain(&word).map(|it| to_word(it)).collect()
}

pub fn to_word(bytes: &[u8]) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec());
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn quotes_and_backslashes_are_read_as_gcc_reads_them() {
        assert_eq!(
            split(b" a\\ b\r\n'c \"d'e \"\" '\\''"),
            ["a b", "c \"de", "", "'"]
        );
    }

    proptest! {
        #[test]
        fn words_are_read_as_they_were_written(words in prop::collection::vec("[a '\"\\\\\n]*", 0..5)) {
            let words = Vec::from_iter(words.into_iter().map(OsString::from));
            prop_assert_eq!(split(&join(&words)), words);
        }
    }
}
