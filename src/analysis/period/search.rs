//! Finding a cycle by walking it, in constant memory.

/// A sequence of states: a value to copy, how to step it, and what identifies its state.
pub(super) struct Walk<Walker, Step, Key> {
    pub start: Walker,
    pub step: Step,
    pub key: Key,
}

impl<Walker: Clone, State: PartialEq, Step: Fn(&mut Walker), Key: Fn(&Walker) -> State>
    Walk<Walker, Step, Key>
{
    /// The tail and the period, if Brent's method meets a state again within `max_steps`.
    pub(super) fn cycle(&self, max_steps: u64) -> Option<(u64, u64)> {
        let mut walker = self.start.clone();
        let (mut landmark, mut passed_at) = ((self.key)(&walker), 0);
        for steps in 1..=max_steps {
            (self.step)(&mut walker);
            let state = (self.key)(&walker);
            if state == landmark {
                let period = steps - passed_at;
                return Some((self.tail(period), period));
            }
            if steps.is_power_of_two() {
                (landmark, passed_at) = (state, steps);
            }
        }
        None
    }

    /// The steps before two walkers `period` apart first agree, which they must do in the end.
    /// States may be large, so they are compared at strides that double and then halve.
    pub(super) fn tail(&self, period: u64) -> u64 {
        let advance = |mut walker: Walker, steps: u64| {
            (0..steps).for_each(|_| (self.step)(&mut walker));
            walker
        };
        let agree = |[a, b]: &[Walker; 2]| (self.key)(a) == (self.key)(b);
        let mut pair = [0, period].map(|steps| advance(self.start.clone(), steps));
        if agree(&pair) {
            return 0;
        }
        let (mut last_apart, mut stride, mut overshot) = (0, 1, false);
        while stride > 0 {
            let ahead = pair.clone().map(|walker| advance(walker, stride));
            if agree(&ahead) {
                overshot = true;
            } else {
                (pair, last_apart) = (ahead, last_apart + stride);
            }
            stride = if overshot { stride / 2 } else { stride * 2 };
        }
        last_apart + 1
    }
}
