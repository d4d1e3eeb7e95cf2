//! Small, seeded versions of the studies of coefficients. The bounds allow three Monte Carlo errors, and those on
//! the width fail an interval that is a quarter too narrow or half too wide.

use serde_json::{Value, json};
use stipple::{Code, Cover, FitRequest, StudyReport};

fn study(request: Value) -> stipple::Result<StudyReport> {
    stipple::study(&serde_json::from_value(request).unwrap())
}

/// Each method's summary for the last coefficient.
fn summaries(request: Value) -> Vec<Cover> {
    let results = study(request).unwrap().results;
    let last = results.last().unwrap().term.clone();
    results.into_iter().filter(|result| result.term == last).map(|result| result.summary.unwrap()).collect()
}

fn thomas(scale: f64) -> Value {
    json!({ "model": "thomas", "intensity": 700, "parentIntensity": 55, "scale": scale })
}

#[test]
fn the_default_covers_under_clustering_where_poisson_errors_do_not() {
    let window = json!({ "rings": [[[0, 0], [1.2, 0], [1.2, 0.6], [0.6, 0.6], [0.6, 1.2], [0, 1.2]]] });
    let found =
        summaries(json!({ "process": thomas(0.03), "window": window, "formula": "~ x", "slopes": [1.5] }));
    assert!(found[0].cover > 0.90 && (0.87..1.25).contains(&found[0].relative_width), "{found:?}");
    assert!(found[0].bias.abs() < 0.25 * found[0].spread && found[1].cover < 0.6, "{found:?}");
}

#[test]
fn the_default_covers_under_a_steep_trend() {
    let found = summaries(
        json!({ "process": thomas(0.025), "formula": "~ x", "slopes": [7], "methods": [{ "method": "adaptive" }] }),
    );
    assert!(found[0].cover > 0.90 && (0.9..1.3).contains(&found[0].relative_width), "{found:?}");
}

#[test]
fn the_default_narrows_for_regular_patterns() {
    let found = summaries(
        json!({ "process": { "model": "hardCore", "proposalIntensity": 700, "radius": 0.04 }, "replicates": 150 }),
    );
    assert!(found[0].cover > 0.89 && found[0].width < 0.7 * found[1].width, "{found:?}");
    assert!((0.87..1.25).contains(&found[0].relative_width), "{found:?}");
}

#[test]
fn block_errors_are_too_small_and_overlapping_steadies_them() {
    let methods = json!([{ "method": "blocks", "size": [0.25, 0.25] }, { "method": "blocks", "size": [0.25, 0.25], "origins": [8, 8] }, { "method": "plugin", "process": thomas(0.04) }]);
    let report = study(json!({ "process": thomas(0.04), "methods": methods, "replicates": 150 })).unwrap();
    let [separate, overlapping] = [0, 1].map(|method| {
        let result = &report.results[method];
        let share_of_true_width =
            result.summary.as_ref().unwrap().width / report.results[2].summary.as_ref().unwrap().width;
        assert!((0.6..0.95).contains(&share_of_true_width), "{share_of_true_width}");
        let widths: Vec<f64> =
            result.upper.iter().zip(result.lower.iter()).map(|(upper, lower)| upper - lower).collect();
        widths.iter().map(|width| width * width).sum::<f64>() * 150.0 / widths.iter().sum::<f64>().powi(2)
    });
    assert!(overlapping < separate);
}

#[test]
fn the_joint_test_holds_its_level_under_clustering() {
    let rejects = |seed: &u64| {
        let sample = stipple::simulate(
            &serde_json::from_value(json!({ "process": thomas(0.02), "seed": seed })).unwrap(),
        )
        .unwrap();
        let mut request = FitRequest::default();
        (request.points, request.window) = (sample.points, Some(sample.window));
        request.formula = Some("~ factor((x > 0.3) + (x > 0.5) + (x > 0.8))".into());
        stipple::fit(&request).unwrap().tests[0].p < 0.2
    };
    assert!((8..=32).contains(&(0..100).filter(rejects).count()));
}

#[test]
fn data_can_be_imitated() {
    let sample = stipple::simulate(
        &serde_json::from_value(json!({ "process": thomas(0.02), "formula": "~ y", "slopes": [1] })).unwrap(),
    )
    .unwrap();
    let data = json!({ "points": sample.points, "window": sample.window, "formula": "~ y" });
    let fit = stipple::fit(&serde_json::from_value(data.clone()).unwrap()).unwrap();
    let mut request = data;
    request["replicates"] = json!(3);
    let report = study(request).unwrap();
    for (result, estimate) in report.results.iter().zip(fit.estimate) {
        assert!((result.summary.as_ref().unwrap().truth - estimate).abs() < 1e-6);
    }
    assert!((json!(report.process)["scale"].as_f64().unwrap() / 0.02 - 1.0).abs() < 0.4);
}

#[test]
fn faulty_studies_are_refused_and_failed_intervals_explained() {
    let code = |request| study(request).unwrap_err().code;
    assert_eq!(code(json!({})), Code::BadArgument);
    assert_eq!(code(json!({ "process": thomas(0.02), "formula": "~ x" })), Code::BadArgument);
    assert_eq!(
        code(json!({ "process": { "model": "poisson", "intensity": 1e6 }, "replicates": 50_000 })),
        Code::TooLarge
    );
    let report = study(json!({ "process": thomas(0.02), "methods": [{ "method": "blocks", "size": [2, 2] }], "replicates": 2 })).unwrap();
    assert!(report.results[0].summary.is_none() && report.notes.join(" ").contains("Fewer than two blocks"));
}
