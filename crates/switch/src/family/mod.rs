//! The families of legacy calls. Each is described in one file, and listed in `FAMILIES`.

mod description;
mod fortran_rand;
mod lcgrand;
mod mrand;
mod rngstreams;
pub mod unmoved;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use self::description::{Family, Home, Language, PREFIX, Role, Routine};
pub use self::fortran_rand::FORTRAN_RAND;
pub use self::rngstreams::{RNGSTREAMS, SEED, STREAM};

pub static FAMILIES: [&Family; 4] = [&lcgrand::LCGRAND, &mrand::MRAND, &FORTRAN_RAND, &RNGSTREAMS];

/// The families that are written in `language`.
pub fn written_in(language: Language) -> impl Iterator<Item = &'static Family> {
    (FAMILIES.into_iter()).filter(move |it| it.language == language)
}

/// The routines of every family.
pub fn routines() -> impl Iterator<Item = &'static Routine> + Clone {
    FAMILIES.into_iter().flat_map(|it| it.routines)
}

impl Routine {
    pub fn named(name: &str) -> Option<&'static Self> {
        routines().find(|routine| routine.name == name)
    }

    pub fn family(&self) -> &'static Family {
        let family = FAMILIES.into_iter().find(|it| it.routines.contains(self));
        family.expect("every routine is in a listed family")
    }
}

/// Findings hold a family by its name.
impl Serialize for Family {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.name)
    }
}

impl<'de> Deserialize<'de> for &'static Family {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let name = String::deserialize(from)?;
        let family = FAMILIES.into_iter().find(|it| it.name == name);
        family.ok_or_else(|| D::Error::custom("no such family"))
    }
}
