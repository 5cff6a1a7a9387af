//! `--vary`, `--designs` and `--template`.

use serde_json::{Value, json};

use crate::lab::{Lab, assert_near};
use crate::support::tools::has_program;
use crate::support::{MPIRUN, repository};

fn names(json: &Value) -> Vec<&str> {
    let designs = json["designs"].as_array().unwrap().iter();
    designs.map(|it| it["name"].as_str().unwrap()).collect()
}

/// A model with a template, the options that make a study of it, and what one machine finds.
pub fn lab_and_study() -> (Lab, &'static str, Value) {
    let lab = Lab::new("read a b < model.in; echo Value $((a * b))$u");
    lab.write("model.in.template", "{a} {b}\n");
    let options = "-n 4 --vary a=1..3 --vary b=2,5 --template model.in.template";
    let json = lab.json(&format!("simrng run {options} --json ./model"));
    (lab, options, json)
}

#[test]
fn a_grid_has_common_random_numbers_and_grows_in_one_folder() {
    let lab = Lab::new("echo $1 $r >> $NOTES/runs; read big < model.in; echo Cost $(($1 + big))$u");
    lab.write("model.in", "mine");
    lab.write("model.in.template", "{S}\n");
    let run = |options: &str| {
        lab.json(&format!("simrng run {options} -o grid --no-recheck --template model.in.template --json -- ./model {{s}}"))
    };
    let first = run("-n 3 --vary s=1,3 --vary S=60,80");
    assert_eq!(
        names(&first),
        ["s=1 S=60", "s=1 S=80", "s=3 S=60", "s=3 S=80"]
    );
    assert_eq!(
        first["designs"][1]["settings"],
        json!({"s": "1", "S": "80"})
    );
    let mean = |design: usize| &first["designs"][design]["figures"][0]["mean"];
    assert_near(mean(3), mean(0).as_f64().unwrap() + 220.0);
    assert_eq!(lab.read("model.in"), "mine");

    // The user's own input, and the order of the names, are free to change.
    lab.write("model.in", "edited");
    let grown = run("-n 4 --vary S=60,80 --vary s=1..3 --csv all.csv --plot all.svg");
    assert_eq!(lab.read("../notes/runs").lines().count(), 24);
    assert_eq!(lab.json("simrng summary grid --json"), grown);
    let csv = lab.read("all.csv");
    assert!(
        csv.starts_with("replication,S,s,Cost\n1,60,1,610.") && csv.lines().count() == 25,
        "{csv}"
    );
    assert!(lab.read("all.svg").contains("s=2"));
    lab.run("simrng summary grid")
        .runs_clean()
        .prints("\nS=80 s=3  830.");
    lab.run("simrng summary grid --show 2")
        .prints("==> S=80 s=3: stdout <==");
    let compared = lab.run("simrng compare grid").runs_clean().stdout;
    assert_eq!(
        (
            compared.matches("excludes 0  ").count(),
            compared.matches("\nCost").count()
        ),
        (1, 5)
    );

    run("-n 2 --vary s=9 --vary S=60");
    assert_eq!(
        lab.json("simrng summary grid --json")["designs"][6]["replications"],
        2
    );
    for file in ["model.in", "model.in.template"] {
        lab.run(&format!("simrng summary grid --csv {file}"))
            .exits(2)
            .says("would be lost");
    }
    let again = "simrng run -o grid --template model.in.template --vary s=1";
    lab.run(&format!("{again} -- ./model {{s}}"))
        .exits(2)
        .says("it varied \"S\", \"s\"");
    lab.write("model.in.template", "1{S}\n");
    lab.run(&format!("{again} --vary S=60 -- ./model {{s}}"))
        .exits(2)
        .says("the template model.in.template");
}

#[test]
fn a_template_may_be_the_standard_input_or_the_program() {
    let lab = Lab::new("read x; echo Value $x$r; echo Own {y}$r");
    lab.write("in.template", "{x}\n");
    lab.write("in", "{x}\n");
    for options in [
        "--template in --stdin in",
        "--template in < in",
        "--template in.template --stdin in.template",
        "--template in.template --stdin in",
    ] {
        let json = lab.json(&format!(
            "simrng run -n 3 --vary x=1,2 --vary y=7 --template model {options} --json ./model"
        ));
        let figures = &json["designs"][1]["figures"];
        assert_eq!(
            [&figures[0]["mean"], &figures[1]["mean"]],
            [22.0, 72.0],
            "{options}"
        );
    }
}

#[test]
fn values_stay_text() {
    let lab = Lab::new(r#"printf '%s\n' "$1" >> $NOTES/seen; echo Value ${#1}$u"#);
    let values = [
        "=1+1",
        "a \"b\" <c>&",
        "../x/y",
        "$(touch hit) {seed}",
        "-5",
        "é",
    ];
    let rows = values.map(|it| format!("\"{}\";0,5\r\n", it.replace('"', "\"\"")));
    lab.write(
        "d.csv",
        format!("\u{feff}Trials;\r\n;\r\nv;w\r\n{}", rows.concat()),
    );
    let command = "simrng run -n 2 -j 1 -o kept --designs d.csv --csv out.csv --plot out.svg --json -- ./model {v} {w}";
    assert_eq!(
        names(&lab.json(command)),
        values.map(|it| format!("v={it} w=0.5"))
    );
    assert_eq!(
        lab.read("../notes/seen"),
        (values.join("\n") + "\n").repeat(2)
    );
    let csv = lab.read("out.csv");
    assert!(
        csv.contains("\n1,'=1+1,0.5,") && csv.contains("\n1,-5,0.5,"),
        "{csv}"
    );
    assert!(lab.read("out.svg").contains("&lt;c&gt;&amp;"));
    lab.run("simrng summary kept --csv d.csv")
        .exits(2)
        .says("it lists the designs");
}

#[test]
fn mistakes_are_refused_before_any_run() {
    let lab = Lab::new("touch $NOTES/ran");
    lab.write("in", "{rate} ${shell}");
    lab.write("in.template", "");
    lab.write("d.csv", "rate,note\n1,a\n");
    for (options, cause) in [
        ("--vary Rate=1 --template in", "They have \"{rate}\"\n"),
        ("--vary shell=1 --template in", "shell is used nowhere"),
        ("--designs d.csv --template in", "note is used nowhere"),
        ("--designs d.csv --vary rate=1", "varied twice"),
        ("--designs none.csv", "cannot read the designs in none.csv"),
        ("--template none", "cannot read the template none"),
        ("--template in --template in.template", "two templates"),
        ("--vary rate=1..9:0 --template in", "never ends"),
        ("--vary rate=1..5000 -n 201 --template in", "at most 200"),
        ("--vary rate=1 --template in --csv in", "would be lost"),
    ] {
        lab.run(&format!("simrng run -o kept {options} ./model"))
            .exits(2)
            .says(cause);
    }
    assert!(!lab.path("../notes/ran").exists() && !lab.path("kept").exists());
}

#[test]
fn a_precision_holds_in_every_design() {
    let lab = Lab::new("echo Value $((100 + $1 * (r % 2)))");
    let json =
        lab.json("simrng run --precision 0.05 --vary spread=1,20 --json -- ./model {spread}");
    // By SciPy, 17 values of 120 and 100 in turn are the fewest that are enough.
    assert_eq!(
        [
            &json["designs"][0]["replications"],
            &json["designs"][1]["replications"]
        ],
        [17, 17]
    );
}

#[test]
fn open_mpi_shares_out_designs_and_replications_together() {
    if !has_program("mpirun") {
        return;
    }
    let (lab, options, json) = lab_and_study();
    lab.run(&format!(
        "{MPIRUN} -n 5 simrng run {options} --part auto -o kept ./model"
    ))
    .succeeds()
    .prints("Part 5/5 has finished 4");
    assert_eq!(lab.json("simrng summary kept --json"), json);
}

#[test]
fn a_part_that_never_ran_is_named_in_each_design() {
    let (lab, options, json) = lab_and_study();
    lab.run(&format!("simrng run {options} --part 2/3 -o kept ./model"))
        .runs_clean();
    lab.run("simrng summary kept")
        .exits(1)
        .says("in a=1 b=2: 3 of 4 replications are missing")
        .says("\"a=3 b=5\"");
    assert_eq!(
        lab.json(&format!("simrng run {options} -o kept --json ./model")),
        json
    );
}

#[test]
fn the_stored_folder_of_a_study_opens_and_is_extended() {
    let lab = Lab::new("");
    let data = repository().join("tests/data/results-v2-study");
    lab.run(&format!("cp -R '{}'/* .", data.display()))
        .succeeds();
    let json = lab.json("simrng summary kept --warm-up 1 --json");
    assert_eq!(
        names(&json),
        ["s=1 S=10", "s=1 S=20", "s=2 S=10", "s=2 S=20"]
    );
    let figures = &json["designs"][3]["figures"];
    assert_eq!([&figures[0]["mean"], &figures[1]["mean"]], [42.0, 2.0]);
    let more = "simrng run -n 5 -o kept --vary s=2,3 --vary S=20 --template model.in.template --json -- ./model {s} {replication}";
    assert_eq!(lab.json(more)["designs"][1]["figures"][0]["mean"], 63.0);
}
