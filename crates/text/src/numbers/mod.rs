//! Files of numbers, as people and their programs save them.
//!
//! `input` opens a file, and hands it to `binary` or to `reader`. For the reader, `lines` cuts the
//! text, and `literal` and `blocks` turn what a language prints into plain rows. `layout` works out
//! the table's form from the top of the file, with `separator`, `kinds` and `numbering`. Then `cells`
//! splits each line, and `number` reads each cell.

mod binary;
mod blocks;
mod cells;
mod error;
mod input;
mod kinds;
mod layout;
mod lines;
mod literal;
mod number;
mod numbering;
mod reader;
mod separator;
#[cfg(test)]
mod tests;

pub use cells::Separator;
pub use input::{Bits, FileName, Input, Storage};
pub use layout::Options;
pub use number::Number;
pub use numbering::Doubt;
pub use reader::Reader;
