//! Decides whether a program's copy of a generator is faithful, by running it beside simrng's.
//!
//! `source` cuts the copy out of its file as a `Specimen`, after it has made sure that the copy uses
//! nothing but its own seeds. Each condition in the specimen reports which way it went. The trial
//! then compares the two generators, and passes only if every condition went both ways. So an edit
//! that waits for one seed, or for the millionth draw, is a condition that was never met.

pub mod flow;

use crate::family::{self, Family, Home, PREFIX, Routine};

/// A specimen defines each of its routines with this before the classic name.
pub const OWN: &str = "simrng_own_";

/// Each line in which the trial speaks starts with this.
const MARK: &str = "@simrng ";

/// A copy of a generator that can be compiled by itself.
pub struct Specimen {
    pub family: &'static Family,
    pub text: String,
    /// The routines that it has, and the place of each. The first draws.
    pub routines: Vec<(&'static Routine, String)>,
    /// The place of each condition.
    pub conditions: Vec<String>,
    /// The place of each check that ends the program, and that the switched program will not have.
    pub lost_guards: Vec<String>,
    /// The numbers in its code, which are tried as seeds.
    pub numbers: Vec<f64>,
    /// C that comes before the family's trial.
    pub settings: String,
}

/// A reason not to trust a copy.
#[derive(Debug)]
pub struct Doubt {
    place: String,
    finding: String,
}

/// Holds trials for `source`, which starts no process itself.
pub trait Prover {
    fn doubt(&self, specimen: &Specimen) -> Option<Doubt>;
    /// Whether a copy is to be switched in spite of a doubt.
    fn overrules_doubts(&self) -> bool;
}

impl Doubt {
    pub fn edit(place: impl ToString, why: &str) -> Self {
        Self {
            place: place.to_string(),
            finding: format!("seems to have been edited: {why}"),
        }
    }

    /// The copy uses something that is no part of the original.
    pub fn outsider(place: impl ToString, what: &str) -> Self {
        Self::edit(place, &format!("it uses {what}, and simrng does not"))
    }

    pub fn untried(place: impl ToString, why: &str) -> Self {
        Self {
            place: place.to_string(),
            finding: format!("could not be compared with the original: {why}"),
        }
    }

    /// The copy is faithful, but not when it is compiled with `options`.
    pub fn options(place: impl ToString, options: &str) -> Self {
        Self {
            place: place.to_string(),
            finding: format!(
                "gives the original's numbers only if it is compiled without {options}"
            ),
        }
    }

    /// For a copy that is called `name`.
    pub fn sentence(&self, name: &str) -> String {
        format!("{}: this {name} {}.", self.place, self.finding)
    }
}

impl Specimen {
    pub fn place(&self) -> &str {
        &self.routines[0].1
    }

    /// The C program that holds the trial. It is linked with the specimen and with simrng.
    pub fn trial(&self) -> String {
        const MOST_NUMBERS: usize = 200;
        let mut numbers = Vec::from_iter(self.numbers.iter().filter(|it| it.abs() < 1e10));
        numbers.sort_by(|a, b| b.total_cmp(a));
        numbers.dedup();
        let numbers = numbers.iter().take(MOST_NUMBERS);
        let mut text = format!(
            "{}\n#define CONDITIONS {}\nstatic const double numbers[] = {{{}1}};\n",
            self.settings,
            self.conditions.len(),
            String::from_iter(numbers.map(|it| format!("{it:e}, ")))
        );
        let names = self.routines.iter().map(|it| format!("{:?}", it.0.name));
        text += &format!(
            "static const char *const routine_names[] = {{{}}};\n#define LOSES_GUARDS {}\n",
            Vec::from_iter(names).join(", "),
            self.lost_guards.len()
        );
        for routine in self.family.routines {
            let Routine { name, role, .. } = routine;
            let has_it = u8::from(self.routines.iter().any(|it| it.0 == routine));
            let parameters = routine.parameters.join(", ");
            text += &format!(
                "{}\n{} {OWN}{name}({parameters});\n#define HAS_{name} {has_it}\n",
                routine.declaration(),
                own_result(routine),
            );
            if *role != family::Role::Other {
                let role = format!("{role:?}").to_uppercase();
                text += &format!("#define {role} \"{name}\"\n#define HAS_{role} {has_it}\n");
            }
        }
        text += &format!("#define MARK \"\\n{MARK}\"\n");
        text += &format!("#define OWN(name) {OWN}##name\n#define OURS(name) {PREFIX}##name\n");
        text += include_str!("harness.c");
        text.extend(self.family.trial.iter().copied());
        if let Home::Table(_) = self.family.home {
            text += include_str!("table.c");
        }
        text
    }

    /// What follows from all that the trial printed.
    pub fn doubt(&self, printed: &str) -> Option<Doubt> {
        let printed = printed.replace('\r', "");
        let place_of = |name: &str| {
            let routine = self.routines.iter().find(|it| it.0.name == name);
            routine.map_or(self.place(), |it| &it.1)
        };
        let (mut own_text, mut has_passed) = ("", false);
        for statement in printed.split(MARK).skip(1) {
            let (line, text) = statement.split_once('\n').unwrap_or((statement, ""));
            match Vec::from_iter(line.splitn(3, ' '))[..] {
                ["doubt", routine, why] => return Some(Doubt::edit(place_of(routine), why)),
                ["condition", index, way] => {
                    let place = index
                        .parse()
                        .ok()
                        .and_then(|it: usize| self.conditions.get(it));
                    let why = format!(
                        "a condition on this line was {way} for every stream and seed that simrng \
                         tried, so what it does otherwise is not known"
                    );
                    return Some(Doubt::edit(place.map_or(self.place(), |it| it), &why));
                }
                ["own"] => own_text = text,
                ["ours", routine] if text != own_text => {
                    return Some(Doubt::edit(place_of(routine), "it prints other text"));
                }
                ["passed"] => has_passed = true,
                _ => {}
            }
        }
        (!has_passed).then(|| Doubt::edit(self.place(), "it crashed when simrng tried it"))
    }
}

/// The type that a specimen's version of `routine` returns. A draw must lose no bits on its way.
pub fn own_result(routine: &Routine) -> &'static str {
    match routine.role {
        family::Role::Draw => "double",
        _ => routine.result,
    }
}
