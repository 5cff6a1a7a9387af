//! Links a program or a library, with simrng if it needs it.
//!
//! The first run has the build's own sources, so its messages and side files are the same as without
//! simrng. If one of them holds a copy, or the program has a generator that simrng must be told of,
//! a second run with the same options makes the program again.

use std::ffi::OsString;
use std::fs;
use std::process::ExitStatus;

use super::command_line::{Argument, Role};
use super::compiler::{Compiler, first_error, words};
use super::inputs::{self, Input};
use super::options::Purpose;
use super::plan::Plan;
use super::target::System;
use super::{linked, other_generators, supply};
use crate::Result;
use crate::console::Console;
use crate::family::FAMILIES;
use crate::findings::finding::{Finding, calls};
use crate::findings::judgement::{self, Judgement, Subject};
use crate::findings::object_file::ObjectFile;

const FOREIGN: &str = "this link is for another kind of machine. Give simrng build --prefix with the folder that holds simrng for it";

struct Link<'a> {
    compiler: &'a Compiler,
    plans: Vec<Plan>,
    inputs: Vec<Input>,
    /// About the link itself.
    own: Vec<Finding>,
    /// Object files of our own, then simrng, and what it needs.
    additions: Vec<OsString>,
    /// Whether the build itself named simrng's library.
    is_asked_for: bool,
    is_shared: bool,
}

pub fn run(compiler: &Compiler, plans: Vec<Plan>, console: &dyn Console) -> Result<ExitStatus> {
    let line = &compiler.line;
    let is_asked_for = line.arguments.iter().any(inputs::is_replaced);
    let mut link = Link {
        compiler,
        plans,
        inputs: inputs::read(line, &compiler.wrappers.ledger()),
        own: Vec::from_iter(is_asked_for.then_some(Finding::NamesSimrng)),
        additions: Vec::new(),
        is_asked_for,
        is_shared: ["-shared", "-dynamiclib", "-bundle"]
            .iter()
            .any(|it| line.has(it)),
    };
    let findings = link.findings();
    let may_lack_a_copy = findings.iter().any(|it| matches!(it, Finding::Call { .. }))
        || judgement::wants_intrinsic_captured(&findings) == Ok(true);
    // `-r` only joins object files, and simrng is added when the result is linked.
    if (link.needs_simrng() || may_lack_a_copy) && !line.has("-r") {
        link.add_library()?;
    }
    let status = compiler.show(match link.needs_simrng() {
        true => compiler.with(&link.arguments(false, &[]))?,
        false => compiler.as_given(),
    })?;
    if status.success() {
        link.finish(console)?;
        return Ok(status);
    }
    for reason in Judgement::new(&link.own, Subject::Part, false).reasons {
        console.error(&format!("simrng: {reason}"));
    }
    if link.needs_simrng() && compiler.target()?.is_foreign {
        console.note(FOREIGN);
    }
    Ok(status)
}

impl Link<'_> {
    /// About the link and the sources on its line.
    fn own_findings(&self) -> Vec<Finding> {
        let sources = self.plans.iter().flat_map(|plan| &plan.findings);
        sources.chain(&self.own).cloned().collect()
    }

    fn findings(&self) -> Vec<Finding> {
        let inputs = self.inputs.iter().flat_map(|input| &input.findings);
        self.own_findings()
            .into_iter()
            .chain(inputs.cloned())
            .collect()
    }

    fn needs_simrng(&self) -> bool {
        use Finding::{IntrinsicCaptured, NamesSimrng, Rewritten, Supplied, TakesSeeds};
        let is_need = |it: &Finding| {
            matches!(
                it,
                Rewritten | NamesSimrng | TakesSeeds | Supplied(_) | IntrinsicCaptured
            )
        };
        self.findings().iter().any(is_need)
    }

    /// The build's arguments with our additions, and without the options for some purposes.
    fn arguments(&self, is_switched: bool, left_out: &[Purpose]) -> Vec<OsString> {
        let (line, mut plans) = (&self.compiler.line, self.plans.iter());
        let words_of = |argument: &Argument| match argument.role {
            Role::Source(_) => {
                let substitute = plans.next().and_then(|it| it.substitute.clone());
                substitute
                    .filter(|_| is_switched)
                    .unwrap_or_else(|| argument.words.clone())
            }
            Role::Option(purpose) if left_out.contains(&purpose) => Vec::new(),
            _ if inputs::is_replaced(argument) && !self.additions.is_empty() => Vec::new(),
            _ => argument.words.clone(),
        };
        let mut arguments = match is_switched || self.is_asked_for || !left_out.is_empty() {
            true => Vec::from_iter(line.arguments.iter().flat_map(words_of)),
            false => line.given.clone(),
        };
        if line.names_a_language && !self.additions.is_empty() {
            arguments.extend(words(&[&"-x", &"none"]));
        }
        [arguments, self.additions.clone()].concat()
    }

    /// Makes the program again if it must, and judges it.
    fn finish(mut self, console: &dyn Console) -> Result<()> {
        let compiler = self.compiler;
        let Some(output) = linked::output_file(compiler) else {
            return Ok(());
        };
        let first = fs::read(&output)?;
        let program = ObjectFile::new(&first);
        self.inputs.retain(|it| it.is_in(&program));
        let name = output.display().to_string();
        let others = other_generators::find(&name, &program, &self.inputs, &self.own_findings());
        self.own.extend(others);
        let notice = other_generators::notice(&self.findings());
        let notice = notice.filter(|_| self.needs_simrng() && !self.additions.is_empty());
        if let Some(code) = &notice {
            self.additions
                .insert(0, compiler.compile_c(code, "-O2", false)?.into());
        }
        let has_substitute = self.plans.iter().any(|it| it.substitute.is_some());
        if has_substitute || notice.is_some() {
            let permissions = output.metadata()?.permissions();
            let arguments = self.arguments(true, &[Purpose::SideFile]);
            let result = compiler
                .capture(compiler.with(&compiler.line.for_second_compile(arguments, false))?)?;
            let lacks_simrng = String::from_utf8_lossy(&result.stderr).contains("undefined");
            if !result.status.success() && lacks_simrng && compiler.target()?.is_foreign {
                return Err(FOREIGN.into());
            } else if !result.status.success() {
                fs::write(&output, &first)?;
                fs::set_permissions(&output, permissions)?;
                let plans = self.plans.iter_mut().filter(|it| it.substitute.is_some());
                plans.for_each(|it| it.keep_copies(compiler, &result.stderr));
                self.own.extend((!has_substitute).then(|| {
                    let error = first_error(&result.stderr);
                    Finding::Kept(format!(
                        "It could not be linked with a notice of its other generators ({error})."
                    ))
                }));
            }
        }
        let is_part = self.is_shared || compiler.line.has("-r");
        let subject = if is_part {
            Subject::Part
        } else {
            Subject::Program
        };
        let mut findings = self.findings();
        findings.extend(linked::uses_of_tables(&findings, &self.plans, &self.inputs));
        linked::judge(compiler, &output, findings, &self.inputs, subject, console)
    }

    /// The static library is the faster. But if the process may have several parts that use simrng,
    /// they need the shared one, so that they draw from the same streams.
    fn add_library(&mut self) -> Result<()> {
        let (line, system) = (&self.compiler.line, self.compiler.target()?.system);
        let library = self.compiler.wrappers.library()?;
        let has_parts = self.is_shared
            || self.inputs.iter().any(|it| it.shares_simrng)
            || self.findings().contains(&Finding::LoadsPlugIns);
        self.additions = match has_parts && !line.has("-static") && !line.has("-static-pie") {
            true => system.shared_library(&library),
            false => system.static_library(&library),
        };
        self.supply(system)
    }

    /// Links once in private, if the program may lack a generator, and supplies what was missing.
    /// So a link that works without simrng never gets a function that it did not ask for.
    fn supply(&mut self, system: System) -> Result<()> {
        let (compiler, findings) = (self.compiler, self.findings());
        let lacks = |family| {
            calls(&findings, family).next().is_some() && !judgement::is_served(&findings, family)
        };
        let has_intrinsic = findings
            .iter()
            .any(|it| matches!(it, Finding::IntrinsicCall { .. }));
        let takes_seeds = findings.contains(&Finding::TakesSeeds);
        if !FAMILIES.into_iter().any(lacks) && !has_intrinsic && !self.is_asked_for && !takes_seeds
        {
            return Ok(());
        }
        let attempt = compiler.new_folder()?.join("attempt.exe");
        let mut arguments = self.arguments(false, &[Purpose::SideFile, Purpose::Output]);
        arguments.extend(words(&[&"-o", &attempt]));
        if self.is_shared
            && system == System::Elf
            && (takes_seeds || findings.contains(&Finding::NamesSimrng))
        {
            arguments.push("-Wl,--no-undefined".into());
        }
        let errors = compiler.capture(compiler.with(&arguments)?)?.stderr;
        let errors = String::from_utf8_lossy(&errors);

        let mut code = supply::seeds_for_fortran(&errors);
        for missing in supply::missing(&errors) {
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
        let bytes = fs::read(attempt).unwrap_or_default();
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
            self.additions
                .insert(0, compiler.compile_c(&code, "-O2", false)?.into());
        }
        Ok(())
    }
}
