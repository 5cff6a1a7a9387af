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

use super::compilers;
use crate::Result;
use crate::findings::ledger::Ledger;
use crate::setup::library::Library;

/// Marks a folder of wrappers, and tells them where the library is.
const SETTINGS: &str = "simrng-wrappers-v1.json";

/// When this variable is set, a wrapper only runs the real compiler.
pub const BYPASS: &str = "SIMRNG_BUILD_BYPASS";

/// When this variable is set, a wrapper switches a copy that has not passed its trial.
pub const OVERRULE: &str = "SIMRNG_BUILD_OVERRULE";

/// In a folder with one wrapper, this holds the path of its compiler, which need not be on `PATH`.
const PINNED: &str = "compiler-path";

pub struct WrapperFolder {
    pub folder: PathBuf,
}

impl WrapperFolder {
    /// Makes a wrapper for each compiler on `PATH`, unless an earlier build has done so.
    pub fn install(library: &Library) -> Result<Self> {
        let names = compilers::names_in(&real_folders());
        if names.is_empty() {
            return Err("there is no C, C++ or Fortran compiler on PATH. Install one, such as gcc, clang or gfortran".into());
        }
        Self::make(library, &names, None)
    }

    /// What to call in place of a compiler that is named by its path, if it is one.
    pub fn stand_in_for(&self, compiler: &Path) -> Result<Option<PathBuf>> {
        let (Some(name), Some(folder)) = (compiler.file_name(), compiler.parent()) else {
            return Ok(None);
        };
        let is_unwrapped = !folder.as_os_str().is_empty()
            && !is_wrapper_folder(folder)
            && compilers::kind(name).is_some();
        let Some(compiler) = compilers::find(name, &[folder.into()]).filter(|_| is_unwrapped)
        else {
            return Ok(None);
        };
        let compiler = std::path::absolute(compiler)?;
        if compilers::find(name, &real_folders()).is_some_and(|it| it == compiler) {
            return Ok(Some(name.into()));
        }
        let name = compiler.file_name().unwrap_or(name);
        let own = Self::make(&self.library()?, &[name.to_owned()].into(), Some(&compiler))?;
        Ok(Some(own.folder.join(name)))
    }

    pub fn pinned_compiler(&self) -> Option<PathBuf> {
        serde_json::from_slice::<OsString>(&fs::read(self.folder.join(PINNED)).ok()?)
            .ok()
            .map(PathBuf::from)
    }

    fn make(library: &Library, names: &BTreeSet<OsString>, pinned: Option<&Path>) -> Result<Self> {
        let command = dunce::canonicalize(env::current_exe()?)?;
        let mut hasher = DefaultHasher::new();
        (&command, library, names, pinned).hash(&mut hasher);
        // Windows gets copies of the command, which an update would leave behind.
        cfg!(windows)
            .then(|| command.metadata().and_then(|it| it.modified()).ok())
            .hash(&mut hasher);
        let name = format!("{:016x}", hasher.finish());

        let mut failure = None;
        for home in homes() {
            let folder = home.join("wrappers").join(&name);
            match fill(&folder, &command, library, names, pinned) {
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

/// The program of this name that the user's `PATH` leads to.
pub fn real_compiler(name: &OsStr) -> Option<PathBuf> {
    compilers::find(name, &real_folders())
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
    pinned: Option<&Path>,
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
    if let Some(compiler) = pinned {
        fs::write(
            folder.join(PINNED),
            serde_json::to_vec(compiler.as_os_str())?,
        )?;
    }
    let settings = tempfile::NamedTempFile::new_in(folder)?;
    serde_json::to_writer(&settings, library)?;
    match settings.persist(folder.join(SETTINGS)) {
        Err(error) if !is_wrapper_folder(folder) => Err(error.into()),
        _ => Ok(()),
    }
}
