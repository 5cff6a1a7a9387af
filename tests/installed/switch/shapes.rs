//! Each way in which a C or C++ program holds `lcgrand` and `mrand`.

use super::Model;
use crate::site::{can_run, runnable};

const STRICT: &str = "-Wall -Wextra -Werror -pedantic";

#[test]
fn a_separate_pasted_or_included_copy_is_switched() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    for line in runnable([
        &*format!("gcc -O2 -std=c89 {STRICT} separate.c generator.c"),
        &format!("clang -O2 {STRICT} -DREAL=double pasted.c"),
        "gcc -O2 -c separate.c generator.c -DREAL=double; gcc separate.o generator.o",
        "gcc -O3 -std=c89 old_style.c",
        "gcc -O2 -DSTORAGE=static included.c",
        "g++ -O2 in_header.c",
        "sed \"s/$/\\r/; 1s/^/\\/* caf\\xe9 *\\//\" pasted.c > dos.c; gcc -O2 dos.c",
        "echo \"#include GENERATOR\" | cat - draws.c > macro.c; gcc -DGENERATOR=\\\"lcgrand.c\\\" macro.c",
    ]) {
        model.switches_anyway(line).runs_clean();
    }
}

#[test]
fn edited_types_are_switched() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model.run(
        "sed 's/^long lcgrandgt/unsigned long lcgrandgt/; s/long zset/int zset/; s/^float/real/' lcgrand.c > typed.c
         echo 'typedef double real;' | cat - typed.c draws.c > program.c",
    );
    for line in runnable(["gcc -O2 program.c", "g++ -O2 program.c"]) {
        model.switches(line);
    }
}

#[test]
fn a_copy_that_takes_no_stream_gets_the_line_to_change() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "one.c",
        "static long z = 1;\nfloat lcgrand(void) { return (z = z * 5 % 7) / 7.0; }\nint main(void) { return lcgrand() > 1; }",
    );
    model.is_told(
        "gcc one.c",
        &["one.c:2: lcgrand is still in use", "`float lcgrand(int)`"],
    );
}

#[test]
fn a_namespace_or_a_class_with_shared_seeds_is_switched() {
    let Some(model) = Model::new(&["g++"]) else {
        return;
    };
    model.run(
        "(echo 'namespace sim { namespace {'; cat lcgrand.c; echo '}} using namespace sim;'; cat draws.c) > space.cpp
         echo 'struct Rng { static float lcgrand(int); void lcgrandst(long, int); long lcgrandgt(int);
                            static long zrng[]; } rng;' > member.cpp
         sed 's/^static long zrng/long Rng::zrng/; s/^\\([a-z]* \\)lcgrand/\\1Rng::lcgrand/' lcgrand.c >> member.cpp
         sed s/lcgrand/rng.lcgrand/ draws.c >> member.cpp",
    );
    model.switches("g++ -O2 space.cpp");
    model
        .switches("g++ -O2 member.cpp")
        .prints("Rng::lcgrand at member.cpp:12");
}

#[test]
fn seeds_that_belong_to_an_object_or_a_thread_are_not_merged() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model.run(
        "(echo 'struct Rng {'; sed 's/^static long zrng../long zrng[4]/' lcgrand.c; echo '} rng;') > object.cpp
         sed s/lcgrand/rng.lcgrand/ draws.c >> object.cpp
         sed 's/^static long/static __thread long/' lcgrand.c > thread.c",
    );
    let remedy = "make it a plain function";
    if can_run("g++") {
        model.is_told(
            "g++ object.cpp",
            &["object.cpp:11: Rng::lcgrand", "each object", remedy],
        );
    }
    model.is_told(
        "gcc main.c thread.c",
        &["thread.c:10: lcgrand", "each thread", remedy],
    );
}

#[test]
fn a_member_that_only_passes_the_call_on_is_left_as_it_is() {
    let Some(model) = Model::new(&["g++"]) else {
        return;
    };
    model.write(
        "shift.h",
        "struct Shifted { float lcgrand(int stream) { return ::lcgrand(stream + 2); } };\n",
    );
    model.run(
        "sed 's/lcgrand(3)/Shifted().lcgrand(1)/' draws.c | cat lcgrand.c shift.h - > shift.cpp",
    );
    model.switches("g++ shift.cpp");
}

#[test]
fn a_renamed_copy_is_switched_only_if_it_is_the_textbooks() {
    let Some(model) = Model::new(&[]) else { return };
    model.run("cat lcgrand.c draws.c | sed s/lcgrand/LCGrand/ > renamed.c");
    model
        .switches("gcc -O2 renamed.c")
        .prints("LCGrand at renamed.c:10");
    for edit in [
        "s/24112/24113/",
        "s/return (z/return 1 - (z/",
        "s/{1, /{/; s/270}/270, 1}/",
    ] {
        model.run(&format!("sed '{edit}' renamed.c > edited.c"));
        let parts = [
            "edited.c:10: LCGrand looks like a copy of lcgrand",
            "name its functions",
        ];
        model.is_told("gcc -O2 edited.c", &parts);
    }
}

#[test]
fn a_second_copy_under_another_name_spoils_the_switch() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model.write(
        "other.cpp",
        "struct Other {\n long z[3];\n Other() : z{1973272912, 281629770, 20006270} {}\n} other;",
    );
    if can_run("g++") {
        model.is_told(
            "g++ main.c lcgrand.c other.cpp",
            &["not switched in full", "other.cpp:3"],
        );
    }
    model.write("hex.c", "long z[] = {0x759dc150, 0x10c9544a, 0x131457e};");
    model.is_told(
        "gcc -c hex.c; gcc main.c lcgrand.c hex.o",
        &["hex.c:1: z looks like a copy"],
    );
}

#[test]
fn default_seeds_that_are_only_given_to_the_setter_are_no_copy() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "seeds.c",
        "void lcgrandst(long, int);
         const long seeds[] = {1973272912, 281629770, 20006270};
         void restart(int k) { lcgrandst(seeds[k], 1); }",
    );
    model.switches("gcc -c seeds.c; gcc main.c lcgrand.c seeds.o");
}

#[test]
fn copies_that_had_seeds_of_their_own_are_doubted() {
    let Some(model) = Model::new(&[]) else { return };
    model.run(
        "sed 's/^\\(float\\|void\\|long\\)/static \\1/' lcgrand.c > private.h
         echo '#include \"private.h\"' | tee idle.c second.c | cat - draws.c > first.c
         echo 'float other(void) { return lcgrand(1); }' >> second.c",
    );
    model.switches("gcc -c first.c idle.c; gcc first.o idle.o");
    (model.build("gcc first.c second.c").exits(1))
        .prints("2 copies of lcgrand")
        .prints("private.h:10 in second.c");
}

#[test]
fn a_program_with_no_copy_gets_the_types_that_it_declares() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    for line in runnable([
        "gcc separate.c",
        "gcc -DREAL=double -c separate.c; gcc separate.o",
        "g++ separate.c",
    ]) {
        model.switches(line).prints("no copy of its own");
    }
    model.build("gcc ../examples/queue.c -lm").succeeds();
    model.run("./a.out").prints_the_queue();
}

#[test]
fn a_wrong_declaration_never_ends_in_silent_garbage() {
    let Some(model) = Model::new(&[]) else { return };
    model.is_told(
        "gcc -DREAL=double main.c lcgrand.c",
        &["main.c:7", "garbage", "`float lcgrand`"],
    );
    model.run("sed 's/long zset/int zset/' main.c > narrow.c; gcc -DREAL=double -c main.c");
    for (line, cause) in [
        (
            "gcc narrow.c",
            "narrow.c:8 does not declare it with the original's types",
        ),
        ("gcc -w draws.c", "draws.c:8 does not declare it"),
        ("gcc main.o", "main.o was not compiled through simrng build"),
    ] {
        model.build(line).exits(2).says(cause);
        model.run("test ! -e a.out").succeeds();
    }
}

#[test]
fn another_generator_called_mrand_is_left_alone() {
    let Some(model) = Model::new(&[]) else { return };
    model
        .run("simrng build --accept-doubts -- gcc other_names.c")
        .succeeds()
        .prints("this mrand was left alone");
    model.run("./a.out").prints("0.400528 4");
}

#[test]
fn a_models_own_write_and_close_are_not_called_by_simrng() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "shop.c",
        "void abort(void);\nvoid write(void) { abort(); }\nvoid close(void) { abort(); }",
    );
    model
        .run("simrng build --check ./a.out -- gcc main.c lcgrand.c shop.c")
        .succeeds();
}

#[test]
fn a_link_for_another_machine_names_the_remedy() {
    let Some(model) = Model::new(&["x86_64-w64-mingw32-gcc"]) else {
        return;
    };
    model
        .build("x86_64-w64-mingw32-gcc whole.c")
        .exits(2)
        .says("Give simrng build --prefix");
}

#[test]
fn unrelated_code_builds_to_the_same_bytes() {
    let Some(model) = Model::new(&[]) else { return };
    model.write("dice.c", "int mrand(int sides) { return 7 % sides; }");
    model.write(
        "game.c",
        "int mrand(int);\nint main(void) {\n#if 0\n lcgrand(1);\n#endif\n return mrand(7); }",
    );
    let line = "gcc -g -c dice.c; gcc -g game.c dice.o";
    model
        .run(&format!("{line}; mv a.out before; mv dice.o before.o"))
        .succeeds();
    model.build(line).exits(1).prints("a.out: built as before");
    model
        .run("cmp a.out before; cmp dice.o before.o")
        .succeeds();
}

#[test]
fn copies_that_would_share_their_seeds_are_told() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model.write(
        "twice.cpp",
        "namespace a {\n#include \"lcgrand.c\"\n}\nnamespace b {\n#include \"lcgrand.c\"\n}
         int main() { return a::lcgrand(1) != b::lcgrand(1); }",
    );
    for line in runnable(["g++ twice.cpp", "gfortran main.c lcgrand.c rand.f"]) {
        model.build(line).exits(1).prints("It had 2 copies");
    }
    model.run("cat lcgrand.c > pointer.c; echo 'void *seeds = zrng;' >> pointer.c");
    (model.build("gcc main.c pointer.c").exits(1)).prints("seeds uses the copy's own table");
}

#[test]
fn a_copy_that_counts_its_calls_is_kept() {
    let Some(model) = Model::new(&[]) else { return };
    model.run("(echo 'long calls;'; sed 's/return (z >> 7/calls++; &/' lcgrand.c) > counts.c");
    model.is_told("gcc main.c counts.c", &["it uses the variable calls"]);
}
