//! The figures that the user picks with `--figure`.

mod pattern;

use self::pattern::Found;
pub use self::pattern::Pattern;
use crate::Result;
use crate::findings::{Figure, Findings, Mark};
use crate::marking::digits::{self, Column, HOW_TO_CUT};
use crate::marking::spot::Spot;
use crate::measuring::decimal_mark::{Evidence, Rival, decimal_mark};
use crate::measuring::readings::Ambiguity;
use crate::outputs::Fetch;
use crate::reading::cells::Form;
use crate::reading::example::Example;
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
    let notations = |found: &[Option<Found>]| {
        let numbers = found.iter().flatten().filter(|it| !it.value.is_nan());
        Vec::from_iter(numbers.map(|it| (it.value, it.notation)))
    };
    let evidence = found.iter().map(|found| Evidence::of(&notations(found)));
    let evidence = evidence.fold(Evidence::default(), Evidence::and);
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
        // The user has said where the number ends, so only its decimal mark can be in doubt.
        let (decimal, rival) = decimal_mark(&notations(&found), evidence);
        let value = |found: &Option<Found>| {
            found.map_or(f64::NAN, |it| decimal.apply(it.value, it.notation))
        };
        let mark = match rival {
            Some(rival @ Rival::OtherMark) => {
                mark(pattern, &found, fetch, Ambiguity::Notation(decimal, rival))?
            }
            _ => None,
        };
        findings.figures.push(Figure {
            label: name.clone(),
            source,
            unit: String::new(),
            values: found.iter().map(value).collect(),
            mark,
        });
    }
    Ok(findings)
}

fn mark(
    pattern: &Pattern,
    found: &[Option<Found>],
    fetch: Fetch,
    ambiguity: Ambiguity,
) -> Result<Option<Mark>> {
    let numbers = || {
        (0..)
            .zip(found)
            .filter_map(|(run, it)| Some((run, it.filter(|it| !it.value.is_nan())?)))
    };
    let first = numbers().find(|it| it.1.notation != text::Notation::Whole);
    let second = numbers()
        .filter(|it| Some(it.0) != first.map(|it| it.0))
        .min_by_key(|it| it.1.notation != text::Notation::Whole);
    let mut examples = Vec::new();
    for (run, found) in [first, second.or(first)].into_iter().flatten() {
        let outputs = fetch(run)?.outputs;
        let mut texts = outputs
            .iter()
            .filter_map(|output| plain_text(&output.bytes));
        let text = texts.find(|text| pattern.find(text).is_some());
        examples.extend(text.map(|text| (Example::new(text), found.at)));
    }
    let spots = Vec::from_iter(
        examples
            .iter()
            .filter_map(|(example, at)| Spot::around(example, *at)),
    );
    let mut mark = match &spots[..] {
        [first, second] => digits::mark(ambiguity, first, second, Column::default()),
        _ => None,
    };
    // The user's own expression may say more than the line does.
    for remedy in mark.iter_mut().flat_map(|mark| &mut mark.remedies) {
        let name = ["decimal_point", "decimal_comma"]
            .into_iter()
            .find(|it| remedy.option.contains(it));
        if let Some(option) = name.and_then(|name| pattern.with_group_name(name)) {
            remedy.option = option;
        }
    }
    Ok(mark)
}
