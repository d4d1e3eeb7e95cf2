//! Factors and formulas, beside R's `glm` on the counts in a grid's cells.

use approx::assert_relative_eq;
use serde_json::json;

use super::*;
use crate::{Code, Points, Raster, read_points, read_raster};

fn fixture(path: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A 10 by 10 grid of unit cells, with `N` points in each that `keeps`, by its soil and its `h`.
fn on_grid(formula: &str, keeps: fn(f64, f64) -> bool) -> Result<FitReport> {
    let text = fixture("cases/formula_grid.tsv");
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split('\t').collect()).collect();
    let raster = |(column, name): (usize, &&str)| {
        let values: Vec<f64> = rows[1..].iter().map(|row| row[column].parse().unwrap()).collect();
        (name.to_string(), Raster::new([0.0; 2], [1.0; 2], [10, 10], values))
    };
    let mut covariates: crate::Covariates = rows[0].iter().enumerate().map(raster).collect();
    covariates["soil"].levels = Some(["clay", "loam", "sand"].map(String::from).into());
    let codes = covariates["f"].values.iter().map(|&f| 1.0 + f64::from(f > 2.0) + f64::from(f > 10.0));
    let levels = Some(["2", "10", "33"].map(String::from).into());
    covariates.insert("cover".into(), Raster { values: codes.collect(), levels, ..covariates["f"].clone() });
    let [counts, soil, h] = ["N", "soil", "h"].map(|name| covariates[name].values.clone());
    let in_cell = |i: usize| vec![[(i % 10) as f64 + 0.5, (i / 10) as f64 + 0.5]; counts[i] as usize];
    let points: Vec<_> = (0..100).filter(|&i| keeps(soil[i], h[i])).flat_map(in_cell).collect();
    let variance = Some(Variance::Poisson(Default::default()));
    fit(&FitRequest {
        points: Points::of(&points),
        covariates,
        formula: Some(formula.into()),
        variance,
        ..Default::default()
    })
}

#[test]
fn formulas_give_the_coefficients_that_r_does() {
    for line in fixture("formats/formulas.tsv").lines() {
        let (formula, expected) = line.split_once('\t').unwrap();
        let expected: Vec<f64> = expected.split(' ').map(|value| value.parse().unwrap()).collect();
        let found =
            on_grid(formula, |_, _| true).unwrap_or_else(|error| panic!("{formula}: {error}")).estimate;
        assert!(approx::relative_eq!(found[..], expected[..], epsilon = 1e-6), "{formula}: {found:?}");
    }
    assert_eq!(on_grid("I(a>2):b", |_, _| true).unwrap().terms[1..], ["I(a>2)FALSE:b", "I(a>2)TRUE:b"]);
}

#[test]
fn categories_are_not_amounts() {
    let formulas = [
        "log(soil)",
        "offset(soil)",
        "I(soil^2)",
        "a:I(soil > 1)",
        "factor(soil + 1)",
        "I(soil == a)",
        "I(soil == 'peat')",
        "I(cover == 3)",
        "I(a == 'clay')",
        "I(1 < a < b)",
    ];
    for formula in formulas {
        assert_eq!(on_grid(formula, |_, _| true).unwrap_err().code, Code::BadFormula, "{formula}");
    }
}

#[test]
fn a_class_with_no_points_is_reported_and_the_rest_fitted() {
    let categorical = serde_json::from_value(json!({ "categorical": true })).unwrap();
    let raster = read_raster(fixture("cases/rare_class.asc").as_bytes(), &categorical).unwrap();
    let points = read_points(fixture("cases/rare_class_points.csv").as_bytes(), &Default::default()).unwrap();
    let report =
        fit(&FitRequest { points, covariates: [("z".into(), raster)].into(), ..Default::default() }).unwrap();
    assert_relative_eq!(report.estimate[..2], [-5.1358, 1.0415][..], max_relative = 1e-3);
    assert_eq!(report.not_estimable.len(), 1);
    assert!(report.se.iter().all(|se| se.is_finite()));
    assert!(report.notes.iter().any(|note| note.starts_with("Warning") && note.contains("not estimable")));
}

/// The expected values are `glm`'s on the cells that are left.
#[test]
fn the_empty_class_may_be_the_baseline_or_one_of_two() {
    let report = on_grid("a * soil", |soil, _| soil != 1.0).unwrap();
    assert_eq!(report.terms, ["(Intercept)", "a", "soilsand", "a:soilsand"]);
    assert_relative_eq!(
        report.estimate[..],
        [2.5094166, 0.5756484, -0.0088434, 0.0009287][..],
        epsilon = 1e-6
    );
    let report = on_grid("soil + factor(h) + b:factor(h)", |soil, h| soil != 3.0 && h == 1.0).unwrap();
    assert_eq!(report.terms, ["(Intercept)", "soilloam", "b"]);
    assert_relative_eq!(report.estimate[..], [3.2964956, -0.0116597, 0.1787972][..], epsilon = 1e-6);
    assert_eq!(
        json!(report.not_estimable),
        json!([{ "term": "soil", "level": "sand" }, { "term": "factor(h)", "level": "2" }])
    );
}
