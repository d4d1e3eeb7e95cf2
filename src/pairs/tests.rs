use std::{f64::consts::TAU, sync::Arc};

use approx::assert_relative_eq;
use proptest::prelude::*;
use serde_json::Value;

use super::*;
use crate::{
    geometry::{Pattern, Point, Rect, Window, squared_distance},
    model::{Design, estimator::poisson, formula::Formula},
    simulate::{Process, Simulator},
    support::{Code, Notes, parallel, random},
    testing::{self, clumps, holed_window, seeded, unit_square},
};

const CORRECTIONS: [(Correction, &str); 3] = [
    (Correction::Isotropic, "isotropic"),
    (Correction::Translation, "translation"),
    (Correction::Border, "border"),
];

fn spatstat(path: &str) -> Vec<f64> {
    let all: Value = serde_json::from_str(include_str!("../../tests/reference/summary.json")).unwrap();
    serde_json::from_value(all.pointer(path).unwrap().clone()).unwrap()
}

fn bei() -> Pattern {
    testing::bei().0
}

fn k(pattern: &Pattern, intensity: Option<&[f64]>, r: &[f64], correction: Correction) -> Vec<f64> {
    let statistic = Statistic::k(r.to_vec(), &pattern.window).corrected(correction, &pattern.window).unwrap();
    statistic.estimate(&statistic.pairs(pattern, intensity)).unwrap()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let agree = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance * b.abs());
    assert!(agree, "{found:?} for {expected:?}");
}

#[test]
fn k_matches_spatstat_in_a_rectangle_and_a_holed_polygon() {
    let rings = holed_window()
        .rings()
        .iter()
        .map(|ring| ring.iter().map(|p| [1000.0 * p[0], 500.0 * p[1]]).collect())
        .collect();
    let holed =
        Pattern::clipped(bei().points.into_iter().step_by(8).collect(), Window::polygon(rings).unwrap());
    for (pattern, window) in [(bei(), "rectangle"), (holed, "holed")] {
        let r = spatstat("/r");
        for (correction, name) in CORRECTIONS {
            assert_close(&k(&pattern, None, &r, correction), &spatstat(&format!("/{window}/{name}")), 1e-5);
        }
        // spatstat's denominator keeps the products of a point with itself.
        let trend: Vec<f64> = pattern.points.iter().map(|point| (point[0] / 500.0).exp()).collect();
        let sum = |power: i32| trend.iter().map(|value| value.powi(-power)).sum::<f64>();
        let expected: Vec<f64> = spatstat(&format!("/{window}/inhomogeneous"))
            .iter()
            .map(|k| k / (1.0 - sum(2) / sum(1).powi(2)))
            .collect();
        assert_close(&k(&pattern, Some(&trend), &r, Correction::Isotropic), &expected, 1e-5);
    }
}

#[test]
fn g_matches_spatstat() {
    let pattern = bei();
    let statistic = Statistic::g(spatstat("/r")[1..].to_vec(), 4.0, None, &pattern.window).unwrap();
    assert_close(&statistic.estimate(&statistic.pairs(&pattern, None)).unwrap(), &spatstat("/g")[1..], 5e-3);
}

#[test]
fn g_and_its_bias_correction_equal_the_kernel_sums() {
    let (pattern, (h, pilot), r) = (clumps(1500, &unit_square(), 3), (0.02, 0.04), 0.06);
    let (mut plain, mut bias) = (0.0, 0.0);
    for (a, b) in pattern.points.iter().flat_map(|a| pattern.points.iter().map(move |b| (a, b))) {
        let (gap, weight) = (
            squared_distance(*a, *b).sqrt() - r,
            1.0 / ((1.0 - (a[0] - b[0]).abs()) * (1.0 - (a[1] - b[1]).abs())),
        );
        let u = (gap / pilot).clamp(-1.0, 1.0);
        plain += weight * 0.75 / h * (1.0 - (gap / h).powi(2)).max(0.0);
        bias += weight * 0.1 * h * h * 105.0 / 16.0 * (6.0 * u * u - 5.0 * u.powi(4) - 1.0) / pilot.powi(3);
    }
    let (n, window) = (pattern.points.len() as f64, &pattern.window);
    for (pilot, sum) in [(None, plain), (Some(pilot), plain - bias)] {
        let statistic = Statistic::g(vec![r], h, pilot, window)
            .unwrap()
            .corrected(Correction::Translation, window)
            .unwrap();
        let found = statistic.estimate(&statistic.pairs(&pattern, None)).unwrap();
        assert_relative_eq!(found[0], sum / (TAU * r * n * (n - 1.0)), max_relative = 1e-3);
    }
}

#[test]
fn g_of_independent_points_is_one_under_every_correction_even_below_the_bandwidth() {
    let window = holed_window();
    let pattern =
        Simulator::new(&Process::poisson(5000.0), &window, None).unwrap().sample(&mut random::stream(1, 0));
    for (correction, _) in CORRECTIONS {
        let statistic = Statistic::g(vec![0.0, 0.01, 0.05], 0.02, None, &window)
            .unwrap()
            .corrected(correction, &window)
            .unwrap();
        assert_close(&statistic.estimate(&statistic.pairs(&pattern, None)).unwrap(), &[1.0; 3], 0.04);
    }
}

#[test]
fn marks_and_single_pairs_add_up_to_the_totals() {
    let pattern = clumps(900, &holed_window(), 2);
    let intensity: Vec<f64> = pattern.points.iter().map(|point| 1.0 + point[1]).collect();
    let bins = Bins::new(vec![0.01, 0.05, 0.2], &pattern.window);
    let pairs = Pairs::new(&pattern, Some(&intensity), &bins);
    let marks =
        pairs.sum_marks(3, |sums, _, marks| sums.iter_mut().zip(marks).for_each(|(sum, mark)| *sum += mark));
    let mut singly = [0.0; 3];
    pairs.each(|_, _| true, |_, bin, weight| singly[bin] += weight);
    assert_close(&marks, &pairs.isotropic(), 1e-10);
    assert_close(&singly, &marks, 1e-10);
}

#[test]
fn ties_and_repeated_points_count_in_any_units() {
    for unit in [1.0, 0.1, 0.3048] {
        let points: Vec<Point> =
            [[4.0, 4.0], [4.0, 4.0], [7.0, 8.0]].map(|p| p.map(|v| unit * (v + 1e5))).to_vec();
        let window = Window::rectangle(Rect::at([unit * (1e5 - 5.0); 2], [unit * 20.0; 2])).unwrap();
        let found = k(&Pattern::new(points, window), None, &[0.0, 5.0 * unit], Correction::Isotropic);
        assert_close(&found, &[400.0 / 3.0 * unit * unit, 400.0 * unit * unit], 1e-9);
    }
}

#[test]
fn the_digits_do_not_depend_on_the_threads() {
    let pattern = clumps(3000, &holed_window(), 4);
    for (correction, _) in CORRECTIONS {
        let on = |threads| parallel::on_threads(threads, || k(&pattern, None, &[0.02, 0.05], correction));
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn too_many_pairs_are_refused_before_any_is_counted() {
    let pattern = clumps(300_000, &unit_square(), 5);
    let statistic = Statistic::k(vec![0.5], &pattern.window);
    assert_eq!(statistic.pairs(&pattern, None).check_work(1.0, "").unwrap_err().code, Code::TooLarge);
}

#[test]
fn cluster_fits_match_spatstat() {
    let ((pattern, covariates), formula) = (testing::bei(), Formula::parse("~ elev + grad").unwrap());
    let design = Design::new(&pattern.window, &covariates, &formula, &mut Notes::default()).unwrap();
    let fit = poisson::fit(Arc::new(design), pattern.clone()).unwrap();
    let empirical = EmpiricalK::new(&fit.pattern, Some(fit.point_intensity())).unwrap();
    for model in [ClusterModel::Thomas, ClusterModel::MaternCluster, ClusterModel::LogGaussian] {
        let (found, path) = match empirical.fit(model, &mut Notes::default()).process {
            Process::Thomas(p) => ([p.parent_intensity, p.scale.powi(2)], "/thomas"),
            Process::MaternCluster(p) => ([p.parent_intensity, p.radius], "/maternCluster"),
            Process::LogGaussian(p) => ([p.variance, p.scale], "/logGaussian"),
            other => panic!("{other:?}"),
        };
        assert_close(&found, &spatstat(path), 0.02);
    }
}

#[test]
fn cluster_fits_recover_their_own_model_and_find_none_in_a_regular_pattern() {
    let fit = |process: Process, model| {
        let window = Window::rectangle(Rect::at([0.0; 2], [6.0, 0.8])).unwrap();
        let pattern = Simulator::new(&process, &window, None).unwrap().sample(&mut random::stream(3, 0));
        EmpiricalK::new(&pattern, None).unwrap().fit(model, &mut Notes::default())
    };
    for (process, model) in [
        (Process::thomas(600.0, 60.0, 0.02), ClusterModel::Thomas),
        (Process::matern_cluster(600.0, 60.0, 0.04), ClusterModel::MaternCluster),
        (Process::log_gaussian(600.0, 1.0, 0.03), ClusterModel::LogGaussian),
    ] {
        assert_relative_eq!(
            fit(process, model).process.g(0.02).unwrap(),
            process.g(0.02).unwrap(),
            max_relative = 0.15
        );
        assert!(matches!(fit(Process::hard_core(600.0, 0.03), model).process, Process::Poisson(_)));
        assert!(fit(Process::poisson(600.0), model).process.g(0.02).unwrap() < 1.1);
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_search_finds_every_pair(count in 5..400usize, reach in 0.001..0.9, height in 0.01..1.0, seed: u64) {
        let points: Vec<Point> = clumps(count, &unit_square(), seed).points.iter().map(|p| [p[0], p[1] * height]).collect();
        let (window, mut found) = (unit_square(), 0);
        let bins = Bins::new(vec![reach], &window);
        Pairs::with_masses(&points, None, &window, &bins).each(|_, _| true, |_, _, _| found += 1);
        let close = points.iter().flat_map(|&a| points.iter().filter(move |&&b| squared_distance(a, b) <= reach * reach));
        prop_assert_eq!(found, close.count() - points.len());
    }

    #[test]
    fn k_follows_units_and_ignores_origin_and_order(unit in 1e-3..1e3, shift in -1e5..1e5, seed: u64) {
        let pattern = clumps(200, &holed_window(), seed);
        let moved = |points: &[Point]| points.iter().rev().map(|p| p.map(|v| unit * (v + shift))).collect::<Vec<_>>();
        let window = Window::polygon(pattern.window.rings().iter().map(|ring| moved(ring)).collect()).unwrap();
        let other = Pattern::new(moved(&pattern.points), window);
        for (correction, _) in CORRECTIONS {
            let expected: Vec<f64> = k(&pattern, None, &[0.03, 0.1], correction).iter().map(|k| k * unit * unit).collect();
            assert_close(&k(&other, None, &[0.03 * unit, 0.1 * unit], correction), &expected, 1e-6);
        }
    }
}
