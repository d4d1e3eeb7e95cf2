use approx::assert_relative_eq;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::*;
use crate::{
    Code, Points, Region,
    geometry::Pattern,
    testing::{bei, clumps, holed_window},
};

/// A request for `pattern`, with more fields from JSON.
pub fn request<T: DeserializeOwned>(pattern: &Pattern, mut fields: Value) -> T {
    fields["points"] = json!(Points::of(&pattern.points));
    fields["window"] = json!(Region::of(&pattern.window));
    serde_json::from_value(fields).unwrap()
}

/// The same pattern in units a thousand times smaller, far from the origin, and in reverse order.
pub fn moved(pattern: &Pattern) -> Pattern {
    let place = |&[x, y]: &[f64; 2]| [500_000.0 + 1000.0 * x, 4_000_000.0 + 1000.0 * y];
    let rings = pattern.window.rings().iter().map(|ring| ring.iter().map(place).collect()).collect();
    Pattern::new(pattern.points.iter().rev().map(place).collect(), Region::polygon(rings).checked().unwrap())
}

#[test]
fn the_kernel_intensity_is_within_a_percent_of_spatstat() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../tests/reference/density.json")).unwrap();
    let notch =
        vec![[0.0, 0.0], [1000.0, 0.0], [1000.0, 300.0], [600.0, 500.0], [450.0, 260.0], [0.0, 500.0]];
    let plot = bei().0;
    let notched = Pattern::clipped(plot.points.clone(), Region::polygon(vec![notch]).checked().unwrap());
    for case in cases {
        let settings =
            json!({ "bandwidth": case["bandwidth"], "correction": case["correction"], "resolution": 20 });
        let pattern = if case["window"] == "plot" { &plot } else { &notched };
        let ours = kernel_intensity(&request(pattern, settings)).unwrap().estimate.values;
        let theirs: Vec<Option<f64>> = serde_json::from_value(case["values"].clone()).unwrap();
        let both: Vec<(f64, f64)> =
            ours.iter().zip(theirs).filter_map(|(&ours, theirs)| Some((ours, theirs?))).collect();
        assert!(both.len() > 140);
        for (ours, theirs) in both {
            // Where there are no trees, spatstat's rounding of each to its pixel is all that shows.
            assert_relative_eq!(ours, theirs, max_relative = 0.01, epsilon = 1e-3 * plot.mean_intensity());
        }
    }
}

#[test]
fn results_follow_the_units_and_ignore_the_origin_and_the_order() {
    let pattern = clumps(400, &holed_window(), 1);
    let [here, there] = [&pattern, &moved(&pattern)].map(|p| mean_intensity(&request(p, json!({}))).unwrap());
    assert_relative_eq!(here.upper, 1e6 * there.upper, max_relative = 1e-6);
    assert!(here.ratio > 3.0 && here.summary.contains("cluster"));
    let [here, there] = [&pattern, &moved(&pattern)]
        .map(|p| kernel_intensity(&request(p, json!({ "resolution": 9 }))).unwrap());
    assert_relative_eq!(1000.0 * here.bandwidth, there.bandwidth, max_relative = 1e-6);
    assert_relative_eq!(here.upper.values[20], 1e6 * there.upper.values[20], max_relative = 1e-3);
    assert!(here.estimate.values[80].is_nan());
}

#[test]
fn the_test_rejects_just_outside_the_interval() {
    let pattern = clumps(400, &holed_window(), 2);
    let upper = mean_intensity(&request(&pattern, json!({}))).unwrap().upper;
    let report = mean_intensity(&request(&pattern, json!({ "hypothesis": upper }))).unwrap();
    assert_relative_eq!(report.test.unwrap().p, 0.05, epsilon = 1e-6);
}

#[test]
fn a_perfect_grid_gets_an_interval_and_no_warning_of_clustering() {
    let points = (0..900).map(|i| [i % 30, i / 30].map(|at| (f64::from(at) + 0.5) / 30.0)).collect();
    let grid = Pattern::clipped(points, holed_window());
    let report = mean_intensity(&request(&grid, json!({}))).unwrap();
    assert!(report.se > 0.0 && report.ratio < 0.8, "{report:?}");
    let report = thinning_intervals(&request(&grid, json!({ "replicates": 20 }))).unwrap();
    assert!(!report.clustered && report.notes.iter().any(|note| note.contains("regular")));
}

#[test]
fn clustering_is_reported_beside_every_interval_that_assumes_none() {
    let pattern = clumps(500, &holed_window(), 3);
    let sites = Points::of(
        &crate::geometry::Mesh::with_about(400, &pattern.window.bounds()).centres().collect::<Vec<_>>(),
    );
    let notes = [
        thinning_intervals(&request(&pattern, json!({ "formula": "~ x", "replicates": 20 }))).unwrap().notes,
        kernel_intensity(&request(&pattern, json!({ "bandwidth": 0.15, "resolution": 8 }))).unwrap().notes,
        fit_at_sites(&request(&pattern, json!({ "formula": "~ x", "sites": sites }))).unwrap().notes,
    ];
    for notes in notes {
        assert!(notes.iter().any(|note| note.starts_with("Warning: The points cluster")), "{notes:?}");
    }
}

#[test]
fn bad_settings_name_their_cause() {
    let pattern = clumps(30, &holed_window(), 4);
    let sites = json!({ "x": [0.1, 0.2, 0.6, 0.7, 0.8], "y": [0.1, 0.2, 0.1, 0.2, 0.3] });
    let at_sites = |fields: Value| fit_at_sites(&request(&pattern, fields)).unwrap_err();
    let sample = |fields: Value| sample_intervals(&serde_json::from_value(fields).unwrap()).unwrap_err();
    let failures = [
        (
            thinning_intervals(&request(&pattern, json!({ "keep": 1 }))).unwrap_err(),
            Code::BadArgument,
            "`keep`",
        ),
        (
            thinning_intervals(&request(&pattern, json!({ "keep": 0.001 }))).unwrap_err(),
            Code::TooFewPoints,
            "Raise `keep`",
        ),
        (
            kernel_intensity(&request(&pattern, json!({ "bandwidth": 0 }))).unwrap_err(),
            Code::BadArgument,
            "`bandwidth`",
        ),
        (
            kernel_intensity(&request(&pattern, json!({ "resolution": 9999 }))).unwrap_err(),
            Code::TooLarge,
            "`resolution`",
        ),
        (
            mean_intensity(&request(&pattern, json!({ "hypothesis": -1 }))).unwrap_err(),
            Code::BadArgument,
            "`hypothesis`",
        ),
        (
            at_sites(json!({ "sites": sites, "atSites": { "a": [1] }, "formula": "~ a" })),
            Code::BadFormula,
            "only one",
        ),
        (
            at_sites(json!({ "sites": sites, "atSites": { "a": [1] }, "atPoints": { "a": [1] } })),
            Code::BadArgument,
            "one for each",
        ),
        (at_sites(json!({ "sites": { "x": [], "y": [] } })), Code::TooFewPoints, "0 sites"),
        (sample(json!({ "values": [1, null, 2] })), Code::TooFewPoints, "at least 3"),
        (sample(json!({ "values": [1, -1, 2], "statistic": "rate" })), Code::BadArgument, "negative"),
    ];
    for (error, code, words) in failures {
        assert!(error.code == code && error.message.contains(words), "{error}");
    }
}
