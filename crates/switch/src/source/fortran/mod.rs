//! Fortran: the textbook's `RAND`, `RANDST` and `IRANDG`.

mod callers;
pub mod dialect;
mod forwarding;
mod parts;
mod specimen;
pub mod statements;
mod tokens;
mod units;

use self::dialect::Dialect;
use self::parts::{Member, Parts, Variable, names, steps};
use self::units::{Entrance, Unit};
use super::outcome::{Examined, weigh};
use super::text::words;
use crate::family::{FORTRAN_RAND, Family, Role, Routine};
use crate::findings::finding::{Finding, Switched, renamed_copy};
use crate::proof::{Doubt, Prover};

static FAMILY: &Family = &FORTRAN_RAND;

/// Whether the text is worth examining.
pub fn may_matter(source: &str) -> bool {
    let mut marks = [FAMILY.marks[0], FAMILY.multipliers[0]].into_iter();
    let source = source.to_ascii_uppercase();
    ["RAND", "COMMON", "INCLUDE", "SIMRNG"]
        .iter()
        .any(|word| source.contains(word))
        || marks.any(|mark| source.contains(&mark.to_string()))
}

/// Whether a source file may use a variable or a routine `name` that another file defines.
pub fn reaches(source: &str, name: &str) -> bool {
    let mut code = source.lines().map(|it| it.split('!').next().unwrap_or(it));
    code.any(|line| words(line).any(|it| it.eq_ignore_ascii_case(name)))
}

/// Examines text whose included files are in place.
pub fn examine(source: &str, dialect: Dialect, prover: &dyn Prover) -> Examined {
    let statements = statements::split(source, dialect);
    let units = units::group(&statements);
    let file = File {
        units: &units,
        dialect,
        is_per_thread: source.to_ascii_uppercase().contains("$OMP THREADPRIVATE"),
    };
    let members = file.members();
    let parts = Parts::of(&units, &Vec::from_iter(members.iter().map(|it| it.unit)));
    let (mut findings, mut rewritten) = (Vec::new(), None);
    let is_copy = !members.is_empty() && file.is_textbooks(&members, &parts);
    if is_copy {
        match file.switch(&members, &parts, prover) {
            Ok(found) => {
                findings = found;
                rewritten = Some(forwarding::rewrite(
                    source,
                    &statements,
                    &members,
                    !parts.guards().is_empty(),
                    dialect.form,
                ));
            }
            Err(reasons) => findings = reasons,
        }
    } else if let Some(member) = members.first() {
        let place = member.unit.statements[0].place.to_string();
        findings.push(Finding::Namesake {
            family: FAMILY,
            place,
        });
    }
    for unit in units
        .iter()
        .filter(|it| !(it.is_interface || is_copy && parts.has(it)))
    {
        findings.extend(file.stray_copy(unit, is_copy));
        findings.extend(callers::calls(&units, unit, dialect));
        findings.extend(callers::common_arrays(&parts, unit));
    }
    findings.dedup();
    Examined {
        findings,
        rewritten,
    }
}

struct File<'u, 'a> {
    units: &'u [Unit<'a>],
    dialect: Dialect,
    is_per_thread: bool,
}

impl<'u, 'a> File<'u, 'a> {
    /// The routines that have the textbook's names or do its work, with the one that draws first.
    fn members(&self) -> Vec<Member<'u, 'a>> {
        let units = self.units.iter().filter(|it| !it.is_interface);
        let entrances = units.flat_map(|unit| unit.entries.iter().map(move |it| (unit, it)));
        let named = |(unit, entrance): (_, &'u Entrance<'a>)| {
            let routine = FAMILY
                .routines
                .iter()
                .find(|it| it.fortran_name() == entrance.name)?;
            Some(Member {
                unit,
                entrance,
                routine,
            })
        };
        let mut members = Vec::from_iter(entrances.clone().filter_map(named));
        for routine in FAMILY.routines {
            let draw = members.iter().find(|it| it.routine.role == Role::Draw);
            let parts = draw.map(|it| Parts::of(self.units, &[it.unit]));
            let does_its_work = |&(unit, entrance): &(&'u Unit<'a>, &Entrance)| {
                self.has_shape(unit, entrance, routine)
                    && match &parts {
                        Some(parts) => is_accessor(unit, routine, parts),
                        None => routine.role == Role::Draw && self.is_renamed_draw(unit),
                    }
            };
            if members.iter().all(|it| it.routine != routine) {
                let found = entrances.clone().find(does_its_work);
                members.extend(found.map(|(unit, entrance)| Member {
                    unit,
                    entrance,
                    routine,
                }));
            }
        }
        members.sort_by_key(|it| it.routine.role != Role::Draw);
        members
    }

    fn has_shape(&self, unit: &Unit, entrance: &Entrance, routine: &Routine) -> bool {
        let is_integer = unit.type_of(entrance.result).starts_with("INTEGER");
        entrance.arguments.len() == routine.parameters.len()
            && entrance
                .arguments
                .last()
                .is_some_and(|it| is_stream(unit, it))
            && (routine.role == Role::Set
                || (unit.is_function() && is_integer == (routine.role == Role::Get)))
    }

    /// A variate that calls the draw has the same shape, but no table of its own.
    fn is_renamed_draw(&self, unit: &'u Unit<'a>) -> bool {
        let parts = Parts::of(self.units, &[unit]);
        let is_real = |it: &&Unit| {
            it.is_function() && !it.type_of(it.entries[0].result).starts_with("INTEGER")
        };
        parts.table.is_some()
            && FAMILY.is_marked_by(&parts.numbers())
            && !parts.routines[1..].iter().any(is_real)
            && (parts.routines.iter().flat_map(|it| it.actions())).any(|it| it.text.contains('*'))
    }

    /// Many generators are called `RAND`. The textbook's has its seeds, its companions or a stream.
    fn is_textbooks(&self, members: &[Member], parts: &Parts) -> bool {
        let Member {
            unit,
            entrance,
            routine,
        } = members[0];
        let is_named_stream =
            |it: &&str| is_stream(unit, it) && (it.contains("STR") || parts.table.is_some());
        members.len() > 1
            || routine.role == Role::Get
            || entrance.arguments.last().is_some_and(is_named_stream)
            || has_generator(&parts.numbers())
    }

    /// The findings about a copy that can be switched, or else those that say why it cannot.
    fn switch(
        &self,
        members: &[Member<'u, 'a>],
        parts: &Parts<'u, 'a>,
        prover: &dyn Prover,
    ) -> Result<Vec<Finding>, Vec<Finding>> {
        if let Some(why) = self.obstacle(members) {
            return Err(vec![Finding::Kept(why)]);
        }
        let Member {
            unit,
            entrance,
            routine,
        } = members[0];
        let (name, place) = (entrance.name, entrance.statement.place.to_string());
        let has_seeds = |table: &Variable| {
            table.owner.common_place(&table.name).is_none()
                || parts.numbers().contains(&FAMILY.marks[1].into())
        };
        let specimen = match &parts.table {
            _ if routine.role != Role::Draw => Err(Doubt::untried(
                &place,
                "the function that draws is in another file",
            )),
            Some(table) if !has_seeds(table) => Err(Doubt::untried(
                &place,
                "the first values of its table of seeds are not in this file",
            )),
            _ => specimen::write(members, parts),
        };
        let is_renamed = name != routine.fortran_name();
        let mut findings = weigh(specimen, name, prover).map_err(|why| {
            let renamed = is_renamed.then(|| renamed_copy(&place, name, FAMILY));
            Vec::from_iter(renamed.into_iter().chain([Finding::Kept(why)]))
        })?;
        let mut ways_in = Vec::new();
        if let Some(Variable { name, owner }) = &parts.table {
            let is_helper = |it: &&&Unit| {
                members.iter().all(|member| member.unit.extent != it.extent)
                    && names(it).contains(name)
            };
            let helpers = parts
                .routines
                .iter()
                .filter(is_helper)
                .map(|it| (*it, it.entries[0].name));
            for (owner, name) in helpers.chain([(*owner, name.as_str())]) {
                findings.extend(parts.users(owner, name).map(|user| Finding::UsesOldSeeds {
                    name: user.title().to_owned(),
                    place: user.statements[0].place.to_string(),
                }));
                let holder = if owner.entries.iter().any(|it| it.name == name) {
                    owner.host_in(self.units)
                } else {
                    Some(owner)
                };
                ways_in.extend(
                    holder
                        .is_none_or(|it| !it.hides(name))
                        .then(|| name.to_owned()),
                );
            }
            ways_in.extend(owner.common_place(name));
        }
        findings.extend((routine.role == Role::Draw).then(|| {
            Finding::Switched(Switched {
                family: FAMILY,
                name: name.to_owned(),
                returns: (unit.host.is_none() && !is_renamed)
                    .then(|| self.dialect.width(unit.type_of(entrance.result))),
                seeds: Some(match unit.host {
                    Some(_) => place.clone(),
                    None => format!("the external {name}"),
                }),
                place,
                ways_in,
            })
        }));
        Ok(findings)
    }

    /// Why routines of this shape cannot be switched.
    fn obstacle(&self, members: &[Member]) -> Option<String> {
        let mut entrances = members
            .iter()
            .flat_map(|member| member.unit.entries.iter().map(|it| (member.unit, it)));
        entrances.find_map(|(unit, entrance)| {
            let (why, remedy) = match members
                .iter()
                .find(|it| std::ptr::eq(it.entrance, entrance))
            {
                None => (
                    "is an entry that the textbook's RAND does not have",
                    "make it a subroutine that calls RANDST or IRANDG",
                ),
                Some(it)
                    if entrance.arguments.len() != it.routine.parameters.len()
                        || !entrance
                            .arguments
                            .last()
                            .is_some_and(|it| unit.type_of(it).starts_with("INTEGER")) =>
                {
                    (
                        "does not have the textbook's arguments",
                        "make it RAND(ISTRM), RANDST(IZSET, ISTRM) or IRANDG(ISTRM)",
                    )
                }
                Some(_)
                    if !entrance
                        .arguments
                        .last()
                        .is_some_and(|it| is_stream(unit, it)) =>
                {
                    (
                        "changes the stream number that its caller gives it, and simrng does not",
                        "remove the assignment to that argument",
                    )
                }
                Some(_) if self.is_per_thread => (
                    "may have seeds of its own in each thread",
                    "remove THREADPRIVATE, and give each thread a stream number of its own",
                ),
                Some(_) => return None,
            };
            Some(format!(
                "{}: RAND is still in use, because {} {why}. To switch it, {remedy}.",
                entrance.statement.place, entrance.name
            ))
        })
    }

    /// A unit that computes with the textbook's constants, in a shape that cannot be switched.
    fn stray_copy(&self, unit: &Unit, has_copy: bool) -> Option<Finding> {
        // The numbers in a module that holds the copy are the copy's.
        let host = unit.host_in(self.units).filter(|_| !has_copy);
        let numbers = [host.map(Unit::numbers).unwrap_or_default(), unit.numbers()].concat();
        // A module or a BLOCK DATA only holds numbers for others, and a program may give them to RANDST.
        let is_active = unit.actions().any(|it| units::is_assignment(&it.text));
        let mut statements = self.units.iter().flat_map(|it| &it.statements);
        let has_seeds = numbers.contains(&FAMILY.marks[1].into())
            && !statements.any(|it| it.text.contains("RANDST"));
        let holds_copy = has_copy
            && self
                .units
                .iter()
                .any(|it| it.host == Some(unit.extent.start));
        (is_active && !holds_copy && (has_generator(&numbers) || (has_seeds && !has_copy)))
            .then(|| renamed_copy(&unit.statements[0].place.to_string(), unit.title(), FAMILY))
    }
}

/// Whether a unit is an entry of the draw, or does no more than copy a seed to or from its table.
fn is_accessor(unit: &Unit, routine: &Routine, draw: &Parts) -> bool {
    let mut steps = steps(unit)
        .into_iter()
        .map(|it| it.1.unwrap_or_default())
        .filter(|it| *it != ["return"]);
    let table = draw.table.as_ref().map(|it| &it.name);
    match (steps.next().as_deref(), steps.next(), routine.role) {
        _ if draw.has(unit) => unit.extent == draw.routines[0].extent,
        (Some([name, _, _, _, _, _]), None, Role::Set)
        | (Some([_, _, name, _, _, _]), None, Role::Get) => Some(name) == table,
        _ => false,
    }
}

/// A stream number is an integer that is only read. Many other generators change their argument.
fn is_stream(unit: &Unit, argument: &str) -> bool {
    let assigns = |tokens: Vec<String>| {
        tokens
            .windows(2)
            .any(|it| it[0] == argument && it[1] == "=")
    };
    unit.type_of(argument).starts_with("INTEGER")
        && !steps(unit).into_iter().filter_map(|it| it.1).any(assigns)
}

fn has_generator(numbers: &[f64]) -> bool {
    let has = |number: &u32| numbers.contains(&f64::from(*number));
    FAMILY.multipliers.iter().all(has)
        || (has(&FAMILY.multipliers.iter().product()) && has(&FAMILY.marks[1]))
}
