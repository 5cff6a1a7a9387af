//! How the results of the spectral test are written.

use std::fmt::Display;

/// A vector as it is written on paper.
pub fn tuple(entries: &[impl Display]) -> String {
    let entries: Vec<_> = entries.iter().map(ToString::to_string).collect();
    format!("({})", entries.join(", "))
}

/// Five decimals, or three significant digits where those would hide a merit.
pub fn merit(merit: f64) -> String {
    if merit < 0.001 {
        format!("{merit:.2e}")
    } else {
        format!("{merit:.5}")
    }
}

/// Marks a figure that was not proved with the side on which the truth lies.
pub fn qualified(proved: bool, side: char, figure: impl Display) -> String {
    if proved {
        figure.to_string()
    } else {
        format!("{side} {figure}")
    }
}
