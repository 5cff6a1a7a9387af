//! Supplies the classic functions that a program calls but has no copy of, as a small C file.

use crate::family::{self, Family, PREFIX, Role, Routine};
use crate::findings::finding::{Finding, Type, calls};
use crate::findings::object_file::INTRINSIC;

/// A function that the linker could not find.
#[derive(PartialEq)]
pub struct Missing {
    pub routine: &'static Routine,
    symbol: String,
}

/// Reads the errors of GNU ld, gold, lld or Apple's linker.
pub fn missing(errors: &str) -> Vec<Missing> {
    let mut missing = Vec::new();
    for line in errors.lines() {
        let named = ["undefined reference to", "undefined symbol"]
            .iter()
            .find_map(|phrase| Some(line.split_once(phrase)?.1))
            .or_else(|| Some(line.split_once("referenced from")?.0));
        let name = named
            .unwrap_or_default()
            .trim_start_matches([' ', ':', '`', '\'', '"', '_']);
        let name = name
            .split(['\'', '"'])
            .next()
            .unwrap_or_default()
            .trim_end_matches([' ', ',']);
        let found = family::routines().find_map(|routine| {
            let symbol = symbol(routine, name)?;
            Some(Missing { routine, symbol })
        });
        missing.extend(found.filter(|it| !missing.contains(it)));
    }
    missing
}

/// The symbol for `routine` that a linker shows as `name`.
fn symbol(routine: &Routine, name: &str) -> Option<String> {
    let ours = routine.name;
    let mangled = |codes| Some(format!("_Z{}{ours}{codes}", ours.len()));
    match (name.strip_prefix(ours), routine.parameters) {
        (Some(""), _) => Some(name.to_owned()),
        // C++ with no `extern "C"`.
        (Some("(int)"), ["int"]) => mangled("i"),
        (Some("(long, int)"), ["long", "int"]) => mangled("li"),
        (Some("(double*, int)"), ["double *", "int"]) => mangled("Pdi"),
        _ => None,
    }
}

/// The type that every caller expects from the family's draw, or why there is none.
///
/// A build that asked for simrng's library is trusted about the files that were not seen.
fn expected_type(
    findings: &[Finding],
    family: &'static Family,
    is_asked_for: bool,
) -> Result<Option<Type>, String> {
    let mut agreed = None;
    for (place, expects) in calls(findings, family) {
        let (why, remedy) = match expects {
            Type::Original => continue,
            Type::Unseen if is_asked_for => continue,
            Type::Float | Type::Double if *agreed.get_or_insert(expects) == expects => continue,
            Type::Unseen => (
                "was not compiled through simrng build, so the types that it expects are not known",
                "Remove it, as `make clean` does, and build again",
            ),
            _ => (
                "does not declare it with the original's types, or with those that the other files use",
                family.how_to_declare,
            ),
        };
        return Err(format!(
            "The program has no copy of {family}, and {place} {why}. {remedy}."
        ));
    }
    Ok(agreed)
}

/// The C definition of a missing function, or why it cannot be supplied safely.
pub fn definition(
    missing: &Missing,
    findings: &[Finding],
    is_asked_for: bool,
) -> Result<String, String> {
    let routine = missing.routine;
    let is_draw = routine.role == Role::Draw;
    let result = match expected_type(findings, routine.family(), is_asked_for)? {
        Some(Type::Float) if is_draw => "float",
        Some(Type::Double) if is_draw => "double",
        // gfortran may have been told to make every INTEGER 8 bytes long.
        _ if routine.name == "irandg_" => "long",
        _ => routine.result,
    };
    Ok(forwarder(routine, result, &missing.symbol))
}

/// A definition of gfortran's own `RAND`, which the linker takes in place of libgfortran's.
pub fn intrinsic() -> String {
    let routine = Routine::named("rand_").expect("a classic name");
    forwarder(routine, routine.result, INTRINSIC)
}

/// `simrng_seed` under the name that Fortran gives it without the module, if the linker lacked that.
pub fn seeds_for_fortran(errors: &str) -> String {
    let code = "int simrng_seed(void);\nlong simrng_seed_(void) { return simrng_seed(); }\n";
    let is_missing = errors.contains("simrng_seed_");
    if is_missing {
        code.to_owned()
    } else {
        String::new()
    }
}

fn forwarder(routine: &Routine, result: &str, symbol: &str) -> String {
    let names = ["a", "b", "c"].into_iter().zip(routine.parameters);
    let parameters = Vec::from_iter(names.clone().map(|(name, kind)| format!("{kind} {name}")));
    let arguments = Vec::from_iter(names.map(|(name, _)| name));
    format!(
        "{}\n{result} {symbol}({}) {{ {} {PREFIX}{}({}); }}\n",
        routine.declaration(),
        parameters.join(", "),
        if result == "void" { "" } else { "return" },
        routine.name,
        arguments.join(", ")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_linkers_errors_are_read() {
        let errors = "/usr/bin/ld: a.o: in function `mrand':
a.c:(.text+0x5): undefined reference to `lcgrand'
a.o:a.c:function main: error: undefined reference to 'lcgrandst(long, int)'
ld.lld: error: undefined symbol: rand_
  \"_mrandgt\", referenced from:
a.c:(.text+0x9): undefined reference to `lcgrand'
a.c:(.text+0x9): undefined reference to `lcgrandst(int, int)'";
        let symbols = Vec::from_iter(missing(errors).into_iter().map(|it| it.symbol));
        assert_eq!(symbols, ["lcgrand", "_Z9lcgrandstli", "rand_", "mrandgt"]);
    }
}
