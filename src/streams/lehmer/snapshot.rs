//! A stream as a plain value, and its lines in a checkpoint.

use std::fmt::Arguments;

use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::streams::fields::{Fields, unexpected, words};
use crate::streams::usage::ledger::{self, History};

/// The generator behind a stream.
#[derive(Clone, Copy)]
pub(crate) enum State {
    Classic(u32),
    Replica(Mrg32k3a),
}

/// The stream that the program has selected, and the seed that it has planted in all of them.
#[derive(Clone, Copy)]
pub(crate) struct Selection {
    pub stream: u8,
    pub planted: u32,
}

/// All that there is to know of a stream.
#[derive(Default)]
pub(crate) struct Snapshot {
    pub state: Option<State>,
    pub draws: u64,
    pub reseeds: u64,
    /// The seed last given or read, and the count of draws at that time.
    pub known_seed: Option<(i64, u64)>,
    pub history: History,
    /// Stream 0 keeps it for the whole table.
    pub selection: Option<Selection>,
}

impl Snapshot {
    pub(super) fn write_facts(&self, fact: &mut dyn FnMut(Arguments)) {
        let history = &self.history;
        fact(format_args!("used {} {}", self.draws, self.reseeds));
        if let Some(Selection { stream, planted }) = self.selection {
            fact(format_args!("selected {stream} {planted}"));
        }
        match self.state {
            Some(State::Classic(z)) => fact(format_args!("z {z}")),
            Some(State::Replica(state)) => fact(format_args!("state {}", words(state))),
            None => {}
        }
        if let Some((seed, before)) = self.known_seed {
            fact(format_args!("known {seed} {before}"));
        }
        if let Some((seed, before)) = history.open {
            fact(format_args!("open {seed} {before}"));
        }
        if history.dropped_up_to > 0 {
            fact(format_args!("dropped {}", history.dropped_up_to));
        }
        if history.has_unrecorded_reads {
            fact(format_args!("unrecorded"));
        }
        for (seed, length) in &history.stretches {
            fact(format_args!("stretch {seed} {length}"));
        }
    }

    pub(super) fn read_fact(
        &mut self,
        fields: &mut Fields,
        is_replication: bool,
    ) -> Result<(), Error> {
        let history = &mut self.history;
        match fields.word()? {
            "used" => (self.draws, self.reseeds) = (fields.number()?, fields.number()?),
            "z" if !is_replication => self.state = Some(State::Classic(fields.residue()?)),
            "state" if is_replication => self.state = Some(State::Replica(fields.state()?)),
            "known" => self.known_seed = Some((fields.number()?, fields.number()?)),
            "open" => history.open = Some((fields.residue()?, fields.number()?)),
            "selected" => {
                self.selection = Some(Selection {
                    stream: fields.number()?,
                    planted: fields.residue()?,
                })
            }
            "dropped" => history.dropped_up_to = fields.number()?,
            "unrecorded" => history.has_unrecorded_reads = true,
            "stretch" if history.stretches.len() + 1 < ledger::CAPACITY => {
                let longest = history.stretches.entry(fields.residue()?).or_default();
                *longest = fields.number::<u64>()?.max(*longest);
            }
            other => return Err(unexpected(other)),
        }
        Ok(())
    }
}
