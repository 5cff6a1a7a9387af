//! Compiles sources, and then compiles again each one that holds a copy, with the copy rewritten.
//!
//! The first run is the build's own command, so its warnings, errors and dependency files are the
//! same as without simrng.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

use super::command_line::{Argument, Language, Source, Stage};
use super::compiler::{Compiler, words};
use crate::Result;
use crate::findings::finding::{Finding, renamed_copy};
use crate::findings::judgement::{Judgement, Subject};
use crate::findings::log::{self, Event};
use crate::findings::object_file::ObjectFile;
use crate::source::c::glance::{self, Glance};
use crate::source::fortran::statements::{self, Form};
use crate::source::fortran::{self, dialect::Dialect};
use crate::source::{Examined, c, text};

/// A source file, and what is known of it.
pub struct Plan {
    pub source: Source,
    pub examined: Examined,
    /// Whether it has had more than a glance.
    is_thorough: bool,
}

/// Looks at each source on the command line.
pub fn plan(compiler: &mut Compiler) -> Result<Vec<Plan>> {
    let sources = Vec::from_iter(compiler.line.sources().cloned());
    let glances = Vec::from_iter(sources.iter().map(|source| glance(compiler, source)));
    if glances.iter().any(|it| it.needs_our_headers) {
        let headers = compiler.wrappers.library()?.headers;
        compiler.header_flags = words(&[
            &"-idirafter",
            &headers,
            &"-idirafter",
            &headers.join("rngstreams"),
        ]);
        if glances
            .iter()
            .any(|it| it.needs_our_headers && it.uses_class)
        {
            compiler
                .header_flags
                .push("-DSIMRNG_RNGSTREAM_CLASS".into());
        }
    }
    if compiler.line.stage == Stage::Other {
        return Ok(Vec::new());
    }
    let plan = |(source, glance): (Source, Glance)| {
        let mut examined = match glance.needs_closer_look {
            true => examine(compiler, &source)?,
            false => Examined {
                findings: glance.findings,
                rewritten: None,
            },
        };
        examined
            .findings
            .extend(glance.needs_our_headers.then_some(Finding::NamesSimrng));
        Ok(Plan {
            source,
            examined,
            is_thorough: glance.needs_closer_look,
        })
    };
    sources.into_iter().zip(glances).map(plan).collect()
}

fn glance(compiler: &Compiler, source: &Source) -> Glance {
    let line = &compiler.line;
    if let Language::Fortran { .. } = source.language {
        return Glance {
            needs_closer_look: text::read(&source.path).is_some_and(|it| fortran::may_matter(&it)),
            ..Glance::default()
        };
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

fn examine(compiler: &Compiler, source: &Source) -> Result<Examined> {
    let line = &compiler.line;
    let is_fortran = matches!(source.language, Language::Fortran { .. });
    let choice = line
        .options()
        .rfind(|it| is_fortran && ["-cpp", "-nocpp"].contains(it));
    let contents = if choice.map_or(source.needs_preprocessing, |it| it == "-cpp") {
        let output = compiler.capture(compiler.with(&command(compiler, source, &["-E"]))?)?;
        // If this fails, so will the build's own command, which says why.
        output
            .status
            .success()
            .then(|| text::decode(&output.stdout))
    } else {
        text::read(&source.path)
    };
    let Some(contents) = contents else {
        return Ok(Examined::default());
    };
    let Language::Fortran { is_free } = source.language else {
        let name = text::of_path(&source.path);
        return Ok(c::examine(
            &contents,
            &name,
            source.language == Language::Cxx,
        ));
    };
    let folders = [
        vec![folder_of(source)],
        line.include_folders(),
        vec![".".into()],
    ]
    .concat();
    let contents = statements::with_includes(&contents, &source.path, &folders, 0);
    Ok(fortran::examine(&contents, dialect(compiler, is_free)))
}

fn folder_of(source: &Source) -> PathBuf {
    Path::new(".").join(source.path.parent().unwrap_or(Path::new("")))
}

fn dialect(compiler: &Compiler, is_free: bool) -> Dialect {
    const WIDE: [&str; 3] = ["-fdefault-real-8", "-freal-4-real-8", "-ff2c"];
    let line = &compiler.line;
    let form = line
        .options()
        .rfind(|it| ["-ffree-form", "-ffixed-form"].contains(it));
    let width = match line.values("-ffixed-line-length-").last() {
        Some(width) => width
            .to_str()
            .and_then(|it| it.parse().ok())
            .filter(|&it| it > 0),
        None => Some(72),
    };
    Dialect {
        form: match form.map_or(is_free, |it| it == "-ffree-form") {
            true => Form::Free,
            false => Form::Fixed(width.unwrap_or(usize::MAX)),
        },
        has_wide_reals: WIDE.iter().any(|flag| line.has(flag)),
    }
}

/// The arguments that do `action` to one source alone.
pub fn command(compiler: &Compiler, source: &Source, action: &[&str]) -> Vec<OsString> {
    let flags = compiler
        .line
        .compiling_flags()
        .flat_map(|it| it.words.clone());
    let language = source
        .named_language
        .iter()
        .flat_map(|it| words(&[&"-x", it]));
    let action = action.iter().map(OsString::from);
    flags
        .chain(action)
        .chain(language)
        .chain([source.path.clone().into()])
        .collect()
}

/// The build's options, but for those that would bring in a header for a second time.
fn flags_after_preprocessing(compiler: &Compiler) -> Vec<OsString> {
    const INCLUDING: [&str; 4] = ["-include", "-imacros", "-include-pch", "-cpp"];
    let mut flags = Vec::new();
    let mut arguments = compiler.line.compiling_flags();
    while let Some(Argument { words, .. }) = arguments.next() {
        let is_including = |word: &OsString| INCLUDING.iter().any(|it| word == it);
        match &words[..] {
            // CMake passes the option and its value to clang one at a time.
            [_, option] if is_including(option) => _ = arguments.next(),
            [option, ..] if is_including(option) => {}
            _ => flags.extend_from_slice(words),
        }
    }
    flags
}

impl Plan {
    /// Compiles the rewritten text, if there is any, and says whether `output` was made from it.
    pub fn compile_rewritten(&mut self, compiler: &Compiler, output: &Path) -> Result<bool> {
        let Some(rewritten) = self.examined.rewritten.take() else {
            return Ok(false);
        };
        let mut arguments = flags_after_preprocessing(compiler);
        // The extension says enough, unless the build itself has overruled the compiler's guess.
        let named = |language: &str| match self.source.named_language {
            Some(_) => words(&[&"-x", &language]),
            None => Vec::new(),
        };
        let (name, language) = match self.source.language {
            Language::C => ("copy.i", named("cpp-output")),
            Language::Cxx => ("copy.ii", named("c++-cpp-output")),
            Language::Fortran { is_free } => {
                // Calling C needs Fortran 2003.
                arguments.extend(compiler.line.has("-std=f95").then(|| "-std=f2003".into()));
                let name = if is_free { "copy.f90" } else { "copy.f" };
                (name, words(&[&"-I", &folder_of(&self.source)]))
            }
        };
        let file = compiler.write(name, &text::encode(&rewritten))?;
        let stage = if compiler.line.stage == Stage::Assembly {
            "-S"
        } else {
            "-c"
        };
        arguments.extend(language);
        arguments.extend(words(&[&"-w", &stage, &file, &"-o", &output]));
        let result = compiler.capture(compiler.with(&arguments)?)?;
        let findings = &mut self.examined.findings;
        if result.status.success() {
            findings.push(Finding::Rewritten);
        } else {
            let errors = String::from_utf8_lossy(&result.stderr);
            let error = errors
                .lines()
                .find(|it| it.to_lowercase().contains("error"));
            findings.retain(|it| !matches!(it, Finding::Switched(_) | Finding::GrownClass));
            findings.push(Finding::Kept(format!(
                "{}: its generator is still in use, because it does not compile with calls to simrng \
                 in it ({}). To switch it, give it the original's types.",
                self.source.path.display(),
                error.unwrap_or_default().trim()
            )));
        }
        Ok(result.status.success())
    }

    /// Replaces the object file that the build's own command has made, if it holds a copy.
    fn finish(&mut self, compiler: &Compiler) -> Result<()> {
        let output = compiler.line.output(Some(&self.source));
        // It may be /dev/null, or `-` for standard output.
        let Some(mut bytes) = output
            .is_file()
            .then(|| std::fs::read(&output))
            .transpose()?
        else {
            return Ok(());
        };
        // A glance misses what a system header or a macro brings in, but the object file shows it.
        let is_involved = !ObjectFile::new(&bytes).findings("").is_empty();
        if !self.is_thorough && self.examined.findings.is_empty() && is_involved {
            self.examined = examine(compiler, &self.source)?;
        }
        if self.examined.rewritten.is_some() {
            match self.compile_rewritten(compiler, &output)? {
                true => bytes = std::fs::read(&output)?,
                false => std::fs::write(&output, &bytes)?,
            }
        }
        let object = ObjectFile::new(&bytes);
        let findings = &mut self.examined.findings;
        let is_explained =
            self.is_thorough || findings.iter().any(|it| matches!(it, Finding::Kept(_)));
        if let Some(family) = object.unexplained_seeds().filter(|_| !is_explained) {
            let place = self.source.path.display().to_string();
            findings.push(renamed_copy(&place, "the table of seeds in it", family));
        }
        if is_involved || !findings.is_empty() {
            compiler.wrappers.ledger().record(&bytes, findings)?;
        }
        let judgement = Judgement::new(findings, Subject::Part, object.uses_simrng());
        log::write(&Event::Compiled(
            std::path::absolute(&output)?.into(),
            judgement,
        ));
        Ok(())
    }
}

/// Serves a command with `-c` or `-S`.
pub fn run(compiler: &Compiler, plans: Vec<Plan>) -> Result<ExitStatus> {
    let status = compiler.show(compiler.as_given())?;
    for mut plan in plans.into_iter().filter(|_| status.success()) {
        plan.finish(compiler)?;
    }
    Ok(status)
}
