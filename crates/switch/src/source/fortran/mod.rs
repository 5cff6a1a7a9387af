//! Fortran: the textbook's `RAND`, `RANDST` and `IRANDG`.

mod callers;
pub mod dialect;
pub mod statements;
mod units;

use self::dialect::Dialect;
use self::statements::Statement;
use self::units::{Entrance, Unit, is_name_character, words};
use super::Examined;
use super::signs;
use super::text::Place;
use crate::family::{FORTRAN_RAND, Family, PREFIX};
use crate::findings::finding::{Finding, Switched, renamed_copy};

static FAMILY: &Family = &FORTRAN_RAND;

/// Whether the text is worth examining.
pub fn may_matter(source: &str) -> bool {
    let marks = [signs::LCGRAND_SEEDS[0], signs::FACTORS[0]];
    let source = source.to_ascii_uppercase();
    ["RAND", "ZRNG", "INCLUDE"]
        .iter()
        .any(|word| source.contains(word))
        || marks.iter().any(|mark| source.contains(&mark.to_string()))
}

/// Examines text whose included files are in place.
pub fn examine(source: &str, dialect: Dialect) -> Examined {
    let statements = statements::split(source, dialect.form);
    let units = units::group(&statements);
    let file = File {
        units: &units,
        dialect,
    };
    let is_named = |unit: &&Unit| !unit.is_interface && unit.entries.iter().any(is_classic);
    let (mut copy, mut findings) = (Vec::from_iter(units.iter().filter(is_named)), Vec::new());
    if !copy.is_empty() && !file.is_textbooks(&copy) {
        let place = copy[0].statements[0].place.to_string();
        findings.push(Finding::Namesake {
            family: FAMILY,
            place,
        });
        copy.clear();
    }
    let obstacle = copy.iter().find_map(|unit| obstacle(unit, source));
    findings.extend(file.others(&copy, obstacle.is_none()));
    if copy.is_empty() || obstacle.is_some() {
        findings.extend(obstacle.map(Finding::Kept));
        return Examined {
            findings,
            rewritten: None,
        };
    }
    findings.extend(copy.iter().filter_map(|unit| file.describe(unit)));

    let mut lines = Vec::from_iter(source.lines().map(|line| format!("{line}\n")));
    for unit in copy {
        let (first, last) = (
            &statements[unit.extent.start],
            &statements[unit.extent.end - 1],
        );
        lines[first.lines.start..last.lines.end].fill(String::new());
        let after = Place {
            line: last.place.line + last.lines.len() as u32,
            ..last.place
        };
        let code = forwarding(unit, last).into_iter();
        let code = String::from_iter(code.map(|it| statements::lines(&it, dialect.form)));
        lines[first.lines.start] = format!("{code}{}\n", after.marker());
    }
    Examined {
        findings,
        rewritten: Some(lines.concat()),
    }
}

fn is_classic(entry: &Entrance) -> bool {
    (FAMILY.routines.iter()).any(|it| it.fortran_name() == entry.name)
}

/// Why a routine with a classic name cannot be switched.
fn obstacle(unit: &Unit, source: &str) -> Option<String> {
    let is_thread_private = || source.to_ascii_uppercase().contains("$OMP THREADPRIVATE");
    unit.entries.iter().find_map(|entry| {
        let fits = (FAMILY.routines.iter()).any(|it| {
            it.fortran_name() == entry.name && it.parameters.len() == entry.arguments.len()
        }) && (entry.arguments.last()).is_some_and(|it| is_stream(unit, it));
        let (why, remedy) = if unit.entries.iter().all(|it| it.name != "RAND")
            && !is_classic(entry)
            && entry.arguments.len() == 1
        {
            ("seems to be RAND under another name", "name it RAND")
        } else if !is_classic(entry) {
            let remedy = "make it a subroutine that calls RANDST or IRANDG";
            ("is an entry that the textbook's RAND does not have", remedy)
        } else if !fits {
            let remedy = "make it RAND(ISTRM), RANDST(IZSET, ISTRM) or IRANDG(ISTRM)";
            ("does not have the textbook's arguments", remedy)
        } else if is_thread_private() {
            let remedy = "remove THREADPRIVATE, and give each thread a stream number of its own";
            ("may have seeds of its own in each thread", remedy)
        } else {
            return None;
        };
        Some(format!(
            "{}: RAND is still in use, because {} {why}. To switch it, {remedy}.",
            entry.statement.place, entry.name
        ))
    })
}

/// A stream number is an integer that is only read. Many other generators change their argument.
fn is_stream(unit: &Unit, argument: &str) -> bool {
    let assigns = |it: &Statement| {
        let mut targets = it
            .text
            .match_indices(&format!("{argument}="))
            .map(|it| it.0)
            .collect::<Vec<_>>();
        targets.retain(|&at| !it.text[..at].ends_with(is_name_character));
        targets
            .iter()
            .any(|&at| !it.text[at + argument.len()..].starts_with("=="))
    };
    unit.type_of(argument).starts_with("INTEGER") && !unit.actions().any(assigns)
}

/// The arrays that a routine indexes by its stream.
fn tables<'a>(unit: &Unit<'a>) -> Vec<&'a str> {
    let streams = unit
        .entries
        .iter()
        .filter_map(|entry| entry.arguments.last());
    let mut tables = Vec::new();
    for stream in streams {
        for statement in unit.actions() {
            let (text, index) = (statement.text.as_str(), format!("({stream})"));
            let name = |at| text[..at].rsplit(|it| !is_name_character(it)).next();
            // An array is assigned to, where a function is not.
            let assigned = text.match_indices(&format!("{index}=")).collect::<Vec<_>>();
            tables.extend(assigned.into_iter().filter_map(|(at, _)| name(at)));
        }
    }
    tables
}

/// The unit's own declarations, and for each entry a call of simrng.
fn forwarding(unit: &Unit, end: &Statement) -> Vec<String> {
    // The draw is a REAL(8), which flags such as -ff2c leave alone. Assignment converts it exactly.
    let interface = format!(
        "INTERFACE
         FUNCTION SIMRNG_DRAW(I) BIND(C, NAME='simrng_lcgrand_double')
         INTEGER(4), VALUE :: I
         REAL(8) SIMRNG_DRAW
         END FUNCTION
         SUBROUTINE SIMRNG_SET(Z, I) BIND(C, NAME='{PREFIX}randst_')
         INTEGER(4) Z, I
         END SUBROUTINE
         FUNCTION SIMRNG_GET(I) BIND(C, NAME='{PREFIX}irandg_')
         INTEGER(4) SIMRNG_GET, I
         END FUNCTION
         END INTERFACE
         INTEGER(4) SIMRNG_SEED, SIMRNG_STREAM"
    );
    let declarations = unit.statements[1..]
        .iter()
        .filter(|it| units::is_declaration(&it.text));
    let mut code = vec![unit.statements[0].written.clone()];
    code.extend(declarations.map(|it| it.written.clone()));
    code.extend(interface.lines().map(String::from));
    for (index, entry) in unit.entries.iter().enumerate() {
        code.extend((index > 0).then(|| entry.statement.written.clone()));
        let (result, arguments) = (entry.result, &entry.arguments);
        code.push(format!(
            "SIMRNG_STREAM = {}",
            arguments[arguments.len() - 1]
        ));
        code.extend(match entry.name {
            "RAND" => vec![format!("{result} = SIMRNG_DRAW(SIMRNG_STREAM)")],
            "IRANDG" => vec![format!("{result} = SIMRNG_GET(SIMRNG_STREAM)")],
            _ => vec![
                format!("SIMRNG_SEED = {}", arguments[0]),
                "CALL SIMRNG_SET(SIMRNG_SEED, SIMRNG_STREAM)".to_owned(),
            ],
        });
        code.push("RETURN".to_owned());
    }
    code.push(end.written.clone());
    code
}

struct File<'a> {
    units: &'a [Unit<'a>],
    dialect: Dialect,
}

impl<'a> File<'a> {
    /// Many generators are called `RAND`. The textbook's has its seeds, its companions or a stream.
    fn is_textbooks(&self, copy: &[&Unit]) -> bool {
        let names = |name| {
            copy.iter()
                .flat_map(|it| &it.entries)
                .any(|it| it.name == name)
        };
        let has_stream = |unit: &&Unit| {
            let stream = unit.entries[0].arguments.last();
            stream.is_some_and(|it| {
                is_stream(unit, it) && (it.contains("STR") || !tables(unit).is_empty())
            })
        };
        names("IRANDG")
            || (names("RAND") && names("RANDST"))
            || copy
                .iter()
                .any(|unit| has_stream(unit) || has_generator(&self.numbers(unit)))
    }

    /// The numbers in a unit, and in the module that holds it.
    fn numbers(&self, unit: &Unit) -> Vec<f64> {
        let host = unit.host_in(self.units).map(Unit::numbers);
        [host.unwrap_or_default(), unit.numbers()].concat()
    }

    fn describe(&self, unit: &Unit) -> Option<Finding> {
        let entry = unit.entries.iter().find(|entry| entry.name == "RAND")?;
        let numbers = self.numbers(unit);
        // The seeds may be in another unit or file, and then they cannot be judged.
        let is_seed = |number: &f64| (1e4..f64::from(signs::MODULUS)).contains(number);
        let first_seed = f64::from(signs::LCGRAND_SEEDS[0]);
        let from_first = numbers.iter().copied().skip_while(|&it| it != first_seed);
        let mut table = Vec::from_iter(from_first.take_while(is_seed).take(3));
        // Only the first seed is missing, so that is the one that was changed.
        if table.is_empty() && numbers.contains(&signs::LCGRAND_SEEDS[1].into()) {
            table.push(0.0);
        }
        Some(Finding::Switched(Switched {
            family: FAMILY,
            name: "RAND".to_owned(),
            place: entry.statement.place.to_string(),
            returns: (unit.host.is_none()).then(|| self.dialect.width(unit.type_of(entry.result))),
            seeds: Some(match unit.host {
                Some(_) => entry.statement.place.to_string(),
                None => "the external RAND".to_owned(),
            }),
            edit: signs::suspected_edit(&numbers, &table).map(String::from),
        }))
    }

    /// Looks at the units outside the copy.
    fn others(&self, copy: &[&Unit<'a>], is_switched: bool) -> Vec<Finding> {
        let is_other = |unit: &&Unit| {
            let is_inside = |it: &&Unit| it.extent.contains(&unit.extent.start);
            !unit.is_interface && !copy.iter().any(is_inside)
        };
        let mut old_tables = Vec::from_iter(copy.iter().flat_map(|unit| tables(unit)));
        old_tables.push("ZRNG");
        let mut statements = self.units.iter().flat_map(|it| &it.statements);
        let has_classic_name = !copy.is_empty() || statements.any(|it| it.text.contains("RANDST"));
        let mut findings = Vec::new();
        for unit in self.units.iter().filter(is_other) {
            let place = unit.statements[0].place.to_string();
            let name = unit
                .entries
                .first()
                .map_or("the main program or module", |it| it.name);
            let is_shared = |table: &&str| {
                let is_hosts = unit
                    .host_in(self.units)
                    .is_some_and(|it| it.declaration(table).is_some());
                unit.lists("COMMON", table) || (is_hosts && unit.declaration(table).is_none())
            };
            let uses = |table: &&str| {
                unit.actions()
                    .any(|it| words(&it.text).any(|it| it == *table))
            };
            // A module or a BLOCK DATA only holds numbers for others.
            let is_active = unit.actions().any(|it| units::is_assignment(&it.text));
            // The numbers in a module that holds the copy are the copy's.
            let numbers = match copy.iter().any(|it| it.host == unit.host) {
                true => unit.numbers(),
                false => self.numbers(unit),
            };
            let has_seeds = numbers.contains(&signs::LCGRAND_SEEDS[1].into());
            if is_active && (has_generator(&numbers) || (has_seeds && !has_classic_name)) {
                findings.push(renamed_copy(&place, name, FAMILY));
            } else if is_switched && old_tables.iter().any(|it| is_shared(it) && uses(it)) {
                let name = name.to_owned();
                findings.push(Finding::UsesOldSeeds { name, place });
            }
            findings.extend(callers::calls(self.units, unit, self.dialect));
        }
        findings.dedup();
        findings
    }
}

fn has_generator(numbers: &[f64]) -> bool {
    let has = |number: u32| numbers.contains(&number.into());
    signs::FACTORS.into_iter().all(has) || (has(signs::MULTIPLIER) && has(signs::LCGRAND_SEEDS[1]))
}
