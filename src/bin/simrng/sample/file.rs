//! A file's numbers as uniforms.

use text::{Bits, Input};

use crate::Result;

/// With this many integers, chance cannot explain that none of them uses the top bit.
const ENOUGH_TO_SHOW_BITS: usize = 64;

pub struct Uniforms {
    pub input: Input,
    /// What the numbers are divided by, if they are integers.
    pub modulus: Option<u128>,
}

impl Uniforms {
    /// `modulus` is the one that the user stated, if any. Otherwise the file's format may give one.
    pub fn new(mut input: Input, modulus: Option<u128>) -> Result<Self> {
        if let Some(doubt) = &input.doubt {
            match doubt.is_heading {
                Some(is_heading) => input.settle(is_heading),
                None => return input.file.named(Err(doubt.refusal())),
            }
        }
        let modulus = match (modulus, input.bits) {
            (Some(modulus), _) => Some(modulus),
            (None, Some(Bits::Exactly(bits))) => Some(1 << bits),
            (None, Some(Bits::AtMost(bits))) => Some(1 << bits_in_use(&mut input, bits)?),
            (None, None) => None,
        };
        Ok(Self { input, modulus })
    }

    /// Appends up to `count` uniforms to `out`.
    pub fn read(&mut self, out: &mut Vec<f64>, count: usize) -> Result<()> {
        for _ in 0..count {
            let Some(number) = self.input.next().transpose()? else {
                break;
            };
            out.push(self.input.file.named(match self.modulus {
                Some(modulus) => number.share_of(modulus),
                None => number.uniform(),
            })?);
        }
        Ok(())
    }
}

/// How many of the `declared` bits the integers really have. Adds a note that says so.
fn bits_in_use(input: &mut Input, declared: u32) -> Result<u32> {
    let opening = input.peek(4 * ENOUGH_TO_SHOW_BITS)?;
    let largest = opening.iter().filter_map(|number| number.integer).max();
    let used = largest
        .and_then(u128::checked_ilog2)
        .map_or(declared, |log| log + 1);
    if used >= declared || opening.len() < ENOUGH_TO_SHOW_BITS {
        input.notes.push(format!(
            "The integers were divided by 2^{declared}, as the header says."
        ));
        return Ok(declared);
    }
    input.notes.push(format!(
        "The header says {declared} bits, but the integers have only {used}, so they were divided \
         by 2^{used}. To divide by another number, give --modulus."
    ));
    Ok(used)
}
