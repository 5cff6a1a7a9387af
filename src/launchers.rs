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
    launcher("PMIX_RANK", &["PMI_SIZE", "SLURM_STEP_NUM_TASKS"]),
    launcher("PMI_ID", &["PMI_SIZE", "MPI_LOCALNRANKS"]),
    launcher("MV2_COMM_WORLD_RANK", &["MV2_COMM_WORLD_SIZE"]),
    launcher("PALS_RANKID", &["PMI_SIZE"]),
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
        last: Some("LSB_JOBINDEX_END"),
        step: Some("LSB_JOBINDEX_STEP"),
        ..array("LSB_JOBINDEX")
    },
    Array {
        outside: Some("undefined"),
        first: Some("SGE_TASK_FIRST"),
        last: Some("SGE_TASK_LAST"),
        step: Some("SGE_TASK_STEPSIZE"),
        ..array("SGE_TASK_ID")
    },
];

/// How the variables start that tie a process to a launcher's job, written as `NAME=value`. The
/// user's own settings, such as `OMPI_MCA_btl` and `SLURM_CPUS_PER_TASK`, are not among them.
pub const JOB_PREFIXES: &[&str] = &[
    "HYDI_",
    "MPIRUN_",
    "MPISPAWN_",
    "MPI_LOCAL",
    "MV2_COMM_WORLD_",
    "OMPI_APP_CTX_",
    "OMPI_ARGV",
    "OMPI_COMM",
    "OMPI_FILE_LOCATION",
    "OMPI_FIRST_RANKS",
    "OMPI_MCA_ess=",
    "OMPI_MCA_ess_base_",
    "OMPI_MCA_initial_wdir",
    "OMPI_MCA_num_procs",
    "OMPI_MCA_orte_",
    "OMPI_MCA_pmix=",
    "OMPI_NUM_APP_CTX",
    "OMPI_UNIVERSE_SIZE",
    "OMPI_WORLD_",
    "PALS_",
    "PMIX_",
    "PMI_",
    "PRTE_LAUNCHED",
    "SLURM_GTIDS",
    "SLURM_LOCALID",
    "SLURM_MPI_TYPE",
    "SLURM_PMI",
    SLURM_RANK,
    "SLURM_STEP",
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
