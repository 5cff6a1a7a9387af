//! Text as people and their programs save it.
//!
//! [`decode`] turns bytes into text, and [`Numeral`] reads the digits of one number. Both serve
//! reports as well as files of numbers, which [`Input`] opens.

#![forbid(unsafe_code)]

mod decoder;
mod numbers;
mod numeral;

pub use decoder::decode;
pub use numbers::{Bits, Doubt, FileName, Input, Number, Options, Reader, Separator, Storage};
pub use numeral::{Notation, Numeral};

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
