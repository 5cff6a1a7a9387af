//! The figures of a program that is given `{seed}` or `{replication}`.

use std::ops::Range;

use figures::{Figure, Findings};

pub const OWN_GENERATOR: &str = "Each replication was given its own seed or number, so their independence rests on the program's own generator.";

pub const IGNORED_SEED: &str = "no figure varies between replications, so the program seems to have ignored its seed. Check that {seed} or {replication} stands where the program reads its seed, and that the program gives it to its generator. If the results are in lines that were left out, pick one with --figure 'NAME=REGEX'";

/// Whether the figure has two values within one design.
pub fn varies(figure: &Figure, designs: &[Range<usize>]) -> bool {
    designs.iter().any(|runs| {
        let values = figure.values[runs.clone()].iter().filter(|it| !it.is_nan());
        !values.is_sorted_by(|a, b| a == b)
    })
}

/// Takes out the figures that only repeat what each replication was `given`.
pub fn drop_echoes(findings: &mut Findings, given: &[Option<[u32; 2]>]) {
    let is_echo = |figure: &Figure| {
        [0, 1].into_iter().any(|which| {
            (figure.values.iter().zip(given))
                .all(|(&value, given)| given.is_some_and(|it| f64::from(it[which]) == value))
        })
    };
    let mut places = Vec::new();
    for figure in std::mem::take(&mut findings.figures) {
        if is_echo(&figure) {
            places.push(None);
            findings.left_out.push(format!(
                "\"{}\" only repeats the seed or the number of the replication.",
                figure.label
            ));
        } else {
            places.push(Some(findings.figures.len()));
            findings.figures.push(figure);
        }
    }
    let lines = findings.pages.iter_mut().flat_map(|page| &mut page.lines);
    for (_, figure) in lines.flat_map(|line| &mut line.numbers) {
        *figure = figure.and_then(|it| places[it]);
    }
}
