//! The account of how the numbered streams were used, and the report that puts it into words.

pub(crate) mod ledger;
pub(crate) mod overlap;
pub(crate) mod report;
