//! A program's own RngStreams, as C functions and as a C++ class.

use super::Model;
use crate::support::read;

const TRACE: &str = "c_tests/reference/rngstream_trace.txt";

/// The programs that replay the reference trace go beside the copies, without simrng's own calls.
fn model(tools: &[&str]) -> Option<Model> {
    let model = Model::new(tools)?;
    let setup = "cp ../c_tests/check.h .
        sed '/simrng/d' ../c_tests/classic/trace.c > rngstreams/trace.c
        cp ../c_tests/cxx/trace.cpp class
        sed '/simrng.h/d; /lcgrand.h/d' ../c_tests/cxx/write.cpp > class/write.cpp";
    model.run(setup).runs_clean();
    Some(model)
}

#[track_caller]
fn replays_the_trace(model: &Model, line: &str) {
    model
        .build(line)
        .runs_clean()
        .prints("a.out: switched to simrng");
    let rows = format!("{} rows", read(TRACE).lines().count());
    model
        .run(&format!("./a.out < ../{TRACE}"))
        .succeeds()
        .prints(&rows);
}

#[test]
fn the_c_functions_are_switched_or_supplied() {
    let Some(model) = model(&[]) else { return };
    replays_the_trace(&model, "gcc -O1 rngstreams/*.c");
    replays_the_trace(
        &model,
        "rm rngstreams/RngStream.*; gcc rngstreams/trace.c -lrngstreams",
    );
}

#[test]
fn the_release_that_deletes_by_value_is_switched() {
    let Some(model) = model(&[]) else { return };
    model.run("cd rngstreams; sed -i 's/DeleteStream(RngStream \\*g)/DeleteStream(RngStream g)/; s/(\\*g)->/g->/; s/, free(\\*g), \\*g = 0/, free(g)/' RngStream.*");
    model.write(
        "old.c",
        "#include \"rngstreams/RngStream.h\"
         int main(void) { RngStream g = RngStream_CreateStream(\"g\");
                          int n = RngStream_RandInt(g, 1, 100); RngStream_DeleteStream(g); return n; }",
    );
    model.build("gcc old.c rngstreams/RngStream.c").succeeds();
    // The first number is 0.127011.
    model.run("./a.out").exits(13).says_lines(0);
}

#[test]
fn an_edited_struct_is_told() {
    let Some(model) = model(&[]) else { return };
    model.run("sed -i 's/int Anti;/int id, Anti;/' rngstreams/RngStream.h");
    model.is_told(
        "gcc rngstreams/*.c",
        &["rngstreams/RngStream.c", "still in use"],
    );
}

#[test]
fn the_class_is_switched_in_its_own_fields() {
    let Some(model) = model(&["g++"]) else { return };
    replays_the_trace(
        &model,
        "g++ -Wall -Werror class/trace.cpp class/RngStream.cpp",
    );
}

#[test]
fn a_class_with_other_fields_is_switched_if_every_file_is_compiled() {
    let Some(model) = model(&["g++"]) else { return };
    model
        .run(
            "sed -i 's/Cg/current/g; s/\"current/\"Cg/g' class/RngStream.*; g++ -c class/write.cpp",
        )
        .succeeds();
    replays_the_trace(
        &model,
        "g++ -c class/RngStream.cpp; g++ class/trace.cpp RngStream.o",
    );
    (model.build("g++ write.o RngStream.o").exits(2)).says("write.o uses the class RngStream");
    model.build("g++ class/write.cpp RngStream.o").succeeds();
    model
        .run("./a.out | cmp - ../c_tests/reference/rngstream_write_cxx.txt")
        .succeeds();
}
