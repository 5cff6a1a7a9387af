//! The functions, variables and classes that a preprocessed C or C++ file defines.
//!
//! This is not a parser of either language. It only matches brackets and looks at the words before
//! each brace, and what it cannot follow it passes over.

use super::tokens::{Token, closing, has, split};

/// Words that are followed by parentheses, but name no function.
const NOT_FUNCTIONS: [&str; 13] = [
    "__attribute__",
    "__attribute",
    "__declspec",
    "__asm__",
    "__asm",
    "asm",
    "alignas",
    "_Alignas",
    "decltype",
    "__typeof__",
    "typeof",
    "throw",
    "noexcept",
];

pub type Span<'a> = &'a [Token<'a>];

#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub class: Option<&'a str>,
    /// The innermost one.
    pub namespace: Option<&'a str>,
    pub is_anonymous: bool,
}

pub struct Function<'a> {
    pub name: Token<'a>,
    pub scope: Scope<'a>,
    /// The result type and words such as `static`.
    pub head: Span<'a>,
    pub parameters: Vec<Parameter<'a>>,
    /// With its braces.
    pub body: Span<'a>,
}

pub struct Parameter<'a> {
    pub name: Option<&'a str>,
    /// The type and the name, without any default value. An old-style parameter that was never
    /// declared has only its name.
    pub tokens: Span<'a>,
}

pub struct Variable<'a> {
    pub name: Token<'a>,
    pub scope: Scope<'a>,
    /// The whole declaration up to its first name, which shows the type and the storage.
    pub head: Span<'a>,
    /// What follows the name: the size of an array, and the first value.
    pub rest: Span<'a>,
}

pub struct Class<'a> {
    pub name: Token<'a>,
    pub is_struct: bool,
    /// With its braces.
    pub body: Span<'a>,
}

#[derive(Default)]
pub struct Outline<'a> {
    pub functions: Vec<Function<'a>>,
    /// Those outside functions, and type names too.
    pub variables: Vec<Variable<'a>>,
    pub classes: Vec<Class<'a>>,
}

impl<'a> Outline<'a> {
    pub fn of(tokens: Span<'a>) -> Self {
        let mut outline = Self::default();
        outline.read(tokens, Scope::default());
        outline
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

    fn read(&mut self, tokens: Span<'a>, scope: Scope<'a>) {
        let (mut start, mut index) = (0, 0);
        // Where a function began whose parameters are declared after its parentheses.
        let mut old_style = None;
        while index < tokens.len() {
            let mut end = closing(tokens, index);
            let head = &tokens[start..index];
            let is_complete = match tokens[index].text {
                "template" if head.is_empty() => {
                    end = closing_angle(tokens, index);
                    true
                }
                ":" => {
                    matches!(head, [word] if ["public", "private", "protected"].contains(&word.text))
                }
                ";" if is_old_style_head(head) => {
                    old_style = Some(start);
                    true
                }
                ";" => {
                    self.read_variables(head, scope);
                    true
                }
                "{" => {
                    let head = match old_style.take() {
                        Some(start) if head.is_empty() => &tokens[start..index],
                        _ => head,
                    };
                    let next = tokens.get(end + 1).map(|token| token.text);
                    self.read_block(head, &tokens[index..=end], next, scope)
                }
                _ => false,
            };
            index = end + 1;
            if is_complete {
                start = index;
            }
        }
    }

    /// Reads something in braces, and says whether they end the declaration.
    fn read_block(
        &mut self,
        head: Span<'a>,
        body: Span<'a>,
        next: Option<&str>,
        scope: Scope<'a>,
    ) -> bool {
        let inside = body.get(1..body.len() - 1).unwrap_or_default();
        let outer = Vec::from_iter(outer_indices(head).map(|index| head[index].text));
        if let Some(at) = outer.iter().position(|&word| word == "namespace") {
            let scope = Scope {
                class: None,
                namespace: outer.last().copied(),
                is_anonymous: scope.is_anonymous || at + 1 == outer.len(),
            };
            self.read(inside, scope);
        } else if matches!(outer[..], [.., "extern", "\"C\"" | "\"C++\""]) {
            self.read(inside, scope);
        } else if outer.contains(&"operator") {
            // It has no name that matters here, but its body may use a generator.
            let name = head.iter().position(|token| token.text == "operator");
            self.add_function(head, name.unwrap_or(0), body, scope);
        } else if outer.contains(&"=") {
            return false;
        } else if let Some(name) = function_name(head) {
            // In `A() : b{1}, c{2} {}`, only the last braces are the body.
            if outer.contains(&":") && matches!(next, Some("," | "{")) {
                return false;
            }
            self.add_function(head, name, body, scope);
        } else {
            self.read_class(head, body, scope);
            return false;
        }
        true
    }

    fn read_class(&mut self, head: Span<'a>, body: Span<'a>, scope: Scope<'a>) {
        let is_key = |token: &Token| matches!(token.text, "class" | "struct");
        let Some(key) = head.iter().find(|token| is_key(token)) else {
            return;
        };
        let before_bases = split(head, ":")[0];
        let name = (before_bases.iter().rev())
            .find(|token| token.is_word() && token.text != "final")
            .unwrap_or(key);
        self.classes.push(Class {
            name: *name,
            is_struct: key.text == "struct",
            body,
        });
        let class = Some(name.text);
        let inside = body.get(1..body.len() - 1).unwrap_or_default();
        self.read(inside, Scope { class, ..scope });
    }

    fn add_function(&mut self, head: Span<'a>, name: usize, body: Span<'a>, scope: Scope<'a>) {
        let close = closing(head, name + 1);
        let old_style = &head[(close + 1).min(head.len())..];
        let list = split(head.get(name + 2..close).unwrap_or_default(), ",");
        let parameters = (list.into_iter())
            .filter(|tokens| !matches!(tokens, [word] if word.text == "void"))
            .map(|tokens| parameter(tokens, old_style))
            .collect();
        let (result, scope) = self.qualify(&head[..name], scope);
        self.functions.push(Function {
            name: head[name],
            scope,
            head: result,
            parameters,
            body,
        });
    }

    /// Takes `A::` off the end of what stands before a name, and gives the name's real scope.
    fn qualify(&self, head: Span<'a>, mut scope: Scope<'a>) -> (Span<'a>, Scope<'a>) {
        let [rest @ .., owner, colons] = head else {
            return (head, scope);
        };
        if colons.text != "::" {
            return (head, scope);
        }
        // The owner is `>` for a member of a template.
        if !owner.is_word() || self.classes.iter().any(|it| it.name.text == owner.text) {
            scope.class = Some(owner.text);
        } else {
            scope.namespace = Some(owner.text);
        }
        (rest, scope)
    }

    fn read_variables(&mut self, declaration: Span<'a>, scope: Scope<'a>) {
        let mut first_head = None;
        for part in split(declaration, ",") {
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
            let is_function = rest.first().is_some_and(|token| token.text == "(");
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

impl Function<'_> {
    /// Its name for messages.
    pub fn title(&self) -> String {
        match self.scope.class {
            Some(class) => format!("{class}::{}", self.name.text),
            None => self.name.text.to_owned(),
        }
    }

    /// Whether only this file can call it.
    pub fn is_internal(&self) -> bool {
        self.scope.is_anonymous || (self.scope.class.is_none() && has(self.head, "static"))
    }
}

/// The indices of the tokens that are not inside brackets.
pub fn outer_indices(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let within = |index: usize| (index < tokens.len()).then_some(index);
    std::iter::successors(within(0), move |&index| within(closing(tokens, index) + 1))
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

fn closing_angle(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0;
    let found = outer_indices(&tokens[start..]).skip(1).find(|index| {
        match tokens[start + index].text {
            "<" => depth += 1,
            ">" => depth -= 1,
            ";" | "{" => depth = 0,
            _ => {}
        }
        depth == 0
    });
    start + found.unwrap_or(0)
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
