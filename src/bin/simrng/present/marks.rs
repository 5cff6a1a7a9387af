//! Shows that a figure may have been misread.

use figures::Mark;
use serde_json::{Value, json};

/// What stands beside the figure in a report.
pub fn sign(mark: &Option<Mark>) -> &'static str {
    if mark.is_some() { " [?]" } else { "" }
}

/// What a report says below its figures, if any has a mark.
pub fn legend<'a>(mut marks: impl Iterator<Item = &'a Option<Mark>>) -> Option<String> {
    let legend = "[?] marks a figure that may be misread. The warnings say why, and what to do.";
    marks.any(Option::is_some).then(|| legend.into())
}

pub fn facts(mark: &Option<Mark>) -> Value {
    mark.as_ref().map_or(Value::Null, |mark| {
        let remedies = mark.remedies.iter();
        json!({
            "cause": mark.cause,
            "lines": mark.lines,
            "remedies": remedies.map(|it| json!({ "when": it.when, "option": it.option })).collect::<Value>(),
        })
    })
}
