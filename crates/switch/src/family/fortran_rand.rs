//! Law and Kelton's Appendix 7A, in Fortran.

use super::description::{Family, Home, Language, Role, Routine, Table};
use super::lcgrand::LCGRAND;

pub static FORTRAN_RAND: Family = Family {
    name: "RAND",
    language: Language::Fortran,
    routines: &[
        Routine::new(Role::Draw, "float", "rand_", &["int *"]),
        Routine::new(Role::Set, "void", "randst_", &["int *", "int *"]),
        Routine::new(Role::Get, "int", "irandg_", &["int *"]),
    ],
    home: Home::Table(Table { name: "ZRNG" }),
    streams_of: LCGRAND.name,
    has_common_name: true,
    marks: LCGRAND.marks,
    multipliers: LCGRAND.multipliers,
    how_to_declare: "Declare `REAL RAND` there",
    how_to_name: "name its routines RAND, RANDST and IRANDG",
};
