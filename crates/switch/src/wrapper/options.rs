//! The few options whose meaning a wrapper must know. Every other reaches the compiler as it is.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// `-o`, `-c` and `-S`.
    Output,
    /// It writes a file about the source, such as a makefile's dependencies. Only the build's own
    /// command may do that.
    SideFile,
    Linking,
    Compiling,
}

#[rustfmt::skip]
const LINKING_WITH_VALUE: [&str; 16] = [
    "-l", "-L", "-Xlinker", "-u", "-z", "-T", "-e", "-framework", "-rpath", "-install_name", "-undefined",
    "-bundle_loader", "-current_version", "-compatibility_version", "-force_load", "-exported_symbols_list",
];

const SIDE_FILES_WITH_VALUE: [&str; 5] = ["-MF", "-MT", "-MQ", "-MJ", "-aux-info"];

/// Their values are read by a wrapper, or may look like options.
#[rustfmt::skip]
const OTHERS_WITH_VALUE: [&str; 20] = [
    "-o", "-x", "-I", "-D", "-U", "-J", "-include", "-imacros", "-isystem", "-iquote", "-idirafter", "-isysroot",
    "--sysroot", "-Xpreprocessor", "-Xassembler", "-Xclang", "-Xcompiler", "-mllvm", "-arch", "-target",
];

/// GCC's long names for options that a wrapper reads.
#[rustfmt::skip]
const LONG_NAMES: [(&str, &str); 20] = [
    ("--output", "-o"), ("--compile", "-c"), ("--assemble", "-S"), ("--preprocess", "-E"), ("--language", "-x"),
    ("--include-directory", "-I"), ("--include-directory-after", "-idirafter"), ("--define-macro", "-D"),
    ("--include", "-include"), ("--imacros", "-imacros"), ("--library-directory", "-L"), ("--for-linker", "-Xlinker"),
    ("--dependencies", "-M"), ("--user-dependencies", "-MM"), ("--write-dependencies", "-MD"),
    ("--write-user-dependencies", "-MMD"), ("--shared", "-shared"), ("--static", "-static"), ("--syntax-only", "-fsyntax-only"),
    ("--no-line-commands", "-P"),
];

/// How each maker's Fortran compiler is told that a plain `REAL` has 8 bytes, and that it has more.
#[rustfmt::skip]
pub const WIDE_REALS: [&str; 13] = [
    "-fdefault-real-8", "-freal-4-real-8", "-r8", "-Mr8", "-s real64", "-sreal64", "-s default64", "-sdefault64",
    "-real-size 64", "-real-size=64", "-autodouble", "-qrealsize=8", "-double",
];
#[rustfmt::skip]
pub const HUGE_REALS: [&str; 7] = [
    "-fdefault-real-10", "-fdefault-real-16", "-freal-4-real-10", "-freal-4-real-16", "-r16", "-real-size 128", "-real-size=128",
];

/// The short name of a long option, and any value that is joined to it.
pub fn shorten(option: &str) -> Option<(&'static str, Option<&str>)> {
    let (name, value) = option
        .split_once('=')
        .map_or((option, None), |it| (it.0, Some(it.1)));
    Some((LONG_NAMES.iter().find(|it| it.0 == name)?.1, value))
}

/// Whether the next word is its value, if that is known.
pub fn takes_value(option: &str) -> Option<bool> {
    #[rustfmt::skip]
    const WHOLE: [&str; 17] = [
        "-", "-c", "-S", "-E", "-w", "-v", "-MD", "-MMD", "-MP", "-pipe", "-pthread", "-pedantic", "-ansi", "-static", "-shared",
        "-cpp", "--coverage",
    ];
    const STARTS: [&str; 11] = [
        "-O", "-g", "-W", "-D", "-U", "-I", "-L", "-l", "-o", "-x", "-J",
    ];
    let mut with_value = LINKING_WITH_VALUE
        .iter()
        .chain(&SIDE_FILES_WITH_VALUE)
        .chain(&OTHERS_WITH_VALUE);
    if with_value.any(|it| *it == option) {
        return Some(true);
    }
    let is_whole = WHOLE.contains(&option)
        || option.contains('=')
        || STARTS.iter().any(|it| option.starts_with(it));
    is_whole.then_some(false)
}

pub fn purpose(option: &str, has_value: bool) -> Purpose {
    const LINKING_STARTS: [&str; 3] = ["-l", "-L", "-Wl,"];
    let starts = |starts: &[&str]| starts.iter().any(|it| option.starts_with(it));
    match option {
        "-c" | "-S" => Purpose::Output,
        // Intel's compilers have these.
        _ if starts(&["-openmp", "-opt-", "-onetrip"]) => Purpose::Compiling,
        _ if starts(&["-o"]) => Purpose::Output,
        "-MD" | "-MMD" | "-MP" | "-MG" | "-MV" => Purpose::SideFile,
        _ if starts(&SIDE_FILES_WITH_VALUE) || starts(&["-Wp,-M"]) => Purpose::SideFile,
        _ if starts(&LINKING_STARTS) || (has_value && LINKING_WITH_VALUE.contains(&option)) => {
            Purpose::Linking
        }
        _ => Purpose::Compiling,
    }
}

/// Whether `-x` names a language with this. Intel's `-xHost` names a processor.
pub fn is_language(name: &str) -> bool {
    const STARTS: [&str; 8] = [
        "c-",
        "c++",
        "cpp",
        "assembler",
        "objective",
        "f77",
        "f95",
        "cuda",
    ];
    ["c", "none", "ir", "hip", "ada", "d", "go"].contains(&name)
        || STARTS.iter().any(|it| name.starts_with(it))
}

/// Whether the compiler will make no code: it preprocesses, checks, or answers a question.
pub fn makes_no_code(option: &str) -> bool {
    const WHOLE: [&str; 8] = [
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
    WHOLE.contains(&option) || QUESTIONS.iter().any(|it| option.starts_with(it))
}
