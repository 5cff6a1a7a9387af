//! All that some Fortran routines need: their helpers, and the modules that hold their data.

use std::collections::BTreeSet;

use super::statements::Statement;
use super::tokens::{self, STOP, is_name};
use super::units::{Entrance, Unit};
use crate::family::Routine;
use crate::proof::Doubt;
use crate::proof::flow::{self, Use};
use crate::source::text::words;

/// The intrinsic functions that a generator may use, and the names of their arguments.
#[rustfmt::skip]
const INTRINSICS: [&str; 40] = [
    "MOD", "MODULO", "AMOD", "DMOD", "INT", "INT8", "IDINT", "IFIX", "AINT", "DINT", "FLOOR", "REAL", "FLOAT", "DFLOAT",
    "DBLE", "SNGL", "IAND", "IOR", "IEOR", "AND", "OR", "NOT", "ISHFT", "SHIFTL", "SHIFTR", "SHIFTA", "LSHIFT", "RSHIFT",
    "IBITS", "IBSET", "IBCLR", "MERGE", "SCALE", "KIND", "HUGE", "SIZE", "ABS", "MIN", "MAX", "SIGN",
];

/// A routine of a copy, and the one of its family that replaces it.
#[derive(Clone, Copy)]
pub struct Member<'u, 'a> {
    pub unit: &'u Unit<'a>,
    pub entrance: &'u Entrance<'a>,
    pub routine: &'static Routine,
}

/// A variable, and the unit that declares it.
pub struct Variable<'u, 'a> {
    pub name: String,
    pub owner: &'u Unit<'a>,
}

pub struct Parts<'u, 'a> {
    pub all: &'u [Unit<'a>],
    /// The routines, and the helpers that they call.
    pub routines: Vec<&'u Unit<'a>>,
    /// The array that they index by a stream.
    pub table: Option<Variable<'u, 'a>>,
}

/// The statements that a routine carries out, each with its tokens if a generator may have it. What
/// it prints just before it stops the program is left out.
pub fn steps<'a>(unit: &Unit<'a>) -> Vec<(&'a Statement<'a>, Option<Vec<String>>)> {
    let is_step = |it: &&Statement| it.text != "CONTAINS" && !it.text.starts_with("FORMAT(");
    let mut steps = Vec::from_iter(
        unit.actions()
            .filter(is_step)
            .map(|it| (it, tokens::of_action(&it.text))),
    );
    let mut is_stopping = false;
    for (statement, tokens) in steps.iter_mut().rev() {
        let is_output = ["PRINT", "WRITE("]
            .iter()
            .any(|it| statement.text.starts_with(it));
        if is_stopping && is_output && tokens.is_none() {
            *tokens = Some(vec![STOP.to_owned()]);
        }
        is_stopping = tokens.as_ref().is_some_and(|it| *it == [STOP]);
    }
    steps
}

/// The names that a unit's statements use, of whatever kind they are.
pub fn names(unit: &Unit) -> BTreeSet<String> {
    let of = |it: &Statement| {
        // Any other statement is a keyword and then a list.
        let list = || {
            tokens::of_expression(
                it.text
                    .trim_start_matches("PRINT")
                    .trim_start_matches("READ"),
            )
        };
        tokens::of_action(&it.text).unwrap_or_else(list)
    };
    unit.actions()
        .flat_map(of)
        .filter(|it| is_name(it))
        .collect()
}

impl<'u, 'a> Parts<'u, 'a> {
    pub fn of(all: &'u [Unit<'a>], roots: &[&'u Unit<'a>]) -> Self {
        let mut parts = Self {
            all,
            routines: Vec::new(),
            table: None,
        };
        let mut pending = Vec::from_iter(roots.iter().rev().copied());
        while let Some(unit) = pending.pop() {
            if !parts.has(unit) {
                parts.routines.push(unit);
                pending.extend(names(unit).iter().filter_map(|it| parts.helper(unit, it)));
            }
        }
        parts.table = parts.routines.iter().find_map(|unit| {
            let is_stream = |name: &str| {
                unit.entries
                    .iter()
                    .any(|it| it.arguments.last() == Some(&name))
            };
            let mut steps = steps(unit).into_iter().filter_map(|it| it.1);
            steps.find_map(|tokens| {
                let mut indexed = tokens
                    .windows(4)
                    .filter(|it| it[1] == "(" && is_name(&it[0]));
                indexed.find_map(|it| {
                    let owner = parts
                        .owner(unit, &it[0])
                        .filter(|owner| owner.is_array(&it[0]))?;
                    let is_assigned = tokens[0] == it[0] && !owner.is_argument(&it[0]);
                    let name = it[0].clone();
                    (is_stream(&it[2]) || is_assigned).then_some(Variable { name, owner })
                })
            })
        });
        parts
    }

    pub fn has(&self, unit: &Unit) -> bool {
        self.routines.iter().any(|it| it.extent == unit.extent)
    }

    /// The routine in this file that `unit` means by `name`.
    fn helper(&self, unit: &Unit, name: &str) -> Option<&'u Unit<'a>> {
        let is_data = unit.is_argument(name) || unit.is_array(name);
        let mut routines = self.all.iter().filter(|it| !it.is_interface && !is_data);
        routines.find(|it| it.entries.iter().any(|it| it.name == name))
    }

    /// A unit, and those in this file whose declarations it sees, the nearest first.
    pub fn scopes(&self, unit: &'u Unit<'a>) -> Vec<&'u Unit<'a>> {
        let (mut scopes, mut next) = (vec![unit], 0);
        while let Some(&scope) = scopes.get(next) {
            let modules = self
                .all
                .iter()
                .filter(|it| it.module_name().is_some_and(|it| scope.uses_module(it)));
            for outer in modules.chain(scope.host_in(self.all)) {
                scopes.extend(
                    scopes
                        .iter()
                        .all(|it| it.extent != outer.extent)
                        .then_some(outer),
                );
            }
            next += 1;
        }
        scopes
    }

    /// The unit that declares what `unit` means by `name`. A program need not declare its variables.
    pub fn owner(&self, unit: &'u Unit<'a>, name: &str) -> Option<&'u Unit<'a>> {
        let is_implicit = |it: &Unit| {
            it.extent != unit.extent && it.module_name().is_none() && names(it).contains(name)
        };
        (self.scopes(unit).into_iter()).find(|it| it.declares(name) || is_implicit(it))
    }

    /// The `BLOCK DATA` units that may hold the first values of the table.
    pub fn block_data(&self) -> impl Iterator<Item = &'u Unit<'a>> {
        let is_common = self
            .table
            .as_ref()
            .is_some_and(|it| it.owner.common_place(&it.name).is_some());
        self.all
            .iter()
            .filter(move |it| is_common && it.statements[0].text.starts_with("BLOCKDATA"))
    }

    /// The place of each statement that stops the program.
    pub fn guards(&self) -> Vec<String> {
        let actions = self.routines.iter().flat_map(|it| it.actions());
        let stops = |it: &&Statement| {
            tokens::of_action(&it.text).is_some_and(|it| it.iter().any(|it| it == STOP))
        };
        actions
            .filter(stops)
            .map(|it| it.place.to_string())
            .collect()
    }

    pub fn numbers(&self) -> Vec<f64> {
        let scopes = self.routines.iter().flat_map(|it| self.scopes(it));
        scopes
            .chain(self.block_data())
            .flat_map(Unit::numbers)
            .collect()
    }

    /// The variables that seem to be private constants. It is a doubt if the routines use anything but
    /// those, arithmetic, temporaries and their table.
    pub fn constants(&self) -> Result<Vec<Variable<'u, 'a>>, Doubt> {
        let (mut bodies, mut constants) = (Vec::new(), Vec::<Variable>::new());
        for &unit in &self.routines {
            let shares = self.scopes(unit).into_iter().flat_map(|it| &it.statements);
            if let Some(it) = shares
                .into_iter()
                .find(|it| it.text.starts_with("EQUIVALENCE("))
            {
                return Err(Doubt::outsider(it.place, "EQUIVALENCE"));
            }
            let mut body = Vec::new();
            for (statement, tokens) in steps(unit) {
                let Some(tokens) = tokens else {
                    return Err(Doubt::outsider(
                        statement.place,
                        &format!("`{}`", statement.written.trim()),
                    ));
                };
                body.extend(
                    tokens
                        .into_iter()
                        .chain([";".into()])
                        .map(|it| (it, statement.place)),
                );
            }
            bodies.push((unit, body));
        }
        let texts = Vec::from_iter(
            bodies
                .iter()
                .map(|it| Vec::from_iter(it.1.iter().map(|it| it.0.as_str()))),
        );
        for (index, (unit, body)) in bodies.iter().enumerate() {
            for (at, (name, place)) in body.iter().enumerate().filter(|it| is_name(&it.1.0)) {
                let owner = self.owner(unit, name).unwrap_or(unit);
                let is_own = owner.extent == unit.extent;
                let is_table = self.table.as_ref().is_some_and(|it| it.name == *name);
                let is_called = body[at + 1].0 == "(" || (at > 0 && body[at - 1].0 == "call");
                let is_result = unit.entries.iter().any(|it| it.result == name);
                let is_statement_function = || {
                    texts[index].windows(2).any(|it| it == [";", name]) || texts[index][0] == name
                };
                if is_table
                    || is_result
                    || owner.is_argument(name) && is_own
                    || owner.is_parameter(name)
                {
                    continue;
                } else if is_called && !owner.is_array(name) {
                    let is_known = self.helper(unit, name).is_some()
                        || (INTRINSICS.contains(&name.as_str()) && !unit.lists("EXTERNAL", name));
                    if !is_known && !is_statement_function() {
                        return Err(Doubt::outsider(place, name));
                    }
                    continue;
                }
                let is_shared = owner.common_place(name).is_some()
                    || (!is_own
                        && (!owner.hides(name) || self.users(owner, name).next().is_some()));
                let bodies = if is_own {
                    &texts[index..=index]
                } else {
                    &texts
                };
                let lasts = !is_own || owner.saves(name);
                // A flag can make every variable last. One that a subroutine is given may get its value there.
                let is_passed = || {
                    unit.actions()
                        .any(|it| it.text.contains("CALL") && words(&it.text).any(|it| it == name))
                };
                let usage = flow::use_of(name, bodies);
                if is_shared || (usage == Use::State && (lasts || !is_passed())) {
                    return Err(Doubt::outsider(place, &format!("the variable {name}")));
                }
                let is_known = constants
                    .iter()
                    .any(|it| it.name == *name && it.owner.extent == owner.extent);
                if usage == Use::Constant && lasts && !is_known && owner.declares(name) {
                    constants.push(Variable {
                        name: name.clone(),
                        owner,
                    });
                }
            }
        }
        Ok(constants)
    }

    /// The other units of the file that use the variable or the routine `name` of `owner`.
    pub fn users(&self, owner: &Unit, name: &str) -> impl Iterator<Item = &'u Unit<'a>> {
        self.all.iter().filter(move |unit| {
            let means_it = || match self.helper(unit, name) {
                Some(helper) => helper.extent == owner.extent,
                None => self
                    .owner(unit, name)
                    .is_some_and(|it| it.extent == owner.extent),
            };
            !self.has(unit)
                && unit.module_name().is_none()
                && names(unit).contains(name)
                && means_it()
        })
    }
}
