//! No option, and no path in a model's input, costs the user a file.

use crate::lab::Lab;

const DATA: &str = "replication,demand\n1,20\n";

#[test]
fn no_report_is_written_over_an_input_under_any_name() {
    let lab = Lab::new(
        r#"read word; [ $r != 3 ] || cat late.csv ../outside.csv $1 $FAR/far.csv > /dev/null; cat data.csv plan.svg; echo Value $u"#,
    );
    lab.write("data.csv", DATA);
    lab.run("for name in late.csv ../outside.csv plan.svg answers ../named ../notes/far.csv; do echo $name > $name; done
        ln -s data.csv soft; ln data.csv hard; ln -s . here").succeeds();
    let contents = || {
        lab.run("cksum model *.* answers ../*.csv ../named $NOTES/far.csv")
            .stdout
    };
    let before = contents();
    let run = |options: &str| {
        format!(
            "FAR=$NOTES simrng run -n 3 --input . --input ../outside.csv --stdin answers {options} ./model ../named"
        )
    };
    lab.run(&[run("-o a"), run("-o b")].join(";")).succeeds();
    let files = [
        "data.csv",
        "$PWD/../work/data.csv",
        "soft",
        "hard",
        "here/data.csv",
        "late.csv",
        "../outside.csv",
        "../named",
        "answers",
        "model",
    ];
    let options = files.map(|file| format!("--csv {file}"));
    for option in options
        .iter()
        .map(String::as_str)
        .chain(["--plot plan.svg", "--plot soft"])
    {
        for command in [
            run(option),
            run(&format!("-o a {option}")),
            format!("simrng summary a {option}"),
            format!("simrng compare a b {option}"),
        ] {
            lab.run(&command).exits(2).says("would be lost");
        }
    }
    for command in [
        run("--csv $NOTES/far.csv"),
        "simrng run -n 2 --csv answers ./model < answers".into(),
        "cat answers | simrng run -n 2 --csv answers ./model".into(),
        "simrng run -n 2 --input plan.svg --stdin answers --csv data.csv ./model".into(),
    ] {
        lab.run(&command).exits(2).says("would be lost");
    }
    assert_eq!(contents(), before);
    // The input is known from elsewhere too, and after it has been edited.
    (lab.run("echo 2,30 >> data.csv; cd ..; simrng summary work/a --csv work/data.csv")
        .exits(2))
    .says("the program's input");
}

#[test]
fn no_report_is_written_over_kept_results_or_over_another_report() {
    let lab = Lab::new("echo Value $u");
    lab.run("simrng run -n 3 -o a ./model; simrng run -n 3 -o b ./model; mkdir empty
        ln -s a/experiment.txt soft; ln a/simrng-logs/*.log hard; ln -s a/simrng-logs/new.log dangling").succeeds();
    let before = lab.run("cksum a/*.txt a/*/*").stdout;
    for file in [
        "a/experiment.txt",
        "a/simrng-logs/*.log",
        "a/simrng-logs/new.log",
        "soft",
        "hard",
        "dangling",
    ] {
        for command in [
            "summary a #",
            "summary b #",
            "compare b a #",
            "run -o a # ./model",
            "run # ./model",
        ] {
            let command = command.replace('#', &format!("--csv {file}"));
            (lab.run(&format!("simrng {command}")).exits(2)).says("belongs to a results folder");
        }
    }
    for options in ["-o empty --csv empty/experiment.txt", "-o new --csv new"] {
        (lab.run(&format!("simrng run {options} ./model")).exits(2))
            .says("belongs to a results folder");
    }
    (lab.run("simrng summary a --csv x.svg --plot ./x.svg")
        .exits(2))
    .says("the same place");
    assert_eq!(lab.run("cksum a/*.txt a/*/*").stdout, before);
}

#[test]
fn an_earlier_report_or_a_file_that_is_no_input_is_replaced() {
    let lab = Lab::new("cat copy.csv > /dev/null; echo Value $u > model.out");
    lab.run(
        "echo old | tee other.csv model.out; touch copy.csv; simrng run -n 3 --csv out.csv ./model; cp out.csv copy.csv
         simrng run -n 3 --csv out.csv ./model; simrng run -n 3 --csv model.out ./model
         for n in 3 4; do
             simrng run -n $n -o a --csv other.csv --plot out.svg ./model
             simrng summary a --csv a/out.csv --plot out.svg; simrng summary a --csv out.csv
         done",
    )
    .runs_clean();
    assert_eq!(lab.read("other.csv").lines().count(), 5);
}

#[test]
fn an_output_that_an_input_names_by_an_absolute_path_stops_the_run() {
    for (input, suffix, reading, file) in [
        ("$PWD/my report.txt", "", "< model.in", "my report.txt"),
        ("$NOTES/new.txt", "", "< model.in", "new.txt"),
        ("$NOTES/new.txt", "", "", "new.txt"),
        ("$NOTES/made", "/report.txt", "< model.in", "made"),
        ("$NOTES/run", ".csv", "< model.in", "run.csv"),
        ("$PWD", "/my report.txt", "< model.in", "my report.txt"),
    ] {
        let lab = Lab::new(&format!(
            r#"echo >> $NOTES/runs; read name {reading}; mkdir -p "$(dirname "$name{suffix}")"; echo Value $u > "$name{suffix}""#
        ));
        lab.write("my report.txt", "Precious\n");
        let script = format!(
            r#"echo "{input}" > model.in; chmod +x model.in; cat model.in | simrng run -j 1 -o kept ./model"#
        );
        let stopped = lab
            .run(&script)
            .exits(2)
            .says(&format!("/{file} "))
            .says("Write a relative path");
        // A replication is started again if it finds that standard input has not come yet.
        assert!(lab.read("../notes/runs").len() <= 1 + usize::from(reading.is_empty()));
        if file == "my report.txt" {
            stopped.says("is saved as");
            assert_eq!(lab.read("my report.txt.saved-1"), "Precious\n");
        }
    }
}

#[test]
fn a_path_in_the_program_stops_the_run_only_if_contents_are_lost() {
    let lab = Lab::new("");
    let script = |write| {
        format!(
            r#"echo old > $NOTES/log; echo 5 > $NOTES/base; echo $NOTES/base > model.in; echo $NOTES/log > unread
            printf '#!/bin/sh\necho Value $(cat $(cat model.in))$(draw); echo new {write} %s' $NOTES/log > model
            simrng run -n 3 -o kept ./model"#
        )
    };
    (lab.run(&script(">")).exits(2))
        .says("log changed while replication")
        .says("the program names it");
    lab.run(&script(">>")).runs_clean();
    for name in ["base", "log"] {
        (lab.run(&format!("simrng summary kept --csv $NOTES/{name}"))
            .exits(2))
        .says("would be lost");
    }
}
