//! A quick look at a source file and its own headers, without running the preprocessor.
//!
//! Nearly every file of a program holds no generator, and this lets it be compiled with no delay.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::callers::{self, Mention};
use super::rngstreams::CLASS_FIELDS;
use super::tokens::{Tokens, closing, has, has_run, tokenize};
use crate::family::unmoved::Sign;
use crate::family::{self, FAMILIES, Language, Routine};
use crate::findings::finding::{Finding, Type};
use crate::source::text;

/// The headers that simrng supplies if the program has none of that name.
const OUR_HEADERS: [&str; 6] = [
    "lcgrand.h",
    "mrand.h",
    "RngStream.h",
    "RngStreams.h",
    "simrng.h",
    "simrng_gsl.h",
];

#[derive(Default)]
pub struct Glance {
    /// Whether only the preprocessed text can show what the file holds.
    pub needs_closer_look: bool,
    /// Whether it includes a header that only simrng can supply.
    pub needs_our_headers: bool,
    /// Whether it uses RngStreams as a C++ class.
    pub uses_class: bool,
    /// Whether it may use or define a function such as `rand`. Its object file shows that too.
    pub names_other_generator: bool,
    pub findings: Vec<Finding>,
    /// Whether macros may make or change a classic name.
    is_renamed: bool,
    has_names: bool,
    mentions: Vec<Mention>,
}

/// `files` are the source and any headers that flags put before it.
pub fn glance(files: Vec<PathBuf>, folders: &[PathBuf], definitions: &str) -> Glance {
    let mut glance = Glance {
        is_renamed: redefines(definitions),
        has_names: has_names(definitions),
        ..Glance::default()
    };
    glance.look_for_other_generators(text::words(definitions));
    let (mut pending, mut seen) = (files, BTreeSet::new());
    while let Some(path) = pending.pop() {
        let is_new = dunce::canonicalize(&path).is_ok_and(|real| seen.insert(real));
        if let Some(source) = is_new.then(|| text::read(&path)).flatten() {
            pending.extend(glance.read(&source, &path, folders));
        }
    }
    let calls = callers::calls(&glance.mentions);
    // A draw may be declared in two ways, in a header that was not found, or with a type name.
    let is_unclear = |call: &Finding| {
        matches!(
            call,
            Finding::Call {
                expects: Type::Integer | Type::Unknown,
                ..
            }
        )
    };
    glance.needs_closer_look |=
        calls.iter().any(is_unclear) || (glance.is_renamed && glance.has_names);
    glance.findings.extend(calls);
    glance
}

impl Glance {
    /// Takes in one file, and returns those that it includes.
    pub fn read(&mut self, source: &str, path: &Path, folders: &[PathBuf]) -> Vec<PathBuf> {
        let (file, mut included) = (text::of_path(path), Vec::new());
        let tokens = tokenize(source, &file);
        for directive in &tokens.directives {
            if let Some(definition) = directive.strip_prefix("define") {
                self.is_renamed |= redefines(definition);
                self.look_for_other_generators(text::words(definition));
                self.needs_closer_look |= definition.contains("simrng_seed");
            } else if let Some(name) = directive.strip_prefix("include") {
                self.include(name, path, folders, &mut included);
            }
        }
        self.look_for_other_generators(tokens.code.iter().map(|it| it.text));
        self.needs_closer_look |= has_constants(source) || has(&tokens.code, "simrng_seed");
        self.findings.extend(
            tokens
                .code
                .iter()
                .find_map(callers::need)
                .filter(|it| *it == Finding::LoadsPlugIns),
        );
        if has_names(source) {
            self.has_names = true;
            self.needs_closer_look |= defines_a_routine(&tokens);
            self.mentions.extend(callers::mentions(&tokens.code));
        }
        self.uses_class |=
            has(&tokens.code, "RandU01") || has_run(&tokens.code, &["RngStream", "::"]);
        included
    }

    fn look_for_other_generators<'a>(&mut self, words: impl Iterator<Item = &'a str>) {
        for sign in words.filter(|it| it.len() > 3).filter_map(Sign::of) {
            self.names_other_generator = true;
            self.needs_closer_look |= sign.is_engine();
        }
    }

    fn include(
        &mut self,
        name: &str,
        from: &Path,
        folders: &[PathBuf],
        pending: &mut Vec<PathBuf>,
    ) {
        let name = name.trim_start_matches("_next").trim_start();
        let Some(header) = name.split(['"', '<', '>']).nth(1) else {
            // A macro gives the name.
            self.needs_closer_look = true;
            return;
        };
        let beside = from.parent().filter(|_| name.starts_with('"'));
        let folders = beside
            .into_iter()
            .chain(folders.iter().map(PathBuf::as_path));
        let mut paths = folders.map(|folder| folder.join(text::to_path(header)));
        match paths.find(|path| path.is_file()) {
            Some(path) => pending.push(path),
            None if OUR_HEADERS.contains(&header) => {
                self.needs_our_headers = true;
            }
            None => {}
        }
    }
}

/// Whether macros may make a classic name, or change what a declaration of one means.
fn redefines(definitions: &str) -> bool {
    let mut words = text::words(definitions).enumerate();
    words.any(|(index, word)| {
        Routine::named(word).is_some()
            || (word == "float" && index == 0)
            || word.starts_with("SIMRNG_")
    }) || definitions.contains("float=")
}

fn has_constants(source: &str) -> bool {
    family::written_in(Language::C).any(|family| {
        let mut numbers = family.marks[..1].iter().chain(family.multipliers);
        numbers.any(|it| source.contains(&it.to_string()))
            || [
                format!("{:x}", family.marks[0]),
                format!("{:X}", family.marks[0]),
            ]
            .iter()
            .any(|it| source.contains(it))
            || family.table().is_some_and(|it| source.contains(it.name))
    })
}

/// Whether the text may hold a classic name.
fn has_names(text: &str) -> bool {
    let mut routines = FAMILIES
        .into_iter()
        .filter(|it| it.language == Language::C)
        .flat_map(|it| it.routines);
    text.contains("RngStream") || routines.any(|it| text.contains(it.name))
}

fn defines_a_routine(tokens: &Tokens) -> bool {
    let code = &tokens.code[..];
    let is_defined = |index: usize| {
        let name = code[index].text;
        let is_method = || index > 1 && code[index - 2].text == "RngStream";
        let has_body = || {
            let next = code.get(closing(code, index + 1) + 1);
            next.is_some_and(|next| next.is_word() || matches!(next.text, "{" | ":" | "->"))
        };
        code[index + 1].text == "("
            && (Routine::named(name).is_some() || name == "RandU01" || is_method())
            && has_body()
    };
    let is_class = ["class", "struct"]
        .iter()
        .any(|key| has_run(code, &[key, "RngStream", "{"]));
    let is_original = has(code, "double") && CLASS_FIELDS.iter().all(|field| has(code, field));
    (0..code.len().saturating_sub(1)).any(is_defined) || (is_class && !is_original)
}
