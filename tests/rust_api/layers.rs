//! Imports run one way, as `docs/architecture.md` says.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 6] = ["ffi", "streams", "analysis", "generators", "simd", "math"];

fn files(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries
            .flat_map(|entry| files(entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn no_layer_uses_one_above_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (depth, layer) in LAYERS.iter().enumerate() {
        for file in files(source.join(layer)) {
            let text = std::fs::read_to_string(&file).unwrap();
            for above in &LAYERS[..depth] {
                assert!(
                    !text.contains(&format!("crate::{above}")),
                    "{file:?} uses {above}"
                );
            }
        }
    }
}
