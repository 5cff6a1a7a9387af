//! Law and Kelton's Appendix 7A, in C.

use super::description::{Family, Home, Language, Role, Routine, Table};

pub static LCGRAND: Family = Family {
    name: "lcgrand",
    language: Language::C,
    routines: &[
        Routine::new(Role::Draw, "float", "lcgrand", &["int"]),
        Routine::new(Role::Set, "void", "lcgrandst", &["long", "int"]),
        Routine::new(Role::Get, "long", "lcgrandgt", &["int"]),
    ],
    home: Home::Table(Table { name: "zrng" }),
    streams_of: "lcgrand",
    has_common_name: false,
    marks: &[1_973_272_912, 281_629_770],
    multipliers: &[24112, 26143],
    how_to_declare: "Declare `float lcgrand(int)` and `void lcgrandst(long, int)` there",
    how_to_name: "name its functions lcgrand, lcgrandst and lcgrandgt",
};
