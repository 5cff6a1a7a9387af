//! What is learnt about the files of a build, where it is kept, and what follows from it.

pub mod finding;
pub mod judgement;
pub mod ledger;
pub mod log;
pub mod object_file;
