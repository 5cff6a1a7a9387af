//! Files as other programs write them. The reader's own tests cover many more forms of text.

use serde_json::{Value, json};

use crate::common::{command, line, line_with_input, run};

fn test(args: &str, input: impl AsRef<[u8]>) -> Value {
    line_with_input(&format!("test --input - --json {args}"), input).json()
}

fn has_note(report: &Value, part: &str) -> bool {
    let notes = report["notes"].as_array().unwrap();
    notes
        .iter()
        .any(|note| note.as_str().unwrap().contains(part))
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/tests/data/numbers/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn binary(args: &[&str]) -> Vec<u8> {
    command(args).output().unwrap().stdout
}

#[test]
fn what_pandas_and_r_write_scores_as_the_numbers_do() {
    for (name, note) in [
        ("pandas-series.csv", "add --skip 0"),
        ("pandas-2col.csv", "add --skip 0"),
        ("pandas-index.csv", "Column 1 numbers the rows"),
        ("r-write.csv", "Column 1 numbers the rows"),
        ("r-matrix.txt", "start on line 2"),
    ] {
        let report = test("--test ad", sample(name));
        let statistic = format!("{:.5}", report["tests"][0]["statistic"].as_f64().unwrap());
        assert_eq!(
            (&report["n"], &*statistic),
            (&json!(100), "2.48167"),
            "{name}"
        );
        assert!(has_note(&report, note), "{report:#}");
    }
    let found = line_with_input("identify - --json", sample("pandas-series-int.csv")).json();
    assert_eq!(found["matches"][0]["spec"], "minstd(seed=987654321)");
    assert!(has_note(&found, "passed over as a heading"));
}

#[test]
fn a_first_zero_is_never_lost_in_silence() {
    assert_eq!(test("--skip 0", sample("pandas-series.csv"))["n"], 101);
    for (above, n, note) in [
        ("sep=,", 100, "passed over"),
        ("Run 7, part 2", 100, "passed over"),
        ("u", 101, "read as data"),
    ] {
        let report = test(
            "",
            [
                format!("{above}\n").into_bytes(),
                sample("pandas-series.csv"),
            ]
            .concat(),
        );
        assert!(report["n"] == n && has_note(&report, note), "{report:#}");
    }
    // Among coarse numbers a zero is likely either way, so the user must choose.
    let coarse = "0\n0.1875\n0.125\n0.8125\n0.25\n0.4375\n";
    let error = line_with_input("test --input -", coarse).error();
    assert!(
        error.contains("--skip 0 to read it, or --skip 1"),
        "{error}"
    );
    // pandas would have written the second zero as 0.0, and a heading settles the question too.
    assert_eq!(test("", format!("{coarse}0\n"))["n"], 7);
    assert_eq!(test("", format!("u\n{coarse}"))["n"], 6);

    // For `identify`, the generator decides.
    for (numbers, seed, note) in [
        ("0 3 2 13 4 7 6 1 8 11 10", 9, "read as data"),
        ("0 6 1 8 11 10 5 12 15 14 9", 7, "passed over as a heading"),
    ] {
        let found = line_with_input("identify - --json", numbers.replace(' ', "\n")).json();
        assert_eq!(
            found["matches"][0]["spec"],
            format!("lcg(m=16, a=5, c=3, seed={seed})")
        );
        assert!(has_note(&found, note), "{found:#}");
    }
}

#[test]
fn integers_are_divided_by_their_modulus() {
    let expected = &line("test minstd(seed=42) -n 600 --json").json()["tests"];
    assert_eq!(
        &test("--modulus 2^31-1", sample("dieharder.txt"))["tests"],
        expected
    );
    let unstated = test("", sample("dieharder.txt"));
    assert!(
        unstated["verdict"] == "pass" && has_note(&unstated, "divided by 2^31"),
        "{unstated:#}"
    );

    let dice = line("draw mrg32k3a --range 0..5 -n 5000").success();
    assert_eq!(test("--modulus 6 --skip 0", &dice)["verdict"], "pass");
    for (args, input, cause) in [
        ("", "7\n3\n", "give their modulus with --modulus"),
        (
            "--modulus 7",
            "3\n7\n",
            "line 2: 7 is not below the modulus",
        ),
        ("--modulus 7", "0.5\n", "only for integers"),
        ("--modulus 1", "0\n", "from 2 to"),
    ] {
        let error = line_with_input(&format!("test --input - {args}"), input).error();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn raw_words_score_as_their_generator_does() {
    let words = binary(&["draw", "mt19937", "--format", "raw", "-n", "1100000"]);
    let report = test("--format raw", &words);
    assert_eq!(report["tests"], line("test mt19937 --json").json()["tests"]);
    assert!(has_note(&report, "Only the first 1000000 numbers"));
    for (args, input, cause) in [
        ("", &words[..4000], "add --format raw"),
        ("--format raw", &words[..4001], "not a multiple of 4 bytes"),
        ("--format raw", &sample("chi-accept.txt"), "this is text"),
        (
            "--format float32",
            &2f32.to_le_bytes(),
            "number 1: 2 lies outside",
        ),
    ] {
        let error = line_with_input(&format!("test --input - {args}"), input).error();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn numpys_own_format_is_read() {
    let npy = |kind: &str, data: Vec<u8>| {
        let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': (10,), }}\n");
        [
            b"\x93NUMPY\x01\x00",
            &[header.len() as u8, 0][..],
            header.as_bytes(),
            &data,
        ]
        .concat()
    };
    let integers = [6i64, 1, 8, 11, 10, 5, 12, 15, 14, 9];
    let uniforms = integers.map(|z| (z as f64 / 16.0).to_le_bytes()).concat();
    for file in [
        npy("<i8", integers.map(i64::to_le_bytes).concat()),
        npy("<f8", uniforms),
    ] {
        let found = run(&mut command(&["identify", "-", "--json"]), &file).json();
        assert_eq!(
            found["matches"][0]["spec"], "lcg(m=16, a=5, c=3, seed=7)",
            "{found:#}"
        );
    }
    for (file, cause) in [
        (npy("<c16", vec![0; 160]), "numpy.savetxt"),
        (
            npy("<i2", (-3i16).to_le_bytes().into()),
            "number 1: -3.0 is negative",
        ),
    ] {
        let error = line_with_input("identify -", file).error();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_number_on_an_edge_falls_in_the_cell_that_starts_there() {
    for cells in [100, 50, 20] {
        let report = test(
            &format!("--test chi-square --cells {cells} --as-is"),
            sample("each-hundredth.txt"),
        );
        assert_eq!(report["tests"][0]["statistic"], 0.0);
    }
    let report =
        line("test lcg(m=100,a=21,c=1) -n 500 --test chi-square --cells 100 --json").json();
    assert_eq!(report["tests"][0]["statistic"], 0.0);
}
