//! A piece of work for the timer, and the conditions in which it runs.

use std::fmt;
use std::time::Duration;

/// The conditions in which a timer runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Setting {
    Default,
    Replication,
    Gsl,
    Backend(&'static str),
    /// MKL, forced onto the kernels that it would choose on one of Intel's processors.
    Mkl {
        cpu_type: &'static str,
        needs: &'static str,
    },
}

impl Setting {
    pub fn variable(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Default | Self::Gsl => None,
            Self::Replication => Some(("SIMRNG_REPLICATION", "1")),
            Self::Backend(name) => Some(("SIMRNG_BACKEND", name)),
            Self::Mkl { cpu_type, .. } => Some(("MKL_DEBUG_CPU_TYPE", cpu_type)),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Work {
    pub setting: Setting,
    /// The work and its argument, as `timer.c` knows them.
    pub request: String,
    /// How many numbers one repeat yields.
    pub numbers: u64,
}

impl Work {
    /// Nanoseconds for each number or call.
    pub fn each(&self, time: Duration, repeats: u64) -> f64 {
        time.as_nanos() as f64 / repeats as f64 / self.numbers as f64
    }
}

impl fmt::Display for Work {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.request.trim_end_matches(" -"))?;
        self.setting
            .variable()
            .map_or(Ok(()), |(name, value)| write!(f, " with {name}={value}"))
    }
}
