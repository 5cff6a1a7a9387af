//! The functions, variables and classes that a preprocessed C or C++ file defines.
//!
//! This is not a parser of either language. It only matches brackets and looks at the words before
//! each brace, and what it cannot follow it passes over.

mod items;

use std::collections::BTreeSet;

pub use self::items::{Class, Declaration, Function, Kind, Parameter, Scope, Span, Variable};
use super::tokens::{Token, Tokens, closing, closing_angle, has, outer_indices, split};
use crate::family::{FAMILIES, Routine};

/// Words that are followed by parentheses, but name no function.
#[rustfmt::skip]
const NOT_FUNCTIONS: [&str; 13] = [
    "__attribute__", "__attribute", "__declspec", "__asm__", "__asm", "asm", "alignas", "_Alignas", "decltype",
    "__typeof__", "typeof", "throw", "noexcept",
];

const TYPE_KEYS: [&str; 4] = ["struct", "class", "union", "enum"];

#[derive(Default)]
pub struct Outline<'a> {
    pub functions: Vec<Function<'a>>,
    /// Those outside functions, and type names too.
    pub variables: Vec<Variable<'a>>,
    pub classes: Vec<Class<'a>>,
    /// Only those in the program's own files.
    pub declarations: Vec<Declaration<'a>>,
    system_files: BTreeSet<&'a str>,
}

impl<'a> Outline<'a> {
    pub fn of(tokens: &'a Tokens<'a>) -> Self {
        let mut outline = Self {
            system_files: tokens.system_files.clone(),
            ..Self::default()
        };
        // A copy may lie in a folder that was given with -isystem.
        let is_mark = |number| FAMILIES.iter().any(|it| f64::from(it.marks[0]) == number);
        let is_sign = |it: &&Token| {
            it.number().is_some_and(is_mark)
                || it.text == "RngStream"
                || Routine::named(it.text).is_some()
        };
        for token in tokens.code.iter().filter(is_sign) {
            outline.system_files.remove(token.place.file);
        }
        outline.read(&tokens.code, &Scope::default());
        outline
    }

    /// Whether the program's own files hold `token`, and not the system's headers.
    pub fn is_own(&self, token: &Token) -> bool {
        !self.system_files.contains(token.place.file)
    }

    /// Whether `word` is in a type, or in a type name that it uses.
    pub fn type_has(&self, tokens: &[Token], word: &str) -> bool {
        let mut words = Vec::from_iter(tokens.iter().map(|token| token.text));
        for name in self.variables.iter().rev() {
            if words.contains(&name.name.text) {
                if has(name.head, "typedef") {
                    words.extend(name.head.iter().chain(name.rest).map(|token| token.text));
                } else if has(name.head, "using") {
                    words.extend(name.rest.iter().map(|token| token.text));
                }
            }
        }
        words.contains(&word)
    }

    fn read(&mut self, tokens: Span<'a>, scope: &Scope<'a>) {
        const DEEPEST: usize = 50;
        // A declaration starts with any `template` list, and its head follows that.
        let (mut first, mut start, mut index) = (0, 0, 0);
        // Where a function began whose parameters are declared after its parentheses.
        let mut old_style = None;
        while index < tokens.len() && scope.blocks.len() < DEEPEST {
            let mut end = closing(tokens, index);
            let head = &tokens[start..index];
            let is_complete = match tokens[index].text {
                "template" if head.is_empty() => {
                    end = closing_angle(tokens, index);
                    start = end + 1;
                    false
                }
                ":" => {
                    matches!(head, [word] if ["public", "private", "protected"].contains(&word.text))
                }
                ";" if is_old_style_head(head) => {
                    old_style = Some(start);
                    true
                }
                ";" => {
                    // The parameters of an old-style function hold no brackets but an array's.
                    old_style = old_style.filter(|_| !has(head, "(") && !has(head, "="));
                    if old_style.is_none() {
                        self.read_declaration(head, &tokens[first..=end], scope);
                    }
                    true
                }
                "{" => {
                    if let Some(old) = old_style.take().filter(|_| head.is_empty()) {
                        (first, start) = (old, old);
                    }
                    let next = tokens.get(end + 1).map(|token| token.text);
                    let (head, body) = (&tokens[start..index], &tokens[index..=end]);
                    self.read_block(head, body, &tokens[first..=end], next, scope)
                }
                _ => false,
            };
            index = end + 1;
            if is_complete {
                (first, start) = (index, index);
            }
        }
    }

    /// Reads something in braces, and says whether they end the declaration.
    fn read_block(
        &mut self,
        head: Span<'a>,
        body: Span<'a>,
        whole: Span<'a>,
        next: Option<&str>,
        scope: &Scope<'a>,
    ) -> bool {
        let outer = Vec::from_iter(outer_indices(head).map(|index| head[index].text));
        if let Some(at) = outer.iter().position(|&word| word == "namespace") {
            let words = outer[at + 1..].iter().copied();
            let names = words.take_while(|it| !NOT_FUNCTIONS.contains(it));
            let mut inner = scope.clone();
            for name in names
                .filter(|&it| it != "::")
                .chain((at + 1 == outer.len()).then_some(""))
            {
                inner = inner.inside("namespace", name);
            }
            self.read(inside(body), &inner);
        } else if matches!(outer[..], [.., "extern", "\"C\"" | "\"C++\""]) {
            self.read(inside(body), scope);
        } else if outer.contains(&"operator") {
            // It has no name that matters here, but its body may use a generator.
            let name = head.iter().position(|token| token.text == "operator");
            self.add_function(head, name.unwrap_or(0), body, whole, scope);
        } else if outer.contains(&"=") {
            return false;
        } else if let Some(name) = function_name(head) {
            // In `A() : b{1}, c{2} {}`, only the last braces are the body.
            if outer.contains(&":") && matches!(next, Some("," | "{")) {
                return false;
            }
            self.add_function(head, name, body, whole, scope);
        } else {
            self.read_class(head, body, scope);
            return false;
        }
        true
    }

    fn read_class(&mut self, head: Span<'a>, body: Span<'a>, scope: &Scope<'a>) {
        let is_key = |token: &Token| matches!(token.text, "class" | "struct");
        let Some(key) = head.iter().find(|token| is_key(token)) else {
            return;
        };
        let name = (head.iter().take_while(|token| token.text != ":"))
            .filter(|token| token.is_word() && token.text != "final")
            .last()
            .unwrap_or(key);
        self.classes.push(Class {
            name: *name,
            is_struct: key.text == "struct",
            body,
        });
        let (known, inner) = (self.declarations.len(), scope.inside("struct", name.text));
        let path = scope.path.clone();
        if self.is_own(name) {
            self.declare(
                Kind::Type,
                vec![name.text],
                Scope {
                    path,
                    ..inner.clone()
                },
                &[],
            );
        }
        self.read(inside(body), &inner);
        // A plain struct is one declaration, which its semicolon ends.
        if !has_methods(body) {
            self.declarations.truncate(known);
        }
    }

    fn declare(&mut self, kind: Kind, names: Vec<&'a str>, scope: Scope<'a>, tokens: Span<'a>) {
        if tokens.first().is_none_or(|it| self.is_own(it)) {
            self.declarations.push(Declaration {
                kind,
                names,
                scope,
                tokens,
            });
        }
    }

    fn read_declaration(&mut self, head: Span<'a>, whole: Span<'a>, scope: &Scope<'a>) {
        let known = self.variables.len();
        self.read_variables(head, scope);
        let variables = &self.variables[known..];
        let mut names = Vec::from_iter(variables.iter().map(|it| it.name.text));
        let braces = outer_indices(head).take_while(|&at| head[at].text != "=");
        let braces = (braces.filter(|&at| head[at].text == "{").last())
            .filter(|&at| TYPE_KEYS.iter().any(|key| has(&head[..at], key)));
        if let Some(open) = braces {
            let (tag, body) = (&head[..open], &head[open..=closing(head, open)]);
            if has(tag, "enum") {
                names.extend(split(inside(body), ",").iter().map(|it| it[0].text));
            } else if has_methods(body) {
                return;
            }
            let tags = tag.windows(2).filter(|it| TYPE_KEYS.contains(&it[0].text));
            names.extend(tags.map(|it| it[1].text));
        }
        let (kind, scope) = match (
            variables.iter().find(|it| it.is_object()),
            function_name(head),
        ) {
            (Some(first), _) => (
                Kind::Variables(known..self.variables.len()),
                first.scope.clone(),
            ),
            (None, Some(_)) if !has(head, "typedef") => {
                let parts = split(head, ",").into_iter();
                names.extend(parts.filter_map(|it| Some(it[function_name(it)?].text)));
                (Kind::Prototype, scope.clone())
            }
            _ => (Kind::Type, scope.clone()),
        };
        self.declare(kind, names, scope, whole);
    }

    fn add_function(
        &mut self,
        head: Span<'a>,
        name: usize,
        body: Span<'a>,
        whole: Span<'a>,
        scope: &Scope<'a>,
    ) {
        let close = closing(head, name + 1);
        let old_style = &head[(close + 1).min(head.len())..];
        let list = split(head.get(name + 2..close).unwrap_or_default(), ",");
        let parameters = (list.into_iter())
            .filter(|tokens| !matches!(tokens, [word] if word.text == "void"))
            .map(|tokens| parameter(tokens, old_style))
            .collect();
        let (result, scope) = self.qualify(&head[..name], scope);
        let kind = Kind::Function(self.functions.len());
        self.declare(kind, vec![head[name].text], scope.clone(), whole);
        self.functions.push(Function {
            name: head[name],
            scope,
            head: result,
            parameters,
            body,
        });
    }

    /// Takes `A::` off the end of what stands before a name, and gives the name's real scope.
    fn qualify(&self, mut head: Span<'a>, scope: &Scope<'a>) -> (Span<'a>, Scope<'a>) {
        let (mut scope, depth) = (scope.clone(), scope.path.len());
        while let [rest @ .., owner, colons] = head
            && colons.text == "::"
        {
            // The owner is `>` for a member of a template.
            let is_class =
                !owner.is_word() || self.classes.iter().any(|it| it.name.text == owner.text);
            if is_class && scope.path.len() == depth {
                scope.class = Some(owner.text);
            }
            scope.path.insert(depth, owner.text);
            head = rest;
        }
        (head, scope)
    }

    fn read_variables(&mut self, declaration: Span<'a>, scope: &Scope<'a>) {
        let mut first_head = None;
        for part in declarators(declaration) {
            let is_end = |&index: &usize| match part[index].text {
                "=" | "[" | "(" => true,
                // These braces hold a value, unless they are those of `struct { … } name`.
                "{" => closing(part, index) + 1 == part.len(),
                word => NOT_FUNCTIONS.contains(&word),
            };
            let end = outer_indices(part).skip(1).find(is_end);
            let (named, rest) = part.split_at(end.unwrap_or(part.len()));
            let Some((name, head)) = named.split_last() else {
                continue;
            };
            let (head, scope) = self.qualify(head, scope);
            let head = *first_head.get_or_insert(head);
            // C++ may give a variable its value in parentheses.
            let is_function =
                matches!(rest, [open, next, ..] if open.text == "(" && next.number().is_none());
            if name.is_word() && !is_function {
                self.variables.push(Variable {
                    name: *name,
                    scope,
                    head,
                    rest,
                });
            }
        }
    }
}

/// What stands between a pair of braces.
pub fn inside<'a>(body: Span<'a>) -> Span<'a> {
    body.get(1..body.len().saturating_sub(1))
        .unwrap_or_default()
}

fn has_methods(body: Span) -> bool {
    let members = inside(body);
    let is_name = |&at: &usize| members.get(at + 2).is_some_and(|it| it.text != "*");
    function_name(members).filter(is_name).is_some() || has(members, "static")
}

/// Splits a declaration at its commas, but not at those of a type such as `array<long, 6>`.
fn declarators<'a>(declaration: Span<'a>) -> Vec<Span<'a>> {
    let before_value = outer_indices(declaration).take_while(|&at| declaration[at].text != "=");
    let angle = before_value
        .filter(|&at| at > 0)
        .find(|&at| declaration[at].text == "<");
    let skipped = angle.map_or(0, |at| closing_angle(declaration, at - 1));
    let mut parts = split(&declaration[skipped..], ",");
    if let Some(first) = parts.first_mut().filter(|_| skipped > 0) {
        *first = &declaration[..skipped + first.len()];
    }
    parts
}

/// The index of the name that the first parentheses follow.
pub fn function_name(head: &[Token]) -> Option<usize> {
    outer_indices(head).find(|&index| {
        head[index].is_word()
            && !NOT_FUNCTIONS.contains(&head[index].text)
            && head.get(index + 1).is_some_and(|next| next.text == "(")
    })
}

/// Whether this is the start of a definition such as `float lcgrand(stream) int stream`.
fn is_old_style_head(head: &[Token]) -> bool {
    function_name(head).is_some_and(|name| {
        let close = closing(head, name + 1);
        let (list, after) = (&head[name + 1..close], &head[close + 1..]);
        let names = split(list.get(1..).unwrap_or_default(), ",");
        names.iter().all(|name| name.len() == 1)
            && names.iter().any(|name| has(after, name[0].text))
    })
}

fn parameter<'a>(tokens: Span<'a>, old_style: Span<'a>) -> Parameter<'a> {
    const TYPES: [&str; 8] = [
        "int", "long", "short", "char", "unsigned", "double", "bool", "const",
    ];
    let tokens = split(tokens, "=").first().copied().unwrap_or(tokens);
    let name = outer_indices(tokens).filter(|&at| tokens[at].is_word());
    let name = name.last().map(|at| tokens[at].text);
    let declared = (split(old_style, ";").into_iter())
        .find(|declaration| tokens.len() == 1 && has(declaration, tokens[0].text));
    Parameter {
        name: name.filter(|name| !TYPES.contains(name)),
        tokens: declared.unwrap_or(tokens),
    }
}
