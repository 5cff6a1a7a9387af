//! From a spec to a [`Generator`].

use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use super::catalogue::{Entry, Recipe, catalogue};
use super::limits::{self, Work};
use super::{Arguments, Call, POSITION_KEYS, Subject, Value};
use crate::Error;
use crate::error::refuse;
use crate::generators::engine::checks::check_words;
use crate::generators::engine::spacing::Lengths;
use crate::generators::engine::{BoxedEngine, boxed};
use crate::generators::generator::definition::Definition;
use crate::generators::{Choose, Combine, Generator, Shuffle};

const LENGTH_KEYS: [&str; 2] = ["stream_length", "substream_length"];

impl FromStr for Generator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut builder = Builder {
            text,
            work: Work::new(),
            generators: 0,
        };
        builder.generator(&super::parse(text, Subject::Generator)?)
    }
}

/// Holds one spec to the limits on its total size and work.
struct Builder<'a> {
    text: &'a str,
    work: Work,
    generators: usize,
}

impl Builder<'_> {
    fn generator(&mut self, call: &Call) -> Result<Generator, Error> {
        let entry = self.look_up(call)?;
        let spec = Arguments {
            text: self.text,
            call,
        };
        spec.check_keys(entry.keys, &[&POSITION_KEYS[..], &LENGTH_KEYS].concat())?;
        self.admit(entry, spec)
            .map_err(|error| spec.locate(error))?;

        let by = match spec.value("by") {
            Some(Value::Call(by)) => Some(by),
            _ => None,
        };
        let inner = call
            .components
            .iter()
            .chain(by)
            .map(|call| self.generator(call));
        // A component that is stuck does not leave the whole combination stuck.
        let inner = inner.collect::<Result<_, _>>();
        self.assemble(entry, spec, inner.map_err(|error| error.stuck(None))?)
            .map_err(|error| spec.locate(&error).stuck(error.stuck_after))
    }

    fn look_up(&self, call: &Call) -> Result<&'static Entry, Error> {
        let Call { name, at, .. } = call;
        catalogue()
            .iter()
            .find(|entry| entry.name == name)
            .ok_or_else(|| {
                // A word such as "mersenne" is in a summary, though near no name.
                let mentions = |entry: &&Entry| {
                    entry
                        .summary
                        .split(' ')
                        .any(|word| word.eq_ignore_ascii_case(name))
                };
                let hint = match catalogue().iter().find(mentions).filter(|_| name.len() > 4) {
                    Some(entry) => format!("; did you mean `{}`?", entry.name),
                    None => super::suggestion(name, catalogue().iter().map(|entry| entry.name)),
                };
                super::point_at(self.text, *at, format!("unknown generator `{name}`{hint}"))
            })
    }

    /// Checks the number of generators, here and in the whole spec, before building any more.
    fn admit(&mut self, entry: &Entry, spec: Arguments) -> Result<(), Error> {
        self.generators += 1;
        if self.generators > limits::GENERATORS {
            refuse!(
                "the spec names too many generators; the limit is {}",
                limits::GENERATORS
            );
        }
        match (&entry.recipe, &spec.call.components[..]) {
            (Recipe::Plain(_), [first, ..]) => {
                refuse!("`{}` needs a value: write key=value", first.name)
            }
            (Recipe::Shuffle | Recipe::Choose, all) if all.len() != 2 => {
                refuse!(
                    "it takes two generators, not {}, as in {}",
                    all.len(),
                    entry.example
                )
            }
            _ => Ok(()),
        }
    }

    fn assemble(
        &mut self,
        entry: &Entry,
        spec: Arguments,
        inner: Vec<Generator>,
    ) -> Result<Generator, Error> {
        let mut warnings = inherited_warnings(&inner);
        let seeded = self.engine(entry, spec, inner)?;
        let own = seeded.warnings().into_iter();
        warnings.extend(own.map(|warning| format!("{}: {warning}", entry.name)));

        let mut call = spec.call.clone();
        call.remove(&POSITION_KEYS);
        let words = seeded.state().len();
        if words > limits::STATE_WORDS || call.to_string().len() > limits::DEFINITION_BYTES {
            refuse!(
                "the generator is too large to save; the limits are {} words of state and {} bytes of parameters",
                limits::STATE_WORDS,
                limits::DEFINITION_BYTES
            );
        }

        let lengths = lengths(spec)?;
        let published = entry.published.filter(|_| !spec.has("seed"));
        let has_lengths = lengths != Lengths::default();
        if has_lengths && published.is_some() {
            refuse!("its published streams have a fixed spacing; give a seed to choose another");
        }
        self.work.spend(has_lengths.into(), seeded.cost().period)?;
        let definition = Arc::new(Definition {
            spec: call,
            seeded,
            published,
            lengths,
            spacing: OnceLock::new(),
            work: self.work,
            warnings,
        });

        // Finding a stream may take seconds, so whatever can be refused without it is refused first.
        let (stream, substream) = (
            spec.or("stream", definition.default_stream())?,
            spec.or("substream", 0)?,
        );
        let antithetic = spec.or("antithetic", false)?;
        let mut resumed = None;
        if let Some(state) = spec.optional::<Vec<u64>>("state")? {
            check_words("state", &state, words, u128::MAX)?;
            resumed
                .insert(definition.seeded.clone())
                .set_state(&state)?;
        }
        if has_lengths {
            definition.spacing()?;
        }

        let mut generator = Generator::at(definition, stream, substream, &mut self.work)?;
        generator.set_antithetic(antithetic);
        if let Some(resumed) = resumed {
            *generator.engine() = resumed.into();
        }
        Ok(generator)
    }

    fn engine(
        &mut self,
        entry: &Entry,
        spec: Arguments,
        mut inner: Vec<Generator>,
    ) -> Result<BoxedEngine, Error> {
        Ok(match entry.recipe {
            Recipe::Plain(build) => {
                let engine = build(spec)?;
                // Checking the parameters costs up to some hundreds of draws.
                self.work.spend(256, engine.cost().draw)?;
                engine
            }
            Recipe::Combine => {
                let weights = spec.or("weights", vec![1; inner.len()])?;
                boxed(Combine::new(inner, &weights)?)
            }
            Recipe::Shuffle => {
                let size = spec.or::<u32>("size", 128)? as usize;
                self.work.spend(
                    size.min(limits::SHUFFLE_SIZE) as u64,
                    inner[0].engine().cost().draw,
                )?;
                let [source, picker] = <[_; 2]>::try_from(inner).expect("counted before");
                boxed(Shuffle::new(source, picker, size)?)
            }
            Recipe::Choose => match <[_; 3]>::try_from(inner) {
                Ok([low, high, by]) => boxed(Choose::new(low, high, by)?),
                Err(_) => refuse!(
                    "by must name the generator that chooses, as in {}",
                    entry.example
                ),
            },
        })
    }
}

fn lengths(spec: Arguments) -> Result<Lengths, Error> {
    let [stream, substream] = LENGTH_KEYS.map(|key| match spec.optional::<u128>(key)? {
        Some(0) => refuse!("{key} must not be 0"),
        length => Ok(length),
    });
    Ok(Lengths {
        stream: stream?,
        substream: substream?,
    })
}

/// The components' own warnings, and one if two of them give the same numbers.
fn inherited_warnings(components: &[Generator]) -> Vec<String> {
    let mut warnings: Vec<_> = components
        .iter()
        .flat_map(Generator::warnings)
        .cloned()
        .collect();
    let specs: Vec<_> = components.iter().map(Generator::to_string).collect();
    if (0..specs.len()).any(|i| specs[..i].contains(&specs[i])) {
        warnings.push(
            "two components are the same generator with the same seed, so they are not independent"
                .into(),
        );
    }
    warnings
}
