//! The space-separated fields of which checkpoints and saved RngStreams are made.

use std::str::FromStr;

use crate::error::{Error, refuse};
use crate::generators::Mrg32k3a;
use crate::math::mersenne31::P;

/// The six fields of a state.
pub(super) fn words(state: Mrg32k3a) -> String {
    state.words().map(|word| word.to_string()).join(" ")
}

/// What is left to read of a line.
pub(crate) struct Fields<'a>(pub &'a str);

impl<'a> Fields<'a> {
    pub(super) fn word(&mut self) -> Result<&'a str, Error> {
        let word;
        (word, self.0) = self.0.split_once(' ').unwrap_or((self.0, ""));
        if word.is_empty() {
            refuse!("a field is missing");
        }
        Ok(word)
    }

    pub(super) fn number<T: FromStr>(&mut self) -> Result<T, Error> {
        let word = self.word()?;
        word.parse().map_err(|_| unexpected(word))
    }

    pub(super) fn state(&mut self) -> Result<Mrg32k3a, Error> {
        let mut words = [0; 6];
        for word in &mut words {
            *word = self.number()?;
        }
        Ok(Mrg32k3a::from_words(words))
    }

    /// A state or a seed of a generator whose modulus is 2³¹ − 1.
    pub(super) fn residue(&mut self) -> Result<u32, Error> {
        match self.number()? {
            z if z < P => Ok(z),
            z => refuse!("{z} is not below {P}"),
        }
    }

    pub(super) fn rest(&mut self) -> &'a str {
        std::mem::take(&mut self.0)
    }

    pub(super) fn end(self) -> Result<(), Error> {
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(unexpected(self.0))
        }
    }
}

pub(super) fn unexpected(text: &str) -> Error {
    Error::new(format!("`{text:.40}` is not valid here"))
}
