//! Law and Kelton's Appendix 7A, in Fortran.

use super::description::{Family, Home, Language, Role, Routine, SeedArray};
use super::lcgrand::{LCGRAND, RECURRENCE};

pub static FORTRAN_RAND: Family = Family {
    name: "RAND",
    language: Language::Fortran,
    routines: &[
        Routine::new(Role::Draw, "float", "rand_", &["int *"]),
        Routine::new(Role::Set, "void", "randst_", &["int *", "int *"]),
        Routine::new(Role::Get, "int", "irandg_", &["int *"]),
    ],
    home: Home::Table(SeedArray { name: "ZRNG" }),
    streams_of: LCGRAND.name,
    has_common_name: true,
    marks: LCGRAND.marks,
    multipliers: LCGRAND.multipliers,
    trial: &[CALLS, RECURRENCE],
    how_to_declare: "Declare `REAL RAND` there",
    how_to_name: "name its routines RAND, RANDST and IRANDG",
};

const CALLS: &str = r#"
#define FIRST 1
#define USE_DRAW(side, stream) side(rand_)(&(int){stream})
#define USE_SET(side, seed, stream) side(randst_)(&(int){(int)(long long)seed[0]}, &(int){stream})
#define USE_GET(side, seed, stream) (seed[0] = side(irandg_)(&(int){stream}))
"#;
