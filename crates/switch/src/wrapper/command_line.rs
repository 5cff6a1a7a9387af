//! Sorts the arguments of a compiler that takes GCC's options.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::options::{self, HUGE_REALS, Purpose, WIDE_REALS};
use super::response_file;
use crate::findings::object_file;
use crate::source::fortran::dialect::{Dialect, Form};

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
    Option(Purpose),
}

/// An input, or an option with its value.
#[derive(Clone, Debug)]
pub struct Argument {
    pub words: Vec<OsString>,
    pub role: Role,
}

impl Source {
    pub fn folder(&self) -> PathBuf {
        Path::new(".").join(self.path.parent().unwrap_or(Path::new("")))
    }
}

impl Argument {
    fn is_one_of(&self, list: &[&str]) -> bool {
        let text = self.words.join(" ".as_ref());
        list.iter().any(|it| text == *it)
    }

    pub fn widens_reals(&self) -> bool {
        self.is_one_of(&WIDE_REALS) || self.is_one_of(&HUGE_REALS)
    }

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

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stage {
    /// It makes no code: it preprocesses, checks, or answers a question.
    #[default]
    Other,
    Assembly,
    Object,
    Link,
}

#[derive(Default)]
pub struct CommandLine {
    /// The words exactly as they were given.
    pub given: Vec<OsString>,
    /// With the contents of any response files.
    pub arguments: Vec<Argument>,
    pub stage: Stage,
    /// Whether `-x` names the language of some input.
    pub names_a_language: bool,
}

impl CommandLine {
    /// `takes` asks the compiler whether an option takes the word after it. That is needed only for a
    /// word that could be a source, after an unusual option.
    pub fn parse(
        given: Vec<OsString>,
        is_cxx_compiler: bool,
        takes: &dyn Fn(&OsStr, &OsStr) -> bool,
    ) -> Self {
        let mut line = Self::default();
        let mut named_language = None;
        let mut words = response_file::expand(&given).into_iter().peekable();
        while let Some(mut word) = words.next() {
            let text = word.to_string_lossy().into_owned();
            if !text.starts_with('-') || text == "-" {
                let role = source(&word, &named_language, is_cxx_compiler)
                    .map_or(Role::OtherInput, Role::Source);
                line.arguments.push(Argument {
                    words: vec![word],
                    role,
                });
                continue;
            }
            let (option, joined) = options::shorten(&text).unwrap_or((&text, None));
            let mut value = joined.map(|it| {
                response_file::to_word(&word.as_encoded_bytes()[text.len() - it.len()..])
            });
            if option != text {
                word = option.into();
            }
            let is_value = |next: &OsString| {
                options::takes_value(option).unwrap_or_else(|| match source(next, &None, false) {
                    _ if next.as_encoded_bytes().starts_with(b"-") || is_other_input(next) => false,
                    None if named_language.is_none() => true,
                    Some(_) if option.starts_with("-f") || option.starts_with("-m") => false,
                    _ => takes(&word, next),
                })
            };
            value = value.or_else(|| words.next_if(is_value));
            let role = Role::Option(options::purpose(option, value.is_some()));
            let argument = Argument {
                words: [word].into_iter().chain(value).collect(),
                role,
            };
            if let Some(name) = argument
                .value("-x")
                .filter(|it| it.to_str().is_some_and(options::is_language))
            {
                named_language = Some(name).filter(|it| it != "none");
                line.names_a_language = true;
            }
            line.arguments.push(argument);
        }
        (line.stage, line.given) = (line.find_stage(), given);
        line
    }

    fn find_stage(&self) -> Stage {
        let is_input = |it: &Argument| matches!(it.role, Role::Source(_) | Role::OtherInput);
        let has_input = self.arguments.iter().any(is_input) || self.values("-l").next().is_some();
        if !has_input || self.options().any(options::makes_no_code) {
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
            .filter(|it| it.role == Role::Option(Purpose::Compiling))
    }

    /// The options that choose a processor and a system.
    pub fn target_flags(&self) -> Vec<OsString> {
        const STARTS: [&str; 6] = [
            "-m",
            "-arch",
            "-target",
            "--target",
            "-isysroot",
            "--sysroot",
        ];
        let is_wanted = |option: &str| {
            STARTS.iter().any(|it| option.starts_with(it)) && !option.starts_with("-module")
        };
        let flags = self
            .compiling_flags()
            .filter(|it| it.words[0].to_str().is_some_and(is_wanted));
        flags.flat_map(|it| it.words.clone()).collect()
    }

    /// Whether the build has the flags of `simrng-replace`, so that its copies are never in use.
    pub fn replaces_copies_itself(&self) -> bool {
        self.values("-include")
            .any(|it| Path::new(&it).ends_with("simrng-replace.h"))
    }

    /// The line with `words` in place of `source`, and with no other input. It has no option that
    /// writes a side file, or that is for a purpose in `left_out`.
    pub fn alone(
        &self,
        source: &Source,
        words: &[OsString],
        left_out: &[Purpose],
    ) -> Vec<OsString> {
        let mut words = Some(words);
        let kept = self
            .arguments
            .iter()
            .filter_map(|argument| match &argument.role {
                Role::Source(other) if other == source => words.take(),
                Role::Option(it) if *it != Purpose::SideFile && !left_out.contains(it) => {
                    Some(&argument.words)
                }
                _ => None,
            });
        kept.flatten().cloned().collect()
    }

    /// Fits some arguments to text that has been preprocessed and rewritten. If it `is_alone`, no
    /// other source needs the options that would bring in its headers for a second time.
    pub fn for_second_compile(&self, mut words: Vec<OsString>, is_alone: bool) -> Vec<OsString> {
        // CMake passes the option and its value to clang one at a time.
        let is_including = |it: &[OsString]| {
            it[0] == "-Xclang" && (it[1] == "-include" || it[1] == "-include-pch")
        };
        while let Some(at) = words.windows(4).position(is_including).filter(|_| is_alone) {
            words.drain(at..at + 4);
        }
        words.retain(|it| !(is_alone && it == "-cpp"));
        // Calling C needs Fortran 2003.
        words.extend(self.has("-std=f95").then(|| "-std=f2003".into()));
        words.push("-w".into());
        words
    }

    pub fn dialect(&self, is_free: bool) -> Dialect {
        const FREE: [&str; 3] = ["-ffree-form", "-free", "-Mfree"];
        let form = self
            .options()
            .rfind(|it| FREE.contains(it) || ["-ffixed-form", "-fixed", "-Mfixed"].contains(it));
        let width = match self.values("-ffixed-line-length-").last() {
            Some(width) => width
                .to_str()
                .and_then(|it| it.parse().ok())
                .filter(|&it| it > 0),
            None if ["-132", "-extend-source", "-Mextend"]
                .iter()
                .any(|it| self.has(it)) =>
            {
                Some(132)
            }
            None => Some(72),
        };
        let has = |list: &[&str]| self.arguments.iter().any(|it| it.is_one_of(list));
        Dialect {
            form: match form.map_or(is_free, |it| FREE.contains(&it)) {
                true => Form::Free,
                false => Form::Fixed(width.unwrap_or(usize::MAX)),
            },
            has_wide_reals: has(&WIDE_REALS) || self.has("-ff2c"),
            has_huge_reals: has(&HUGE_REALS),
            has_openmp: has(&["-fopenmp", "-fopenmp-simd", "-qopenmp", "-fiopenmp", "-mp"]),
            has_debug_lines: has(&["-fd-lines-as-code", "-d-lines"]),
        }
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
        let outputs = self
            .arguments
            .iter()
            .filter(|it| it.role == Role::Option(Purpose::Output));
        outputs
            .filter_map(|it| it.value("-o"))
            .next_back()
            .map_or_else(default, PathBuf::from)
    }
}

/// Whether a word is an object file, a library, or a source in a language that holds no copy.
fn is_other_input(word: &OsStr) -> bool {
    const EXTENSIONS: [&str; 12] = [
        "o", "obj", "a", "so", "dylib", "dll", "lib", "s", "S", "m", "mm", "cu",
    ];
    let name = Path::new(word)
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    name.split('.').skip(1).any(|it| EXTENSIONS.contains(&it))
        || object_file::is_compiled(word.as_ref())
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
        CommandLine::parse(
            line.split(' ').map(OsString::from).collect(),
            false,
            &|option, _| option == "-dumpbase",
        )
    }

    #[test]
    fn an_unknown_option_keeps_its_value_and_its_place() {
        let line =
            parse("--std c99 -dumpbase x.c -fPIC a.c b.c -s real64 -MMD -xHost b.o --output=m");
        let source = line.sources().next().unwrap();
        let alone = line
            .alone(source, &["new.c".into()], &[])
            .join(" ".as_ref());
        assert_eq!(
            alone,
            "--std c99 -dumpbase x.c -fPIC new.c -s real64 -xHost -o m"
        );
        assert!(line.dialect(false).has_wide_reals);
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
