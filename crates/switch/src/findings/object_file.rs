//! What the symbols and bytes of an object file, a library or a program show.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use memchr::memmem;
use object::{Object, ObjectKind, ObjectSymbol};

use crate::family::unmoved::{SIGNS, Sign};
use crate::family::{self, FORTRAN_RAND, Family, Language, PREFIX, RNGSTREAMS, Role, Routine};
use crate::findings::finding::{Finding, Intent, Type};

/// gfortran's own `RAND`.
pub const INTRINSIC: &str = "_gfortran_rand";

/// Whether a file is an object file, an archive, a library or a program.
pub fn is_compiled(path: &Path) -> bool {
    #[rustfmt::skip]
    const STARTS: [&[u8]; 8] = [
        b"\x7fELF", b"!<arch>\n", b"!<thin>\n", b"BC\xc0\xde", b"\xde\xc0\x17\x0b",
        b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe\0\0\0\x02", b"MZ\x90\0",
    ];
    // Windows's object files start with only two fixed bytes.
    let is_named_object = path.extension().is_some_and(|it| it == "o" || it == "obj");
    let is_coff =
        |start: &[u8]| is_named_object && matches!(start, [0x64, 0x86, ..] | [0x4c, 0x01, ..]);
    let mut start = Vec::new();
    let read = |file: File| file.take(8).read_to_end(&mut start);
    path.is_file()
        && File::open(path).and_then(read).is_ok()
        && (STARTS.iter().any(|magic| start.starts_with(magic)) || is_coff(&start))
}

/// Whether many other generators have its name.
fn is_common(routine: &Routine) -> bool {
    routine.role == Role::Draw && routine.family().has_common_name
}

pub struct ObjectFile<'a> {
    bytes: &'a [u8],
    kind: Option<ObjectKind>,
    /// Names have no leading underscores, which some systems add.
    defined: BTreeSet<&'a str>,
    exported: Vec<&'a str>,
    imported: BTreeSet<&'a str>,
    /// Code for link-time optimisation has no symbols that can be read here.
    is_opaque: bool,
    /// Whether it still has all its symbols.
    is_unstripped: bool,
}

impl<'a> ObjectFile<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let parsed = object::File::parse(bytes).ok();
        let is_bitcode = bytes.starts_with(b"BC\xc0\xde") || bytes.starts_with(b"\xde\xc0\x17\x0b");
        let mut file = Self {
            bytes,
            kind: parsed.as_ref().map(Object::kind),
            defined: BTreeSet::new(),
            exported: Vec::new(),
            imported: BTreeSet::new(),
            is_opaque: is_bitcode,
            is_unstripped: parsed
                .as_ref()
                .is_some_and(|it| it.symbols().any(|it| it.is_local())),
        };
        for symbol in parsed
            .iter()
            .flat_map(|it| it.symbols().chain(it.dynamic_symbols()))
        {
            let name = symbol.name().unwrap_or_default().trim_start_matches('_');
            let name = name.split(['.', '@']).next().unwrap_or(name);
            if name == "gnu_lto_slim" {
                file.is_opaque = true;
            } else if symbol.is_undefined() {
                file.imported.insert(name);
            } else if symbol.kind() != object::SymbolKind::File {
                file.defined.insert(name);
                file.exported
                    .extend((symbol.is_global() && !symbol.is_weak()).then_some(name));
            }
        }
        file
    }

    pub fn is_linked(&self) -> bool {
        matches!(
            self.kind,
            Some(ObjectKind::Executable | ObjectKind::Dynamic)
        )
    }

    /// The other generators that it calls. An engine of C++ is known by the code that it left.
    pub fn other_generators(&self) -> impl Iterator<Item = &'static Sign> {
        let engines = SIGNS
            .iter()
            .filter(|it| it.is_engine() && it.symbol.ends_with("_engine"));
        let is_present = |it: &&Sign| {
            self.defined
                .range("Z".."[")
                .any(|name| name.contains(it.symbol))
        };
        let called = self.imported.iter().filter_map(|it| Sign::of(it));
        called
            .filter(|it| !it.is_engine())
            .chain(engines.filter(is_present))
    }

    /// Its own functions that have the name of such a generator.
    pub fn namesakes(&self) -> impl Iterator<Item = &'static Sign> {
        self.exported.iter().filter_map(|it| Sign::of(it))
    }

    /// Whether it uses a variable or a function of another file, by its name in C, C++ or Fortran.
    pub fn reaches(&self, name: &str) -> bool {
        let (mangled, lower) = (format!("{}{name}", name.len()), name.to_lowercase());
        let is_it = |it: &&str| {
            *it == name
                || (it.starts_with('Z') && it.contains(&mangled))
                || it.strip_suffix('_') == Some(&lower)
                || it.split_once("_MOD_").is_some_and(|it| it.1 == lower)
        };
        self.imported.iter().any(is_it)
            || (self.is_opaque && (self.has_word(name) || self.has_word(&format!("_MOD_{lower}"))))
    }

    pub fn is_opaque(&self) -> bool {
        self.is_opaque
    }

    pub fn contains(&self, text: &str) -> bool {
        memmem::find(self.bytes, text.as_bytes()).is_some()
    }

    /// Whether it holds simrng, or calls it. This is true of a stripped program too.
    pub fn uses_simrng(&self) -> bool {
        let is_ours = |name: &&str| name.starts_with("simrng_");
        self.imported.iter().any(is_ours)
            || (self.is_opaque && (self.contains(PREFIX) || self.contains("simrng_lcgrand_double")))
            || (self.is_linked() && self.contains("simrng report"))
    }

    /// Whether a linked program calls gfortran's own `RAND`, if that can be seen.
    pub fn calls_intrinsic(&self) -> Option<bool> {
        self.contains("_gfortran_")
            .then(|| self.has_word(INTRINSIC))
    }

    /// Whether its symbols show that it neither holds nor calls any function of `family`.
    pub fn lacks(&self, family: &'static Family) -> bool {
        let mut names = self.names(&self.defined).chain(self.names(&self.imported));
        // Fortran that is built with -fno-underscoring calls the C library's `rand`.
        let is_plain_rand = family == &FORTRAN_RAND && self.imported.contains("rand");
        self.is_unstripped && !is_plain_rand && names.all(|it| it.1 != family)
    }

    pub fn holds_a_copy(&self) -> bool {
        self.findings("")
            .iter()
            .any(|it| matches!(it, Finding::Kept(_)))
    }

    /// Whether the linker has left this member of an archive out of `program`.
    pub fn is_absent_from(&self, program: &Self) -> bool {
        program.is_unstripped
            && !self.is_opaque
            && !self.exported.is_empty()
            && !self
                .exported
                .iter()
                .any(|name| program.defined.contains(name))
    }

    /// The generator whose default seeds it holds, if it has no classic name to explain them.
    pub fn unexplained_seeds(&self) -> Option<&'static Family> {
        let has = |bytes: &[u8]| memmem::find(self.bytes, bytes).is_some();
        let tables = || family::written_in(Language::C).filter_map(|it| Some((it, it.table()?)));
        let (family, _) = tables().find(|(family, _)| {
            let mut marks = family.marks.iter();
            marks.clone().all(|it| has(&it.to_le_bytes()))
                || marks.all(|&it| has(&f64::from(it).to_le_bytes()))
        })?;
        let is_table = |name: &&str| tables().any(|(_, table)| name.starts_with(table.name));
        let is_explained = self.names(&self.imported).next().is_some()
            || (self.exported.iter().all(is_table) && !self.exported.is_empty());
        (!is_explained && !self.uses_simrng()).then_some(family)
    }

    /// The classic functions among `symbols`, by their C, C++ or Fortran names.
    fn names(
        &self,
        symbols: &BTreeSet<&str>,
    ) -> impl Iterator<Item = (&'static str, &'static Family)> {
        let routines = family::routines().map(|it| (it.name, it.family()));
        let all = routines.chain([("RngStream", &RNGSTREAMS)]);
        all.filter(move |(name, _)| {
            let mangled = format!("{}{name}", name.len());
            let mut cxx = symbols.range("Z".."[");
            symbols.contains(name) || cxx.any(|it| it.contains(&mangled))
        })
    }

    fn has_word(&self, word: &str) -> bool {
        memmem::find_iter(self.bytes, word.as_bytes()).any(|at| {
            let next = self.bytes.get(at + word.len());
            let is_start =
                word.starts_with('_') || at == 0 || !self.bytes[at - 1].is_ascii_alphabetic();
            is_start && !next.is_some_and(|next| next.is_ascii_alphanumeric() || *next == b'_')
        })
    }

    /// The findings about a file called `name` that was not compiled through a wrapper.
    pub fn findings(&self, name: &str) -> Vec<Finding> {
        const REMEDY: &str = "Remove it, as `make clean` does, and build again with its compiler called by name, such as gcc.";
        if self.uses_simrng() {
            let mut findings = vec![Finding::NamesSimrng];
            findings.extend(
                self.imported
                    .contains("simrng_seed")
                    .then_some(Finding::TakesSeeds),
            );
            if self.imported.iter().any(|it| it.starts_with(PREFIX)) {
                findings.push(Finding::Unproven(format!(
                    "{name} was switched by an earlier build, and nothing shows that its copy was faithful. {REMEDY}"
                )));
            }
            return findings;
        }
        let mut findings = Vec::new();
        let defined = Vec::from_iter(self.names(&self.defined));
        let seeds = self.unexplained_seeds();
        let is_hidden = || {
            let mut routines = family::routines().filter(|it| !is_common(it));
            self.contains("RngStream") || routines.any(|it| self.contains(it.name))
        };
        match (&defined[..], seeds) {
            ([(function, family)], None) if Routine::named(function).is_some_and(is_common) => findings.push(Finding::Namesake {
                family,
                place: name.to_owned(),
            }),
            ([(function, _), ..], _) => findings.push(Finding::Kept(format!(
                "{name} holds its own {function}, and was not compiled through simrng build. {REMEDY}"
            ))),
            (_, Some(family)) => findings.push(Finding::Kept(format!(
                "{name} holds the default seeds of {family}, so it seems to have a copy under \
                 another name, and it was not compiled through simrng build. {REMEDY}"
            ))),
            _ if self.is_opaque && is_hidden() => findings.push(Finding::Kept(format!(
                "{name} may hold its own generator, and was not compiled through simrng build. {REMEDY}"
            ))),
            _ => {}
        }
        findings.extend(self.names(&self.imported).map(|(_, family)| Finding::Call {
            family,
            place: name.to_owned(),
            expects: Type::Unseen,
        }));
        if self.has_word(INTRINSIC) && !self.is_linked() {
            findings.push(Finding::IntrinsicCall {
                place: name.to_owned(),
                intent: Intent::Unclear,
            });
        }
        if self.imported.contains("dlopen") && !self.is_linked() {
            findings.push(Finding::LoadsPlugIns);
        }
        findings
    }
}
