//! Imports run one way, and no two files import each other, as `docs/architecture.md` says.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// In each list, a part may use only those that come after it.
const LIBRARY: &[&str] = &[
    "ffi",
    "streams",
    "analysis",
    "variates",
    "generators",
    "storage",
    "simd",
    "math",
];
const COMMAND: &[&str] = &[
    "commands",
    "present",
    "plot",
    "sample",
    "number_file",
    "parse",
    "output",
];
const CRATES: &[&str] = &["switch", "experiment", "figures", "text", "scratch"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A module's path from the root of its crate.
type Module = Vec<String>;

/// Each file of the crate in `folder`, by the module that it holds.
fn files(folder: &Path, module: Module) -> BTreeMap<Module, PathBuf> {
    let mut found = BTreeMap::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let inner = [module.clone(), vec![name.clone()]].concat();
        if path.is_dir() && name != "bin" {
            found.extend(files(&path, inner));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let is_top = ["mod", "lib", "main"].contains(&name.as_str());
            found.insert(if is_top { module.clone() } else { inner }, path);
        }
    }
    found
}

/// Words and punctuation, without comments. `::` is one token.
fn tokens(source: &str) -> Vec<String> {
    let code = source.lines().map(|line| line.split("//").next().unwrap());
    let spaced = |c: char| match c {
        c if c.is_alphanumeric() || c == '_' || c == ':' => c.to_string(),
        c => format!(" {c} "),
    };
    let code: String = code
        .flat_map(|line| line.chars().chain([' ']))
        .map(spaced)
        .collect();
    code.replace("::", " :: ")
        .split_whitespace()
        .map(String::from)
        .collect()
}

/// Follows the path or the `use` tree that starts at `tokens[*at]`, and notes where it ends.
fn follow(tokens: &[String], at: &mut usize, mut path: Module, ends: &mut BTreeSet<Module>) {
    loop {
        *at += 1;
        match tokens[*at - 1].as_str() {
            "{" => {
                while tokens[*at] != "}" {
                    follow(tokens, at, path.clone(), ends);
                    while ![",", "}"].contains(&tokens[*at].as_str()) {
                        *at += 1;
                    }
                    *at += usize::from(tokens[*at] == ",");
                }
                *at += 1;
                return;
            }
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            "self" => {}
            name => path.push(name.to_owned()),
        }
        if tokens[*at] != "::" {
            ends.insert(path);
            return;
        }
        *at += 1;
    }
}

/// Unit tests come last in a file, and may use anything.
fn without_tests(source: &str) -> &str {
    source.split("mod tests {").next().unwrap()
}

/// Every path in `source` that leads to the crate's own code. `children` are its inner modules.
fn imports(source: &str, module: &Module, children: &[&str]) -> BTreeSet<Module> {
    let tokens = tokens(without_tests(source));
    let (mut ends, mut at) = (BTreeSet::new(), 0);
    // The brace depths at which the modules that are written inside this file began.
    let (mut inline, mut depth) = (Vec::new(), 0);
    while at + 1 < tokens.len() {
        let token = tokens[at].as_str();
        let is_start = ["crate", "super", "self"].contains(&token) || children.contains(&token);
        if is_start && tokens[at + 1] == "::" && (at == 0 || tokens[at - 1] != "::") {
            let inner = inline.iter().map(|_| String::new());
            follow(
                &tokens,
                &mut at,
                module.iter().cloned().chain(inner).collect(),
                &mut ends,
            );
            continue;
        }
        match token {
            "{" if at >= 2 && tokens[at - 2] == "mod" => inline.push(depth),
            "}" => _ = inline.pop_if(|began| *began == depth - 1),
            _ => {}
        }
        depth += i32::from(token == "{") - i32::from(token == "}");
        at += 1;
    }
    ends
}

/// Each pair of a file and another file that it imports from.
fn edges(folder: &str) -> BTreeSet<(Module, Module)> {
    let files = files(&root().join(folder), Vec::new());
    let mut edges = BTreeSet::new();
    for (module, file) in &files {
        let below = files
            .keys()
            .filter_map(|other| other.strip_prefix(&module[..])?.first());
        let children: Vec<_> = below.map(String::as_str).collect();
        for mut path in imports(&std::fs::read_to_string(file).unwrap(), module, &children) {
            while !files.contains_key(&path) {
                path.pop();
            }
            if path != *module {
                edges.insert((module.clone(), path));
            }
        }
    }
    edges
}

#[test]
fn every_way_to_write_an_import_is_seen() {
    let module = ["math", "lattice"].map(String::from).to_vec();
    let source = "use crate::{ffi, streams::{self, gpss as g}}; // crate::comment
        fn f() { super::super::analysis::g(); reduce::h(); }
        mod inner { use super::super::primes; }";
    let found: Vec<_> = imports(source, &module, &["reduce"])
        .iter()
        .map(|path| path.join("::"))
        .collect();
    let expected = [
        "analysis::g",
        "ffi",
        "math::lattice::reduce::h",
        "math::primes",
        "streams",
        "streams::gpss",
    ];
    assert_eq!(found, expected);
}

#[test]
fn no_layer_uses_one_above_it() {
    for (folder, layers) in [("src", LIBRARY), ("src/bin/simrng", COMMAND)] {
        let depth = |module: &Module| {
            layers
                .iter()
                .position(|it| module.first().is_some_and(|top| top == it))
        };
        let edges = edges(folder);
        assert!((edges.iter()).any(|(from, to)| depth(from) == Some(0) && depth(to) == Some(1)));
        for (from, to) in &edges {
            if let (Some(user), Some(used)) = (depth(from), depth(to)) {
                assert!(user <= used, "{from:?} uses {to:?}");
            }
        }
        for module in files(&root().join(folder), Vec::new()).keys() {
            assert!(
                module.len() < 2 || depth(module).is_some(),
                "{module:?} is in no layer"
            );
        }
    }
}

/// The first name of each path in the code of `folder`, such as `std` or `figures`, with the second.
fn paths_in(folder: &str) -> BTreeSet<(String, String)> {
    let mut paths = BTreeSet::new();
    for (module, file) in files(&root().join(folder), Vec::new()) {
        if module.iter().all(|name| name != "tests") {
            let tokens = tokens(without_tests(&std::fs::read_to_string(file).unwrap()));
            let starts =
                (tokens.windows(4)).filter(|it| it[0] != "::" && ["::", "!"].contains(&&*it[2]));
            paths.extend(starts.map(|it| (it[1].clone(), it[3].clone())));
        }
    }
    paths
}

/// The names in a crate's manifest, up to those that only its tests use.
fn dependencies(name: &str) -> Vec<String> {
    let manifest = std::fs::read_to_string(root().join(format!("crates/{name}/Cargo.toml")));
    let tables = manifest.as_ref().unwrap().split("\n[");
    let wanted =
        tables.filter(|it| it.contains("dependencies]") && !it.contains("dev-dependencies]"));
    let lines = wanted.flat_map(|table| table.lines().skip(1));
    Vec::from_iter(lines.filter_map(|line| Some(line.split_once(['.', ' '])?.0.to_owned())))
}

#[test]
fn the_crates_use_only_those_below_them_and_leave_the_output_to_the_command() {
    assert_eq!(
        root().join("crates").read_dir().unwrap().count(),
        CRATES.len()
    );
    assert!(dependencies("experiment").contains(&"figures".into()));
    for (depth, name) in CRATES.iter().enumerate() {
        let dependencies = dependencies(name);
        for above in CRATES[..depth]
            .iter()
            .chain(&["simrng", "clap", "indicatif"])
        {
            assert!(
                !dependencies.contains(&above.to_string()),
                "{name} uses {above}"
            );
        }
        for (first, _) in paths_in(&format!("crates/{name}/src")) {
            assert!(
                !["print", "println", "eprint", "eprintln"].contains(&&*first),
                "{name} prints"
            );
        }
    }
}

#[test]
fn figures_opens_no_file_and_starts_no_process() {
    let uses = |name: &str, part: &str| {
        paths_in(&format!("crates/{name}/src")).contains(&("std".into(), part.into()))
    };
    for part in ["fs", "process"] {
        assert!(
            uses("scratch", part) && !uses("figures", part),
            "std::{part}"
        );
    }
    assert!(!dependencies("figures").contains(&"scratch".into()));
}

/// A folder's `mod.rs` gathers the files in it, and may hold the types that they share.
#[test]
fn no_two_files_import_each_other() {
    let crates = CRATES.iter().map(|name| format!("crates/{name}/src"));
    for folder in crates.chain(["src", "src/bin/simrng"].map(String::from)) {
        let edges = edges(&folder);
        let circles: Vec<_> = edges
            .iter()
            .filter(|(a, b)| a < b && !b.starts_with(a) && edges.contains(&(b.clone(), a.clone())))
            .collect();
        assert!(circles.is_empty(), "{folder}: {circles:?}");
    }
}
