//! Gives each public generator type its methods and traits, from its `Engine`.

/// Gives a public generator type the drawing methods of its [`Engine`], and rand_core's traits.
/// With `jump`, it can jump too.
macro_rules! public_methods {
    ($type:ty, jump) => {
        $crate::generators::engine::public_api::public_methods!($type);

        impl $type {
            /// Moves by `distance` draws, back if it is negative, in logarithmic time.
            ///
            /// Fails, and changes nothing, if the recurrence cannot be run that way.
            pub fn jump(&mut self, distance: i128) -> Result<(), $crate::Error> {
                Engine::jump(self, &distance.into())
            }
        }
    };
    ($type:ty) => {
        impl $type {
            /// The next uniform, in [0, 1).
            #[inline]
            pub fn uniform(&mut self) -> f64 {
                Engine::uniform(self)
            }

            /// The next integer, below [`Self::modulus`].
            #[inline]
            pub fn raw(&mut self) -> u64 {
                Engine::raw(self)
            }

            /// Fills `out` with the next uniforms.
            pub fn fill(&mut self, out: &mut [f64]) {
                Engine::fill(self, out)
            }

            /// The bound m on the integers.
            pub fn modulus(&self) -> u128 {
                Engine::modulus(self)
            }
        }

        $crate::generators::engine::public_api::rand_core_traits!($type, Engine::bits32);
    };
}
pub(crate) use public_methods;

/// Implements `TryRng`, and so `Rng`, from a function that gives 32 uniform bits.
macro_rules! rand_core_traits {
    ($type:ty, $bits32:path) => {
        #[cfg(feature = "rand_core")]
        impl rand_core::TryRng for $type {
            type Error = rand_core::Infallible;

            fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
                Ok($bits32(self))
            }

            fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
                rand_core::utils::next_u64_via_u32(self)
            }

            fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Self::Error> {
                rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u32())
            }
        }
    };
}
pub(crate) use rand_core_traits;

/// Implements `PartialEq` and `Eq`: two generators are equal if their parameters and states are.
macro_rules! equality {
    ($type:ty) => {
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                let identity = |g: &Self| (Engine::modulus(g), g.structure(), Engine::state(g));
                identity(self) == identity(other)
            }
        }

        impl Eq for $type {}
    };
}
pub(crate) use equality;

/// The 32-bit words of a `SeedableRng` seed, each with its lowest byte first.
#[cfg(feature = "rand_core")]
pub(crate) fn seed_words<const N: usize>(seed: &[u8]) -> [u32; N] {
    std::array::from_fn(|i| u32::from_le_bytes(seed.as_chunks().0[i]))
}
