//! From text to a [`Call`].
//!
//! ```text
//! call  = name [ "(" [ item { "," item } [ "," ] ] ")" ]
//! item  = call | key "=" value
//! value = number | call | "[" [ value { "," value } [ "," ] ] "]"
//! ```

use std::fmt::Display;

use super::limits;
use super::{Argument, Call, Value, point_at};
use crate::Error;
use crate::error::refuse;

/// What a spec names. A generator's numbers are exact integers, and a distribution's are doubles.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Generator,
    Distribution,
}

/// Parses a whole spec.
pub(crate) fn parse(text: &str, subject: Subject) -> Result<Call, Error> {
    let mut parser = Parser::new(text)?;
    parser.subject = subject;
    let call = parser.call()?;
    parser.finish("the end of the spec")?;
    Ok(call)
}

pub(super) struct Parser<'a> {
    text: &'a str,
    subject: Subject,
    /// The next byte to read, which is never white space.
    pub at: usize,
    depth: usize,
    /// The size of all the numbers computed so far, in bits.
    pub bits: u64,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self, Error> {
        if text.len() > limits::SPEC_BYTES {
            refuse!(
                "the text is {} bytes long; the limit is {}",
                text.len(),
                limits::SPEC_BYTES
            );
        }
        let mut parser = Self {
            text,
            subject: Subject::Generator,
            at: 0,
            depth: 0,
            bits: 0,
        };
        parser.pass(0);
        Ok(parser)
    }

    pub fn error(&self, at: usize, message: impl Display) -> Error {
        point_at(self.text, at, message)
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match self.peek() {
            Some(c) => format!("found `{}`", c.escape_debug()),
            None => "the text ends".into(),
        };
        self.error(self.at, format!("expected {what}, but {found}"))
    }

    pub fn finish(&self, what: &str) -> Result<(), Error> {
        self.peek().map_or(Ok(()), |_| Err(self.expected(what)))
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves past some bytes and the white space after them.
    pub fn pass(&mut self, bytes: usize) {
        self.at = self.text.len() - self.text[self.at + bytes..].trim_start().len();
    }

    pub fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Some(symbol);
        if found {
            self.pass(symbol.len_utf8());
        }
        found
    }

    /// The next run of letters, digits, underscores and points, in lower case.
    pub fn word(&mut self) -> String {
        let rest = self.rest();
        let in_word = |b: &u8| b.is_ascii_alphanumeric() || b"_.".contains(b);
        let length = rest.bytes().take_while(in_word).count();
        self.pass(length);
        rest[..length].to_ascii_lowercase()
    }

    fn at_name(&self) -> bool {
        self.peek().is_some_and(|c| c.is_ascii_alphabetic())
    }

    fn name(&mut self, what: &str) -> Result<(usize, String), Error> {
        if !self.at_name() {
            return Err(self.expected(what));
        }
        let (at, name) = (self.at, self.word());
        if name.len() > limits::NAME_BYTES {
            let limit = limits::NAME_BYTES;
            return Err(self.error(at, format!("no name is longer than {limit} characters")));
        }
        Ok((at, name))
    }

    fn call(&mut self) -> Result<Call, Error> {
        let (at, name) = self.name(match self.subject {
            Subject::Generator => "a generator's name, such as `mrg32k3a`",
            Subject::Distribution => "a distribution's name, such as `exponential`",
        })?;
        self.rest_of_call(at, name)
    }

    fn rest_of_call(&mut self, at: usize, name: String) -> Result<Call, Error> {
        let (mut components, mut arguments) = (Vec::new(), Vec::new());
        if self.eat('(') {
            self.items(')', |parser| {
                let (at, key) = parser.name(match parser.subject {
                    Subject::Generator => "`key=value`, as in seed=42, or a generator's name",
                    Subject::Distribution => "`key=value`, as in mean=2",
                })?;
                if parser.eat('=') {
                    let value = parser.value()?;
                    arguments.push(Argument { key, at, value });
                } else {
                    components.push(parser.rest_of_call(at, key)?);
                }
                Ok(())
            })?;
        }
        Ok(Call {
            name,
            at,
            components,
            arguments,
        })
    }

    fn value(&mut self) -> Result<Value, Error> {
        if self.at_name() {
            return self.call().map(Value::Call);
        }
        if !self.eat('[') {
            return match self.subject {
                Subject::Generator => self.integer().map(Value::Integer),
                Subject::Distribution => self.real().map(Value::Real),
            };
        }
        let mut values = Vec::new();
        self.items(']', |parser| parser.value().map(|value| values.push(value)))?;
        Ok(Value::List(values))
    }

    /// Reads items between commas, up to the closing bracket.
    fn items(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            let limit = limits::NESTING;
            let message = format!("brackets are nested too deeply; the limit is {limit}");
            return Err(self.error(self.at, message));
        }
        while !self.eat(close) {
            item(self)?;
            if !self.eat(',') && self.peek() != Some(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        self.depth -= 1;
        Ok(())
    }
}
