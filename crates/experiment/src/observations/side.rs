//! One design of one results folder, ready to be read.

use super::census::{Census, Fetch};
use crate::design::Design;

pub struct Side<'a> {
    /// What messages call it. The only design of a summary has no name.
    pub name: String,
    pub design: Design,
    pub census: Census,
    /// What is known against its folder already.
    pub doubts: &'a [String],
    pub fetch: Fetch<'a>,
}

#[cfg(test)]
impl<'a> Side<'a> {
    pub fn plain(name: &str, census: Census, fetch: Fetch<'a>) -> Self {
        Self {
            name: name.into(),
            design: Design::default(),
            census,
            doubts: &[],
            fetch,
        }
    }
}
