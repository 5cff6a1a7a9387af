//! A faithful copy is switched, and no edit passes in silence.

use super::Model;
use crate::site::{can_run, runnable};

const EDITED: &str = "seems to have been edited";

#[test]
fn a_faithful_copy_is_switched_however_it_is_written() {
    let Some(model) = Model::new(&[]) else { return };
    let setup = "for copy in schrage.c macros.c modern.cpp; do cat faithful/$copy draws.c > $copy; done
        sed 's/^      PROGRAM MODEL/&\\n      DOUBLE PRECISION RAND\\n      EXTERNAL RAND/' ../c_tests/fortran/model.F > model.F";
    model.run(setup).runs_clean();
    for line in runnable([
        "gcc -std=c89 -w schrage.c",
        "gcc -O2 -Wall -Werror macros.c",
        "clang -O2 macros.c",
        "g++ -std=c++17 modern.cpp",
        "gfortran -std=legacy -w model.F faithful/common.f",
        "gfortran -O2 faithful/module.f90",
    ]) {
        model.switches(line).runs_clean();
    }
}

#[test]
fn an_edited_copy_stays_in_use_and_its_line_is_named() {
    let Some(model) = Model::new(&[]) else { return };
    let before_store = |code: &str| format!("s/  zrng.stream. = z;/{code}&/");
    for (edit, line, cause) in [
        (
            "s/^static long zrng/int anti; &/; s/return (z >> 7 | 1) . 16777216.0/return anti ? 0.5 : (z >> 7 | 1) \\/ 16777216.0/",
            21,
            "the variable anti",
        ),
        ("s/= zset/= 2 * zset + 1/", 24, "its setter"),
        ("s/= zset/= zset > 0 ? zset : 1/", 24, "its setter"),
        ("s/return zrng.stream./& - 1/", 26, "its getter"),
        (
            "s/z = zrng.stream./z = zrng[--stream]/",
            10,
            "another stream",
        ),
        ("s/zrng.stream./zrng[stream % 4]/", 10, "stream 4"),
        ("s/20006270/20006271/", 10, "at stream 3"),
        (
            &before_store("{ static long n; z += ++n >> 40; }"),
            20,
            "the variable n",
        ),
        (
            &before_store("if (stream == 2) z ^= 1;"),
            10,
            "Stream 2 goes wrong",
        ),
        (
            &before_store("if (z == 123456789) z = 1;"),
            10,
            "goes wrong",
        ),
        (
            &before_store("if (low == high * 977) z = 1;"),
            20,
            "a condition on this line was false",
        ),
        (
            &before_store("z += !(z - 7777 * 7777);"),
            20,
            "a condition on this line was true",
        ),
        (
            &before_store("{ char *getenv(const char *); if (getenv(\"X\")) z = 1; }"),
            20,
            "getenv",
        ),
    ] {
        model
            .run(&format!(
                "sed '{edit}' lcgrand.c > edited.c; gcc main.c edited.c -o plain"
            ))
            .succeeds();
        model.is_told(
            "gcc main.c edited.c",
            &[&format!("edited.c:{line}: this lcgrand {EDITED}"), cause],
        );
        model
            .run("./plain > expected; ./a.out | cmp - expected")
            .succeeds();
    }
}

#[test]
fn so_does_an_edited_copy_of_each_other_family() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "draw.f",
        "      EXTERNAL RAND\n      PRINT *, RAND(1)\n      END\n",
    );
    model.write(
        "draw.c",
        "double mrand(int);\nint main(void) { return mrand(1) < 0; }",
    );
    model.write(
        "create.c",
        "#include \"RngStream.h\"\nint main(void) { return !RngStream_CreateStream(\"\"); }",
    );
    model.write(
        "create.cpp",
        "#include \"RngStream.h\"\nint main() { RngStream g; }",
    );
    let streams = ("gcc -Irngstreams create.c", "rngstreams/RngStream.c");
    let (mrand, fortran) = (
        ("gcc draw.c", "mrand.c"),
        ("gfortran -fopenmp draw.f", "rand.f"),
    );
    let before_store = |code: &str| format!("s/^      ZRNG(ISTRM) = Z/{code}\\n&/");
    for ((compile, copy), edit, cause) in [
        (mrand, "s/810728/810729/", "its multipliers"),
        (mrand, "s/1772212344/7/", "default seeds"),
        (mrand, "s/return (s/return 1 - (s/", "does not end by"),
        (mrand, "s/s.2. > s.5./s[2] >= s[5]/", "does not end by"),
        (mrand, "s/= seed.i.;/= seed[i]++;/", "changes an argument"),
        (
            fortran,
            "s/.*= IZSET/&\\n      IZSET = IZSET + 1/",
            "changes an argument",
        ),
        (fortran, "s/1973272912/1973272913/", "default seeds"),
        (
            fortran,
            &(before_store("      IF (IANTI .EQ. 1) Z = MODLUS - Z")
                + "; s|SAVE ZRNG|&\\n      COMMON /FLAGS/ IANTI|"),
            "the variable IANTI",
        ),
        (
            fortran,
            &(before_store("      N = N + 1\\n      Z = Z + N \\/ 99999999")
                + "; s/SAVE ZRNG/&, N/"),
            "the variable N",
        ),
        (
            fortran,
            &before_store("!$    IF (LOW .EQ. 977 * HIGH) Z = 1"),
            "a condition",
        ),
        (streams, "s/{12345,/{54321,/", "package seed"),
        (streams, "s/Bg, 76/Bg, 77/", "this copy of RngStreams"),
        (
            streams,
            "s/.*Ig, seed.*/& seed[0]++;/",
            "changes an argument",
        ),
        (streams, "s/= incp;/= incp \\& 1;/", "its IncreasedPrecis"),
        (
            streams,
            "s/strcpy(.*/strncpy(calloc(16, 1), name, 15);/",
            "whole name",
        ),
        (
            ("g++ -Iclass create.cpp", "class/RngStream.cpp"),
            "s/anti = incPrec = false/&; anti = name == \"service\"/",
            "depend on its name",
        ),
        (streams, "s/j - i + 1.0/j - i/", "its RandInt"),
    ] {
        if can_run(compile) {
            let edited = copy.replace('.', "_edited.");
            model
                .run(&format!("sed '{edit}' {copy} > {edited}"))
                .succeeds();
            model.is_told(&format!("{compile} {edited} -lm"), &[EDITED, cause]);
        }
    }
}

#[test]
fn a_doubt_names_its_true_cause_and_remedy() {
    let Some(model) = Model::new(&["gfortran"]) else {
        return;
    };
    model.write(
        "draw.c",
        "double mrand(int);\nint main(void) { return mrand(1) < 0; }",
    );
    model.is_told(
        "gcc -fsingle-precision-constant draw.c mrand.c -lm",
        &["only if it is compiled without -fsingle-precision-constant"],
    );
    let setup =
        "sed 's/^      RAND = .*/&\\n      ISTRM = 1/' rand.f > next.f; echo '      END' >> next.f";
    model.run(setup).succeeds();
    model.is_told("gfortran next.f", &["RAND changes the stream number"]);
}

#[test]
fn a_field_with_the_name_of_the_table_is_not_the_table() {
    let Some(model) = Model::new(&[]) else { return };
    let code = "struct event { long zrng; } e = {.zrng = 1}; long f(struct event *p) { return e.zrng + p->zrng; }";
    model.run(&format!("echo '{code}' >> whole.c")).succeeds();
    model.switches("gcc whole.c");
}

#[test]
fn a_doubt_can_be_accepted_and_does_not_wear_off() {
    let Some(model) = Model::new(&[]) else { return };
    (model.switches_anyway("gcc -c wrong.c; gcc main.c wrong.o"))
        .prints("doubts that you accepted")
        .prints(EDITED);
    model.build("gcc main.c wrong.o").exits(1).prints(EDITED);
    (model
        .run("rm -r ~/.cache; simrng build -- gcc main.c wrong.o")
        .exits(1))
    .prints("nothing shows that its copy was faithful");
}

#[test]
fn another_file_that_uses_the_table_is_a_doubt() {
    let Some(model) = Model::new(&[]) else { return };
    model.run("sed 's/^static long zrng/long zrng/; s/zrng/seeds/' lcgrand.c | sed s/zrng/seeds/ > open.c");
    model.write(
        "rewind.c",
        "extern long seeds[];\nvoid restart(void) { seeds[1] = 1; }",
    );
    model.write("idle.c", "int idle(int seeds) { return seeds; }");
    model.write(
        "rewind.f",
        "      SUBROUTINE AGAIN\n      COMMON /SEEDS/ K(3)\n      K(1) = 1\n      END\n      END\n",
    );
    model.switches("gcc main.c open.c idle.c");
    for line in runnable([
        "gcc main.c open.c rewind.c",
        "gcc -c open.c rewind.c; gcc main.c open.o rewind.o",
        "gcc -flto -c open.c rewind.c; gcc main.c open.o rewind.o",
        "gfortran -std=legacy -w -c rewind.f faithful/common.f; gfortran rewind.o common.o",
    ]) {
        model
            .build(line)
            .exits(1)
            .prints("  rewind.")
            .prints("uses the copy's own table of seeds")
            .prints(if line.starts_with("gfortran") {
                "such as RANDST,"
            } else {
                "such as lcgrandst,"
            });
    }
}

#[test]
fn a_check_must_run_a_program_that_its_own_build_made() {
    let Some(model) = Model::new(&[]) else { return };
    let setup = "mkdir ~/bin; simrng build -- gcc main.c lcgrand.c -o old; cp old ~/bin/model";
    model.run(setup).succeeds();
    for (check, copy) in [
        ("model", "wrong.c"),
        ("./old", "wrong.c"),
        ("'cp old model; ./model'", "lcgrand.c"),
    ] {
        (model
            .run(&format!(
                "PATH=$PATH:~/bin simrng build --check {check} -- gcc main.c {copy} -o model"
            ))
            .exits(1))
        .prints("which this build did not make")
        .expect(|it| !it.stdout.contains("identical"), "no such word");
    }
    let library = crate::support::prefix().join("lib/libsimrng.a");
    let line = format!(
        "simrng build --check ./a.out -- gcc main.c '{}' -lpthread -ldl -lm",
        library.display()
    );
    model
        .run(&line)
        .succeeds()
        .prints("a.out already draws from simrng in its own build");
}

#[test]
fn a_check_lifts_no_doubt_that_it_could_not_see() {
    let Some(model) = Model::new(&[]) else { return };
    model.run(
        "sed 's/^static long zrng/int anti; &/; s/return (z/if (anti) return 0.5; &/' lcgrand.c > anti.c
         echo 'void restart(void) { zrng[1] = 1; }' | cat lcgrand.c - > rewind.c",
    );
    let check = |a: &str, b: &str| {
        model
            .run(&format!(
                "simrng build --check ./a -- sh -c 'gcc main.c {a} -o a; gcc main.c {b} -o b'"
            ))
            .exits(1)
    };
    check("lcgrand.c", "wrong.c")
        .prints("a: switched to simrng")
        .prints("b: not switched");
    check("rewind.c", "rewind.c")
        .prints("a: switched to simrng")
        .prints("b: draws from simrng in");
    (check("anti.c", "lcgrand.c")
        .prints("Not switched")
        .prints("anti.c:21"))
    .expect(|it| !it.stdout.contains("identical"), "no such word");
}
