use approx::assert_relative_eq;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::*;
use crate::{
    Code, Points, Raster,
    analysis::intensity::tests::{moved, request},
    geometry::Pattern,
    support::parallel,
    testing::{bei, clumps, holed_window, raster},
};

fn on_bei<T: DeserializeOwned>(mut fields: Value) -> T {
    let (pattern, covariates) = bei();
    fields["covariates"] = json!(covariates);
    request(&pattern, fields)
}

fn with_covariates<T: DeserializeOwned>(pattern: &Pattern, mut fields: Value) -> T {
    let soil = raster([8, 8], |[x, y]| if x + y > 1.0 { 2.0 } else { 1.0 });
    let soil = Raster { levels: Some(vec!["clay".into(), "sand".into()]), ..soil };
    fields["covariates"] =
        json!({ "wet ground": raster([20, 20], |[x, y]| (4.0 * x).sin() + y), "soil": soil });
    request(pattern, fields)
}

#[test]
fn the_bei_field_peaks_where_the_paper_says() {
    let report = residual_field(&on_bei(json!({ "size": 80 }))).unwrap();
    let peak = &report.misfits[0];
    assert!(
        (peak.z - 6.9).abs() < 0.15 && (peak.x - 280.0).abs() <= 5.0 && (peak.y - 450.0).abs() <= 5.0,
        "{peak:?}"
    );
    let is_under =
        |[x, y]: &&[f64; 2]| (-40.0..40.0).contains(&(x - peak.x)) && (-40.0..40.0).contains(&(y - peak.y));
    assert_eq!(peak.observed, bei().0.points.iter().filter(is_under).count() as f64);
}

#[test]
fn the_bei_curve_in_x_has_its_outlier_near_300() {
    for bandwidth in [Some(10), None] {
        let report = lurking_curve(&on_bei(json!({ "variable": "x", "bandwidth": bandwidth }))).unwrap();
        let peak = (0..report.z.len()).max_by(|&a, &b| report.z[a].total_cmp(&report.z[b])).unwrap();
        assert!(
            (report.at[peak] - 300.0).abs() <= 25.0 && report.z[peak] > report.upper[peak],
            "{}",
            report.summary
        );
    }
}

#[test]
fn the_field_ignores_units_origin_order_and_threads() {
    let pattern = clumps(300, &holed_window(), 1);
    let field = |pattern: &Pattern, size: f64| {
        let fields = json!({ "formula": "~ y", "size": size, "shape": "disc", "kernel": "smooth", "weights": "inverse" });
        residual_field(&request(pattern, fields)).unwrap()
    };
    let (here, there) = (parallel::on_threads(1, || field(&pattern, 0.25)), field(&moved(&pattern), 250.0));
    assert_eq!(here.misfits, parallel::on_threads(3, || field(&pattern, 0.25)).misfits);
    assert_relative_eq!(here.misfits[0].z, there.misfits[0].z, max_relative = 1e-5);
    assert_relative_eq!(here.chance[..], there.chance[..], max_relative = 1e-2);
}

#[test]
fn a_covariate_left_out_of_the_model_shows_in_its_curve() {
    let mut pattern = clumps(4000, &holed_window(), 2);
    pattern.points.retain(|[x, y]| x + y > 1.0 || (1e4 * x).fract() < 0.2);
    let curve = |formula: &str, variable: &str| {
        lurking_curve(&with_covariates(&pattern, json!({ "formula": formula, "variable": variable })))
            .unwrap()
    };
    let (missed, fitted) = (curve("~ 1", "soil"), curve("~ soil", "soil"));
    assert_eq!(missed.levels.unwrap(), ["clay", "sand"]);
    assert!(missed.z[1] > missed.upper[1] && fitted.z[..] == [0.0, 0.0], "{:?} {:?}", missed.z, fitted.z);
    assert_eq!(missed.observed.iter().sum::<f64>(), pattern.points.len() as f64);
    assert!(curve("~ soil", "wet ground").se.iter().all(|se| *se > 0.0));
}

#[test]
fn a_region_is_counted_exactly_and_its_methods_agree() {
    let pattern = clumps(2000, &holed_window(), 3);
    let count = |variance: &str| {
        let region = json!({ "xmin": 0.8, "xmax": 1.2, "ymin": 0.1, "ymax": 0.3 });
        region_count(&request(
            &pattern,
            json!({ "formula": "~ x", "region": region, "variance": { "method": variance } }),
        ))
        .unwrap()
    };
    let limit = count("limit");
    let inside = pattern.points.iter().filter(|[x, y]| *x >= 0.8 && (0.1..=0.3).contains(y)).count();
    assert_eq!(limit.observed, inside as f64);
    assert_relative_eq!(limit.area, 0.04, max_relative = 1e-6);
    assert!(limit.variance > 2.0 * limit.poisson_variance && limit.notes.concat().contains("50%"));
    for other in [count("thinnings"), count("pairCorrelation")] {
        assert_relative_eq!(other.variance, limit.variance, max_relative = 0.5);
    }
}

#[test]
fn a_region_in_degrees_is_projected_with_the_points() {
    let pattern = clumps(500, &holed_window(), 6);
    let in_degrees = |values: &[f64]| values.iter().map(|value| 50.0 + value / 100.0).collect::<Vec<_>>();
    let Points { x, y, .. } = Points::of(&pattern.points);
    let points = json!({ "x": in_degrees(&x), "y": in_degrees(&y), "crs": "lonlat" });
    let region = json!({ "xmin": 50.006, "xmax": 50.008, "ymin": 50.001, "ymax": 50.003 });
    let report =
        region_count(&serde_json::from_value(json!({ "points": points, "region": region })).unwrap())
            .unwrap();
    let inside =
        pattern.points.iter().filter(|[x, y]| (0.6..0.8).contains(x) && (0.1..0.3).contains(y)).count();
    assert_eq!(report.observed, inside as f64);
    assert_relative_eq!(report.area, 222.4 * 143.4, max_relative = 0.01);
}

#[test]
fn a_region_too_large_to_shift_says_so() {
    let pattern = clumps(500, &holed_window(), 4);
    let mut fields =
        json!({ "region": { "xmin": 0, "xmax": 0.6, "ymin": 0, "ymax": 1 }, "times": "x - 0.3" });
    let report = region_count(&request(&pattern, fields.clone())).unwrap();
    assert!(report.variance > 0.0 && report.notes.iter().any(|note| note.contains("pair correlation")));
    fields["variance"] = json!({ "method": "limit" });
    assert_eq!(region_count(&request(&pattern, fields)).unwrap_err().code, Code::WindowTooSmall);
}

#[test]
fn bad_settings_name_their_cause() {
    let pattern = clumps(100, &holed_window(), 5);
    let field = |size: f64| residual_field(&request(&pattern, json!({ "size": size }))).unwrap_err();
    let curve = |fields: Value| lurking_curve(&request(&pattern, fields)).unwrap_err();
    let count = |region: Value| region_count(&request(&pattern, json!({ "region": region }))).unwrap_err();
    let failures = [
        (field(0.6), Code::WindowTooSmall, "a square 0.6 across"),
        (field(1e9), Code::WindowTooSmall, "only 1 by 1"),
        (field(1e-9), Code::TooLarge, "or more"),
        (field(-1.0), Code::BadArgument, "`size`"),
        (curve(json!({ "variable": "slope" })), Code::BadFormula, "`slope`"),
        (curve(json!({ "variable": "2" })), Code::BadArgument, "constant"),
        (curve(json!({ "variable": "x", "bandwidth": 9 })), Code::BadArgument, "`bandwidth`"),
        (
            count(json!({ "xmin": 2, "xmax": 3, "ymin": 0, "ymax": 1 })),
            Code::BadWindow,
            "no part in the window",
        ),
        (count(json!({ "rings": [[[0, 0], [1, 1]]] })), Code::BadWindow, "of the region"),
    ];
    for (error, code, words) in failures {
        assert!(error.code == code && error.message.contains(words), "{error}");
    }
}
