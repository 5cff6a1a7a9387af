//! The figures that the user picks with `--figure`.

use crate::Result;
use crate::findings::{Figure, Findings};
use crate::outputs::Fetch;
use crate::patterns::{self, HOW_TO_CUT, Pattern};
use crate::reading::cells::Form;
use crate::reading::screen::plain_text;

pub fn pick(count: usize, fetch: Fetch, patterns: &[Pattern]) -> Result<Findings> {
    let mut found: Vec<Vec<_>> = patterns.iter().map(|_| Vec::new()).collect();
    let mut sources = vec![None; patterns.len()];
    for run in 0..count {
        let outputs = fetch(run)?.outputs;
        let texts: Vec<_> = outputs
            .iter()
            .filter_map(|output| Some((&output.name, plain_text(&output.bytes)?)))
            .collect();
        for ((pattern, found), source) in patterns.iter().zip(&mut found).zip(&mut sources) {
            let mut matches = texts
                .iter()
                .filter_map(|(name, text)| Some((*name, pattern.find(text)?)));
            found.push(matches.next().map(|(name, mut first)| {
                source.get_or_insert_with(|| name.clone());
                first.has_rivals |=
                    matches.any(|other| other.1.value.to_bits() != first.value.to_bits());
                first
            }));
        }
    }
    let mut findings = Findings::default();
    for ((pattern, found), source) in patterns.iter().zip(found).zip(sources) {
        let name = &pattern.name;
        let matches = || found.iter().flatten();
        let Some(source) = source.filter(|_| matches().any(|found| !found.value.is_nan())) else {
            if count == 0 {
                break;
            }
            return Err(format!(
                "--figure {name} finds no number in any replication. Its regular expression must match the program's output, with the number in parentheses, as in 'Average delay\\s+(\\S+)'. Write \\( for a parenthesis that the program prints. To choose a figure by its label, as for a table, use --only"
            )
            .into());
        };
        if matches().any(|found| found.has_rivals) {
            findings.doubts.push(format!(
                "--figure {name} matches several different numbers in one replication, and the last in {source} was taken. To take another, add more of the text around it"
            ));
        }
        if count > 1
            && matches().count() == count
            && matches().map(|it| it.value).is_sorted_by(|a, b| a == b)
        {
            findings.doubts.push(format!(
                "--figure {name} is the same in every replication. If it should vary, its parentheses hold the wrong number"
            ));
        }
        if matches().any(|found| [Form::RunsOn, Form::RunTogether].contains(&found.form)) {
            findings.doubts.push(format!(
                "--figure {name} finds numbers that touch, so it may be wrong. {HOW_TO_CUT}"
            ));
        }
        let comma_scale = if matches().any(|found| found.form == Form::DecimalComma) {
            1.0
        } else {
            1000.0
        };
        let value = |found: &Option<patterns::Found>| match found {
            Some(found) if found.form == Form::EitherComma => found.value * comma_scale,
            _ => found.as_ref().map_or(f64::NAN, |found| found.value),
        };
        findings.figures.push(Figure {
            label: name.clone(),
            source,
            unit: String::new(),
            values: found.iter().map(value).collect(),
        });
    }
    Ok(findings)
}
