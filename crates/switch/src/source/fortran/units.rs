//! Groups Fortran statements into programs, modules, functions and subroutines.

use std::ops::Range;

use super::statements::Statement;
use crate::source::text::words;

const TYPES: [&str; 8] = [
    "REAL",
    "INTEGER",
    "DOUBLEPRECISION",
    "DOUBLECOMPLEX",
    "LOGICAL",
    "CHARACTER",
    "COMPLEX",
    "TYPE",
];

const OTHER_DECLARATIONS: [&str; 11] = [
    "USE",
    "IMPLICIT",
    "PARAMETER",
    "DIMENSION",
    "COMMON",
    "SAVE",
    "EXTERNAL",
    "INTRINSIC",
    "INTENT",
    "VALUE",
    "EQUIVALENCE",
];

/// A way into a unit: its first statement, or an `ENTRY`.
pub struct Entrance<'a> {
    pub statement: &'a Statement<'a>,
    pub name: &'a str,
    pub arguments: Vec<&'a str>,
    /// The variable that holds a function's result.
    pub result: &'a str,
    /// The type before the word `FUNCTION`, if there is one.
    pub prefix: &'a str,
}

#[derive(Default)]
pub struct Unit<'a> {
    /// Empty for a module or a main program.
    pub entries: Vec<Entrance<'a>>,
    /// Its own statements, without those of the units inside it.
    pub statements: Vec<&'a Statement<'a>>,
    /// The indices of all its statements, from the first to its `END`.
    pub extent: Range<usize>,
    /// The index of the first statement of the unit that it is inside.
    pub host: Option<usize>,
    /// Whether it only describes a routine, inside `INTERFACE`.
    pub is_interface: bool,
    /// Whether another unit may start here: after `CONTAINS`, or inside `INTERFACE`.
    has_contains: bool,
    is_in_interface: bool,
}

pub fn group<'a>(statements: &'a [Statement<'a>]) -> Vec<Unit<'a>> {
    let (mut units, mut open) = (Vec::new(), Vec::<Unit>::new());
    for (index, statement) in statements.iter().enumerate() {
        let text = statement.text.as_str();
        let host = open.last();
        let may_start = host.is_none_or(|host| host.has_contains || host.is_in_interface);
        let first = may_start.then(|| header(statement)).flatten();
        if first.is_some() || host.is_none() {
            open.push(Unit {
                entries: Vec::from_iter(first),
                extent: index..index,
                host: host.map(|host| host.extent.start),
                is_interface: host.is_some_and(|host| host.is_in_interface),
                ..Unit::default()
            });
        }
        let unit = open.last_mut().expect("one is open");
        unit.statements.push(statement);
        unit.extent.end = index + 1;
        if is_assignment(text) {
            continue;
        }
        unit.has_contains |= text == "CONTAINS";
        unit.is_in_interface |= text.trim_start_matches("ABSTRACT").starts_with("INTERFACE");
        unit.is_in_interface &= !text.starts_with("ENDINTERFACE");
        let entry = text.strip_prefix("ENTRY");
        unit.entries
            .extend(entry.and_then(|rest| self::entry(statement, "", rest)));
        if is_end(text) {
            units.extend(open.pop());
        }
    }
    units.sort_by_key(|unit| unit.extent.start);
    units
}

fn is_end(text: &str) -> bool {
    const KINDS: [&str; 6] = [
        "FUNCTION",
        "SUBROUTINE",
        "PROGRAM",
        "MODULE",
        "SUBMODULE",
        "BLOCKDATA",
    ];
    (text.strip_prefix("END"))
        .is_some_and(|rest| rest.is_empty() || KINDS.iter().any(|kind| rest.starts_with(kind)))
}

fn header<'a>(statement: &'a Statement<'a>) -> Option<Entrance<'a>> {
    const WORDS: [&str; 4] = ["RECURSIVE", "IMPURE", "PURE", "ELEMENTAL"];
    let (mut rest, mut prefix) = (statement.text.as_str(), "");
    loop {
        if let Some(after) = WORDS.iter().find_map(|word| rest.strip_prefix(word)) {
            rest = after;
        } else if let Some((kind, after)) = split_type(rest) {
            (prefix, rest) = (kind, after);
        } else {
            break;
        }
    }
    let rest = (rest.strip_prefix("FUNCTION")).or_else(|| rest.strip_prefix("SUBROUTINE"))?;
    entry(statement, prefix, rest).filter(|_| !is_assignment(&statement.text))
}

/// Reads `NAME(ARGUMENTS)`, and any `RESULT(NAME)` after it.
fn entry<'a>(statement: &'a Statement<'a>, prefix: &'a str, text: &'a str) -> Option<Entrance<'a>> {
    let name = words(text).next()?;
    let (list, after) = text
        .split_once('(')
        .map_or(("", ""), |it| split_bracket(it.1));
    let result = after
        .split_once("RESULT(")
        .and_then(|it| words(it.1).next());
    Some(Entrance {
        statement,
        name,
        arguments: words(list).collect(),
        result: result.unwrap_or(name),
        prefix,
    })
}

/// Splits a type such as `REAL*8` or `REAL(KIND=DP)` from what follows it.
pub fn split_type(text: &str) -> Option<(&str, &str)> {
    let rest = TYPES.iter().find_map(|name| text.strip_prefix(name))?;
    let sized = rest.strip_prefix('*');
    let rest = match sized.unwrap_or(rest).strip_prefix('(') {
        Some(inside) => split_bracket(inside).1,
        None => sized.map_or(rest, |it| {
            it.trim_start_matches(|it: char| it.is_ascii_digit())
        }),
    };
    Some(text.split_at(text.len() - rest.len()))
}

/// Splits text that follows an opening parenthesis at the one that closes it.
pub fn split_bracket(text: &str) -> (&str, &str) {
    let end = outer(text).find(|&(_, character)| character == ')');
    end.map_or((text, ""), |(at, _)| (&text[..at], &text[at + 1..]))
}

/// Splits text at the commas that are not inside parentheses.
pub fn items(text: &str) -> Vec<&str> {
    let commas = outer(text).filter(|it| it.1 == ',').map(|it| it.0);
    let mut start = 0;
    let item = |end| &text[std::mem::replace(&mut start, end + 1)..end];
    commas.chain([text.len()]).map(item).collect()
}

/// The characters that are not inside parentheses.
fn outer(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    text.char_indices().filter(move |&(_, character)| {
        let is_outer = depth == 0;
        depth += i32::from(character == '(') - i32::from(character == ')');
        is_outer
    })
}

pub fn is_assignment(text: &str) -> bool {
    let is_sign = |(at, it): (usize, char)| it == '=' && !text[at..].starts_with("=>");
    !text.contains("::") && outer(text).any(is_sign)
}

pub fn is_data(text: &str) -> bool {
    text.starts_with("DATA") && !is_assignment(text)
}

pub fn is_declaration(text: &str) -> bool {
    let mut keywords = TYPES.iter().chain(&OTHER_DECLARATIONS);
    !is_assignment(text) && keywords.any(|keyword| text.starts_with(keyword))
}

impl<'a> Unit<'a> {
    fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.statements.iter().map(|it| it.text.as_str())
    }

    pub fn host_in<'u>(&self, units: &'u [Unit<'a>]) -> Option<&'u Unit<'a>> {
        units.iter().find(|it| Some(it.extent.start) == self.host)
    }

    /// The statements that do something.
    pub fn actions(&self) -> impl Iterator<Item = &'a Statement<'a>> {
        let is_entry = |it: &Statement| self.entries.iter().any(|e| std::ptr::eq(e.statement, it));
        self.statements.iter().copied().filter(move |it| {
            !is_declaration(&it.text) && !is_entry(it) && !is_data(&it.text) && !is_end(&it.text)
        })
    }

    /// The type of `name`, what follows the type up to `::`, and the name with any bounds.
    pub fn declaration(&self, name: &str) -> Option<(&'a str, &'a str, &'a str)> {
        self.texts()
            .filter(|text| is_declaration(text))
            .find_map(|text| {
                let (kind, rest) = split_type(text)?;
                let (attributes, list) = rest.split_once("::").unwrap_or(("", rest));
                let item = items(list)
                    .into_iter()
                    .find(|it| words(it).next() == Some(name))?;
                Some((kind, attributes, item))
            })
    }

    /// The type that a declaration or an `IMPLICIT` statement gives to `name`.
    pub fn type_of(&self, name: &str) -> &'a str {
        let first = name.chars().next().unwrap_or_default();
        let own = self
            .entries
            .iter()
            .find(|it| it.result == name && !it.prefix.is_empty());
        let rules = self
            .texts()
            .filter_map(|text| text.strip_prefix("IMPLICIT"));
        let implicit = rules.flat_map(items).find_map(|rule| {
            let (kind, letters) = rule.strip_suffix(')')?.rsplit_once('(')?;
            let covers =
                |range: &str| (range.chars().next()..=range.chars().last()).contains(&Some(first));
            letters.split(',').any(covers).then_some(kind)
        });
        let default = if ('I'..='N').contains(&first) {
            "INTEGER"
        } else {
            "REAL"
        };
        (own.map(|it| it.prefix))
            .or(self.declaration(name).map(|it| it.0))
            .or(implicit)
            .unwrap_or(default)
    }

    /// Whether a statement such as `EXTERNAL A, B` or `COMMON /S/ A(9)` lists `name`.
    pub fn lists(&self, keyword: &str, name: &str) -> bool {
        let lists = self.texts().filter(|text| !is_assignment(text));
        (lists.filter_map(|text| text.strip_prefix(keyword)))
            .any(|list| words(list).any(|it| it == name))
    }

    /// Its name for messages.
    pub fn title(&self) -> &'a str {
        self.entries
            .first()
            .map_or("the main program or module", |it| it.name)
    }

    pub fn is_function(&self) -> bool {
        let header = |it: &Entrance| it.statement.text.contains(&format!("FUNCTION{}", it.name));
        self.entries.first().is_some_and(header)
    }

    pub fn module_name(&self) -> Option<&'a str> {
        let first = &self.statements[0].text;
        first
            .strip_prefix("MODULE")
            .filter(|_| self.entries.is_empty() && !is_assignment(first))
    }

    pub fn uses_module(&self, name: &str) -> bool {
        let mut lists = self.texts().filter_map(|it| it.strip_prefix("USE"));
        lists.any(|it| words(it.rsplit("::").next().unwrap_or(it)).next() == Some(name))
    }

    pub fn declares(&self, name: &str) -> bool {
        let keywords = ["DIMENSION", "COMMON", "PARAMETER", "DATA", "SAVE"];
        self.is_argument(name)
            || self.declaration(name).is_some()
            || keywords.iter().any(|it| self.lists(it, name))
    }

    pub fn is_argument(&self, name: &str) -> bool {
        self.entries.iter().any(|it| it.arguments.contains(&name))
    }

    fn has_attribute(&self, name: &str, attribute: &str) -> bool {
        self.declaration(name)
            .is_some_and(|it| it.1.contains(attribute))
            || self.lists(attribute, name)
    }

    pub fn is_parameter(&self, name: &str) -> bool {
        self.has_attribute(name, "PARAMETER")
    }

    pub fn is_array(&self, name: &str) -> bool {
        let has_bounds = |item: &str| {
            item.strip_prefix(name)
                .is_some_and(|it| it.starts_with('('))
        };
        self.has_attribute(name, "DIMENSION")
            || self.declaration(name).is_some_and(|it| has_bounds(it.2))
            || self.common_blocks().flat_map(|it| it.1).any(has_bounds)
    }

    /// Whether one of its variables lasts from one call to the next.
    pub fn saves(&self, name: &str) -> bool {
        self.has_attribute(name, "SAVE")
            || self.lists("DATA", name)
            || self.texts().any(|it| it == "SAVE")
            || self
                .declaration(name)
                .is_some_and(|it| it.2.contains(['=', '/']))
    }

    /// Whether other files are unable to use one of its names.
    pub fn hides(&self, name: &str) -> bool {
        self.module_name().is_none()
            || self.has_attribute(name, "PRIVATE")
            || (self.texts().any(|it| it == "PRIVATE") && !self.has_attribute(name, "PUBLIC"))
    }

    /// The name of each `COMMON` block, and its variables with their bounds.
    pub fn common_blocks(&self) -> impl Iterator<Item = (&'a str, Vec<&'a str>)> {
        let lists = self
            .texts()
            .filter(|it| !is_assignment(it))
            .filter_map(|it| it.strip_prefix("COMMON"));
        lists.flat_map(|list| {
            // The variables before the first name are those of the block that has none.
            let pieces = Vec::from_iter([""].into_iter().chain(list.split('/')));
            Vec::from_iter(pieces.chunks_exact(2).map(|it| (it[0], items(it[1]))))
        })
    }

    /// Where a variable lies in `COMMON`, which is what other units know it by.
    pub fn common_place(&self, name: &str) -> Option<String> {
        self.common_blocks().find_map(|(block, items)| {
            let index = items.iter().position(|it| words(it).next() == Some(name))?;
            Some(format!("/{block}/{index}"))
        })
    }

    /// The whole numbers in it, in order.
    pub fn numbers(&self) -> Vec<f64> {
        let number = |word: &str| {
            word.starts_with(|it: char| it.is_ascii_digit())
                .then_some(())?;
            word.split(['_', 'D', 'E']).next()?.parse().ok()
        };
        self.texts().flat_map(words).filter_map(number).collect()
    }
}
