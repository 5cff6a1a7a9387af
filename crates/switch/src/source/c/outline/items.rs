//! The things that an outline lists.

use std::ops::Range;

use super::TYPE_KEYS;
use crate::source::c::tokens::{Token, has};

pub type Span<'a> = &'a [Token<'a>];

#[derive(Clone, Default)]
pub struct Scope<'a> {
    pub class: Option<&'a str>,
    /// The names of the namespaces and classes that it belongs to, from the outermost.
    pub path: Vec<&'a str>,
    /// The blocks that it is written in: the word `namespace` or `struct`, and a name if it has one.
    pub blocks: Vec<[&'a str; 2]>,
}

/// Something that stands outside functions, up to its semicolon or its last brace.
pub struct Declaration<'a> {
    pub kind: Kind,
    pub names: Vec<&'a str>,
    pub scope: Scope<'a>,
    /// Empty for a class that has methods, since each of its members is a declaration.
    pub tokens: Span<'a>,
}

#[derive(PartialEq)]
pub enum Kind {
    /// With its index in `Outline::functions`.
    Function(usize),
    Prototype,
    /// With their indices in `Outline::variables`.
    Variables(Range<usize>),
    /// A type, the constants of an `enum`, or a name that `using` brings in.
    Type,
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

#[derive(Clone)]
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

impl<'a> Scope<'a> {
    pub(super) fn inside(&self, key: &'a str, name: &'a str) -> Self {
        let mut inner = self.clone();
        inner.class = (key == "struct").then_some(name);
        inner.path.extend((!name.is_empty()).then_some(name));
        inner.blocks.push([key, name]);
        inner
    }

    /// Whether other files are unable to name something that is declared here with this head.
    pub fn hides(&self, head: &[Token]) -> bool {
        self.blocks.contains(&["namespace", ""]) || (self.class.is_none() && has(head, "static"))
    }

    /// How code outside all namespaces names something in this scope.
    pub fn qualified(&self, name: &str) -> String {
        [&self.path[..], &[name]].concat().join("::")
    }
}

impl Variable<'_> {
    /// Whether it holds a value, and is not the name of a type.
    pub fn is_object(&self) -> bool {
        let is_type = |it: &Token| ["typedef", "using", "friend"].contains(&it.text);
        (self.head.last()).is_some_and(|last| !TYPE_KEYS.contains(&last.text) && last.text != ":")
            && !self.head.iter().any(is_type)
    }

    /// Whether each object of a class has its own.
    pub fn is_field(&self) -> bool {
        let is_in_class = self.scope.blocks.last().is_some_and(|it| it[0] == "struct");
        is_in_class && !has(self.head, "static")
    }

    pub fn is_constant(&self) -> bool {
        (has(self.head, "const") || has(self.head, "constexpr")) && !has(self.head, "*")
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

    pub fn is_void(&self) -> bool {
        has(self.head, "void") && !has(self.head, "*")
    }

    pub fn gives_a_value(&self) -> bool {
        (self.body.windows(2)).any(|pair| pair[0].text == "return" && pair[1].text != ";")
    }

    /// Whether only this file can call it.
    pub fn is_internal(&self) -> bool {
        self.scope.hides(self.head)
    }
}
