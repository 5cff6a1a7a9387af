//! Sorts the arguments of a compiler that takes GCC's options.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::response_file;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    C,
    Cxx,
    Fortran { is_free: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub path: PathBuf,
    pub language: Language,
    pub needs_preprocessing: bool,
    /// The value of the `-x` before it.
    pub named_language: Option<OsString>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Source(Source),
    /// An object file, a library, or a source in another language.
    OtherInput,
    /// `-o`, `-c`, `-S` and `-x`, which every new command sets for itself.
    Control,
    /// An option that writes a makefile's dependencies.
    Dependencies,
    Linking,
    Compiling,
}

/// An input, or an option with its value.
#[derive(Clone, Debug)]
pub struct Argument {
    pub words: Vec<OsString>,
    pub role: Role,
}

impl Argument {
    /// The value of the option `name`, whether it is joined to it or follows it.
    pub fn value(&self, name: &str) -> Option<OsString> {
        match &self.words[..] {
            [option, value] => (option == name).then(|| value.clone()),
            [word] => {
                let value = word.as_encoded_bytes().strip_prefix(name.as_bytes())?;
                (!value.is_empty()).then(|| response_file::to_word(value))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// It makes no code: it preprocesses, checks, or answers a question.
    Other,
    Assembly,
    Object,
    Link,
}

#[rustfmt::skip]
const LINKING_WITH_VALUE: [&str; 16] = [
    "-l", "-L", "-Xlinker", "-u", "-z", "-T", "-e", "-framework", "-rpath", "-install_name", "-undefined",
    "-bundle_loader", "-current_version", "-compatibility_version", "-force_load", "-exported_symbols_list",
];

#[rustfmt::skip]
const OTHERS_WITH_VALUE: [&str; 32] = [
    "-o", "-x", "-MF", "-MT", "-MQ", "-MJ", "-I", "-D", "-U", "-A", "-B", "-J", "-F", "-include", "-imacros",
    "-isystem", "-iquote", "-idirafter", "-iprefix", "-iwithprefix", "-isysroot", "--sysroot", "-include-pch",
    "-Xpreprocessor", "-Xassembler", "-Xclang", "-mllvm", "--param", "-arch", "-target", "-dumpbase", "-dumpdir",
];

#[rustfmt::skip]
const LINKING_STARTS: [&str; 12] = [
    "-l", "-L", "-Wl,", "-static", "-shared", "-fuse-ld", "-rdynamic", "-dynamiclib", "-bundle", "-nostdlib",
    "-nostartfiles", "-nodefaultlibs",
];

pub struct CommandLine {
    /// The words exactly as they were given.
    pub given: Vec<OsString>,
    /// With the contents of any response files.
    pub arguments: Vec<Argument>,
    pub stage: Stage,
}

impl CommandLine {
    /// A C++ compiler takes `.c` files as C++.
    pub fn parse(given: Vec<OsString>, is_cxx_compiler: bool) -> Self {
        let mut arguments: Vec<Argument> = Vec::new();
        let mut named_language = None;
        let mut words = response_file::expand(&given).into_iter();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy().into_owned();
            let mut options = LINKING_WITH_VALUE.iter().chain(&OTHERS_WITH_VALUE);
            let value = options
                .any(|it| *it == text)
                .then(|| words.next())
                .flatten();
            let role = match text.starts_with('-') && text != "-" {
                true => role_of_option(&text),
                false => source(&word, &named_language, is_cxx_compiler)
                    .map_or(Role::OtherInput, Role::Source),
            };
            let words = [word].into_iter().chain(value).collect();
            let argument = Argument { words, role };
            if let Some(language) = argument.value("-x") {
                named_language = Some(language).filter(|it| it != "none");
            }
            arguments.push(argument);
        }
        let mut line = Self {
            given,
            arguments,
            stage: Stage::Other,
        };
        line.stage = line.find_stage();
        line
    }

    fn find_stage(&self) -> Stage {
        const NO_CODE: [&str; 8] = [
            "-E",
            "-M",
            "-MM",
            "-fsyntax-only",
            "-###",
            "--version",
            "--help",
            "-cc1",
        ];
        const QUESTIONS: [&str; 5] = ["-print-", "--print-", "-dumpm", "-show", "--show"];
        let is_input = |it: &Argument| matches!(it.role, Role::Source(_) | Role::OtherInput);
        let asks = |option: &str| {
            NO_CODE.contains(&option) || QUESTIONS.iter().any(|it| option.starts_with(it))
        };
        let has_input = self.arguments.iter().any(is_input) || self.values("-l").next().is_some();
        if !has_input || self.options().any(asks) {
            Stage::Other
        } else if self.has("-S") {
            Stage::Assembly
        } else if self.has("-c") {
            Stage::Object
        } else {
            Stage::Link
        }
    }

    /// The first word of each argument.
    pub fn options(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.arguments.iter().filter_map(|it| it.words[0].to_str())
    }

    pub fn has(&self, option: &str) -> bool {
        self.options().any(|it| it == option)
    }

    pub fn values(&self, name: &str) -> impl Iterator<Item = OsString> {
        self.arguments.iter().filter_map(move |it| it.value(name))
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.arguments.iter().filter_map(|it| match &it.role {
            Role::Source(source) => Some(source),
            _ => None,
        })
    }

    /// The options that decide how a source is compiled.
    pub fn compiling_flags(&self) -> impl Iterator<Item = &Argument> {
        self.arguments
            .iter()
            .filter(|it| it.role == Role::Compiling)
    }

    pub fn include_folders(&self) -> Vec<PathBuf> {
        let options = ["-iquote", "-I", "-isystem", "-idirafter"];
        let folders = options
            .into_iter()
            .flat_map(|it| self.values(it))
            .map(PathBuf::from);
        let lists = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"].map(std::env::var_os);
        folders
            .chain(lists.iter().flatten().flat_map(std::env::split_paths))
            .collect()
    }

    /// The file that `-o` names, or else the one that the compiler makes from `source`.
    pub fn output(&self, source: Option<&Source>) -> PathBuf {
        let default = || match source.and_then(|it| it.path.file_name()) {
            Some(name) if self.stage == Stage::Assembly => Path::new(name).with_extension("s"),
            Some(name) => Path::new(name).with_extension("o"),
            None => "a.out".into(),
        };
        self.values("-o").last().map_or_else(default, PathBuf::from)
    }
}

fn role_of_option(option: &str) -> Role {
    let starts = |starts: &[&str]| starts.iter().any(|it| option.starts_with(it));
    if ["-c", "-S"].contains(&option) || starts(&["-o", "-x"]) {
        Role::Control
    } else if starts(&["-M", "-Wp,-M"]) {
        Role::Dependencies
    } else if starts(&LINKING_STARTS)
        || LINKING_WITH_VALUE.contains(&option)
        || ["-s", "-r", "-pie", "-no-pie"].contains(&option)
    {
        Role::Linking
    } else {
        Role::Compiling
    }
}

fn source(word: &OsStr, named: &Option<OsString>, is_cxx_compiler: bool) -> Option<Source> {
    let c = if is_cxx_compiler {
        Language::Cxx
    } else {
        Language::C
    };
    let (fixed, free) = (
        Language::Fortran { is_free: false },
        Language::Fortran { is_free: true },
    );
    let extension = Path::new(word).extension().and_then(OsStr::to_str);
    let is_fixed = matches!(extension, Some("f" | "for" | "F" | "FOR"));
    let (language, needs_preprocessing) = match named.as_ref().and_then(|it| it.to_str()) {
        Some("c") => (Language::C, true),
        Some("cpp-output") => (Language::C, false),
        Some("c++") => (Language::Cxx, true),
        Some("c++-cpp-output") => (Language::Cxx, false),
        Some(name @ ("f77" | "f77-cpp-input")) => (fixed, name != "f77"),
        Some(name @ ("f95" | "f95-cpp-input")) => {
            (if is_fixed { fixed } else { free }, name != "f95")
        }
        Some(_) => return None,
        None => match extension? {
            "c" => (c, true),
            "i" => (c, false),
            "cc" | "cp" | "cxx" | "cpp" | "CPP" | "c++" | "C" => (Language::Cxx, true),
            "ii" => (Language::Cxx, false),
            "f" | "for" | "ftn" => (fixed, false),
            "F" | "FOR" | "FTN" | "fpp" | "FPP" => (fixed, true),
            "f90" | "f95" | "f03" | "f08" => (free, false),
            "F90" | "F95" | "F03" | "F08" => (free, true),
            _ => return None,
        },
    };
    (word != "-").then(|| Source {
        path: word.into(),
        language,
        needs_preprocessing,
        named_language: named.clone(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> CommandLine {
        CommandLine::parse(line.split(' ').map(OsString::from).collect(), false)
    }

    #[test]
    fn an_options_value_is_not_a_source() {
        let line = parse("-include a.c -MT b.c -o c.c -x c++ d.txt -x none e.F90 f.o -c");
        let sources = Vec::from_iter(
            line.sources()
                .map(|it| (it.path.to_str().unwrap(), it.language)),
        );
        assert_eq!(
            sources,
            [
                ("d.txt", Language::Cxx),
                ("e.F90", Language::Fortran { is_free: true })
            ]
        );
        assert_eq!(line.output(None), Path::new("c.c"));
    }

    #[test]
    fn only_commands_that_make_code_have_a_stage() {
        for (line, stage) in [
            ("-v", Stage::Other),
            ("-MM a.c", Stage::Other),
            ("--showme a.c", Stage::Other),
            ("-MMD -c a.c", Stage::Object),
            ("-S a.c", Stage::Assembly),
            ("-oa -L. -lmodel", Stage::Link),
        ] {
            assert_eq!(parse(line).stage, stage, "{line}");
        }
    }
}
