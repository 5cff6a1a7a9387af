//! How text is stored so that it is never lost, and never read back damaged.

pub(crate) mod busy;
pub(crate) mod envelope;
pub(crate) mod file;
pub(crate) mod open_stream;
