//! How the crate speaks to the user while it works.

use std::any::Any;

/// The command prints these on standard error.
pub trait Console {
    fn warn(&self, message: &str);
    fn note(&self, message: &str);
    fn error(&self, message: &str);
    /// Passes on what a build printed in a scratch copy.
    fn replay(&self, output: &[u8]);
    /// Shows that work is going on, until the result is dropped.
    fn busy(&self, label: &'static str) -> Box<dyn Any>;
}
