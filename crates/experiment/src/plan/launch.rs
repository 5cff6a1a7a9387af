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
    pub environment: BTreeMap<String, String>,
}

impl Launch {
    /// The part that `--part auto` stands for.
    pub fn part(&self) -> Result<Part, String> {
        match (self.rank()?, self.task()?) {
            (None, None) => Err("found no rank from Open MPI, MPICH or srun, and no Slurm array. Start simrng with one of them, or give the part as K/M".into()),
            (rank, task) => Ok((task.unwrap_or(Part::WHOLE)).divided(rank.unwrap_or(Part::WHOLE))),
        }
    }

    /// Whether an MPI launcher has started several processes. It gives its standard input to only one.
    pub(crate) fn feeds_only_one_rank(&self) -> bool {
        let launcher = self.launcher().filter(|it| !is_slurm(it));
        let size = launcher.and_then(|it| self.environment.get(*it.sizes.first()?));
        // srun sets MPICH's variables too, but gives its input to every task.
        let may_be_srun = launcher.is_some_and(|it| !it.rank.starts_with("OMPI_"))
            && size == self.environment.get("SLURM_STEP_NUM_TASKS");
        size.is_some_and(|size| size != "1") && !may_be_srun
    }

    fn launcher(&self) -> Option<&RankVariables> {
        self.ranks.iter().find(|it| self.is_set(it.rank))
    }

    fn rank(&self) -> Result<Option<Part>, String> {
        let Some(launcher) = self.launcher() else {
            return Ok(None);
        };
        let rank = self.needed(launcher.rank, launcher.rank)?;
        // A batch script has Slurm's variables too, but runs only once.
        let is_step = self.is_set("SLURM_STEP_ID") || self.is_set("SLURM_STEP_NUM_TASKS");
        if is_slurm(launcher) && rank == 0 && self.is_set("SLURM_JOB_ID") && !is_step {
            return Ok(Some(Part::WHOLE));
        }
        let size = launcher.sizes.iter().find(|name| self.is_set(name));
        let size = size.or(launcher.sizes.last()).unwrap_or(&"its size");
        Part::new(rank + 1, self.needed(size, launcher.rank)?).map(Some)
    }

    fn task(&self) -> Result<Option<Part>, String> {
        let Some(array) = self.arrays.iter().find(|it| self.is_set(it.index)) else {
            return Ok(None);
        };
        let needed = |name: Option<&str>| self.needed(name.unwrap_or("its size"), array.index);
        let (index, first) = (needed(Some(array.index))?, needed(array.first)?);
        let step = self.number(array.step)?.unwrap_or(1).max(1);
        let spanned = (self.number(array.last)?).map(|last| last.saturating_sub(first) / step + 1);
        let count = match (self.number(array.count)?, spanned) {
            (Some(count), Some(spanned)) if count != spanned => {
                return Err("the Slurm array has gaps. Use a range, such as --array=1-16, or give the part as K/M".into());
            }
            (_, Some(count)) => count,
            _ => needed(array.count)?,
        };
        Part::new((index + step).saturating_sub(first) / step, count).map(Some)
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

    fn needed(&self, name: &str, with: &str) -> Result<u64, String> {
        self.number(Some(name))?.ok_or(format!(
            "{with} is set, but {name} is not. Give the part as K/M"
        ))
    }
}

fn is_slurm(launcher: &RankVariables) -> bool {
    launcher.rank.starts_with("SLURM_")
}
