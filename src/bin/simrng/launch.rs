//! Hands the library's list of launchers to the experiment, with the environment.

use experiment::{ArrayVariables, Launch, RankVariables};
use simrng::for_the_command::{ARRAYS, JOB_PREFIXES, LAUNCHERS};

pub fn current() -> Launch {
    let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
    with(std::env::vars_os().map(|(name, value)| (text(name), text(value))))
}

fn with(environment: impl Iterator<Item = (String, String)>) -> Launch {
    let ranks = LAUNCHERS.iter().map(|it| RankVariables {
        rank: it.rank,
        sizes: it.sizes,
    });
    let arrays = ARRAYS.iter().map(|it| ArrayVariables {
        index: it.index,
        outside: it.outside,
        first: it.first,
        last: it.last,
        step: it.step,
        count: it.count,
    });
    Launch {
        ranks: ranks.collect(),
        arrays: arrays.collect(),
        job_prefixes: JOB_PREFIXES,
        environment: environment.collect(),
    }
}

#[cfg(test)]
mod tests {
    fn part(environment: &str) -> String {
        let environment = environment.replace('@', "SLURM_ARRAY_TASK_");
        let pairs = environment.split(' ').filter_map(|it| it.split_once('='));
        let launch = super::with(pairs.map(|(name, value)| (name.into(), value.into())));
        (launch.part()).map_or_else(|error| error, |part| part.to_string())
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
            ("PMI_ID=1 PMI_SIZE=3".into(), "2/3"),
            ("PMI_ID=1 MPI_LOCALNRANKS=2".into(), "2/2"),
            (format!("PMI_ID=0 {script}"), "PMI_SIZE is not"),
            (
                "PMIX_RANK=1 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4".into(),
                "2/4",
            ),
            ("MV2_COMM_WORLD_RANK=2 MV2_COMM_WORLD_SIZE=3".into(), "3/3"),
            (
                "SGE_TASK_ID=6 SGE_TASK_FIRST=2 SGE_TASK_LAST=11 SGE_TASK_STEPSIZE=2".into(),
                "3/5",
            ),
            (
                "LSB_JOBINDEX=4 LSB_JOBINDEX_END=10 LSB_JOBINDEX_STEP=3".into(),
                "2/4",
            ),
            ("LSB_JOBINDEX=2 LSB_JOBINDEX_END=2".into(), "2/2"),
            (
                "LSB_JOBINDEX=0 SGE_TASK_ID=undefined PMI_RANK=1 PMI_SIZE=2".into(),
                "2/2",
            ),
            ("PBS_ARRAY_INDEX=2".into(), "--part $PBS_ARRAY_INDEX/16"),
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
