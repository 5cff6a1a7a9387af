//! `--part`: one process's share of the replications on a cluster.

use std::fmt::{self, Display};
use std::str::FromStr;

/// The variables that give a rank and the number of ranks: Open MPI's, then MPICH's.
const MPI: [[&str; 2]; 2] = [
    ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
    ["PMI_RANK", "PMI_SIZE"],
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Part {
    /// From 0.
    index: u64,
    count: u64,
}

impl Part {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    pub fn has(self, replication: u32) -> bool {
        u64::from(replication - 1) % self.count == self.index
    }

    fn from_environment(variable: &dyn Fn(&str) -> Option<String>) -> Result<Self, String> {
        let number = |name: &str| {
            let parse = |text: String| {
                text.trim()
                    .parse::<u32>()
                    .map(u64::from)
                    .map_err(|_| format!("{name} is {text:?}, which is not a whole number"))
            };
            variable(name).map(parse).transpose()
        };
        let needed = |name: &str, with: &str| {
            number(name)?.ok_or(format!(
                "{with} is set, but {name} is not. Give the part as K/M"
            ))
        };
        let mut rank = None;
        if let Some([index, count]) = MPI.into_iter().find(|[index, _]| variable(index).is_some()) {
            rank = Some(Self::new(needed(index, index)? + 1, needed(count, index)?)?);
        } else if let Some(index) = number("SLURM_PROCID")? {
            // A batch script has SLURM_NTASKS too, but runs only once.
            let is_script = index == 0
                && variable("SLURM_JOB_ID").is_some()
                && variable("SLURM_STEP_ID").is_none();
            rank = Some(match number("SLURM_STEP_NUM_TASKS")? {
                Some(count) => Self::new(index + 1, count)?,
                None if is_script => Self::WHOLE,
                None => Self::new(index + 1, needed("SLURM_NTASKS", "SLURM_PROCID")?)?,
            });
        }
        let Some(id) = number("SLURM_ARRAY_TASK_ID")? else {
            return rank.ok_or("found no rank from Open MPI, MPICH or srun, and no Slurm array. Start simrng with one of them, or give the part as K/M".into());
        };
        let first = needed("SLURM_ARRAY_TASK_MIN", "SLURM_ARRAY_TASK_ID")?;
        let step = number("SLURM_ARRAY_TASK_STEP")?.unwrap_or(1).max(1);
        let spanned =
            number("SLURM_ARRAY_TASK_MAX")?.map(|last| last.saturating_sub(first) / step + 1);
        let count = match (number("SLURM_ARRAY_TASK_COUNT")?, spanned) {
            (Some(count), Some(spanned)) if count != spanned => {
                return Err("the Slurm array has gaps. Use a range, such as --array=1-16, or give the part as K/M".into());
            }
            (_, Some(count)) => count,
            _ => needed("SLURM_ARRAY_TASK_COUNT", "SLURM_ARRAY_TASK_ID")?,
        };
        // Arrays nest by remainders, so that tasks may have different numbers of ranks.
        let (task, rank) = (
            Self::new((id + step).saturating_sub(first) / step, count)?,
            rank.unwrap_or(Self::WHOLE),
        );
        Ok(Self {
            index: task.index + task.count * rank.index,
            count: task.count * rank.count,
        })
    }

    fn new(place: u64, count: u64) -> Result<Self, String> {
        match (1..=count).contains(&place) {
            true => Ok(Self {
                index: place - 1,
                count,
            }),
            false => Err(format!(
                "there is no part {place} of {count}: K runs from 1 to M"
            )),
        }
    }
}

/// Whether an MPI launcher has started several processes. It gives its standard input to only one.
pub fn is_one_of_several_ranks() -> bool {
    let is_several = |count| std::env::var(count).is_ok_and(|count| count != "1");
    // srun sets MPICH's variables too, but gives its input to every task.
    is_several(MPI[0][1])
        || is_several(MPI[1][1])
            && std::env::var_os("SLURM_STEP_NUM_TASKS") != std::env::var_os(MPI[1][1])
}

impl FromStr for Part {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text == "auto" {
            return Self::from_environment(&|name| std::env::var(name).ok());
        }
        let numbers = text
            .split_once('/')
            .and_then(|(place, count)| Some((place.parse().ok()?, count.parse().ok()?)));
        let (place, count) = numbers.ok_or("write K/M, as in 2/8, or auto")?;
        Self::new(place, count)
    }
}

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index + 1, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn part(environment: &str) -> String {
        let environment = environment.replace('@', "SLURM_ARRAY_TASK_");
        let variable = |name: &str| {
            environment
                .split(' ')
                .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
        };
        Part::from_environment(&variable).map_or_else(|error| error, |part| part.to_string())
    }

    #[test]
    fn each_launcher_gives_its_part() {
        let script = "SLURM_JOB_ID=7 SLURM_PROCID=0 SLURM_NTASKS=8";
        for (environment, expected) in [
            (
                format!("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 {script}"),
                "3/4",
            ),
            ("PMI_RANK=0 PMI_SIZE=3".into(), "1/3"),
            (script.into(), "1/1"),
            (
                format!("{script} SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=2"),
                "1/2",
            ),
            (format!("{script} @ID=0 @MIN=0 @MAX=3 @COUNT=4"), "1/4"),
            ("@ID=30 @MIN=10 @MAX=50 @STEP=10 @COUNT=5".into(), "3/5"),
            (
                "@ID=2 @MIN=1 @MAX=3 @COUNT=3 PMI_RANK=1 PMI_SIZE=2".into(),
                "5/6",
            ),
            ("@ID=5 @MIN=1 @MAX=7 @COUNT=3".into(), "has gaps"),
            ("PMI_RANK=3 PMI_SIZE=3".into(), "no part 4 of 3"),
            ("PMI_RANK=3".into(), "PMI_SIZE is not"),
            (String::new(), "found no rank"),
        ] {
            assert!(
                part(&environment).contains(expected),
                "{environment}: {}",
                part(&environment)
            );
        }
    }
}
