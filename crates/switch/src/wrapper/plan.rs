//! Looks into each source on a command line, and decides what to compile in its place.

use std::cell::Cell;
use std::ffi::OsString;
use std::path::PathBuf;

use super::command_line::{Language, Source, Stage};
use super::compiler::{Compiler, first_error, words};
use super::options::Purpose;
use super::target::System;
use super::trials::Trials;
use crate::Result;
use crate::findings::finding::Finding;
use crate::source::c::glance::{self, Glance};
use crate::source::fortran::{self, statements};
use crate::source::outcome::Examined;
use crate::source::{c, text};

/// A source file, and what is known of it.
pub struct Plan {
    pub source: Source,
    pub findings: Vec<Finding>,
    /// The arguments that stand for the source once its copies are switched.
    pub substitute: Option<Vec<OsString>>,
    /// Whether it has had more than a glance.
    pub is_thorough: bool,
}

pub fn for_each_source(compiler: &mut Compiler) -> Result<Vec<Plan>> {
    let sources = Vec::from_iter(compiler.line.sources().cloned());
    let glances = Vec::from_iter(sources.iter().map(|source| glance(compiler, source)));
    if glances.iter().any(|it| it.needs_our_headers) {
        let headers = compiler.wrappers.library()?.headers;
        let mut flags = words(&[
            &"-idirafter",
            &headers,
            &"-idirafter",
            &headers.join("rngstreams"),
        ]);
        let uses_class = glances
            .iter()
            .any(|it| it.needs_our_headers && it.uses_class);
        flags.extend(uses_class.then(|| "-DSIMRNG_RNGSTREAM_CLASS".into()));
        compiler.header_flags = flags;
    }
    let line = &compiler.line;
    if line.stage == Stage::Other {
        return Ok(Vec::new());
    }
    let leaves_symbols =
        line.stage == Stage::Object && !line.options().any(|it| it.starts_with("-flto"));
    let plan = |(source, glance): (Source, Glance)| {
        let mut plan = Plan {
            source,
            findings: glance.findings,
            substitute: None,
            is_thorough: false,
        };
        if glance.needs_closer_look || (glance.names_other_generator && !leaves_symbols) {
            plan.examine(compiler)?;
        }
        plan.findings
            .extend(glance.needs_our_headers.then_some(Finding::NamesSimrng));
        Ok(plan)
    };
    sources.into_iter().zip(glances).map(plan).collect()
}

fn glance(compiler: &Compiler, source: &Source) -> Glance {
    let line = &compiler.line;
    if let Language::Fortran { .. } = source.language {
        let mut glance = Glance::default();
        glance.needs_closer_look =
            text::read(&source.path).is_some_and(|it| fortran::may_matter(&it));
        return glance;
    }
    let folders = line.include_folders();
    let forced = line.values("-include").flat_map(|header| {
        let beside = folders.iter().map(|folder| folder.join(&header));
        [PathBuf::from(&header)]
            .into_iter()
            .chain(beside)
            .find(|it| it.is_file())
    });
    let files = forced.chain([source.path.clone()]).collect();
    let definitions = Vec::from_iter(
        line.values("-D")
            .map(|it| it.to_string_lossy().into_owned()),
    );
    glance::glance(files, &folders, &definitions.join(" "))
}

impl Plan {
    /// Reads the source as the compiler will, and puts its copies on trial.
    pub fn examine(&mut self, compiler: &Compiler) -> Result<()> {
        let (line, source) = (&compiler.line, &self.source);
        // If it cannot be read, the build's own command will fail too, and say why.
        let Some(contents) = preprocess(compiler, source)? else {
            return Ok(());
        };
        // A source may use the modules of those before it on the line, which are not compiled yet.
        let make_modules = || {
            for earlier in line.sources().take_while(|it| *it != source) {
                let arguments =
                    line.alone(earlier, &[earlier.path.clone().into()], &[Purpose::Output]);
                let command = compiler.with(&[arguments, words(&[&"-fsyntax-only"])].concat());
                _ = command.and_then(|it| compiler.capture(it));
            }
        };
        let trials = Trials {
            compiler,
            source,
            prepare: Cell::new(Some(&make_modules)),
        };
        let Examined {
            mut findings,
            rewritten,
        } = match source.language {
            Language::Fortran { is_free } => {
                let folders = [
                    vec![source.folder()],
                    line.include_folders(),
                    vec![".".into()],
                ]
                .concat();
                let contents = statements::with_includes(&contents, &source.path, &folders, 0);
                fortran::examine(&contents, line.dialect(is_free), &trials)
            }
            language => c::examine(
                &contents,
                &text::of_path(&source.path),
                language == Language::Cxx,
                &trials,
            ),
        };
        findings
            .retain(|it| !(matches!(it, Finding::Unproven(_)) && line.replaces_copies_itself()));
        findings.extend(rewritten.is_some().then_some(Finding::Rewritten));
        self.substitute = rewritten
            .map(|it| substitute(compiler, source, &it))
            .transpose()?;
        (self.findings, self.is_thorough) = (findings, true);
        Ok(())
    }

    /// Gives up the switch, since the compiler has refused the new text with these messages.
    pub fn keep_copies(&mut self, compiler: &Compiler, messages: &[u8]) {
        use Finding::{GrownClass, Rewritten, Switched, Unproven};
        self.substitute = None;
        self.findings
            .retain(|it| !matches!(it, Switched(_) | GrownClass | Rewritten | Unproven(_)));
        self.findings.push(Finding::Kept(format!(
            "{}: its generator is still in use, because {} does not compile it with calls to simrng in it \
             ({}). To switch it, give it the original's types, or build with gcc, clang or gfortran.",
            self.source.path.display(),
            compiler.program.file_name().unwrap_or_default().display(),
            first_error(messages)
        )));
    }
}

fn preprocess(compiler: &Compiler, source: &Source) -> Result<Option<String>> {
    let line = &compiler.line;
    let is_fortran = matches!(source.language, Language::Fortran { .. });
    let choice = line
        .options()
        .rfind(|it| is_fortran && ["-cpp", "-fpp", "-Mpreprocess", "-nocpp"].contains(it));
    if !choice.map_or(source.needs_preprocessing, |it| it != "-nocpp") {
        return Ok(text::read(&source.path));
    }
    let mut arguments = line.alone(source, &[source.path.clone().into()], &[Purpose::Output]);
    arguments.retain(|it| it != "-P");
    arguments.extend(words(&[&"-E", &"-w"]));
    // The bytes must stay as they are, since the second compile converts them.
    arguments.extend(
        line.values("-finput-charset=")
            .last()
            .map(|_| "-finput-charset=UTF-8".into()),
    );
    let run = |arguments: &[OsString]| -> Result<_> {
        let output = compiler.capture(compiler.with(arguments)?)?;
        Ok(output
            .status
            .success()
            .then(|| text::decode(&output.stdout)))
    };
    let contents = run(&arguments)?;
    // With these, the plain build compiles preprocessed text too.
    let loses_macros =
        (line.options()).any(|it| it.contains("-save-temps") || it.ends_with("-no-integrated-cpp"));
    if is_fortran || loses_macros || !contents.as_deref().is_some_and(c::macros::may_be_needed) {
        return Ok(contents);
    }
    arguments.push("-dD".into());
    Ok(run(&arguments)?
        .map(|it| c::macros::keep_only_for_pragmas(&it))
        .or(contents))
}

/// The new text has the name of the source, since the compiler names its side files after that.
fn substitute(compiler: &Compiler, source: &Source, text: &str) -> Result<Vec<OsString>> {
    let named = source.named_language.as_ref().and_then(|it| it.to_str());
    let mut name = PathBuf::from(source.path.file_name().unwrap_or_default());
    // Zig, which builds for macOS on other systems, knows preprocessed text only by its extension.
    let target = compiler.target()?;
    let goes_by_extension = named.is_none() && target.is_foreign && target.system == System::Apple;
    let language = match source.language {
        Language::C | Language::Cxx if goes_by_extension => {
            name.set_extension(if source.language == Language::C {
                "i"
            } else {
                "ii"
            });
            None
        }
        Language::C => Some("cpp-output"),
        Language::Cxx => Some("c++-cpp-output"),
        Language::Fortran { is_free } => {
            if source.needs_preprocessing && named.is_none() {
                name.set_extension(if is_free { "f90" } else { "f" });
            }
            named.map(|it| it.trim_end_matches("-cpp-input"))
        }
    };
    let file = compiler.write(name.as_os_str(), &text::encode(text))?;
    // And it takes such a file only to make an object file.
    if goes_by_extension && compiler.line.stage == Stage::Link {
        let object = file.with_extension("o");
        let alone = compiler
            .line
            .alone(source, &words(&[&file]), &[Purpose::Output]);
        let command = compiler.with(&[alone, words(&[&"-c", &"-o", &object])].concat())?;
        if compiler.capture(command)?.status.success() {
            return Ok(words(&[&object]));
        }
    }
    let mut arguments = match language {
        Some(language) => words(&[&"-x", &language, &file, &"-x", &named.unwrap_or("none")]),
        None => words(&[&file]),
    };
    if let Language::Fortran { .. } = source.language {
        arguments.extend(words(&[&"-I", &source.folder()]));
    }
    Ok(arguments)
}
