//! Judges a program or a library that has been linked, by what is really in it.

use std::fs;
use std::path::{Path, PathBuf};

use scratch::patiently;

use super::command_line::Language;
use super::compiler::Compiler;
use super::inputs::Input;
use super::plan::Plan;
use crate::Result;
use crate::console::Console;
use crate::family::{FORTRAN_RAND, RNGSTREAMS};
use crate::findings::finding::{Finding, Type, calls, switched};
use crate::findings::judgement::{self, Judgement, State, Subject};
use crate::findings::log::{self, Event};
use crate::findings::object_file::ObjectFile;
use crate::source::{c, fortran, text};

/// `inputs` are those that the linker took, and `findings` are about all that went into `output`.
pub fn judge(
    compiler: &Compiler,
    output: &Path,
    mut findings: Vec<Finding>,
    inputs: &[Input],
    subject: Subject,
    console: &dyn Console,
) -> Result<()> {
    let bytes = fs::read(output)?;
    let program = ObjectFile::new(&bytes);
    let unseen = calls(&findings, &RNGSTREAMS).find(|it| it.1 == Type::Unseen);
    if let Some((old, _)) = unseen.filter(|_| findings.contains(&Finding::GrownClass)) {
        patiently(|| fs::remove_file(output))?;
        return Err(format!(
            "{old} uses the class RngStream, and was not compiled through simrng build as the \
             other files were. Remove it, as `make clean` does, and build again"
        )
        .into());
    }
    let uses_simrng = program.uses_simrng() || inputs.iter().any(|it| it.shares_simrng);
    // The preprocessor may have hidden a call that a glance at the source saw.
    if !uses_simrng {
        findings.retain(|it| !matches!(it, Finding::Call { family, .. } if program.lacks(family)));
    }
    findings
        .extend(overlooked(&program, &findings, uses_simrng).map(|why| Finding::Kept(why.into())));
    let name = output.display().to_string();
    if !findings.is_empty() {
        compiler.wrappers.ledger().record(&bytes, &findings)?;
    }

    let judgement = Judgement::new(&findings, subject, uses_simrng);
    let path = std::path::absolute(output)?.into();
    let event = match program.is_linked() {
        true => Event::Linked(path, judgement.clone()),
        false => Event::Compiled(path, judgement.clone()),
    };
    if !log::write(&event) && matches!(judgement.state, State::NotSwitched | State::Doubtful) {
        console.warn(&format!("simrng: {}", judgement.describe(&name)));
    }
    Ok(())
}

/// The other files that use the table of a switched copy, or a helper that leads to it.
pub fn uses_of_tables(findings: &[Finding], plans: &[Plan], inputs: &[Input]) -> Vec<Finding> {
    let mut uses = Vec::new();
    for name in switched(findings).flat_map(|it| &it.ways_in) {
        let is_other = |findings| !switched(findings).any(|it| it.ways_in.contains(name));
        let sources = plans.iter().filter(|plan| {
            let reaches = match plan.source.language {
                Language::Fortran { .. } => fortran::reaches,
                _ => c::reaches,
            };
            is_other(&plan.findings)
                && text::read(&plan.source.path).is_some_and(|it| reaches(&it, name))
        });
        let files = inputs
            .iter()
            .filter(|it| is_other(&it.findings) && ObjectFile::new(&it.bytes).reaches(name));
        let places = sources
            .map(|it| it.source.path.display().to_string())
            .chain(files.map(|it| it.name.clone()));
        uses.extend(places.map(|place| Finding::UsesOldSeeds {
            name: format!("the code that names {name}"),
            place,
        }));
    }
    uses
}

/// A generator that the program holds or calls, although nothing that went into it showed one.
fn overlooked(
    program: &ObjectFile,
    findings: &[Finding],
    uses_simrng: bool,
) -> Option<&'static str> {
    let has = |is_it: fn(&Finding) -> bool| findings.iter().any(is_it);
    if has(|it| matches!(it, Finding::Kept(_))) {
        None
    } else if !uses_simrng && program.holds_a_copy() {
        Some(
            "It holds a generator of its own, from a source or a library that simrng build could \
             not read. Compile that source from a file, in this build.",
        )
    } else if judgement::is_served(findings, &FORTRAN_RAND)
        && program.calls_intrinsic() == Some(true)
        && !has(|it| matches!(it, Finding::IntrinsicCall { .. }))
    {
        Some(
            "It still calls gfortran's own RAND. Add `EXTERNAL RAND` to each routine that calls RAND.",
        )
    } else {
        None
    }
}

/// MinGW adds `.exe` to a name that has no extension.
pub fn output_file(compiler: &Compiler) -> Option<PathBuf> {
    let named = compiler.line.output(None);
    let windows = named.with_extension("exe");
    let is_possible = named.extension().is_none() || named == Path::new("a.out");
    let time = |path: &PathBuf| path.metadata().and_then(|it| it.modified()).ok();
    let paths = is_possible.then_some(windows).into_iter().chain([named]);
    paths.filter(|path| path.is_file()).max_by_key(time)
}
