//! Switches copies of the families that keep the seeds of their streams in a table, such as `lcgrand`.

use super::outline::{Function, Outline, Parameter, Variable};
use super::own_copy::{OwnCopy, is_wrapper};
use super::parts::{Parts, contains};
use super::specimen::{Member, Writer};
use super::tokens::{Token, has, has_run, numbers};
use super::{body, kept_guards};
use crate::family::{self, Family, Language, PREFIX, Role, Routine};
use crate::findings::finding::{Finding, Switched, Type, renamed_copy};
use crate::proof::{Doubt, Prover};
use crate::source::outcome::weigh;

pub struct File<'o, 'a> {
    pub outline: &'o Outline<'a>,
    pub tokens: &'o [Token<'a>],
    pub name: &'o str,
    pub is_cxx: bool,
    /// The names in `#pragma omp threadprivate` lines.
    pub thread_private: &'o str,
    pub prover: &'o dyn Prover,
}

impl<'o, 'a> File<'o, 'a> {
    pub fn copies(&self) -> Vec<OwnCopy<'o, 'a>> {
        let mut copies = Vec::new();
        for family in family::written_in(Language::C).filter(|it| it.table().is_some()) {
            let mut members =
                Vec::from_iter(self.outline.functions.iter().filter_map(|function| {
                    let routine = family
                        .routines
                        .iter()
                        .find(|it| it.name == function.name.text)?;
                    (!is_wrapper(function)).then_some(Member { function, routine })
                }));
            members.extend(self.renamed_draws(family, &members));
            members.sort_by_key(|it| it.routine.role != Role::Draw);
            // Each draw is a copy of its own, with the setter and the getter of its scope.
            while !members.is_empty() {
                let mut own = vec![members.remove(0)];
                let path = &own[0].function.scope.path;
                own.extend(members.extract_if(.., |it| {
                    it.routine.role != Role::Draw && it.function.scope.path == *path
                }));
                copies.push(self.switch(family, own));
            }
        }
        copies
    }

    /// The functions that take a stream and compute a real number from a table of the default seeds.
    fn renamed_draws(
        &self,
        family: &'static Family,
        named: &[Member<'o, 'a>],
    ) -> Vec<Member<'o, 'a>> {
        let is_marked = |numbers: &[f64]| family.is_marked_by(numbers);
        if !is_marked(&numbers(self.tokens)) {
            return Vec::new();
        }
        let named = Vec::from_iter(
            named
                .iter()
                .filter(|it| it.routine.role == Role::Draw)
                .map(|it| it.function),
        );
        let helpers = Vec::from_iter(
            named
                .iter()
                .flat_map(|it| Parts::of(self.outline, &[it]).functions()),
        );
        let candidates = Vec::from_iter(self.outline.functions.iter().filter_map(|function| {
            let fits = self.outline.is_own(&function.name)
                && function.parameters.len() == 1
                && self.result_type(function) != Type::Integer
                && !contains(&helpers, function);
            let parts = fits.then(|| Parts::of(self.outline, &[function]))?;
            let (table, functions) = (parts.table(is_marked)?, parts.functions());
            let multiplies = functions
                .iter()
                .any(|it| has(it.body, "*") || has(it.body, "*="));
            (multiplies && is_marked(&numbers(table.rest))).then_some((function, functions))
        }));
        // A variate that calls the draw has the same shape.
        let all = Vec::from_iter(candidates.iter().map(|it| it.0).chain(named));
        let innermost = candidates
            .iter()
            .filter(|it| it.1.iter().filter(|it| contains(&all, it)).count() == 1);
        let routine = family.routine(Role::Draw).expect("it draws");
        innermost
            .map(|&(function, _)| Member { function, routine })
            .collect()
    }

    /// A function of another name that does no more than copy a seed to or from `table`.
    fn renamed_accessor(
        &self,
        routine: &'static Routine,
        table: &Variable,
    ) -> Option<Member<'o, 'a>> {
        let name = table.name.text;
        let fits = |function: &&Function<'a>| {
            let body = function.body;
            let is_target =
                |it: &[Token]| it[1].text == name && ["{", ";", ")"].contains(&it[0].text);
            let is_plain = ["*", "%", "/", "-", "+"].iter().all(|it| !has(body, it));
            function.parameters.len() == routine.parameters.len()
                && function.scope.path == table.scope.path
                && body::uses(self.outline, function, name)
                && (function.parameters.iter()).all(|it| it.name.is_some_and(|it| has(body, it)))
                && is_plain
                && body.windows(2).any(is_target) == (routine.role == Role::Set)
                && (routine.result == "void") != function.gives_a_value()
        };
        let function = self.outline.functions.iter().find(fits)?;
        Some(Member { function, routine })
    }

    fn switch(&self, family: &'static Family, mut members: Vec<Member<'o, 'a>>) -> OwnCopy<'o, 'a> {
        let gather = |members: &[Member<'o, 'a>]| {
            Parts::of(
                self.outline,
                &Vec::from_iter(members.iter().map(|it| it.function)),
            )
        };
        let Member {
            function: first,
            routine,
        } = members[0];
        let (parts, draws) = (gather(&members), routine.role == Role::Draw);
        if family.has_common_name
            && members.len() == 1
            && draws
            && !self.is_textbooks(family, first, &parts)
        {
            let place = first.name.place.to_string();
            return OwnCopy {
                findings: vec![Finding::Namesake { family, place }],
                ..OwnCopy::default()
            };
        }
        let table = parts.table(|it| family.is_marked_by(it));
        for routine in family
            .routines
            .iter()
            .filter(|it| draws && it.role != Role::Draw)
        {
            if members.iter().all(|it| it.routine != routine) {
                let found = table
                    .as_ref()
                    .and_then(|it| self.renamed_accessor(routine, it));
                members.extend(found.filter(|it| !contains(&parts.functions(), it.function)));
            }
        }
        let parts = gather(&members);
        let mut copy = OwnCopy::new(self.outline, &members, &parts, table.as_ref());
        if let Some(why) = self.why_seeds_cannot_be_shared(&parts) {
            return copy.keep(format!(
                "{}: {} is still in use, because {why}, and simrng has one set of seeds for the \
                 whole program. To switch it, make it a plain function with a global table of seeds.",
                first.name.place,
                first.title()
            ));
        }
        let mut kept = Vec::new();
        for member in &members {
            let names = copy.rewrite.parameter_names(member.function);
            let Some(body) = self.forwarding(member, &names) else {
                return copy.keep(format!(
                    "{}: {} is still in use, because its types are not the textbook's. To switch \
                     it, change this line to `{}`.",
                    member.function.name.place,
                    member.function.title(),
                    member
                        .routine
                        .declaration()
                        .replace(PREFIX, "")
                        .replace(';', "")
                ));
            };
            let guards = kept_guards::of(self.outline, member.function, &parts).concat();
            let checks = String::from_iter(guards.iter().map(|it| format!("{} ", it.text)));
            copy.rewrite
                .replace_body(member.function, &format!("{checks}{{ {body} }}"));
            kept.extend(guards.iter().map(|it| it.offset));
        }
        let place = first.name.place;
        let writer = Writer {
            outline: self.outline,
            family,
            members: &members,
            parts: &parts,
            table: table.as_ref(),
            kept: &kept,
            is_cxx: self.is_cxx,
        };
        let specimen = match &table {
            _ if !draws => Err(Doubt::untried(
                place,
                "the function that draws is in another file",
            )),
            Some(table) if has(table.head, "extern") && !has(table.rest, "=") => Err(
                Doubt::untried(place, "its table of seeds is in another file"),
            ),
            _ => writer.write(table.as_ref().map(|it| it.name.text).as_slice()),
        };
        match weigh(specimen, &first.title(), self.prover) {
            Err(why) if first.name.text == routine.name => return copy.keep(why),
            Err(why) => {
                copy = copy.keep(why);
                copy.findings
                    .insert(0, renamed_copy(&place.to_string(), &first.title(), family));
            }
            Ok(findings) => {
                copy.findings.extend(findings);
                let switched = self.describe(family, first, table.as_ref(), copy.exported.clone());
                copy.findings
                    .extend(draws.then_some(Finding::Switched(switched)));
            }
        }
        copy
    }

    fn describe(
        &self,
        family: &'static Family,
        draw: &Function,
        table: Option<&Variable>,
        ways_in: Vec<String>,
    ) -> Switched {
        let is_global = !draw.is_internal() && draw.scope.path.is_empty();
        let is_called = || (self.outline.functions.iter()).any(|it| has(it.body, draw.name.text));
        let is_outside =
            |it: &Variable| !draw.body.iter().any(|token| token.offset == it.name.offset);
        let is_repeated = draw.is_internal()
            || (has(draw.head, "inline")
                && table.is_some_and(|it| it.scope.hides(it.head) && is_outside(it)));
        let (name, place) = (draw.title(), draw.name.place);
        let seeds = match (is_repeated, is_global) {
            (true, _) if place.file == self.name => Some(place.to_string()),
            (true, _) => is_called().then(|| format!("{place} in {}", self.name)),
            // The linker keeps only one function of a name, wherever the others are.
            (_, true) => Some(format!(
                "the global {name} in {}",
                if self.is_cxx { "C++" } else { "C" }
            )),
            _ => Some(format!(
                "{} on line {}",
                draw.scope.qualified(draw.name.text),
                place.line
            )),
        };
        Switched {
            family,
            name,
            place: place.to_string(),
            returns: (is_global && Routine::named(draw.name.text).is_some())
                .then(|| self.result_type(draw)),
            seeds,
            ways_in,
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
    fn is_textbooks(&self, family: &Family, draw: &Function, parts: &Parts) -> bool {
        let is_stream = |name: &str| {
            name.to_lowercase().contains("str") || has_run(draw.body, &["[", name, "]"])
        };
        parts.numbers("").contains(&family.multipliers[0].into())
            || (self.result_type(draw) != Type::Integer
                && matches!(&draw.parameters[..], [it] if it.name.is_some_and(is_stream)))
    }

    fn why_seeds_cannot_be_shared(&self, parts: &Parts) -> Option<&'static str> {
        const PER_THREAD: [&str; 3] = ["thread_local", "_Thread_local", "__thread"];
        let variables = parts.variables();
        let mut private_names = self.thread_private.split(['(', ')', ',', ' ']);
        if variables.iter().any(Variable::is_field) {
            Some("each object of its class has seeds of its own")
        } else if (parts.declarations())
            .any(|it| PER_THREAD.iter().any(|word| has(it.tokens, word)))
            || private_names.any(|name| variables.iter().any(|it| it.name.text == name))
        {
            Some("each thread has seeds of its own")
        } else {
            None
        }
    }

    /// The new body. C converts between the copy's number types and simrng's.
    fn forwarding(&self, member: &Member, names: &[String]) -> Option<String> {
        let Member { function, routine } = member;
        (names.len() == routine.parameters.len()).then_some(())?;
        let (mut list, mut before, mut after) = (Vec::new(), String::new(), String::new());
        for (own, &wanted) in member.order().into_iter().zip(routine.parameters) {
            let name = &names[own];
            self.fits(&function.parameters[own], wanted).then_some(())?;
            if wanted == "double *" {
                let each = "for (simrng_i = 0; simrng_i < 6; simrng_i++)";
                before = "double simrng_words[6]; int simrng_i;".to_owned();
                match routine.role {
                    Role::Set => {
                        before += &format!("{each} simrng_words[simrng_i] = {name}[simrng_i];")
                    }
                    _ => after = format!("{each} {name}[simrng_i] = simrng_words[simrng_i];"),
                }
                list.push("simrng_words".to_owned());
            } else {
                list.push(format!("({wanted}){name}"));
            }
        }
        let call = format!("{PREFIX}{}({});", routine.name, list.join(", "));
        match (routine.role, routine.result) {
            (Role::Draw, _) if self.result_type(function) == Type::Integer => None,
            (_, "void") => (!function.gives_a_value()).then(|| before + &call + &after),
            _ => Some(format!("return {call}")),
        }
    }

    fn fits(&self, parameter: &Parameter, wanted: &str) -> bool {
        let has = |word| self.outline.type_has(parameter.tokens, word);
        let is_pointer = has("*") || has("[");
        match wanted {
            "double *" => is_pointer,
            // An argument that is passed by reference is a seed, and not a stream number.
            _ => !is_pointer && (!has("&") || has("const")),
        }
    }
}
