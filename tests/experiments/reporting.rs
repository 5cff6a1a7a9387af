//! What is reported, and in what forms.

use std::process::Command;

use crate::lab::{CHECK_VALUES, Lab, assert_near};
use crate::support::run;
use crate::support::tools::has_program;

fn check_lab() -> Lab {
    Lab::new(&format!(
        "set -- {CHECK_VALUES}; shift $((r - 1)); printf 'Servers   2\\nDelay     %s minutes\\n' $1"
    ))
}

#[test]
fn the_interval_is_scipys_and_stands_in_the_models_own_report() {
    let lab = check_lab();
    lab.run("simrng run -n 10 -o kept -- ./model")
        .runs_clean()
        .prints("Servers   2\nDelay     2.03 ± 0.40 minutes\n");
    let json = lab.json("simrng run -n 10 --json -- ./model");
    assert_eq!(json, lab.json("simrng summary kept --json"));
    assert_eq!(
        (&json["replications"], &json["confidence"]),
        (&10.into(), &0.95.into())
    );
    assert_eq!(json["failed"], serde_json::json!([]));
    let [figure] = &json["figures"].as_array().unwrap()[..] else {
        panic!("{json}")
    };
    assert_eq!([&figure["label"], &figure["source"]], ["Delay", "stdout"]);
    assert_near(&figure["mean"], 2.031);
    assert_near(&figure["standard_deviation"], 0.55597);
    assert_near(&figure["half_width"], 0.39771);
    assert_near(
        &lab.json("simrng summary kept --json --confidence 99%")["figures"][0]["half_width"],
        0.571360,
    );
}

#[test]
fn about_95_of_100_intervals_hold_the_true_mean() {
    // Each figure is the mean of four uniform numbers.
    let lab = Lab::new(
        r#"draw 2000 | awk '{ sum += $1 } NR % 4 == 0 { print "Row", NR / 4, "mean", sum / 4; sum = 0 }'"#,
    );
    let json = lab.json("simrng run -n 10 --json -- ./model");
    let figures = json["figures"].as_array().unwrap();
    let holds = |figure: &&serde_json::Value| {
        (figure["mean"].as_f64().unwrap() - 0.5).abs() <= figure["half_width"].as_f64().unwrap()
    };
    assert_eq!(figures.len(), 500);
    // Three standard deviations either side of 475.
    assert!((461..=489).contains(&figures.iter().filter(holds).count()));
}

#[test]
fn the_csv_has_what_each_replication_gives_when_it_is_run_alone() {
    let lab = Lab::new(r#"echo "@SUM(A1), \"é\" $u"; [ $r = 2 ] || echo Rare $r"#);
    lab.run("simrng run -n 3 --csv out.csv -- ./model")
        .succeeds()
        .says("1 of 3 replications (2) have no number for \"Rare\"");
    let alone = |number| {
        lab.run(&format!("SIMRNG_REPLICATION={number} draw"))
            .stdout
            .trim()
            .parse::<f64>()
            .unwrap()
    };
    let headings = "\u{feff}replication,\"'@SUM(A1), \"\"é\",Rare";
    assert_eq!(
        lab.read("out.csv"),
        format!(
            "{headings}\n1,{},1\n2,{},\n3,{},3\n",
            alone(1),
            alone(2),
            alone(3)
        )
    );
}

#[test]
fn plots_render_with_the_models_words_as_text() {
    let lab = Lab::new(r#"echo "<a> & b $u"; echo Other $(($r * $1))"#);
    lab.run("simrng run -n 5 -o a --plot a.svg -- ./model 1; simrng run -n 5 -o b -- ./model 2; simrng compare a b --plot b.svg").succeeds();
    for (plot, text) in [("a.svg", "3.0 ± 2.0"), ("b.svg", "b − a")] {
        assert!(lab.read(plot).contains("&lt;a&gt; &amp; b") && lab.read(plot).contains(text));
        if has_program("rsvg-convert") {
            run(Command::new("rsvg-convert").arg(lab.path(plot))).runs_clean();
        }
    }
}

#[test]
fn figures_can_be_picked_by_hand() {
    let lab = Lab::new("echo Delay 1; echo Delay $r; echo Late $((2 * r)) >&2");
    let picked = lab.run(
        r"simrng run -n 3 -o kept --json --figure 'd=Delay (\S+)' --figure late=Late -- ./model",
    );
    let json = picked
        .succeeds()
        .says("--figure d matches several different numbers")
        .json();
    assert_eq!(
        [&json["figures"][0]["label"], &json["figures"][1]["source"]],
        ["d", "stderr"]
    );
    assert_near(&json["figures"][0]["mean"], 2.0);
    assert_near(&json["figures"][1]["mean"], 4.0);
    lab.run("simrng summary kept --figure x=Nothing")
        .exits(2)
        .says("--figure x finds no number");
}

#[test]
fn precision_stops_at_the_first_count_that_is_enough_for_any_number_of_jobs() {
    // Large values take longer, so a rule that took the first to finish would be biased.
    let lab = Lab::new("case $u in 0.[89]*) sleep 0.02; esac; echo Value $u");
    let command = "simrng run --precision 0.2 --json";
    let json = lab.json(&format!("{command} -j 1 -- ./model"));
    assert_eq!(
        json,
        lab.json(&format!("{command} -j 7 -o kept -- ./model"))
    );
    assert_eq!(json, lab.json("simrng summary kept --json"));

    let count = json["replications"].as_u64().unwrap();
    let precision = |count| {
        let json = lab.json(&format!("simrng run -n {count} -o kept --json -- ./model"));
        json["figures"][0]["half_width"].as_f64().unwrap()
            / json["figures"][0]["mean"].as_f64().unwrap()
    };
    assert!(count > 10 && precision(count) <= 0.2);
    assert!((10..count).all(|count| precision(count) > 0.2));
    lab.run("simrng run --precision 0.001 -n 12 -- ./model")
        .exits(1)
        .says("12 replications did not reach a precision of 0.1% for \"Value\"");
}

#[test]
fn a_report_with_nothing_that_varies_says_so() {
    Lab::new("echo Delay 3")
        .run("simrng run -n 2 -- ./model")
        .succeeds()
        .says("no number was found to vary");
}

#[test]
fn bad_options_are_refused_before_anything_runs() {
    let lab = Lab::new("touch $NOTES/ran");
    for (options, message) in [
        ("-n 0", "from 1 to 1000000"),
        ("--confidence 95", "between 0 and 1"),
        ("--precision 0.1 -n 5", "at least 10"),
        ("--timeout nan", "seconds above 0"),
        ("--figure delay", "a name, = and a regular expression"),
        ("--figure 'a=('", "unclosed group"),
        ("--figure a=x --figure a=y", "two --figure options"),
        ("--plot a.png", "plots are SVG"),
        ("--csv no/a.csv", "there is no folder no"),
        ("--part 1/2", "--output"),
        ("--part 0/2 -o kept", "K runs from 1"),
        ("--part auto -o kept", "found no rank"),
        ("--stdin nothing", "cannot read nothing"),
        ("--input nothing", "cannot read nothing"),
        ("-o .", "already holds other files"),
    ] {
        lab.run(&format!("simrng run {options} -- ./model"))
            .exits(2)
            .says(message);
    }
    lab.run("simrng run -- model")
        .exits(2)
        .says("write ./model");
    lab.run("touch text; simrng run -- ./text")
        .exits(2)
        .says("not an executable");
    assert!(!lab.path("../notes/ran").exists());
}

#[test]
fn the_examples_in_the_help_work() {
    let lab = Lab::new("echo Average delay in queue 10$u");
    let mut script = String::from(
        "cp model mm1; touch answers.txt; srun() { shift 2; PMI_RANK=0 PMI_SIZE=5000 \"$@\"; }\n",
    );
    script +=
        "echo '#!/bin/sh\necho Total cost $(draw)' > inv; chmod +x inv; echo {s} {S} > inv.in\n";
    script += "PATH=$PWD:$PATH; ln -s /bin/sh python3; echo 'echo Wait $(($2 % 97))' > clinic.py\n";
    script += "for name in faster cheaper; do simrng run -n 3 -o $name ./model; done\n";
    for name in ["run", "summary", "compare"] {
        let help = lab.run(&format!("simrng {name} --help")).stdout;
        script += help
            .split_once("Examples:\n")
            .unwrap()
            .1
            .split_once("\n\n")
            .unwrap()
            .0;
        script += "\n";
    }
    lab.run(&script)
        .succeeds()
        .prints("Part 1/5000")
        .prints("cheaper");
}

#[test]
fn figures_are_chosen_by_their_labels_and_a_checkpoint_has_none() {
    let lab = Lab::new(
        r#"printf 'Policy    Cost   Lost\n( 20, 40)  1%.2f   %.2f\n( 20, 60)  2%.2f   %.2f\n' $u $u $u $u
        echo "simrng-checkpoint 2 replication $r" > saved"#,
    );
    let all = lab.json("simrng run -n 10 -o kept --json -- ./model");
    assert_eq!(all["figures"].as_array().unwrap().len(), 4);
    let chosen = lab.json("simrng run --precision 0.05 --only '(20,60): cost' --json -- ./model");
    assert_eq!(chosen["figures"], serde_json::json!([all["figures"][2]]));
    (lab.run("simrng summary kept --only profit").exits(2)).says("no figure with \"profit\"");
}

#[test]
fn an_option_after_the_program_is_not_guessed_at() {
    let lab = Lab::new("echo $1 $u");
    (lab.run("simrng run ./model -n 5").exits(2)).says("-n comes after the program's name");
    assert_eq!(
        lab.json("simrng run -n 3 --json -- ./model -n")["replications"],
        3
    );
}

#[test]
fn a_warning_of_the_library_is_shown_once_whichever_replications_give_it() {
    let lab = Lab::new(r#"echo Delay $u; [ $r -lt 3 ] || echo "simrng: warning: seed $r" >&2"#);
    lab.run("simrng run -n 5 -- ./model")
        .succeeds()
        .says("in replication 3, seed 3")
        .says_lines(1);
}

#[test]
fn a_replication_that_stops_early_is_quoted() {
    Lab::new("echo Start $u; [ $r = 2 ] && echo STOP OVERFLOW >&2 || echo Delay $u")
        .run("simrng run -n 4 -- ./model")
        .says("Replication 2 printed \"STOP OVERFLOW\"");
}

#[test]
fn a_program_that_will_not_replace_its_old_output_gets_the_remedy() {
    Lab::new("LC_ALL=C mkdir out")
        .run("touch out; simrng run -n 2 -- ./model")
        .exits(1)
        .says("remove its old output");
}

#[test]
fn a_mark_stands_beside_its_figure_and_its_option_settles_it() {
    let lab = Lab::new("echo Version 1.2; echo Auslastung 6,47$r; echo Kunden $((r * $1))");
    lab.run("simrng run -n 3 -o b -- ./model 2").succeeds();
    lab.run("simrng run -n 3 -o a -- ./model 1")
        .succeeds()
        .prints("Auslastung 6472.0 ± 2.5 [?]\nKunden 2.0 ± 2.5\n")
        .says("    Auslastung 6,471\n    Auslastung 6,472\n");
    lab.run("simrng compare a b").prints("Auslastung [?]");
    for (command, key, expected) in [
        ("summary a", "mean", 6.472),
        ("compare a b", "first_mean", 6.472),
    ] {
        let json = lab.json(&format!("simrng {command} --json"));
        let mark = &json["figures"][0]["mark"];
        assert_eq!(mark["lines"][0], "Auslastung 6,471");
        assert!(json["figures"][1]["mark"].is_null());
        let option = mark["remedies"][1]["option"].as_str().unwrap();
        assert!(json["warnings"][0].as_str().unwrap().contains(option));
        let settled = lab.json(&format!("simrng {command} --json {option}"));
        assert!(settled["figures"][0]["mark"].is_null());
        assert_near(&settled["figures"][0][key], expected);
    }
}

#[test]
fn any_jumble_of_lines_can_be_shown() {
    // Each file has its own words, which are the same in every replication. Its numbers are not.
    let lab = Lab::new(
        r#"awk -v r=$r 'BEGIN {
            count = split("Wait~é~min~@~@~@~@~1~2~  ~  ~\t~,~:~-~***~nan~(~|~%~\n~\n", words, "~")
            for (file = 10; file < 100; file++) {
                srand(file)
                text = ""
                for (i = 0; i < 48; i++) {
                    word = words[1 + int(rand() * count)]
                    text = text (word == "@" ? (r * (i + file) % 13) / (1 + file % 2) : word) (file % 4 ? " " : "")
                }
                print text "\nBacklog: " r > ("jumble" file)
                close("jumble" file)
            }
        }'"#,
    );
    let shown = lab.run("simrng run -n 5 -- ./model");
    assert_eq!(
        shown
            .succeeds()
            .stdout
            .matches("Backlog: 3.0 ± 2.0")
            .count(),
        90
    );
}
