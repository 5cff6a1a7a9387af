//! Recognises numbers that vary but are not results: dates, times of day, computer time and seeds.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::labels::Label;

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

/// What the number at `span` of `line` is, if it is not a result. `seconds` has the time that each
/// replication took, and `values` the number in each.
pub fn kind(
    line: &str,
    span: &Range<usize>,
    label: &Label,
    values: &[f64],
    seconds: &[f32],
) -> Option<&'static str> {
    // A column's heading counts, but a section's does not.
    let words = format!("{} {}", label.text, label.unit)
        .to_lowercase()
        .replace('_', " ");
    let words = words.rsplit(" … ").next().unwrap_or_default();
    let words: Vec<_> = words
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .collect();
    let has = |phrases: &str| {
        let is_there = |phrase: &str| {
            let phrase: Vec<_> = phrase.split(' ').collect();
            words.windows(phrase.len()).any(|window| window == phrase)
        };
        phrases.split(", ").any(is_there)
    };
    let numbers = || values.iter().filter(|value| !value.is_nan());
    let are_integers = numbers().all(|value| value.fract() == 0.0);

    if is_in_date_or_time(line, span, numbers().all(|&value| value < 61.0)) {
        return Some("a date or a time of day");
    }
    let is_since_1970 = |value: &f64| {
        [1.0, 1e3, 1e6, 1e9]
            .iter()
            .any(|scale| (1.6e9..4e9).contains(&(value / scale)))
    };
    if has("timestamp, time stamp, date, started, start, finished, epoch, unix")
        && numbers().all(is_since_1970)
    {
        return Some("a date or a time of day");
    }
    let ends_with = |endings: &str| {
        endings
            .split(' ')
            .any(|ending| words.last() == Some(&ending))
    };
    if are_integers && (has("seed, seeds, pid, process id") || ends_with("replication")) {
        return Some("a seed or an identifier");
    }
    // A model of a computer has results such as "Mean CPU time per job".
    if has(
        "mean, average, avg, per, max, maximum, min, minimum, job, jobs, utilization, utilisation, busy, idle, simulated, response, minutes, hours, days",
    ) {
        return None;
    }
    let unit = match () {
        () if has("ms, msec, millisecond, milliseconds") => 1e-3,
        () if has("us, µs, microsecond, microseconds, ticks, clicks") => 1e-6,
        () if has("ns, nanosecond, nanoseconds") => 1e-9,
        () => 1.0,
    };
    let fits = |slack: f64, cores: f64| {
        let mut times = values
            .iter()
            .zip(seconds)
            .filter(|(value, _)| !value.is_nan());
        times.all(|(value, &seconds)| value * unit <= slack + cores * f64::from(seconds))
    };
    // The model's own clock may have these names too, but it seldom agrees with the real one.
    let is_computer_time = has(
        "cpu time, cputime, cpu seconds, cpu secs, processor time, computer time, computation time, computing time, execution time, real time, user time",
    ) && fits(10.0, 256.0)
        || has("wall, wallclock, walltime")
        || has(
            "elapsed, took, taken, run time, runtime, running time, cpu, real, completed in, finished in, done in, ran in",
        ) && fits(1.0, 2.0)
            && !ends_with("load usage use")
            && (has("s, sec, secs, second, seconds, time, elapsed, runtime") || unit < 1.0);
    is_computer_time.then_some("computer time")
}

fn is_in_date_or_time(line: &str, span: &Range<usize>, is_below_61: bool) -> bool {
    const MONTH: &str = "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";
    static CERTAIN: LazyLock<Regex> = LazyLock::new(|| {
        let time = "[0-9]{1,2}: ?[0-9]{1,2}: ?[0-9]{1,2}(?:[.,][0-9]+)?";
        let date =
            "[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}|[0-9]{1,2}[-/][0-9]{1,2}[-/](?:19|20)[0-9]{2}";
        regex(&format!(
            "(?i-u){time}|{date}|{MONTH} +[0-9]{{1,2}},? +(?:{time} |20[0-9]{{2}}\\b)|[0-9]{{1,2}}[ -]{MONTH}[ -]20[0-9]{{2}}\\b"
        ))
    });
    // "Queue 1:25" may be a time, or a label and its figure.
    static POSSIBLE: LazyLock<Regex> =
        LazyLock::new(|| regex(r"(?-u)\b[012]?[0-9]:[0-5][0-9](?:[^.0-9]|$)"));
    let covers = |regex: &Regex| {
        regex
            .find_iter(line)
            .any(|found| found.start() <= span.start && span.end <= found.end())
    };
    let lower = line.to_lowercase();
    let may_have_date = line.contains([':', '-', '/']) && line.split([':', '-', '/']).count() > 2
        || line.contains(" 20");
    may_have_date && covers(&CERTAIN)
        || is_below_61
            && line.contains(':')
            && ["time", "clock", " at ", "date", " am", " pm"]
                .iter()
                .any(|word| lower.contains(word))
            && covers(&POSSIBLE)
}
