//! Running a user's program so that it changes none of their files and leaves nothing behind.
//!
//! - A [`Snapshot`] holds a [`Selection`] of the user's files. It makes a [`Workspace`], which is
//!   a private copy that can tell what a program read and wrote.
//! - [`run_child`] runs a program within [`Limits`], and ends all that it left running.
//! - After [`catch_interrupts`], Ctrl-C is an ordinary error, so everything is cleaned up.

#![forbid(unsafe_code)]

mod busy;
mod child;
mod group;
mod guard;
mod interrupt;
mod last_lines;
mod listing;
mod pipes;
mod reading;
mod record;
mod workspace;

pub use busy::patiently;
pub use child::{Ending, Finished, Limits, run_child, run_child_in_view};
pub use interrupt::{catch_interrupts, check_interrupt, check_interrupt_after, pass_on_interrupt};
pub use last_lines::last_lines;
pub use listing::{FileKind, Selection, list_files, locate};
pub use reading::ReadProbe;
pub use record::{Batches, Record, Unmoved, Warning};
pub use workspace::{Changes, Snapshot, Workspace, scratch_folder};

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
