//! Replications that have been run, and the way from them to a summary, a comparison or a ranking.

use std::path::Path;

use tempfile::TempDir;

use crate::Result;
use crate::design::Design;
use crate::event::Tell;
use crate::folder::Folder;
use crate::observations::{Census, Observations, Paired, Query, Side};
use crate::plan::{Length, Part, Plan};
use crate::replication::{Output, Replication};
use crate::report_file::ReportFile;
use crate::statistics::{Aim, Comparison, Ranking, Summary};

pub struct Results {
    pub(crate) folder: Folder,
    pub(crate) plan: Plan,
    /// Replications 1 to this number are wanted, or with `None`, all that the folder is meant to hold.
    pub(crate) count: Option<u32>,
    /// Holds the folder, if the user keeps none.
    pub(crate) _scratch: Option<TempDir>,
}

impl Results {
    /// All that a results folder is meant to hold.
    pub fn open(path: &Path, tell: Tell) -> Result<Self> {
        let folder = Folder::open(path, tell)?;
        Ok(Self {
            count: None,
            plan: Plan {
                designs: folder.goals().designs(),
                length: Length::Fixed(0),
                part: Part::WHOLE,
            },
            folder,
            _scratch: None,
        })
    }

    pub fn is_study(&self) -> bool {
        self.plan.designs.iter().any(|it| !it.is_plain())
    }

    /// All that one replication printed and wrote. In a study, each name starts with the design's.
    pub fn outputs(&self, number: u32) -> Result<Vec<Output>> {
        let designs = self.designs()?;
        let has_it = |design: &&Design| self.folder.has_failed(&design.job(number)).is_some();
        if !designs.iter().any(|it| has_it(&it)) {
            return Ok(self.replication(&designs[0], number)?.outputs);
        }
        let mut all = Vec::new();
        for design in designs.iter().filter(has_it) {
            let mut outputs = self.replication(design, number)?.outputs;
            for output in outputs.iter_mut().filter(|_| !design.is_plain()) {
                output.name = format!("{design}: {}", output.name);
            }
            all.extend(outputs);
        }
        Ok(all)
    }

    /// Refuses to have a report written over this experiment's inputs, or over any kept results.
    pub fn protect_from(&self, files: &[ReportFile]) -> Result<()> {
        files.iter().try_for_each(|file| {
            file.check_place()?;
            (self.folder.recipe()).map_or(Ok(()), |recipe| {
                file.check_inputs(recipe, self.folder.read_files())
            })
        })
    }

    /// What became of each design's replications.
    pub fn censuses(&self) -> Result<Vec<(Design, Census)>> {
        Self::read(std::slice::from_ref(self), false, |sides| {
            Ok(sides.into_iter().map(|it| (it.design, it.census)).collect())
        })
    }

    pub fn summary(&self, query: Query) -> Result<Summary> {
        let read = |sides: Vec<Side>| Observations::read(sides, query);
        Self::read(std::slice::from_ref(self), false, read).map(Summary::of)
    }

    /// Compares each later design, of any of the folders, with the first.
    pub fn compare(all: &[Self], query: Query) -> Result<Comparison> {
        Self::read(all, true, |sides| {
            match sides.len() {
            1 => Err("there is only one design, so there is nothing to compare. Give two or more folders, or a study that `simrng run --vary` made. To rank the rows of a table, name a column with --lowest or --highest".into()),
            _ => Comparison::of(Paired::read(&sides, query)?),
        }
        })
    }

    /// Ranks the designs by the figure that has `text` in its label. If there is only one design, it
    /// ranks the rows of the table that has such a column.
    pub fn rank(
        all: &[Self],
        query: Query,
        text: &str,
        aim: Aim,
        confidence: f64,
    ) -> Result<Ranking> {
        Self::read(all, true, |sides| {
            let all_numbers = || {
                let query = Query {
                    takes_constants: query.wanted.patterns.is_empty(),
                    ..query
                };
                Ok(Paired::read(&sides, query)?.found.findings.figures)
            };
            Ranking::of(
                Paired::read(&sides, query)?,
                all_numbers,
                text,
                aim,
                confidence,
            )
        })
    }

    fn designs(&self) -> Result<&[Design]> {
        match &self.plan.designs[..] {
            [] => Err(format!("{} holds no replications yet", self.folder.path().display()).into()),
            designs => Ok(designs),
        }
    }

    /// Gives `read` every design of every folder. With `names_folders`, none is without a name.
    fn read<T>(
        all: &[Self],
        names_folders: bool,
        read: impl FnOnce(Vec<Side>) -> Result<T>,
    ) -> Result<T> {
        let mut designs = Vec::new();
        for results in all {
            for (place, design) in results.designs()?.iter().enumerate() {
                designs.push((results, place, design, move |number| {
                    results.replication(design, number)
                }));
            }
        }
        let sides = designs.iter().map(|&(results, place, design, ref fetch)| {
            let (folder, path) = (&results.folder, results.folder.path().display());
            let count = results.count.unwrap_or(folder.goals().count(design));
            let fates = (results.plan.numbers(place, count))
                .map(|it| (it, folder.has_failed(&design.job(it))));
            Ok(Side {
                name: match design.is_plain() {
                    true if names_folders => path.to_string(),
                    false if all.len() > 1 => format!("{path} {design}"),
                    _ => design.to_string(),
                },
                design: design.clone(),
                census: Census::of(fates, fetch)?,
                doubts: &folder.doubts,
                fetch,
            })
        });
        read(sides.collect::<Result<_>>()?)
    }

    fn replication(&self, design: &Design, number: u32) -> Result<Replication> {
        scratch::check_interrupt()?;
        self.folder.replication(&design.job(number))
    }
}
