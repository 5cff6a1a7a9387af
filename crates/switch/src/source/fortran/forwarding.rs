//! Rewrites the routines of a copy to call simrng.

use super::dialect::Form;
use super::parts::Member;
use super::statements::{self, Statement};
use super::units::{Unit, is_declaration};
use crate::family::{PREFIX, Role};
use crate::source::text::Place;

/// The whole file, with new bodies for the units of `members`.
pub fn rewrite(
    source: &str,
    statements: &[Statement],
    members: &[Member],
    is_guarded: bool,
    form: Form,
) -> String {
    let mut lines = Vec::from_iter(source.lines().map(|line| format!("{line}\n")));
    for Member { unit, .. } in members {
        let (first, last) = (
            &statements[unit.extent.start],
            &statements[unit.extent.end - 1],
        );
        // Another unit's statement may share the first line or the last.
        let before = statements[..unit.extent.start]
            .iter()
            .filter(|it| it.lines.end > first.lines.start);
        let after = statements[unit.extent.end..]
            .iter()
            .take_while(|it| it.lines.start < last.lines.end);
        let code = (before.map(|it| it.written.clone()))
            .chain(forwarding(unit, members, is_guarded, last))
            .chain(after.map(|it| it.written.clone()));
        let code = String::from_iter(code.map(|it| statements::lines(&it, form)));
        let next = Place {
            line: last.place.line.saturating_add(last.lines.len() as u32),
            ..last.place
        };
        lines[first.lines.start..last.lines.end].fill(String::new());
        lines[first.lines.start] = format!("{code}{}\n", next.marker());
    }
    lines.concat()
}

/// The unit's own declarations, and for each entry a call of simrng.
fn forwarding(unit: &Unit, members: &[Member], is_guarded: bool, end: &Statement) -> Vec<String> {
    // The draw is a REAL(8), which flags such as -ff2c leave alone. Assignment converts it exactly.
    let interface = format!(
        "INTERFACE
         FUNCTION SIMRNG_DRAW(I) BIND(C, NAME='simrng_lcgrand_double')
         INTEGER(4), VALUE :: I
         REAL(8) SIMRNG_DRAW
         END FUNCTION
         SUBROUTINE SIMRNG_REFUSE(I) BIND(C, NAME='{PREFIX}rand_')
         INTEGER(4) I
         END SUBROUTINE
         SUBROUTINE SIMRNG_SET(Z, I) BIND(C, NAME='{PREFIX}randst_')
         INTEGER(4) Z, I
         END SUBROUTINE
         FUNCTION SIMRNG_GET(I) BIND(C, NAME='{PREFIX}irandg_')
         INTEGER(4) SIMRNG_GET, I
         END FUNCTION
         END INTERFACE
         INTEGER(4) SIMRNG_Z, SIMRNG_STREAM"
    );
    let declarations = unit.statements[1..]
        .iter()
        .filter(|it| is_declaration(&it.text));
    let mut code = vec![unit.statements[0].written.clone()];
    code.extend(declarations.map(|it| it.written.clone()));
    code.extend(interface.lines().map(String::from));
    for (index, entrance) in unit.entries.iter().enumerate() {
        code.extend((index > 0).then(|| entrance.statement.written.clone()));
        let (result, arguments) = (entrance.result, &entrance.arguments);
        let member = members
            .iter()
            .find(|it| std::ptr::eq(it.entrance, entrance));
        code.push(format!(
            "SIMRNG_STREAM = {}",
            arguments[arguments.len() - 1]
        ));
        code.extend(match member.expect("each entry is a member").routine.role {
            Role::Draw => {
                // SIMRNG_DRAW serves C's stream 0, which simrng's RAND refuses as a guard does.
                let check = "IF (SIMRNG_STREAM .EQ. 0) CALL SIMRNG_REFUSE(SIMRNG_STREAM)";
                let draw = format!("{result} = SIMRNG_DRAW(SIMRNG_STREAM)");
                Vec::from_iter(
                    is_guarded
                        .then(|| check.to_owned())
                        .into_iter()
                        .chain([draw]),
                )
            }
            Role::Get => vec![format!("{result} = SIMRNG_GET(SIMRNG_STREAM)")],
            _ => vec![
                format!("SIMRNG_Z = {}", arguments[0]),
                "CALL SIMRNG_SET(SIMRNG_Z, SIMRNG_STREAM)".to_owned(),
            ],
        });
        code.push("RETURN".to_owned());
    }
    code.push(end.written.clone());
    code
}
