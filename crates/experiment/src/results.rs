//! Replications that have been run, and the way from them to a summary or a comparison.

use std::path::Path;

use figures::Wanted;
use tempfile::TempDir;

use crate::Result;
use crate::event::Tell;
use crate::folder::Folder;
use crate::observations::{Census, Observations, Paired, Side};
use crate::plan::{Length, Part, Plan};
use crate::replication::{Design, Output, Replication};
use crate::report_file::ReportFile;
use crate::statistics::{Comparison, Summary};

pub struct Results {
    pub(crate) folder: Folder,
    pub(crate) plan: Plan,
    /// Replications 1 to this number are wanted.
    pub count: u32,
    /// Holds the folder, if the user keeps none.
    pub(crate) _scratch: Option<TempDir>,
}

impl Results {
    /// All that a results folder is meant to hold.
    pub fn open(path: &Path, tell: Tell) -> Result<Self> {
        let folder = Folder::open(path, tell)?;
        Ok(Self {
            count: folder.goal(),
            plan: Plan {
                design: Design::default(),
                length: Length::Fixed(folder.goal()),
                part: Part::WHOLE,
            },
            folder,
            _scratch: None,
        })
    }

    /// All that one replication printed and wrote.
    pub fn outputs(&self, number: u32) -> Result<Vec<Output>> {
        Ok(self.replication(number)?.outputs)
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

    pub fn census(&self) -> Result<Census> {
        let jobs = self.plan.jobs(self.count);
        let fates = jobs.map(|job| (job.number, self.folder.has_failed(&job)));
        Census::of(fates, &|number| self.replication(number))
    }

    pub fn summary(&self, wanted: Wanted) -> Result<Summary> {
        self.observations(wanted).map(Summary::of)
    }

    /// Compares each later experiment with the first.
    pub fn compare(all: &[Self], wanted: Wanted) -> Result<Comparison> {
        let fetches = Vec::from_iter(all.iter().map(|it| move |number| it.replication(number)));
        let sides = all.iter().zip(&fetches).map(|(results, fetch)| {
            Ok(Side {
                name: results.folder.path().display().to_string(),
                census: results.census()?,
                doubts: &results.folder.doubts,
                fetch,
            })
        });
        Comparison::of(Paired::read(&sides.collect::<Result<Vec<_>>>()?, wanted)?)
    }

    pub(crate) fn observations(&self, wanted: Wanted) -> Result<Observations> {
        let mut observations =
            Observations::read(self.census()?, &|it| self.replication(it), wanted)?;
        observations
            .findings
            .doubts
            .extend_from_slice(&self.folder.doubts);
        Ok(observations)
    }

    fn replication(&self, number: u32) -> Result<Replication> {
        scratch::check_interrupt()?;
        self.folder.replication(&self.plan.design.job(number))
    }
}
