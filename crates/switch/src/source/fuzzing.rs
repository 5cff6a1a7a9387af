//! Takes any bytes through every scanner, for the targets in `fuzz/`.

use super::fortran::dialect::{Dialect, Form};
use super::{c, fortran, text};
use crate::proof::{Doubt, Prover, Specimen};

struct Trusting;

impl Prover for Trusting {
    fn doubt(&self, specimen: &Specimen) -> Option<Doubt> {
        specimen.doubt(&specimen.trial())
    }

    fn overrules_doubts(&self) -> bool {
        true
    }
}

pub fn scan_c(bytes: &[u8]) {
    let source = text::decode(bytes);
    c::glance::Glance::default().read(&source, "f".as_ref(), &[]);
    c::reaches(&source, "zrng");
    let source = c::macros::keep_only_for_pragmas(&source);
    for is_cxx in [false, true] {
        c::examine(&source, "f", is_cxx, &Trusting);
    }
}

pub fn scan_fortran(bytes: &[u8]) {
    for form in [Form::Fixed(72), Form::Free] {
        let dialect = Dialect {
            form,
            ..Dialect::default()
        };
        fortran::examine(&text::decode(bytes), dialect, &Trusting);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// A file with one piece cut out of it.
    fn damaged(text: &'static str) -> impl Strategy<Value = Vec<u8>> {
        (0..text.len(), 0..40usize).prop_map(|(start, length)| {
            let bytes = text.as_bytes();
            [&bytes[..start], &bytes[(start + length).min(bytes.len())..]].concat()
        })
    }

    proptest! {
        #[test]
        fn damaged_c_does_not_panic(bytes in damaged(include_str!("../../../../c_tests/switch/lcgrand.c"))) {
            scan_c(&bytes);
        }

        #[test]
        fn damaged_fortran_does_not_panic(bytes in damaged(include_str!("../../../../c_tests/switch/rand.f"))) {
            scan_fortran(&bytes);
        }
    }
}
