//! A program's own copy of a generator, and what became of it.

use super::body;
use super::outline::{Function, Outline, Variable};
use super::parts::{Parts, contains};
use super::rewrite::Rewrite;
use super::specimen::Member;
use crate::findings::finding::Finding;

#[derive(Default)]
pub struct OwnCopy<'o, 'a> {
    /// With their helpers.
    pub functions: Vec<&'o Function<'a>>,
    /// The names through which other code could reach its seeds: its table, and helpers that use it.
    pub ways_in: Vec<&'a str>,
    /// Those of them that other files can use too.
    pub exported: Vec<String>,
    pub findings: Vec<Finding>,
    /// Empty if the copy is kept.
    pub rewrite: Rewrite,
}

impl<'o, 'a> OwnCopy<'o, 'a> {
    pub fn new(
        outline: &Outline<'a>,
        members: &[Member<'o, 'a>],
        parts: &Parts<'o, 'a>,
        table: Option<&Variable<'a>>,
    ) -> Self {
        let mut copy = Self {
            functions: parts.functions(),
            ..Self::default()
        };
        let Some(table) = table else { return copy };
        let holds_table = |it: &Function| it.body.iter().any(|it| it.offset == table.name.offset);
        if !copy.functions.iter().any(|it| holds_table(it)) {
            let mut declarations = parts
                .variables()
                .into_iter()
                .filter(|it| it.name.text == table.name.text);
            copy.add_way_in(
                table.name.text,
                declarations.any(|it| it.scope.hides(it.head)),
            );
        }
        let members = Vec::from_iter(members.iter().map(|it| it.function));
        while let Some(helper) = copy.functions.iter().copied().find(|helper| {
            !contains(&members, helper)
                && !copy.ways_in.contains(&helper.name.text)
                && (holds_table(helper)
                    || copy
                        .ways_in
                        .iter()
                        .any(|it| body::uses(outline, helper, it)))
        }) {
            copy.add_way_in(helper.name.text, helper.is_internal());
        }
        copy
    }

    fn add_way_in(&mut self, name: &'a str, is_internal: bool) {
        self.ways_in.push(name);
        self.exported
            .extend((!is_internal).then(|| name.to_owned()));
    }

    /// Leaves the whole copy as it is.
    pub fn keep(mut self, why: String) -> Self {
        self.findings = vec![Finding::Kept(why)];
        self.rewrite = Rewrite::default();
        self
    }
}

/// Whether a function only passes the work on, to another of its name or to simrng.
pub fn is_wrapper(function: &Function) -> bool {
    function.body.windows(2).any(|pair| {
        let name = pair[0].text;
        pair[1].text == "(" && (name == function.name.text || name.starts_with("simrng_"))
    })
}
