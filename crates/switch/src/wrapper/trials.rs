//! Compiles a specimen with its trial and simrng, and runs them.

use std::cell::Cell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;
use std::{env, fs};

use scratch::{Ending, Limits};

use super::command_line::{Language, Source};
use super::compiler::{Compiler, first_error, words};
use super::target::{System, Target};
use crate::Result;
use crate::proof::{Doubt, Prover, Specimen};
use crate::setup::library::Library;
use crate::setup::wrapper_folder::OVERRULE;
use crate::source::text;

/// A trial takes a few hundredths of a second. This is for a copy that never returns.
const PATIENCE: Duration = Duration::from_secs(30);

/// The starts of the options that change what a generator's code means. The rest of a build's
/// options are left out, since they may write files, or ask for a processor that is not this one.
#[rustfmt::skip]
const MEANINGFUL: [&str; 26] = [
    "-O", "-std=c", "-std=gnu", "-std=legacy", "-ansi", "-fpermissive", "-fwrapv", "-fsigned-char", "-funsigned-char",
    "-ffast-math", "-funsafe-math", "-freciprocal-math", "-fsingle-precision-constant", "-fdefault-", "-freal-",
    "-finteger-", "-ff2c", "-fno-range-check", "-fno-automatic", "-fallow-", "-fdec", "-i8", "-integer-size", "-stdlib",
    "-isysroot", "--sysroot",
];

/// Those of them that can change the numbers of a faithful copy.
#[rustfmt::skip]
const ARITHMETIC: [&str; 9] = [
    "-Ofast", "-ffast-math", "-funsafe-math", "-freciprocal-math", "-fsingle-precision-constant", "-fdefault-",
    "-freal-", "-finteger-", "-i8",
];

/// The trials of the copies in one source file.
pub struct Trials<'a> {
    pub compiler: &'a Compiler,
    pub source: &'a Source,
    /// Makes the Fortran modules that the source may use.
    pub prepare: Cell<Option<&'a dyn Fn()>>,
}

impl Prover for Trials<'_> {
    fn doubt(&self, specimen: &Specimen) -> Option<Doubt> {
        self.judge(specimen)
            .unwrap_or_else(|why| Some(Doubt::untried(specimen.place(), &why.to_string())))
    }

    fn overrules_doubts(&self) -> bool {
        env::var_os(OVERRULE).is_some() || self.compiler.line.replaces_copies_itself()
    }
}

impl Trials<'_> {
    /// A copy that fails is tried again with plain arithmetic, to learn whether the options are at fault.
    fn judge(&self, specimen: &Specimen) -> Result<Option<Doubt>> {
        let options = self.options(specimen, self.compiler.target()?);
        let Some(doubt) = specimen.doubt(&self.hold(specimen, options.clone())?) else {
            return Ok(None);
        };
        let (suspects, plain): (Vec<_>, Vec<_>) = options.into_iter().partition(|option| {
            (ARITHMETIC.iter()).any(|it| option.to_string_lossy().starts_with(it))
        });
        let passes = |printed: String| specimen.doubt(&printed).is_none();
        if suspects.is_empty() || !self.hold(specimen, plain).is_ok_and(passes) {
            return Ok(Some(doubt));
        }
        let suspects = Vec::from_iter(suspects.iter().map(|it| it.to_string_lossy()));
        Ok(Some(Doubt::options(specimen.place(), &suspects.join(" "))))
    }

    /// All that the trial prints.
    fn hold(&self, specimen: &Specimen, mut arguments: Vec<OsString>) -> Result<String> {
        let (compiler, target) = (self.compiler, self.compiler.target()?);
        let (name, native_names): (_, &[_]) = match self.source.language {
            Language::C => ("specimen.c", &["gcc", "clang", "cc"]),
            Language::Cxx => ("specimen.cpp", &["g++", "clang++", "c++"]),
            Language::Fortran { .. } => ("specimen.f", &["gfortran"]),
        };
        // A copy for another machine is tried with this machine's compiler and library.
        let (program, library) = match target.is_foreign {
            true => (compiler.native(native_names)?, Library::find(None)?),
            false => (compiler.program.clone(), compiler.wrappers.library()?),
        };
        let trial = specimen.trial();
        let (ledger, key) = (
            compiler.wrappers.ledger(),
            format!("{program:?}{arguments:?}{trial}{}", specimen.text),
        );
        let is_fortran = matches!(self.source.language, Language::Fortran { .. });
        // Fortran's modules are no part of the key.
        if let Some(printed) = ledger.recall(key.as_bytes()).filter(|_| !is_fortran) {
            return Ok(printed);
        }

        let folder = compiler.new_folder()?;
        fs::write(folder.join(name), text::encode(&specimen.text))?;
        let object = compiler.compile_c(&trial, "-O0", target.is_foreign)?;
        let executable = folder.join("trial.exe");
        arguments.extend(words(&[&"-w", &name, &object, &"-o", &executable]));
        arguments.extend(System::HOST.static_library(&library));
        let mut command = compiler.run_of(&program);
        command.args(arguments).current_dir(&folder);
        let built = compiler.capture(command)?;
        if !built.status.success() {
            let error = first_error(&built.stderr);
            return Err(format!(
                "{} cannot build it apart from its program ({error})",
                program.display()
            )
            .into());
        }
        let printed = run(&executable, &folder)?;
        ledger.record(key.as_bytes(), &printed)?;
        Ok(printed)
    }

    fn options(&self, specimen: &Specimen, target: &Target) -> Vec<OsString> {
        let line = &self.compiler.line;
        let is_meaningful = |option: &str| {
            MEANINGFUL.iter().any(|it| option.starts_with(it))
                && !(target.is_foreign && option.contains("sysroot"))
        };
        let kept = line
            .compiling_flags()
            .filter(|it| it.words[0].to_str().is_some_and(is_meaningful) || it.widens_reals());
        let mut options = Vec::from_iter(kept.flat_map(|it| it.words.clone()));
        if let Language::Fortran { .. } = self.source.language {
            let uses_modules = specimen.text.matches("      USE").count()
                > specimen.text.matches("USE SIMRNG_TRIAL").count();
            self.prepare
                .take()
                .filter(|_| uses_modules)
                .inspect(|prepare| prepare());
            let modules = ["-J", "-module", "-fintrinsic-modules-path"]
                .into_iter()
                .flat_map(|it| line.values(it));
            let folders = [".".into(), self.source.folder()]
                .into_iter()
                .chain(line.include_folders());
            let folders = folders
                .chain(modules.map(PathBuf::from))
                .flat_map(std::path::absolute);
            options.extend(folders.flat_map(|it| words(&[&"-I", &it])));
        } else {
            options.push(
                format!(
                    "-DSIMRNG_LONG={}",
                    if target.has_short_long { "int" } else { "long" }
                )
                .into(),
            );
        }
        options
    }
}

fn run(executable: &Path, folder: &Path) -> Result<String> {
    let mut command = std::process::Command::new(executable);
    for (name, _) in env::vars_os().filter(|it| it.0.as_encoded_bytes().starts_with(b"SIMRNG_")) {
        command.env_remove(name);
    }
    command
        .env("SIMRNG_QUIET", "1")
        .current_dir(folder)
        .stdin(Stdio::null());
    let limits = Limits {
        time: Some(PATIENCE),
        output: Some(1 << 20),
        ..Limits::default()
    };
    let finished = scratch::run_child(&mut command, &limits)
        .map_err(|error| format!("{error}. Set TMPDIR to a folder in which programs may run"))?;
    match finished.ending {
        Ending::Exited(_) => Ok(String::from_utf8_lossy(&finished.stdout).into_owned()),
        _ => Err("it did not come to an end".into()),
    }
}
