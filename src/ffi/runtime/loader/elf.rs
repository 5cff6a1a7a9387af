//! Reads the ELF files that the loader has mapped: the program and its shared libraries.
//!
//! It reads only memory, so it also works in a `-static` program and during exit.

use std::ffi::{CStr, c_int, c_void};

#[cfg(target_pointer_width = "32")]
use libc::{Elf32_Phdr as Segment, Elf32_Sym as Symbol};
#[cfg(target_pointer_width = "64")]
use libc::{Elf64_Phdr as Segment, Elf64_Sym as Symbol};

const WORD: usize = size_of::<usize>();

// Tags of the dynamic section.
const DT_PLTRELSZ: usize = 2;
const DT_STRTAB: usize = 5;
const DT_SYMTAB: usize = 6;
const DT_RELA: usize = 7;
const DT_RELASZ: usize = 8;
const DT_REL: usize = 17;
const DT_RELSZ: usize = 18;
const DT_PLTREL: usize = 20;
const DT_JMPREL: usize = 23;

/// A loaded file. It stays loaded for as long as it is borrowed.
pub(super) struct Object<'a> {
    /// Empty for the program itself.
    pub path: &'a CStr,
    base: usize,
    segments: &'a [Segment],
}

/// A place where an object keeps the address of a symbol that the loader looks up for it.
pub(super) struct Import<'a> {
    pub name: &'a CStr,
    symbol: &'a Symbol,
    base: usize,
    offset: usize,
}

/// Visits every loaded object, in the order in which they were loaded.
pub(super) fn each_object(mut visit: impl FnMut(&Object)) {
    unsafe extern "C" fn call(info: *mut libc::dl_phdr_info, _: usize, data: *mut c_void) -> c_int {
        // SAFETY: the loader describes a live object, and passes on `data` from below.
        unsafe {
            let info = &*info;
            let is_named = !info.dlpi_name.is_null();
            (*data.cast::<&mut dyn FnMut(&Object)>())(&Object {
                path: if is_named {
                    CStr::from_ptr(info.dlpi_name)
                } else {
                    c""
                },
                base: info.dlpi_addr as usize,
                segments: std::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()),
            });
        }
        0
    }
    let mut visit: &mut dyn FnMut(&Object) = &mut visit;
    // SAFETY: `call` expects this type of data.
    unsafe { libc::dl_iterate_phdr(Some(call), (&raw mut visit).cast()) };
}

impl<'a> Object<'a> {
    /// The start, size and alignment of each segment of one kind.
    fn segments(&self, kind: u32) -> impl Iterator<Item = (usize, usize, usize)> {
        let of_kind = self.segments.iter().filter(move |it| it.p_type == kind);
        of_kind.map(|it| {
            let start = self.base.wrapping_add(it.p_vaddr as usize);
            (start, it.p_memsz as usize, it.p_align as usize)
        })
    }

    pub fn contains(&self, address: usize) -> bool {
        self.segments(libc::PT_LOAD)
            .any(|(start, size, _)| address.wrapping_sub(start) < size)
    }

    /// The contents of the first note that has the given owner.
    pub fn note(&self, owner: &CStr) -> Option<&'a [u8]> {
        let mut mapped = self
            .segments(libc::PT_NOTE)
            .filter(|&(start, ..)| self.contains(start));
        mapped.find_map(|(start, size, alignment)| {
            // SAFETY: the segment is mapped, and nothing writes to it.
            let mut notes = unsafe { std::slice::from_raw_parts(start as *const u8, size) };
            let padded = |size: usize| size.next_multiple_of(alignment.max(4));
            // A note is two sizes and a type, then the owner's name, then the contents.
            loop {
                let size_at = |at| Some(u32::from_ne_bytes(*notes.get(at..)?.first_chunk()?));
                let name = notes.get(12..)?.get(..size_at(0)? as usize)?;
                let start = padded(12 + name.len());
                let contents = notes.get(start..)?.get(..size_at(4)? as usize)?;
                if name == owner.to_bytes_with_nul() {
                    return Some(contents);
                }
                notes = notes.get(padded(start + contents.len())..)?;
            }
        })
    }

    fn dynamic_value(&self, tag: usize) -> Option<usize> {
        let (start, size, _) = self.segments(libc::PT_DYNAMIC).next()?;
        // SAFETY: the dynamic section is an array of tags and values.
        let entries =
            unsafe { std::slice::from_raw_parts(start as *const [usize; 2], size / (2 * WORD)) };
        let mut entries = entries.iter().take_while(|entry| entry[0] != 0);
        Some(entries.find(|entry| entry[0] == tag)?[1])
    }

    /// Some loaders add the base to these addresses, and some do not.
    fn dynamic_address(&self, tag: usize) -> Option<usize> {
        let value = self.dynamic_value(tag)?;
        [value, value.wrapping_add(self.base)]
            .into_iter()
            .find(|&address| self.contains(address))
    }

    /// Each relocation is a place, a word that holds a symbol's number, and perhaps an addend.
    fn relocations(&self) -> impl Iterator<Item = &'a [usize]> {
        let tables = [
            (DT_RELA, DT_RELASZ, Some(DT_RELA)),
            (DT_REL, DT_RELSZ, Some(DT_REL)),
            (DT_JMPREL, DT_PLTRELSZ, self.dynamic_value(DT_PLTREL)),
        ];
        let tables = tables.into_iter().filter_map(|(start, size, format)| {
            let (start, size) = (self.dynamic_address(start)?, self.dynamic_value(size)?);
            // SAFETY: the loader has read the same table.
            let words = unsafe { std::slice::from_raw_parts(start as *const usize, size / WORD) };
            Some(words.chunks_exact(if format? == DT_RELA { 3 } else { 2 }))
        });
        tables.flatten()
    }

    pub fn imports(&self) -> impl Iterator<Item = Import<'a>> {
        let tables = Option::zip(
            self.dynamic_address(DT_SYMTAB),
            self.dynamic_address(DT_STRTAB),
        );
        self.relocations().filter_map(move |relocation| {
            let (symbols, names) = tables?;
            let number = relocation[1] >> if WORD == 8 { 32 } else { 8 };
            // SAFETY: the loader has followed the same numbers to the symbol and its name.
            (number != 0).then(|| unsafe {
                let symbol = &*(symbols as *const Symbol).add(number);
                Import {
                    name: CStr::from_ptr((names + symbol.st_name as usize) as _),
                    symbol,
                    base: self.base,
                    offset: relocation[0],
                }
            })
        })
    }
}

impl Import<'_> {
    /// The address of the object's own definition, which the loader may have passed over.
    pub fn own_definition(&self) -> Option<usize> {
        let address = self.base.wrapping_add(self.symbol.st_value as usize);
        (self.symbol.st_shndx != 0).then_some(address)
    }

    pub fn is_weak(&self) -> bool {
        const STB_WEAK: u8 = 2;
        self.symbol.st_info >> 4 == STB_WEAK
    }

    /// The address that the loader has found for a function, if it has looked yet.
    pub fn address(&self) -> usize {
        let place = self.base.wrapping_add(self.offset) as *const usize;
        // SAFETY: the loader writes a function's address to this place.
        unsafe { place.read_unaligned() }
    }
}
