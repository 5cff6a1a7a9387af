use std::io::{self, Read};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::lines::LONGEST_LINE;
use super::*;

const CLEAN: [f64; 4] = [0.25, 0.0625, 0.731, 0.5];

fn column(name: &str) -> Options {
    Options {
        column: Some(name.into()),
        ..Options::default()
    }
}

fn read(source: impl Read, options: &Options) -> Result<Vec<Number>, String> {
    let numbers = Reader::new(source, options).and_then(Iterator::collect);
    numbers.map_err(|error| error.to_string())
}

fn uniforms(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Vec<f64>, String> {
    let uniform = |number: &Number| number.uniform().map_err(|error| error.to_string());
    read(bytes.as_ref(), options)?.iter().map(uniform).collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Hands over one byte at a time, as a slow pipe might.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

#[test]
fn saved_forms_read_as_the_clean_one() {
    for text in [
        "0.25\n0.0625\n0.731\n0.5\n",
        "\u{feff}0.25\r\n0.0625\r\n\u{feff}0.731\r\n0.5\r\n\u{1a}",
        "0.25\r0.0625\r0.731\r0.5",
        "1000 numbers from U(0,1)\nSeed 12345\n\nu\n0.25\n\n  \n0.0625\n0.731\n0.5\n\n",
        "Arena 16.1\nalpha = 0.05\n0.25\n0.0625\n0.731\n0.5\n",
        "Run 7, by Ann; final\n0.25\n0.0625\n0.731\n0.5\n",
        "# made 2024-01-01\n0.25\n# more\n0.0625\n0.731\n0.5\n",
        "Three word title\n  0.25   0.0625\t0.731\n 0.5\n",
        "0.25,0.0625\n,\n0.731, 0.5,\n",
        "0.25,0.0625,0.731\n0.5\n",
        "0.25;\n0.0625;\n0.731;\n0.5;\n",
        "\t0.25\t\t0.0625\n\t0.731\t\t0.5\n",
        "Wert\n0,25\n6,25E-02\n0,731\n0,5\n",
        "0,25;0,0625\n0,731;0,5\n",
        "0,25 0,0625\n0,731 0,5\n",
        "0,25, 0,0625, 0,731, 0,5",
        "\"0,25\",\"0,0625\"\n\"0,731\",\"0,5\"\n",
        "\"0,25\"\n\"0,0625\"\n\"0,731\"\n\"0,5\"\n",
        " 0.250D+00 0.625d-01\n +.731E0 5.000-001\n",
        "[0.25, 0.0625, 0.731, 0.5]",
        "[[0.25 0.0625]\n [0.731 0.5 ]]",
        "[\n 0.25,\n 0.0625,\n 0.731,\n 0.5\n]",
        " [1] 0.25 0.0625\n [3] 0.731 0.5\n",
        "who,u\nAnn,0.25\n\"Bo, Jr\",0.0625\nCy,0.731\n5\" Di,0.5\n",
        "u = 0.25\nu = 0.0625\nu = 0.731\nu = 0.5\n",
        "range = [0, 1]\n0.25\n0.0625\n0.731\n0.5\n",
        // NumPy and Python.
        "array([0.25  , 0.0625,\n       0.731 , 0.5   ])",
        ">>> rng.random(4)\narray([[0.25, 0.0625],\n [0.731, 0.5]],\n dtype=float32)\n>>> ",
        "Out[3]: array([0.25, 0.0625, 0.731, 0.5], shape=(4,))",
        "[np.float64(0.25), np.float64(0.0625), np.float64(0.731), np.float64(0.5)]",
        "[[0.25, 0.0625], [0.731, 0.5]]",
        "(0.25, 0.0625, 0.731, 0.5)",
        // pandas.
        ",0,1\n0,0.25,0.0625\n1,0.731,0.5\n",
        ",0,1\na,0.25,0.0625\nb,0.731,0.5\n",
        "id,0\n7,0.25\n8,0.0625\n9,0.731\n10,0.5\n",
        ",u\n9,0.25\n2,0.0625\n5,0.731\n1,0.5\n",
        ",index,u\n0,0,0.25\n1,1,0.0625\n2,2,0.731\n3,3,0.5\n",
        "0    0.2500\n1    0.0625\n2    0.7310\n3    0.5000\nName: u, dtype: float64\n",
        "       0       1\n0  0.250  0.0625\n1  0.731  0.5000\n\n[2 rows x 2 columns]\n",
        "V1,V2,remark\n0.25,0.0625,good\n0.731,0.5,bad\n",
        "\"Title\"\n\"\"\n\"u\"\n0.25\n0.0625\n0.731\n0.5\n\"\"\n",
        // R.
        "x <- c(0.25, 0.0625,\n0.731, 0.5)",
        "structure(c(0.25, 0.0625, 0.731, 0.5), dim = c(2L,\n2L))",
        "\"\",\"V1\",\"V2\"\n\"1\",0.25,0.0625\n\"2\",0.731,0.5\n",
        "\"V1\" \"V2\"\n\"1\" 0.25 0.0625\n\"2\" 0.731 0.5\n",
        "      [,1]\n[1,] 0.250\n[2,] 0.731\n       [,2]\n[1,] 0.0625\n[2,] 0.5000\n",
        // MATLAB and Octave.
        "x =\n\n  Columns 1 through 3\n\n  0.25 0.0625 0.731\n\n  Column 4\n\n  0.5\n\n>> ",
        " Column 1:\n 0.25\n 0.731\n Column 2:\n 0.0625\n 0.5\n",
        "x = [0.25 0.0625; ...\n 0.731 0.5];",
        // Fortran and C.
        "   1  0.25\n   2  0.0625\n   3  0.731\n   4  0.5\n",
        " i = 1 u = 0.25\n i = 2 u = 0.0625\n i = 3 u = 0.731\n i = 4 u = 0.5\n",
        "double u[] = {\n0.25, 0.0625,\n0.731, 0.5\n};",
    ] {
        let options = Options::default();
        assert_eq!(uniforms(text, &options), Ok(CLEAN.into()), "{text:?}");
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(uniforms(utf16(text, bytes), &options), Ok(CLEAN.into()));
        }
    }
    let latin1 = b"Zufallsgr\xf6\xdfe\n0.25 0.0625 0.731 0.5";
    assert_eq!(uniforms(latin1, &Options::default()), Ok(CLEAN.into()));
}

#[test]
fn a_column_is_chosen_by_name_or_number() {
    for (choice, text) in [
        ("u", "i,u\n1,0.25\n2,0.0625\n3,0.731\n4,0.5\n5,\n"),
        (
            "my_u",
            "sep=;\nTitle;\ni;My U \n-;-\n1;0,25\n2;0,0625\n3;0,731\n4;0,5\n;\n",
        ),
        ("u", "# i u\n1 0.25\n2 0.0625\n3 0.731\n4 0.5\n"),
        ("u", "u\tnote\n0,25\ta b\n0,0625\t\n0,731\t\n0,5\t\n"),
        ("2", ",0\n0,0.25\n1,0.0625\n2,0.731\n3,0.5\n"),
        (
            "2",
            "\"x\"\n\"1\" 0.25\n\"2\" 0.0625\n\"3\" 0.731\n\"4\" 0.5\n",
        ),
        ("all", "u,v\n0.25,0.0625\n0.731,0.5\n"),
    ] {
        assert_eq!(
            uniforms(text, &column(choice)),
            Ok(CLEAN.into()),
            "{text:?}"
        );
    }
}

#[test]
fn faults_are_named_with_their_line() {
    for (choice, text, message) in [
        ("", "", "no numbers"),
        ("", "u\n", "line 1: no row of numbers"),
        ("", "0.1\r\n\r\n1.5\r\n", "line 3: 1.5 lies outside [0, 1]"),
        ("", "0,1\n0,2\n0,3\n-0,4\n", "line 4: -0.4 lies outside"),
        ("", "0.1\n0.2\nend\n", "line 3: \"end\" is not a number"),
        ("", "u\nNaN\n0.2\n0.3\n", "line 2: \"NaN\" is not"),
        ("", "#DIV/0!\n0.2\n0.3\n", "line 1: \"#DIV/0!\" is not"),
        ("", "0.1x\n0.2\n0.3\n", "--skip 1"),
        ("", "about 0.1\n0.2\n0.3\n", "line 1: \"about\" is not"),
        ("", "0.1\n1e999\n", "line 2: \"1e999\" is not"),
        ("", "0.1,,0.2\n", "line 1: a cell is empty"),
        ("", "0.1\n0.\u{1b}2\n", "\"0.\\u{1b}2\""),
        ("", "0.1\n\n0.2\0\n", "line 3: a NUL byte"),
        ("", "PK\x03\x04", "a workbook"),
        (
            "",
            "u,v\n0.1,0.2\n",
            "line 1: there are several columns (\"u\", \"v\")",
        ),
        (
            "",
            "i t u\n1 0.3 0.1\n2 0.4 0.2\n",
            "line 1: there are several columns",
        ),
        (
            "",
            "1 0.1\n2 0.2\n3 0.3\nmean 0.2\n",
            "line 4: column 1 numbers the rows",
        ),
        (
            "",
            ",u\n0,oops\n1,0.2\n2,0.3\n3,0.4\n",
            "line 2: \"oops\" is not",
        ),
        ("", "u\n\"\"\n0.2\n0.3\n", "line 2: column 1 is empty"),
        (
            "",
            "V1,V2\n0.1,\n0.2,0.3\n0.4,0.5\n",
            "line 2: column 2 is empty",
        ),
        (
            "",
            ",u\n0,\n1,0.2\n2,0.3\n3,0.4\n",
            "line 2: column 2 is empty",
        ),
        ("", "0\n1 0.2\n2 0.3\n3 0.4\n", "line 1: column 2 is empty"),
        ("", "NaN,1\n0.1,0.2\n0.3,0.4\n", "line 1: \"NaN\" is not"),
        ("", "[[0.1 ... 0.2]\n [0.3 ... 0.4]]", "leaves numbers out"),
        ("", "0.1 oops 0.3 0.4", "\"oops\" is not"),
        ("", "O.1 0.2 0.3 0.4", "\"O.1\" is not"),
        ("", "\"1,234,567\"\n", "group thousands"),
        ("", "array([0.1, 0.2, ..., 0.3])", "leaves numbers out"),
        ("", "x =\n 1.0e-03 *\n 0.1\n 0.2\n", "format long g"),
        ("", "0.1\n********\n", "too wide for its format"),
        (
            "",
            "Column 1\n0.1\n0.2\nColumn 2\n0.3\n",
            "line 4: these columns have 1 rows",
        ),
        ("", "12,345\n1,234,567\n", "may be one number or several"),
        ("w", "u,v\n0.1,0.2\n", "line 1: no column is named \"w\""),
        ("u", "i,u\n1,\n2,\n3,\n", "the rows do not have its columns"),
        ("u", "i,u\n,1\n,2\n,3\n", "the rows do not have its columns"),
        (
            "u",
            "i;u\n1,0.1\n2,0.2\n",
            "the rows do not have its columns",
        ),
        ("u", "\"u,v\",w\n0.1,0.2\n", "no column is named \"u\""),
        ("u", "u,U\n0.1,0.2\n", "two columns are named"),
        ("u", "0.1,0.2\n", "no header"),
        ("3", "0.1,0.2\n", "from 1 to 2"),
        ("u", "i,u\n1,0,25\n2,0,5\n", "line 1: the rows have 3 cells"),
        (
            "u",
            "i,u\n1,0,25\n2,0.5\n3,0.5\n",
            "line 2: the table has 2 columns",
        ),
        ("u", "i,u\n1,0.1\n2,\n3,0.3\n", "line 3: column 2 is empty"),
        ("1", "0.1\n0.2 0.3\n0.4 0.5\n", "but this row has 1"),
        (
            "u",
            "i,u\n1,about 0.1\n2,0.2\n3,0.3\n",
            "line 2: \"about 0.1\" is not",
        ),
        (
            "u",
            "u,note\n0.1,\"a\n0.2,b\"\n0.3,c\n",
            "line 2: a quoted cell",
        ),
    ] {
        let options = if choice.is_empty() {
            Options::default()
        } else {
            column(choice)
        };
        let error = uniforms(text, &options).expect_err(text);
        assert!(error.contains(message), "{text:?}: {error}");
    }
}

#[test]
fn a_bad_first_value_is_never_called_a_heading() {
    for value in [
        "NaN",
        "nan",
        "NA",
        "-Inf",
        "-nan(ind)",
        "1.#QNAN",
        "#DIV/0!",
        "#N/A",
        "#WERT!",
        "Err:502",
    ] {
        for text in [
            format!("{value}\n0.2\n0.3\n"),
            format!("i,u\n1,{value}\n2,0.2\n3,0.3\n4,0.4\n"),
        ] {
            let error = uniforms(&text, &Options::default()).unwrap_err();
            assert!(
                error.contains(value) && error.contains("a bad value") && !error.contains("--skip"),
                "{error}"
            );
        }
    }
}

#[test]
fn row_numbers_are_passed_over_among_integers_too() {
    for (text, options, expected) in [
        ("1 7\n2 6\n3 1\n", Options::default(), &[7, 6, 1][..]),
        ("1 7\n2 6\n3 1\n", column("all"), &[1, 7, 2, 6, 3, 1]),
        ("1 7\n5 6\n9 1\n", Options::default(), &[1, 7, 5, 6, 9, 1]),
        ("c(7L, 6L, 1L)", Options::default(), &[7, 6, 1]),
    ] {
        let numbers = read(text.as_bytes(), &options).unwrap();
        let integers: Vec<_> = numbers.iter().flat_map(|number| number.integer).collect();
        assert_eq!(integers, expected, "{text:?}");
    }
}

#[test]
fn options_settle_what_is_ambiguous() {
    let options = Options {
        column: None,
        separator: Some(Separator::Comma),
        skip: Some(1),
    };
    let numbers = read(&b"4\n12,345\n678,901\n"[..], &options).unwrap();
    let integers: Vec<_> = numbers.iter().flat_map(|number| number.integer).collect();
    assert_eq!(integers, [12, 345, 678, 901]);
}

#[test]
fn integers_are_exact_and_digits_are_counted() {
    for (cell, integer, decimals) in [
        ("18446744073709551615", Some(u64::MAX.into()), 0),
        ("18446744073709551617.0", Some((1 << 64) + 1), 1),
        ("18446744073709551617.5", None, 1),
        ("0xff", Some(255), 0),
        ("1.20E+01", Some(12), 1),
        ("1.23457E+11", None, -6),
        ("-3", None, 0),
        ("0.250000", None, 6),
        ("0.123D-01", None, 4),
    ] {
        let number = Number::parse(cell, 1).unwrap();
        assert_eq!(
            (number.integer, number.decimals),
            (integer, decimals),
            "{cell}"
        );
    }
    for cell in ["", ".", "-", "e5", "1e", "1.2.3", "2024-101", "inf", "0x"] {
        assert_eq!(Number::parse(cell, 1), None, "{cell}");
    }
}

#[test]
fn endless_rubbish_is_refused() {
    let error = read(io::repeat(b'7'), &Options::default()).unwrap_err();
    assert!(error.contains(&format!("{} MiB", LONGEST_LINE >> 20)));
    assert!(
        read(io::repeat(0), &Options::default())
            .unwrap_err()
            .contains("not text")
    );
}

fn any_options() -> impl Strategy<Value = Options> {
    use Separator::*;
    let separator = prop::sample::select(&[Comma, Semicolon, Tab, Space][..]);
    let column = prop::option::of("all|u|[0-3]|");
    (
        column,
        prop::option::weighted(0.2, separator),
        prop::option::of(0..2u64),
    )
        .prop_map(|(column, separator, skip)| Options {
            column,
            separator,
            skip,
        })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_bytes_cause_a_panic(bytes: Vec<u8>, options in any_options()) {
        if let Ok(numbers) = read(&bytes[..], &options) {
            prop_assert!(numbers.iter().all(|number| number.value.is_finite()));
        }
    }

    #[test]
    fn near_misses_read_alike_however_they_arrive(
        text in "(0[.,][0-9]{1,3}|[0-9]|[-+.,;eDu()=*]|c\\(|array\\(|Column [12]\n|[\"#é\u{a0}\u{feff}\\[\\]]|[ \t\r\n]|\n){0,150}",
        options in any_options(),
    ) {
        let whole = read(text.as_bytes(), &options);
        prop_assert_eq!(read(Trickle(text.as_bytes()), &options), whole);
    }

    #[test]
    fn any_table_of_uniforms_reads_back(
        values in prop::collection::vec(0.0..1.0f64, 1..60),
        width in 1..6usize,
        between in " |\t|;|, |; ",
        mark in "[.,]",
        ending in "\n|\r\n|\r|\n\n",
        title in "|Some numbers\n|\u{feff}",
        fortran: bool,
    ) {
        let print = |u: &f64| if fortran { format!("{u:.17E}").replace('E', "D") } else { u.to_string() };
        let row = |row: &[f64]| {
            let cells: Vec<_> = row.iter().map(|u| print(u).replace('.', &mark)).collect();
            cells.join(&between) + &ending
        };
        let text = title + &values.chunks(width).map(row).collect::<String>();
        prop_assert_eq!(uniforms(&text, &Options::default()), Ok(values), "{:?}", text);
    }
}
