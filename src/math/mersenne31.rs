//! Arithmetic modulo the Mersenne prime 2³¹ − 1.

pub(crate) const P: u32 = (1 << 31) - 1;

/// The order of the multiplicative group.
pub(crate) const ORDER: u32 = P - 1;

/// The prime powers whose product is [`ORDER`].
const ORDER_FACTORS: [u32; 7] = [2, 9, 7, 11, 31, 151, 331];

/// A smaller number congruent to `x`, since 2³¹ ≡ 1. Below 2 P for any product of two residues.
#[inline]
pub(crate) const fn fold(x: u64) -> u64 {
    (x & P as u64) + (x >> 31)
}

/// The residue of `x`, which is below 2 P.
#[inline]
pub(crate) const fn reduce_once(x: u32) -> u32 {
    let less = x.wrapping_sub(P);
    if less < x { less } else { x }
}

#[inline]
pub(crate) const fn mul(a: u32, b: u32) -> u32 {
    reduce_once(fold(a as u64 * b as u64) as u32)
}

pub(crate) const fn pow(mut base: u32, mut exponent: u64) -> u32 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul(power, base);
        }
        base = mul(base, base);
        exponent >>= 1;
    }
    power
}

/// Discrete logarithms to one base, by Pohlig and Hellman's method: [`ORDER`] has only small
/// factors, so a logarithm is looked up modulo each and put together by Chinese remainders.
pub(crate) struct Logarithm([Subgroup; ORDER_FACTORS.len()]);

struct Subgroup {
    cofactor: u32,
    /// Each element, in order, with its share of the logarithm.
    shares: Vec<(u32, u32)>,
}

impl Logarithm {
    /// `base` must be a primitive root.
    pub(crate) fn new(base: u32) -> Self {
        Self(ORDER_FACTORS.map(|factor| {
            let cofactor = ORDER / factor;
            // A multiple of the cofactor is 0 modulo every other factor, so the shares just add.
            let element = |share: u32| pow(base, u64::from(share) * u64::from(cofactor));
            let mut shares: Vec<_> = (0..factor)
                .map(|i| (element(i * cofactor), i * cofactor))
                .collect();
            shares.sort_unstable();
            Subgroup { cofactor, shares }
        }))
    }

    /// The n below [`ORDER`] for which baseⁿ = `z`, or `None` for a multiple of [`P`].
    pub(crate) fn of(&self, z: u32) -> Option<u32> {
        self.0.iter().try_fold(0, |sum, subgroup| {
            let element = pow(z % P, subgroup.cofactor.into());
            let at = subgroup.shares.binary_search_by_key(&element, |s| s.0);
            Some((sum + subgroup.shares[at.ok()?].1) % ORDER)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_match_wide_division() {
        let values = [0, 1, 2, 16807, 1 << 30, P - 2, P - 1];
        for a in values {
            for b in values {
                let expected = u64::from(a) * u64::from(b) % u64::from(P);
                assert_eq!(u64::from(mul(a, b)), expected);
            }
        }
    }

    #[test]
    fn logarithms_undo_powers() {
        let logarithm = Logarithm::new(16807);
        // Park and Miller's check value.
        assert_eq!(logarithm.of(1_043_618_065), Some(10_000));
        for n in (0..ORDER).step_by(7_654_321).chain([ORDER - 1]) {
            assert_eq!(logarithm.of(pow(16807, n.into())), Some(n));
        }
        assert_eq!(logarithm.of(0), None);
    }
}
