//! What is learnt about the generators in a source file, an object file or a library.

use serde::{Deserialize, Serialize};

use crate::family::Family;

/// A place is a file and a line, such as `simlib.c:812`, or the name of an object file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Finding {
    /// The function that draws from a copy now calls simrng.
    Switched(Switched),
    /// Some function now calls simrng, so the library must be linked.
    Rewritten,
    /// A copy is still in use. The text gives its place, its name and the remedy.
    Kept(String),
    /// A copy was switched although it did not pass its trial. The text gives the place and the cause.
    Unproven(String),
    /// The place of a check of the copy's that ended the program, and is not in the switched code.
    LostGuard(String),
    /// This routine of a copy has been on trial.
    Tried(String),
    /// A routine was switched in a file that lacks the rest of its copy, so another must try it.
    Piece { routine: String, place: String },
    /// Fortran code uses an array in `COMMON`, which is known by its block and its position.
    UsesCommon {
        array: String,
        name: String,
        place: String,
    },
    /// Code touches the seeds of a copy, which no longer matter once the copy is switched.
    UsesOldSeeds { name: String, place: String },
    /// A function has a classic name, but is another generator.
    Namesake {
        family: &'static Family,
        place: String,
    },
    /// A call of a classic function, with the type that the caller expects.
    Call {
        family: &'static Family,
        place: String,
        expects: Type,
    },
    /// A Fortran call of `RAND` with no `EXTERNAL RAND`, which gfortran sends to its own generator.
    IntrinsicCall { place: String, intent: Intent },
    /// The program has no copy, so simrng supplies the function.
    Supplied(&'static Family),
    /// Calls of gfortran's own `RAND` go to simrng.
    IntrinsicCaptured,
    /// The class `RngStream` was given a new member, so every file that uses it must be compiled
    /// through the wrapper.
    GrownClass,
    /// The code includes a header of simrng's, or asks for its library.
    NamesSimrng,
    /// The code may load a shared library that also uses simrng.
    LoadsPlugIns,
    /// The code calls `simrng_seed`.
    TakesSeeds,
    /// A source uses a generator that simrng does not replace, such as C's `rand`.
    Uses(String),
    /// The program defines a function that has the name of such a generator.
    OwnFunction(String),
    /// A link has found that such a generator is really in use, and in which of its files.
    OtherGenerator { place: String, function: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Switched {
    pub family: &'static Family,
    pub name: String,
    pub place: String,
    /// What it returns, if other files can call it by its classic name.
    pub returns: Option<Type>,
    /// Tells its seeds from those of other copies, if anything can draw from them. A `static` copy
    /// in a header has other seeds in each file that includes it.
    pub seeds: Option<String>,
    /// The names by which other files could reach its seeds.
    pub ways_in: Vec<String>,
}

/// The result of a function that draws, or for another function, whether it has the original's type.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Type {
    Float,
    Double,
    /// No kind of real number.
    Integer,
    Original,
    Edited,
    /// The source does not show it plainly.
    Unknown,
    /// The caller was not compiled through the wrapper.
    Unseen,
}

/// What the argument of a call of `RAND` seems to mean.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Intent {
    /// The textbook's stream number, as in `RAND(1)` or `RAND(ISTRM)`.
    Stream,
    /// gfortran's own generator is wanted, as in `RAND(0)` or after `CALL SRAND`.
    Intrinsic,
    Unclear,
}

pub fn switched(findings: &[Finding]) -> impl Iterator<Item = &Switched> {
    findings.iter().filter_map(|finding| match finding {
        Finding::Switched(switched) => Some(switched),
        _ => None,
    })
}

/// The place of each call of `family`, and the type that it expects.
pub fn calls<'a>(
    findings: &'a [Finding],
    wanted: &'static Family,
) -> impl Iterator<Item = (&'a str, Type)> {
    findings.iter().filter_map(move |finding| match finding {
        Finding::Call {
            family,
            place,
            expects,
        } if *family == wanted => Some((place.as_str(), *expects)),
        _ => None,
    })
}

/// The place of the first call of gfortran's `RAND` that has this intent.
pub fn intrinsic_call(findings: &[Finding], wanted: Intent) -> Option<&str> {
    findings.iter().find_map(|finding| match finding {
        Finding::IntrinsicCall { place, intent } if *intent == wanted => Some(place.as_str()),
        _ => None,
    })
}

/// A copy that has the classic seeds or multipliers, but could not be recognised as a whole.
pub fn renamed_copy(place: &str, name: &str, family: &'static Family) -> Finding {
    let remedy = family.how_to_name;
    Finding::Kept(format!(
        "{place}: {name} looks like a copy of {family} under another name, and is still in use. \
         To switch it, {remedy}, with the original's arguments."
    ))
}
