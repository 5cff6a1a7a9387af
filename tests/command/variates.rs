//! `draw --as`, `plot --as` and `list --distributions`.

use crate::common::{line, simrng};

#[test]
fn draw_prints_the_variate_of_each_uniform() {
    let draw = |rest: &str| line(&format!("draw mrg32k3a(stream=1) --as {rest}"));
    assert_eq!(
        draw("exponential(mean=2) -n 1 --decimals 9").success(),
        "2.850751262\n"
    );
    assert_eq!(draw("poisson(mean=4) -n 1").success(), "5\n");
    assert!(
        draw("exponential(mean=2e-25) -n 1")
            .success()
            .ends_with("e-25\n")
    );
    let uniforms = line("draw mrg32k3a(stream=1) --skip 3 -n 20 --json").json();
    assert_eq!(
        draw("uniform(low=0,high=1) --skip 3 -n 20 --json").json(),
        uniforms
    );
    assert!(
        draw("gama(shape=1)")
            .error()
            .contains("did you mean `gamma`?")
    );
    assert!(
        draw("poisson(mean=-1)")
            .error()
            .contains("mean must be from 0 to 2e9")
    );
    assert!(
        draw("poisson(mean=1) --format raw")
            .error()
            .contains("cannot be used with")
    );
}

#[test]
fn every_distribution_that_is_listed_can_be_plotted() {
    let (table, listed) = (
        line("list --distributions").success(),
        line("list --distributions --json").json(),
    );
    let listed = listed.as_array().unwrap();
    assert_eq!(listed.len(), 26);
    let examples = listed
        .iter()
        .map(|listing| listing["example"].as_str().unwrap());
    let examples = examples.inspect(|example| assert!(table.contains(example)));
    let awkward = [
        "poisson(mean=0)",
        "poisson(mean=1e9)",
        "pareto(shape=0.05, scale=1)",
        "normal(mean=1e9, sd=1e-7)",
        "normal(mean=1e30, sd=1)",
        "piecewise(values=[3], cumulative=[1])",
    ];
    for spec in examples.chain(awkward) {
        let svg = simrng(&["plot", "minstd", "--as", spec, "-n", "500", "-o", "-"]).success();
        assert!(
            svg.contains("The first 500 variates") && !svg.contains("NaN"),
            "{spec}"
        );
    }
    let error = line("plot minstd --as poisson(mean=1) --kind pairs -o -").error();
    assert!(error.contains("--as makes a histogram"));
}

/// The height of each bar, and of each point of the lines that theory draws.
fn heights(spec: &str) -> (Vec<f64>, Vec<f64>) {
    let svg = simrng(&["plot", "mrg32k3a", "--as", spec, "-o", "-"]).success();
    let values = |colour: &'static str, name: &'static str| {
        let elements = svg.lines().filter(move |line| line.contains(colour));
        elements.filter_map(move |line| line.split_once(name)?.1.split('"').next())
    };
    let numbers = |name| Vec::from_iter(values("#1F5FA8", name).map(|n| n.parse::<f64>().unwrap()));
    let bars = numbers(" height=\"");
    let floor = numbers(" y=\"")[0] + bars[0];
    let points = values("#D95F02", "points=\"").flat_map(str::split_whitespace);
    let height = |point: &str| floor - point.split_once(',').unwrap().1.parse::<f64>().unwrap();
    (bars, points.map(height).collect())
}

#[test]
fn the_bars_and_the_lines_follow_the_distribution() {
    let (bars, lines) = heights("discrete(values=[1,2,5], weights=[1,4,2])");
    assert_eq!((bars.len(), lines.len()), (3, 6));
    for (i, share) in [0.25, 1.0, 0.5].into_iter().enumerate() {
        assert!((lines[2 * i] / lines[2] - share).abs() < 0.002, "{lines:?}");
        assert!((bars[i] / lines[2] - share).abs() < 0.02, "{bars:?}");
    }
    // This density is a straight line from 0.
    let (bars, curve) = heights("triangular(low=0, mode=1, high=1)");
    let peak = curve[curve.len() - 1];
    for (heights, room) in [(&curve, 0.003), (&bars, 0.06)] {
        for (i, height) in heights.iter().enumerate() {
            let x = (i as f64 + 0.5) / heights.len() as f64;
            assert!((height / peak - x).abs() < room, "{heights:?}");
        }
    }
}
