//! Changes to the text of a preprocessed file.

use std::ops::Range;

use super::outline::Function;
use super::tokens::Token;
use crate::family;

/// A stream of RngStreams, as simrng lays it out.
pub const STREAM_STRUCT: &str =
    "struct simrng_build_stream { double Cg[6], Bg[6], Ig[6]; int Anti, IncPrec; char *name; };\n";

#[derive(Default)]
pub struct Rewrite {
    edits: Vec<(Range<usize>, String)>,
}

impl Rewrite {
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// Makes `code` the whole body of `function`.
    pub fn replace_body(&mut self, function: &Function, code: &str) {
        let (open, close) = (function.body[0], function.body[function.body.len() - 1]);
        // The marker keeps the line numbers of the rest of the file.
        let text = format!(" {code}\n{}\n", close.place.marker());
        self.edits.push((open.end()..close.offset, text));
    }

    pub fn insert_before(&mut self, token: &Token, code: &str) {
        let place = token.offset..token.offset;
        self.edits.push((place, format!(" {code} ")));
    }

    /// The names of a function's parameters. C++ lets one have no name, and it is then given one.
    pub fn parameter_names(&mut self, function: &Function) -> Vec<String> {
        let mut names = Vec::new();
        for (index, parameter) in function.parameters.iter().enumerate() {
            let name = parameter.name.map(String::from).unwrap_or_else(|| {
                let name = format!("simrng_{index}");
                let bracket = parameter.tokens.iter().find(|token| token.text == "[");
                let end = parameter.tokens[parameter.tokens.len() - 1].end();
                let at = bracket.map_or(end, |bracket| bracket.offset);
                self.edits.push((at..at, format!(" {name}")));
                name
            });
            names.push(name);
        }
        names
    }

    pub fn extend(&mut self, other: Self) {
        self.edits.extend(other.edits);
    }

    pub fn apply(mut self, text: &str, is_cxx: bool) -> String {
        let declarations = String::from_iter(family::routines().map(|it| it.declaration() + "\n"));
        // simrng's own headers give this function another type, and the same symbol.
        let prelude = match text.contains("simrng_rngstream_free") {
            true => STREAM_STRUCT.to_owned(),
            false => format!("{STREAM_STRUCT}void simrng_rngstream_free(void *);\n"),
        };
        let mut result = match is_cxx {
            true => format!("extern \"C\" {{\n{prelude}{declarations}}}\n"),
            false => format!("{prelude}{declarations}"),
        };
        // The first line names the source file for debuggers, so it stays first.
        let first_line = text.lines().next().unwrap_or_default();
        if first_line.starts_with("# ") {
            result.insert_str(0, &format!("{first_line}\n"));
        }
        self.edits.sort_by_key(|(range, _)| range.start);
        let mut copied = 0;
        for (range, code) in &self.edits {
            // Only text that no compiler accepts can make two edits overlap.
            if let Some(before) = text
                .get(copied..range.start)
                .filter(|_| range.start <= range.end)
            {
                result.extend([before, code]);
                copied = range.end;
            }
        }
        result + &text[copied..]
    }
}
