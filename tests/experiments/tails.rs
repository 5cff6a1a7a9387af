//! Shares, `--above` and `--percentile`.

use serde_json::json;

use crate::lab::{Lab, assert_near};

#[test]
fn shares_and_percentiles_get_exact_intervals() {
    let lab = Lab::new("echo Day $r; echo Ran out $((r % 30 == 0)); echo Fire 0");
    let json = lab.json("simrng run -n 100 -o kept --above 97 --percentile 95 --json ./model");
    let [day, ran_out] = [0, 1].map(|at| &json["figures"][at]);
    for share in [ran_out, &day["above"]] {
        assert_near(&share["low"], 0.00623);
        assert_near(&share["high"], 0.08518);
    }
    assert_near(&ran_out["half_width"], 0.034019);
    assert_near(&day["low"], 44.743491);
    assert_eq!(day["above"]["count"], 3);
    assert_eq!(
        day["percentile"],
        json!({"percent": 95.0, "value": 95.0, "low": 90.0, "high": 100.0})
    );
    lab.run("simrng summary kept --above 97 --percentile 95 --plot shares.svg")
        .runs_clean()
        .prints("0.030 (0.006 to 0.085)")
        .prints("3 of 100")
        .prints("95.0 (90.0 to 100.0)");

    let few = lab.run("simrng run -n 10 -o kept --only fire --percentile 95 --json ./model");
    let fire = &few.succeeds().says("use -n 72").json()["figures"][0];
    assert_near(&fire["high"], 0.30850);
    assert!(fire["low"] == 0.0 && fire["percentile"]["high"].is_null());
    for option in [
        "--percentile 100",
        "--percentile 0",
        "--above nan",
        "--above 1,5",
    ] {
        lab.run(&format!("simrng summary kept {option}"))
            .exits(2)
            .says("give a number");
    }
}
