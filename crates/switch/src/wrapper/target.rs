//! The machine that a compiler builds for.

use std::ffi::OsString;

use crate::setup::library::Library;

#[derive(Clone, Copy, PartialEq)]
pub enum System {
    Apple,
    Windows,
    Elf,
}

pub struct Target {
    pub system: System,
    /// Whether its programs are unable to run here.
    pub is_foreign: bool,
    /// Whether it is foreign, and C's `long` has 32 bits there.
    pub has_short_long: bool,
}

impl Target {
    /// `triple` is the compiler's answer to `-dumpmachine`. One that has none builds for this machine.
    pub fn new(triple: &str, has_m32: bool) -> Self {
        let triple = triple.trim().replace("arm64", "aarch64");
        let has = |word| triple.contains(word);
        let system = match () {
            _ if triple.is_empty() => System::HOST,
            _ if has("apple") || has("macos") => System::Apple,
            _ if has("mingw") || has("windows") => System::Windows,
            _ => System::Elf,
        };
        let is_same_processor = triple.is_empty() || triple.starts_with(std::env::consts::ARCH);
        let is_foreign = has_m32 || !is_same_processor || system != System::HOST;
        Self {
            system,
            is_foreign,
            has_short_long: is_foreign
                && (has_m32 || system == System::Windows || !(has("64") || has("s390x"))),
        }
    }
}

impl System {
    pub const HOST: Self = match () {
        _ if cfg!(windows) => Self::Windows,
        _ if cfg!(target_vendor = "apple") => Self::Apple,
        _ => Self::Elf,
    };

    /// simrng's static library, and what it needs.
    pub fn static_library(self, library: &Library) -> Vec<OsString> {
        let needs = match self {
            Self::Windows => "-lws2_32 -luserenv -lntdll -ldbghelp -lbcrypt",
            Self::Apple => "",
            Self::Elf => "-lpthread -ldl -lm",
        };
        let needs = needs.split_whitespace().map(OsString::from);
        [library.static_file().into()]
            .into_iter()
            .chain(needs)
            .collect()
    }

    /// Windows has only the static library.
    pub fn shared_library(self, library: &Library) -> Vec<OsString> {
        let name = match self {
            Self::Windows => return self.static_library(library),
            Self::Apple => "libsimrng-build.dylib",
            Self::Elf => "libsimrng-build.so.0",
        };
        let words = ["-Xlinker", "-rpath", "-Xlinker"].map(OsString::from);
        let file = library.folder.join(name).into();
        [file]
            .into_iter()
            .chain(words)
            .chain([library.folder.clone().into()])
            .collect()
    }
}
