//! A stream that is only an MRG32k3a and its counts, and its lines in a checkpoint.

use std::fmt::Arguments;

use super::fields::{Fields, unexpected, words};
use crate::error::Error;
use crate::generators::Mrg32k3a;

/// All that a checkpoint keeps of a stream.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Snapshot {
    pub generator: Option<Mrg32k3a>,
    pub draws: u64,
    pub reseeds: u64,
}

impl Snapshot {
    pub(super) fn write_facts(&self, fact: &mut dyn FnMut(Arguments)) {
        fact(format_args!("used {} {}", self.draws, self.reseeds));
        if let Some(state) = self.generator {
            fact(format_args!("state {}", words(state)));
        }
    }

    pub(super) fn read_fact(&mut self, fields: &mut Fields) -> Result<(), Error> {
        match fields.word()? {
            "used" => (self.draws, self.reseeds) = (fields.number()?, fields.number()?),
            "state" => self.generator = Some(fields.state()?),
            other => return Err(unexpected(other)),
        }
        Ok(())
    }
}
