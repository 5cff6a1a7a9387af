//! What the targets in `fuzz/` check. Each function panics on a fault, whatever its text.

use crate::Distribution;
use crate::generators::Generator;
use crate::streams::checkpoint::Checkpoint;
use crate::streams::saved_rngstream::SavedRngStream;
use crate::streams::table::Table;
use crate::streams::usage::report;
use crate::streams::{lcgrand, tables};

/// A spec is refused, or gives valid draws that a saved state resumes.
pub fn spec(text: &str) {
    if let Ok(generator) = text.parse() {
        exercise(generator);
    }
}

/// A distribution's spec is refused, or gives finite variates that never fall, in a fill too.
pub fn distribution(text: &str) {
    let Ok(distribution) = text.parse::<Distribution>() else {
        return;
    };
    let inner = [
        1e-300,
        2e-19,
        1e-9,
        0.001,
        0.25,
        0.3,
        0.5,
        0.75,
        0.999,
        1.0 - 1e-9,
        1.0 - 4e-16,
    ];
    let around = inner.map(|u: f64| [u.next_down(), u, u.next_up()]);
    let mut values = [&[0.0], around.as_flattened()].concat();
    let singly: Vec<_> = values.iter().map(|&u| distribution.quantile(u)).collect();
    assert!(
        singly.iter().all(|x| x.is_finite()) && singly.is_sorted(),
        "{singly:?}"
    );
    distribution.apply(&mut values);
    assert!(
        values
            .iter()
            .zip(&singly)
            .all(|(a, b)| a.to_bits() == b.to_bits())
    );
}

/// A saved state of either kind is refused, or resumes.
pub fn saved_state(text: &str) {
    for text in [text, &resealed(text)] {
        if let Ok(generator) = Generator::restore(text) {
            exercise(generator);
        }
        if let Ok(stream) = SavedRngStream::from_text(text) {
            let saved = stream.to_text();
            assert_eq!(SavedRngStream::from_text(&saved).unwrap().to_text(), saved);
        }
    }
}

/// A checkpoint is refused, or reads back the same and leaves streams that work.
pub fn checkpoint(text: &str) {
    for text in [text, &resealed(text)] {
        let Ok(checkpoint) = Checkpoint::from_text(text) else {
            continue;
        };
        let saved = checkpoint.to_text();
        assert_eq!(Checkpoint::from_text(&saved).unwrap().to_text(), saved);
        checkpoint.restore();
        for stream in (0..4).flat_map(lcgrand::Stream::new) {
            let mut u = [0.0];
            stream.fill(&mut u);
            let [u] = u;
            assert!(0.0 < u && u < 1.0);
            stream.reseed(stream.seed()).unwrap();
        }
        report::report(&tables::accounts());
    }
}

fn exercise(mut generator: Generator) {
    let mut uniforms = [f64::NAN; 17];
    generator.fill(&mut uniforms);
    assert!(uniforms.iter().all(|u| (0.0..1.0).contains(u)));
    assert!((-3..=9).contains(&generator.integer(-3, 9).unwrap()));
    _ = generator.jump(-5);
    let mut resumed = Generator::restore(&generator.save()).unwrap();
    assert_eq!(resumed.raw(), generator.raw());
}

/// The text with a right checksum, which a fuzzer would never find.
fn resealed(text: &str) -> String {
    let body = text.rsplit_once(" crc32=").map_or(text, |(body, _)| body);
    format!("{body} crc32={:08x}", crc32fast::hash(body.as_bytes()))
}
