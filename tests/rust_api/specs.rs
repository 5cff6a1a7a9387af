//! The spec language and saved states: what they accept, and what they say when they do not.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use simrng::generators::{Generator, catalogue, parse_integer};

use crate::new;

const DOCS: [&str; 2] = [
    include_str!("../../docs/generators.md"),
    include_str!("../../docs/specs.md"),
];

fn error(spec: &str) -> String {
    spec.parse::<Generator>().expect_err(spec).to_string()
}

#[track_caller]
fn assert_refused(spec: &str, cause: &str) {
    let error = error(spec);
    assert!(
        error.lines().next().unwrap().contains(cause),
        "expected {cause:?} in: {error}"
    );
    assert!(error.len() < 600, "{error}");
}

#[test]
fn integers_are_read_as_people_write_them() {
    for text in [
        "2147483647",
        "2^31-1",
        " 2 ^ 31 - 1 ",
        "0x7fffFFFF",
        "0X7fff_ffff",
        "2_147_483_647",
        "+2*2^30-1",
        "-1+2^31",
        "2.147483647E9",
    ] {
        assert_eq!(parse_integer(text), Ok((1 << 31) - 1), "{text}");
    }
    assert_eq!(parse_integer("1e6"), Ok(1_000_000));
    assert_eq!(parse_integer("0x1e6"), Ok(0x1e6));
    assert_eq!(parse_integer("-2^127"), Ok(i128::MIN));
    for (cause, texts) in [
        ("expected an integer", &["", "-", "2^-1", "--1", "１"][..]),
        ("not a whole number", &["1.5"]),
        ("not an integer", &["1e-3", "1e", "0x", "12a"]),
        ("expected the end of the number", &["1 2", "2^3^4", "1,000"]),
        ("from -2^127 to 2^127-1", &["2^127"]),
        ("too large", &["9e99999999999"]),
    ] {
        for text in texts {
            crate::assert_refused(parse_integer(text), cause);
        }
    }
}

#[test]
fn case_and_spaces_are_free_and_the_printed_form_is_normal() {
    let generator = new("  LCG (\n\tM = 2^4 , A=5,c=0x3, Seed=7, ) ");
    assert_eq!(generator.to_string(), "lcg(m=16, a=5, c=3, seed=7)");
    assert_eq!(new("minstd()").to_string(), "minstd");
}

#[test]
fn an_error_points_at_the_place_and_suggests_a_name() {
    assert_eq!(
        error("shuffle(randu, minsdt)"),
        "\
unknown generator `minsdt`; did you mean `minstd`?
  shuffle(randu, minsdt)
                 ^ column 16"
    );
    assert!(error("lcg(m=16, a=5, seed=16)").ends_with("^ column 16"));
    assert!(error("mrg32k3a(stream=1, seed=[1,1,1,1,1,2^32])").ends_with("^ column 20"));
    assert_refused("minstd(sede=3)", "did you mean `seed`?");
    assert_refused("mt", "did you mean `mt19937`?");
    assert!(!error("zzzzzzzz").contains("did you mean"));
}

#[test]
fn bad_syntax_names_its_cause() {
    for (spec, cause) in [
        ("", "expected a generator's name"),
        ("minstd(seed=1", "expected `,` or `)`, but the text ends"),
        ("minstd(seed=1))", "expected the end of the spec"),
        ("minstd(42)", "expected `key=value`"),
        ("minstd(seed)", "`seed` needs a value"),
        ("minstd(seed=)", "expected an integer"),
        ("minstd(seed=1, seed=2)", "given twice"),
        ("minstd(seed=[1])", "seed must be a non-negative integer"),
        ("minstd(seed=−1)", "found `−`"),
        ("minstd(antithetic=2)", "true or false"),
        ("lcg(m=7)", "`a` is missing"),
        ("shuffle(minstd)", "two generators"),
        ("combine(minstd)", "two or more generators"),
        ("choose(minstd, randu)", "by must name"),
        (
            "combine(minstd(antithetic=1), randu)",
            "cannot be antithetic",
        ),
        ("mrg32k3a(seed=1, r_seed=1)", "cannot be given with"),
    ] {
        assert_refused(spec, cause);
    }
}

#[test]
fn spoiling_seeds_are_refused_with_the_reason() {
    for (spec, cause) in [
        ("minstd(seed=0)", "zero for ever"),
        ("lcgrand(seed=0)", "zero for ever"),
        (
            "lcg(m=2^17-1, a=9806, c=1, seed=37911)",
            "37911 is a fixed point",
        ),
        ("fmrg(seed=[0,0])", "all zero"),
        ("fmcg(seed=0)", "all zero"),
        ("mrg(m=7, a=[3,5], seed=2)", "fixed point"),
        ("mcg(m=7, matrix=[[1,-1],[2,-2]], seed=1)", "all zero"),
        ("mrg32k3a(seed=[1,2,3,0,0,0])", "all zero"),
        ("lecuyer88(seed=[1,0])", "zero for ever"),
        ("wichmann_hill(seed=0)", "zero for ever"),
        ("quadratic(m=10, a2=1, seed=5)", "fixed point"),
        ("tausworthe(r=3, q=5, seed=0)", "all zero"),
        ("tausworthe(taps=[1,2,5])", "fixed point"),
        ("bbs(p=11, q=23, seed=22)", "multiple of p or q"),
        ("bbs(p=11, q=23, seed=252)", "fixed point"),
        ("minstd(state=[0])", "zero for ever"),
    ] {
        assert_refused(spec, cause);
    }
}

/// The fixed points come from squaring every seed as text.
#[test]
fn midsquare_seeds_that_stick_are_drawn_with_a_warning() {
    let mut stuck = Vec::new();
    for seed in 0..10_000u64 {
        let mut generator: Generator = format!("midsquare(seed={seed})").parse().unwrap();
        let is_fixed = format!("{:08}", seed * seed)[2..6] == format!("{seed:04}");
        assert_eq!(
            generator.warnings().concat().contains("fixed point"),
            is_fixed
        );
        if is_fixed {
            assert_eq!([generator.raw(), generator.raw()], [seed; 2]);
            stuck.push(seed);
        }
    }
    assert_eq!(stuck, [0, 100, 2500, 3792, 7600]);
}

/// The stream here would take seconds of factoring, and then be refused for another cause.
#[test]
fn cheap_checks_come_before_the_proof_of_a_period() {
    for (key, cause) in [
        ("state=[1]", "must have 11 values"),
        ("antithetic=2", "antithetic"),
    ] {
        assert_refused(
            &format!("tausworthe(r=32, q=673, substream=2^64-1, {key})"),
            cause,
        );
    }
}

#[test]
fn parameters_out_of_range_are_refused() {
    for (spec, cause) in [
        ("lcg(m=1, a=1)", "from 2 to 2^64"),
        ("lcg(m=2^64+1, a=3)", "from 2 to 2^64"),
        ("lcg(m=7, a=7)", "a 7 is out of range"),
        ("lcg(m=7, a=0, c=2)", "a must not be 0"),
        ("minstd(seed=2^31-1)", "below 2147483647"),
        ("mrg(m=7, a=[1,0])", "must not end in 0"),
        ("mrg(m=7, a=[-7,1])", "from -6 to 6"),
        ("fmrg(k=3, seed=[1,2])", "3 values, not 2"),
        ("fmrg(k=5)", "`b` is missing"),
        ("mcg(m=7, matrix=[[1,2],[3]])", "square"),
        ("midsquare(digits=5)", "even"),
        ("mt19937(seed=2^32)", "below 2^32"),
        ("mt19937(seed=[])", "at least one"),
        ("tausworthe(r=5, q=5)", "below q"),
        ("tausworthe(r=3, q=5, bits=65)", "from 1 to 64"),
        ("tausworthe(r=3, q=5, seed=32)", "below 2^5"),
        ("tausworthe(r=3, q=5, state=[33])", "more than q"),
        ("bbs(p=13, q=23)", "3 mod 4"),
        ("bbs(p=11, q=15)", "prime"),
        ("combine(minstd, randu, weights=[1])", "2 values"),
        ("lcgrand(stream=101)", "streams 0 to 100"),
        ("mrand(stream=10001)", "streams 0 to 10000"),
        ("mrg32k3a(stream=2^64)", "below 2^64"),
        ("mrg32k3a(substream=2^51)", "out of range"),
        ("minstd(stream=2047)", "streams 0 to 2046"),
        ("minstd(stream_length=2^31)", "more than the period"),
        (
            "minstd(stream_length=10, substream_length=11)",
            "more than a stream",
        ),
        ("midsquare(stream=1)", "cannot jump"),
        ("fmrg(k=2048, b=3, stream=1)", "give `stream_length`"),
        ("fmcg(state=[1,2,3])", "count from 1 to 2"),
        (
            &format!("mt19937(state={:?})", [1; 624]),
            "consecutive words",
        ),
    ] {
        assert_refused(spec, cause);
    }
}

#[test]
fn every_limit_is_enforced() {
    let list = |item: &str, count| vec![item; count].join(",");
    let slow = "bbs(p=2^1279-1, q=2^607-1, bits=64)";
    for (spec, cause) in [
        (" ".repeat((1 << 22) + 1), "limit is 4194304"),
        ("x".repeat(65), "64 characters"),
        ("shuffle(".repeat(100_000), "nested too deeply"),
        (
            format!("mrg(a={}", "[".repeat(100_000)),
            "nested too deeply",
        ),
        ("minstd(seed=2^32768)".into(), "32768 bits"),
        ("minstd(seed=9^9999999999)".into(), "32768 bits"),
        (
            format!("minstd(seed={})", "9".repeat(100_000)),
            "32768 bits",
        ),
        (
            format!("minstd(seed=1{})", "+2^32000-2^32000".repeat(1000)),
            "too much arithmetic",
        ),
        (
            format!("combine({})", list("minstd", 64)),
            "too many generators",
        ),
        (
            format!("mrg(m=7, a=[{}])", list("1", 2049)),
            "limit of 2048",
        ),
        ("fmrg(k=2^32-1, b=3)".into(), "limit of 2048"),
        (format!("fmcg(b=[{}])", list("2", 65)), "limit of 64"),
        ("tausworthe(r=1, q=2^32-1)".into(), "limit is 32768"),
        (
            format!("tausworthe(taps={:?})", (1..=257).collect::<Vec<_>>()),
            "limit of 256",
        ),
        (
            "shuffle(minstd, randu, size=32769)".into(),
            "limit of 32768",
        ),
        ("bbs(p=2^2203-1, q=7)".into(), "limit is 2048"),
        (
            format!("combine({})", list("shuffle(minstd, randu, size=2^15)", 2)),
            "too large to save",
        ),
        (
            format!("shuffle({slow}, minstd, size=2^15)"),
            "too much work",
        ),
    ] {
        assert_refused(&spec, cause);
    }
    let mut long = new(&format!("mrg(m=2^31-1, a=[{}])", list("3", 2048)));
    assert!(
        long.jump_pow2(4096)
            .unwrap_err()
            .to_string()
            .contains("too much work")
    );
}

#[test]
fn the_largest_table_can_be_saved() {
    let mut generator = new("shuffle(lcg(m=2^64, a=6364136223846793005, c=1), minstd, size=2^15)");
    generator.raw();
    assert_eq!(
        Generator::restore(&generator.save()).unwrap().raw(),
        generator.raw()
    );
}

#[test]
fn unwise_specs_warn() {
    for (spec, warning) in [
        (
            "randu(seed=2)",
            "randu: the even seed 2 shortens the period",
        ),
        ("shuffle(minstd, randu(seed=2))", "even seed"),
        ("lcg(m=1000, a=6, c=1)", "shares a factor with m"),
        ("fibonacci(m=100, seed=[5,10])", "factor 5"),
        ("combine(minstd, minstd)", "not independent"),
    ] {
        assert!(
            matches!(new(spec).warnings(), [only] if only.contains(warning)),
            "{spec}"
        );
    }
    assert!(
        catalogue()
            .iter()
            .all(|entry| new(entry.example).warnings().is_empty())
    );
}

/// The lines of the docs' fenced blocks of one kind.
fn shown(kind: &str) -> Vec<&'static str> {
    let blocks = DOCS
        .iter()
        .flat_map(|page| page.split("```").skip(1).step_by(2));
    let blocks: Vec<_> = blocks
        .filter_map(|block| block.strip_prefix(kind)?.strip_prefix('\n'))
        .collect();
    assert!(!blocks.is_empty(), "{kind}");
    blocks
}

#[test]
fn the_docs_show_what_happens() {
    for spec in shown("spec").into_iter().flat_map(str::lines) {
        assert!(new(spec).warnings().is_empty(), "{spec}");
    }
    for saved in shown("saved") {
        Generator::restore(saved).unwrap();
    }
    for message in shown("error") {
        assert_eq!(
            error(message.lines().nth(1).unwrap().trim()),
            message.trim_end()
        );
    }
    for entry in catalogue() {
        let row = DOCS[0]
            .lines()
            .find(|line| line.starts_with(&format!("| `{}` |", entry.name)));
        let row = row.expect(entry.name);
        assert!(row.contains(entry.verdict.as_str()), "{row}");
    }
}

#[test]
fn the_docs_state_each_spacing() {
    let table = DOCS[0]
        .lines()
        .skip_while(|line| !line.starts_with("| Spec | Streams |"));
    let rows: Vec<_> = table.skip(2).take_while(|line| !line.is_empty()).collect();
    assert!(rows.len() > 10);
    for row in rows {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let number = |cell: &str| match cell.strip_prefix("2^") {
            Some(exponent) => 1 << exponent.parse::<u32>().unwrap(),
            None => parse_integer(&cell.replace(',', "")).unwrap() as u128,
        };
        for spec in cells[1].split('`').skip(1).step_by(2) {
            let s = new(spec).spacing().unwrap();
            let stated: Vec<_> = cells[2..6].iter().map(|cell| number(cell)).collect();
            assert_eq!(
                stated,
                [s.streams, s.stream_length, s.substreams, s.substream_length],
                "{spec}"
            );
        }
    }
}

/// A catalogue example or saved spec with some of its tokens replaced.
fn mangled_spec() -> impl Strategy<Value = String> {
    let specs = catalogue().iter().flat_map(|entry| {
        let mut used = new(entry.example);
        used.raw();
        [entry.example.to_owned(), used.to_string()]
    });
    let numbers = select(
        &[
            "0", "1", "2", "3", "7", "64", "65", "-1", "2^31-1", "2^32", "2^63", "2^64-1", "2^64",
            "-2^127", "2^128", "[]", "[0]", "[1,1]",
        ][..],
    );
    let others = select(
        &[
            "",
            "(",
            ")",
            "[",
            "]",
            ",",
            "=",
            "é",
            "\0",
            "seed",
            "stream",
            "substream",
            "stream_length",
            "state",
            "by",
            "randu",
            "true",
        ][..],
    );
    let edits = proptest::collection::vec((any::<Index>(), numbers, others), 1..4);
    (select(specs.collect::<Vec<_>>()), edits).prop_map(|(spec, edits)| {
        let mut tokens: Vec<_> = spec
            .split_inclusive(['(', '[', '=', ','])
            .map(String::from)
            .collect();
        for (place, number, other) in edits {
            let token = place.get_mut(&mut tokens);
            let end = token
                .find(['(', ')', '[', ']', '=', ','])
                .unwrap_or(token.len());
            let numeric = token.starts_with(|c: char| c.is_ascii_digit());
            token.replace_range(..end, if numeric { number } else { other });
        }
        tokens.concat()
    })
}

proptest! {
    #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mangled_spec_is_refused_or_works(spec in mangled_spec()) {
        if let Ok(mut generator) = spec.parse::<Generator>() {
            generator.fill(&mut [0.0; 20]);
            generator.bits32();
            generator.integer(-5, 1 << 40).unwrap();
            _ = generator.jump(-3);
            let mut restored = Generator::restore(&generator.save()).unwrap();
            prop_assert_eq!(restored.uniform(), generator.uniform());
        }
    }

    #[test]
    fn no_text_makes_a_parser_panic(text in "(simrng-state )?(1 )?([-+*^_.,=0-9ex()\\[\\] ]|lcg| crc32=|\\PC){0,24}") {
        _ = text.parse::<Generator>();
        _ = parse_integer(&text);
        let cause = Generator::restore(&text).unwrap_err().to_string();
prop_assert!(cause.contains("damaged") || cause.contains("newer"), "{}", cause);
    }
}
