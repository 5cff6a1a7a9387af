//! Switches copies of `lcgrand` and `mrand`, which keep the seeds of their streams in a table.

use super::copy::{self, OwnCopy, calls, indexed, is_wrapper, seeds, visible};
use super::edits;
use super::outline::{Function, Outline, Parameter, Variable};
use super::tokens::{Token, has, has_run};
use crate::family::{self, FAMILIES, Family, Language, PREFIX, Role, Routine};
use crate::findings::finding::{Finding, Switched, Type};
use crate::source::signs;

type Member<'o, 'a> = (&'o Function<'a>, Role);

pub struct File<'o, 'a> {
    pub outline: &'o Outline<'a>,
    pub name: &'o str,
    pub is_cxx: bool,
    /// The names in `#pragma omp threadprivate` lines.
    pub thread_private: &'o str,
}

impl<'o, 'a> File<'o, 'a> {
    pub fn copies(&self) -> Vec<OwnCopy<'o, 'a>> {
        let mut copies = Vec::new();
        for family in family::written_in(Language::C).filter(|it| it.table().is_some()) {
            let mut members = self.by_name(family);
            if family == FAMILIES[0] {
                self.add_renamed(&mut members);
            }
            // Each class is a copy of its own.
            while let Some((first, _)) = members.first() {
                let class = first.scope.class;
                let (own, others) = (members.iter()).partition(|(it, _)| it.scope.class == class);
                copies.push(self.switch(family, own));
                members = others;
            }
        }
        copies
    }

    fn by_name(&self, family: &'static Family) -> Vec<Member<'o, 'a>> {
        let member = |function: &'o Function<'a>| {
            let is_named = |role: &Role| routine(family, *role).name == function.name.text;
            let role = [Role::Draw, Role::Set, Role::Get]
                .into_iter()
                .find(is_named)?;
            (!is_wrapper(function)).then_some((function, role))
        };
        self.outline.functions.iter().filter_map(member).collect()
    }

    /// Adds functions that have other names, but do exactly what the textbook's do.
    fn add_renamed(&self, members: &mut Vec<Member<'o, 'a>>) {
        let is_new = |function: &&Function| Routine::named(function.name.text).is_none();
        let functions = || self.outline.functions.iter().filter(is_new);
        let draws = functions().filter(|function| self.is_textbook_draw(function));
        members.extend(draws.map(|function| (function, Role::Draw)));
        let tables = copy::tables(
            self.outline,
            &Vec::from_iter(members.iter().map(|member| member.0)),
        );
        let is_renamed = |(function, _): &Member| is_new(function);
        if !members.iter().any(is_renamed) {
            return;
        }
        for function in functions() {
            let body = Vec::from_iter(function.body.iter().map(|token| token.text));
            let names = Vec::from_iter(function.parameters.iter().map(|it| it.name));
            let (table, role) = match body[..] {
                ["{", table, "[", stream, "]", "=", seed, ";", "}"]
                    if names == [Some(seed), Some(stream)] =>
                {
                    (table, Role::Set)
                }
                ["{", "return", table, "[", stream, "]", ";", "}"] if names == [Some(stream)] => {
                    (table, Role::Get)
                }
                _ => continue,
            };
            if tables.iter().any(|it| it.name.text == table) {
                members.push((function, role));
            }
        }
    }

    /// With no name to go by, the seeds, every constant and the scaling must all be the textbook's.
    fn is_textbook_draw(&self, function: &Function) -> bool {
        const OTHER_CONSTANTS: [u32; 10] = [0, 1, 7, 15, 16, 31, 32767, 65535, 1 << 24, !0 >> 1];
        const NOT_CALLS: [&str; 5] = ["if", "return", "float", "double", "long"];
        let ([stream], body) = (&function.parameters[..], function.body) else {
            return false;
        };
        let Some(stream) = stream.name.filter(|_| indexed(body).next().is_some()) else {
            return false;
        };
        if !has_run(body, &[">", ">", "7"]) {
            return false;
        }
        let is_allowed = |number: &f64| {
            let mut allowed = OTHER_CONSTANTS.iter().chain(&signs::FACTORS);
            allowed.any(|&it| f64::from(it) == *number) || *number == f64::from(signs::MULTIPLIER)
        };
        let tables = copy::tables(self.outline, &[function]);
        let stream_uses = body.iter().filter(|token| token.text == stream).count();
        matches!(&seeds(&tables)[..], [1.0, rest @ ..] if (1..=100).contains(&rest.len()))
            && edits::find(self.outline, FAMILIES[0], &[function]).is_none()
            && copy::numbers(self.outline, &[function])
                .iter()
                .all(is_allowed)
            && calls(body).all(|name| NOT_CALLS.contains(&name))
            && body.iter().filter(|token| token.text == "return").count() == 1
            && indexed(body).all(|table| has_run(body, &[table, "[", stream, "]"]))
            && indexed(body).count() == stream_uses
    }

    fn switch(&self, family: &'static Family, members: Vec<Member<'o, 'a>>) -> OwnCopy<'o, 'a> {
        let functions = Vec::from_iter(members.iter().map(|member| member.0));
        let all = copy::with_helpers(self.outline, &functions);
        let tables = copy::tables(self.outline, &all);
        let mut copy = OwnCopy {
            functions,
            tables: tables.iter().map(|table| table.name.text).collect(),
            ..OwnCopy::default()
        };
        let (first, first_role) = members[0];
        if family.has_common_name && members.len() == 1 && !self.is_mrand(first, first_role) {
            let place = first.name.place.to_string();
            return OwnCopy {
                findings: vec![Finding::Namesake { family, place }],
                ..OwnCopy::default()
            };
        }
        if let Some(why) = self.why_seeds_cannot_be_shared(&all, &tables) {
            return copy.keep(format!(
                "{}: {} is still in use, because {why}, and simrng has one set of seeds for the \
                 whole program. To switch it, make it a plain function with a global table of seeds.",
                first.name.place,
                first.title()
            ));
        }
        for &(function, role) in &members {
            let routine = routine(family, role);
            let names = copy.rewrite.parameter_names(function);
            let Some(body) = self.forwarding(function, routine, role, &names) else {
                return copy.keep(format!(
                    "{}: {} is still in use, because its types are not the textbook's. To switch \
                     it, change this line to `{}`.",
                    function.name.place,
                    function.title(),
                    routine.declaration().replace(PREFIX, "").replace(';', "")
                ));
            };
            copy.rewrite.replace_body(function, &body);
            if role == Role::Draw {
                let switched = self.describe(family, function, &tables);
                copy.findings.push(Finding::Switched(switched));
            }
        }
        copy
    }

    fn describe(
        &self,
        family: &'static Family,
        draw: &'o Function<'a>,
        tables: &[&Variable],
    ) -> Switched {
        let scope = draw.scope;
        let is_global = !draw.is_internal() && scope.class.is_none() && scope.namespace.is_none();
        let is_static =
            |table: &&Variable| table.scope.class.is_none() && has(table.head, "static");
        let is_called = || (self.outline.functions.iter()).any(|it| has(it.body, draw.name.text));
        let is_repeated =
            draw.is_internal() || (has(draw.head, "inline") && tables.iter().any(is_static));
        let (name, place) = (draw.title(), draw.name.place);
        let seeds = match (is_repeated, is_global) {
            (true, _) if place.file == self.name => Some(place.to_string()),
            (true, _) => is_called().then(|| format!("{place} in {}", self.name)),
            // The linker keeps only one function of a name, wherever the others are.
            (_, true) => Some(format!(
                "the global {name} in {}",
                if self.is_cxx { "C++" } else { "C" }
            )),
            _ => Some(match scope.namespace.filter(|_| scope.class.is_none()) {
                Some(namespace) => format!("{namespace}::{name} on line {}", place.line),
                None => format!("{name} on line {}", place.line),
            }),
        };
        let with_helpers = copy::with_helpers(self.outline, &[draw]);
        Switched {
            family,
            name,
            place: place.to_string(),
            returns: (is_global && Routine::named(draw.name.text).is_some())
                .then(|| self.result_type(draw)),
            seeds,
            edit: edits::find(self.outline, family, &with_helpers),
        }
    }

    fn result_type(&self, function: &Function) -> Type {
        let has = |word| self.outline.type_has(function.head, word);
        match (has("float"), has("double")) {
            _ if has("*") || has("&") => Type::Integer,
            (true, _) => Type::Float,
            (_, true) if has("long") => Type::Unknown,
            (_, true) => Type::Double,
            _ if has("auto") => Type::Unknown,
            _ => Type::Integer,
        }
    }

    /// Other generators are called `mrand` too. The textbook's takes a stream number.
    fn is_mrand(&self, function: &Function, role: Role) -> bool {
        let all = copy::with_helpers(self.outline, &[function]);
        let is_stream = |name: &str| {
            name.to_lowercase().contains("str") || has_run(function.body, &["[", name, "]"])
        };
        role != Role::Draw
            || copy::numbers(self.outline, &all).contains(&signs::MRAND_MULTIPLIERS[0].into())
            || (self.result_type(function) != Type::Integer
                && matches!(&function.parameters[..], [it] if it.name.is_some_and(is_stream)))
    }

    fn why_seeds_cannot_be_shared(
        &self,
        functions: &[&Function],
        tables: &[&Variable],
    ) -> Option<&'static str> {
        const PER_THREAD: [&str; 3] = ["thread_local", "_Thread_local", "__thread"];
        let is_per_thread = |tokens: &[Token]| PER_THREAD.iter().any(|word| has(tokens, word));
        let mut private_names = self.thread_private.split(['(', ')', ',', ' ']);
        if functions
            .iter()
            .any(|function| self.uses_its_object(function))
        {
            Some("each object of its class has seeds of its own")
        } else if functions
            .iter()
            .any(|function| is_per_thread(function.body))
            || tables.iter().any(|table| is_per_thread(table.head))
            || private_names.any(|name| tables.iter().any(|table| table.name.text == name))
        {
            Some("each thread has seeds of its own")
        } else {
            None
        }
    }

    fn uses_its_object(&self, function: &Function) -> bool {
        let Some(class) = function.scope.class else {
            return false;
        };
        let is_field = |name: &str| {
            let declarations = visible(self.outline, function, name);
            let is_shared = |it: &&Variable| {
                it.scope.class.is_none() || has(it.head, "static") || has(it.head, "const")
            };
            !declarations.is_empty() && !declarations.iter().any(is_shared)
        };
        // An array that is not the class's own may be a field of a base class.
        let mut fields = self
            .outline
            .variables
            .iter()
            .filter(|it| it.scope.class == Some(class));
        has(function.body, "this")
            || indexed(function.body).any(is_field)
            || fields.any(|it| has(function.body, it.name.text) && is_field(it.name.text))
    }

    /// The new body. C converts between the copy's number types and simrng's.
    fn forwarding(
        &self,
        function: &Function,
        routine: &Routine,
        role: Role,
        names: &[String],
    ) -> Option<String> {
        if names.len() != routine.parameters.len() {
            return None;
        }
        let mut arguments = Vec::from_iter(function.parameters.iter().zip(names));
        // A few copies take the stream first.
        let is_index = |name: &String| has_run(function.body, &["[", name, "]"]);
        if names.len() == 2 && is_index(&names[0]) && !is_index(&names[1]) {
            arguments.reverse();
        }
        let mut list = Vec::new();
        for ((parameter, name), wanted) in arguments.into_iter().zip(routine.parameters) {
            self.fits(parameter, wanted).then_some(())?;
            list.push(format!("({wanted}){name}"));
        }
        let call = format!("{PREFIX}{}({});", routine.name, list.join(", "));
        let gives_a_value =
            (function.body.windows(2)).any(|pair| pair[0].text == "return" && pair[1].text != ";");
        match (role, routine.result) {
            (Role::Draw, _) if self.result_type(function) == Type::Integer => None,
            (_, "void") => (!gives_a_value).then_some(call),
            _ => Some(format!("return {call}")),
        }
    }

    fn fits(&self, parameter: &Parameter, wanted: &str) -> bool {
        let has = |word| self.outline.type_has(parameter.tokens, word);
        let is_pointer = has("*") || has("[");
        match wanted {
            "double *" => is_pointer && has("double") && !has("long"),
            // An argument that is passed by reference is a seed, and not a stream number.
            _ => !is_pointer && (!has("&") || has("const")),
        }
    }
}

fn routine(family: &'static Family, role: Role) -> &'static Routine {
    family
        .routine(role)
        .expect("a table has all three routines")
}
