//! The law: a mutant of a copy either behaves as its plain build does, or the build exits with 1.
//!
//! A few are tried by default, and all of them if `SIMRNG_TEST_ALL` is set.

use super::{Model, sample};
use crate::support::read;

/// Draws from every stream, from seeds at the edges and from the one that a mutant waits for, for
/// long enough to pass a counter, and with the flag set. It prints a digest of all that it saw.
const LCGRAND: &str = "#include <stdio.h>
#include \"prototypes.h\"
int flag;
int main(void) {
  double sum = 0;
  long seeds[] = {1, 2, 127, 128, 65535, 65536, 60481729, 1073741824, 2147483645, 2147483646};
  for (int s = 0; s < 4; s++) printf(\"%a %ld\\n\", lcgrand(s), lcgrandgt(s));
  for (int i = 0; i < 40; i++) lcgrandst(seeds[i / 4], i % 4), printf(\"%a %ld\\n\", lcgrand(i % 4), lcgrandgt(i % 4));
  for (long i = 0; i < 3000000; i++) sum += lcgrand(1 + i % 3);
  flag = 1;
  return printf(\"%a %a\\n\", sum, lcgrand(1)) < 0;
}";

const MRAND: &str = "#include <stdio.h>
#include \"prototypes.h\"
int flag;
int main(void) {
  double sum = 0, seeds[][6] = {{0, 0, 1, 0, 1, 0}, {1, 0, 0, 1, 0, 0}, {60481729, 2, 3, 4, 5, 6}}, read[6];
  for (int i = 0; i < 8; i++) {
    if (i > 1) mrandst(seeds[i / 2 - 1], i % 2);
    printf(\"%a\", mrand(i % 2)), mrandgt(read, i % 2);
    for (int j = 0; j < 6; j++) printf(\" %.0f\", read[j] + 0);
  }
  for (long i = 0; i < 1100000; i++) sum += mrand(1);
  flag = 1;
  return printf(\"%a %a\\n\", sum, mrand(1)) < 0;
}";

const RAND: &str = "      EXTERNAL RAND
      COMMON /FLAGS/ IFLAG
      DOUBLE PRECISION SUM
      INTEGER SEEDS(6)
      DATA SEEDS /1, 128, 65536, 60481729, 2147483645, 2147483646/
      SUM = 0
      DO 10 I = 0, 20
        IF (I .GT. 2) CALL RANDST(SEEDS(I / 3), 1 + MOD(I, 3))
        U = RAND(1 + MOD(I, 3))
   10 PRINT *, U, IRANDG(1 + MOD(I, 3))
      DO 20 I = 1, 3000000
   20 SUM = SUM + RAND(1 + MOD(I, 3))
      IFLAG = 1
      PRINT *, SUM, RAND(1)
      END
";

#[rustfmt::skip]
const REPLACEMENTS: [(&str, &[&str]); 19] = [
    (" + ", &[" - "]), (" - ", &[" + "]), (" * ", &[" + "]), (" / ", &[" * "]), (" & ", &[" | "]), (" | ", &[" ^ ", " + "]),
    (" >> ", &[" << "]), (" << ", &[" >> "]), (" < ", &[" <= ", " > "]), (" > ", &[" >= ", " < "]), (" += ", &[" -= "]),
    (".LT.", &[".LE.", ".GT."]), ("[stream]", &["[1]", "[stream & 1]", "[stream ^ 1]"]), ("[i]", &["[5 - i]"]),
    (" ZRNG(ISTRM)", &[" ZRNG(1)", " ZRNG(4 - ISTRM)"]), ("low", &["high"]), ("LOW", &["HIGH"]), ("M1", &["M2"]), ("MULT2", &["MULT1"]),
];

/// Each way to change one number, operator or index of `copy`, or to add a statement to it. `added`
/// gives the statements that may go before a line.
fn mutants(copy: &str, added: impl Fn(&str) -> Vec<String>) -> Vec<String> {
    let (lines, mut mutants) = (Vec::from_iter(copy.lines()), Vec::new());
    let is_comment = |line: &str| {
        ["/*", " *", "C", "#include"]
            .iter()
            .any(|it| line.starts_with(it))
    };
    for (index, line) in lines.iter().enumerate().filter(|it| !is_comment(it.1)) {
        let mut changed = Vec::from_iter(added(line).into_iter().map(|it| format!("{it}\n{line}")));
        let mut splice = |at: usize, length: usize, new: &str| {
            changed.push([&line[..at], new, &line[at + length..]].concat());
        };
        for (old, choices) in REPLACEMENTS {
            for (at, _) in line.match_indices(old) {
                choices.iter().for_each(|new| splice(at, old.len(), new));
            }
        }
        for (at, _) in line.match_indices(|it: char| it.is_ascii_digit()) {
            let length = line[at..].bytes().take_while(u8::is_ascii_digit).count();
            if !line[..at].ends_with(|it: char| it.is_alphanumeric() || it == '.') {
                let number: i64 = line[at..at + length].parse().unwrap();
                [number + 1, (number - 1).abs()]
                    .iter()
                    .for_each(|it| splice(at, length, &it.to_string()));
            }
        }
        changed.dedup();
        let whole = |new: &String| {
            [&lines[..index], &[new], &lines[index + 1..], &[""]]
                .concat()
                .join("\n")
        };
        mutants.extend(changed.iter().map(whole));
    }
    mutants
}

/// Statements that change `target` for one seed, for one stream, after many calls or under a flag.
fn added_to_c(line: &str, target: &str) -> Vec<String> {
    let conditions = [
        &format!("{target} == 60481729"),
        &format!("{target} == 7777 * 7777"),
        "stream == 0",
        "({ static long n; ++n > 1000000; })",
        "({ extern int flag; flag; })",
    ];
    let is_statement = line.starts_with("  ") && line.ends_with(';') && !line.contains("{");
    let statements = conditions.map(|it| format!("  if ({it}) {target} = 5;"));
    statements.into_iter().filter(|_| is_statement).collect()
}

fn obeys_the_law(compiler: &str, main: (&str, &str), name: &str, mutants: Vec<String>) {
    let Some(model) = Model::new(&[compiler]) else {
        return;
    };
    model.write(main.0, main.1);
    model.run(&format!("simrng build -- {compiler} -w -c {}", main.0));
    let (mut built, mut switched) = (0, 0);
    for mutant in sample(mutants, 8) {
        model.write(name, &mutant);
        let line = format!(
            "{compiler} -w {}.o {name} -lm",
            main.0.split('.').next().unwrap()
        );
        let outcome = model.build(&line);
        if outcome.code == Some(0) {
            let compare = format!(
                "{line} -o plain; ./plain > expected; SIMRNG_QUIET=1 ./a.out | cmp - expected"
            );
            model.run(&compare).expect(
                |it| it.code == Some(0),
                &format!("the same output with\n{mutant}"),
            );
            switched += 1;
        } else if outcome.code == Some(2) {
            model.run(&line).expect(
                |it| it.code != Some(0),
                &format!("no plain build either of\n{mutant}"),
            );
            continue;
        }
        built += 1;
    }
    assert!(built > switched);
    println!("{name}: {built} mutants, of which {switched} changed nothing and were switched");
}

#[test]
fn of_lcgrand() {
    // Each statement gets a line of its own.
    let copy = read("c_tests/switch/lcgrand.c")
        .replace(") { ", ") {\n  ")
        .replace("; }", ";\n}");
    let mutants = mutants(&copy, |line| added_to_c(line, "zrng[stream]"));
    obeys_the_law("gcc", ("all.c", LCGRAND), "mutant.c", mutants);
}

#[test]
fn of_mrand() {
    let mutants = mutants(&read("c_tests/switch/mrand.c"), |line| {
        added_to_c(line, "drng[stream][0]")
    });
    obeys_the_law("gcc", ("all.c", MRAND), "mutant.c", mutants);
}

#[test]
fn of_fortrans_rand() {
    let copy = read("c_tests/switch/rand.f")
        .replace("SAVE ZRNG", "SAVE ZRNG, N\n      COMMON /FLAGS/ IFLAG");
    let added = |line: &str| {
        let conditions = [
            "ZRNG(ISTRM) .EQ. 60481729",
            "ZRNG(ISTRM) .EQ. 7777**2",
            "ISTRM .EQ. 3",
            "IFLAG .EQ. 1",
        ];
        let counter = "      N = N + 1\n      IF (N .GT. 1000000) ZRNG(ISTRM) = 5".to_owned();
        let statements = conditions.map(|it| format!("      IF ({it}) ZRNG(ISTRM) = 5"));
        let is_statement = line.contains(" = ") || line.contains("RETURN");
        statements
            .into_iter()
            .chain([counter])
            .filter(|_| is_statement)
            .collect()
    };
    obeys_the_law(
        "gfortran",
        ("all.f", RAND),
        "mutant.f",
        mutants(&copy, added),
    );
}
