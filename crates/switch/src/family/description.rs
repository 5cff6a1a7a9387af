//! What the description of a family holds.

use std::fmt;

/// The libraries that are linked into a switched program put this before each classic name.
pub const PREFIX: &str = "simrng_build_";

/// Legacy calls that share their seeds, and so must be switched together.
#[derive(Debug)]
pub struct Family {
    /// The name by which users know it.
    pub name: &'static str,
    pub language: Language,
    pub routines: &'static [Routine],
    pub home: Home,
    /// The family whose streams it draws from in simrng. Most name themselves.
    pub streams_of: &'static str,
    /// Whether other generators often have the name of its draw.
    pub has_common_name: bool,
    /// Numbers that a copy holds under any name, such as its first default seeds.
    pub marks: &'static [u32],
    /// The multipliers of the original.
    pub multipliers: &'static [u32],
    /// The C that compares a copy with simrng, in parts. It follows `proof/harness.c`. A family
    /// with a table only gives the macros and the seeds that `proof/table.c` asks for.
    pub trial: &'static [&'static str],
    /// What to tell a caller that declares it wrongly.
    pub how_to_declare: &'static str,
    /// What to tell the owner of a copy that has other names.
    pub how_to_name: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    /// Or C++.
    C,
    Fortran,
}

/// Where a program's own copy keeps its seeds.
#[derive(Debug, PartialEq)]
pub enum Home {
    /// In one array, with a row for each stream.
    Table(SeedArray),
    /// In objects that the program makes, one for each stream.
    Objects,
}

#[derive(Debug, PartialEq)]
pub struct SeedArray {
    /// The original's name for it, by which another file may reach it.
    pub name: &'static str,
}

/// A function of a family, as the linker knows it.
#[derive(Debug, PartialEq)]
pub struct Routine {
    pub role: Role,
    pub result: &'static str,
    pub name: &'static str,
    pub parameters: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// It gives a stream's next number.
    Draw,
    /// It sets a stream's seed.
    Set,
    /// It reads a stream's seed.
    Get,
    Other,
}

impl Family {
    pub fn table(&self) -> Option<&SeedArray> {
        match &self.home {
            Home::Table(table) => Some(table),
            Home::Objects => None,
        }
    }

    pub fn routine(&self, role: Role) -> Option<&'static Routine> {
        self.routines.iter().find(|it| it.role == role)
    }

    /// The name by which a program sets its seeds.
    pub fn setter_name(&self) -> String {
        let is_setter = |it: &&Routine| it.role == Role::Set || it.name.ends_with("SetPackageSeed");
        let setter = self.routines.iter().find(is_setter).expect("it has seeds");
        match self.language {
            Language::C => setter.name.to_owned(),
            Language::Fortran => setter.fortran_name(),
        }
    }

    /// Whether `numbers` give away a copy.
    pub fn is_marked_by(&self, numbers: &[f64]) -> bool {
        (self.marks.iter()).all(|&mark| numbers.contains(&mark.into()))
    }
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name)
    }
}

impl Routine {
    pub const fn new(
        role: Role,
        result: &'static str,
        name: &'static str,
        parameters: &'static [&'static str],
    ) -> Self {
        Self {
            role,
            result,
            name,
            parameters,
        }
    }

    /// The C declaration of simrng's version, which replaces it.
    pub fn declaration(&self) -> String {
        let Self { name, result, .. } = self;
        format!("{result} {PREFIX}{name}({});", self.parameters.join(", "))
    }

    /// Its name in Fortran source.
    pub fn fortran_name(&self) -> String {
        self.name.trim_end_matches('_').to_uppercase()
    }
}
