//! One choice of values for a model's varied names.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::sync::Arc;

/// The model as it stands has no settings. Two designs are the same whatever the order of their
/// names. Each job holds one, so a copy is cheap.
#[derive(Clone, Debug, Default)]
pub struct Design(Arc<Settings>);

#[derive(Debug, Default)]
struct Settings {
    given: Vec<(String, String)>,
    sorted: Vec<(String, String)>,
}

impl Design {
    pub(crate) fn new(settings: impl IntoIterator<Item = (String, String)>) -> Self {
        let given = Vec::from_iter(settings);
        let mut sorted = given.clone();
        sorted.sort();
        Self(Arc::new(Settings { given, sorted }))
    }

    /// Each name with its value.
    pub fn settings(&self) -> &[(String, String)] {
        &self.0.given
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.settings().iter().map(|(name, _)| name)
    }

    /// Whether this is the model as it stands.
    pub fn is_plain(&self) -> bool {
        self.settings().is_empty()
    }

    pub(crate) fn in_order_of(&self, other: &Self) -> Self {
        let mut settings = self.0.given.clone();
        settings.sort_by_key(|(name, _)| other.names().position(|it| it == name));
        Self::new(settings)
    }
}

/// As in `s=10 S=60`.
impl Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = self.settings().iter();
        let words = Vec::from_iter(settings.map(|(name, value)| format!("{name}={value}")));
        f.write_str(&words.join(" "))
    }
}

impl Ord for Design {
    fn cmp(&self, other: &Self) -> Ordering {
        match Arc::ptr_eq(&self.0, &other.0) {
            true => Ordering::Equal,
            false => self.0.sorted.cmp(&other.0.sorted),
        }
    }
}

impl PartialOrd for Design {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Design {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Design {}
