//! The variables with which launchers and schedulers number their processes. Both
//! `SIMRNG_REPLICATION=rank` and `simrng run --part auto` go by these lists.

/// A program that starts several processes at once.
pub struct Launcher {
    /// The process's number, from 0.
    pub rank: &'static str,
    /// The first of these that is set gives the number of processes.
    pub sizes: &'static [&'static str],
}

/// A scheduler's array of tasks.
pub struct Array {
    /// The task's index.
    pub index: &'static str,
    /// The value that `index` has outside arrays, if it has one.
    pub outside: Option<&'static str>,
    /// The lowest index.
    pub first: Option<&'static str>,
    /// The highest index.
    pub last: Option<&'static str>,
    /// The step from one index to the next.
    pub step: Option<&'static str>,
    /// The number of tasks.
    pub count: Option<&'static str>,
}

pub(crate) const SLURM_RANK: &str = "SLURM_PROCID";

/// A launcher's own variable comes before Slurm's, which `mpirun` passes on unchanged to every rank.
pub const LAUNCHERS: [Launcher; 7] = [
    launcher("OMPI_COMM_WORLD_RANK", &["OMPI_COMM_WORLD_SIZE"]),
    launcher("PMI_RANK", &["PMI_SIZE"]),
    launcher("PMIX_RANK", &[]),
    launcher("PMI_ID", &[]),
    launcher("MV2_COMM_WORLD_RANK", &[]),
    launcher("PALS_RANKID", &[]),
    launcher(SLURM_RANK, &["SLURM_STEP_NUM_TASKS", "SLURM_NTASKS"]),
];

/// Slurm, PBS Pro, Torque, LSF and Grid Engine.
pub const ARRAYS: [Array; 5] = [
    Array {
        first: Some("SLURM_ARRAY_TASK_MIN"),
        last: Some("SLURM_ARRAY_TASK_MAX"),
        step: Some("SLURM_ARRAY_TASK_STEP"),
        count: Some("SLURM_ARRAY_TASK_COUNT"),
        ..array("SLURM_ARRAY_TASK_ID")
    },
    array("PBS_ARRAY_INDEX"),
    array("PBS_ARRAYID"),
    Array {
        outside: Some("0"),
        ..array("LSB_JOBINDEX")
    },
    Array {
        outside: Some("undefined"),
        ..array("SGE_TASK_ID")
    },
];

const fn launcher(rank: &'static str, sizes: &'static [&'static str]) -> Launcher {
    Launcher { rank, sizes }
}

const fn array(index: &'static str) -> Array {
    Array {
        index,
        outside: None,
        first: None,
        last: None,
        step: None,
        count: None,
    }
}
