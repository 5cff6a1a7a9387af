//! Writes the parts of a Fortran copy as a file of their own, in fixed form, ready for their trial.

use std::collections::BTreeSet;

use super::dialect::Form;
use super::parts::{Member, Parts, Variable, names, steps};
use super::statements::{self, Statement};
use super::tokens::{STOP, declared_names, is_name};
use super::units::{Unit, is_data, is_declaration};
use crate::family::Role;
use crate::proof::{Doubt, OWN, Specimen, flow};

/// The trial's functions, which every routine of the specimen may call.
const TRIAL: &str = "\
MODULE SIMRNG_TRIAL
INTERFACE
FUNCTION SIMRNG_SEEN(K, WAY) BIND(C, NAME='simrng_seen_logical')
INTEGER(4), VALUE :: K
LOGICAL(1), VALUE :: WAY
LOGICAL(1) SIMRNG_SEEN
END FUNCTION
SUBROUTINE SIMRNG_WATCH(PLACE, BYTES) BIND(C)
INTEGER(8), VALUE :: PLACE, BYTES
END SUBROUTINE
SUBROUTINE SIMRNG_HOLD(PLACE, BYTES) BIND(C)
INTEGER(8), VALUE :: PLACE, BYTES
END SUBROUTINE
SUBROUTINE SIMRNG_STOP() BIND(C)
END SUBROUTINE
SUBROUTINE SIMRNG_CHANGED_ARGUMENT(K) BIND(C)
INTEGER(4), VALUE :: K
END SUBROUTINE
SUBROUTINE SIMRNG_MAIN() BIND(C)
END SUBROUTINE
END INTERFACE
END MODULE
PROGRAM SIMRNG_PROGRAM
USE SIMRNG_TRIAL
CALL SIMRNG_MAIN()
END";

struct Writer<'w, 'u, 'a> {
    parts: &'w Parts<'u, 'a>,
    members: &'w [Member<'u, 'a>],
    constants: Vec<Variable<'u, 'a>>,
    text: String,
    conditions: Vec<String>,
}

/// The first of `members` draws.
pub fn write<'u, 'a>(members: &[Member<'u, 'a>], parts: &Parts<'u, 'a>) -> Result<Specimen, Doubt> {
    let mut writer = Writer {
        parts,
        members,
        constants: parts.constants()?,
        text: String::new(),
        conditions: Vec::new(),
    };
    TRIAL.lines().for_each(|it| writer.line(it));
    let scopes = Vec::from_iter(parts.routines.iter().flat_map(|it| parts.scopes(it)));
    let (mut needed, mut count) = (
        BTreeSet::from_iter(parts.routines.iter().flat_map(|it| names(it))),
        0,
    );
    // A constant may be defined by others.
    while std::mem::replace(&mut count, needed.len()) < needed.len() {
        for scope in &scopes {
            let kept = specification(scope, (!parts.has(scope)).then_some(&needed));
            needed.extend(kept.iter().flat_map(|it| declared_names(&it.text)));
        }
    }
    let is_scope =
        |unit: &&Unit| unit.host.is_none() && scopes.iter().any(|it| it.extent == unit.extent);
    let (routines, hosts): (Vec<_>, Vec<_>) = parts
        .all
        .iter()
        .filter(is_scope)
        .partition(|it| parts.has(it));
    for host in hosts {
        writer.line(&format!(
            "MODULE {}",
            host.module_name().unwrap_or("SIMRNG_HOST")
        ));
        specification(host, Some(&needed))
            .iter()
            .for_each(|it| writer.line(&it.text));
        writer.line("CONTAINS");
        writer.routines_in(host);
        writer.entrances(Some(host.extent.start));
        writer.line("END MODULE");
    }
    routines.into_iter().for_each(|it| writer.routine(it));
    writer.entrances(None);
    (parts.block_data().flat_map(|it| &it.statements)).for_each(|it| writer.line(&it.text));
    Ok(Specimen {
        family: members[0].routine.family(),
        text: writer.text,
        routines: (members
            .iter()
            .map(|it| (it.routine, it.entrance.statement.place.to_string())))
        .collect(),
        conditions: writer.conditions,
        lost_guards: parts.guards(),
        numbers: parts.numbers(),
        settings: "#define RESULT double\n#define main simrng_main\n".to_owned(),
    })
}

/// A unit's declarations and first values, or only those that concern the `needed` names.
fn specification<'a>(unit: &Unit<'a>, needed: Option<&BTreeSet<String>>) -> Vec<&'a Statement<'a>> {
    let mut is_in_type = false;
    let is_wanted = |it: &&Statement| {
        let text = it.text.as_str();
        is_in_type |=
            text.starts_with("TYPE") && !text.starts_with("TYPE(") && is_declaration(text);
        is_in_type &= !text.starts_with("ENDTYPE");
        let is_needed = |needed: &BTreeSet<_>| {
            ["USE", "IMPLICIT"].iter().any(|it| text.starts_with(it))
                || declared_names(text).iter().any(|it| needed.contains(it))
        };
        let is_entrance = unit
            .entries
            .iter()
            .any(|entry| std::ptr::eq(entry.statement, *it));
        (is_declaration(text) || is_data(text))
            && !is_in_type
            && !is_entrance
            && needed.is_none_or(is_needed)
    };
    unit.statements.iter().copied().filter(is_wanted).collect()
}

impl<'u, 'a> Writer<'_, 'u, 'a> {
    fn line(&mut self, text: &str) {
        self.text += &statements::lines(text, Form::Fixed(72));
    }

    fn routines_in(&mut self, host: &Unit) {
        let inner = self
            .parts
            .all
            .iter()
            .filter(|it| it.host == Some(host.extent.start));
        for unit in inner.filter(|it| self.parts.has(it)).collect::<Vec<_>>() {
            self.routine(unit);
        }
    }

    fn routine(&mut self, unit: &'u Unit<'a>) {
        // A routine that reports its conditions is not pure.
        let header = unit.statements[0].text.as_str();
        let keyword = ["FUNCTION", "SUBROUTINE"]
            .iter()
            .filter_map(|it| header.find(it))
            .min();
        let (prefix, rest) = header.split_at(keyword.unwrap_or(0));
        self.line(
            &(["IMPURE", "PURE", "ELEMENTAL"]
                .iter()
                .fold(prefix.to_owned(), |text, it| text.replace(it, ""))
                + rest),
        );
        self.line("USE SIMRNG_TRIAL");
        specification(unit, None)
            .iter()
            .for_each(|it| self.line(&it.text));

        let constants = self.constants.iter().map(|it| ("HOLD", it));
        let watched = constants
            .chain(self.parts.table.iter().map(|it| ("WATCH", it)))
            .filter(|(call, it)| {
                let is_same = |owner: &Unit| *call == "WATCH" || owner.extent == it.owner.extent;
                names(unit).contains(&it.name)
                    && self.parts.owner(unit, &it.name).is_some_and(is_same)
            });
        let watch = Vec::from_iter(watched.map(|(call, it)| {
            format!(
                "CALL SIMRNG_{call}(INT(LOC({0}), 8), INT(SIZEOF({0}), 8))",
                it.name
            )
        }));
        let (steps, mut pending_watch) = (steps(unit), watch.clone());
        for statement in &unit.statements[1..] {
            if unit
                .entries
                .iter()
                .any(|it| std::ptr::eq(it.statement, *statement))
            {
                self.line(&statement.text);
                pending_watch.clone_from(&watch);
            }
            let Some(index) = steps.iter().position(|it| std::ptr::eq(it.0, *statement)) else {
                continue;
            };
            let tokens = steps[index].1.as_deref().unwrap_or_default();
            let is_array = |name| {
                self.parts
                    .owner(unit, name)
                    .is_some_and(|it| it.is_array(name))
            };
            let defines_function = matches!(tokens, [name, open, ..] if is_name(name) && open == "(" && !is_array(name));
            if !defines_function {
                std::mem::take(&mut pending_watch)
                    .iter()
                    .for_each(|it| self.line(it));
            }
            let next = steps.get(index + 1).and_then(|it| it.1.as_deref());
            let is_guard = match tokens.last().map(String::as_str) {
                Some("then") => next.is_some_and(|it| it == [STOP]),
                last => last == Some(STOP),
            };
            let start = self.text.len();
            let step = self.step(statement, tokens, is_guard);
            self.line(&step);
            self.text
                .replace_range(start..start + 5, &format!("{:<5.5}", statement.label));
        }
        if self
            .parts
            .routines
            .iter()
            .any(|it| it.host == Some(unit.extent.start))
        {
            self.line("CONTAINS");
            self.routines_in(unit);
        }
        self.line(if unit.is_function() {
            "END FUNCTION"
        } else {
            "END SUBROUTINE"
        });
    }

    /// A statement whose conditions tell the trial which way they went.
    fn step(&mut self, statement: &Statement, tokens: &[String], is_guard: bool) -> String {
        let texts = Vec::from_iter(tokens.iter().map(String::as_str));
        let mut pieces = tokens.to_vec();
        // An arithmetic IF ends with three labels. Its expression is a number, and stays as it is.
        let is_arithmetic = texts.last().is_some_and(|it| it.contains(','));
        for span in flow::conditions(&texts)
            .into_iter()
            .filter(|_| !is_guard || flow::has_equality(&texts))
        {
            let (inside, index) = (pieces[span.clone()].concat(), self.conditions.len());
            pieces[span.clone()].fill(String::new());
            pieces[span.start] = match is_arithmetic && span.end + 2 == texts.len() {
                true => format!(
                    "({inside})+MERGE(0,0,SIMRNG_SEEN({index}_4,LOGICAL(({inside}).{}.0,1)))",
                    sign_that_matters(texts[texts.len() - 1])
                ),
                false => format!("SIMRNG_SEEN({index}_4,LOGICAL({inside},1))"),
            };
            self.conditions.push(statement.place.to_string());
        }
        pieces.concat()
    }

    /// The functions through which the trial calls the members that `host` holds.
    fn entrances(&mut self, host: Option<usize>) {
        for (index, member) in self
            .members
            .iter()
            .enumerate()
            .filter(|it| it.1.unit.host == host)
        {
            let Member {
                unit,
                entrance,
                routine,
            } = member;
            let numbered = |start: &str| {
                Vec::from_iter((0..entrance.arguments.len()).map(|it| format!("{start}{it}")))
            };
            let (given, passed, own) = (
                numbered("SIMRNG_A"),
                numbered("SIMRNG_B"),
                format!("SIMRNG_OWN{index}"),
            );
            self.line(&format!(
                "FUNCTION {own}({}) BIND(C, NAME='{OWN}{}')",
                given.join(","),
                routine.name
            ));
            self.line("USE SIMRNG_TRIAL");
            // These give the kinds of the routine's types.
            let is_constant =
                |text: &str| text.starts_with("USE") || text.starts_with("INTEGER,PARAMETER");
            (unit.statements.iter().filter(|it| is_constant(&it.text)))
                .for_each(|it| self.line(&it.text));
            self.line(&format!(
                "{} {own}",
                if routine.role == Role::Draw {
                    "REAL(8)"
                } else {
                    "INTEGER(4)"
                }
            ));
            self.line(&format!("INTEGER(4) {}", given.join(",")));
            for (name, argument) in passed.iter().zip(&entrance.arguments) {
                self.line(&format!("{} {name}, {name}_GIVEN", unit.type_of(argument)));
            }
            if unit.is_function() && host.is_none() {
                self.line(&format!(
                    "{}, EXTERNAL :: {}",
                    unit.type_of(entrance.result),
                    entrance.name
                ));
            }
            for (to, from) in passed.iter().zip(&given) {
                self.line(&format!("{to} = {from}"));
                self.line(&format!("{to}_GIVEN = {from}"));
            }
            let start = if unit.is_function() {
                format!("{own} =")
            } else {
                "CALL".to_owned()
            };
            self.line(&format!("{start} {}({})", entrance.name, passed.join(",")));
            for name in &passed {
                self.line(&format!(
                    "IF ({name} .NE. {name}_GIVEN) CALL SIMRNG_CHANGED_ARGUMENT({index}_4)"
                ));
            }
            self.line("END FUNCTION");
        }
    }
}

/// The comparison with 0 that must go both ways before an arithmetic IF has been to all its labels.
fn sign_that_matters(labels: &str) -> &'static str {
    match Vec::from_iter(labels.split(','))[..] {
        [below, zero, _] if below == zero => "GT",
        [_, zero, above] if zero == above => "LT",
        _ => "EQ",
    }
}
