//! Typed access to the keys of a call, with errors that point into the text.

use std::fmt::Display;

use num_bigint::{BigInt, BigUint};

use super::{Call, Value, point_at, suggestion};
use crate::Error;

/// A call and the text that it came from.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a> {
    pub text: &'a str,
    pub call: &'a Call,
}

/// What a key's value can be read as.
pub(crate) trait FromValue: Sized {
    /// Completes "the key must be …".
    fn description() -> String;

    fn from_value(value: &Value) -> Option<Self>;
}

macro_rules! integers {
    ($($type:ty: $description:literal,)*) => {$(
        impl FromValue for $type {
            fn description() -> String {
                $description.into()
            }

            fn from_value(value: &Value) -> Option<Self> {
                match value {
                    Value::Integer(n) => n.try_into().ok(),
                    _ => None,
                }
            }
        }
    )*};
}

integers! {
    i32: "an integer from -2^31 to 2^31-1",
    u32: "a non-negative integer below 2^32",
    u64: "a non-negative integer below 2^64",
    i128: "an integer no larger in size than the modulus",
    u128: "a non-negative integer below 2^128",
    BigUint: "a non-negative integer",
}

/// A seed word of 32 bits. Fortran and R have no unsigned integers, so they show the upper half of
/// the range as negative numbers.
pub(crate) struct Word(pub u64);

impl FromValue for Word {
    fn description() -> String {
        "a non-negative integer below 2^64, or a signed integer of 32 bits".into()
    }

    fn from_value(value: &Value) -> Option<Self> {
        u64::from_value(value)
            .or_else(|| Some(i32::from_value(value)?.cast_unsigned().into()))
            .map(Self)
    }
}

impl FromValue for f64 {
    fn description() -> String {
        "a number".into()
    }

    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Real(x) => Some(*x),
            // The words `inf` and `nan` are read, so that they are refused with the valid range.
            Value::Call(word) => word.to_string().parse().ok(),
            _ => None,
        }
    }
}

impl FromValue for bool {
    fn description() -> String {
        "true or false".into()
    }

    fn from_value(value: &Value) -> Option<Self> {
        match value.to_string().as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn description() -> String {
        format!("a list in square brackets, each item {}", T::description())
    }

    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::List(items) => items.iter().map(T::from_value).collect(),
            _ => None,
        }
    }
}

impl<T: Into<BigInt>> From<T> for Value {
    fn from(n: T) -> Self {
        Self::Integer(n.into())
    }
}

impl<'a> Arguments<'a> {
    pub fn value(self, key: &str) -> Option<&'a Value> {
        let argument = self.call.arguments.iter().find(|a| a.key == key)?;
        Some(&argument.value)
    }

    pub fn has(self, key: &str) -> bool {
        self.value(key).is_some()
    }

    pub fn is_list(self, key: &str) -> bool {
        matches!(self.value(key), Some(Value::List(_)))
    }

    pub fn optional<T: FromValue>(self, key: &str) -> Result<Option<T>, Error> {
        let read = |value| {
            T::from_value(value)
                .ok_or_else(|| Error::new(format!("{key} must be {}", T::description())))
        };
        self.value(key).map(read).transpose()
    }

    pub fn or<T: FromValue>(self, key: &str, default: T) -> Result<T, Error> {
        Ok(self.optional(key)?.unwrap_or(default))
    }

    pub fn required<T: FromValue>(self, key: &str) -> Result<T, Error> {
        let missing = || Error::new(format!("the key `{key}` is missing"));
        self.optional(key)?.ok_or_else(missing)
    }

    /// A seed of as many words as `default`. One integer fills them all.
    pub fn seed_words(self, default: Vec<u64>) -> Result<Vec<u64>, Error> {
        if self.is_list("seed") {
            return self.required("seed");
        }
        let word = self.optional("seed")?;
        Ok(word
            .map(|word| vec![word; default.len()])
            .unwrap_or(default))
    }

    /// Refuses two keys that say the same thing in different ways.
    pub fn exclusive(self, first: &str, second: &str) -> Result<(), Error> {
        if self.has(first) && self.has(second) {
            return Err(Error::new(format!("{second} cannot be given with {first}")));
        }
        Ok(())
    }

    /// Refuses an unknown or repeated key, with a pointer to it.
    pub fn check_keys(self, own: &[&str], common: &[&str]) -> Result<(), Error> {
        let known = || own.iter().chain(common).copied();
        for (i, argument) in self.call.arguments.iter().enumerate() {
            let key = &argument.key;
            let fault = if !known().any(|known| known == key) {
                let hint = suggestion(key, known());
                format!(
                    "unknown key `{key}` (its own keys are {}){hint}",
                    own.join(", ")
                )
            } else if self.call.arguments[..i].iter().any(|a| a.key == *key) {
                format!("the key `{key}` is given twice")
            } else {
                continue;
            };
            return Err(self.error_at(argument.at, fault));
        }
        Ok(())
    }

    /// Points an error at the key that its message opens with, or else at the generator's name.
    pub fn locate(self, error: impl Display) -> Error {
        let message = error.to_string();
        let subject = message.split([' ', '[']).next();
        let mut arguments = self.call.arguments.iter();
        let argument = arguments.find(|a| subject == Some(&a.key));
        self.error_at(argument.map_or(self.call.at, |a| a.at), message)
    }

    fn error_at(self, at: usize, message: String) -> Error {
        point_at(self.text, at, format!("{}: {message}", self.call.name))
    }
}
