//! Reads numbers that are stored as little-endian bytes, and NumPy's `.npy` files.

use std::io::{self, BufRead, ErrorKind, Read};

use super::number::Number;
use crate::Result;

/// How a `.npy` file starts.
pub const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// How one number is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Float32,
    Float64,
    Integer { bytes: usize, is_signed: bool },
}

impl Element {
    /// What `simrng draw --format raw` writes.
    pub const WORD: Self = Self::Integer {
        bytes: 4,
        is_signed: false,
    };

    fn size(self) -> usize {
        match self {
            Self::Float32 => 4,
            Self::Float64 => 8,
            Self::Integer { bytes, .. } => bytes,
        }
    }
}

/// The numbers in a binary file. The `line` of each is its place among them, counted from 1.
pub struct Binary<R> {
    source: R,
    element: Element,
    count: u64,
}

impl<R: BufRead> Binary<R> {
    pub fn new(source: R, element: Element) -> Self {
        Self {
            source,
            element,
            count: 0,
        }
    }

    /// Reads the header of a `.npy` file, which is the text of a Python dictionary.
    pub fn npy(mut source: R) -> Result<Self> {
        let damaged = |_| "this .npy file is cut short";
        let mut opening = [0; 10];
        source.read_exact(&mut opening).map_err(damaged)?;
        // Later versions of the format serve only for arrays of records.
        let [.., version, _, low, high] = opening;
        let mut header = vec![0; usize::from(u16::from_le_bytes([low, high]))];
        source.read_exact(&mut header).map_err(damaged)?;
        let header = String::from_utf8_lossy(&header);
        let kind = header
            .split_once("'descr': '")
            .and_then(|(_, rest)| rest.split('\'').next());
        let element = match kind.unwrap_or("").as_bytes() {
            _ if version != 1 || !header.contains("'fortran_order': False") => None,
            b"<f4" => Some(Element::Float32),
            b"<f8" => Some(Element::Float64),
            &[
                b'<' | b'|',
                sign @ (b'i' | b'u'),
                size @ (b'1' | b'2' | b'4' | b'8'),
            ] => Some(Element::Integer {
                bytes: usize::from(size - b'0'),
                is_signed: sign == b'i',
            }),
            _ => None,
        };
        let cause = "this .npy file does not hold plain floats or integers, row by row; save the \
                     array with numpy.savetxt instead";
        Ok(Self::new(source, element.ok_or(cause)?))
    }

    fn read(&mut self) -> io::Result<Option<Number>> {
        if self.source.fill_buf()?.is_empty() {
            return Ok(None);
        }
        let mut bytes = [0; 8];
        let size = self.element.size();
        Read::read_exact(&mut self.source, &mut bytes[..size])?;
        self.count += 1;
        let bits = u64::from_le_bytes(bytes);
        let (value, integer) = match self.element {
            Element::Float32 => (f32::from_bits(bits as u32).into(), None),
            Element::Float64 => (f64::from_bits(bits), None),
            Element::Integer {
                is_signed: true, ..
            } if bytes[size - 1] >= 0x80 => ((i128::from(bits) - (1 << (8 * size))) as f64, None),
            Element::Integer { .. } => (bits as f64, Some(bits.into())),
        };
        let is_exact = value.fract() == 0.0 && (0.0..=9e15).contains(&value);
        Ok(Some(Number {
            value,
            integer: integer.or(is_exact.then_some(value as u128)),
            decimals: 0,
            line: self.count,
        }))
    }
}

impl<R: BufRead> Iterator for Binary<R> {
    type Item = Result<Number>;

    fn next(&mut self) -> Option<Self::Item> {
        let size = self.element.size();
        let explain = |error: io::Error| {
            match error.kind() {
            ErrorKind::UnexpectedEof => {
                format!("its length is not a multiple of {size} bytes, so it is cut short or in another format").into()
            }
            _ => error.into(),
        }
        };
        self.read().map_err(explain).transpose()
    }
}
