//! The functions of the originals, under their own names.

mod fortran;
pub(super) mod lcgrand;
mod mrand;
pub(super) mod rngstream;
