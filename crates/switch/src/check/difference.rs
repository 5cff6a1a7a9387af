//! Finds and shows where two runs of the check command differ.

use std::collections::BTreeSet;
use std::path::Path;

use super::rehearsal::Run;

/// How many differences are shown.
const MOST_SHOWN: usize = 3;

/// How many are looked for in one file.
const MOST_FOUND: usize = 1000;

pub struct Difference {
    /// Such as "mm1.out, line 3".
    pub place: String,
    pub sides: [String; 2],
}

pub const EXIT_STATUS: &str = "the exit status";

pub fn name(path: &Path) -> String {
    match path.as_os_str().is_empty() {
        true => "standard output".to_owned(),
        false => path.display().to_string(),
    }
}

pub fn between(first: &Run, second: &Run) -> Vec<Difference> {
    let runs = [first, second];
    let mut differences = Vec::new();
    for path in BTreeSet::from_iter(runs.iter().flat_map(|run| run.written.keys())) {
        match runs.map(|run| run.written.get(path)) {
            [Some(first), Some(second)] => {
                differences.extend(in_file(&name(path), [first, second]))
            }
            files => differences.push(Difference {
                place: name(path),
                sides: files.map(|it| {
                    if it.is_some() {
                        "(written)"
                    } else {
                        "(not written)"
                    }
                    .into()
                }),
            }),
        }
    }
    if first.status != second.status {
        differences.push(Difference {
            place: EXIT_STATUS.to_owned(),
            sides: runs.map(|run| {
                run.status
                    .map_or("(it did not end)".into(), |it| it.to_string())
            }),
        });
    }
    differences
}

fn in_file(name: &str, files: [&[u8]; 2]) -> Vec<Difference> {
    if files[0] == files[1] {
        return Vec::new();
    }
    if files.iter().any(|file| file.contains(&0)) {
        let at = files[0]
            .iter()
            .zip(files[1])
            .take_while(|(a, b)| a == b)
            .count();
        return vec![Difference {
            place: format!("{name}, byte {}", at + 1),
            sides: files.map(|file| {
                file.get(at)
                    .map_or("(it has ended)".into(), |it| format!("{it:#04x}"))
            }),
        }];
    }
    let [mut first, mut second] = files.map(|file| file.split_inclusive(|&byte| byte == b'\n'));
    let pairs =
        std::iter::from_fn(|| Some([first.next(), second.next()]).filter(|it| *it != [None, None]));
    let differing = pairs
        .enumerate()
        .filter(|(_, [first, second])| first != second);
    let difference = |(index, lines): (usize, [Option<&[u8]>; 2])| {
        let [first, second] = lines.map(Option::unwrap_or_default);
        let at = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        Difference {
            place: format!("{name}, line {}", index + 1),
            sides: lines.map(|line| line.map_or("(it has ended)".into(), |line| excerpt(line, at))),
        }
    };
    differing.take(MOST_FOUND).map(difference).collect()
}

/// The part of a line around the byte `at`, with nothing in it that a terminal would obey.
fn excerpt(line: &[u8], at: usize) -> String {
    const WIDTH: usize = 100;
    let start = if at < WIDTH { 0 } else { at - WIDTH / 2 };
    let text = String::from_utf8_lossy(&line[start..line.len().min(start + WIDTH + 20)]);
    let text = text.trim_end().replace(char::is_control, " ");
    if start > 0 {
        format!("…{text}")
    } else {
        text
    }
}

pub fn show(differences: &[Difference], labels: [&str; 2]) -> String {
    let width = labels[0].len().max(labels[1].len()) + 1;
    let mut lines = Vec::new();
    for difference in differences.iter().take(MOST_SHOWN) {
        lines.push(format!("  In {}:", difference.place));
        for (label, side) in labels.iter().zip(&difference.sides) {
            lines.push(format!("    {:width$} {side}", format!("{label}:")));
        }
    }
    if differences.len() > MOST_SHOWN {
        lines.push("  There are more differences after these.".to_owned());
    }
    lines.join("\n")
}
