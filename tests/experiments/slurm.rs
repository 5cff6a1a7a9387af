//! `--part auto` under a real Slurm, which listens on loopback only.

use std::net::TcpListener;
use std::process::{Child, Stdio};

use crate::clusters::{assert_an_mpi_model_runs_alone, lab_and_figures};
use crate::grids::lab_and_study;
use crate::lab::{Lab, wait_until};

const SETTINGS: &str = "export PATH=$PATH:/usr/sbin SLURM_CONF=$NOTES/slurm.conf";

const CONFIGURATION: &str = "
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$NOTES/munge.sock
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
StateSaveLocation=$NOTES/state
SlurmdSpoolDir=$NOTES/spool
SlurmctldPidFile=$NOTES/slurmctld.pid
SlurmdPidFile=$NOTES/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=ALL Default=YES State=UP";

/// Dropping it stops the daemon.
struct Daemon(Child);

impl Daemon {
    fn start(lab: &Lab, command: &str) -> Self {
        let mut shell = lab.shell(&format!(
            "{SETTINGS}; cd $NOTES; exec {command} >> daemons.log 2>&1"
        ));
        Self(shell.stdin(Stdio::null()).spawn().unwrap())
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        // Unlike SIGKILL, this lets it stop its own helpers.
        _ = std::process::Command::new("sh")
            .args(["-c", &format!("kill {}", self.0.id())])
            .status();
        _ = self.0.wait();
    }
}

/// The last to start is the first to be stopped.
fn start_slurm(lab: &Lab) -> [Daemon; 3] {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let [controller_port, node_port] =
        listeners.map(|listener| listener.local_addr().unwrap().port());
    lab.run(&format!(
        "cd $NOTES; chmod 755 ..; mkdir state spool; host=$(hostname -s)
         head -c 128 /dev/urandom > munge.key; chmod 600 munge.key
         echo \"SlurmctldPort={controller_port}\nSlurmdPort={node_port}{CONFIGURATION}\" > slurm.conf"
    ))
    .succeeds();
    let munge = Daemon::start(
        lab,
        "munged -F -f --socket=$NOTES/munge.sock --key-file=$NOTES/munge.key --pid-file=$NOTES/munge.pid --seed-file=$NOTES/munge.seed",
    );
    wait_until(|| lab.path("../notes/munge.sock").exists());
    let controller = Daemon::start(lab, "slurmctld -D");
    let node = Daemon::start(lab, "slurmd -D");
    wait_until(|| {
        lab.run(&format!("{SETTINGS}; sinfo -h -o %t"))
            .stdout
            .trim()
            == "idle"
    });
    [node, controller, munge]
}

#[test]
#[ignore = "starts Slurm's daemons, so it is left to CI"]
fn srun_and_arrays_give_the_figures_of_one_machine() {
    let (lab, figures) = lab_and_figures();
    let _daemons = start_slurm(&lab);
    let (study_lab, options, study) = lab_and_study();
    let launch = format!("timeout 100 srun -n 4 simrng run {options} --part auto -o kept ./model");
    let folder = study_lab.path("");
    (lab.run(&format!("{SETTINGS}; cd '{}'; {launch}", folder.display())))
        .succeeds()
        .prints("Part 4/4 has finished 6");
    assert_eq!(study_lab.json("simrng summary kept --json"), study);

    assert_an_mpi_model_runs_alone(&lab, &format!("{SETTINGS}; timeout 100 srun -n 2"));
    let part = "simrng run -n 20 --part auto -o $0";
    for (folder, launch, last_part) in [
        (
            "steps",
            format!("srun -n 3 {part} ./model < answers"),
            "3/3",
        ),
        (
            "array",
            format!("sbatch --array=2-8:2 --wrap \"{part} --stdin answers ./model\""),
            "4/4",
        ),
        (
            "both",
            format!("sbatch --array=0-1 -n 2 --wrap \"srun {part} --stdin answers ./model\""),
            "4/4",
        ),
        (
            "script",
            format!("sbatch -n 2 --wrap \"{part} --stdin answers ./model\""),
            "20 replications",
        ),
    ] {
        // `sbatch --wait` would ask after 2, 10 and 42 seconds.
        let script = format!(
            r#"{SETTINGS}; touch slurm-0.out; timeout 100 {}
            timeout 100 sh -c 'while [ -n "$(squeue -h)" ]; do sleep 0.05; done'
            cat slurm-*.out; rm slurm-*.out"#,
            launch.replace("$0", folder)
        );
        (lab.run(&script).succeeds().prints(last_part))
            .expect(|it| !it.stdout.contains("error:"), "no error from a job");
        assert_eq!(
            lab.json(&format!("simrng summary {folder} --json")),
            figures
        );
    }
}
