//! What is said when `--precision` is not reached.

use experiment::{Precision, Summary, quoted_list};

use super::digits::percent;
use crate::output;

pub fn warn_out_of_reach(precision: &Precision, count: u32, labels: &[String]) {
    output::warn(format_args!(
        "after {count} replications, a precision of {} for {} seems to need far more than the {} that -n allows. The run goes on. To save time, stop it, and choose the figures that matter with --only",
        percent(precision.part_of_mean),
        quoted_list(labels),
        precision.most
    ));
}

/// Says so if `count` replications did not reach the precision.
pub fn is_reached(precision: Precision, summary: &Summary, count: u32) -> bool {
    let unmet = summary.figures().filter(|it| !precision.is_met_by(it.1));
    let labels: Vec<_> = unmet.map(|(figure, _)| &figure.label).collect();
    if !labels.is_empty() {
        output::error(format_args!(
            "{count} replications did not reach a precision of {} for {}. Allow more with -n, or choose the figures that matter with --only. A mean near 0 may never reach it",
            percent(precision.part_of_mean),
            quoted_list(&labels)
        ));
    }
    labels.is_empty() && !summary.samples.is_empty()
}
