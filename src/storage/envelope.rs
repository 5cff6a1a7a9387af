//! Saved texts that say what they are and show when they are damaged:
//! `KIND VERSION BODY crc32=XXXXXXXX`, where the checksum covers all that comes before ` crc32=`.

use crc32fast::hash as crc32;

use crate::Error;
use crate::error::refuse;

const MARK: &str = " crc32=";

/// Wraps `body`, which may have several lines. `kind` is one word.
pub(crate) fn seal(kind: &str, version: u32, body: &str) -> String {
    let text = format!("{kind} {version} {body}");
    format!("{text}{MARK}{:08x}", crc32(text.as_bytes()))
}

/// The body of a sealed text, which may have gained white space at either end. Errors call the
/// text a `noun`.
pub(crate) fn unseal<'a>(
    kind: &str,
    version: u32,
    noun: &str,
    text: &'a str,
) -> Result<&'a str, Error> {
    unseal_up_to(kind, version, noun, text).map(|(_, body)| body)
}

/// As [`unseal`], for a format that has had several versions. It returns the one that it found.
pub(crate) fn unseal_up_to<'a>(
    kind: &str,
    version: u32,
    noun: &str,
    text: &'a str,
) -> Result<(u32, &'a str), Error> {
    let text = text.trim();
    let mut words = text.splitn(3, ' ');
    if words.next() != Some(kind) {
        refuse!("this is not a {noun}, or it is damaged: it does not start with `{kind}`");
    }
    // The version comes first, since a newer format may be checked in another way.
    let version = match words.next().map(str::parse::<u32>) {
        Some(Ok(found)) if (1..=version).contains(&found) => found,
        Some(Ok(found)) if found > version => refuse!(
            "the {noun} has format version {found}, which is newer than this simrng reads ({version})"
        ),
        _ => refuse!("the {noun} is damaged: it has no valid format version"),
    };
    let Some((body, found)) = words.next().and_then(|rest| rest.rsplit_once(MARK)) else {
        refuse!("the {noun} is damaged or cut short: it does not end in a checksum");
    };
    let covered = &text[..text.len() - found.len() - MARK.len()];
    if found != format!("{:08x}", crc32(covered.as_bytes())) {
        refuse!("the {noun} is damaged or cut short: its checksum does not match");
    }
    Ok((version, body))
}
