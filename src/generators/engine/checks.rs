//! Checks of parameters and seeds that several families share.

use std::ops::RangeInclusive;

use num_integer::gcd;

use crate::Error;
use crate::error::refuse;
use crate::math::modular::Modulus;

/// The error for a jump back when `what` has no inverse.
pub(crate) fn irreversible(what: &str) -> Error {
    Error::new(format!(
        "the generator cannot jump back: {what} has no inverse modulo m, so a state may have several predecessors"
    ))
}

/// Checks that `key` is `count` words, each below `m`.
pub(crate) fn check_words(key: &str, words: &[u64], count: usize, m: u128) -> Result<(), Error> {
    if words.len() != count {
        refuse!("{key} must have {count} values, not {}", words.len());
    }
    match words.iter().find(|&&word| u128::from(word) >= m) {
        Some(word) => refuse!("{key} {word} is out of range: it must be below {m}"),
        None => Ok(()),
    }
}

/// Refuses a state that the generator would never leave.
pub(crate) fn check_moves(key: &str, words: &[u64], stuck: bool) -> Result<(), Error> {
    let message = match words {
        _ if !stuck => return Ok(()),
        [0] => format!("{key} 0 is refused: the generator would return zero for ever"),
        [word] => format!("{key} {word} is a fixed point: the generator would return it for ever"),
        _ if words.iter().all(|&word| word == 0) => {
            format!("{key} is all zero: the generator would return zero for ever")
        }
        _ => format!("{key} is a fixed point: the generator would never leave it"),
    };
    Err(Error::new(message).stuck(Some(0)))
}

/// The seed of a generator with k words of state: 1, 2, …, k, reduced modulo m.
pub(crate) fn default_seed(k: usize, m: u128) -> Vec<u64> {
    (1..=k as u128).map(|i| (i % m.max(2)) as u64).collect()
}

pub(crate) fn check_order(key: &str, k: usize, orders: RangeInclusive<usize>) -> Result<(), Error> {
    if !orders.contains(&k) {
        let (least, most) = orders.into_inner();
        refuse!("{key} gives an order of {k}; it must be from {least} to the limit of {most}");
    }
    Ok(())
}

/// Reduces coefficients, which must lie strictly between −m and m.
pub(crate) fn residues(key: &str, values: &[i128], m: Modulus) -> Result<Vec<u64>, Error> {
    if let Some(value) = values.iter().find(|value| value.unsigned_abs() >= m.get()) {
        let largest = m.largest();
        refuse!("{key} {value} is out of range: it must be from -{largest} to {largest}");
    }
    Ok(values.iter().map(|&value| m.reduce_signed(value)).collect())
}

/// A linear recurrence never loses a factor that its whole state shares with m.
pub(crate) fn shared_factor_warning(seed: &[u64], m: u128) -> Vec<String> {
    match seed.iter().fold(m, |shared, &z| gcd(shared, z.into())) {
        1 => Vec::new(),
        shared => vec![format!(
            "the whole seed shares the factor {shared} with m, which can shorten the period"
        )],
    }
}
