//! Recognises numbers that vary but are not results: dates, times of day, computer time and seeds.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::labels::Label;

/// A model of a computer has results such as "Mean CPU time per job".
const OF_RESULTS: &str = "mean, average, avg, per, max, maximum, min, minimum, job, jobs, busy, \
    idle, utilization, utilisation, simulated, response, minutes, hours, days";

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

/// The words of a label, in small letters.
struct Words(Vec<String>);

impl Words {
    fn of(text: &str) -> Self {
        let words = text
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty());
        Self(words.map(str::to_lowercase).collect())
    }

    /// `phrases` are separated by commas.
    fn have_any(&self, phrases: &str) -> bool {
        phrases.split(',').map(Self::of).any(|phrase| {
            self.0
                .windows(phrase.0.len())
                .any(|words| words == phrase.0)
        })
    }

    fn are_among(&self, vocabulary: &str) -> bool {
        self.0
            .iter()
            .all(|word| vocabulary.split_whitespace().any(|known| known == word))
    }
}

/// What the number at `span` of `line` is, if it is not a result. `values` has the number in each
/// replication, and `seconds` the time that each took.
pub fn kind(
    line: &str,
    span: &Range<usize>,
    label: &Label,
    values: &[f64],
    seconds: &[f32],
) -> Option<&'static str> {
    // A heading such as "Seed 3" says nothing of the figures under it.
    let mut parts = label.text.rsplit(": ").flat_map(|part| part.rsplit(" … "));
    let own = parts
        .find(|part| !part.starts_with("number "))
        .unwrap_or_default();
    let own = Words::of(&format!("{own} {}", label.unit));
    let numbers = || values.iter().filter(|value| !value.is_nan());
    let are_integers = numbers().all(|value| value.fract() == 0.0);
    let is_since_1970 = |value: &f64| {
        [1.0, 1e3, 1e6, 1e9]
            .iter()
            .any(|scale| (1.6e9..4e9).contains(&(value / scale)))
    };

    if is_in_date_or_time(line, span, numbers().all(|&value| value < 61.0))
        || own.have_any("timestamp, stamp, date, started, start, finished, epoch, unix")
            && numbers().all(is_since_1970)
    {
        Some("a date or a time of day")
    } else if are_integers
        && (own.have_any("seed, seeds, pid, process id")
            || own.have_any("replication") && own.are_among("replication number no of"))
    {
        Some("a seed or an identifier")
    } else if !Words::of(&label.text).have_any(OF_RESULTS)
        && !own.have_any(OF_RESULTS)
        && is_computer_time(&own, values, seconds, are_integers)
    {
        Some("computer time")
    } else {
        None
    }
}

/// The model's own clock may have the same names, but it seldom agrees with the real one.
fn is_computer_time(words: &Words, values: &[f64], seconds: &[f32], are_integers: bool) -> bool {
    const OF_THE_COMPUTER: &str = "cpu time, cputime, cpu seconds, cpu secs, processor time, \
        computer time, computation time, computing time, execution time, real time, user time, \
        wall time, wall clock, wallclock, walltime";
    const OF_ANY_CLOCK: &str = "elapsed, took, taken, spent, run time, runtime, running time, \
        completed in, finished in, done in, ran in, real, cpu";
    const FILLERS: &str = "time total the this it was is of for in used simulation sim program \
        model run runs running runtime ran elapsed took taken spent completed finished done real \
        cpu clock s sec secs second seconds ms msec millisecond milliseconds us µs microsecond \
        microseconds ticks clicks ns nanosecond nanoseconds";
    let units = [
        ("s, sec, secs, second, seconds", 1.0),
        ("ms, msec, millisecond, milliseconds", 1e-3),
        ("us, µs, microsecond, microseconds, ticks, clicks", 1e-6),
        ("ns, nanosecond, nanoseconds", 1e-9),
    ];
    let unit = units
        .iter()
        .find(|unit| words.have_any(unit.0))
        .map(|unit| unit.1);
    let fits = |unit: f64, slack: f64, cores: f64| {
        let mut times = values
            .iter()
            .zip(seconds)
            .filter(|(value, _)| !value.is_nan());
        times.all(|(value, &seconds)| value * unit <= slack + cores * f64::from(seconds))
    };
    if words.have_any(OF_THE_COMPUTER) {
        // An integer with no unit may come straight from C's `clock`.
        fits(unit.unwrap_or(1.0), 60.0, 256.0)
            || unit.is_none() && are_integers && fits(1e-6, 0.0, 2.0)
    } else if !words.are_among(FILLERS)
        || unit.is_none() && !words.have_any("time, elapsed, runtime")
    {
        false
    } else if words.have_any(OF_ANY_CLOCK) {
        fits(unit.unwrap_or(1.0), 1.0, 2.0)
    } else {
        words.have_any("time") && unit.is_some_and(|unit| fits(unit, 0.01, 1.0))
    }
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
        LazyLock::new(|| regex(r"\b[012]?[0-9]:[0-5][0-9](?:[^.0-9]|$)"));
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
