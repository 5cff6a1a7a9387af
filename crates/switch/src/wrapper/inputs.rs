//! The object files and libraries on a link line, and the findings about each.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use object::read::archive::ArchiveFile;

use super::command_line::{Argument, CommandLine, Role};
use super::options::Purpose;
use super::response_file;
use crate::findings::finding::Finding;
use crate::findings::ledger::Ledger;
use crate::findings::object_file::ObjectFile;

/// A file, or a member of an archive.
pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
    pub findings: Vec<Finding>,
    /// The linker takes a member of an archive only if it is needed.
    is_member: bool,
    /// Whether it is a shared library that uses simrng.
    pub shares_simrng: bool,
}

impl Input {
    pub fn is_in(&self, program: &ObjectFile) -> bool {
        !self.is_member || !ObjectFile::new(&self.bytes).is_absent_from(program)
    }
}

/// Whether an argument asks for simrng's ordinary libraries, or for the RngStreams library. Those
/// are left out, since a process must have only one copy of simrng.
pub fn is_replaced(argument: &Argument) -> bool {
    const NAMES: [&str; 3] = ["simrng", "simrng-static", "rngstreams"];
    let name = match argument.role {
        Role::Option(Purpose::Linking) => argument.value("-l"),
        Role::OtherInput => Path::new(&argument.words[0]).file_name().and_then(|name| {
            let (stem, extension) = name.to_str()?.strip_prefix("lib")?.split_once('.')?;
            let is_library = ["a", "so", "dylib", "dll"]
                .iter()
                .any(|it| extension.starts_with(it));
            is_library.then(|| stem.into())
        }),
        _ => None,
    };
    name.is_some_and(|name| NAMES.iter().any(|it| name == *it))
}

pub fn read(line: &CommandLine, ledger: &Ledger) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in paths(line) {
        let Ok(bytes) = fs::read(&path) else { continue };
        let name = path
            .strip_prefix(".")
            .unwrap_or(&path)
            .display()
            .to_string();
        let Ok(archive) = ArchiveFile::parse(&*bytes) else {
            inputs.push(input(name, bytes.clone(), false, ledger));
            continue;
        };
        for member in archive.members().map_while(Result::ok) {
            let member_name = response_file::to_word(member.name());
            let data = match member.is_thin() {
                true => fs::read(path.with_file_name(&member_name)).unwrap_or_default(),
                false => member.data(&*bytes).unwrap_or_default().to_vec(),
            };
            inputs.push(input(
                format!("{name}({})", member_name.display()),
                data,
                true,
                ledger,
            ));
        }
    }
    inputs
}

fn input(name: String, bytes: Vec<u8>, is_member: bool, ledger: &Ledger) -> Input {
    let file = ObjectFile::new(&bytes);
    let findings: Vec<_> = ledger
        .recall(&bytes)
        .unwrap_or_else(|| file.findings(&name));
    Input {
        // It may itself only use another shared library that does.
        shares_simrng: file.is_linked()
            && (file.uses_simrng() || findings.contains(&Finding::Rewritten)),
        name,
        bytes,
        findings,
        is_member,
    }
}

/// The system's own folders are not searched. A generator there is noticed by the calls that
/// nothing else serves.
fn paths(line: &CommandLine) -> Vec<PathBuf> {
    let mut words = Vec::new();
    for argument in line.arguments.iter().filter(|it| !is_replaced(it)) {
        if argument.role == Role::OtherInput {
            words.push(argument.words[0].clone());
        } else if let Some(list) = argument.value("-Wl,") {
            words.extend(
                list.as_encoded_bytes()
                    .split(|&it| it == b',')
                    .map(response_file::to_word),
            );
        } else if argument.role == Role::Option(Purpose::Linking) {
            words.push(match &argument.words[..] {
                [option, value] if option != "-l" && option != "-L" => value.clone(),
                joined => joined.iter().map(OsString::as_os_str).collect(),
            });
        }
    }
    let arguments = response_file::expand(&words)
        .into_iter()
        .map(|word| Argument {
            words: vec![word],
            role: Role::Option(Purpose::Linking),
        });
    let arguments = Vec::from_iter(arguments);
    let mut folders = Vec::from_iter(
        arguments
            .iter()
            .filter_map(|it| it.value("-L"))
            .map(PathBuf::from),
    );
    folders.extend(
        std::env::var_os("LIBRARY_PATH")
            .iter()
            .flat_map(std::env::split_paths),
    );

    let mut is_static = line.has("-static");
    let mut paths = Vec::new();
    for (index, argument) in arguments.iter().enumerate() {
        let word = &argument.words[0];
        is_static = (is_static || word == "-Bstatic") && word != "-Bdynamic";
        // These name the library that is being made, and an old one may be lying there.
        let previous = index
            .checked_sub(1)
            .and_then(|it| arguments[it].words[0].to_str());
        let is_name =
            previous.is_some_and(|it| ["-soname", "--soname", "-h", "--out-implib"].contains(&it));
        let path = match argument.value("-l") {
            Some(name) => library(&name.to_string_lossy(), &folders, is_static),
            None => Some(PathBuf::from(word)).filter(|it| !is_name && it.is_file()),
        };
        paths.extend(path.filter(|path| !paths.contains(path) && *path != line.output(None)));
    }
    paths
}

fn library(name: &str, folders: &[PathBuf], is_static: bool) -> Option<PathBuf> {
    let extensions: &[_] = if is_static {
        &["a"]
    } else {
        &["so", "dylib", "dll.a", "a", "dll"]
    };
    let names = match name.strip_prefix(':') {
        Some(exact) => vec![exact.to_owned()],
        None => extensions
            .iter()
            .map(|it| format!("lib{name}.{it}"))
            .collect(),
    };
    let mut paths = folders
        .iter()
        .flat_map(|folder| names.iter().map(|it| folder.join(it)));
    paths.find(|path| path.is_file())
}
