//! A whole `RngStream` as one line of text. `docs/formats.md` describes it.

use std::ffi::CString;

use super::fields::{Fields, unexpected, words};
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::storage::envelope;

const KIND: &str = "simrng-rngstream";
const VERSION: u32 = 1;

pub(crate) struct SavedRngStream {
    pub stream_start: Mrg32k3a,
    pub substream_start: Mrg32k3a,
    pub current: Mrg32k3a,
    pub antithetic: i32,
    pub increased_precision: i32,
    pub name: Option<CString>,
}

impl SavedRngStream {
    pub(crate) fn to_text(&self) -> String {
        let states = [self.stream_start, self.substream_start, self.current]
            .map(words)
            .join(" ");
        // In hexadecimal, a name may hold any bytes.
        let name = self.name.as_ref().map_or("null".to_owned(), |name| {
            name.as_bytes()
                .iter()
                .fold("name=".to_owned(), |text, byte| {
                    text + &format!("{byte:02x}")
                })
        });
        envelope::seal(
            KIND,
            VERSION,
            &format!(
                "{states} {} {} {name}",
                self.antithetic, self.increased_precision
            ),
        )
    }

    pub(crate) fn from_text(text: &str) -> Result<Self, Error> {
        let fields = Fields(envelope::unseal(KIND, VERSION, "saved RngStream", text)?);
        Self::from_fields(fields)
            .map_err(|cause| Error::new(format!("the saved RngStream is damaged: {cause}")))
    }

    fn from_fields(mut fields: Fields) -> Result<Self, Error> {
        Ok(Self {
            stream_start: fields.state()?,
            substream_start: fields.state()?,
            current: fields.state()?,
            antithetic: fields.number()?,
            increased_precision: fields.number()?,
            name: match fields.rest() {
                "null" => None,
                field => Some(read_name(field).ok_or_else(|| unexpected(field))?),
            },
        })
    }
}

fn read_name(field: &str) -> Option<CString> {
    let digits = field.strip_prefix("name=")?;
    let byte = |at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    CString::new(
        (0..digits.len())
            .step_by(2)
            .map(byte)
            .collect::<Option<Vec<_>>>()?,
    )
    .ok()
}
