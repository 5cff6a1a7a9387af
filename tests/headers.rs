//! The committed headers are the ones that the build generates.

use std::path::Path;

#[test]
fn committed_headers_have_not_drifted() {
    for name in ["lcgrand.h", "mrand.h", "RngStream.h", "simrng.h"] {
        let generated = std::fs::read_to_string(Path::new(env!("OUT_DIR")).join(name)).unwrap();
        let path = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("include")
            .join(name);
        if std::env::var_os("SIMRNG_UPDATE_HEADERS").is_some() {
            std::fs::write(&path, &generated).unwrap();
        }
        let committed = std::fs::read_to_string(path).unwrap();
        assert!(
            committed == generated,
            "include/{name} is stale: run `make headers`"
        );
        assert!(generated.is_ascii(), "{name} is not plain ASCII");
    }
}
