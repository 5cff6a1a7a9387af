//! Links a program or a library, with simrng if it needs it.

use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;
use std::process::ExitStatus;

use super::command_line::{Language, Role};
use super::compile::{self, Plan};
use super::compiler::{Compiler, words};
use super::inputs::{self, Input};
use super::{linked, supply};
use crate::Result;
use crate::console::Console;
use crate::family::FAMILIES;
use crate::findings::finding::{Finding, calls};
use crate::findings::judgement::{self, Judgement, Subject};
use crate::findings::object_file::ObjectFile;

#[derive(Clone, Copy, PartialEq)]
enum System {
    Apple,
    Windows,
    Elf,
}

impl System {
    fn of(target: &str) -> Self {
        let has = |word| target.contains(word);
        if has("apple") || has("macos") {
            Self::Apple
        } else if has("mingw") || has("windows") {
            Self::Windows
        } else {
            Self::Elf
        }
    }
}

struct Link<'a> {
    compiler: &'a Compiler,
    inputs: Vec<Input>,
    /// About the sources on the link line, and about the link itself.
    own: Vec<Finding>,
    /// The build's arguments, with an object file in place of each rewritten source.
    arguments: Vec<OsString>,
    /// simrng, and what it needs.
    library: Vec<OsString>,
    /// Whether the build itself named simrng's library.
    is_asked_for: bool,
    is_shared: bool,
}

pub fn run(compiler: &Compiler, mut plans: Vec<Plan>, console: &dyn Console) -> Result<ExitStatus> {
    let line = &compiler.line;
    let mut link = Link {
        compiler,
        inputs: inputs::read(line, &compiler.wrappers.ledger()),
        own: Vec::new(),
        arguments: Vec::new(),
        library: Vec::new(),
        is_asked_for: line.arguments.iter().any(inputs::is_replaced),
        is_shared: ["-shared", "-dynamiclib", "-bundle"]
            .iter()
            .any(|it| line.has(it)),
    };
    if let Some(failure) = link.compile_copies(&mut plans)? {
        return Ok(failure);
    }
    link.own
        .extend(plans.into_iter().flat_map(|plan| plan.examined.findings));
    link.own
        .extend(link.is_asked_for.then_some(Finding::NamesSimrng));

    let findings = link.findings();
    let may_lack_a_copy = findings.iter().any(|it| matches!(it, Finding::Call { .. }))
        || judgement::wants_intrinsic_captured(&findings) == Ok(true);
    // `-r` only joins object files, and simrng is added when the result is linked.
    if (needs_simrng(&findings) || may_lack_a_copy) && !line.has("-r") {
        link.add_library()?;
    }
    let status = compiler.show(match needs_simrng(&link.findings()) {
        true => compiler.with(&[&link.arguments[..], &link.library].concat())?,
        false => compiler.as_given(),
    })?;
    if status.success() {
        let is_part = link.is_shared || line.has("-r");
        let subject = if is_part {
            Subject::Part
        } else {
            Subject::Program
        };
        linked::judge(compiler, link.own, &link.inputs, subject, console)?;
    } else {
        for reason in Judgement::new(&link.own, Subject::Part, false).reasons {
            console.error(&format!("simrng: {reason}"));
        }
        if needs_simrng(&link.findings()) && link.is_for_another_machine()? {
            console.note(
                "this link is for another kind of machine. Give simrng build --prefix with the folder that holds simrng for it",
            );
        }
    }
    Ok(status)
}

fn needs_simrng(findings: &[Finding]) -> bool {
    use Finding::{IntrinsicCaptured, NamesSimrng, Rewritten, Supplied};
    findings.iter().any(|it| {
        matches!(
            it,
            Rewritten | NamesSimrng | Supplied(_) | IntrinsicCaptured
        )
    })
}

impl Link<'_> {
    fn findings(&self) -> Vec<Finding> {
        let inputs = self.inputs.iter().flat_map(|input| &input.findings);
        self.own.iter().chain(inputs).cloned().collect()
    }

    /// Compiles each source that holds a copy by itself. Returns the status if that fails.
    fn compile_copies(&mut self, plans: &mut [Plan]) -> Result<Option<ExitStatus>> {
        let compiler = self.compiler;
        let mut index = 0;
        for argument in compiler
            .line
            .arguments
            .iter()
            .filter(|it| !inputs::is_replaced(it))
        {
            let Role::Source(source) = &argument.role else {
                self.arguments.extend(argument.words.clone());
                continue;
            };
            let (earlier, [plan, ..]) = plans.split_at_mut(index) else {
                unreachable!("each source has a plan");
            };
            index += 1;
            if plan.examined.rewritten.is_some() {
                make_fortran_modules(compiler, earlier, plan)?;
                let object = compiler.scratch_path(format!("copy{index}.o"))?;
                let mut own = compile::command(compiler, source, &["-c"]);
                own.extend(words(&[&"-o", &object]));
                let status = compiler.show(compiler.with(&own)?)?;
                if !status.success() {
                    return Ok(Some(status));
                }
                if plan.compile_rewritten(compiler, &object)? {
                    self.arguments.extend(match &source.named_language {
                        Some(language) => words(&[&"-x", &"none", &object, &"-x", language]),
                        None => words(&[&object]),
                    });
                    continue;
                }
            }
            self.arguments.extend(argument.words.clone());
        }
        Ok(None)
    }

    /// The compiler's name for the processor and the system that it builds for.
    fn target(&self) -> Result<String> {
        let mut question = self.target_flags();
        question.push("-dumpmachine".into());
        let answer = self
            .compiler
            .capture(self.compiler.with(&question)?)?
            .stdout;
        Ok(String::from_utf8_lossy(&answer).trim().to_owned())
    }

    fn is_for_another_machine(&self) -> Result<bool> {
        let target = self.target()?.replace("arm64", "aarch64");
        Ok(self.compiler.line.has("-m32")
            || !target.starts_with(std::env::consts::ARCH)
            || (System::of(&target) == System::Windows) != cfg!(windows))
    }

    /// The options that choose a processor and a system.
    fn target_flags(&self) -> Vec<OsString> {
        const STARTS: [&str; 6] = [
            "-m",
            "-arch",
            "-target",
            "--target",
            "-isysroot",
            "--sysroot",
        ];
        let flags = self.compiler.line.compiling_flags().filter(|it| {
            STARTS
                .iter()
                .any(|start| it.words[0].to_string_lossy().starts_with(start))
        });
        flags.flat_map(|it| it.words.clone()).collect()
    }

    /// The static library is the faster. But if the process may have several parts that use simrng,
    /// they need the shared one, so that they draw from the same streams.
    fn add_library(&mut self) -> Result<()> {
        let (line, system) = (&self.compiler.line, System::of(&self.target()?));
        let library = self.compiler.wrappers.library()?;
        let has_parts = self.is_shared
            || self.inputs.iter().any(|it| it.shares_simrng)
            || self.findings().contains(&Finding::LoadsPlugIns);
        let is_static = !has_parts || line.has("-static") || line.has("-static-pie");
        let shared = |name| {
            let file = library.folder.join(name);
            words(&[&file, &"-Xlinker", &"-rpath", &"-Xlinker", &library.folder])
        };
        let with = |needs: &str| {
            let needs = needs.split_whitespace().map(OsString::from);
            Vec::from_iter([library.static_file().into()].into_iter().chain(needs))
        };
        self.library = match system {
            System::Windows => with("-lws2_32 -luserenv -lntdll -ldbghelp -lbcrypt"),
            System::Apple if is_static => with(""),
            System::Apple => shared("libsimrng-build.dylib"),
            System::Elf if is_static => with("-lpthread -ldl -lm"),
            System::Elf => shared("libsimrng-build.so.0"),
        };
        if line.values("-x").next().is_some() {
            self.arguments.extend(words(&[&"-x", &"none"]));
        }
        self.supply(system)
    }

    /// Links once in private, if the program may lack a generator, and supplies what was missing.
    /// So a link that works without simrng never gets a function that it did not ask for.
    fn supply(&mut self, system: System) -> Result<()> {
        let findings = self.findings();
        let lacks = |family| {
            calls(&findings, family).next().is_some() && !judgement::is_served(&findings, family)
        };
        let has_intrinsic = findings
            .iter()
            .any(|it| matches!(it, Finding::IntrinsicCall { .. }));
        if !FAMILIES.into_iter().any(lacks) && !has_intrinsic && !self.is_asked_for {
            return Ok(());
        }
        let trial = self.compiler.scratch_path("trial.exe")?;
        let mut arguments = [&self.arguments[..], &self.library, &words(&[&"-o", &trial])].concat();
        if self.is_shared && system == System::Elf && findings.contains(&Finding::NamesSimrng) {
            arguments.push("-Wl,--no-undefined".into());
        }
        let errors = self
            .compiler
            .capture(self.compiler.with(&arguments)?)?
            .stderr;

        let mut code = String::new();
        for missing in supply::missing(&String::from_utf8_lossy(&errors)) {
            self.own.push(
                match supply::definition(&missing, &findings, self.is_asked_for) {
                    Ok(definition) => {
                        code += &definition;
                        Finding::Supplied(missing.routine.family())
                    }
                    Err(why) => Finding::Kept(why),
                },
            );
        }
        let bytes = fs::read(trial).unwrap_or_default();
        if ObjectFile::new(&bytes)
            .calls_intrinsic()
            .unwrap_or(has_intrinsic)
        {
            match judgement::wants_intrinsic_captured(&self.findings()) {
                Ok(false) => {}
                Ok(true) => {
                    code += &supply::intrinsic();
                    self.own.push(Finding::IntrinsicCaptured);
                }
                Err(why) => self.own.push(Finding::Kept(why)),
            }
        }
        if !code.is_empty() {
            let object = self.compile_c(&code)?;
            self.arguments.push(object.into());
        }
        Ok(())
    }

    fn compile_c(&self, code: &str) -> Result<PathBuf> {
        let source = self.compiler.write("supplied.c", code.as_bytes())?;
        let object = source.with_extension("o");
        let mut arguments = self.target_flags();
        arguments.extend(words(&[
            &"-O2", &"-fPIC", &"-w", &"-c", &"-x", &"c", &source, &"-o", &object,
        ]));
        let result = self.compiler.capture(self.compiler.with(&arguments)?)?;
        match result.status.success() {
            true => Ok(object),
            false => {
                let errors = String::from_utf8_lossy(&result.stderr);
                Err(
                    format!("this compiler must also be able to compile C, and it said:\n{errors}")
                        .into(),
                )
            }
        }
    }
}

/// A Fortran source may use the modules of those before it on the line, which are not compiled yet.
fn make_fortran_modules(compiler: &Compiler, earlier: &[Plan], plan: &Plan) -> Result<()> {
    let is_fortran = |it: &&Plan| matches!(it.source.language, Language::Fortran { .. });
    let uses_modules = |text: &String| {
        let mut lines = text.lines().map(str::trim_start);
        lines.any(|line| {
            line.get(..3)
                .is_some_and(|word| word.eq_ignore_ascii_case("use"))
        })
    };
    if is_fortran(&plan) && plan.examined.rewritten.as_ref().is_some_and(uses_modules) {
        for other in earlier.iter().filter(is_fortran) {
            let arguments = compile::command(compiler, &other.source, &["-fsyntax-only"]);
            compiler.capture(compiler.with(&arguments)?)?;
        }
    }
    Ok(())
}
