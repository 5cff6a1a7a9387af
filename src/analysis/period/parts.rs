//! The parameters and components of a generator that has no linear structure, read from the normal
//! form of its spec.

use num_bigint::BigUint;

use crate::generators::Generator;

pub(super) struct Parts<'a> {
    pub generator: &'a Generator,
    spec: String,
}

impl<'a> Parts<'a> {
    pub(super) fn of(generator: &'a Generator) -> Self {
        let spec = generator.to_string();
        Self { generator, spec }
    }

    pub(super) fn name(&self) -> &str {
        split(&self.spec).0
    }

    /// The value of a key, or 0 if it was left out.
    pub(super) fn number(&self, key: &str) -> BigUint {
        self.value(key).and_then(|value| value.parse().ok()).unwrap_or_default()
    }

    /// The generators inside this one, each in its present state.
    pub(super) fn components(&self) -> Vec<Generator> {
        let unkeyed = split(&self.spec).1.into_iter().filter(|item| keyed(item).is_none());
        let state = self.generator.state();
        let mut words = &state[..];
        let resume = |spec: &str| {
            let seeded: Generator = spec.parse().expect("it was part of a valid spec");
            let share = words.split_off(..seeded.state().len()).expect("states lie end to end");
            if share == seeded.state() {
                return seeded;
            }
            in_state(spec, share)
        };
        unkeyed.chain(self.value("by")).map(resume).collect()
    }

    /// The same generator in another of its states.
    pub(super) fn in_state(&self, state: &[u64]) -> Generator {
        in_state(&self.spec, state)
    }

    fn value(&self, key: &str) -> Option<&str> {
        let mut pairs = split(&self.spec).1.into_iter().filter_map(keyed);
        pairs.find(|pair| pair.0 == key).map(|pair| pair.1)
    }
}

fn in_state(spec: &str, state: &[u64]) -> Generator {
    let (name, items) = split(spec);
    let kept = items.into_iter().filter(|item| !item.starts_with("state="));
    let items: String = kept.flat_map(|item| [item, ", "]).collect();
    let resumed = format!("{name}({items}state={state:?})").parse();
    resumed.expect("a generator resumes from any state that it can reach")
}

/// The name, and the items between its brackets.
fn split(spec: &str) -> (&str, Vec<&str>) {
    let Some((name, inside)) = spec.strip_suffix(')').and_then(|spec| spec.split_once('(')) else {
        return (spec, Vec::new());
    };
    let mut depth = 0;
    let items = inside.split(|c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        c == ',' && depth == 0
    });
    (name, items.map(str::trim).collect())
}

fn keyed(item: &str) -> Option<(&str, &str)> {
    item.split_once('=').filter(|(key, _)| !key.contains('('))
}
