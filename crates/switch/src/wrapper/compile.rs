//! Compiles sources, and then compiles again each one that holds a copy, with the copy rewritten.
//!
//! The first run is the build's own command, so its warnings, errors and dependency files are the
//! same as without simrng. The second has the same options, and so writes the same side files.

use std::fs;
use std::process::ExitStatus;

use super::compiler::Compiler;
use super::plan::Plan;
use crate::Result;
use crate::findings::finding::{Finding, renamed_copy};
use crate::findings::judgement::{Judgement, Subject};
use crate::findings::log::{self, Event};
use crate::findings::object_file::ObjectFile;

/// Serves a command with `-c` or `-S`.
pub fn run(compiler: &Compiler, plans: Vec<Plan>) -> Result<ExitStatus> {
    let status = compiler.show(compiler.as_given())?;
    for plan in plans.into_iter().filter(|_| status.success()) {
        finish(compiler, plan)?;
    }
    Ok(status)
}

/// Replaces the object file that the build's own command has made, if it holds a copy.
fn finish(compiler: &Compiler, mut plan: Plan) -> Result<()> {
    let line = &compiler.line;
    let output = line.output(Some(&plan.source));
    // It may be /dev/null, or `-` for standard output.
    let Some(mut bytes) = output.is_file().then(|| fs::read(&output)).transpose()? else {
        return Ok(());
    };
    // A glance misses what a system header or a macro brings in, but the object file shows it.
    let is_involved = !ObjectFile::new(&bytes).findings("").is_empty();
    if !plan.is_thorough && plan.findings.is_empty() && is_involved {
        plan.examine(compiler)?;
    }
    if let Some(substitute) = &plan.substitute {
        let arguments = line.for_second_compile(line.alone(&plan.source, substitute, &[]), true);
        let result = compiler.capture(compiler.with(&arguments)?)?;
        if result.status.success() {
            bytes = fs::read(&output)?;
        } else {
            plan.keep_copies(compiler, &result.stderr);
            fs::write(&output, &bytes)?;
        }
    }
    let object = ObjectFile::new(&bytes);
    let findings = &mut plan.findings;
    if let Some(family) = object.unexplained_seeds().filter(|_| !plan.is_thorough) {
        let place = plan.source.path.display().to_string();
        findings.push(renamed_copy(&place, "the table of seeds in it", family));
    }
    if object.uses_simrng() && !findings.contains(&Finding::Rewritten) {
        findings.push(Finding::NamesSimrng);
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
