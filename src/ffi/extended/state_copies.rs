//! Keeps a copy of a handle's state in bytes that another library owns, as GSL owns a `gsl_rng`'s.
//!
//! That library may overwrite the bytes with ones that it saved earlier, without telling us. So the
//! bytes cannot say which handle they belong to. We look that up by their address, and notice the
//! overwriting by a serial number that changes with every use.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, MutexGuard};

use super::watched::Watched;
use crate::error::{Error, refuse};
use crate::generators::Generator;
use crate::streams::locks::lock;

const MOST_WORDS: usize = 62;

/// The bytes. `simrng_gsl.h` states their size, and that the first eight are never all zero.
#[repr(C)]
pub struct StateCopy {
    serial: u64,
    /// A checksum of the generator's spec without its seed.
    kind: u64,
    words: [u64; MOST_WORDS],
}

/// What we know of the bytes at one address.
#[derive(Clone, Copy)]
struct Link {
    generator: *mut Watched,
    serial: u64,
    kind: u64,
    /// The count of words in the generator's state.
    words: usize,
}

// SAFETY: only the thread that is using the handle follows the pointer.
unsafe impl Send for Link {}

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(align(128))]
struct Shard(Mutex<BTreeMap<usize, Link>>);

/// There are many, so that threads which each have their own generator seldom share a lock.
static LINKS: [Shard; 61] = [const { Shard(Mutex::new(BTreeMap::new())) }; _];

fn links_near(address: usize) -> MutexGuard<'static, BTreeMap<usize, Link>> {
    lock(&LINKS[address % LINKS.len()].0)
}

/// The links to one handle, each as an address and the generator's. They end with the handle.
#[derive(Default)]
pub(super) struct Copies(BTreeMap<usize, usize>);

impl Drop for Copies {
    fn drop(&mut self) {
        for (&address, &generator) in &self.0 {
            let mut links = links_near(address);
            // The bytes may have been freed since, and their address given to another handle's.
            if links
                .get(&address)
                .is_some_and(|link| link.generator.addr() == generator)
            {
                links.remove(&address);
            }
        }
    }
}

impl StateCopy {
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// # Safety
    /// `generator` stays valid for as long as `copies` does.
    pub(super) unsafe fn attach(&mut self, generator: *mut Watched, copies: &mut Copies) {
        // SAFETY: the caller's promise.
        let original = unsafe { &*generator }.get();
        let mut link = Link {
            generator,
            // Bytes from another process or another handle must not pass for the latest ones.
            serial: RandomState::new().hash_one(0) >> 1,
            kind: crc32fast::hash(original.unseeded_spec().as_bytes()).into(),
            words: original.state().len(),
        };
        self.record(&mut link, original);
        links_near(self.address()).insert(self.address(), link);
        copies.0.insert(self.address(), generator.addr());
    }

    /// Runs `work` on the handle's generator. If it `draws`, and the bytes have been overwritten, the
    /// generator first goes to the state that they hold.
    pub(super) fn with<T>(
        &mut self,
        draws: bool,
        work: impl FnOnce(&mut Generator) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut links = links_near(self.address());
        let Some(link) = links.get_mut(&self.address()) else {
            refuse!(
                "this gsl_rng has no handle. A clone can only keep a state for gsl_rng_memcpy; to draw from a copy, wrap a handle from simrng_clone"
            );
        };
        // SAFETY: the link is removed before its generator is freed, and threads do not share a handle.
        let watched = unsafe { &mut *link.generator };
        if draws && self.serial != link.serial {
            if self.kind != link.kind {
                refuse!("the state that GSL copied is from another kind of generator");
            }
            let Some(words) = self.words.get(..link.words) else {
                refuse!(
                    "GSL cannot copy a state of more than {MOST_WORDS} words, and this one has {}; use simrng_save and simrng_restore",
                    link.words
                );
            };
            *watched.moving() = watched.get().in_state(words)?;
        }
        let generator = if draws {
            watched.drawing()
        } else {
            watched.moving()
        };
        let result = work(generator)?;
        self.record(link, generator);
        Ok(result)
    }

    fn record(&mut self, link: &mut Link, generator: &Generator) {
        link.serial += 1;
        (self.serial, self.kind) = (link.serial, link.kind);
        if let Some(words) = self.words.get_mut(..link.words) {
            words.copy_from_slice(&generator.state());
        }
    }
}
