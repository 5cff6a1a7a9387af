//! The text of a checkpoint: one fact a line. `docs/formats.md` describes it.

use std::fmt::{Arguments, Write};

use super::{Checkpoint, version1};
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::storage::envelope;
use crate::streams::fields::{Fields, unexpected, words};
use crate::streams::package_seed::Shown;
use crate::streams::replication::choice;

const KIND: &str = "simrng-checkpoint";
const VERSION: u32 = 3;
const LOWEST_WRITTEN: u32 = 2;

/// Everything is written in order, so that equal checkpoints are equal files.
pub(super) fn write(checkpoint: &Checkpoint) -> String {
    let mut body = String::new();
    let mut line = |line: Arguments| _ = writeln!(body, "{line}");
    line(format_args!("replication {}", checkpoint.replication));
    if let Some(owner) = checkpoint.owner {
        line(format_args!("owner {owner}"));
    }
    line(format_args!(
        "package created {}",
        checkpoint.streams_created
    ));
    line(format_args!(
        "package chosen {}",
        words(checkpoint.package.chosen)
    ));
    if let Some(next) = checkpoint.package.next {
        line(format_args!("package next {}", words(next)));
    }
    for (&seed, shown) in &checkpoint.package.shown {
        let kind = match shown {
            Shown::State => "state",
            Shown::PackageSeed => "package",
        };
        line(format_args!(
            "shown {kind} {}",
            words(Mrg32k3a::from_words(seed))
        ));
    }
    let (lcgrand, others) = checkpoint.tables.split_first().expect("there are tables");
    lcgrand.write(&mut line);
    for (seed, lineage) in &checkpoint.known_seeds {
        line(format_args!("seed {seed} {lineage}"));
    }
    for (seed, state) in &checkpoint.tokens.tokens {
        line(format_args!("token {seed} {}", words(*state)));
    }
    for seed in &checkpoint.tokens.literal {
        line(format_args!("literal {seed}"));
    }
    others.iter().for_each(|table| table.write(&mut line));
    let versions = checkpoint.tables.iter().filter_map(|table| table.version());
    envelope::seal(
        KIND,
        versions.fold(LOWEST_WRITTEN, u32::max),
        &(body + "end"),
    ) + "\n"
}

/// The replication that a checkpoint belongs to, from its first two lines.
pub(super) fn owner(start: &str) -> Option<u32> {
    match Vec::from_iter(start.trim_start_matches('\u{feff}').split_whitespace())[..] {
        [KIND, _, "replication", _, "owner", owner, ..] | [KIND, _, "replication", owner, ..] => {
            owner.parse().ok()
        }
        _ => None,
    }
}

pub(super) fn read(text: &str) -> Result<Checkpoint, Error> {
    let upgraded;
    let body = match envelope::unseal_up_to(KIND, VERSION, "checkpoint", text)? {
        (1, body) => {
            upgraded = version1::upgrade(body);
            &upgraded
        }
        (_, body) => body,
    };
    let mut checkpoint = Checkpoint::empty();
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
        "replication" if is_first => checkpoint.replication = choice::check(fields.number()?)?,
        "owner" => checkpoint.owner = Some(choice::check(fields.number()?)?),
        "shown" => {
            let shown = match fields.word()? {
                "state" => Shown::State,
                "package" => Shown::PackageSeed,
                other => return Err(unexpected(other)),
            };
            checkpoint
                .package
                .shown
                .insert(fields.state()?.words(), shown);
        }
        "seed" => {
            _ = checkpoint
                .known_seeds
                .insert(fields.number()?, fields.residue()?)
        }
        "token" => checkpoint
            .tokens
            .tokens
            .push((fields.residue()?, fields.state()?)),
        "literal" => checkpoint.tokens.literal.push(fields.residue()?),
        "package" => match fields.word()? {
            "created" => checkpoint.streams_created = fields.number()?,
            "chosen" => checkpoint.package.chosen = fields.state()?,
            "next" => checkpoint.package.next = Some(fields.state()?),
            other => return Err(unexpected(other)),
        },
        "end" => {}
        name => {
            let table = checkpoint.tables.iter_mut().find(|it| it.name() == name);
            (table.ok_or_else(|| unexpected(name))?)
                .read_line(fields, checkpoint.replication != 0)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    const FIXTURES: [&str; 5] = [
        include_str!("../../../tests/data/checkpoint-v2.txt"),
        include_str!("../../../tests/data/checkpoint-v2-replication.txt"),
        include_str!("../../../tests/data/checkpoint-v3.txt"),
        include_str!("../../../tests/data/checkpoint-v1.txt"),
        include_str!("../../../tests/data/checkpoint-v1-replication.txt"),
    ];

    #[test]
    fn reading_loses_nothing() {
        for fixture in &FIXTURES[..3] {
            assert_eq!(write(&read(fixture).unwrap()), *fixture);
        }
    }

    #[test]
    fn every_cut_and_every_changed_character_is_refused() {
        let text = FIXTURES[0].trim_end();
        let cause = |text: &str| read(text).err().expect("it is refused").to_string();
        for at in 0..text.len() {
            assert!(cause(&text[..at]).contains("damaged"), "cut at {at}");
            let other = if &text[at..=at] == "0" { "x" } else { "0" };
            let changed = cause(&format!("{}{other}{}", &text[..at], &text[at + 1..]));
            assert!(changed.contains("damaged"), "change at {at}: {changed}");
        }
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        /// A right checksum over wrong fields gets past the first check.
        #[test]
        fn resealed_damage_is_refused_or_reads_back_the_same(
            fixture in 0..FIXTURES.len(),
            at in any::<prop::sample::Index>(),
            field in "-?[0-9]{1,21}|z|state|start|current|default|\n|",
        ) {
            let (version, body) = envelope::unseal_up_to(KIND, VERSION, "", FIXTURES[fixture]).unwrap();
            let mut fields: Vec<_> = body.split(' ').collect();
            *at.get_mut(&mut fields) = &field;
            match read(&envelope::seal(KIND, version, &fields.join(" "))) {
                Ok(checkpoint) => {
                    let text = write(&checkpoint);
                    prop_assert_eq!(write(&read(&text).unwrap()), text);
                }
                Err(error) => prop_assert!(error.to_string().contains("damaged at line")),
            }
        }
    }
}
