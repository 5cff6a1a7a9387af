#![no_main]

use text::{Options, Reader, Separator};

// A file is refused, or gives finite numbers on rising lines. The last byte picks the options.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_last() else {
        return;
    };
    let choice = usize::from(choice ^ b'\n');
    let options = Options {
        column: [None, Some("2"), Some("u"), Some("all")][choice % 4].map(String::from),
        separator: [
            Separator::Comma,
            Separator::Semicolon,
            Separator::Tab,
            Separator::Space,
        ]
        .get(7 - choice / 4 % 8)
        .copied(),
        skip: (choice as u64 / 64).checked_sub(1),
    };
    let Ok(reader) = Reader::new(file, &options) else {
        return;
    };
    let mut line = reader.first_line();
    for number in reader.flatten() {
        assert!(number.value.is_finite() && number.line >= line);
        line = number.line;
        _ = (number.uniform(), number.word());
    }
});
