//! `simrng plot`, judged by the shapes in its SVG.

use std::fs;
use std::process::Command;

use crate::common::{Run, command, line, line_with_input, run, simrng};
use crate::tools::has_program;

fn plot(args: &str) -> Run {
    simrng(&format!("plot -o - {args}").split(' ').collect::<Vec<_>>())
}

/// One numeric attribute of every element that opens with `tag` and mentions `mark`.
fn attribute(svg: &str, tag: &str, mark: &str, name: &str) -> Vec<f64> {
    let elements = svg
        .lines()
        .filter(|line| line.starts_with(tag) && line.contains(mark));
    let value = |line: &str| {
        line.split_once(&format!(" {name}=\""))?
            .1
            .split('"')
            .next()?
            .parse()
            .ok()
    };
    elements.map(|line| value(line).unwrap()).collect()
}

fn dots(svg: &str) -> Vec<(f64, f64)> {
    let [x, y] = ["cx", "cy"].map(|name| attribute(svg, "<circle", "", name));
    x.into_iter().zip(y).collect()
}

/// Checks that `drawn` is `values` under one change of scale, to within a drawing unit or two.
#[track_caller]
fn assert_to_scale(drawn: &[f64], values: &[f64], direction: f64) {
    assert_eq!(drawn.len(), values.len());
    let extremes = |v: &[f64]| {
        v.iter()
            .fold((f64::MAX, f64::MIN), |(a, b), &x| (a.min(x), b.max(x)))
    };
    let drawn: Vec<_> = drawn.iter().map(|x| x * direction).collect();
    let ((from, to), (low, high)) = (extremes(&drawn), extremes(values));
    for (drawn, value) in drawn.iter().zip(values) {
        assert!((from + (value - low) / (high - low) * (to - from) - drawn).abs() <= 2.0);
    }
}

fn minstd() -> impl Iterator<Item = f64> + Clone {
    let states = std::iter::successors(Some(16807u64), |z| Some(z * 16807 % 2147483647));
    states.map(|z| z as f64 / 2147483647.0)
}

#[test]
fn a_zoom_shows_the_first_pairs_in_range() {
    let (x, y): (Vec<_>, Vec<_>) = dots(&plot("minstd --zoom 0.700..0.701").success())
        .into_iter()
        .unzip();
    let pairs = minstd()
        .zip(minstd().skip(1))
        .filter(|(u, _)| (0.700..0.701).contains(u));
    let (u, v): (Vec<_>, Vec<_>) = pairs.take(2500).unzip();
    assert_to_scale(&x, &u, 1.0);
    assert_to_scale(&y, &v, -1.0);
}

#[test]
fn no_tuple_is_lost_between_blocks_and_none_is_drawn_twice() {
    assert_eq!(
        dots(&plot("minstd --kind triples -n 9000").success()).len(),
        9000
    );
    let svg = plot("lcg(m=64,a=37,c=1)").success();
    assert_eq!(dots(&svg).len(), 64);
    assert!(svg.contains("2500 pairs, 64 of them distinct"));
}

/// The fewest bands, each a pixel wide, that the dots form in any direction.
fn bands(svg: &str) -> usize {
    let dots = dots(svg);
    let in_direction = |step: u32| {
        let (sin, cos) = (f64::from(step) / 20.0).to_radians().sin_cos();
        let pixels = dots
            .iter()
            .map(|(x, y)| ((x * cos + y * sin) / 10.0).floor() as i32);
        let mut pixels: Vec<_> = pixels.collect();
        pixels.sort_unstable();
        pixels.dedup();
        pixels.len()
    };
    (0..3600).map(in_direction).min().unwrap()
}

#[test]
fn randu_is_seen_along_its_planes() {
    // A plane's line may straddle two bands.
    assert!(bands(&plot("randu --kind triples -n 1000").success()) <= 2 * 15);
    assert!(bands(&plot("randu --kind triples -n 1000 --zoom 0..0.5").success()) <= 2 * 15);
    assert!(bands(&plot("randu --kind triples -n 1000 --view -60,20").success()) > 200);
    assert!(bands(&plot("mt19937 --kind triples -n 1000").success()) > 200);
}

#[test]
fn a_view_shows_the_cube_and_every_point() {
    for spec in [
        "lcg(m=64,a=37,c=1)",
        "lcg(m=64,a=21,c=1)",
        "quadratic(m=64,a2=2,a1=3,c=1)",
    ] {
        let svg = plot(&format!("{spec} --kind triples")).success();
        let (dots, radius) = (dots(&svg), attribute(&svg, "<circle", "", "r")[0]);
        assert_eq!(dots.len(), 64);
        for (i, (x, y)) in dots.iter().enumerate() {
            assert!(
                dots[..i].iter().all(|(u, v)| (x - u).hypot(y - v) > radius),
                "{spec}"
            );
        }
    }
    // Planes that are too close to see leave the cube in its usual view.
    let across = |args: &str| attribute(&plot(args).success(), "<circle", "", "cx");
    assert_eq!(across("fmrg --kind triples").len(), 2500);
    assert_to_scale(
        &across("fmrg --kind triples"),
        &across("fmrg --kind triples --view -60,20"),
        1.0,
    );
}

#[test]
fn a_file_is_plotted_as_its_generator_is() {
    let numbers = line("draw randu -n 5000").success();
    for options in [
        "--kind pairs",
        "--kind triples",
        "--kind histogram -n 5000",
        "--zoom 0..0.5 -n 900",
    ] {
        let from_file =
            line_with_input(&format!("plot -i - -o - --title randu {options}"), &numbers);
        assert!(
            from_file.success() == plot(&format!("randu {options}")).success(),
            "{options}"
        );
    }
}

#[test]
fn a_file_is_read_to_its_end_and_its_notes_are_shown() {
    let run = plot("-i tests/data/numbers/pandas-series.csv");
    assert!(
        run.stderr.starts_with("note: Line 1") && run.stdout.contains("All 99 pairs"),
        "{run:?}"
    );
    let svg =
        plot("-i tests/data/numbers/each-hundredth.txt --kind histogram --bins 100").success();
    let heights = attribute(&svg, "<rect", "#1F5FA8", "height");
    assert_eq!(heights, [heights[0]; 100]);
    assert_eq!(
        dots(&line_with_input("plot -i - -o -", "0.5 1.0 0.0").success()).len(),
        2
    );
    for (input, cause) in [("0.5", "a point takes 2 numbers"), ("0.5\nNaN\n", "line 2")] {
        assert!(
            line_with_input("plot -i - -o -", input)
                .error()
                .contains(cause)
        );
    }
}

#[test]
fn each_stream_takes_an_axis() {
    let svg = plot("minstd --seeds 1,2 -n 3000").success();
    let (x, y): (Vec<_>, Vec<_>) = dots(&svg).into_iter().unzip();
    let first: Vec<_> = minstd().take(3000).collect();
    assert_to_scale(&x, &first, 1.0);
    assert_to_scale(
        &y,
        &first.iter().map(|u| (2.0 * u).fract()).collect::<Vec<_>>(),
        -1.0,
    );

    let svg = plot("lcgrand --streams 1,24,47 --zoom 0..0.1,0..0.1,0..0.1 -n 1000").success();
    assert!(svg.contains("stream 47") && bands(&svg) <= 2 * 16);
}

#[test]
fn a_histogram_has_the_right_bars() {
    let svg = plot("minstd --kind histogram --bins 8 -n 200").success();
    let mut counts = [0.0; 8];
    minstd()
        .take(200)
        .for_each(|u| counts[(u * 8.0) as usize] += 1.0);
    assert_to_scale(&attribute(&svg, "<rect", "#1F5FA8", "height"), &counts, 1.0);
}

#[test]
fn a_range_that_is_rarely_hit_ends_the_search() {
    let partial = plot("minstd --zoom 0.700..0.701 --max-draws 1e5");
    let hits = minstd()
        .take(99_999)
        .filter(|u| (0.700..0.701).contains(u))
        .count();
    assert!(
        partial.stderr.contains(&format!("only {hits} of 2500")),
        "{}",
        partial.stderr
    );
    assert_eq!(dots(&partial.success()).len(), hits);
    let error = plot("lcg(m=64,a=37,c=1) --zoom 0.700..0.701 --max-draws 1e6").error();
    assert!(error.contains("nothing fell in range"));
}

#[test]
fn a_title_stays_text() {
    let title = "<b>R&D</b> \"a\" opacity=\"1\" \u{1}\u{ffff}é";
    let svg = simrng(&["plot", "minstd", "-n", "5", "-o", "-", "--title", title]).success();
    assert!(svg.contains("&lt;b&gt;R&amp;D&lt;/b&gt; &quot;a&quot; opacity=&quot;1&quot; é"));
    if has_program("rsvg-convert") {
        run(&mut Command::new("rsvg-convert"), svg.as_bytes()).success();
    }
}

#[test]
fn a_file_is_replaced_only_by_a_finished_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.svg");
    let plot_to = |args: &[&str]| run(command(&["plot", "-o"]).arg(&path).args(args), b"");
    fs::write(&path, "precious").unwrap();
    plot_to(&["nonesuch"]).error();
    plot_to(&["minstd", "--zoom", "0..1e-9", "--max-draws", "10"]).error();
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    plot_to(&["minstd"]).success();
    assert_eq!(fs::read_to_string(&path).unwrap(), plot("minstd").success());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn a_link_and_its_files_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file.svg", "link.svg"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&file, &link).unwrap();
    simrng(&["plot", "minstd", "-o", link.to_str().unwrap()]).success();
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap().starts_with("<svg"));
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o600
    );
}

#[test]
fn the_manuals_commands_make_its_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let images = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/images");
    let lines = include_str!("../../docs/plots.md").lines();
    for line in lines.filter_map(|line| line.strip_prefix("simrng ")) {
        let args: Vec<_> = line
            .split(' ')
            .map(|word| word.trim_matches('\''))
            .collect();
        run(command(&args).current_dir(&folder), b"").success();
        let name = args[args.len() - 1];
        let [made, kept] =
            [folder.path(), &images].map(|place| fs::read_to_string(place.join(name)).unwrap());
        assert!(
            made == kept,
            "docs/images/{name} is out of date: simrng {line}"
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 7);
}

#[test]
fn mistakes_are_named() {
    for (args, cause) in [
        ("-n 0", "from 1 to 1000000"),
        ("-n 1000001", "from 1 to 1000000"),
        ("--zoom 0.5..0.4", "rising range"),
        ("--zoom 0.5..1.5", "within 0..1"),
        ("--zoom nan..1", "rising range"),
        ("--zoom 0..1e-300", "wide"),
        ("--zoom 0..1,0..1,0..1", "more ranges"),
        ("--streams 1..4", "each stream takes one axis"),
        ("--zoom 0..1e-12 --max-draws 1e18", "the limit is a week"),
        ("--bins 5", "--kind histogram"),
        ("--view 0,0", "--kind triples"),
        ("--kind triples --view 0,91", "elevation"),
    ] {
        let error = plot(&format!("minstd {args}")).error();
        assert!(error.contains(cause), "{args}: {error}");
    }
    assert!(
        simrng(&["plot", "minstd", "-o", "a.png"])
            .error()
            .contains("end in .svg")
    );
    assert!(
        simrng(&["plot", "minstd", "-o", "nowhere/a.svg"])
            .error()
            .contains("no folder")
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_stream_that_is_already_open_keeps_what_it_holds() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    fs::write(&log, "earlier\n").unwrap();
    let appended = fs::File::options().append(true).open(&log).unwrap();
    let status = command(&["plot", "minstd", "-o", "/dev/stdout"])
        .stdout(appended)
        .status();
    assert!(status.unwrap().success());
    let picture = plot("minstd").success();
    assert!(fs::read_to_string(&log).unwrap() == format!("earlier\n{picture}"));
    assert!(line("plot minstd -o /dev/stdout").success() == picture);
}
