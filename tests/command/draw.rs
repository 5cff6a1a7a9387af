//! `simrng list`, `draw` and `seeds`.

use std::process::{Command, Stdio};

use crate::common::{Run, command, run};
use crate::tools::has_program;
use serde_json::json;

fn simrng(line: &str) -> Run {
    crate::common::simrng(&line.split(' ').collect::<Vec<_>>())
}

#[test]
fn list_marks_the_bad_generators_and_its_examples_work() {
    let (table, entries) = (simrng("list").success(), simrng("list --json").json());
    let mut bad = Vec::new();
    for entry in entries.as_array().unwrap() {
        let [name, verdict, example] =
            ["name", "verdict", "example"].map(|key| entry[key].as_str().unwrap());
        assert!(
            table
                .lines()
                .any(|line| line.split_whitespace().take(2).eq([name, verdict]))
        );
        assert_eq!(
            crate::common::simrng(&["draw", example])
                .success()
                .lines()
                .count(),
            10
        );
        bad.extend((verdict == "bad").then_some(name));
    }
    assert_eq!(bad, ["randu", "fibonacci", "midsquare"]);
}

#[test]
fn draws_match_published_values() {
    for (line, printed) in [
        ("draw mrg32k3a -n 1", "0.12701112204657714\n"),
        ("draw mrg32k3a -n 1 --decimals 6", "0.127011\n"),
        ("draw mrg32k3a -n 0", ""),
        (
            "draw lcg(m=16,a=5,c=3,seed=7) -n 4 -f integer",
            "6\n1\n8\n11\n",
        ),
        (
            "draw lcg(m=16,a=5,c=3,seed=7) -n 2 -f integer --skip -2",
            "4\n7\n",
        ),
        (
            "draw minstd(seed=1) -n 1 -f integer --skip 1e4-1",
            "1043618065\n",
        ),
        (
            "draw midsquare(digits=4,seed=7182) -n 1 -f integer --skip 2",
            "9363\n",
        ),
    ] {
        assert_eq!(simrng(line).success(), printed, "{line}");
    }
    let raw = command(&["draw", "mt19937(seed=5489)", "-f", "raw", "-n", "2"])
        .output()
        .unwrap();
    assert_eq!(
        raw.stdout,
        [3499211612u32, 581869302]
            .map(u32::to_le_bytes)
            .as_flattened()
    );
}

#[test]
fn json_keeps_large_integers_exact() {
    let drawn = simrng("draw lcg(m=2^64,a=5,c=2^64-6,seed=1) -n 2 -f integer --json").json();
    assert_eq!(
        drawn,
        json!(["18446744073709551615", "18446744073709551605"])
    );
    assert_eq!(
        simrng("draw lcg(m=16,a=5,c=3,seed=7) -n 2 --json").json(),
        json!([0.375, 0.0625])
    );
    assert_eq!(simrng("draw minstd -n 0 --json").json(), json!([]));
}

#[test]
fn a_range_includes_both_ends() {
    let drawn = simrng("draw mrg32k3a -n 5000 --range -1..1").success();
    let values: std::collections::BTreeSet<_> = drawn.lines().collect();
    assert_eq!(
        (drawn.lines().count(), values),
        (5000, ["-1", "0", "1"].into())
    );
}

#[test]
fn bad_requests_name_their_cause() {
    for (line, message) in [
        ("draw minstd -f raw --json", "binary"),
        ("draw minstd -f integer --decimals 3", "uniforms only"),
        ("draw minstd --range 6..1", "lower end"),
        ("draw midsquare --skip 1e12", "at most"),
        ("draw midsquare --skip -1", "cannot jump"),
        ("seeds midsquare --spacing 5", "cannot jump"),
        ("seeds minstd --count 0", "at least 1"),
        ("seeds minstd --count 3 --spacing 1e9", "holds only 2"),
        ("seeds mrg32k3a --count 1e9", "at most"),
        ("seeds minstd -f c --name a;b", "a letter"),
    ] {
        assert!(simrng(line).error().contains(message), "{line}");
    }
}

#[test]
fn dieharder_reads_raw_words_and_draw_then_ends_quietly() {
    if !has_program("dieharder") {
        return;
    }
    for (spec, assessment) in [("mrg32k3a", "PASSED"), ("randu", "FAILED")] {
        let mut draw = command(&["draw", spec, "--format", "raw"]);
        let mut draw = draw
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let minimum_distance_in_3d = ["-g", "200", "-d", "12", "-p", "40"];
        let words = draw.stdout.take().unwrap();
        let report = Command::new("dieharder")
            .args(minimum_distance_in_3d)
            .stdin(words)
            .output();
        let report = String::from_utf8(report.unwrap().stdout).unwrap();
        assert!(report.contains(assessment), "{report}");
        let draw = draw.wait_with_output().unwrap();
        assert!(draw.status.success() && draw.stderr.is_empty(), "{draw:?}");
    }
}

fn rows(text: &str) -> Vec<Vec<&str>> {
    text.lines()
        .skip(1)
        .map(|line| line.split_whitespace().collect())
        .collect()
}

#[test]
fn seeds_reproduce_the_classic_tables() {
    let table = simrng("seeds lcgrand(stream=1) --count 100 --spacing 100000").success();
    let reference = rows(include_str!("../../c_tests/reference/lcgrand_streams.txt"));
    assert_eq!(
        rows(&table),
        reference[1..]
            .iter()
            .map(|row| &row[..2])
            .collect::<Vec<_>>()
    );
    assert_eq!(simrng("seeds lcgrand --count 100").success(), table);

    let table = simrng("seeds mrand(stream=1) --count 10000 --spacing 1e16").success();
    let table = rows(&table);
    for row in &rows(include_str!("../../c_tests/reference/mrand_streams.txt"))[1..] {
        assert_eq!(table[row[0].parse::<usize>().unwrap() - 1], row[..7]);
    }

    // RngStreams' second stream.
    let second = [
        "3692455944",
        "1366884236",
        "2968912127",
        "335948734",
        "4161675175",
        "475798818",
    ];
    assert_eq!(
        simrng("seeds mrg32k3a -n 2 --spacing 2^127 --json").json()["seeds"][1],
        json!(second)
    );
}

/// Compiles each kind of table with `main`, which prints all its words, and compares them.
fn check_source(format: &str, file: &str, compiler: &str, flags: &str, main: &str) {
    if !has_program(compiler) {
        return;
    }
    for spec in [
        "minstd",
        "mrg32k3a",
        "lcg(m=2^64,a=6364136223846793005,c=1)",
    ] {
        let seeds = format!("seeds {spec} --count 300 --spacing 1e6 --name starts");
        let folder = tempfile::tempdir().unwrap();
        let source = simrng(&format!("{seeds} --format {format}")).success();
        let mut compile = Command::new(compiler);
        compile
            .args(flags.split(' '))
            .args(["-Wall", "-Wextra", "-pedantic", "-Werror", file]);
        if source.contains("stdint") {
            compile.arg("-std=c99");
        }
        std::fs::write(folder.path().join(file), source + main).unwrap();
        run(compile.current_dir(&folder), b"").success();

        let printed = run(&mut Command::new(folder.path().join("a.out")), b"").success();
        let printed = printed
            .split_whitespace()
            .map(|hex| u64::from_str_radix(hex, 16).unwrap().to_string());
        let table = simrng(&seeds).success();
        assert!(
            printed.eq(rows(&table).iter().flat_map(|row| row[1..].to_vec())),
            "{spec}"
        );
    }
}

#[test]
fn c_source_compiles_cleanly_and_holds_the_seeds() {
    let main = r#"
#include <stdio.h>
#include <string.h>
#ifdef UINT64_MAX
typedef uint64_t word;
#else
typedef unsigned long word;
#endif
int main(void) {
    word words[sizeof starts / sizeof(word)];
    size_t i;
    memcpy(words, starts, sizeof starts);
    for (i = 0; i < sizeof starts / sizeof(word); i++)
        printf("%lx%08lx\n", (unsigned long)(words[i] >> 16 >> 16), (unsigned long)(words[i] & 0xffffffffUL));
    return 0;
}
"#;
    check_source("c", "seeds.c", "cc", "-std=c89 -Wconversion", main);
}

#[test]
fn fortran_source_compiles_cleanly_and_holds_the_seeds() {
    let main = "program show\n  use starts_table\n  print '(z16)', starts\nend program show\n";
    check_source("fortran", "seeds.f90", "gfortran", "-std=f2008", main);
}
