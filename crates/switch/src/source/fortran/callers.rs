//! Which `RAND` a Fortran unit calls, and what it takes the result to be.

use super::dialect::Dialect;
use super::parts::{Parts, names};
use super::units::{Unit, split_bracket};
use crate::family::FORTRAN_RAND;
use crate::family::unmoved::{RANDOM_NUMBER, RANDOM_SEED};
use crate::findings::finding::{Finding, Intent, Type};
use crate::source::text::is_name_character;

/// The calls that `unit`, which is one of `units`, makes of the classic routines.
pub fn calls(units: &[Unit], unit: &Unit, dialect: Dialect) -> Vec<Finding> {
    let scopes = Vec::from_iter([Some(unit), unit.host_in(units)].into_iter().flatten());
    let declaration = scopes.iter().find_map(|it| it.declaration("RAND"));
    let is_array = scopes.iter().any(|it| it.is_array("RAND"));
    let interface = units.iter().find(|it| {
        let is_here = scopes
            .iter()
            .any(|scope| it.host == Some(scope.extent.start));
        it.is_interface && is_here && it.entries[0].name == "RAND"
    });
    let is_external = declaration.is_some_and(|it| it.1.contains("EXTERNAL"))
        || scopes.iter().any(|it| it.lists("EXTERNAL", "RAND"))
        || interface.is_some();
    let kind = match (interface, declaration) {
        (Some(it), _) => it.type_of(it.entries[0].result),
        (_, Some((kind, ..))) => kind,
        _ => unit.type_of("RAND"),
    };
    let mut findings = Vec::new();
    for statement in unit.actions() {
        let (text, place) = (&statement.text, statement.place.to_string());
        let call = |expects| Finding::Call {
            family: &FORTRAN_RAND,
            place: place.clone(),
            expects,
        };
        let intrinsic = |intent| Finding::IntrinsicCall {
            place: place.clone(),
            intent,
        };
        if text.contains("CALLRANDST(") || arguments(text, "IRANDG").next().is_some() {
            findings.push(call(Type::Original));
        }
        for name in [RANDOM_NUMBER, RANDOM_SEED] {
            findings.extend(
                text.contains(&format!("CALL{name}"))
                    .then(|| Finding::Uses(name.into())),
            );
        }
        if arguments(text, "IRAND").next().is_some()
            && !scopes
                .iter()
                .any(|it| it.is_array("IRAND") || it.lists("EXTERNAL", "IRAND"))
        {
            findings.push(Finding::Uses("IRAND".into()));
        }
        findings.extend(arguments(text, "SIMRNG_SEED").map(|_| Finding::TakesSeeds));
        if text.contains("CALLSRAND(") {
            findings.push(intrinsic(Intent::Intrinsic));
        }
        findings.extend(
            arguments(text, "RAND")
                .filter(|_| !is_array)
                .map(|argument| match is_external {
                    true => call(dialect.width(kind)),
                    false => intrinsic(intent(argument)),
                }),
        );
    }
    findings
}

/// The arrays of integers in `COMMON` that `unit` uses. Any of them may be the table of a copy.
pub fn common_arrays<'u, 'a>(parts: &Parts<'u, 'a>, unit: &'u Unit<'a>) -> Vec<Finding> {
    let scopes = parts.scopes(unit);
    if scopes.iter().all(|it| it.common_blocks().next().is_none()) {
        return Vec::new();
    }
    let used = names(unit);
    let arrays = scopes.iter().flat_map(|scope| {
        let items = scope.common_blocks().flat_map(|it| it.1);
        let names = items
            .filter_map(|it| it.split('(').next())
            .filter(|it| used.contains(*it));
        names
            .filter(|it| scope.is_array(it) && scope.type_of(it).starts_with("INTEGER"))
            .filter_map(|it| scope.common_place(it))
    });
    let finding = |array| Finding::UsesCommon {
        array,
        name: unit.title().to_owned(),
        place: unit.statements[0].place.to_string(),
    };
    arrays.map(finding).collect()
}

/// The text between the parentheses of each call of `name`.
fn arguments<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    text.match_indices(name).filter_map(move |(at, _)| {
        let is_whole = !text[..at].ends_with(|it| is_name_character(it) || it == '%');
        let rest = text[at + name.len()..]
            .strip_prefix('(')
            .filter(|_| is_whole)?;
        Some(split_bracket(rest).0)
    })
}

fn intent(argument: &str) -> Intent {
    match argument.parse::<u64>() {
        Ok(1..=100) => Intent::Stream,
        Ok(_) => Intent::Intrinsic,
        _ if argument.is_empty() => Intent::Intrinsic,
        _ if argument.contains("STR") => Intent::Stream,
        _ => Intent::Unclear,
    }
}
