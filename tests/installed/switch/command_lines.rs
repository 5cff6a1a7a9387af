//! The law: a switched build differs from the user's own in the generator alone.
//!
//! A few generated lines are tried by default, and all of them if `SIMRNG_TEST_ALL` is set.

use super::{Model, sample};
use crate::site::{can_run, runnable};

/// A file with the copy in it, whose output shows how it was compiled.
const IN_C: &[u8] = b"#include <stdio.h>
#include <local.h>
#define PACK 1
#pragma pack(PACK)
struct packed { char c; double d; };
#pragma pack()
#include \"lcgrand.c\"
#ifndef TEXT
#define TEXT \"none\"
#endif
int other(void);
int main(void) {
  int unused;
  printf(\"%d D\xe9lai %s %s %d %d\", (int)sizeof(struct packed), TEXT, __FILE__, __LINE__, (char)200 < 0);
  return printf(\" %d %d %f\\n\", LOCAL, other(), lcgrand(1)) < 0;
}
";

const IN_FORTRAN: &str = "      USE SIZES
      EXTERNAL RAND
      INCLUDE 'local.inc'
      INTEGER UNUSED
      U = RAND(1)
      PRINT *, U, KIND(U), KIND(I), LOCAL, NSIZE, IRANDG(2)
      END
";

#[rustfmt::skip]
const FOR_ALL: [&str; 12] = [
    "-O2", "-g", "-g3 -gsplit-dwarf", "--coverage", "-Wall", "-save-temps", "-flto", "-fstack-usage", "-pipe", "-static",
    "@options", "-fopenmp-simd",
];
#[rustfmt::skip]
const FOR_C: [&str; 10] = [
    "-MMD", "-MD -MP -MF deps.d -MT target", "-Wp,-MD,kernel.d", "--write-user-dependencies", "--std c99", "-funsigned-char",
    "-D TEXT=\\\"a\\\"", "--define-macro=TEXT=\\\"b\\\"", "-include stddef.h", "-x c",
];
#[rustfmt::skip]
const FOR_GCC: [&str; 6] = [
    "-finput-charset=latin1", "-aux-info prototypes.c", "-specs empty.specs", "-fdump-tree-original", "-dumpbase base.c",
    "-fexec-charset=latin1 -finput-charset=latin1",
];
#[rustfmt::skip]
const FOR_FORTRAN: [&str; 8] = [
    "-fintrinsic-modules-path mods -fdefault-real-8", "-fdefault-integer-8", "-cpp -MMD", "-J mods", "-std=f95", "-x f77",
    "-ffixed-line-length-none", "-fdump-tree-original",
];

fn model(compiler: &str) -> Option<Model> {
    let model = Model::new(&[compiler])?;
    let setup = "mkdir -p project/inc project/mods; cd project; cp ../lcgrand.c .; touch empty.specs; echo -O1 > options
        echo '#define LOCAL 7' > inc/local.h; echo '      PARAMETER (LOCAL = 7)' > inc/local.inc
        echo 'int other(void) { return 3; }' > other.c
        printf '      MODULE SIZES\\n      PARAMETER (NSIZE = 3)\\n      END\\n' > other.f";
    model.run(setup).runs_clean();
    std::fs::write(model.site.path("model/project/m.c"), IN_C).unwrap();
    model.write(
        "project/m.f",
        &(IN_FORTRAN.to_owned() + &crate::support::read("c_tests/switch/rand.f")),
    );
    Some(model)
}

/// Builds `m` in two copies of the project, and compares the messages, the output, the names of all
/// files, and the contents of those that describe the sources.
#[track_caller]
fn differs_in_the_generator_alone(model: &Model, line: &str) -> bool {
    model.write("line", line);
    let build = |start: &str, side: &str| {
        model.run(&format!(
            "rm -rf work; cp -R project work; cd work; {start} sh -e ../line 2> ../{side} > ../said
             SIMRNG_REPORT=../report ./m >> ../{side}; find . | sort >> ../{side}
             find . -name '*.d' -o -name deps -o -name prototypes.c | sort | xargs -r cat >> ../{side}"
        ))
    };
    if build("", "plain").code != Some(0) {
        return false;
    }
    build("rm -f ../report; simrng build --", "switched");
    let compare =
        "cat said; grep -q '^m: switched' said; diff -a plain switched; grep -q lcgrand report";
    model.run(compare).expect(
        |it| it.code == Some(0),
        &format!("no difference with {line}"),
    );
    true
}

fn obeys_the_law(compiler: &str, extension: &str, options: &[&str]) {
    let Some(model) = model(compiler) else { return };
    let (start, sources) = (
        format!("{compiler} -I inc"),
        format!("other.{extension} m.{extension}"),
    );
    let mut lines = Vec::new();
    for (index, first) in options.iter().enumerate() {
        let options = format!("{first} {}", options[(7 * index + 3) % options.len()]);
        lines.extend([
            format!("{start} {options} {sources} -o m"),
            format!("{start} --output=m {first} {sources}"),
            format!("{start} {options} -c {sources}; {start} other.o m.o {options} -o m"),
            format!("{start} -c other.{extension}; {start} {first} -c m.{extension} -o inc/n.o; {start} other.o inc/n.o {first} -o m"),
        ]);
    }
    let lines = sample(lines, 5);
    let count = lines
        .iter()
        .filter(|it| differs_in_the_generator_alone(&model, it))
        .count();
    assert!(2 * count > lines.len());
    println!("{compiler}: {count} command lines");
}

#[test]
fn with_gcc() {
    obeys_the_law("gcc", "c", &[&FOR_ALL[..], &FOR_C, &FOR_GCC].concat());
}

#[test]
fn with_clang() {
    obeys_the_law("clang", "c", &[&FOR_ALL[..], &FOR_C].concat());
}

#[test]
fn with_gfortran() {
    obeys_the_law("gfortran", "f", &[&FOR_ALL[..], &FOR_FORTRAN].concat());
}

#[test]
fn the_lines_that_once_differed() {
    let Some(model) = model("gcc") else { return };
    for line in runnable([
        "gfortran -Iinc -fintrinsic-modules-path mods -fdefault-real-8 other.f m.f -o m",
        "clang -Iinc other.c m.c -o m",
        "gcc -Iinc -finput-charset=latin1 -MMD --coverage -g -gsplit-dwarf other.c m.c -o m",
        "export DEPENDENCIES_OUTPUT=deps; gcc -Iinc -c other.c m.c; gcc other.o m.o -o m",
        "gcc -Iinc --std c99 -aux-info prototypes.c -specs empty.specs other.c m.c --output=m",
    ]) {
        assert!(differs_in_the_generator_alone(&model, line), "{line}");
    }
}

#[test]
fn other_makers_compilers_are_wrapped_and_keep_their_options() {
    let Some(model) = Model::new(&[]) else { return };
    let stand_in = "#!/bin/bash\nwords=\" $*\"; words=${words/ -xHost/}
        for wide in ' -r8' ' -Mr8' ' -s real64'; do words=${words/$wide/ -fdefault-real-8}; done
        case $0 in *f[ox]*) exec gfortran $words;; *nvc) [[ $* != *cpp-output* ]] || exit 1;; esac; exec gcc $words";
    model.write("compiler", stand_in);
    let setup = "chmod +x compiler; mkdir ~/bin; for name in icc nvc gcc.EXE ifx ifort nvfortran mpiifort; do cp compiler ~/bin/$name; done
        sed 's/^      PROGRAM MODEL/&\\n      EXTERNAL RAND/; /^#/d' ../c_tests/fortran/model.F | uniq > main.f";
    model.run(setup).runs_clean();
    let build = |line: &str| {
        model.run(&format!(
            "rm -f a.out; PATH=~/bin:$PATH simrng build -- {line}"
        ))
    };
    for line in [
        "icc -xHost main.c lcgrand.c",
        "gcc.EXE main.c lcgrand.c",
        "ifx -r8 main.f rand.f",
        "nvfortran -Mr8 main.f rand.f",
        "ifort -r8 main.f",
        "mpiifort -s real64 main.f",
    ] {
        if line.contains(".c") || can_run("gfortran") {
            build(line).succeeds();
            model.draws_from_simrng("./a.out");
        }
    }
    build("nvc main.c lcgrand.c")
        .exits(1)
        .prints("because nvc does not compile it");
}

#[test]
fn a_compiler_that_the_environment_names_by_its_path_is_wrapped() {
    let Some(model) = Model::new(&[]) else { return };
    model.write("Makefile", "a.out:\n\t$(CC) main.c lcgrand.c\n");
    model.run("mkdir ~/opt; printf '#!/bin/sh\\ntouch used; exec gcc \"$@\"' > ~/opt/gcc; chmod +x ~/opt/gcc");
    for line in [
        "CC=$(command -v gcc) simrng build -- make -B",
        "CC=\"$HOME/opt/gcc -O2\" simrng build -- make -B; rm used",
    ] {
        model.run(line).succeeds();
        model.draws_from_simrng("./a.out");
    }
}
