//! Reads `SIMRNG_REPLICATION`, and for the value `rank`, what the launcher says of this process.

use crate::error::{Error, refuse};
use crate::launchers::{ARRAYS, LAUNCHERS, SLURM_RANK};

/// A round number of blocks that the period holds.
pub(super) const LAST: u32 = 4_000_000_000;

/// Within an array job, each rank has this many replications, one for each array index.
const ARRAY_INDICES: u64 = 100_000;

/// Slurm numbers the batch script and an interactive shell from here on, as if they were steps.
const SPECIAL_STEPS: u32 = 0xffff_fff0;

/// What the environment chooses.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Choice {
    /// The replication, or 0 for an ordinary run.
    pub number: u32,
    /// Whether this process is one of many, which share the names of their files.
    pub is_by_rank: bool,
    /// Whether the number comes from an array job's index.
    pub is_in_array: bool,
    /// Why another run in the same job may have had the same number.
    pub doubt: Option<String>,
}

/// Checks a replication number, where 0 stands for an ordinary run.
pub(crate) fn check(number: i64) -> Result<u32, Error> {
    match u32::try_from(number) {
        Ok(number) if number <= LAST => Ok(number),
        _ => refuse!("replication {number} is outside the valid range, 1 to {LAST}, or 0 for none"),
    }
}

pub(crate) fn from_environment() -> Result<Choice, Error> {
    choose(|name| std::env::var_os(name).map(|value| value.to_string_lossy().trim().to_owned()))
}

/// The replication that the launcher gave this process, under `SIMRNG_REPLICATION=rank`.
pub(crate) fn by_rank() -> Option<u32> {
    from_environment()
        .ok()
        .filter(|choice| choice.is_by_rank)
        .map(|choice| choice.number)
}

/// The rank that a launcher gave this process, whatever `SIMRNG_REPLICATION` is.
pub(crate) fn rank() -> Option<u64> {
    let rank = LAUNCHERS.iter().find_map(|it| std::env::var(it.rank).ok());
    rank?.trim().parse().ok()
}

fn choose(variable: impl Fn(&str) -> Option<String>) -> Result<Choice, Error> {
    // An empty value is refused too: it is what a script with a misspelt variable passes.
    let Some(value) = variable("SIMRNG_REPLICATION") else {
        return Ok(Choice::default());
    };
    if value.eq_ignore_ascii_case("rank") {
        return choose_by_rank(variable)
            .map_err(|cause| Error::new(format!("SIMRNG_REPLICATION=rank, but {cause}")));
    }
    match value.parse() {
        Ok(number @ 1..=LAST) => Ok(Choice {
            number,
            ..Choice::default()
        }),
        _ => refuse!(
            "SIMRNG_REPLICATION={value:?} is neither a whole number from 1 to {LAST} nor \"rank\""
        ),
    }
}

fn choose_by_rank(variable: impl Fn(&str) -> Option<String>) -> Result<Choice, Error> {
    let read = |name: &'static str, unset: Option<&str>| {
        let value = variable(name).filter(|value| Some(value.as_str()) != unset)?;
        let bad = |_| Error::new(format!("{name}={value:?} is not a whole number below 2^32"));
        Some(
            value
                .parse::<u32>()
                .map(|number| (name, u64::from(number)))
                .map_err(bad),
        )
    };
    let rank = LAUNCHERS
        .iter()
        .find_map(|launcher| read(launcher.rank, None))
        .transpose()?;
    let index = ARRAYS
        .iter()
        .find_map(|array| read(array.index, array.outside))
        .transpose()?;
    let offset = match (rank.map(|(_, rank)| rank), index) {
        (None, None) => refuse!(
            "no launcher has set a rank ({}) or an array index ({}); start the program with mpirun, mpiexec or srun, or as an array job",
            LAUNCHERS.map(|launcher| launcher.rank).join(", "),
            ARRAYS.map(|array| array.index).join(", ")
        ),
        (Some(rank), None) => rank,
        // Slurm calls a serial array task rank 0.
        (None | Some(0), Some((_, index))) => index,
        (Some(rank), Some((_, index))) if index < ARRAY_INDICES => rank * ARRAY_INDICES + index,
        (Some(_), Some((name, index))) => {
            refuse!("{name}={index} must be below {ARRAY_INDICES} in a job with several ranks")
        }
    };

    let step = ["SLURM_STEP_ID", "SLURM_STEPID"]
        .into_iter()
        .find_map(|name| variable(name)?.parse().ok());
    let is_in_batch_script = rank == Some((SLURM_RANK, 0)) && variable("SLURM_JOB_ID").is_some();
    let doubt = match step.filter(|&step: &u32| step < SPECIAL_STEPS) {
        Some(step @ 1..) => Some(format!("every step of a Slurm job numbers its ranks from 0, and this is step {step}")),
        None if is_in_batch_script && index.is_none() => Some("this program was not started by srun or mpirun, so every run in the job's script is rank 0".to_owned()),
        _ => None,
    };
    Ok(Choice {
        number: check(offset as i64 + 1)?,
        is_by_rank: true,
        is_in_array: index.is_some(),
        doubt,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `setting` is words of the form NAME=value.
    fn read(setting: &str) -> Result<Choice, String> {
        let variable = |name: &str| {
            setting
                .split(' ')
                .find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
                .map(String::from)
        };
        choose(variable).map_err(|error| error.to_string())
    }

    fn ranked(setting: &str) -> Result<Choice, String> {
        read(&format!("SIMRNG_REPLICATION=rank {setting}"))
    }

    #[test]
    fn numbers_are_read_and_anything_else_refused() {
        assert_eq!(read("").unwrap().number, 0);
        assert_eq!(read("SIMRNG_REPLICATION=4000000000").unwrap().number, LAST);
        for bad in [
            "",
            "0",
            "-1",
            "1.5",
            "3x",
            "4000000001",
            "99999999999999999999999",
        ] {
            assert!(
                read(&format!("SIMRNG_REPLICATION={bad}"))
                    .unwrap_err()
                    .contains("1 to 4000000000")
            );
        }
    }

    #[test]
    fn ranks_and_array_indices_give_distinct_replications() {
        let number = |setting: &str| ranked(setting).unwrap().number;
        for name in LAUNCHERS
            .map(|launcher| launcher.rank)
            .into_iter()
            .chain(ARRAYS.map(|array| array.index))
        {
            assert_eq!(number(&format!("{name}=6")), 7);
            assert_eq!(number(&format!("{name}=6 SLURM_PROCID=0")), 7);
            assert!(ranked(&format!("{name}=six")).unwrap_err().contains(name));
        }
        for name in ARRAYS.map(|array| array.index) {
            assert_eq!(number(&format!("PMI_RANK=2 {name}=5")), 200_006);
        }
        assert_eq!(number("PMI_RANK=2 LSB_JOBINDEX=0 SGE_TASK_ID=undefined"), 3);
        for (setting, cause) in [
            (
                "PMI_RANK=2 PBS_ARRAYID=100000",
                "PBS_ARRAYID=100000 must be below 100000",
            ),
            ("PMI_RANK=40000 PBS_ARRAYID=0", "outside the valid range"),
            (
                "LSB_JOBINDEX=0 SGE_TASK_ID=undefined",
                "start the program with mpirun",
            ),
        ] {
            assert!(ranked(setting).unwrap_err().contains(cause), "{setting}");
        }
    }

    #[test]
    fn a_number_that_may_repeat_within_a_job_is_doubted() {
        let doubt = |setting: &str| {
            ranked(&format!("SLURM_JOB_ID=9 SLURM_PROCID=0 {setting}"))
                .unwrap()
                .doubt
        };
        assert!(doubt("SLURM_STEP_ID=1").unwrap().contains("this is step 1"));
        assert!(
            doubt("SLURM_STEP_ID=2 SLURM_ARRAY_TASK_ID=3")
                .unwrap()
                .contains("this is step 2")
        );
        for no_step in ["", "SLURM_STEP_ID=4294967290"] {
            assert!(doubt(no_step).unwrap().contains("not started by srun"));
        }
        for sound in [
            "SLURM_STEP_ID=0",
            "SLURM_ARRAY_TASK_ID=3",
            "OMPI_COMM_WORLD_RANK=0",
        ] {
            assert_eq!(doubt(sound), None);
        }
    }
}
