//! Whether a series has settled, and when.

use super::sample::Sample;
use crate::observations::{Course, Found};

/// The chance of a warning in a report whose series have all settled, if their means are normal.
/// Those of a queue are skewed, which makes it about twice as large.
const FALSE_ALARMS: f64 = 0.003;

const MOST_WARNINGS: usize = 5;

/// Welch's moving average, whose window narrows towards both ends. Each point has its place in the
/// series, and its value.
pub fn smoothed(course: &Course) -> Vec<(f64, f64)> {
    let means = course.means();
    let point = |at: usize| {
        let reach = (means.len() / 40).min(at);
        let window = means.get(at - reach..=at + reach)?;
        Some((
            (at as f64 + 0.5) * course.width,
            window.iter().sum::<f64>() / window.len() as f64,
        ))
    };
    (0..means.len()).map_while(point).collect()
}

/// Adds a doubt for each series that still drifts after the warm-up. `names` are the designs'.
pub fn warn_of_drift(found: &mut Found, names: &[String]) {
    let courses = &found.courses;
    let drifting = Vec::from_iter(courses.iter().filter(|it| drifts(it, courses.len())));
    let describe = |courses: &[&Course]| {
        let place = match courses {
            [one] if names[one.design].is_empty() => String::new(),
            [one] => format!(" in {}", names[one.design]),
            many => format!(" in {} designs", many.len()),
        };
        let when = match found.warm_up {
            0.0 => "from its start".into(),
            warm_up => format!("even after the warm-up of {warm_up}"),
        };
        let longest = courses
            .iter()
            .try_fold(0.0, |longest, it| Some(mser_5(it)?.max(longest)));
        let advice = match longest {
            Some(warm_up) if warm_up > found.warm_up => format!("MSER-5 suggests --warm-up {}", warm_up as f32),
            _ => "MSER-5 finds no better --warm-up in its first half. Make the replications longer, or try a longer warm-up".into(),
};
        format!(
            "\"{}\"{place} drifts {when}, so its mean is biased as a long-run value. {advice}. --plot shows the drift",
            courses[0].label
        )
    };
    let by_series = drifting.chunk_by(|a, b| a.label == b.label);
    let more = by_series.clone().count().saturating_sub(MOST_WARNINGS);
    let mut doubts = Vec::from_iter(by_series.take(MOST_WARNINGS).map(describe));
    doubts.extend(
        (more > 0).then(|| format!("{more} more series drift. Choose among them with --only")),
    );
    found.findings.doubts.extend(doubts);
}

/// Replications are independent even though the batches of one are not. So Student's test can say
/// whether the early parts differ from the late one.
fn drifts(course: &Course, courses: usize) -> bool {
    let confidence = 1.0 - FALSE_ALARMS / (courses * course.leads.len()) as f64;
    let size = course
        .means()
        .iter()
        .fold(0.0, |size, it| it.abs().max(size));
    course.leads.iter().any(|leads| {
        let lead = Sample::of(leads.iter().copied());
        // The second term allows for rounding in a constant series.
        lead.mean().abs() > lead.half_width(confidence) + 1e-9 * size
    })
}

/// White's rule: the warm-up that gives the rest, in batches of 5 or more, the smallest standard
/// error. It is not to be trusted if it takes half of the series.
fn mser_5(course: &Course) -> Option<f64> {
    let size = if course.width < 5.0 { 5 } else { 1 };
    let means = course.means();
    let batches = Vec::from_iter(means.chunks_exact(size).map(|it| it.iter().sum::<f64>()));
    let (mut rest, mut best, half) = (Sample::default(), (f64::INFINITY, 0), batches.len() / 2);
    for (cut, &batch) in batches.iter().enumerate().rev() {
        rest.add(batch);
        let count = rest.count as f64;
        let error = rest.variance() * (count - 1.0) / (count * count);
        if cut <= half && error <= best.0 {
            best = (error, cut);
        }
    }
    (best.1 < half).then(|| (best.1 * size) as f64 * course.width)
}

#[cfg(test)]
mod tests {
    use scratch::Batches;
    use simrng::generators::Generator;

    use crate::observations::{Census, Observations, Query, Side};
    use crate::replication::Replication;
    use crate::statistics::Summary;

    /// `observe` gives all the observations of a replication.
    fn summary(count: u32, warm_up: f64, mut observe: impl FnMut() -> Vec<f64>) -> Summary {
        let replications = Vec::from_iter((1..=count).map(|number| {
            let sums = [observe(), vec![0.0]].concat();
            let series = vec![Batches {
                name: "delay".into(),
                width: 1.0,
                last_width: 0.0,
                sums,
            }];
            Replication {
                series,
                ..Replication::printing(number, "")
            }
        }));
        let fetch = |number: u32| Ok(replications[number as usize - 1].clone());
        let census = Census::of((1..=count).map(|it| (it, Some(false))), &fetch).unwrap();
        let query = Query {
            warm_up,
            ..Query::default()
        };
        Summary::of(Observations::read(vec![Side::plain("", census, &fetch)], query).unwrap())
    }

    #[test]
    fn the_suggestion_is_where_a_known_start_ends() {
        let advice = |start: usize, warm_up| {
            let value = |at: usize| (at % 2 + 9 * usize::from(at < start)) as f64;
            summary(3, warm_up, || (0..400).map(value).collect())
                .findings
                .doubts
                .concat()
        };
        assert!(advice(35, 0.0).contains("suggests --warm-up 35."));
        assert!(advice(35, 20.0).contains("after the warm-up of 20"));
        assert!(advice(300, 0.0).contains("Make the replications longer"));
        assert_eq!(summary(3, 0.0, || vec![0.1; 400]).findings.doubts, [""; 0]);
    }

    /// The delays of 1,000 customers of an M/M/1 queue at load 0.9. Their long-run mean is 8.1.
    fn try_queues(trials: u32) {
        let mut generator: Generator = "mrg32k3a".parse().unwrap();
        let mut exponential = |mean: f64| -mean * generator.uniform().ln();
        for (starts_empty, warm_up, covered, warned) in [
            (true, 0.0, 0.55..0.9, 0.7..1.01),
            (true, 500.0, 0.8..1.0, 0.0..0.1),
            (false, 0.0, 0.8..1.0, 0.0..0.1),
        ] {
            let (mut held, mut warnings) = (0, 0);
            for _ in 0..trials {
                let summary = summary(30, warm_up, || {
                    // In the long run, 9 in 10 customers wait, for an exponential time.
                    let mut delay = if starts_empty {
                        0.0
                    } else {
                        (exponential(9.0) + 9.0 * 0.9f64.ln()).max(0.0)
                    };
                    let next = |_| {
                        let next = (delay + exponential(0.9) - exponential(1.0)).max(0.0);
                        std::mem::replace(&mut delay, next)
                    };
                    (0..1000).map(next).collect()
                });
                let [low, high] = summary.rows[0].samples[0].interval(0.95);
                held += u32::from((low..high).contains(&8.1));
                warnings += u32::from(!summary.findings.doubts.is_empty());
            }
            let [held, warnings] = [held, warnings].map(|it| f64::from(it) / f64::from(trials));
            println!("empty {starts_empty}, warm-up {warm_up}: held {held}, warned {warnings}");
            assert!(
                covered.contains(&held) && warned.contains(&warnings),
                "{held} {warnings}"
            );
        }
    }

    #[test]
    fn a_queue_that_starts_empty_is_warned_of_and_a_warm_up_mends_its_interval() {
        try_queues(60);
    }

    #[test]
    #[ignore = "is slow; with --nocapture, it prints the table in docs/studies.md"]
    fn so_it_is_in_many_trials() {
        try_queues(1000);
    }
}
