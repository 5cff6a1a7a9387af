//! What the compiler's flags say about Fortran source.

use crate::findings::finding::Type;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Form {
    /// Anything after this column is a comment.
    Fixed(usize),
    #[default]
    Free,
}

#[derive(Clone, Copy, Default)]
pub struct Dialect {
    pub form: Form,
    /// A function that returns a plain `REAL` returns 8 bytes.
    pub has_wide_reals: bool,
    /// It returns more than 8.
    pub has_huge_reals: bool,
    /// Lines that start with `!$` are code.
    pub has_openmp: bool,
    /// Lines that start with `D` are code.
    pub has_debug_lines: bool,
}

impl Dialect {
    /// What a function of the type `kind` returns.
    pub fn width(self, kind: &str) -> Type {
        match kind {
            _ if self.has_huge_reals => Type::Unknown,
            "REAL" if self.has_wide_reals => Type::Double,
            "REAL*4" | "REAL(4)" | "REAL(KIND=4)" if self.has_wide_reals => Type::Unknown,
            "REAL" | "REAL*4" | "REAL(4)" | "REAL(KIND=4)" => Type::Float,
            "DOUBLEPRECISION" | "REAL*8" | "REAL(8)" | "REAL(KIND=8)" => Type::Double,
            "REAL(KIND(1.D0))" | "REAL(KIND(1.0D0))" | "REAL(KIND(0D0))" => Type::Double,
            _ if kind.starts_with("REAL") => Type::Unknown,
            _ => Type::Integer,
        }
    }
}
