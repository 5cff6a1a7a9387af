//! Each kind of build.

use super::Model;
use crate::site::can_run;

const CMAKE: &str = "cmake_minimum_required(VERSION 3.13)
project(model C)
add_library(random STATIC lcgrand.c)
add_executable(model main.c)
target_link_libraries(model random)
";

#[test]
fn a_parallel_make_gets_a_line_for_each_program() {
    let Some(model) = Model::new(&[]) else { return };
    model.write("tool.c", "int main(void) { return 0; }");
    model.write(
        "Makefile",
        "all: a.out tool
a.out: main.o librandom.a\n\tgcc main.o -L. -lrandom
librandom.a: lcgrand.o\n\tar rcs $@ $^
%.o: %.c\n\tcc -O2 -MMD -Wall -Werror -c $<\n",
    );
    model.switches("make -j3").prints("tool: built as before");
    model.run("cat lcgrand.d").prints("lcgrand.o: lcgrand.c");
    model.switches("touch main.c; make");
}

#[test]
fn optimising_and_stripping_at_the_link_change_nothing() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model.switches(
        "gcc -O2 -flto -c main.c lcgrand.c; gcc-ar rcsT r.a lcgrand.o; gcc -flto -s -static main.o r.a",
    );
    if can_run("clang ld.lld") {
        model.switches("clang -O2 -flto -fuse-ld=lld -Wl,--gc-sections -s whole.c");
    }
    model.switches("gcc -c main.c lcgrand.c; gcc -r main.o lcgrand.o -o both.o; gcc both.o");
}

#[test]
fn versioned_names_mpicc_and_response_files_work() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model.switches("gcc-$(gcc -dumpversion) -x c whole.c");
    if can_run("mpicc") {
        model.switches("mpicc -c lcgrand.c; mpicc main.c lcgrand.o");
    }
    model.write("inner", "'my copy.c'");
    model.write("outer", "-O2 main.c\n@inner");
    model.switches("cp lcgrand.c \"my copy.c\"; cc @outer");
}

#[test]
fn ccache_works_before_and_after_the_wrappers() {
    let Some(model) = Model::new(&["ccache"]) else {
        return;
    };
    let setup = "mkdir cache; ln -s \"$(command -v ccache)\" cache/gcc
        echo 'rm -f *.o; $1 gcc -c main.c; $1 gcc -c lcgrand.c; $1 gcc main.o lcgrand.o' > build.sh
        sh build.sh ccache";
    model.run(setup).succeeds();
    // The second round finds each object in the cache.
    for _ in 0..2 {
        model.switches("sh build.sh ccache");
        model
            .run("PATH=$PWD/cache:$PATH simrng build -- sh build.sh")
            .succeeds();
        model.draws_from_simrng("./a.out");
    }
    let twice = "ln -s cache again; PATH=$PWD/again:$PATH simrng build -- sh -c 'PATH=$PWD/cache:$PATH sh build.sh'";
    model.run(twice).succeeds();
    model.draws_from_simrng("./a.out");
    model
        .run("sh build.sh ccache; SIMRNG_REPORT=1 ./a.out")
        .runs_clean();
}

#[test]
fn a_cmake_folder_still_builds_later() {
    let Some(model) = Model::new(&["cmake"]) else {
        return;
    };
    model.write("CMakeLists.txt", CMAKE);
    model
        .run("simrng build -- cmake -B build")
        .succeeds()
        .prints("has linked no program yet");
    (model.run("simrng build -- cmake --build build").succeeds())
        .prints("build/model: switched to simrng: lcgrand at lcgrand.c:10");
    model.run("cmake --build build --clean-first").runs_clean();
    model.draws_from_simrng("build/model");
}

#[test]
fn meson_works() {
    let Some(model) = Model::new(&["meson", "ninja"]) else {
        return;
    };
    model.write(
        "meson.build",
        "project('model', 'c')\nexecutable('model', 'main.c', 'lcgrand.c')",
    );
    let outcome = model.build("meson setup build; ninja -C build").succeeds();
    outcome.expect(
        |it| it.stdout.matches(": switched").count() == 1 && !it.stdout.contains("as before"),
        "one program",
    );
    model.draws_from_simrng("build/model");
}

#[test]
fn a_configure_script_works() {
    let Some(model) = Model::new(&["autoconf"]) else {
        return;
    };
    model.write(
        "configure.ac",
        "AC_INIT([model], [1])\nAC_PROG_CC\nAC_CHECK_FUNC([lcgrand])\nAC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
    );
    model.write(
        "Makefile.in",
        "a.out: main.c lcgrand.c\n\t@CC@ @CFLAGS@ main.c lcgrand.c\n",
    );
    model
        .switches("autoconf; ./configure; make")
        .prints("checking for lcgrand... no");
}

#[test]
fn a_process_with_shared_libraries_has_one_copy_of_simrng() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "host.c",
        "#include <dlfcn.h>\n#include <stdio.h>\n#include \"lcgrand.c\"
         int main(void) { float (*draw)(int) = dlsym(dlopen(\"./libcopy.so\", RTLD_NOW), \"lcgrand\");
                          printf(\"%f \", lcgrand(1)); printf(\"%f\", draw(1)); return 0; }",
    );
    let library = "gcc -shared -fPIC lcgrand.c -o libcopy.so";
    (model.switches(&format!("{library}; gcc main.c -L. -lcopy -Wl,-rpath,$PWD")))
        .prints("libcopy.so: switched");
    model.build("gcc host.c -ldl").succeeds();
    model
        .run("SIMRNG_REPORT=1 ./a.out")
        .prints("0.400528 0.613585")
        .reports_draws()
        .says_lines(4);
}

#[test]
fn a_build_that_already_has_simrngs_flags_gets_one_copy() {
    let Some(model) = Model::new(&["pkg-config"]) else {
        return;
    };
    model
        .site
        .make(&["install-lib", "PREFIX=@/prefix"])
        .succeeds();
    for (sources, package) in [
        ("separate.c", "simrng"),
        ("whole.c", "simrng"),
        ("pasted.c", "simrng-replace"),
    ] {
        model.switches(&format!(
            "gcc {sources} $(pkg-config --cflags --libs {package})"
        ));
    }
}

#[test]
fn old_objects_are_named() {
    let Some(model) = Model::new(&[]) else { return };
    let setup = "gcc -c lcgrand.c; ar rcs libold.a lcgrand.o; gcc -flto -c lcgrand.c -o lto.o
        sed s/lcgrand/uniform/ lcgrand.c > renamed.c; gcc -O2 -c renamed.c";
    model.run(setup).succeeds();
    let remedy = "make clean";
    model.is_told(
        "gcc main.c lcgrand.o",
        &["lcgrand.o holds its own lcgrand", remedy],
    );
    model.is_told(
        "gcc main.c -L. -lold",
        &["libold.a(lcgrand.o) holds its own lcgrand", remedy],
    );
    model.is_told("gcc -flto main.c lto.o", &["lto.o may hold", remedy]);
    model.is_told(
        "gcc whole.c renamed.o",
        &["renamed.o holds the default seeds", remedy],
    );
    // The linker takes neither of these members.
    model.switches("gcc -c lcgrand.c; ar rcs libspare.a lcgrand.o; gcc whole.c libspare.a");
    model.switches("ar rcs libidle.a renamed.o; gcc whole.c libidle.a");
}

#[test]
fn arguments_reach_the_compiler_as_they_were_given() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "cc",
        "#!/bin/sh\nprintf '[%s]' \"$@\" >> arguments; echo >> arguments; exec gcc \"$@\"\n",
    );
    let line = r#"cc -c '-DTEXT="a \"b\" $c `d` *"' -I '' "$name" -o 'an object.o'"#;
    let script = format!(
        r#"chmod +x cc; PATH=$PWD:$PATH; name=$(printf 'it'\''s a "c\351py".c'); cp lcgrand.c "$name"
           {line}; mv arguments expected
           simrng build -- {line}; grep -aqxFf expected arguments"#
    );
    model
        .run(&script)
        .succeeds()
        .prints("an object.o: switched");
    model.switches("gcc main.c an?object.o");
}

#[test]
fn a_build_that_is_up_to_date_is_judged_by_what_it_left() {
    let Some(model) = Model::new(&[]) else { return };
    model.run("simrng build -- make").succeeds();
    (model.run("simrng build -- make").succeeds())
        .prints("mm1: switched to simrng")
        .prints("compiled nothing");
    model.run("make -B").succeeds();
    (model.run("simrng build -- make").exits(1)).prints("Not switched: the build compiled nothing");
}
