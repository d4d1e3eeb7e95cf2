use std::f64::consts::TAU;

use approx::assert_relative_eq;

use super::{KernelCorrection::*, *};
use crate::{
    geometry::{Rect, squared_distance},
    resample::thinning::Thinning,
    support::{quantile::Level, sums::dot},
    testing::{clumps, holed_window, unit_square},
};

const BANDWIDTH: f64 = 0.08;

fn kernel(a: Point, b: Point) -> f64 {
    (-squared_distance(a, b) / (2.0 * BANDWIDTH * BANDWIDTH)).exp() / (TAU * BANDWIDTH * BANDWIDTH)
}

/// The estimator as its definition has it: each point's term at `at`.
fn literal(pattern: &Pattern, correction: KernelCorrection) -> impl Fn(Point) -> Vec<f64> {
    let Cells { mesh, areas } = Cells::of_side(0.005, &pattern.window);
    let inside = move |at: Point| dot(&mesh.centres().map(|s| kernel(at, s)).collect::<Vec<_>>(), &areas);
    let own: Vec<f64> =
        pattern.points.iter().map(|&x| if correction == Diggle { inside(x) } else { 1.0 }).collect();
    move |at| {
        let edge = if correction == Uniform { inside(at) } else { 1.0 };
        pattern.points.iter().zip(&own).map(|(&x, own)| kernel(at, x) / own / edge).collect()
    }
}

#[test]
fn equals_the_direct_sum_with_every_correction() {
    let (pattern, mesh) = (clumps(150, &holed_window(), 1), Mesh::regular(&Rect::UNIT, [7, 6]));
    let cells = Cells::for_bandwidth(BANDWIDTH, &pattern.window).unwrap();
    for (correction, tolerance) in [(None, 1e-4), (Uniform, 4e-3), (Diggle, 4e-3)] {
        let fast = KernelIntensity::new(&pattern, BANDWIDTH, correction, &cells).on(&mesh);
        let terms = literal(&pattern, correction);
        for (at, fast) in mesh.centres().zip(fast).filter(|(at, _)| pattern.window.contains(*at)) {
            assert_relative_eq!(fast, terms(at).iter().sum(), max_relative = tolerance, epsilon = 1e-3);
        }
    }
}

#[test]
fn thinning_tends_to_the_sum_of_squared_kernels() {
    let (pattern, mesh) = (clumps(600, &unit_square(), 2), Mesh::regular(&Rect::UNIT, [3, 3]));
    let cells = Cells::for_bandwidth(BANDWIDTH, &pattern.window).unwrap();
    let (intensity, terms) =
        (KernelIntensity::new(&pattern, BANDWIDTH, Uniform, &cells), literal(&pattern, Uniform));
    let plan = |keep| Thinning::new(Some(keep), Some(3000), Some(1)).unwrap();
    let studentised = intensity.studentised_limits(&mesh, &plan(0.2), Level::DEFAULT).unwrap();
    let basic = intensity.basic_limits(&mesh, &plan(0.5), Level::DEFAULT).unwrap();
    for (cell, terms) in mesh.centres().map(terms).enumerate() {
        let (estimate, half) = (terms.iter().sum::<f64>(), 1.96 * dot(&terms, &terms).sqrt());
        assert_relative_eq!(studentised[cell][1] - estimate, half, max_relative = 0.06);
        assert_relative_eq!(basic[cell][1] - estimate, half, max_relative = 0.15);
    }
}

#[test]
fn score_limits_lie_z_of_their_own_deviations_from_the_estimate() {
    let (pattern, mesh) = (clumps(300, &unit_square(), 3), Mesh::regular(&Rect::UNIT, [1, 1]));
    let cells = Cells::for_bandwidth(BANDWIDTH, &pattern.window).unwrap();
    let intensity = KernelIntensity::new(&pattern, BANDWIDTH, Uniform, &cells);
    for limit in intensity.score_limits(&mesh, Level::DEFAULT)[0] {
        let deviation = (limit / (2.0 * TAU * BANDWIDTH * BANDWIDTH)).sqrt();
        assert_relative_eq!((limit - intensity.on(&mesh)[0]).abs() / deviation, 1.96, max_relative = 1e-3);
    }
}

#[test]
fn the_cross_validation_score_leaves_each_point_out() {
    let pattern = clumps(60, &holed_window(), 4);
    let (cells, terms) =
        (Cells::for_bandwidth(BANDWIDTH, &pattern.window).unwrap(), literal(&pattern, Diggle));
    let others = |(i, &x): (usize, &Point)| (terms(x).iter().sum::<f64>() - terms(x)[i]).ln();
    let slow = pattern.points.iter().enumerate().map(others).sum::<f64>() - pattern.points.len() as f64;
    let fast = KernelIntensity::new(&pattern, BANDWIDTH, Diggle, &cells).leave_one_out_likelihood();
    assert_relative_eq!(fast, slow, max_relative = 1e-3);
}

#[test]
fn cross_validation_finds_the_scale_of_the_clumps() {
    let bandwidth = cross_validate(&clumps(200, &unit_square(), 5), Uniform, &mut Default::default());
    assert!((0.015..0.05).contains(&bandwidth), "{bandwidth}");
}
