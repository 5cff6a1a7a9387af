//! The cells of one line.

use crate::reading::cells::cells;

#[test]
fn numbers_are_read_as_programs_write_them() {
    const NO: f64 = f64::NAN;
    let cases: &[(&str, &[f64])] = &[
        ("Utilisation: 87.71%", &[87.71]),
        ("x=1.5e-03, y=+2E5", &[1.5e-3, 2e5]),
        (
            "  .430 -.5 0.43D+00 1.E2 12. 0.1234-100",
            &[0.43, -0.5, 0.43, 100.0, 12.0, 0.1234e-100],
        ),
        ("0.12E+01-0.34E+01", &[1.2, -3.4]),
        (
            "   2-106.169 1.0- 2.0  479.97- ",
            &[2.0, -106.169, 1.0, 2.0, -479.97],
        ),
        (
            "A ***** -nan +Infinity n/a - 1.#INF -nan(ind) 1e999 * 2",
            &[NO, NO, NO, NO, NO, NO, NO, NO, 2.0],
        ),
        ("Information on nanoseconds --> 5ms", &[5.0]),
        (
            "10-20 server-2 1.5 +/-0.25 −3 -$4.50",
            &[10.0, 20.0, 2.0, 1.5, 0.25, -3.0, -4.5],
        ),
        ("No.5 delay.....0.75.", &[5.0, 0.75]),
        (
            "Cost 1,234,567 or 1,234.5, and 1,234 in all",
            &[1234567.0, 1234.5, 1.234],
        ),
        ("(20,100) 3,98", &[20.0, 100.0, 3.98]),
        ("3,125,0.5", &[3.0, 125.0, 0.5]),
        ("3;1,25;0,71", &[3.0, 1.25, 0.71]),
        ("Station A,3,125", &[3.0, 125.0]),
        ("A,\"1,200.5\",3", &[1200.5, 3.0]),
        (
            "1.2.3 24.12.2026 1.234.567 0x7ffe12 0x1.8p+1 7",
            &[NO, NO, 1234567.0, NO, NO, 7.0],
        ),
        ("-12.34567.8900.125", &[-12.345, 67.89, 0.125]),
        ("0.12E+010.34E+011.5E-02", &[1.2, 3.4, 0.015]),
    ];
    for (line, expected) in cases {
        let values: Vec<_> = cells(line).map(|cell| cell.value).collect();
        assert_eq!(format!("{values:?}"), format!("{expected:?}"), "{line}");
    }
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn cells_of_any_line_are_in_order(line in "[-+0-9.,eEDn/a#x*$ (é−—]{0,24}") {
        let mut end = 0;
        for cell in cells(&line) {
            cell.tail(&line);
            assert!(end <= cell.span.start && !line[cell.span.clone()].is_empty());
            end = cell.span.end;
        }
    }
}

#[test]
fn a_report_and_a_file_of_numbers_agree_on_every_numeral() {
    for (numeral, value) in [
        ("0.4005D2", 40.05),
        ("0.4005d+02", 40.05),
        ("4005Q-2", 40.05),
        ("4.005e1", 40.05),
        ("-.5", -0.5),
        ("−0.5", -0.5),
        ("+12.", 12.0),
        ("0,43", 0.43),
        ("4,3E-01", 0.43),
        ("5.46-101", 5.46e-101),
        ("1.5×10^3", 1500.0),
    ] {
        let in_report = Vec::from_iter(cells(&format!("Delay {numeral}")).map(|it| it.value));
        let file = format!("{numeral};{numeral}\n");
        let reader = text::Reader::new(file.as_bytes(), &text::Options::default()).unwrap();
        let in_file = Vec::from_iter(reader.map(|number| number.unwrap().value));
        assert_eq!(
            (in_report, in_file),
            (vec![value], vec![value; 2]),
            "{numeral}"
        );
    }
}
