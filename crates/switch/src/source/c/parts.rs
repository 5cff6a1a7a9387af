//! All that some functions need: their helpers, variables, constants and types.

use std::collections::{BTreeMap, BTreeSet};

use super::body::{self, is_keyword};
use super::outline::{Declaration, Function, Kind, Outline, Variable};
use super::tokens::{Token, closing_angle, has, has_run, numbers};
use crate::proof::Doubt;
use crate::proof::flow::{self, Use};

/// What a generator may use from the system, by header. These depend only on their arguments.
#[rustfmt::skip]
pub const PURE: [(&str, &[&str]); 8] = [
    ("math.h", &["fmod", "fmodl", "floor", "floorl", "trunc", "ldexp", "ldexpf", "scalbn", "pow", "modf", "fabs", "fma"]),
    ("string.h", &["memcpy", "memmove"]),
    ("stdlib.h", &["ldiv", "lldiv", "div", "ldiv_t", "lldiv_t", "div_t"]),
    ("array", &["array"]),
    ("vector", &["vector"]),
    ("limits", &["numeric_limits"]),
    ("algorithm", &["copy", "copy_n", "max", "min", "swap"]),
    ("iterator", &["begin", "end"]),
];

/// What the routines that make a stream, check a seed or print a state may use as well.
#[rustfmt::skip]
pub const IMPURE: [(&str, &[&str]); 5] = [
    ("stdio.h", &["printf", "fprintf", "puts", "fputs", "putchar", "fflush", "stdout", "stderr"]),
    ("stdlib.h", &["malloc", "calloc", "free"]),
    ("string.h", &["strlen", "strcpy", "strncpy", "strdup", "memset"]),
    ("iostream", &["cout", "cerr", "endl", "flush"]),
    ("string", &["string"]),
];

pub struct Parts<'o, 'a> {
    outline: &'o Outline<'a>,
    /// Indices in `Outline::declarations`.
    chosen: BTreeSet<usize>,
    /// Where the code first uses each name that is not one of its own locals.
    uses: BTreeMap<&'a str, Token<'a>>,
    /// The words that the code uses and the program's own files do not define.
    outsiders: Vec<Token<'a>>,
}

/// How a declaration names something.
#[derive(Clone, Copy, PartialEq)]
enum Mention {
    Code,
    /// After `.` or `->`.
    Member,
    /// In a type or a list of parameters.
    Type,
    /// As the name of the function that it defines.
    Title,
}

impl<'o, 'a> Parts<'o, 'a> {
    pub fn of(outline: &'o Outline<'a>, roots: &[&Function<'a>]) -> Self {
        let mut parts = Self {
            outline,
            chosen: BTreeSet::new(),
            uses: BTreeMap::new(),
            outsiders: Vec::new(),
        };
        let home = &roots[0];
        let own = Vec::from_iter(outline.declarations.iter().enumerate());
        let is_first = |it: &Declaration| match it.kind {
            Kind::Function(index) => contains(roots, &outline.functions[index]),
            _ => has_run(it.tokens, &["using", "namespace"]) && it.tokens.len() == 4,
        };
        let mut pending =
            Vec::from_iter(own.iter().rev().filter(|it| is_first(it.1)).map(|it| it.0));
        // A namespace or a class is searched only once the code has named it.
        let mut named = BTreeSet::from_iter(home.scope.path.iter().copied());
        named.extend(
            pending
                .iter()
                .flat_map(|&it| &outline.declarations[it].names),
        );
        while let Some(index) = pending.pop() {
            if !parts.chosen.insert(index) {
                continue;
            }
            for (word, mention) in parts.mentions(&outline.declarations[index]) {
                named.insert(word.text);
                let mut found = Vec::from_iter(own.iter().filter(|(_, it)| {
                    it.names.contains(&word.text)
                        && it.scope.path.iter().all(|it| named.contains(it))
                        && parts.can_mean(it, word.text, mention)
                }));
                let nearness = |it: &Declaration| {
                    let pairs = it.scope.path.iter().zip(&home.scope.path);
                    pairs.take_while(|(a, b)| a == b).count()
                };
                let nearest = found.iter().map(|it| nearness(it.1)).max();
                found.retain(|it| Some(nearness(it.1)) == nearest);
                if matches!(mention, Mention::Code | Mention::Member) {
                    parts.uses.entry(word.text).or_insert(word);
                }
                if mention == Mention::Code && found.iter().all(|it| it.1.kind == Kind::Prototype) {
                    parts.outsiders.push(word);
                } else {
                    pending.extend(found.iter().map(|it| it.0));
                }
            }
        }
        parts
    }

    fn can_mean(&self, declaration: &Declaration, word: &str, mention: Mention) -> bool {
        let is_constructor = declaration.scope.path.last() == Some(&word);
        match (mention, &declaration.kind) {
            (Mention::Title, kind) => *kind == Kind::Prototype,
            _ if is_constructor => false,
            (Mention::Member, _) => declaration.scope.class.is_some(),
            (Mention::Type, Kind::Variables(range)) => {
                let variables = &self.outline.variables[range.clone()];
                variables
                    .iter()
                    .all(|it| it.is_constant() || it.name.text != word)
            }
            (Mention::Type, kind) => *kind == Kind::Type,
            (Mention::Code, _) => true,
        }
    }

    fn mentions(&self, declaration: &Declaration<'a>) -> Vec<(Token<'a>, Mention)> {
        let (mut locals, mut title) = (Vec::new(), None);
        let code = match &declaration.kind {
            Kind::Function(index) => {
                let function = &self.outline.functions[*index];
                let declared = body::locals(self.outline, function).into_iter();
                locals.extend(declared.map(|it| it.name.text));
                locals.extend(function.parameters.iter().filter_map(|it| it.name));
                if declaration.tokens[0].text == "template" {
                    let list = &declaration.tokens[..closing_angle(declaration.tokens, 0)];
                    locals.extend(
                        list.windows(2)
                            .filter(|it| it[0].is_word())
                            .map(|it| it[1].text),
                    );
                }
                title = Some((function.name, Mention::Title));
                // A constructor's initialisers are code too.
                let colon = declaration.tokens.iter().find(|it| it.text == ":");
                colon
                    .map_or(usize::MAX, |it| it.offset)
                    .min(function.body[0].offset)
            }
            Kind::Variables(range) => self.outline.variables[range.start].name.end(),
            _ => usize::MAX,
        };
        let (tokens, guards) = (declaration.tokens, body::guards(declaration.tokens));
        let mention = |(at, token): (usize, &Token<'a>)| {
            let mention = match at.checked_sub(1).map(|it| tokens[it].text) {
                _ if !token.is_word() || token.text.contains('"') || is_keyword(token.text) => {
                    return None;
                }
                _ if guards.iter().any(|it| it.action.contains(&at)) => return None,
                _ if token.offset < code || token.text.ends_with("_t") => Mention::Type,
                _ if tokens.get(at + 1).is_some_and(|it| it.text == "::") => Mention::Type,
                Some("." | "->") => Mention::Member,
                before if locals.contains(&token.text) && before != Some("::") => return None,
                _ => Mention::Code,
            };
            Some((*token, mention))
        };
        tokens
            .iter()
            .enumerate()
            .filter_map(mention)
            .chain(title)
            .collect()
    }

    /// In the order of the file.
    pub fn declarations(&self) -> impl Iterator<Item = &'o Declaration<'a>> {
        self.chosen.iter().map(|&it| &self.outline.declarations[it])
    }

    pub fn functions(&self) -> Vec<&'o Function<'a>> {
        let function = |it: &Declaration| match it.kind {
            Kind::Function(index) => Some(&self.outline.functions[index]),
            _ => None,
        };
        self.declarations().filter_map(function).collect()
    }

    /// The variables that last from one call to the next, and can change.
    pub fn variables(&self) -> Vec<Variable<'a>> {
        let outer = self.declarations().flat_map(|it| match &it.kind {
            Kind::Variables(range) => &self.outline.variables[range.clone()],
            _ => &[],
        });
        let outer = outer
            .filter(|it| self.uses.contains_key(it.name.text))
            .cloned();
        let locals = self
            .functions()
            .into_iter()
            .flat_map(|it| body::locals(self.outline, it));
        let lasting = outer.chain(locals.filter(|it| has(it.head, "static")));
        lasting.filter(|it| !it.is_constant()).collect()
    }

    /// The table of seeds, which is the array that has the most first values.
    pub fn table(&self, is_marked: impl Fn(&[f64]) -> bool) -> Option<Variable<'a>> {
        let is_array = |it: &Variable| has(it.rest, "[") || has(it.rest, "{") || has(it.head, "<");
        let arrays = self.variables().into_iter().filter(is_array);
        arrays.max_by_key(|it| (is_marked(&numbers(it.rest)), it.rest.len()))
    }

    /// The numbers in everything but the declarations of `table`.
    pub fn numbers(&self, table: &str) -> Vec<f64> {
        let others = self.declarations().filter(|it| !it.names.contains(&table));
        others.flat_map(|it| numbers(it.tokens)).collect()
    }

    /// A function or a variable from elsewhere that the code uses, and `allowed` does not list.
    pub fn outsider(&self, allowed: &[(&str, &[&str])]) -> Option<Doubt> {
        let is_allowed = |name: &str| {
            let name = name.trim_start_matches("__builtin_");
            name == "expect" || allowed.iter().any(|it| it.1.contains(&name))
        };
        let word = self.outsiders.iter().find(|it| !is_allowed(it.text))?;
        Some(Doubt::outsider(word.place, word.text))
    }

    /// The variables, besides `seeds`, that seem to be private constants. It is a doubt if there is one
    /// through which other code or an earlier call can change what the code does, or can learn of it.
    pub fn constants(&self, seeds: &[&str]) -> Result<Vec<Variable<'a>>, Doubt> {
        let mut constants = Vec::new();
        for variable in self
            .variables()
            .into_iter()
            .filter(|it| !seeds.contains(&it.name.text))
        {
            let name = variable.name.text;
            let bodies = self.functions().into_iter().map(|function| {
                let code = function
                    .body
                    .iter()
                    .filter(|it| it.offset != variable.name.offset);
                Vec::from_iter(code.map(|it| it.text))
            });
            let is_hidden = variable.is_field() || variable.scope.hides(variable.head);
            let is_shared =
                !self.is_local(&variable) && (!is_hidden || self.is_used_elsewhere(&variable));
            match flow::use_of(name, &Vec::from_iter(bodies)) {
                _ if variable.is_field() && !is_shared => {}
                Use::Temporary if !is_shared => {}
                Use::Constant if !is_shared => constants.push(variable),
                _ => {
                    let place = self.uses.get(name).unwrap_or(&variable.name).place;
                    return Err(Doubt::outsider(place, &format!("the variable {name}")));
                }
            }
        }
        Ok(constants)
    }

    /// Whether one of the functions declares it.
    pub fn is_local(&self, variable: &Variable) -> bool {
        let mut bodies = self.functions().into_iter().map(|it| it.body);
        bodies.any(|body| body.iter().any(|it| it.offset == variable.name.offset))
    }

    fn is_used_elsewhere(&self, variable: &Variable) -> bool {
        let name = variable.name.text;
        let all = self.outline.declarations.iter().enumerate();
        all.filter(|it| !self.chosen.contains(&it.0))
            .any(|(_, it)| match it.kind {
                Kind::Function(index) => {
                    let function = &self.outline.functions[index];
                    let is_reached = |mark| has_run(function.body, &[mark, name]);
                    body::uses(self.outline, function, name)
                        || (variable.is_field() && [".", "->"].into_iter().any(is_reached))
                }
                Kind::Variables(_) => has(it.tokens, name) && !it.names.contains(&name),
                _ => false,
            })
    }
}

pub fn contains(functions: &[&Function], function: &Function) -> bool {
    functions
        .iter()
        .any(|it| it.name.offset == function.name.offset)
}
