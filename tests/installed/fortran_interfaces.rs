//! The Fortran module's interfaces, types and constants, against the C headers.
//!
//! Neither compiler can check this. A wrong kind or a missing `value` would link, and give garbage.

use std::collections::BTreeMap;

use crate::support::read;

/// The types of a function's result and arguments, or of a struct's fields, each as in [`c_type`].
type Signature = Vec<String>;

fn headers() -> String {
    let headers = ["lcgrand", "mrand", "RngStream", "simrng"];
    let text = headers
        .map(|name| read(format!("include/{name}.h")))
        .concat();
    let code = text
        .split("/*")
        .map(|it| it.split_once("*/").map_or(it, |it| it.1));
    code.collect()
}

/// A C declaration without its name, its `const` and its sign, as in `int64*`.
fn c_type(declaration: &str) -> String {
    let declaration = declaration.replace('*', " * ").replace('[', " [");
    let mut words = Vec::from_iter(declaration.split_whitespace());
    let length = words.pop_if(|it| it.starts_with('['));
    words.pop();
    let word = |word| match word {
        "const" | "struct" | "unsigned" => "",
        "int32_t" | "uint32_t" => "int",
        "int64_t" | "uint64_t" => "int64",
        "RngStream" => "RngStream*",
        "RngStream_InfoState" => "RngStream",
        "simrng" => "simrng_generator",
        "simrng_message_handler" => "void*",
        word => word,
    };
    words.into_iter().map(word).chain(length).collect()
}

fn c_functions() -> BTreeMap<String, Signature> {
    let headers = headers().replace("\\\n", "");
    let is_declaration = |line: &&str| !line.starts_with('#') && !line.starts_with("inline");
    let lines = headers.lines().filter(is_declaration);
    let code = lines.collect::<Vec<_>>().join(" ");
    let function = |statement: &str| {
        let (head, parameters) = statement
            .rsplit(['{', '}'])
            .next()?
            .trim()
            .strip_suffix(')')?
            .split_once('(')?;
        let parameters = parameters.split(',').filter(|&it| it != "void");
        // An array is passed as a pointer.
        let passed = |it: String| {
            it.split_once('[')
                .map_or(it.clone(), |it| format!("{}*", it.0))
        };
        let types = std::iter::once(head)
            .chain(parameters)
            .map(c_type)
            .map(passed);
        Some((head.rsplit([' ', '*']).next()?.to_owned(), types.collect()))
    };
    code.split(';').filter_map(function).collect()
}

/// The C type that stands for a Fortran one, such as `integer(i64)`.
fn fortran_type(declaration: &str) -> String {
    let kind = declaration.split(['(', ')']).nth(1).unwrap();
    match kind.trim_start_matches("kind=").trim_start_matches("c_") {
        "i32" | "int32_t" => "int",
        "i64" | "int64_t" => "int64",
        "ptr" | "funptr" => "void*",
        kind => kind,
    }
    .to_owned()
}

/// Each name that `lines` declare, with its declaration and its length if it is an array.
fn declared<'a>(lines: &[&'a str]) -> Vec<(&'a str, &'a str, Option<&'a str>)> {
    let declarations = lines.iter().filter_map(|line| line.split_once(" :: "));
    let names = declarations.flat_map(|(declaration, names)| {
        names
            .split(", ")
            .map(move |name| match name.split_once('(') {
                Some((name, length)) => (name, declaration, Some(length.trim_end_matches(')'))),
                None => (name, declaration, None),
            })
    });
    names.collect()
}

/// The lines of each block that opens with a line which contains `mark`.
fn blocks<'a>(module: &'a str, mark: &str) -> Vec<Vec<&'a str>> {
    let lines = Vec::from_iter(module.lines().map(str::trim));
    let starts = (0..lines.len()).filter(|&at| lines[at].contains(mark));
    let block = |at: usize| {
        lines[at..]
            .iter()
            .copied()
            .take_while(|it| !it.starts_with("end "))
    };
    starts.map(|at| block(at).collect()).collect()
}

fn fortran_functions(module: &str) -> Vec<(String, Signature)> {
    let function = |lines: Vec<&str>| {
        let (head, name) = lines[0].split_once(" bind(c, name=").unwrap();
        let result = match head.starts_with("subroutine") {
            true => "void".to_owned(),
            false => fortran_type(head),
        };
        let declared = declared(&lines);
        let arguments = head.rsplit('(').next().unwrap().trim_end_matches(')');
        let argument = |name: &str| {
            let declaration = declared.iter().find(|it| it.0 == name).unwrap().1;
            fortran_type(declaration)
                + if declaration.contains("value") {
                    ""
                } else {
                    "*"
                }
        };
        let arguments = arguments
            .split(", ")
            .filter(|it| !it.is_empty())
            .map(argument);
        let signature = std::iter::once(result).chain(arguments).collect();
        (name.trim_matches(['"', ')']).to_owned(), signature)
    };
    let module = module.replace(" &\n", " ");
    let functions = blocks(&module, " bind(c, name=").into_iter().map(function);
    functions.collect()
}

/// `type(c_ptr)` stands for any pointer. The catalogue's entry is taken as an array of them.
fn agree(fortran: &str, c: &str) -> bool {
    fortran == c
        || fortran == "void*" && c.ends_with('*')
        || fortran == "void**" && (c.ends_with("**") || c == "simrng_entry*")
}

/// What is wrong with each interface of `module` that differs from the headers.
fn disagreements(module: &str) -> Vec<String> {
    let (c, mut wrong) = (c_functions(), Vec::new());
    for (name, fortran) in fortran_functions(module) {
        // These are the C library's, and the module's own callback.
        if ["fflush", "strlen", ""].contains(&name.as_str()) {
            continue;
        }
        let c = &c[&name];
        if c.len() != fortran.len() || !fortran.iter().zip(c).all(|(a, b)| agree(a, b)) {
            wrong.push(format!("{name}: {fortran:?} for {c:?}"));
        }
    }
    wrong
}

#[test]
fn every_c_function_has_an_interface_with_its_types() {
    let module = read("include/simrng.f90");
    assert_eq!(disagreements(&module), [""; 0]);
    let bound = BTreeMap::from_iter(fortran_functions(&module));
    // gfortran's -ff2c misreads a float, so the module's lcgrand calls simrng_lcgrand_double.
    for name in crate::site::c_functions()
        .into_iter()
        .filter(|it| it != "lcgrand")
    {
        assert!(bound.contains_key(&name), "the module lacks {name}");
    }
}

#[test]
fn a_wrong_interface_is_noticed() {
    let module = read("include/simrng.f90");
    for (right, wrong) in [
        (
            "integer(i64), value :: count",
            "integer(i32), value :: count",
        ),
        (
            "integer(c_int), value :: stream",
            "integer(c_int) :: stream",
        ),
        (
            "real(c_double) function mrand",
            "real(c_float) function mrand",
        ),
        ("mrandst(seed, stream) bind", "mrandst(stream, seed) bind"),
        (
            "type(c_ptr), intent(inout) :: out",
            "type(c_ptr), value :: text\ninteger(c_int) :: out",
        ),
    ] {
        assert_eq!(
            disagreements(&module.replacen(right, wrong, 1)).len(),
            1,
            "{wrong}"
        );
    }
}

#[test]
fn its_types_and_constants_are_those_of_the_headers() {
    let (module, headers) = (read("include/simrng.f90"), headers());
    for (name, tag) in [
        ("RngStream", "RngStream_InfoState"),
        ("simrng_usage", "simrng_usage"),
    ] {
        let body = headers.split_once(&format!("struct {tag} {{")).unwrap().1;
        let c = Vec::from_iter(body.split_once('}').unwrap().0.trim().split_terminator(';'));
        let block = &blocks(&module, &format!("bind(c), public :: {name}"))[0];
        let fortran = declared(&block[1..]);
        assert_eq!(fortran.len(), c.len(), "{name}");
        for ((field, declaration, length), c) in fortran.into_iter().zip(c) {
            let length = length.map(|it| format!("[{it}]")).unwrap_or_default();
            assert!(c.ends_with(&format!("{field}{length}")), "{field} for {c}");
            assert!(
                agree(&(fortran_type(declaration) + &length), &c_type(c)),
                "{c}"
            );
        }
    }
    let constants = module
        .lines()
        .filter_map(|it| it.split_once("parameter, public :: "));
    let constants = Vec::from_iter(constants.flat_map(|it| it.1.split(", ")));
    assert!(!constants.is_empty());
    for (name, value) in constants.iter().map(|it| it.split_once(" = ").unwrap()) {
        assert!(
            headers.contains(&format!("#define {name} {value}\n")),
            "{name}"
        );
    }
}
