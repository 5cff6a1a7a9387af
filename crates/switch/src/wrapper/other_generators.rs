//! The generators in a program that simrng does not replace, and that no replication moves.

use std::collections::BTreeSet;

use super::inputs::Input;
use crate::family::unmoved::{INTRINSIC_RAND, Sign};
use crate::findings::finding::Finding;
use crate::findings::object_file::ObjectFile;

/// Those of `program`, which is called `name`. `own` is about the sources on its link line, whose
/// object files are gone.
pub fn find(name: &str, program: &ObjectFile, inputs: &[Input], own: &[Finding]) -> Vec<Finding> {
    let (mut uses, mut namesakes) = (Vec::new(), Vec::new());
    let mut read = |place: &str, findings: &[Finding], namesakes: &mut Vec<String>| {
        for finding in findings {
            match finding {
                Finding::Uses(function) => uses.push((place.to_owned(), function.clone())),
                Finding::OwnFunction(function) => namesakes.push(function.clone()),
                _ => {}
            }
        }
    };
    for input in inputs {
        let file = ObjectFile::new(&input.bytes);
        let is_runtime = ["libc.", "libgfortran.", "libstdc++.", "libgsl."]
            .iter()
            .any(|it| input.name.contains(it));
        if is_runtime {
            continue;
        }
        namesakes.extend(file.namesakes().map(|it| it.name.to_owned()));
        // A shared library may be anyone's. If it is the user's, its calls were found when it was linked.
        if !file.is_linked() {
            let has_source = input
                .findings
                .iter()
                .any(|it| matches!(it, Finding::Uses(_)));
            let signs = file
                .other_generators()
                .filter(|it| !(has_source && it.is_engine()));
            let place = if file.is_opaque() { name } else { &input.name };
            read(
                place,
                &Vec::from_iter(signs.map(|it| Finding::Uses(it.name.into()))),
                &mut namesakes,
            );
            read(place, &input.findings, &mut namesakes);
        }
    }
    read(name, own, &mut namesakes);
    // Only the linked program shows whether a call of RAND went to gfortran's.
    let mut findings = inputs.iter().flat_map(|it| &it.findings).chain(own);
    let has_intrinsic = findings.any(|it| matches!(it, Finding::IntrinsicCall { .. }))
        && program.calls_intrinsic() == Some(true);
    let imported = program
        .other_generators()
        .filter(|it| !it.is_engine())
        .map(|it| it.name);
    for function in imported.chain(has_intrinsic.then_some(INTRINSIC_RAND)) {
        if uses.iter().all(|it| it.1 != function) {
            uses.push((name.to_owned(), function.to_owned()));
        }
    }
    namesakes.extend(
        own.contains(&Finding::IntrinsicCaptured)
            .then(|| INTRINSIC_RAND.to_owned()),
    );
    uses.retain(|it| !namesakes.contains(&it.1));
    let finding = |(place, function)| Finding::OtherGenerator { place, function };
    uses.into_iter().map(finding).collect()
}

/// C that tells the library of each such generator when the program starts, if there is any.
pub fn notice(findings: &[Finding]) -> Option<String> {
    let generators = BTreeSet::from_iter(findings.iter().filter_map(|finding| match finding {
        Finding::OtherGenerator { function, .. } => Some(Sign::named(function)?.generator),
        _ => None,
    }));
    let calls = String::from_iter(
        generators
            .iter()
            .map(|it| format!("simrng_build_saw(\"{it}\");")),
    );
    (!calls.is_empty()).then(|| {
        format!(
            "void simrng_build_saw(const char *);\n\
             __attribute__((constructor)) static void simrng_notice(void) {{ {calls} }}\n"
        )
    })
}
