//! What a launcher, such as `mpirun` or `srun`, says about this process.

use std::collections::BTreeMap;

use super::part::Part;

/// The variables with which one launcher numbers its processes.
pub struct RankVariables {
    /// From 0.
    pub rank: &'static str,
    /// The first of these that is set gives the number of ranks.
    pub sizes: &'static [&'static str],
}

/// The variables with which one scheduler numbers the tasks of an array.
pub struct ArrayVariables {
    pub index: &'static str,
    /// The value that `index` has outside arrays.
    pub outside: Option<&'static str>,
    pub first: Option<&'static str>,
    pub last: Option<&'static str>,
    pub step: Option<&'static str>,
    pub count: Option<&'static str>,
}

/// The launchers that are known, with the one that counts most first, and the environment.
#[derive(Default)]
pub struct Launch {
    pub ranks: Vec<RankVariables>,
    pub arrays: Vec<ArrayVariables>,
    /// How the variables start that tie a process to its launcher's job, written as `NAME=value`.
    pub job_prefixes: &'static [&'static str],
    pub environment: BTreeMap<String, String>,
}

/// Which processes get the launcher's standard input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feed {
    Every,
    FirstRank,
    /// srun feeds every task and MPICH only the first, but they set the same variables.
    Unknown,
}

impl Launch {
    /// The part that `--part auto` stands for.
    pub fn part(&self) -> Result<Part, String> {
        match (self.rank()?, self.task()?) {
            (None, None) => Err("found no rank from mpirun or srun, and no task of an array job. Start simrng with one of them, or give the part as K/M".into()),
            (rank, task) => Ok((task.unwrap_or(Part::WHOLE)).divided(rank.unwrap_or(Part::WHOLE))),
        }
    }

    /// Whether a launcher has started other processes beside this one.
    pub fn has_other_ranks(&self) -> bool {
        self.launcher().is_some_and(|it| self.size(it) != Some("1"))
    }

    pub(crate) fn feed(&self) -> Feed {
        let launcher = self
            .launcher()
            .filter(|it| !is_slurm(it) && self.has_other_ranks());
        let Some(launcher) = launcher else {
            return Feed::Every;
        };
        let may_be_srun = launcher.rank.starts_with("PMI")
            && self.size(launcher) == self.value("SLURM_STEP_NUM_TASKS")
            && self.is_set("SLURM_STEP_NUM_TASKS")
            && !self.is_set("MPI_LOCALNRANKS");
        if may_be_srun {
            Feed::Unknown
        } else {
            Feed::FirstRank
        }
    }

    /// The variables that a model must not inherit. With them, `MPI_Init` would try to join the
    /// job that this process belongs to.
    pub(crate) fn job_variables(&self) -> impl Iterator<Item = &String> {
        let names = self
            .launcher()
            .into_iter()
            .flat_map(|_| self.environment.keys());
        names.filter(|name| {
            self.job_prefixes
                .iter()
                .any(|it| format!("{name}=").starts_with(it))
        })
    }

    /// The launcher that started this process.
    fn launcher(&self) -> Option<&RankVariables> {
        let launcher = self.ranks.iter().find(|it| self.is_set(it.rank))?;
        (!is_slurm(launcher) || !self.is_in_batch_script()).then_some(launcher)
    }

    /// A batch script has Slurm's variables too, but runs only once.
    fn is_in_batch_script(&self) -> bool {
        let is_step = self.is_set("SLURM_STEP_ID") || self.is_set("SLURM_STEP_NUM_TASKS");
        self.value("SLURM_PROCID") == Some("0") && self.is_set("SLURM_JOB_ID") && !is_step
    }

    fn size(&self, launcher: &RankVariables) -> Option<&str> {
        launcher.sizes.iter().find_map(|name| self.value(name))
    }

    fn rank(&self) -> Result<Option<Part>, String> {
        let Some(launcher) = self.launcher() else {
            return Ok(self.is_in_batch_script().then_some(Part::WHOLE));
        };
        let mut sizes = launcher.sizes.iter().copied();
        let size = sizes.clone().find(|it| self.is_set(it)).or(sizes.next());
        let rank = self.needed(Some(launcher.rank), launcher.rank)?;
        Part::new(rank + 1, self.needed(size, launcher.rank)?).map(Some)
    }

    fn task(&self) -> Result<Option<Part>, String> {
        let is_inside = |it: &&ArrayVariables| {
            self.value(it.index)
                .is_some_and(|value| Some(value) != it.outside)
        };
        let Some(array) = self.arrays.iter().find(is_inside) else {
            return Ok(None);
        };
        let needed = |name| self.needed(name, array.index);
        let (index, step) = (
            needed(Some(array.index))?,
            self.number(array.step)?.unwrap_or(1).max(1),
        );
        let first = match array.first {
            Some(_) => needed(array.first)?,
            // Such an array is taken to start as low as it can, from 1.
            None => index.saturating_sub(1) % step + 1,
        };
        let spanned = (self.number(array.last)?).map(|last| last.saturating_sub(first) / step + 1);
        let count = match (self.number(array.count)?, spanned) {
            (Some(count), Some(spanned)) if count != spanned => {
                return Err("the array has gaps. Use a range, such as --array=1-16, or give the part as K/M".into());
            }
            (_, Some(count)) => count,
            _ => needed(array.count.or(array.last))?,
        };
        Part::new((index + step).saturating_sub(first) / step, count).map(Some)
    }

    fn value(&self, name: &str) -> Option<&str> {
        self.environment.get(name).map(|value| value.trim())
    }

    fn is_set(&self, name: &str) -> bool {
        self.environment.contains_key(name)
    }

    fn number(&self, name: Option<&str>) -> Result<Option<u64>, String> {
        let parse = |(name, text): (&String, &String)| {
            (text.trim().parse::<u32>().map(u64::from))
                .map_err(|_| format!("{name} is {text:?}, which is not a whole number"))
        };
        let found = name.and_then(|name| self.environment.get_key_value(name));
        found.map(parse).transpose()
    }

    fn needed(&self, name: Option<&str>, with: &str) -> Result<u64, String> {
        self.number(name)?.ok_or(match name {
            Some(name) => format!("{with} is set, but {name} is not. Give the part as K/M"),
            None => format!("{with} is set, but no variable says how many tasks there are. Give the part as K/M, as in --part ${with}/16 for tasks 1 to 16"),
        })
    }
}

fn is_slurm(launcher: &RankVariables) -> bool {
    launcher.rank.starts_with("SLURM_")
}
