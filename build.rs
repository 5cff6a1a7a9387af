//! Names the shared library, and generates the C headers into `OUT_DIR`.
//!
//! The headers in `include/` are copies, which `make headers` refreshes and a test holds to these.

/// Changes only if the ABI breaks, which it must not. The Makefile reads it from here.
const SONAME: &str = "libsimrng.so.0";

fn main() {
    println!("cargo::rerun-if-changed=src/ffi");
    // The tests and benchmarks compile C, and need to know for what.
    println!("cargo::rustc-env=SIMRNG_TARGET={}", variable("TARGET"));
    match variable("CARGO_CFG_TARGET_OS").as_str() {
        "windows" => {}
        "macos" => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libsimrng.dylib")
        }
        _ => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}"),
    }
    #[cfg(feature = "headers")]
    generate_headers();
}

fn variable(name: &str) -> String {
    std::env::var(name).expect("cargo sets it")
}

#[cfg(feature = "headers")]
fn generate_headers() {
    use std::path::Path;

    use cbindgen::{Builder, Config, Style};

    /// Each header, with the files whose exports it declares, in order. Its opening and closing text
    /// are in `src/ffi/headers/`.
    const HEADERS: [(&str, &[&str]); 4] = [
        ("lcgrand", &["classic/lcgrand.rs"]),
        ("mrand", &["classic/mrand.rs"]),
        ("RngStream", &["classic/rngstream/mod.rs"]),
        (
            "simrng",
            &[
                "extended/errors.rs",
                "extended/fills.rs",
                "extended/handles.rs",
                "extended/saved_states.rs",
                "extended/rngstreams.rs",
                "extended/numbered.rs",
                "extended/plain_variates.rs",
                "extended/distributions.rs",
                "extended/streams.rs",
                "extended/observations.rs",
                "extended/rngs.rs",
            ],
        ),
    ];

    let ffi = Path::new("src/ffi");
    for (name, sources) in HEADERS {
        let mut config =
            Config::from_file(ffi.join("headers/common.toml")).expect("valid settings");
        if name == "simrng" {
            // Its own structs get typedefs. RngStream.h's has none, as in the original.
            config.style = Style::Both;
            let tag = "RngStream_InfoState";
            config
                .export
                .rename
                .insert(tag.into(), format!("struct {tag}"));
        }
        let frame =
            std::fs::read_to_string(ffi.join(format!("headers/{name}.h.in"))).expect("a frame");
        let frame = ["", "_MAJOR", "_MINOR", "_PATCH"]
            .iter()
            .fold(frame, |frame, part| {
                let name = format!("CARGO_PKG_VERSION{part}");
                frame.replace(&format!("@{name}@"), &variable(&name))
            });
        let (opening, closing) = frame
            .split_once("@DECLARATIONS@\n")
            .expect("a place for declarations");
        let builder = Builder::new()
            .with_config(config)
            .with_header(opening.trim_end())
            .with_trailer(closing.trim());
        let builder = sources.iter().fold(builder, |builder, source| {
            builder.with_src(ffi.join(source))
        });
        let mut text = Vec::new();
        builder
            .generate()
            .expect("cbindgen understands the exports")
            .write(&mut text);
        let text = String::from_utf8(text)
            .expect("UTF-8")
            .replace("// __cplusplus", "/* C++ */");
        let path = Path::new(&variable("OUT_DIR")).join(format!("{name}.h"));
        std::fs::write(path, text).expect("OUT_DIR is writable");
    }
}
