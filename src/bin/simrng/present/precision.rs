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

pub fn warn_not_varied(precision: &Precision, count: u32, labels: &[String]) {
    let subject = match labels {
        [] => "no number has".into(),
        _ => format!("{} has not", quoted_list(labels)),
    };
    output::warn(format_args!(
        "after {count} replications, {subject} varied yet. A rare event may still come, so the run goes on, up to the {} that -n allows",
        precision.most
    ));
}

/// Says so if the replications did not reach the precision.
pub fn is_reached(precision: Precision, summary: &Summary) -> bool {
    let census = &summary.rows[0].census;
    let count = census.succeeded.len() + census.failed.len();
    let labels = |is_constant| {
        let unmet = summary
            .named_figures()
            .filter(|it| !precision.is_met_by(it.3));
        let meant = unmet.filter(|it| it.3.is_constant() == is_constant);
        Vec::from_iter(meant.map(|it| it.0))
    };
    let (constant, labels) = (labels(true), labels(false));
    let is_blank = summary.findings.figures.is_empty();
    if !constant.is_empty() || is_blank && !census.succeeded.is_empty() {
        let subject = if is_blank {
            "the report".into()
        } else {
            quoted_list(&constant)
        };
        output::error(format_args!(
            "{subject} never varied in {count} replications, so no precision can be given. If it counts a rare event, allow more with -n, or make each replication longer"
        ));
    }
    if !labels.is_empty() {
        output::error(format_args!(
            "{count} replications did not reach a precision of {} for {}. Allow more with -n, or choose the figures that matter with --only. A mean near 0 may never reach it",
            percent(precision.part_of_mean),
            quoted_list(&labels)
        ));
    }
    labels.is_empty() && constant.is_empty() && !is_blank
}
