//! Calls of the generators in the C and Fortran libraries, which no replication can move.

use std::path::Path;

use crate::findings::finding::{Finding, RANDOM_SEED};
use crate::findings::object_file::ObjectFile;

const INTRINSIC_RAND: &str = "gfortran's own RAND";

/// Each symbol, and the name by which the user knows it.
const FUNCTIONS: [(&str, &str); 15] = [
    ("rand", "rand"),
    ("rand_r", "rand_r"),
    ("random", "random"),
    ("random_r", "random_r"),
    ("drand48", "drand48"),
    ("drand48_r", "drand48_r"),
    ("erand48", "erand48"),
    ("jrand48", "jrand48"),
    ("lrand48", "lrand48"),
    ("mrand48", "mrand48"),
    ("nrand48", "nrand48"),
    ("gfortran_rand", INTRINSIC_RAND),
    ("gfortran_irand", "IRAND"),
    ("gfortran_random_seed_i4", RANDOM_SEED),
    ("gfortran_random_seed_i8", RANDOM_SEED),
];

/// The functions that one file calls, and those that it defines.
#[derive(Default)]
pub struct Mentions {
    place: String,
    calls: Vec<&'static str>,
    defines: Vec<&'static str>,
}

impl Mentions {
    /// For a file on a link line. A shared library may be anyone's, so its calls are left out. If
    /// it is the user's, they were found when it was linked.
    pub fn of_input(place: &str, file: &ObjectFile) -> Self {
        const RUNTIMES: [&str; 3] = ["libc.", "libgfortran.", "libstdc++."];
        let name = Path::new(place).file_name().unwrap_or_default();
        let is_runtime = (RUNTIMES.iter()).any(|it| name.to_string_lossy().starts_with(it));
        Self {
            place: place.to_owned(),
            calls: functions(|it| !is_runtime && !file.is_linked() && file.imports(it)),
            defines: functions(|it| !is_runtime && file.exports(it)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.calls.is_empty() && self.defines.is_empty()
    }
}

fn functions(has_symbol: impl Fn(&str) -> bool) -> Vec<&'static str> {
    let found = FUNCTIONS.iter().filter(|it| has_symbol(it.0));
    found.map(|it| it.1).collect()
}

/// The calls in `program`, which is called `name`. If its link also `had_sources`, their object
/// files are gone, and only the program's own symbols show what they call or define.
pub fn calls(
    name: &str,
    program: &ObjectFile,
    inputs: &[&Mentions],
    had_sources: bool,
    findings: &[Finding],
) -> Vec<Finding> {
    let imported = functions(|it| program.imports(it));
    let is_users_own = |function: &str| {
        inputs.iter().any(|it| it.defines.contains(&function))
            || (had_sources && !imported.contains(&function))
            || (function == INTRINSIC_RAND && findings.contains(&Finding::IntrinsicCaptured))
    };
    let mut calls = Vec::from_iter(
        (inputs.iter()).flat_map(|input| input.calls.iter().map(|&it| (input.place.as_str(), it))),
    );
    for &function in &imported {
        if calls.iter().all(|it| it.1 != function) {
            calls.push((name, function));
        }
    }
    calls.retain(|it| !is_users_own(it.1));
    let finding = |(place, function): (&str, &str)| Finding::OtherGenerator {
        place: place.to_owned(),
        function: function.to_owned(),
    };
    calls.into_iter().map(finding).collect()
}
