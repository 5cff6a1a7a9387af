//! The best design by one figure: which figure is meant, what the designs are, and how they rank.

use std::collections::BTreeSet;

use figures::{Figure, Findings, Mark, label_has};

use super::selection::{Aim, Ranked, quantile, select};
use super::warm_up::warn_of_drift;
use crate::Result;
use crate::observations::Paired;
use crate::wording::quoted_list;

pub struct Ranking {
    pub label: String,
    pub mark: Option<Mark>,
    pub aim: Aim,
    /// The number of replications in which every design has the figure.
    pub count: usize,
    /// Student's quantile in each margin.
    pub quantile: f64,
    /// The leader comes first.
    pub designs: Vec<Ranked>,
    /// The designs that have no place in the ranking.
    pub unranked: Vec<String>,
    /// Whether every design has the figure in every replication.
    pub is_complete: bool,
    pub findings: Findings,
    pub notes: Vec<String>,
}

/// A design's name, and the figure that it is ranked by with its values.
type Entrant<'a> = (String, Option<(&'a Figure, &'a [f64])>);

impl Ranking {
    /// `text` is a part of the figure's label. `all_numbers` gives the constants too.
    pub(crate) fn of(
        mut paired: Paired,
        all_numbers: impl FnOnce() -> Result<Vec<Figure>>,
        text: &str,
        aim: Aim,
        confidence: f64,
    ) -> Result<Self> {
        let mut figures = std::mem::take(&mut paired.found.findings.figures);
        let meant = Vec::from_iter(figures.iter().filter(|it| label_has(&it.label, text)));
        // What does not vary has a rank too, such as the shortage in a row that never has any.
        if meant.is_empty() || paired.names.len() == 1 {
            let is_new_row = |new: &Figure| {
                meant.iter().all(|it| it.label != new.label)
                    && (meant.iter()).any(|it| {
                        it.source == new.source && row_and_column(it).1 == row_and_column(new).1
                    })
            };
            let mut constants = all_numbers()?;
            constants
                .retain(|it| label_has(&it.label, text) && (meant.is_empty() || is_new_row(it)));
            figures.extend(constants);
        }
        let (label, entrants) = entrants(&figures, &paired, text, aim)?;
        let (mut designs, mut unranked, mut mark) = (Vec::new(), paired.unpaired.clone(), None);
        let mut doubts = Vec::new();
        for (name, figure) in entrants {
            match figure {
                Some((figure, values)) => {
                    mark = mark.or(figure.mark.clone());
                    designs.push((name, values));
                }
                None => unranked.push(name),
            }
        }
        if let lacking @ [_, ..] = &unranked[paired.unpaired.len()..] {
            doubts.push(format!(
                "{} cannot be ranked, for lack of a number for \"{label}\"",
                quoted_list(lacking)
            ));
        }
        let is_whole = |run: &usize| designs.iter().all(|it| !it.1[*run].is_nan());
        let runs = Vec::from_iter((0..paired.pairs).filter(is_whole));
        if designs.len() < 2 || runs.len() < 2 {
            return Err(format!(
                "a ranking needs at least 2 designs that have \"{label}\" in the same 2 replications. `simrng summary FOLDER` shows what a folder holds"
            )
            .into());
        } else if runs.len() < paired.pairs {
            let gapped = designs
                .iter()
                .filter(|it| it.1.iter().any(|it| it.is_nan()));
            doubts.push(format!(
                "some replications of {} have no number for \"{label}\". The ranking covers only the other {}, so it may be biased",
                quoted_list(&Vec::from_iter(gapped.map(|it| &it.0))),
                runs.len()
            ));
        }
        let designs = (designs.into_iter())
            .map(|(name, values)| (name, Vec::from_iter(runs.iter().map(|&run| values[run]))));
        let designs = select(designs.collect(), aim, confidence);

        paired.found.courses.retain(|it| it.label == label);
        warn_of_drift(&mut paired.found, &paired.names);
        paired.found.findings.doubts.extend(doubts);
        Ok(Self {
            label,
            mark,
            aim,
            count: runs.len(),
            quantile: quantile(designs.len(), runs.len(), confidence),
            designs,
            is_complete: paired.is_complete && unranked.is_empty() && runs.len() == paired.pairs,
            unranked,
            findings: paired.found.findings,
            notes: paired.found.notes,
        })
    }

    pub fn contenders(&self) -> impl Iterator<Item = &Ranked> {
        self.designs.iter().filter(|it| it.is_contender)
    }
}

impl Aim {
    pub fn word(self) -> &'static str {
        match self {
            Self::Lowest => "lowest",
            Self::Highest => "highest",
        }
    }
}

/// The name of the row, and the heading of the column.
fn row_and_column(figure: &Figure) -> (&str, &str) {
    figure
        .label
        .rsplit_once(": ")
        .unwrap_or(("", &figure.label))
}

/// The label of the figure that `text` means, and the designs.
fn entrants<'a>(
    figures: &'a [Figure],
    paired: &Paired,
    text: &str,
    aim: Aim,
) -> Result<(String, Vec<Entrant<'a>>)> {
    let option = format!("--{} \"{text}\"", aim.word());
    let choices = |figures: &[&Figure]| {
        let mut seen = BTreeSet::new();
        let choice = |it: &&Figure| match paired.names.len() {
            1 => row_and_column(it).1.to_owned(),
            _ => it.label.clone(),
        };
        quoted_list(&Vec::from_iter(
            figures
                .iter()
                .map(choice)
                .filter(|it| seen.insert(it.clone())),
        ))
    };
    let mut meant = Vec::from_iter(figures.iter().filter(|it| label_has(&it.label, text)));
    if meant.is_empty() {
        return Err(match choices(&Vec::from_iter(figures)) {
            none if none.is_empty() => {
                format!("{option} matches no figure, since no number varies between replications")
            }
            choices => format!("{option} matches no figure. The choices are {choices}"),
        }
        .into());
    }
    // A whole label, or else a whole heading, wins over those that only contain the text.
    let is_whole = |label: &str| label_has(label, text) && label_has(text, label);
    let heading_is_whole = |it: &&Figure| is_whole(row_and_column(it).1);
    let has_rows = paired.names.len() == 1;
    if !has_rows && meant.iter().any(|it| is_whole(&it.label)) {
        meant.retain(|it| is_whole(&it.label));
    } else if meant.iter().any(heading_is_whole) {
        meant.retain(heading_is_whole);
    }
    let column = row_and_column(meant[0]).1;
    let is_one_column =
        (meant.iter()).all(|it| row_and_column(it).1 == column && it.source == meant[0].source);
    let several = || {
        let sources = BTreeSet::from_iter(meant.iter().map(|it| &it.source));
        let remedy = match sources.len() {
            1 => "Write more of the label".into(),
            _ => format!(
                "They are in {}. Write more of the label, or pick one with --figure 'NAME=REGEX'",
                quoted_list(&Vec::from_iter(sources))
            ),
        };
        format!(
            "{option} matches several figures: {}. {remedy}",
            choices(&meant)
        )
    };
    let entrant = |figure: &'a Figure, side: usize| {
        let values = &figure.values[side * paired.pairs..][..paired.pairs];
        values
            .iter()
            .any(|it| !it.is_nan())
            .then_some((figure, values))
    };

    if has_rows {
        if !is_one_column {
            return Err(several().into());
        }
        meant.retain(|it| !row_and_column(it).0.is_empty());
        if meant.len() < 2 {
            return Err(format!(
                "{option} matches one figure of one design, so there is nothing to rank. Give several folders, or a study that `simrng run --vary` made, or the heading of a column whose rows are the designs"
            )
            .into());
        }
        let rows = meant
            .iter()
            .map(|it| (row_and_column(it).0.to_owned(), entrant(it, 0)));
        return Ok((column.into(), rows.collect()));
    }
    // A label may have the design in it, as "With 4 tellers: Delay" has.
    let mut entrants = Vec::new();
    for (side, name) in paired.names.iter().enumerate() {
        let mut own = meant.iter().filter_map(|it| entrant(it, side));
        entrants.push((name.clone(), own.next()));
        if own.next().is_some() || !is_one_column {
            return Err(several().into());
        }
    }
    Ok((
        if meant.len() == 1 {
            &meant[0].label
        } else {
            column
        }
        .into(),
        entrants,
    ))
}
