//! Real numbers as people write them: `0.25`, `1e-3`, `1/60`, `2^31-1`, `1_000`.
//!
//! ```text
//! real    = [ "+" | "-" ] product { ( "+" | "-" ) product }
//! product = power { ( "*" | "/" ) power }
//! power   = literal [ "^" [ "-" ] literal ]
//! ```

use super::parser::Parser;
use crate::Error;

/// Any larger power of 2 overflows.
const LARGEST_EXPONENT: f64 = 1023.0;

impl Parser<'_> {
    pub fn real(&mut self) -> Result<f64, Error> {
        let start = self.at;
        let mut sum = 0.0;
        loop {
            if self.eat('-') {
                sum -= self.real_product()?;
            } else if self.eat('+') || self.at == start {
                sum += self.real_product()?;
            } else {
                return Ok(sum);
            }
        }
    }

    fn real_product(&mut self) -> Result<f64, Error> {
        let mut product = self.real_power()?;
        loop {
            if self.eat('*') {
                product *= self.real_power()?;
            } else if self.eat('/') {
                product /= self.real_power()?;
            } else {
                return Ok(product);
            }
        }
    }

    fn real_power(&mut self) -> Result<f64, Error> {
        let base = self.real_literal()?;
        if !self.eat('^') {
            return Ok(base);
        }
        let (start, is_negative) = (self.at, self.eat('-'));
        let exponent = self.real_literal()?;
        if exponent.fract() != 0.0 || exponent > LARGEST_EXPONENT {
            let most = LARGEST_EXPONENT;
            let message = format!("an exponent must be a whole number from -{most} to {most}");
            return Err(self.error(start, message));
        }
        // `powi` may round differently on each system.
        let power = (0..10).rev().fold(1.0, |power, bit| {
            power
                * power
                * if exponent as u32 >> bit & 1 == 1 {
                    base
                } else {
                    1.0
                }
        });
        Ok(if is_negative { 1.0 / power } else { power })
    }

    fn real_literal(&mut self) -> Result<f64, Error> {
        let (start, rest) = (self.at, self.rest());
        let bytes = rest.as_bytes();
        let is_hex = matches!(bytes, [b'0', b'x' | b'X', ..]);
        let belongs = |&i: &usize| match bytes[i] {
            b'+' | b'-' => !is_hex && i > 0 && bytes[i - 1].eq_ignore_ascii_case(&b'e'),
            byte => byte.is_ascii_alphanumeric() || b"_.".contains(&byte),
        };
        let length = (0..bytes.len()).take_while(belongs).count();
        if length == 0 {
            return Err(self.expected("a number"));
        }
        self.pass(length);
        let word = rest[..length].replace('_', "");
        let value = match is_hex {
            true => u64::from_str_radix(&word[2..], 16).ok().map(|n| n as f64),
            false => word.parse().ok(),
        };
        value.ok_or_else(|| self.error(start, "this is not a number"))
    }
}
