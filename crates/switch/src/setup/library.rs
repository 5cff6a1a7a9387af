//! Finds the installed libraries and headers that a switched program is built with.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde::{Deserialize, Serialize};

use crate::Result;

/// simrng with `family::PREFIX` before each classic name, so that the program can keep its own.
const STATIC: &str = "libsimrng-build.a";

#[derive(Clone, Hash, Serialize, Deserialize)]
pub struct Library {
    pub folder: PathBuf,
    pub headers: PathBuf,
}

impl Library {
    /// Looks in `prefix`, or else around the command itself and then where pkg-config says.
    pub fn find(prefix: Option<&Path>) -> Result<Self> {
        if let Some(prefix) = prefix {
            return Self::in_prefix(prefix).ok_or_else(|| {
                let prefix = prefix.display();
                format!("{prefix} has no lib/simrng/{STATIC}. Give --prefix the folder that simrng was installed or unpacked in").into()
            });
        }
        let command = dunce::canonicalize(std::env::current_exe()?)?;
        let prefix = command.ancestors().nth(2).unwrap_or(&command);
        let in_source_tree = || Self::at(prefix.join("clib/sealed"), prefix.join("../include"));
        let by_pkg_config = || {
            let folder = pkg_config("libdir")?.join("simrng");
            Self::at(folder, pkg_config("includedir")?.join("simrng"))
        };
        let found = Self::in_prefix(prefix)
            .or_else(in_source_tree)
            .or_else(by_pkg_config);
        found.ok_or_else(|| {
            let prefix = prefix.display();
            format!("simrng's C libraries are not installed beside this command: to get them, run `make install-lib PREFIX=\"{prefix}\"` in simrng's source folder").into()
        })
    }

    fn in_prefix(prefix: &Path) -> Option<Self> {
        let recorded = std::fs::read_to_string(prefix.join("share/simrng/libdir"));
        let libdir = recorded
            .as_deref()
            .map_or("lib", |it| it.trim_end_matches(['\r', '\n']));
        Self::at(
            prefix.join(libdir).join("simrng"),
            prefix.join("include/simrng"),
        )
    }

    fn at(folder: PathBuf, headers: PathBuf) -> Option<Self> {
        let library = Self {
            folder: dunce::canonicalize(folder).ok()?,
            headers: dunce::canonicalize(headers).ok()?,
        };
        library.static_file().is_file().then_some(library)
    }

    pub fn static_file(&self) -> PathBuf {
        self.folder.join(STATIC)
    }
}

fn pkg_config(variable: &str) -> Option<PathBuf> {
    let mut command = Command::new("pkg-config");
    let output = command
        .args(["--variable", variable, "simrng"])
        .output()
        .ok()?;
    let path = String::from_utf8(output.stdout).ok()?;
    (output.status.success()).then(|| path.trim_end().replace("\\ ", " ").into())
}
