//! The language in which one line of text names a generator or a distribution.
//!
//! [`parser`] turns text into a [`Call`], which prints back in a normal form, and [`Arguments`]
//! reads a call on behalf of a family.

mod arguments;
mod build;
pub(crate) mod catalogue;
mod integer;
pub(crate) mod limits;
mod parser;
mod real;

use std::fmt;

use num_bigint::BigInt;

pub(crate) use arguments::Arguments;
pub(super) use arguments::Word;
pub use integer::parse_integer;
pub(super) use integer::parse_natural;
pub(crate) use parser::{Subject, parse};

use crate::Error;

/// The keys that give a generator's place in its sequence. The other keys say which generator it is.
pub(super) const POSITION_KEYS: [&str; 4] = ["stream", "substream", "antithetic", "state"];

/// A name with its components and keys: `shuffle(randu, minstd, size=64)`.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub name: String,
    /// Where the name starts in the text, in bytes.
    pub at: usize,
    pub components: Vec<Call>,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub key: String,
    /// Where the key starts in the text, in bytes.
    pub at: usize,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Integer(BigInt),
    /// Any number in a distribution's spec.
    Real(f64),
    List(Vec<Value>),
    /// A generator, or a bare word such as `true`.
    Call(Call),
}

impl Call {
    /// Appends a key that the call does not have yet.
    pub fn push(&mut self, key: &str, value: Value) {
        let key = key.into();
        self.arguments.push(Argument { key, at: 0, value });
    }

    pub fn remove(&mut self, keys: &[&str]) {
        self.arguments.retain(|a| !keys.contains(&a.key.as_str()));
    }

    /// The generators inside this one: its components, then any that a key names.
    pub fn inner(&mut self) -> impl Iterator<Item = &mut Call> {
        let keyed = self
            .arguments
            .iter_mut()
            .filter_map(|a| match &mut a.value {
                Value::Call(call) if a.key != "antithetic" => Some(call),
                _ => None,
            });
        self.components.iter_mut().chain(keyed)
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        let components = self.components.iter().map(Call::to_string);
        let arguments = self.arguments.iter();
        let arguments = arguments.map(|a| format!("{}={}", a.key, a.value));
        let items: Vec<_> = components.chain(arguments).collect();
        if items.is_empty() {
            return Ok(());
        }
        write!(f, "({})", items.join(", "))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(n) => n.fmt(f),
            Self::Real(x) => x.fmt(f),
            Self::Call(call) => call.fmt(f),
            Self::List(items) => {
                let items: Vec<_> = items.iter().map(Value::to_string).collect();
                write!(f, "[{}]", items.join(","))
            }
        }
    }
}

/// An error that shows the text around byte `at`, with a caret under that place.
pub(crate) fn point_at(text: &str, at: usize, message: impl fmt::Display) -> Error {
    const CONTEXT: usize = 36;
    let (before, after) = text.split_at(at);
    let column = before.chars().count();
    let skipped = column.saturating_sub(CONTEXT);
    let opening = if skipped > 0 { "..." } else { "" };
    let closing = after.chars().nth(CONTEXT).map_or("", |_| "...");
    let shown = text.chars().skip(skipped).take(column - skipped + CONTEXT);
    let shown: String = shown
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    let indent = " ".repeat(opening.len() + column - skipped);
    Error::new(format!(
        "{message}\n  {opening}{shown}{closing}\n  {indent}^ column {}",
        column + 1
    ))
}

/// "; did you mean …?" if one of the names is close to `word`, and otherwise nothing.
pub(crate) fn suggestion<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let scored = names.into_iter().map(|name| {
        let edits = strsim::normalized_damerau_levenshtein(word, name);
        (strsim::jaro_winkler(word, name) + edits, name)
    });
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, name)) if score >= 1.0 => format!("; did you mean `{name}`?"),
        _ => String::new(),
    }
}
