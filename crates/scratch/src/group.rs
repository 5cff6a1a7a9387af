//! A child together with all that it starts: a process group on Unix, and a job on Windows.

use std::io;
use std::process::{Child, Command};

/// Dropping it ends every process that is still in the group.
pub struct Group {
    pub leader: Child,
    #[cfg(windows)]
    _job: win32job::Job,
}

#[cfg(unix)]
impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        let leader = super::busy::patiently(|| command.process_group(0).spawn())?;
        super::guard::watch_group(leader.id());
        Ok(Self { leader })
    }
}

#[cfg(windows)]
impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        use std::os::windows::io::AsRawHandle;
        let mut limits = win32job::ExtendedLimitInfo::new();
        let job = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
        let leader = command.spawn()?;
        // This fails if the child has already ended, and then there is nothing to hold.
        _ = job.assign_process(leader.as_raw_handle() as isize);
        Ok(Self { leader, _job: job })
    }
}

impl Group {
    /// Passes Ctrl-C on. On Windows the whole console has had it already.
    pub fn interrupt(&self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.leader), Signal::INT);
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.leader), Signal::KILL);
            super::guard::forget_group(self.leader.id());
        }
        _ = self.leader.kill();
        _ = self.leader.wait();
    }
}
