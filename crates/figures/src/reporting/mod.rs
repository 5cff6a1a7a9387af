//! The last stage: takes one source through the others, and says what they found and left out.

pub mod automatic;
pub mod page;
pub mod remarks;
