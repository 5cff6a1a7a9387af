//! Decides, from all the findings about a program, whether it was switched.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::family::unmoved::{RANDOM_NUMBER, RANDOM_SEED};
use crate::family::{FAMILIES, FORTRAN_RAND, Family, Language};
use crate::findings::finding::{Finding, Intent, Type, calls, intrinsic_call, switched};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum State {
    /// It has none of the classic generators.
    Unrelated,
    Switched,
    /// It draws from simrng, but there is a reason to think that its numbers have changed.
    Doubtful,
    /// It was doubtful, and the user has accepted that.
    Accepted,
    NotSwitched,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Judgement {
    pub state: State,
    /// What now draws from simrng.
    pub switches: Vec<String>,
    /// Why the state is `Doubtful` or `NotSwitched`.
    pub reasons: Vec<String>,
    /// Copies that were switched although they did not pass their trial. No check lifts these doubts.
    pub edits: Vec<String>,
    pub notes: Vec<String>,
    /// Whether its own build links simrng, with no help from a wrapper.
    pub links_simrng: bool,
    pub is_part: bool,
    /// Calls of other generators. They spoil replications, but are no cause of a failed check.
    other_generators: Vec<String>,
}

/// What is being judged.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// An object file or a library, which may leave its calls for others to serve.
    Part,
    Program,
}

impl Judgement {
    /// `uses_simrng` says whether the file that was made really holds or calls simrng.
    pub fn new(findings: &[Finding], subject: Subject, uses_simrng: bool) -> Self {
        let (failures, doubts) = (failures(findings, subject, uses_simrng), doubts(findings));
        let switches = if uses_simrng {
            switches(findings)
        } else {
            Vec::new()
        };
        let edits = unique(edits(findings, subject));
        let (state, reasons) = match (&failures[..], &switches[..]) {
            ([_, ..], _) => (State::NotSwitched, failures),
            (_, []) => (State::Unrelated, Vec::new()),
            _ if doubts.is_empty() && edits.is_empty() => (State::Switched, Vec::new()),
            _ => (State::Doubtful, doubts),
        };
        let can_be_replicated = matches!(state, State::Switched | State::Doubtful);
        let others = findings
            .iter()
            .filter_map(|it| other_generator(it, findings));
        Self {
            other_generators: unique(others.filter(|_| can_be_replicated)),
            links_simrng: findings.contains(&Finding::NamesSimrng),
            is_part: subject == Subject::Part,
            state,
            switches,
            reasons: unique(reasons),
            edits,
            notes: unique(findings.iter().filter_map(note)),
        }
    }

    /// A judgement that rests on one reason alone.
    pub fn not_switched(reason: String) -> Self {
        Self::new(&[Finding::Kept(reason)], Subject::Program, false)
    }

    /// Makes the places in `folder` relative to it. CMake gives compilers absolute paths.
    pub fn shorten(&mut self, folder: &Path) {
        let start = folder.join("").display().to_string();
        let lists = [
            &mut self.switches,
            &mut self.reasons,
            &mut self.edits,
            &mut self.notes,
            &mut self.other_generators,
        ];
        for line in lists
            .into_iter()
            .flatten()
            .filter(|_| folder.parent().is_some())
        {
            *line = line.replace(&start, "");
        }
    }

    /// Whether the program or library draws only from simrng, with or without a doubt.
    pub fn draws_from_simrng(&self) -> bool {
        matches!(
            self.state,
            State::Switched | State::Doubtful | State::Accepted
        )
    }

    /// Its lines, for a file called `name`.
    pub fn describe(&self, name: &str) -> String {
        let switches = self.switches.join(", ");
        let first = match self.state {
            State::Unrelated => {
                format!("{name}: built as before. It has no lcgrand, mrand, RAND or RngStreams.")
            }
            State::Switched => format!("{name}: switched to simrng: {switches}."),
            State::Accepted => format!(
                "{name}: switched to simrng, with the doubts that you accepted: {switches}."
            ),
            State::Doubtful => format!(
                "{name}: draws from simrng in {switches}, but its numbers may have changed."
            ),
            State::NotSwitched if switches.is_empty() => format!("{name}: not switched."),
            State::NotSwitched => {
                format!("{name}: not switched in full. Only this draws from simrng: {switches}.")
            }
        };
        let details = self.reasons.iter().chain(&self.edits).chain(&self.notes);
        let details = details.chain(&self.other_generators);
        details.fold(first, |text, line| format!("{text}\n  {line}"))
    }
}

fn unique(lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut seen = Vec::new();
    for line in lines {
        if !seen.contains(&line) {
            seen.push(line);
        }
    }
    seen
}

fn switches(findings: &[Finding]) -> Vec<String> {
    let switches = unique(findings.iter().filter_map(|finding| match finding {
        Finding::Switched(it) => Some(format!("{} at {}", it.name, it.place)),
        Finding::Supplied(family) => Some(format!("{family} (it has no copy of its own)")),
        Finding::IntrinsicCaptured => Some("the calls that went to gfortran's own RAND".into()),
        _ => None,
    }));
    match switches.is_empty()
        && findings
            .iter()
            .any(|it| matches!(it, Finding::NamesSimrng | Finding::TakesSeeds))
    {
        true => vec!["it already calls the library".to_owned()],
        false => switches,
    }
}

fn note(finding: &Finding) -> Option<String> {
    match finding {
        Finding::Namesake { family, place } => Some(format!(
            "{place}: this {family} was left alone, because it does not look like the textbook's, \
             which takes a stream number."
        )),
        Finding::LostGuard(place) => Some(format!(
            "{place}: this check ended the program, and simrng's own check takes its place. That \
             one stops at a stream that does not exist, but may only warn of a seed that is not valid."
        )),
        Finding::IntrinsicCaptured => Some(
            "The program has no EXTERNAL RAND, so without simrng gfortran calls a RAND of its own, \
             which gives other numbers than the textbook's."
                .to_owned(),
        ),
        _ => None,
    }
}

fn other_generator(finding: &Finding, findings: &[Finding]) -> Option<String> {
    let Finding::OtherGenerator { place, function } = finding else {
        return None;
    };
    let verb = if function.contains([':', '\'']) && !function.ends_with("RAND") {
        "uses"
    } else {
        "calls"
    };
    let start = format!("{place} also {verb} {function}");
    let unchanged = match function.as_str() {
        _ if findings.contains(&Finding::TakesSeeds) => {
            return Some(format!(
                "{start}. Replications change its numbers only if its seed is from simrng_seed()."
            ));
        }
        RANDOM_SEED => {
            ", which uses another generator. If that gives RANDOM_NUMBER a fixed seed, replications do not change"
        }
        RANDOM_NUMBER => {
            ", which is another generator. If it has a fixed seed, replications do not change"
        }
        _ if verb == "uses" => ". Replications do not change",
        _ => ", which uses another generator. Replications do not change",
    };
    Some(format!(
        "{start}{unchanged} its numbers, so the error bars of simrng run will be wrong. Seed that \
         generator from simrng_seed(), or draw those numbers from an unused stream of simrng."
    ))
}

fn edits(findings: &[Finding], subject: Subject) -> impl Iterator<Item = String> {
    findings.iter().filter_map(move |finding| match finding {
        Finding::Unproven(why) => Some(why.clone()),
        Finding::Piece { routine, place } if subject == Subject::Program && !findings.contains(&Finding::Tried(routine.clone())) => Some(format!(
            "{place}: this {routine} could not be compared with the original, since the function \
             that draws is in another file."
        )),
        _ => None,
    })
}

/// Whether simrng serves the calls of `family`.
pub fn is_served(findings: &[Finding], family: &'static Family) -> bool {
    switched(findings).any(|it| it.family == family)
        || findings.contains(&Finding::Supplied(family))
}

fn failures(findings: &[Finding], subject: Subject, uses_simrng: bool) -> Vec<String> {
    let mut failures = Vec::from_iter(findings.iter().filter_map(|finding| match finding {
        Finding::Kept(why) => Some(why.clone()),
        _ => None,
    }));
    let calls_simrng_itself = uses_simrng && findings.contains(&Finding::NamesSimrng);
    if subject == Subject::Program && failures.is_empty() && !calls_simrng_itself {
        let is_unserved = |family: &&'static Family| !uses_simrng || !is_served(findings, family);
        let unserved = FAMILIES.into_iter().filter(is_unserved);
        failures.extend(unserved.filter_map(|family| unserved_call(findings, family)));
    }
    failures.extend(
        FAMILIES
            .into_iter()
            .filter_map(|it| wrong_type(findings, it)),
    );
    failures
}

/// A call that the linker has served from somewhere unknown.
fn unserved_call(findings: &[Finding], family: &'static Family) -> Option<String> {
    let has_namesake = (findings.iter())
        .any(|it| matches!(it, Finding::Namesake { family: other, .. } if *other == family));
    let is_classic = |&(_, expects): &(&str, Type)| {
        !family.has_common_name || (!has_namesake && matches!(expects, Type::Float | Type::Double))
    };
    let (place, _) = calls(findings, family).find(is_classic)?;
    let flag = match family.language {
        Language::Fortran => ", and without -fno-underscoring",
        Language::C => "",
    };
    Some(format!(
        "{place} uses {family}, but its definition is not in any file that was compiled through \
         simrng build. Build the file or library that defines it in the same way{flag}."
    ))
}

/// A caller that expects another type than the copy returns reads garbage, with simrng or without.
fn wrong_type(findings: &[Finding], family: &'static Family) -> Option<String> {
    let copies = || switched(findings).filter(|it| it.family == family && it.returns.is_some());
    let copy = copies().next()?;
    let (place, _) = calls(findings, family).find(|&(_, expects)| {
        matches!(expects, Type::Float | Type::Double | Type::Integer)
            && !copies().any(|it| [Some(expects), Some(Type::Unknown)].contains(&it.returns))
    })?;
    let right = match (family.language, copy.returns) {
        (Language::Fortran, Some(Type::Float)) => "REAL",
        (Language::Fortran, _) => "DOUBLE PRECISION",
        (_, Some(Type::Float)) => "float",
        _ => "double",
    };
    Some(format!(
        "{place} takes the result of {family} as another type than the copy at {} returns, so it \
         reads garbage. Declare it there as `{right} {family}`.",
        copy.place
    ))
}

fn doubts(findings: &[Finding]) -> Vec<String> {
    let is_table = |array| switched(findings).any(|it| it.ways_in.contains(array));
    let setters = unique(switched(findings).map(|it| it.family.setter_name())).join(" or ");
    let mut doubts = Vec::from_iter(findings.iter().filter_map(|finding| match finding {
        Finding::UsesCommon { array, .. } if !is_table(array) => None,
        Finding::UsesOldSeeds { name, place } | Finding::UsesCommon { name, place, .. } => {
            Some(format!(
                "{place}: {name} uses the copy's own table of seeds, which no longer decides the \
             numbers. Make it call the setter or the getter, such as {setters}, instead."
            ))
        }
        _ => None,
    }));
    for family in FAMILIES {
        let copies =
            Vec::from_iter(switched(findings).filter(|it| it.family.streams_of == family.name));
        let family = copies.first().map_or(family, |it| it.family);
        let copies = copies.into_iter();
        let copies = unique(copies.filter_map(|it| it.seeds.clone()));
        if copies.len() > 1 {
            doubts.push(format!(
                "It had {} copies of {family}, each with seeds of its own, and they now share one \
                 set: {}. Keep one copy, and give each use a stream of its own.",
                copies.len(),
                copies.join(", ")
            ));
        }
    }
    doubts
}

/// Whether the program's calls of gfortran's own `RAND` were meant for the textbook's. It is an
/// error if only some of them were, since they cannot be told apart when the program is linked.
pub fn wants_intrinsic_captured(findings: &[Finding]) -> Result<bool, String> {
    let has_copy = is_served(findings, &FORTRAN_RAND);
    let unclear = intrinsic_call(findings, Intent::Unclear).filter(|_| has_copy);
    let has_another = |it: &Finding| {
        matches!(it, Finding::Kept(_))
            || matches!(it, Finding::Namesake { family, .. } if *family == &FORTRAN_RAND)
    };
    let wanted = intrinsic_call(findings, Intent::Stream).or(unclear);
    match (wanted, intrinsic_call(findings, Intent::Intrinsic)) {
        (Some(_), None) => Ok(!findings.iter().any(has_another)),
        (Some(place), Some(other)) if has_copy => Err(format!(
            "{place} calls gfortran's own RAND, and not the program's, and {other} seems to do so \
             on purpose. Add `EXTERNAL RAND` to each routine that wants the textbook's."
        )),
        _ => Ok(false),
    }
}
