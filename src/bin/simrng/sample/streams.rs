//! The options that ask for several streams of one generator, side by side.

use std::ops::RangeInclusive;

use simrng::analysis::spectral::MAX_DIMENSION;
use simrng::generators::Generator;

use crate::{Result, output, parse};

/// Options for a subcommand to take in with `#[command(flatten)]`.
#[derive(clap::Args)]
pub struct Streams {
    /// Take one number from each of these streams in turn, such as 1,24,47 or 1..4
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::range::<u64>)]
    streams: Vec<RangeInclusive<u64>>,
    /// Do the same with copies of the generator that start from these seeds
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::range::<u64>, conflicts_with = "streams")]
    seeds: Vec<RangeInclusive<u64>>,
}

/// One generator, or several copies of it that take turns.
pub struct SideBySide {
    pub generators: Vec<Generator>,
    /// "stream" or "seed".
    kind: &'static str,
    /// The stream or the seed of each generator. It is empty if there is only one.
    numbers: Vec<u64>,
    /// The generator that gives the next number.
    turn: usize,
}

impl Streams {
    pub fn of(&self, spec: &str) -> Result<SideBySide> {
        let generator = parse::generator(spec)?;
        let (kind, list) = match self.seeds.is_empty() {
            true => ("stream", &self.streams),
            false => ("seed", &self.seeds),
        };
        let numbers = parse::expand(&format!("--{kind}s"), list, MAX_DIMENSION)?;
        if let [only] = numbers[..] {
            return Err(format!(
                "--{kind}s needs at least two {kind}s, such as 1,2; for one, write {kind}={only} in the spec"
            )
            .into());
        }
        let mut generators = Vec::new();
        for (i, &number) in numbers.iter().enumerate() {
            if numbers[..i].contains(&number) {
                return Err(
                    format!("--{kind}s lists {number} twice; list each {kind} once").into(),
                );
            }
            let mut copy = generator.clone();
            let moved = match self.seeds.is_empty() {
                true => copy.seek(number, generator.substream()),
                false => copy.reseed(number),
            };
            moved.map_err(|error| match generator.spacing() {
                Err(_) if self.seeds.is_empty() => {
                    format!("--streams: {error}; compare seeds with --seeds instead")
                }
                _ => format!("--{kind}s: {error}"),
            })?;
            let is_new = |warning: &&String| !generator.warnings().contains(warning);
            copy.warnings().iter().filter(is_new).for_each(output::warn);
            generators.push(copy);
        }
        if numbers.is_empty() {
            generators.push(generator);
        }
        Ok(SideBySide {
            generators,
            kind,
            numbers,
            turn: 0,
        })
    }
}

impl SideBySide {
    /// How many streams there are, if there are several.
    pub fn width(&self) -> Option<usize> {
        (!self.numbers.is_empty()).then_some(self.numbers.len())
    }

    /// A name for each of several streams, such as "stream 24".
    pub fn names(&self) -> Vec<String> {
        let name = |number| format!("{} {number}", self.kind);
        self.numbers.iter().map(name).collect()
    }

    /// The words for several streams together, such as "streams 1, 24, 47 side by side".
    pub fn description(&self) -> Option<String> {
        let numbers: Vec<_> = self.numbers.iter().map(u64::to_string).collect();
        self.width()
            .map(|_| format!("{}s {} side by side", self.kind, numbers.join(", ")))
    }

    /// How many numbers several streams give in all before each runs into the stream after it.
    pub fn capacity(&self) -> Option<u64> {
        let width = self.width().filter(|_| self.kind == "stream")?;
        let length = self.generators[0].spacing().ok()?.stream_length;
        length.checked_mul(width as u128)?.try_into().ok()
    }

    pub fn fill(&mut self, out: &mut [f64]) {
        let width = self.generators.len();
        if let [only] = &mut self.generators[..] {
            return only.fill(out);
        }
        for first in 0..width.min(out.len()) {
            let places = out[first..].iter_mut().step_by(width);
            let mut own = vec![0.0; places.len()];
            self.generators[(self.turn + first) % width].fill(&mut own);
            places.zip(own).for_each(|(place, u)| *place = u);
        }
        self.turn = (self.turn + out.len()) % width;
    }
}
