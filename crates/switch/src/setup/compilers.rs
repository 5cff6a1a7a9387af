//! The compilers on a machine, which are known by their names.

use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    C,
    /// It takes `.c` files as C++.
    Cxx,
    Fortran,
}

#[rustfmt::skip]
const NAMES: [(Kind, &[&str]); 3] = [
    (Kind::C, &[
        "cc", "c89", "c99", "gcc", "clang", "icc", "icx", "nvc", "pgcc", "armclang", "amdclang", "craycc", "xlc",
        "mpicc", "mpiicc", "mpiicx", "mpigcc",
    ]),
    (Kind::Cxx, &[
        "c++", "g++", "CC", "clang++", "icpc", "icpx", "nvc++", "pgc++", "armclang++", "amdclang++", "crayCC", "xlc++",
        "mpic++", "mpicxx", "mpiCC", "mpiicpc", "mpiicpx", "mpigxx",
    ]),
    (Kind::Fortran, &[
        "f77", "f90", "f95", "g77", "gfortran", "flang", "ftn", "fort77", "ifort", "ifx", "nvfortran", "pgf77", "pgf90",
        "pgf95", "pgfortran", "armflang", "amdflang", "crayftn", "xlf", "nagfor", "mpif77", "mpif90", "mpifort", "mpifc",
        "mpiifort", "mpiifx",
    ]),
];

/// The kind of compiler that a program's name stands for, such as `x86_64-linux-gnu-gcc-12`.
pub fn kind(name: &OsStr) -> Option<Kind> {
    const VARIANTS: [&str; 7] = ["exe", "win32", "posix", "mp", "new", "openmpi", "mpich"];
    let name = name.to_str()?;
    // Windows takes no notice of capitals.
    let lower = name.to_lowercase();
    let name = if lower.ends_with(".exe") {
        &lower
    } else {
        name
    };
    let is_digit = |it: char| it.is_ascii_digit();
    let mut parts = name.rsplit(['-', '.']);
    let word = parts.find(|part| !VARIANTS.contains(part) && !part.chars().all(is_digit))?;
    let is_it = |known: &&str| {
        word.strip_prefix(known)
            .is_some_and(|it| it.chars().all(is_digit))
    };
    NAMES
        .iter()
        .find(|it| it.1.iter().any(is_it))
        .map(|it| it.0)
}

/// The first program of this name in `folders`.
pub fn find(name: &OsStr, folders: &[PathBuf]) -> Option<PathBuf> {
    let mut name = name.to_owned();
    if !name
        .to_ascii_lowercase()
        .as_encoded_bytes()
        .ends_with(EXE_SUFFIX.as_bytes())
    {
        name.push(EXE_SUFFIX);
    }
    let mut paths = folders
        .iter()
        .map(|folder| Path::new(".").join(folder).join(&name));
    paths.find(|path| is_program(path))
}

pub fn names_in(folders: &[PathBuf]) -> BTreeSet<OsString> {
    let entries = folders.iter().flat_map(fs::read_dir).flatten().flatten();
    entries
        .filter(|entry| kind(&entry.file_name()).is_some() && is_program(&entry.path()))
        .map(|entry| entry.file_name())
        .collect()
}

fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    return path.is_file() && rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok();
    #[cfg(not(unix))]
    return path.is_file()
        && path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("exe"));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compilers_are_known_by_name_and_their_tools_are_not() {
        let kind = |name: &str| kind(name.as_ref());
        assert_eq!(kind("x86_64-w64-mingw32-g++-12-win32"), Some(Kind::Cxx));
        assert_eq!(kind("gcc-mp-13.2"), Some(Kind::C));
        assert_eq!(kind("gcc.EXE"), Some(Kind::C));
        assert_eq!(kind("clang++15"), Some(Kind::Cxx));
        assert_eq!(kind("mpif90.openmpi"), Some(Kind::Fortran));
        assert_eq!(kind("gfortran.exe"), Some(Kind::Fortran));
        for name in [
            "gcc-ar-12",
            "clang-tidy",
            "ccache",
            "c++filt",
            "simrng",
            "simrng.exe",
        ] {
            assert_eq!(kind(name), None, "{name}");
        }
    }
}
