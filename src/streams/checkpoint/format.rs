//! The text of a checkpoint: one fact a line. `docs/formats.md` describes it.

use super::Checkpoint;
use crate::error::{Error, refuse};
use crate::generators::Generator;
use crate::math::mersenne31::P;
use crate::storage::envelope;
use crate::streams::fields::{Fields, unexpected, words};
use crate::streams::lcgrand::{self, State};
use crate::streams::package_seed::Package;
use crate::streams::usage::ledger::{self, Origin, Start};
use crate::streams::{gpss, mrand, replication};

const KIND: &str = "simrng-checkpoint";
const VERSION: u32 = 1;

const ORIGINS: [(Origin, &str); 3] = [
    (Origin::Default, "default"),
    (Origin::Given, "given"),
    (Origin::Untraced, "untraced"),
];

pub(super) fn write(checkpoint: &Checkpoint) -> String {
    let Package {
        chosen,
        next,
        created,
    } = checkpoint.package;
    let mut lines = vec![
        format!("replication {}", checkpoint.replication),
        format!("package created {created}"),
        format!("package chosen {}", words(chosen)),
    ];
    lines.extend(next.map(|next| format!("package next {}", words(next))));
    let mut add = |family: &str, stream: usize, facts: Vec<String>| {
        lines.extend(facts.iter().map(|fact| format!("{family} {stream} {fact}")));
    };
    for (stream, snapshot) in &checkpoint.lcgrand {
        add("lcgrand", stream.number(), lcgrand_facts(snapshot));
    }
    for (stream, snapshot) in &checkpoint.mrand {
        let mut facts = vec![format!("used {} {}", snapshot.draws, snapshot.reseeds)];
        facts.extend(
            snapshot
                .generator
                .map(|state| format!("state {}", words(state))),
        );
        add("mrand", stream.number(), facts);
    }
    for (stream, snapshot) in &checkpoint.rn {
        let mut facts = vec![format!("used {} {}", snapshot.draws, snapshot.reseeds)];
        facts.extend(snapshot.is_defined.then(|| "defined".to_owned()));
        if let Some(gpss::Generators { start, current }) = &snapshot.generators {
            facts.extend([format!("start {start}"), format!("current {current}")]);
        }
        add("rn", stream.number(), facts);
    }
    envelope::seal(KIND, VERSION, &(lines.join("\n") + "\nend")) + "\n"
}

fn lcgrand_facts(
    lcgrand::Snapshot {
        state,
        draws,
        record,
    }: &lcgrand::Snapshot,
) -> Vec<String> {
    let start = |start: &Start| {
        let origin = ORIGINS.iter().find(|(origin, _)| *origin == start.origin);
        format!("{} {}", origin.map_or("", |(_, name)| name), start.seed)
    };
    let mut facts = vec![format!("used {draws} {}", record.reseeds)];
    facts.extend(state.map(|state| match state {
        State::Classic(z) => format!("z {z}"),
        State::Replica(state) => format!("state {}", words(state)),
    }));
    facts.extend(
        record
            .known_seed
            .map(|(seed, before)| format!("known {seed} {before}")),
    );
    facts.extend(
        record
            .stretch
            .map(|(from, before)| format!("open {} {before}", start(&from))),
    );
    let ledger = &record.ledger;
    facts.extend((ledger.dropped_up_to > 0).then(|| format!("dropped {}", ledger.dropped_up_to)));
    // In order, so that equal checkpoints are equal files.
    let stretches = std::collections::BTreeMap::from_iter(&ledger.stretches);
    facts.extend(
        stretches
            .iter()
            .map(|(from, length)| format!("stretch {} {length}", start(from))),
    );
    let saved = std::collections::BTreeMap::from_iter(&ledger.saved);
    facts.extend(
        saved
            .iter()
            .map(|(seed, from)| format!("saved {seed} {}", start(from))),
    );
    facts
}

pub(super) fn read(text: &str) -> Result<Checkpoint, Error> {
    let body = envelope::unseal(KIND, VERSION, "checkpoint", text)?;
    let mut checkpoint = Checkpoint::empty(0, Package::NEW);
    for (index, line) in body.lines().enumerate() {
        let mut fields = Fields(line);
        read_line(&mut checkpoint, index == 0, &mut fields)
            .and_then(|()| fields.end())
            .map_err(|cause| {
                Error::new(format!(
                    "the checkpoint is damaged at line {}: {cause}",
                    index + 1
                ))
            })?;
    }
    Ok(checkpoint)
}

fn read_line(
    checkpoint: &mut Checkpoint,
    is_first: bool,
    fields: &mut Fields,
) -> Result<(), Error> {
    match fields.word()? {
        "replication" if is_first => checkpoint.replication = replication::check(fields.number()?)?,
        "package" => match fields.word()? {
            "created" => checkpoint.package.created = fields.number()?,
            "chosen" => checkpoint.package.chosen = fields.state()?,
            "next" => checkpoint.package.next = Some(fields.state()?),
            other => return Err(unexpected(other)),
        },
        "lcgrand" => {
            let stream = checkpoint
                .lcgrand
                .entry(lcgrand::Stream::new(fields.number()?)?);
            read_lcgrand_fact(stream.or_default(), checkpoint.replication != 0, fields)?;
        }
        "mrand" => {
            let stream = checkpoint
                .mrand
                .entry(mrand::Stream::new(fields.number()?)?)
                .or_default();
            match fields.word()? {
                "used" => (stream.draws, stream.reseeds) = (fields.number()?, fields.number()?),
                "state" => stream.generator = Some(fields.state()?),
                other => return Err(unexpected(other)),
            }
        }
        "rn" => {
            let stream = checkpoint
                .rn
                .entry(gpss::Stream::new(fields.number()?)?)
                .or_default();
            match (fields.word()?, &mut stream.generators) {
                ("used", _) => {
                    (stream.draws, stream.reseeds) = (fields.number()?, fields.number()?)
                }
                ("defined", _) => stream.is_defined = true,
                ("start", _) => {
                    stream.generators = Some(fields.rest().parse::<Generator>()?.into())
                }
                ("current", Some(generators)) => generators.current = fields.rest().parse()?,
                (other, _) => return Err(unexpected(other)),
            }
        }
        "end" => {}
        other => return Err(unexpected(other)),
    }
    Ok(())
}

fn read_lcgrand_fact(
    stream: &mut lcgrand::Snapshot,
    is_replication: bool,
    fields: &mut Fields,
) -> Result<(), Error> {
    let record = &mut stream.record;
    match fields.word()? {
        "used" => (stream.draws, record.reseeds) = (fields.number()?, fields.number()?),
        "z" if !is_replication => stream.state = Some(State::Classic(read_z(fields)?)),
        "state" if is_replication => stream.state = Some(State::Replica(fields.state()?)),
        "known" => record.known_seed = Some((fields.number()?, fields.number()?)),
        "open" => record.stretch = Some((read_start(fields)?, fields.number()?)),
        "dropped" => record.ledger.dropped_up_to = fields.number()?,
        "stretch" if record.ledger.stretches.len() + 1 < ledger::CAPACITY => {
            record
                .ledger
                .stretches
                .insert(read_start(fields)?, fields.number()?);
        }
        "saved" => record
            .ledger
            .add_saved(read_z(fields)?, read_start(fields)?),
        other => return Err(unexpected(other)),
    }
    Ok(())
}

fn read_start(fields: &mut Fields) -> Result<Start, Error> {
    let word = fields.word()?;
    let &(origin, _) = ORIGINS
        .iter()
        .find(|(_, name)| *name == word)
        .ok_or_else(|| unexpected(word))?;
    Ok(Start {
        origin,
        seed: read_z(fields)?,
    })
}

fn read_z(fields: &mut Fields) -> Result<u32, Error> {
    match fields.number()? {
        z if z < P => Ok(z),
        z => refuse!("{z} is not below {P}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    const FIXTURES: [&str; 2] = [
        include_str!("../../../tests/data/checkpoint-v1.txt"),
        include_str!("../../../tests/data/checkpoint-v1-replication.txt"),
    ];

    #[test]
    fn reading_loses_nothing() {
        for fixture in FIXTURES {
            assert_eq!(write(&read(fixture).unwrap()), fixture);
        }
    }

    #[test]
    fn every_cut_and_every_changed_character_is_refused() {
        let text = FIXTURES[0].trim_end();
        for at in 0..text.len() {
            assert!(read(&text[..at]).is_err(), "cut at {at}");
            let other = if &text[at..=at] == "7" { "8" } else { "7" };
            assert!(
                read(&format!("{}{other}{}", &text[..at], &text[at + 1..])).is_err(),
                "change at {at}"
            );
        }
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        /// A right checksum over wrong fields gets past the first check.
        #[test]
        fn resealed_damage_is_refused_or_reads_back_the_same(
            fixture in 0..2usize,
            at in any::<prop::sample::Index>(),
            field in "-?[0-9]{1,21}|z|state|start|current|default|\n|",
        ) {
            let body = envelope::unseal(KIND, VERSION, "", FIXTURES[fixture]).unwrap();
            let mut fields: Vec<_> = body.split(' ').collect();
            *at.get_mut(&mut fields) = &field;
            match read(&envelope::seal(KIND, VERSION, &fields.join(" "))) {
                Ok(checkpoint) => {
                    let text = write(&checkpoint);
                    prop_assert_eq!(write(&read(&text).unwrap()), text);
                }
                Err(error) => prop_assert!(error.to_string().contains("damaged at line")),
            }
        }
    }
}
