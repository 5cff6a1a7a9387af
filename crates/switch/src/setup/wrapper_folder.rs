//! The folder of stand-ins for the compilers, each of them this command under another name.
//!
//! It is kept after the build, since CMake records the path of its compiler.

use std::collections::BTreeSet;
use std::env;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::findings::ledger::Ledger;
use crate::setup::library::Library;

/// Marks a folder of wrappers, and tells them where the library is.
const SETTINGS: &str = "simrng-wrappers-v1.json";

/// When this variable is set, a wrapper only runs the real compiler.
pub const BYPASS: &str = "SIMRNG_BUILD_BYPASS";

#[rustfmt::skip]
const COMPILERS: [&str; 27] = [
    "cc", "c89", "c99", "gcc", "clang", "icx", "mpicc",
    "c++", "g++", "CC", "clang++", "icpx", "mpic++", "mpicxx", "mpiCC",
    "f77", "f90", "f95", "g77", "gfortran", "flang", "ftn", "fort77", "mpif77", "mpif90", "mpifort", "mpifc",
];

/// The kind of compiler that a program's name stands for: `gcc` for `x86_64-linux-gnu-gcc-12`.
pub fn compiler_kind(name: &OsStr) -> Option<&'static str> {
    const VARIANTS: [&str; 7] = ["exe", "win32", "posix", "mp", "new", "openmpi", "mpich"];
    let is_digit = |it: char| it.is_ascii_digit();
    let mut parts = name.to_str()?.rsplit(['-', '.']);
    let kind = parts.find(|part| !VARIANTS.contains(part) && !part.chars().all(is_digit))?;
    let is_it = |known: &&str| {
        kind.strip_prefix(known)
            .is_some_and(|it| it.chars().all(is_digit))
    };
    COMPILERS.into_iter().find(is_it)
}

pub struct WrapperFolder {
    pub folder: PathBuf,
}

impl WrapperFolder {
    /// Makes a wrapper for each compiler on `PATH`, unless an earlier build has done so.
    pub fn install(library: &Library) -> Result<Self> {
        let names = compilers_on_path();
        if names.is_empty() {
            return Err("there is no C, C++ or Fortran compiler on PATH. Install one, such as gcc, clang or gfortran".into());
        }
        let command = dunce::canonicalize(env::current_exe()?)?;
        let mut hasher = DefaultHasher::new();
        (&command, library, &names).hash(&mut hasher);
        // Windows gets copies of the command, which an update would leave behind.
        cfg!(windows)
            .then(|| command.metadata().and_then(|it| it.modified()).ok())
            .hash(&mut hasher);
        let name = format!("{:016x}", hasher.finish());

        let mut failure = None;
        for home in homes() {
            let folder = home.join("wrappers").join(&name);
            match fill(&folder, &command, library, &names) {
                Ok(()) => return Ok(Self { folder }),
                Err(error) => failure = failure.or(Some(format!("{}: {error}", folder.display()))),
            }
        }
        let failure = failure.unwrap_or_default();
        Err(format!("cannot make the compiler wrappers in {failure}. Set XDG_CACHE_HOME to a folder that you can write in").into())
    }

    /// The folder of the wrapper that was started by the path or name `called`.
    pub fn of_running(called: &Path) -> Result<Self> {
        let own = env::current_exe().ok();
        let beside = [called.parent(), own.as_deref().and_then(Path::parent)];
        let mut folders = (beside.into_iter().flatten().map(PathBuf::from)).chain(path_folders());
        let folder = folders.find(|folder| is_wrapper_folder(folder));
        let folder =
            folder.ok_or("this compiler is a wrapper that only `simrng build` can set up")?;
        Ok(Self {
            folder: dunce::canonicalize(folder)?,
        })
    }

    pub fn library(&self) -> Result<Library> {
        Ok(serde_json::from_slice(&fs::read(
            self.folder.join(SETTINGS),
        )?)?)
    }

    pub fn ledger(&self) -> Ledger {
        Ledger::new(self.folder.ancestors().nth(2).unwrap_or(&self.folder))
    }

    /// `PATH`, with these wrappers first.
    pub fn path(&self) -> Result<OsString> {
        let folders = std::iter::once(self.folder.clone()).chain(real_folders());
        Ok(env::join_paths(folders)?)
    }
}

fn path_folders() -> Vec<PathBuf> {
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect()
}

fn is_wrapper_folder(folder: &Path) -> bool {
    folder.join(SETTINGS).exists()
}

/// The folders of `PATH` without any wrappers. A compiler that runs another one by name, as ccache
/// and mpicc do, must not find a wrapper again.
pub fn real_folders() -> Vec<PathBuf> {
    let mut folders = path_folders();
    folders.retain(|folder| !is_wrapper_folder(folder));
    folders
}

/// The program that a wrapper of this name stands for.
pub fn real_compiler(name: &OsStr, folders: &[PathBuf]) -> Option<PathBuf> {
    let mut name = name.to_owned();
    if !name
        .as_encoded_bytes()
        .ends_with(env::consts::EXE_SUFFIX.as_bytes())
    {
        name.push(env::consts::EXE_SUFFIX);
    }
    let mut paths = folders
        .iter()
        .map(|folder| Path::new(".").join(folder).join(&name));
    paths.find(|path| is_program(path))
}

fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    return path.is_file() && rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok();
    #[cfg(not(unix))]
    return path.is_file() && path.extension().is_some_and(|it| it == "exe");
}

fn compilers_on_path() -> BTreeSet<OsString> {
    let entries = real_folders()
        .into_iter()
        .flat_map(fs::read_dir)
        .flatten()
        .flatten();
    entries
        .filter(|entry| compiler_kind(&entry.file_name()).is_some() && is_program(&entry.path()))
        .map(|entry| entry.file_name())
        .collect()
}

/// The places where the wrappers and the ledger may be kept, the best first.
fn homes() -> impl Iterator<Item = PathBuf> {
    let under = |name, rest| {
        let base = PathBuf::from(env::var_os(name)?);
        base.is_absolute().then(|| base.join(rest).join("simrng"))
    };
    let own = [
        under("XDG_CACHE_HOME", ""),
        under("LOCALAPPDATA", ""),
        under("HOME", ".cache"),
    ];
    own.into_iter()
        .flatten()
        .chain(std::iter::once_with(temporary_home).flatten())
}

/// For a user with no home folder. Nobody else may be able to put programs in it.
#[cfg(unix)]
fn temporary_home() -> Option<PathBuf> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    let user = rustix::process::getuid().as_raw();
    let folder = env::temp_dir().join(format!("simrng.{user}"));
    _ = fs::DirBuilder::new().mode(0o700).create(&folder);
    let found = folder.symlink_metadata().ok()?;
    (found.is_dir() && found.uid() == user && found.mode() & 0o022 == 0).then_some(folder)
}

#[cfg(not(unix))]
fn temporary_home() -> Option<PathBuf> {
    Some(env::temp_dir().join("simrng"))
}

/// Another build may be filling the same folder, so each step may already have been done.
fn fill(
    folder: &Path,
    command: &Path,
    library: &Library,
    names: &BTreeSet<OsString>,
) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for wrapper in names
        .iter()
        .map(|name| folder.join(name))
        .filter(|it| !it.exists())
    {
        #[cfg(unix)]
        let made = std::os::unix::fs::symlink(command, &wrapper);
        #[cfg(not(unix))]
        let made =
            fs::hard_link(command, &wrapper).or_else(|_| fs::copy(command, &wrapper).map(drop));
        made.or_else(|error| if wrapper.exists() { Ok(()) } else { Err(error) })?;
    }
    if is_wrapper_folder(folder) {
        return Ok(());
    }
    let settings = tempfile::NamedTempFile::new_in(folder)?;
    serde_json::to_writer(&settings, library)?;
    match settings.persist(folder.join(SETTINGS)) {
        Err(error) if !is_wrapper_folder(folder) => Err(error.into()),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compilers_are_known_by_name_and_their_tools_are_not() {
        let kind = |name: &str| compiler_kind(name.as_ref());
        assert_eq!(kind("x86_64-w64-mingw32-g++-12-win32"), Some("g++"));
        assert_eq!(kind("gcc-mp-13.2"), Some("gcc"));
        assert_eq!(kind("clang++15"), Some("clang++"));
        assert_eq!(kind("mpif90.openmpi"), Some("mpif90"));
        assert_eq!(kind("gfortran.exe"), Some("gfortran"));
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
