//! A table of cumulative probabilities, behind a guide that nearly always holds the variate itself.

#[derive(Clone, Copy)]
struct Step {
    cumulative: f64,
    value: f64,
}

/// Bits from these on are a NaN, and so no value.
const LOOK_FURTHER: u64 = !(u32::MAX as u64);

#[derive(Clone)]
pub(crate) struct Steps {
    /// For each of some equal cells of the uniforms, the bits of the value that they all give.
    /// If they give several, it is [`LOOK_FURTHER`] plus the place of the first.
    guide: Box<[u64]>,
    shift: u32,
    steps: Box<[Step]>,
}

impl Steps {
    /// Takes each value with its cumulative weight, in order, and drops those that add no weight.
    /// `None` if that leaves nothing.
    pub fn new(totals: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let (mut steps, mut total) = (Vec::new(), 0.0);
        for (value, cumulative) in totals {
            if cumulative > total {
                steps.push(Step { cumulative, value });
                total = cumulative;
            }
        }
        steps.iter_mut().for_each(|step| step.cumulative /= total);
        (!steps.is_empty()).then(|| Self::guided(steps.into()))
    }

    fn guided(steps: Box<[Step]>) -> Self {
        // Looking further costs a wrong guess at a branch, so there are many cells to a step.
        let cells = (64 * steps.len())
            .clamp(256, 1 << 13)
            .max(steps.len() / 2)
            .next_power_of_two();
        let (width, mut place) = (1.0 / cells as f64, 0);
        let guide = (0..=cells as u32).map(|cell| {
            // Finding a cell rounds the uniform.
            let start = f64::from(cell) * width;
            while steps[place].cumulative < start - f64::EPSILON {
                place += 1;
            }
            match steps[place].cumulative >= start + width {
                true => steps[place].value.to_bits(),
                false => LOOK_FURTHER + place as u64,
            }
        });
        Self {
            guide: guide.collect(),
            shift: 52 - cells.ilog2(),
            steps,
        }
    }

    /// Takes each value with its own weight.
    pub fn weighted(weights: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        // Kahan's sum, since a long tail's weights would otherwise be lost.
        let (mut sum, mut lost) = (0.0, 0.0);
        let positive = weights.into_iter().filter(|&(_, weight)| weight > 0.0);
        Self::new(positive.map(|(value, weight)| {
            let (before, added) = (sum, weight + lost);
            sum += added;
            lost = added - (sum - before);
            (value, sum)
        }))
    }

    #[inline(always)]
    fn cell(shift: u32, u: f64) -> u64 {
        ((1.0 + u).to_bits() - 1f64.to_bits()) >> shift
    }

    /// The value for a uniform from 0 to 1.
    #[inline(always)]
    pub fn at(&self, u: f64) -> f64 {
        self.follow(self.guide[Self::cell(self.shift, u) as usize], u)
    }

    #[inline(always)]
    fn follow(&self, guide: u64, u: f64) -> f64 {
        if guide < LOOK_FURTHER {
            f64::from_bits(guide)
        } else {
            self.look_further(guide, u)
        }
    }

    #[cold]
    fn look_further(&self, guide: u64, u: f64) -> f64 {
        let mut later = self.steps[(guide - LOOK_FURTHER) as usize..].iter();
        later
            .find(|step| step.cumulative >= u)
            .expect("the last is 1")
            .value
    }

    pub fn apply(&self, values: &mut [f64]) {
        let (guide, shift) = (&*self.guide, self.shift);
        let (groups, rest) = values.as_chunks_mut::<8>();
        for group in groups {
            let cells = group.map(|u| Self::cell(shift, u));
            for (u, cell) in group.iter_mut().zip(cells) {
                *u = self.follow(guide[cell as usize], *u);
            }
        }
        rest.iter_mut().for_each(|u| *u = self.at(*u));
    }
}
