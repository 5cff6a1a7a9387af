//! The exact distributions of the number of runs. Entry r of each list is the chance of r runs.

use statrs::function::factorial::binomial;

/// For runs up and down among `n` numbers, by André's recurrence. `n` is at least 2.
pub(super) fn up_down(n: usize) -> Vec<f64> {
    let mut chances = vec![0.0; n];
    chances[1] = 1.0;
    for size in 3..=n {
        // The largest number can be put in `size` places, and each adds 0, 1 or 2 runs.
        for runs in (1..size).rev() {
            let two_fewer = runs.checked_sub(2).map_or(0.0, |fewer| chances[fewer]);
            let ways = runs as f64 * chances[runs]
                + 2.0 * chances[runs - 1]
                + (size - runs) as f64 * two_fewer;
            chances[runs] = ways / size as f64;
        }
    }
    chances
}

/// For runs above and below ½, with at least one number on each side (Wald and Wolfowitz).
pub(super) fn above_below(above: u64, below: u64) -> Vec<f64> {
    // The ways to cut a side's numbers into this many runs.
    let cuts = |numbers: u64, runs: u64| {
        runs.checked_sub(1)
            .map_or(0.0, |cuts| binomial(numbers - 1, cuts))
    };
    let chance = |runs: u64| {
        let (fewer, more) = (runs / 2, runs.div_ceil(2));
        let ways = cuts(above, fewer) * cuts(below, more) + cuts(above, more) * cuts(below, fewer);
        ways / binomial(above + below, above)
    };
    (0..=above + below).map(chance).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_shares(chances: &[f64], counts: &[u32]) {
        let total: u32 = counts.iter().sum();
        assert_eq!(chances.len(), counts.len());
        for (chance, &count) in chances.iter().zip(counts) {
            assert!(
                (chance * f64::from(total) - f64::from(count)).abs() < 1e-6,
                "{chances:?}"
            );
        }
    }

    fn runs(answers: impl Iterator<Item = bool>) -> usize {
        answers.collect::<Vec<_>>().chunk_by(|a, b| a == b).count()
    }

    #[test]
    fn runs_up_and_down_match_a_count_of_every_order() {
        for n in 2..=7usize {
            let mut counts = vec![0; n];
            for code in 0..n.pow(n as u32) {
                let order: Vec<_> = (0..n as u32).map(|i| code / n.pow(i) % n).collect();
                if (0..n).all(|value| order.contains(&value)) {
                    counts[runs(order.windows(2).map(|pair| pair[0] < pair[1]))] += 1;
                }
            }
            assert_shares(&up_down(n), &counts);
        }
    }

    #[test]
    fn runs_above_and_below_match_a_count_of_every_pattern() {
        for (above, below) in [(1, 4), (2, 3), (5, 5), (9, 4)] {
            let n = above + below;
            let mut counts = vec![0; n as usize + 1];
            for pattern in (0..1u32 << n).filter(|pattern| pattern.count_ones() == above) {
                counts[runs((0..n).map(|i| pattern >> i & 1 == 1))] += 1;
            }
            assert_shares(&above_below(above.into(), below.into()), &counts);
        }
    }
}
