#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| simrng::fuzzing::distribution(text));
