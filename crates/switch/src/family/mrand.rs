//! Law and Kelton's Appendix 7B: MRG32k3a, with streams that are numbered from 0 to 10000.

use super::description::{Family, Home, Language, Role, Routine, Table};

pub static MRAND: Family = Family {
    name: "mrand",
    language: Language::C,
    routines: &[
        Routine::new(Role::Draw, "double", "mrand", &["int"]),
        Routine::new(Role::Set, "void", "mrandst", &["double *", "int"]),
        Routine::new(Role::Get, "void", "mrandgt", &["double *", "int"]),
    ],
    home: Home::Table(Table { name: "drng" }),
    streams_of: "mrand",
    has_common_name: true,
    marks: &[1_772_212_344, 1_374_954_571, 2_377_447_708],
    multipliers: &[1_403_580, 810_728, 527_612, 1_370_589],
    how_to_declare: "Declare `double mrand(int)` there",
    how_to_name: "name its functions mrand, mrandst and mrandgt",
};
