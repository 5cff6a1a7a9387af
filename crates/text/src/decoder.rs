//! Turns bytes into text. They may be UTF-16, UTF-8, Windows' Latin-1, or a mix of the last two.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const BINARY: &str = "this is not text; for binary numbers, add --format raw (32-bit words), \
                          --format float64 or --format float32";

/// The text of a whole file, or `None` if it is binary.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let opening = &bytes[..bytes.len().min(4096)];
    let mut decoder = Decoder::new(opening).ok()?;
    // A name that was never filled in is printed as NULs, but among lines of plain text.
    let is_plain = |byte: &u8| matches!(byte, 0 | b'\t' | b'\n' | b'\r' | b' '..=b'~');
    let is_padded = opening.contains(&b'\n') && opening.iter().all(is_plain);
    let odd = opening.iter().filter(|it| **it == 0 || is_control(it));
    let has_no_nul = || opening.chunks(2).all(|unit| unit != [0, 0]);
    let is_utf16 = decoder.utf16.is_some() && (Encoding::for_bom(bytes).is_some() || has_no_nul());
    if !is_utf16 && !is_padded && odd.count() * 20 > opening.len() {
        return None;
    }
    let mut text = String::new();
    decoder.decode(bytes, true, &mut text);
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Some(text)
}

/// Decodes a file block by block.
pub struct Decoder {
    utf16: Option<encoding_rs::Decoder>,
    /// The end of the last block, where it may have cut a character in two.
    held: Vec<u8>,
}

impl Decoder {
    /// Judges the encoding from the first bytes, or says why they are not text.
    pub fn new(opening: &[u8]) -> Result<Self, String> {
        if let Some(kind) = foreign_format(opening) {
            return Err(format!("this is {kind}; save it as plain text or CSV"));
        }
        // In UTF-16, every other byte of a digit is zero.
        let mostly_zero = |first: usize| {
            let zeros = opening.iter().skip(first).step_by(2).filter(|&&b| b == 0);
            zeros.count() > opening.len() / 4
        };
        // One random byte in thirteen is a control character that no text holds.
        let controls = opening.iter().filter(|it| is_control(it)).count();
        let encoding = match (Encoding::for_bom(opening), mostly_zero(0), mostly_zero(1)) {
            (Some((encoding, _)), ..) => encoding,
            _ if controls > 3.max(opening.len() / 64) => return Err(BINARY.into()),
            (_, false, true) => UTF_16LE,
            (_, true, false) => UTF_16BE,
            _ => UTF_8,
        };
        Ok(Self {
            utf16: (encoding != UTF_8).then(|| encoding.new_decoder()),
            held: Vec::new(),
        })
    }

    /// Appends the text of `block` to `text`.
    pub fn decode(&mut self, block: &[u8], is_last: bool, text: &mut String) {
        if let Some(decoder) = &mut self.utf16 {
            let room = decoder.max_utf8_buffer_length(block.len());
            text.reserve(room.expect("the block is in memory"));
            // With that much room the decoder takes the whole block.
            _ = decoder.decode_to_string(block, text, is_last);
            return;
        }
        if let (true, Ok(valid)) = (self.held.is_empty(), std::str::from_utf8(block)) {
            return text.push_str(valid);
        }
        let bytes = [&std::mem::take(&mut self.held), block].concat();
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            text.push_str(chunk.valid());
            match is_last || chunks.peek().is_some() {
                true => text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0),
                false => self.held = chunk.invalid().to_vec(),
            }
        }
    }
}

/// Terminals use the others, for colours and for moving about.
fn is_control(byte: &u8) -> bool {
    matches!(byte, 1..=6 | 16..=25 | 28..=31)
}

fn foreign_format(opening: &[u8]) -> Option<&'static str> {
    match opening {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Some("a workbook or an archive"),
        [0x1f, 0x8b, ..] => Some("compressed with gzip"),
        _ if opening.starts_with(b"MATLAB 5.0 MAT") || opening.starts_with(b"MATLAB 7.3 MAT") => {
            Some("a MAT-file")
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("UTF-32"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text_in_blocks_of_any_size() {
        const TEXT: &str = "Délai 1 µs €\n";
        let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        for bytes in [
            TEXT.into(),
            b"D\xe9lai 1 \xb5s \x80\n".into(),
            b"D\xc3\xa9lai 1 \xb5s \x80\n".into(),
            utf16(TEXT),
            utf16(&format!("\u{feff}{TEXT}")),
        ] {
            assert_eq!(decode(&bytes).as_deref(), Some(TEXT));
            for size in 1..4 {
                let (mut decoder, mut text) = (Decoder::new(&bytes).unwrap(), String::new());
                (bytes.chunks(size)).for_each(|block| decoder.decode(block, false, &mut text));
                decoder.decode(&[], true, &mut text);
                assert_eq!(text, TEXT);
            }
        }
        assert_eq!(decode(&1.5f64.to_le_bytes()), None);
        assert_eq!(decode(&49u32.to_be_bytes()), None);
    }
}
