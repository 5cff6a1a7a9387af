//! Integers as people write them: `2^31-1`, `1e6`, `0x7fffffff`, `630_360_016`.
//!
//! ```text
//! integer = [ "+" | "-" ] product { ( "+" | "-" ) product }
//! product = power { "*" power }
//! power   = literal [ "^" literal ]
//! ```

use num_bigint::{BigInt, BigUint};

use super::limits;
use super::parser::Parser;
use crate::Error;

/// Reads an integer as specs write it.
///
/// ```
/// use simrng::generators::parse_integer;
///
/// assert_eq!(parse_integer("2^31 - 1")?, 0x7fff_ffff);
/// assert_eq!(parse_integer("-2.5e6")?, -2_500_000);
/// assert!(parse_integer("0.5").unwrap_err().to_string().contains("not a whole number"));
/// # Ok::<(), simrng::Error>(())
/// ```
pub fn parse_integer(text: &str) -> Result<i128, Error> {
    parse_as(text, "the number must be from -2^127 to 2^127-1")
}

pub(in crate::generators) fn parse_natural(text: &str) -> Result<BigUint, Error> {
    parse_as(text, "the number must not be negative")
}

fn parse_as<T: TryFrom<BigInt>>(text: &str, range: &str) -> Result<T, Error> {
    let mut parser = Parser::new(text)?;
    let integer = parser.integer()?;
    parser.finish("the end of the number")?;
    T::try_from(integer).map_err(|_| parser.error(0, range))
}

impl Parser<'_> {
    pub fn integer(&mut self) -> Result<BigInt, Error> {
        let start = self.at;
        let mut sum = BigInt::ZERO;
        loop {
            if self.eat('-') {
                sum -= self.product()?;
            } else if self.eat('+') || self.at == start {
                sum += self.product()?;
            } else {
                return self.admit(start, sum);
            }
        }
    }

    fn product(&mut self) -> Result<BigInt, Error> {
        let start = self.at;
        let mut product = self.power()?;
        while self.eat('*') {
            product *= self.power()?;
            product = self.admit(start, product)?;
        }
        Ok(product)
    }

    fn power(&mut self) -> Result<BigInt, Error> {
        let start = self.at;
        let base = self.literal()?;
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent = self.literal()?;
        let power = self.raise(start, base, exponent)?;
        self.admit(start, power)
    }

    fn literal(&mut self) -> Result<BigInt, Error> {
        if !self.peek().is_some_and(|c| c.is_ascii_digit()) {
            return Err(self.expected("an integer"));
        }
        let start = self.at;
        let word = self.word().replace('_', "");
        if word.len() as u64 > limits::INTEGER_BITS {
            return Err(self.too_large(start));
        }
        let digits = |digits: &str, radix| {
            BigInt::parse_bytes(digits.as_bytes(), radix)
                .ok_or_else(|| self.error(start, "this is not an integer"))
        };
        let value = if let Some(hex) = word.strip_prefix("0x") {
            digits(hex, 16)?
        } else if word.contains(['e', '.']) {
            let (mantissa, exponent) = word.split_once('e').unwrap_or((&word, "0"));
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let fraction = fraction.trim_end_matches('0');
            let mantissa = digits(&format!("{whole}{fraction}"), 10)?;
            let exponent = digits(exponent, 10)? - fraction.len();
            if exponent < BigInt::ZERO {
                return Err(self.error(start, "this is not a whole number"));
            }
            let scale = self.raise(start, 10.into(), exponent)?;
            mantissa * self.admit(start, scale)?
        } else {
            digits(&word, 10)?
        };
        self.admit(start, value)
    }

    /// Refuses a huge power before computing it.
    fn raise(&self, at: usize, base: BigInt, exponent: BigInt) -> Result<BigInt, Error> {
        let least_bits = |e: u32| u64::from(e) * base.bits().saturating_sub(1).max(1);
        match u32::try_from(exponent) {
            Ok(e) if least_bits(e) <= limits::INTEGER_BITS => Ok(base.pow(e)),
            _ => Err(self.too_large(at)),
        }
    }

    /// Holds each number, and all of them together, to a size that is quick to compute.
    fn admit(&mut self, at: usize, value: BigInt) -> Result<BigInt, Error> {
        if value.bits() > limits::INTEGER_BITS {
            return Err(self.too_large(at));
        }
        self.bits += value.bits();
        if self.bits > limits::ARITHMETIC_BITS {
            let limit = limits::ARITHMETIC_BITS;
            let message = format!("too much arithmetic; the limit is {limit} bits of results");
            return Err(self.error(at, message));
        }
        Ok(value)
    }

    fn too_large(&self, at: usize) -> Error {
        let limit = limits::INTEGER_BITS;
        let message = format!("the number or its exponent is too large; the limit is {limit} bits");
        self.error(at, message)
    }
}
