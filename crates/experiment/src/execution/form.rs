//! Text with places such as `{NAME}`, which a job's values fill.

/// A text in any encoding that agrees with ASCII, cut at its places.
pub struct Form(Vec<Piece>);

enum Piece {
    Text(Vec<u8>),
    Place(String),
}

impl Form {
    /// Only `names` make places. `${NAME}` is a shell's, and `{{NAME}}` stands for the text `{NAME}`.
    pub fn new(text: &[u8], names: &[String]) -> Self {
        let (mut pieces, mut start, mut at) = (Vec::new(), 0, 0);
        while let Some(offset) = text[at..].iter().position(|&byte| byte == b'{') {
            let open = at + offset;
            at = open + 1;
            let is_here = |name: &&String| {
                (text[at..].strip_prefix(name.as_bytes())).is_some_and(|it| it.starts_with(b"}"))
            };
            let Some(name) = names.iter().find(is_here) else {
                continue;
            };
            let before = &text[start..open];
            at += name.len() + 1;
            if let Some(before) = before
                .strip_suffix(b"{")
                .filter(|_| text[at..].starts_with(b"}"))
            {
                pieces.push(Piece::Text([before, &text[open..at]].concat()));
                at += 1;
                start = at;
            } else if !before.ends_with(b"$") {
                pieces.extend([Piece::Text(before.into()), Piece::Place(name.clone())]);
                start = at;
            }
        }
        pieces.push(Piece::Text(text[start..].into()));
        Self(pieces)
    }

    /// The name at each place.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Text(_) => None,
            Piece::Place(name) => Some(name.as_str()),
        })
    }

    /// `values` has every name. A value is never searched for places itself.
    pub fn fill(&self, values: &[(String, String)]) -> Vec<u8> {
        let parts = self.0.iter().map(|piece| match piece {
            Piece::Text(text) => text.as_slice(),
            Piece::Place(name) => {
                let value = values.iter().find(|it| it.0 == *name);
                value.expect("every name has a value").1.as_bytes()
            }
        });
        Vec::from_iter(parts).concat()
    }
}

pub fn has_place(text: &[u8], name: &str) -> bool {
    Form::new(text, &[name.into()]).names().next().is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_places_of_known_names_are_filled_and_only_once() {
        let values = [("s", "1"), ("S", "{s}$")].map(|(name, it)| (name.to_owned(), it.to_owned()));
        let names = values.clone().map(|it| it.0);
        for (text, expected) in [
            ("{s}{s}-{S}{s}", "11-{s}$1"),
            ("${s} {t} {{t}} {} { s } {s", "${s} {t} {{t}} {} { s } {s"),
            ("{{s}} {{{s}}} ${{s}}", "{s} {{s}} ${s}"),
            (r#"{"a":{s}} {{s},2}"#, r#"{"a":1} {1,2}"#),
        ] {
            assert_eq!(
                Form::new(text.as_bytes(), &names).fill(&values),
                expected.as_bytes()
            );
        }
    }
}
