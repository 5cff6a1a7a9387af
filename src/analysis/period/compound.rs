//! Periods of generators that are made of others.

use num_bigint::BigUint;

use super::search::Walk;
use super::{Length, Period, of_state};
use crate::generators::{Generator, Structure};
use crate::math::primes::Factors;

pub(super) fn combine(whole: &Generator, parts: &[Generator], max_steps: u64) -> Period {
    with_tail(in_step(periods(parts, max_steps)), whole)
}

/// Components that all take one draw for each draw of the whole.
pub(super) fn in_step(components: Vec<Period>) -> Period {
    let factors = components
        .iter()
        .try_fold(Factors::default(), |all, one| Some(all.lcm(one.draws()?)));
    // A matrix generator's tail is in vectors, and it may be part of the way through one.
    let in_draws = |one: &Period| {
        one.tail
            .filter(|&tail| tail == 0 || one.draws_per_step == 1)
    };
    let tail = components
        .iter()
        .try_fold(0, |all, one| Some(in_draws(one)?.max(all)));
    let reason =
        "The components step together, so the period is the least common multiple of theirs.";
    Period {
        tail,
        ..made_of(components, factors, reason)
    }
}

pub(super) fn shuffle(whole: &Generator, parts: &[Generator], max_steps: u64) -> Period {
    let mut period = in_step(periods(parts, max_steps));
    period.reason += " Each such cycle leaves the same numbers in the table.";
    period.tail = None;
    with_tail(period, whole)
}

pub(super) fn choose(whole: &Generator, parts: &[Generator], max_steps: u64) -> Period {
    let components = periods(parts, max_steps);
    let factors = || {
        let exact = |i: usize| components[i].draws().filter(Factors::is_complete);
        let (chooser, lows) = (exact(2)?, count_low(&parts[2], &components[2])?);
        let highs = chooser.value() - &lows;
        Some(chooser.times(exact(0)?.stride(&lows).lcm(exact(1)?.stride(&highs))))
    };
    let factors = factors();
    let tail = components
        .iter()
        .all(|one| one.tail == Some(0))
        .then_some(0);
    let reason = match factors {
        Some(_) => {
            "Each cycle of the chooser moves the other two on by fixed amounts, and the period is the fewest such cycles that bring both back."
        }
        None => {
            "The period depends on how often the chooser picks each side, and that could not be counted."
        }
    };
    with_tail(
        Period {
            tail,
            ..made_of(components, factors, reason)
        },
        whole,
    )
}

fn periods(generators: &[Generator], max_steps: u64) -> Vec<Period> {
    generators
        .iter()
        .map(|generator| of_state(generator, max_steps))
        .collect()
}

fn made_of(components: Vec<Period>, factors: Option<Factors>, reason: &str) -> Period {
    let mut period = Period::new(None, reason);
    if !components
        .iter()
        .all(|one| matches!(one.length(), Length::Exact(_)))
    {
        period.reason += " A component's period is not proved.";
    }
    Period {
        factors,
        components,
        ..period
    }
}

/// Finds an unknown tail by running the generator, if the cycle is short. The tail is then short
/// too, because it exceeds the components' tails by at most a few cycles.
fn with_tail(mut period: Period, generator: &Generator) -> Period {
    let walk = Walk {
        start: generator.clone(),
        step: |generator: &mut Generator| _ = generator.raw(),
        key: Generator::state,
    };
    period.tail = period.tail.or_else(|| Some(walk.tail(period.drawable()?)));
    period
}

/// How many of the uniforms in one cycle are below ½.
fn count_low(generator: &Generator, period: &Period) -> Option<BigUint> {
    if let Some(draws) = period.drawable() {
        let mut generator = period.on_cycle(generator)?;
        return Some(
            (0..draws)
                .filter(|_| generator.uniform() < 0.5)
                .count()
                .into(),
        );
    }
    // An LCG that takes every value, or all but 0, has U < ½ up to some Z near m/2.
    let Structure::Lcg { m, c, .. } = generator.structure() else {
        return None;
    };
    let least = u128::from(c == 0);
    (period.length() == Length::Exact((m - least).into())).then_some(())?;
    let (mut low, mut high) = (least, m - 1);
    while high - low > 1 {
        let middle = low.midpoint(high);
        let mut probe = generator.in_state(&[middle as u64]).ok()?;
        probe.jump(-1).ok()?;
        *(if probe.uniform() < 0.5 {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    Some((high - least).into())
}
