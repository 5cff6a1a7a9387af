#![no_main]

use figures::{Output, Run, STDOUT, Wanted};

// Any reports give findings that can be shown, and every option that a mark suggests is valid. A form
// feed starts another replication, and `@` stands for a digit that differs between replications.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_last() else {
        return;
    };
    let reports = Vec::from_iter(bytes.split(|&byte| byte == 0x0c).take(4));
    let fetch = |run: usize| {
        let digit = |(at, &byte): (usize, &u8)| match byte {
            b'@' => b'0' + (run * (at % 7 + 1) % 10) as u8,
            _ => byte,
        };
        let report = reports[run % reports.len()];
        let bytes = report.iter().enumerate().map(digit).collect();
        let name = STDOUT.into();
        Ok(Run {
            seconds: 0.1,
            outputs: vec![Output { name, bytes }],
        })
    };
    let count = [6, 4, 2, 1][usize::from(choice % 4)];
    let sides = if choice & 4 == 0 { 1 } else { 2 };
    let configurations = Vec::from_iter((0..sides).map(|side| side * count..(side + 1) * count));
    let findings = figures::find(&configurations, &fetch, Wanted::default()).unwrap();
    assert!(findings.is_sound());
    assert!(
        findings
            .figures
            .iter()
            .all(|it| it.values.len() == sides * count)
    );

    let marks = findings.figures.iter().filter_map(|it| it.mark.as_ref());
    if let Some(remedy) = marks.flat_map(|mark| &mark.remedies).next_back() {
        let quoted = &remedy.option["--figure '".len()..remedy.option.len() - 1];
        let patterns = &[quoted.replace(r"'\''", "'").parse().unwrap()];
        _ = figures::find(
            &configurations,
            &fetch,
            Wanted {
                patterns,
                labels: &[],
            },
        );
    }
});
