//! What the caller is told while the work goes on.

#[derive(Debug, PartialEq)]
pub enum Event {
    Warning(String),
    /// A batch of this many jobs begins.
    BatchStarted(usize),
    /// A finished replication is run again, as a batch of its own.
    RecheckStarted,
    JobFinished,
    BatchEnded,
    /// After `count` replications, these figures seem to need far more than the plan allows.
    OutOfReach {
        count: u32,
        labels: Vec<String>,
    },
    /// After `count` replications, these figures have not varied. With no labels, nothing has.
    NotVaried {
        count: u32,
        labels: Vec<String>,
    },
}

/// It may be called from any thread.
pub type Tell<'a> = &'a (dyn Fn(Event) + Sync);
