//! The designs that a command asks for.

use crate::Result;
use crate::design::Design;
use crate::execution::{Setup, has_place, texts_with_places};
use crate::plan::{Varied, grid, read_designs};

/// Each design of the setup's file with each combination of the `varied` values. With neither, it
/// is the model as it stands.
pub fn designs(setup: &Setup, varied: &[Varied]) -> Result<Vec<Design>> {
    let texts = texts_with_places(setup)?;
    let is_used = |name: &str| texts.iter().any(|text| has_place(text, name));
    let chosen = match &setup.designs_file {
        Some(path) => read_designs(path, &is_used)?,
        None => vec![Design::default()],
    };
    let designs = grid(chosen, varied)?;
    if let Some(name) = designs[0].names().find(|name| !is_used(name)) {
        let places = regex::bytes::Regex::new(r"(?:^|[^$\{])(\{\w{1,30}\})")?;
        let found = texts.iter().flat_map(|text| places.captures_iter(text));
        let found = found.map(|it| String::from_utf8_lossy(&it[1]).into_owned());
        let choices = match Vec::from_iter(std::collections::BTreeSet::from_iter(found)) {
            found if found.is_empty() => String::new(),
            found => format!(". They have {}", crate::wording::quoted_list(&found)),
        };
        return Err(format!(
            "the name {name} is used nowhere. Write {{{name}}} in the program's arguments, or in a file that you name with --template{choices}"
        )
        .into());
    }
    Ok(designs)
}
