//! Series of observations: each replication's mean after the warm-up, and the course of the mean
//! across replications.

use std::collections::{BTreeMap, HashMap};

use figures::{Figure, Pattern};
use scratch::Batches;

use crate::replication::Replication;

/// The source of the figures that the program names itself.
const OBSERVED: &str = "simrng_observe";

/// A course has at most so many batches, as the library's series have.
const MOST_BATCHES: usize = 2000;

/// A series with fewer batches has no course to speak of.
const FEWEST_BATCHES: usize = 10;

/// The first half, tenth and fiftieth after the warm-up are each set against the second half.
const EARLY_PARTS: [usize; 3] = [2, 10, 50];

/// One series in one design, averaged across the replications as far as the shortest goes.
#[derive(Clone, Default)]
pub struct Course {
    pub label: String,
    /// The design's place among those that were read.
    pub design: usize,
    /// The observations or the time in a batch.
    pub width: f64,
    sums: Vec<f64>,
    count: usize,
    /// For each early part, how far its mean is above the late mean in each replication.
    pub(crate) leads: [Vec<f64>; EARLY_PARTS.len()],
}

impl Course {
    /// The mean of each batch.
    pub fn means(&self) -> Vec<f64> {
        Vec::from_iter(
            self.sums
                .iter()
                .map(|sum| sum / (self.width * self.count as f64)),
        )
    }

    /// `cut` batches are the warm-up.
    fn add(&mut self, batches: &Batches, cut: usize) {
        let full = &batches.sums[..batches.sums.len() - 1];
        if batches.width == 0.0 || !full.iter().all(|it| it.is_finite()) {
            return;
        }
        if let Some(kept) = full.get(cut..).filter(|it| it.len() >= FEWEST_BATCHES) {
            let mean =
                |sums: &[f64]| sums.iter().sum::<f64>() / (sums.len() as f64 * batches.width);
            let late = mean(&kept[kept.len() / 2..]);
            for (leads, part) in self.leads.iter_mut().zip(EARLY_PARTS) {
                leads.push(mean(&kept[..(kept.len() / part).max(1)]) - late);
            }
        }
        // Only a series from a trace is so long, and its batches are 1 wide.
        let factors = (0..).flat_map(|power| [1, 5].map(|digit| digit * 10usize.pow(power)));
        let factor = factors
            .into_iter()
            .find(|it| full.len() / it <= MOST_BATCHES);
        let width = self.width.max(batches.width * factor.unwrap_or(1) as f64);
        let merged = |sums: &[f64], own: f64| {
            let chunks = sums.chunks_exact((width / own).round() as usize);
            Vec::from_iter(chunks.map(|it| it.iter().sum::<f64>()))
        };
        let mut sums = merged(full, batches.width);
        if self.count > 0 {
            let earlier = merged(&self.sums, self.width);
            sums = Vec::from_iter(sums.iter().zip(earlier).map(|(new, old)| new + old));
        }
        (self.sums, self.width, self.count) = (sums, width, self.count + 1);
    }
}

/// What has been read of one series.
struct Tally {
    figure: Figure,
    courses: BTreeMap<usize, Course>,
    /// The longest warm-up that a replication was given.
    longest_cut: f64,
    /// The number of replications that end within the warm-up.
    emptied: usize,
}

/// Reads the series of one replication after another.
pub struct SeriesReader<'a> {
    patterns: &'a [Pattern],
    warm_up: f64,
    runs: usize,
    tallies: Vec<Tally>,
    places: HashMap<(String, String), usize>,
}

/// The series that are wanted.
#[derive(Default)]
pub struct Series {
    pub figures: Vec<Figure>,
    pub courses: Vec<Course>,
    pub doubts: Vec<String>,
}

impl<'a> SeriesReader<'a> {
    pub fn new(patterns: &'a [Pattern], warm_up: f64, runs: usize) -> Self {
        Self {
            patterns,
            warm_up,
            runs,
            tallies: Vec::new(),
            places: HashMap::new(),
        }
    }

    pub fn read(&mut self, replication: &Replication, run: usize, design: usize) {
        let traced = Vec::from_iter(
            self.patterns
                .iter()
                .filter_map(|it| traced(it, replication)),
        );
        let observed = replication.series.iter().map(|it| (OBSERVED, it));
        // The processes of one program may each have a series of one name.
        let mut totals = BTreeMap::<usize, (f64, f64)>::new();
        for (source, batches) in observed.chain(traced.iter().map(|it| (it.0, &it.1))) {
            let place = self.place(&batches.name, source);
            let tally = &mut self.tallies[place];
            let cut = match batches.width {
                0.0 => 0,
                // The margin keeps 0.3 from passing three batches of 0.1.
                width => (self.warm_up / width - 1e-9).ceil() as usize,
            };
            let (sum, weight) = totals.entry(place).or_default();
            if let Some(kept) = batches.sums.get(cut..).filter(|it| !it.is_empty()) {
                *sum += kept.iter().sum::<f64>();
                *weight += (kept.len() - 1) as f64 * batches.width + batches.last_width;
                tally.longest_cut = tally.longest_cut.max(cut as f64 * batches.width);
            }
            let course = tally.courses.entry(design).or_insert_with(|| Course {
                label: batches.name.clone(),
                design,
                ..Course::default()
            });
            course.add(batches, cut);
        }
        for (place, (sum, weight)) in totals {
            let tally = &mut self.tallies[place];
            tally.figure.values[run] = Some(sum / weight)
                .filter(|it| it.is_finite())
                .unwrap_or(f64::NAN);
            tally.emptied += usize::from(weight == 0.0 && self.warm_up > 0.0);
        }
    }

    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.tallies.iter().map(|it| &it.figure)
    }

    /// `is_wanted` chooses among the series that the program names. Those of the patterns all stay.
    pub fn finish(self, is_wanted: impl Fn(&str) -> bool) -> Result<Series, String> {
        let is_found = |name: &String| {
            (self.tallies.iter()).any(|it| it.figure.label == *name && it.figure.source != OBSERVED)
        };
        if let Some(pattern) = self
            .patterns
            .iter()
            .find(|it| self.runs > 0 && !is_found(&it.name))
        {
            return Err(format!(
                "--series {} finds no number in any replication. Its regular expression must match the lines of the trace, with the number in parentheses, as in 'delay=waited (\\S+)'",
                pattern.name
            ));
        }
        let (mut series, warm_up) = (Series::default(), self.warm_up);
        let tallies = self.tallies.into_iter();
        for tally in
            tallies.filter(|it| it.figure.source != OBSERVED || is_wanted(&it.figure.label))
        {
            let label = &tally.figure.label;
            if tally.emptied > 0 {
                series.doubts.push(format!(
                    "--warm-up {warm_up} leaves nothing of \"{label}\" in {} of {} replications. Use a shorter warm-up, or make the replications longer",
                    tally.emptied, self.runs
                ));
            }
            if tally.longest_cut > warm_up * (1.0 + 1e-9) {
                series.doubts.push(format!(
                    "--warm-up {warm_up} falls inside a batch of \"{label}\", so it was rounded up to the end of that batch, which is at most {}",
                    tally.longest_cut as f32
                ));
            }
            series.courses.extend(
                tally
                    .courses
                    .into_values()
                    .filter(|it| it.sums.len() >= FEWEST_BATCHES),
            );
            series.figures.push(tally.figure);
        }
        if series.figures.is_empty() && warm_up > 0.0 && self.runs > 0 {
            series.doubts.push("--warm-up changes nothing, since none of these figures is a series. Call simrng_observe in the model, or read its trace with --series 'NAME=REGEX'".into());
        }
        Ok(series)
    }

    fn place(&mut self, label: &str, source: &str) -> usize {
        // The file that holds a trace may have another name in each replication.
        let kind = if source == OBSERVED { source } else { "" };
        *self
            .places
            .entry((label.into(), kind.into()))
            .or_insert_with(|| {
                self.tallies.push(Tally {
                    figure: Figure {
                        label: label.into(),
                        source: source.into(),
                        values: vec![f64::NAN; self.runs],
                        ..Figure::default()
                    },
                    courses: BTreeMap::new(),
                    longest_cut: 0.0,
                    emptied: 0,
                });
                self.tallies.len() - 1
            })
    }
}

/// The matches in the first output that has any, with that output's name.
fn traced<'a>(pattern: &Pattern, replication: &'a Replication) -> Option<(&'a str, Batches)> {
    replication.outputs.iter().find_map(|output| {
        let mut sums = pattern.every_number(&figures::plain_text(&output.bytes)?);
        sums.iter().find(|it| !it.is_nan())?;
        // The last batch is the one that is not full.
        sums.push(0.0);
        let name = pattern.name.clone();
        Some((
            output.name.as_str(),
            Batches {
                name,
                width: 1.0,
                last_width: 0.0,
                sums,
            },
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each replication has one series for each of its lines of a record.
    fn read(warm_up: f64, replications: &[&[&str]]) -> Series {
        let mut reader = SeriesReader::new(&[], warm_up, replications.len());
        for (run, facts) in replications.iter().enumerate() {
            let series = facts.iter().map(|it| Batches::parse(it).unwrap()).collect();
            reader.read(
                &Replication {
                    series,
                    ..Replication::default()
                },
                run,
                0,
            );
        }
        reader.finish(|_| true).unwrap()
    }

    #[test]
    fn a_warm_up_ends_with_a_batch_and_processes_are_pooled() {
        let replications: [&[_]; 3] = [
            &["5 2 100,10,4 q"],
            &["1 0 9,9,9,1,2,0 q", "1 0 9,9,9,6,0 q"],
            &["1 0 9,9,0 q"],
        ];
        let Series {
            figures, doubts, ..
        } = read(3.0, &replications);
        assert_eq!(figures[0].values[..2], [2.0, 3.0]);
        assert!(figures[0].values[2].is_nan());
        assert!(
            doubts[0].contains("nothing of \"q\" in 1 of 3") && doubts[1].ends_with("at most 5")
        );
        assert!(read(0.3, &[&["0.1 0 1,1,1,1,0 q"]]).doubts.is_empty());
    }

    #[test]
    fn a_course_has_the_widest_batches_and_the_shortest_length() {
        let fine = format!("1 0 {}0 q", "1,2,3,4,5,".repeat(11));
        let coarse = format!("5 1 {}7 q", "25,".repeat(30));
        for order in [[&*fine, &*coarse], [&*coarse, &*fine]] {
            let course = &read(0.0, &[&order[..1], &order[1..]]).courses[0];
            assert_eq!((course.width, course.means()), (5.0, vec![4.0; 11]));
        }
    }
}
