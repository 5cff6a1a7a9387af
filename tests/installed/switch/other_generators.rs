//! A program that draws from a second generator, which replications do not move.

use super::Model;
use crate::site::{can_run, runnable};

const NOTE: &str = "also calls";

/// `dice.c` calls `DRAW`, and `own.c` has a function of that name. `game.c` uses both generators.
fn model(tools: &[&str]) -> Option<Model> {
    let model = Model::new(tools)?;
    model.write(
        "dice.c",
        "long DRAW(void);\nint dice(void) { return DRAW() % 6; }",
    );
    model.write("own.c", "long DRAW(void) { return 4; }");
    model.write(
        "game.c",
        "#include <stdio.h>\nfloat lcgrand(int);\nint dice(void);
         int main(void) { return printf(\"%f %d\\n\", lcgrand(1), dice()) < 0; }",
    );
    model.run("gcc -c -DDRAW=random own.c").succeeds();
    Some(model)
}

#[test]
fn a_call_is_named_with_its_file_or_its_program() {
    let Some(model) = model(&[]) else { return };
    for (function, line, place) in [
        ("rand", "gcc game.c dice.o", "dice.o"),
        ("random", "gcc -s game.c dice.c $D", "a.out"),
        (
            "drand48",
            "gcc -flto -c dice.c $D; gcc game.c dice.o",
            "a.out",
        ),
        (
            "lrand48",
            "gcc -c game.c; gcc -static game.o dice.o",
            "dice.o",
        ),
        ("rand", "ar r d.a dice.o; gcc game.c d.a", "d.a(dice.o)"),
        (
            "rand",
            "gcc -shared dice.o -o d.so; gcc game.c d.so",
            "dice.o",
        ),
    ] {
        let line = format!("D=-DDRAW={function}; gcc -fPIC -c dice.c $D; {line}");
        (model.build(&line).succeeds())
            .prints("a.out: switched to simrng")
            .prints(&format!("  {place} {NOTE} {function}, "))
            .prints("error bars");
    }
    (model.run("simrng build -- true").succeeds()).prints("dice.o also calls rand");
}

#[test]
fn what_the_build_saw_travels_with_the_program_until_it_is_seeded_from_simrng() {
    let Some(model) = model(&[]) else { return };
    let dice = |name: &str, start: &str, body: &str| {
        model.write(name, &format!("{start}\nint dice(void) {{ {body} }}"))
    };
    dice(
        "c.c",
        "#include <stdlib.h>\n#include <simrng.h>",
        "srand(SEED); return rand() % 6;",
    );
    dice("plain.c", "#include <stdlib.h>", "return rand() % 6;");
    dice(
        "engine.cpp",
        "#include <random>\nextern \"C\"",
        "std::minstd_rand engine; return engine() % 6;",
    );
    dice(
        "gsl.c",
        "#include <gsl/gsl_rng.h>",
        "return gsl_rng_get(gsl_rng_alloc(gsl_rng_taus2)) % 6;",
    );
    dice(
        "ours.c",
        "#include <simrng_gsl.h>",
        "return gsl_rng_get(simrng_gsl_alloc_rn(1)) % 6;",
    );
    let fortran = "integer function dice() bind(c)\ninteger simrng_seed\ncall random_seed(put=[(SEED, i = 1, 8)])
        call random_number(u)\ndice = 6 * u\nend\n";
    model.write("f.F90", fortran);
    model
        .run("simrng build -- gcc -c game.c lcgrand.c")
        .succeeds();
    for (line, generator) in [
        ("gcc -O2 -flto -static -s plain.c", "rand"),
        ("gcc -DSEED=simrng_seed\\(\\) c.c", ""),
        ("g++ -O2 -c engine.cpp; g++ engine.o", "std::minstd_rand"),
        ("gcc gsl.c -Wl,--no-as-needed $(gsl-config --libs)", "GSL"),
        ("gcc ours.c -Wl,--no-as-needed $(gsl-config --libs)", ""),
        ("gfortran -DSEED=1 -static f.F90", "RANDOM_NUMBER"),
        ("gfortran -DSEED=simrng_seed\\(\\) f.F90", ""),
    ] {
        if !can_run(line) {
            continue;
        }
        let built = model.build(&format!("{line} game.o lcgrand.o")).succeeds();
        let ran = model.run("simrng run -n 2 -- ./a.out").succeeds();
        if generator.is_empty() {
            built.expect(|it| !it.stdout.contains("error bars"), "no warning");
            ran.expect(|it| !it.stderr.contains("also has"), "no warning");
        } else {
            built.prints(generator).prints("from simrng_seed()");
            ran.says("the program also has").says(generator);
        }
    }
}

#[test]
fn gfortrans_generators_are_named() {
    let Some(model) = model(&["gfortran"]) else {
        return;
    };
    model.write(
        "dice.f90",
        "subroutine dice\ncall random_seed()\nprint *, rand(0), irand(0)\nend\n",
    );
    model.write(
        "game.f90",
        "external rand\nprint *, rand(1)\ncall dice\nend\n",
    );
    (model.build("gfortran -c dice.f90; gfortran game.f90 dice.o"))
        .succeeds()
        .prints("dice.o also calls gfortran's own RAND")
        .prints("dice.o also calls IRAND, which uses another generator. Replications do not")
        .prints("dice.o also calls RANDOM_SEED, which uses another generator. If that gives");
}

#[test]
fn there_is_no_note_without_such_a_call() {
    let Some(model) = model(&[]) else {
        return;
    };
    model.run("gcc -c -DDRAW=random dice.c").succeeds();
    for line in runnable([
        "gcc game.c dice.o own.o",
        "gcc -s -DDRAW=random game.c dice.o own.c",
        "gcc -c game.c; gcc -static game.o dice.o own.o",
        "gcc -shared -fPIC -DDRAW=random own.c -o own.so; gcc game.c dice.o own.so",
        "ar r unused.a dice.o; gcc main.c lcgrand.c unused.a",
        "gcc -c main.c lcgrand.c; g++ -static main.o lcgrand.o",
        "gfortran -c ../c_tests/fortran/model.F; gfortran -static model.o",
    ]) {
        (model.build(line).succeeds()).expect(|it| !it.stdout.contains(NOTE), "no note");
    }
}

#[test]
fn it_is_not_blamed_for_a_difference() {
    let Some(model) = model(&[]) else { return };
    (model.run("simrng build --check ./a.out -- gcc -DDRAW=rand game.c dice.c wrong.c"))
        .exits(1)
        .prints("its multiplier")
        .expect(|it| !it.stdout.contains(NOTE), "no note");
}
