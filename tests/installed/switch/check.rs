//! `--check`.

use super::Model;
use crate::support::Outcome;

const IDENTICAL: &str = "The output is identical";

/// Runs a check that must not pass, and must leave the folder as it was.
#[track_caller]
fn refused(model: &Model, arguments: &str, code: i32) -> Outcome {
    let listing = || {
        model
            .run("find . -printf '%p %T@\\n' -type f -exec cksum {} + | sort")
            .stdout
    };
    let before = listing();
    let outcome = model.run(&format!("simrng build {arguments}")).exits(code);
    assert_eq!(listing(), before);
    outcome
}

#[test]
fn a_faithful_copy_passes_despite_old_objects_and_an_old_output_file() {
    let Some(model) = Model::new(&[]) else { return };
    model
        .run("make; echo stale > mm1.out; echo 150000 > mm1.in")
        .succeeds();
    (model.run("simrng build --check ./mm1 -- make").succeeds())
        .prints("The output is identical: standard output, mm1.out and the exit status, 0.")
        .prints("draws from simrng: 300000.")
        .prints("s with its own generator, and")
        .prints("streams 1 and 2 share 50000 numbers")
        .prints("mm1: switched to simrng");
    model
        .run("grep -qx stale mm1.out; SIMRNG_REPORT=1 ./mm1")
        .succeeds()
        .reports_draws();
}

#[test]
fn each_edit_is_found_with_its_likely_cause() {
    let Some(model) = Model::new(&[]) else { return };
    // The old objects and program are of the faithful copy, and look up to date.
    model.run("cp lcgrand.c faithful.c; make; ./mm1").succeeds();
    for (edit, cause) in [
        ("s/MULT2 26143/MULT2 1/", "its multiplier"),
        (
            "s|(z >> 7 . 1) / 16777216.0|z / 2147483647.0|",
            "the top 24 bits",
        ),
        ("s/(z >> 7 | 1)/(& + 1)/", "does not end with"),
        ("s/{1, /{/", "table of default seeds"),
    ] {
        model.run(&format!(
            "sed '{edit}' faithful.c > lcgrand.c; touch -r faithful.c lcgrand.c"
        ));
        refused(&model, "--check ./mm1 -- make", 1)
            .prints("The output is different")
            .prints("In mm1.out, line 2:\n    own generator: Average delay 0.")
            .prints(cause);
    }
}

#[test]
fn a_helper_that_rewinds_the_table_is_found_if_it_matters() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "rewind.c",
        "#include <stdio.h>\n#include \"lcgrand.c\"\nvoid restart(void) { zrng[1] = 1973272912; }
         int main(int count, char **words) { lcgrand(1); if (count > 1) restart();
                                             printf(\"%f\\n\", lcgrand(1)); return 0; }",
    );
    let cause = "rewind.c:3: restart uses the copy's own table of seeds";
    (refused(&model, "--check './a.out again' -- gcc rewind.c", 1))
        .prints("own generator: 0.400528\n    simrng:        0.613585")
        .prints(cause);
    model.build("gcc rewind.c").exits(1).prints(cause);
    model
        .run("simrng build --check ./a.out -- gcc rewind.c")
        .succeeds()
        .prints(cause);
}

#[test]
fn a_program_that_differs_from_itself_is_recognised() {
    let Some(model) = Model::new(&[]) else { return };
    // The program's own process number stands in for a clock that never repeats.
    model.run("sed 's/12345/getpid()/; s/<stdio.h>/&\\n#include <unistd.h>/' main.c > clock.c");
    (refused(&model, "--check ./a.out -- gcc clock.c lcgrand.c", 1))
        .prints("differs from itself")
        .prints("In standard output, line 3");
    (refused(&model, "--check './mm1; date +%N >> mm1.out' -- make", 1))
        .prints("differs from itself")
        .prints("differs only in those same places");
}

#[test]
fn the_exit_status_and_the_set_of_files_are_compared() {
    let Some(model) = Model::new(&[]) else { return };
    let is_right = "./a.out | grep -q ^0.4005";
    (refused(
        &model,
        &format!("--check '! {is_right} || touch new' -- gcc main.c wrong.c"),
        1,
    ))
    .prints("In new:\n    own generator: (not written)");
    (refused(
        &model,
        &format!("--check '! {is_right}' -- gcc main.c wrong.c"),
        1,
    ))
    .prints("Only the exit status differs");
    model
        .run("simrng build --check './mm1; exit 1' -- make")
        .succeeds()
        .prints("exit status, 1.");
}

#[test]
fn a_check_that_proves_nothing_does_not_pass() {
    let Some(model) = Model::new(&[]) else { return };
    model.run("make; cp mm1 ../old").succeeds();
    refused(&model, "--check ~/old -- make", 1).prints("drew no number from simrng");
    refused(&model, "--check './mm1 > /dev/null; rm mm1.out' -- make", 1).prints("wrote nothing");
    refused(&model, "--check ./mm1 -- make CC=$(command -v gcc)", 1)
        .prints("lcgrand.o holds its own");
}

#[test]
fn a_check_command_that_fails_or_hangs_is_an_error() {
    let Some(model) = Model::new(&[]) else { return };
    for (arguments, cause) in [
        ("'rm mm1.in; ./mm1'", "mm1.in cannot be read"),
        ("./mm2", "not found"),
        ("'./mm1; exit 3'", "--ok-status"),
        ("'sleep 600' --timeout 0.1", "did not end within 0.1 s"),
    ] {
        (refused(&model, &format!("--check {arguments} -- make"), 2))
            .says("with the program's own generator")
            .says(cause);
    }
    model
        .run("simrng build --check './mm1; exit 3' --ok-status 3 -- make")
        .succeeds();
}

#[test]
fn both_runs_get_standard_input_and_may_print_their_folder() {
    let Some(model) = Model::new(&[]) else { return };
    (model.run("echo 7 > count; simrng build --check 'cat > mm1.in; pwd; ./mm1' -- make < count"))
        .succeeds()
        .prints("draws from simrng: 14.");
}

#[test]
fn files_with_no_source_or_outside_the_folder_are_copied() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "Makefile",
        "mm1: mm1.o ../lib/lcgrand.c\n\tgcc -o mm1 $^ -lm\n",
    );
    model
        .run("gcc -c mm1.c; rm mm1.c; mkdir ../lib; mv lcgrand.c ../lib")
        .succeeds();
    model
        .run("simrng build --check ./mm1 -- make")
        .succeeds()
        .prints(IDENTICAL);
    model.run("test -e mm1.o").succeeds();
}

#[test]
fn absolute_paths_and_an_old_cmake_cache_do_not_lead_to_the_users_folder() {
    let Some(model) = Model::new(&["cmake"]) else {
        return;
    };
    model.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.13)\nproject(model C)
         add_executable(mm1 mm1.c lcgrand.c)\ntarget_link_libraries(mm1 m)",
    );
    model
        .run("cmake -B build; cmake --build build; cp lcgrand.c faithful.c")
        .succeeds();
    model
        .run("touch mm1.c; simrng build -- make -C build")
        .exits(1)
        .prints("remove CMakeCache.txt");
    model.run("cp wrong.c lcgrand.c");
    refused(&model, "--check $PWD/build/mm1 -- make -C build", 1).prints("its multiplier");
    model
        .run("cp faithful.c lcgrand.c; simrng build --check build/mm1 -- make -C build")
        .succeeds();
    model.run("SIMRNG_REPORT=1 build/mm1").reports_draws();
}

#[test]
fn no_overlap_is_claimed_only_where_it_was_looked_for() {
    const CLAIM: &str = "No overlap";
    let Some(model) = Model::new(&[]) else { return };
    (model.run("simrng build --check ./mm1 -- make").succeeds()).prints(CLAIM);
    model.write(
        "reseeds.c",
        "#include <stdio.h>\n#include \"lcgrand.c\"
         int main(void) { float sum = 0;
                          for (int seed = 1; seed < 200000; seed++) { lcgrandst(seed, 1); sum += lcgrand(1); }
                          printf(\"%f\\n\", sum); return 0; }",
    );
    let outcome = model.run("simrng build --check ./a.out -- gcc reseeds.c");
    (outcome.succeeds().prints(IDENTICAL)).expect(|it| !it.stdout.contains(CLAIM), "no such claim");
}

#[test]
fn a_program_that_writes_to_the_real_folder_stops_the_check_before_simrng_runs() {
    let Some(model) = Model::new(&[]) else { return };
    (model.run("simrng build --check './a.out | tee $HOME/model/kept' -- gcc main.c wrong.c"))
        .exits(2)
        .says("model/kept was written while the check was running");
    model
        .run("gcc main.c wrong.c; ./a.out | cmp - kept")
        .succeeds();
}

#[test]
fn any_change_to_the_real_folder_by_either_run_stops_the_check() {
    let Some(model) = Model::new(&[]) else { return };
    for (change, complaint) in [
        ("rm -f $HOME/model/mm1.in", "mm1.in was removed"),
        ("touch $HOME/model/simrng.log", "simrng.log was written"),
        (
            "[ ! -e $HOME/ran ] || touch $HOME/model/late; touch $HOME/ran",
            "late was written",
        ),
    ] {
        let check = format!("simrng build --check './a.out; {change}' -- gcc main.c lcgrand.c");
        model.run(&check).exits(2).says(complaint);
    }
}

#[test]
fn an_archive_keeps_the_members_that_the_build_does_not_make() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "Makefile",
        "mm1: libs.a\n\tgcc -o mm1 libs.a -lm\nlibs.a: lcgrand.o\n\tar r libs.a lcgrand.o\n",
    );
    model
        .run("gcc -c mm1.c; ar r libs.a mm1.o; rm mm1.c mm1.o; make")
        .succeeds();
    (model.run("simrng build --check ./mm1 -- make").succeeds()).prints("From now on");
    model.run("ar t libs.a").prints("mm1.o");
    model.run("SIMRNG_REPORT=1 ./mm1").reports_draws();
}

#[test]
fn a_fortran_line_that_the_copys_path_makes_too_long_is_explained() {
    const CAUSE: &str = "holds the absolute path of your folder";
    let Some(model) = Model::new(&["gfortran"]) else {
        return;
    };
    let setup = r#"printf "      OPEN(5,FILE=\n     &'$PWD/mm1.in',%20s\n      END\n" "STATUS='OLD')" > open.f
        printf "char *name = \"$PWD/mm1.in\", *other = \"$PWD/mm1.out\"; wrong" > broken.c
        echo wrong > broken.f"#;
    model.run(setup).succeeds();
    refused(&model, "--check ./a.out -- gfortran open.f rand.f", 2)
        .says(&format!("open.f {CAUSE}"))
        .says("Write a relative path");
    for build in ["gcc broken.c", "gfortran broken.f"] {
        refused(&model, &format!("--check ./a.out -- {build}"), 2)
            .expect(|it| !it.stderr.contains(CAUSE), "no word of a path");
    }
}

#[test]
fn an_old_output_file_that_stops_the_program_is_mentioned() {
    let Some(model) = Model::new(&[]) else { return };
    model.write("old", "");
    refused(&model, "--check 'set -C; ./mm1 > old' -- make", 2).says("an old output file");
}
