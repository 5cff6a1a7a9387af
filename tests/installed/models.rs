//! The example models that draw variates, under `simrng run`, against queueing theory.

use crate::site::{Site, has_programs};

const PATH: &str = "export PATH=$PWD/prefix/bin:$PATH";
const LIBRARY: &str = "$(pkg-config --cflags --libs simrng)";

fn site() -> Site {
    let site = Site::bare();
    site.make(&["install", "PREFIX=@/prefix"]).succeeds();
    site
}

/// Runs `model` in a folder that `setup` fills, and checks each figure's interval against theory.
fn assert_agrees(setup: &str, model: &str, theory: &[(&str, f64)]) {
    let script = format!(
        "{PATH}; mkdir model; cd model; ({setup}; simrng run -n 30 -o results -- {model}) >&2
         simrng summary results --json"
    );
    let printed = site().run_at_home(&script).succeeds().stdout;
    let json: serde_json::Value = serde_json::from_str(&printed).unwrap();
    for &(label, expected) in theory {
        let mut figures = json["figures"].as_array().unwrap().iter();
        let figure = figures
            .find(|figure| figure["label"] == label)
            .expect(&printed);
        let [mean, half_width] = ["mean", "half_width"].map(|key| figure[key].as_f64().unwrap());
        // One interval of 95% in twenty would miss, so this takes one of about 99.5%.
        assert!(
            (mean - expected).abs() < 1.5 * half_width,
            "{expected}: {figure}"
        );
        assert!(half_width < 0.06 * expected, "{figure}");
    }
}

#[test]
fn the_clinic_agrees_with_pollaczek_and_khinchine() {
    if has_programs(&["pkg-config"]) {
        let (rate, mean, variance) = (0.1, 7.0, 2.0 * 3.5 * 3.5);
        let wait = rate * (variance + mean * mean) / (2.0 * (1.0 - rate * mean));
        assert_agrees(
            &format!(
                "cc -O2 -std=c99 -Wall -Wextra -Werror ../examples/clinic.c {LIBRARY} -o clinic"
            ),
            "./clinic",
            &[("Average wait", wait), ("Doctor utilisation", rate * mean)],
        );
    }
}

#[test]
fn the_repair_shop_agrees_with_the_finite_source_queue() {
    if has_programs(&["pkg-config", "gfortran"]) {
        // In proportion to the chances that 1 to 5 machines are down, where 1 stands for none.
        let odds = (1..=5).rev().scan(1.0, |odds, running| {
            *odds *= f64::from(running) * 5.0 / 40.0;
            Some(*odds)
        });
        let busy = 1.0 - 1.0 / (1.0 + odds.sum::<f64>());
        assert_agrees(
            &format!(
                "gfortran -std=f2008 -Wall -Werror $(pkg-config --variable=fortran_module simrng) \
                 ../examples/repairs.f90 {LIBRARY} -o repairs"
            ),
            "./repairs",
            &[
                ("Mechanic utilisation", busy),
                ("Average hours down", 5.0 * 5.0 / busy - 40.0),
            ],
        );
    }
}

#[test]
fn the_barber_shop_agrees_with_lindleys_equation() {
    if has_programs(&["python3"]) {
        // The distribution of each customer's wait in whole minutes follows from the last one's.
        let (mut chances, mut total) = (vec![0.0; 200], 0.0);
        chances[0] = 1.0;
        for _ in 0..1000 {
            total += chances
                .iter()
                .zip(0..)
                .map(|(p, wait)| p * f64::from(wait))
                .sum::<f64>();
            let mut next = vec![0.0; 200];
            for (wait, chance) in chances.iter().enumerate() {
                for (haircut, gap) in (12..=20).flat_map(|a| (12..=24).map(move |b| (a, b))) {
                    next[(wait + haircut).saturating_sub(gap).min(199)] += chance / (9.0 * 13.0);
                }
            }
            chances = next;
        }
        // The clock also runs through the last customer's wait and haircut.
        let wait = total / 1000.0;
        assert_agrees(
            "cp ../examples/barber.py .",
            "python3 barber.py",
            &[
                ("Average wait", wait),
                ("Barber utilisation", 16_000.0 / (18_016.0 + wait)),
            ],
        );
    }
}

#[test]
fn the_manuals_page_builds_and_compares_a_new_model() {
    if has_programs(&["pkg-config"]) {
        site().follow(
            "docs/models.md",
            &format!("{PATH}; mkdir -p model; cp queue.c model; cd model"),
        );
    }
}
