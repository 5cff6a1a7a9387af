//! How the results of tests are written.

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

/// Puts `side`, which is ≤ or ≥, before a figure that was not proved.
pub fn qualified(proved: bool, side: char, figure: impl Display) -> String {
    if proved {
        figure.to_string()
    } else {
        format!("{side} {figure}")
    }
}

/// To 6 significant digits, or to 7 decimals if that is fewer.
pub fn statistic(x: f64) -> String {
    let decimals = (5.0 - x.abs().log10().floor()).clamp(0.0, 7.0) as usize;
    format!("{x:.decimals$}")
}

pub fn p_value(p: f64) -> String {
    match p {
        ..1e-300 => "<1e-300".into(),
        ..1e-4 => format!("{p:.1e}"),
        0.9999.. => ">0.9999".into(),
        _ => format!("{p:.4}"),
    }
}
