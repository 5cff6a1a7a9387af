//! A bounded store of the tables for the parameters that keep coming back.

const SET_BITS: u32 = 5;
const WAYS: usize = 4;

/// A table costs as much as some hundreds of variates without one, so it has to be earned.
const EARNED: u32 = 64;

struct Remembered<T> {
    key: [u64; 2],
    /// It rises with each use, and falls when another key wants the place.
    credit: u32,
    table: Option<T>,
}

/// It holds at most 128 tables. A key that is seen once pushes no table out.
pub(super) struct Memo<T>(Option<Box<[[Remembered<T>; WAYS]; 1 << SET_BITS]>>);

impl<T> Memo<T> {
    pub const fn new() -> Self {
        Self(None)
    }

    #[inline(always)]
    fn set([a, b]: [u64; 2]) -> usize {
        let mixed = a ^ a >> 29 ^ b.rotate_left(17);
        (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SET_BITS)) as usize
    }

    /// The table for these parameters, if it is here.
    #[inline(always)]
    pub fn find(&mut self, parameters: [f64; 2]) -> Option<&T> {
        let key = parameters.map(f64::to_bits);
        let entry = self.0.as_mut()?[Self::set(key)]
            .iter_mut()
            .find(|entry| entry.key == key)?;
        let table = entry.table.as_ref()?;
        entry.credit = EARNED;
        Some(table)
    }

    /// Notes a use of these parameters, and returns their table if they have earned one.
    #[inline(always)]
    pub fn ask(&mut self, parameters: [f64; 2], build: impl FnOnce() -> T) -> Option<&T> {
        if self.find(parameters).is_none() {
            self.note(parameters, build);
        }
        self.find(parameters)
    }

    #[inline(never)]
    fn note(&mut self, parameters: [f64; 2], build: impl FnOnce() -> T) {
        // These bits are a NaN, which no valid parameter is.
        let empty = || Remembered {
            key: [u64::MAX; 2],
            credit: 0,
            table: None,
        };
        let sets = || Box::new(std::array::from_fn(|_| std::array::from_fn(|_| empty())));
        let key = parameters.map(f64::to_bits);
        let set = &mut self.0.get_or_insert_with(sets)[Self::set(key)];
        let entry = set
            .iter_mut()
            .min_by_key(|entry| (entry.key != key, entry.credit));
        let entry = entry.expect("a set has entries");
        if entry.key != key && entry.credit > 0 {
            entry.credit -= 1;
            return;
        }
        if entry.key != key {
            *entry = Remembered { key, ..empty() };
        }
        entry.credit += 1;
        if entry.credit == EARNED {
            entry.table = Some(build());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn it_builds_only_for_keys_that_return_and_holds_a_bounded_number() {
        let (mut memo, alive) = (Memo::new(), Rc::new(()));
        for i in 0..10_000 {
            assert!(memo.ask([f64::from(i), 1.0], || alive.clone()).is_none());
            let kept = memo.ask([0.5, 1.0], || alive.clone());
            assert!(kept.is_some() || i < 2 * EARNED);
        }
        for i in 0..1000 {
            let is_built = |_| memo.ask([f64::from(i), 2.0], || alive.clone()).is_some();
            assert!((0..3 * EARNED).any(is_built));
        }
        assert!(Rc::strong_count(&alive) <= 128 + 1);
    }
}
