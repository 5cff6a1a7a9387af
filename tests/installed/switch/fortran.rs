//! Each way in which a Fortran program holds and calls `RAND`.

use super::Model;

/// `apart.f` has three routines and no entries, and gives wrong numbers.
fn model() -> Option<Model> {
    let model = Model::new(&["gfortran"])?;
    let setup = "cp ../c_tests/fortran/model.F .; cp ../c_tests/fortran/rand.f apart.f
        gfortran -E -P -DDECLARED model.F > main.f";
    model.run(setup).runs_clean();
    Some(model)
}

#[test]
fn a_separate_pasted_or_included_copy_is_switched() {
    let Some(model) = model() else { return };
    model.write("include.f", "      INCLUDE 'apart.f'\n");
    for line in [
        "gfortran -O2 -c main.f rand.f; gfortran main.o rand.o",
        "gfortran -O2 -flto -std=f95 main.f apart.f",
        "cat main.f apart.f > pasted.f; gfortran -O2 pasted.f",
        "cat main.f include.f > included.f; gfortran -O2 -std=f95 included.f",
    ] {
        model.switches_anyway(line).runs_clean();
    }
}

#[test]
fn calls_that_lack_external_reach_simrng() {
    let Some(model) = model() else { return };
    for line in [
        "gfortran model.F rand.f",
        "gfortran -c model.F; gfortran -static model.o",
    ] {
        model.switches(line).prints("no EXTERNAL RAND");
    }
    model.build("gfortran ../examples/queue.f").succeeds();
    model.run("./a.out").prints_the_queue();
}

#[test]
fn flags_that_change_how_routines_are_called_are_followed() {
    let Some(model) = model() else { return };
    for flags in [
        "-fdefault-real-8",
        "-fdefault-integer-8",
        "-ff2c",
        "-fno-underscoring",
    ] {
        model.switches(&format!("gfortran {flags} main.f rand.f"));
    }
    model.switches("gfortran -fdefault-real-8 main.f");
}

#[test]
fn double_precision_is_switched_or_told() {
    let Some(model) = model() else { return };
    model.run(
        "sed 's/^ *EXTERNAL RAND/      IMPLICIT DOUBLE PRECISION (A-H, O-Z)\\n&/' main.f > double.f
         sed 's/REAL FUNCTION/DOUBLE PRECISION FUNCTION/' rand.f > wide.f",
    );
    model.switches("gfortran double.f wide.f");
    model.switches("gfortran double.f");
    model.is_told(
        "gfortran double.f rand.f",
        &["double.f:", "garbage", "`REAL RAND`"],
    );
}

#[test]
fn a_copy_may_use_a_module_from_another_file_on_the_line() {
    let Some(model) = model() else { return };
    model.run("sed 5q faithful/module.f90 > kinds.f90; sed 1,5d faithful/module.f90 > modern.f90");
    model.switches("gfortran -O2 kinds.f90 modern.f90");
}

#[test]
fn other_generators_called_rand_are_left_alone() {
    let Some(model) = model() else { return };
    model.write(
        "own.f90",
        "call srand(7)\nprint *, rand(1), rand(0), rand()\nend\n",
    );
    model.write(
        "seeded.f90",
        "function rand(iseed)\niseed = mod(iseed * 5, 97)\nrand = iseed / 97.0\nend
         external rand\nk = 3\nprint *, rand(k)\nend\n",
    );
    for file in ["own.f90", "seeded.f90"] {
        model
            .build(&format!("gfortran {file}"))
            .exits(1)
            .prints("a.out: built as before");
        model
            .run(&format!("gfortran {file} -o before; cmp a.out before"))
            .succeeds();
    }
    model.is_told(
        "gfortran own.f90 rand.f",
        &["own.f90:2", "Add `EXTERNAL RAND`"],
    );
}

#[test]
fn an_edited_copy_of_another_name_or_an_extra_entry_is_told() {
    let Some(model) = model() else { return };
    model.run(
        "sed 's/\\bRAND\\b/UNIF/; s/RANDST/SET/; s/IRANDG/IGET/; s/24112/24113/' rand.f > renamed.f
         echo '      END' >> renamed.f
         sed 's/^      END$/      ENTRY RESET(ISTRM)\\n      ZRNG(ISTRM) = 1\\n&/' rand.f > extra.f",
    );
    model.is_told(
        "gfortran renamed.f",
        &["renamed.f:", "UNIF looks like a copy of RAND"],
    );
    model.is_told(
        "gfortran main.f extra.f",
        &["extra.f:31", "RESET is an entry"],
    );
}
