use approx::assert_relative_eq;

use super::*;
use crate::{geometry::Rect, support::Code, testing};

/// V₁, V₂ and V₃ of Guan (2009), equations 14, 15 and 10, one pair of points at a time.
pub fn literal(fit: &Fit, size: [f64; 2], targets: &[Point], sources: &[Point]) -> [DMatrix<f64>; 3] {
    let (points, k) = (&fit.pattern.points, sources.len() as f64);
    let mut v = [(); 3].map(|()| DMatrix::zeros(fit.estimate.beta.len(), fit.estimate.beta.len()));
    let in_block = |c: Point| (0..points.len()).filter(move |&x| Rect::at(c, size).contains(points[x]));
    let lambda = |x: usize| fit.intensity_at(&[points[x]])[0];
    for ci in targets {
        let f = |x: usize, cj: Point| {
            DVector::from_vec(fit.gradient_at(&[[0, 1].map(|a| points[x][a] - cj[a] + ci[a])]).concat())
        };
        let copies: Vec<_> =
            sources.iter().flat_map(|&cj| in_block(cj).map(move |x| (cj, x, f(x, cj), lambda(x)))).collect();
        for (cj1, x, fx, lambda_x) in &copies {
            v[2] += fx * fx.transpose() / *lambda_x / k;
            for (cj2, _, fy, lambda_y) in copies.iter().filter(|copy| copy.1 != *x) {
                let term = fx * fy.transpose() / (lambda_x * lambda_y);
                v[1] += &term / (k * k);
                if cj1 == cj2 {
                    v[0] += term / k;
                }
            }
        }
    }
    v
}

pub fn grid(xs: &[f64], ys: &[f64]) -> Vec<Point> {
    xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y])).collect()
}

fn assert_equals_literal(
    fit: &Fit,
    size: [f64; 2],
    origins: Option<[usize; 2]>,
    targets: &[Point],
    sources: &[Point],
) {
    let layout = Layout::new(&fit.pattern, size, origins, &mut Notes::default()).unwrap();
    let [v1, v2, _] = literal(fit, size, targets, sources);
    let difference = excess(fit, &layout, |at| fit.gradient_at(at)) - (&v1 - v2);
    assert!(difference.norm() < 1e-12 * v1.norm(), "{difference}");
}

#[test]
fn both_estimators_equal_equations_14_and_15() {
    let fit = testing::fit(&testing::clumps(60, &testing::unit_square(), 1), "~ wave + x");
    let tiles = grid(&[0.0, 0.25, 0.5, 0.75], &[0.0, 0.5]);
    assert_equals_literal(&fit, [0.25, 0.5], None, &tiles, &tiles);
    assert_equals_literal(
        &fit,
        [0.25, 0.5],
        Some([6, 3]),
        &tiles,
        &grid(&[0.0, 0.15, 0.3, 0.45, 0.6, 0.75], &[0.0, 0.25, 0.5]),
    );
}

#[test]
fn in_a_polygon_targets_overhang_and_sources_do_not() {
    let fit = testing::fit(&testing::clumps(80, &testing::holed_window(), 2), "~ wave");
    let targets = grid(&[0.0, 0.3, 0.6, 0.9], &[0.0, 0.4, 0.8]);
    assert_equals_literal(&fit, [0.3, 0.4], None, &targets, &[[0.0, 0.0], [0.6, 0.0], [0.0, 0.4]]);
}

#[test]
fn too_few_blocks_get_a_warning_or_a_refusal() {
    let pattern = testing::clumps(50, &testing::unit_square(), 3);
    let outcome = |side: f64, origins| {
        let mut notes = Notes::default();
        Layout::new(&pattern, [side; 2], origins, &mut notes)
            .map(|_| notes.has_warning())
            .map_err(|error| error.code)
    };
    assert_eq!(outcome(0.25, None), Ok(false));
    assert_eq!(outcome(0.5, Some([15, 15])), Ok(true));
    assert_eq!(outcome(0.6, None), Err(Code::WindowTooSmall));
    assert_eq!(outcome(2.0, Some([3, 3])), Err(Code::WindowTooSmall));
    assert_eq!(outcome(1e-9, None), Err(Code::TooLarge));
    assert_eq!(outcome(-1.0, None), Err(Code::BadArgument));
}

#[test]
fn a_variance_below_zero_is_refused_by_name() {
    let fit = testing::fit(&testing::clumps(50, &testing::unit_square(), 4), "~ wave");
    let error = Covariance::from_excess(
        &fit.estimate,
        &(&fit.estimate.sensitivity * -1.5),
        REMEDY,
        &mut Notes::default(),
    )
    .unwrap_err();
    assert!(error.code == Code::IndefiniteVariance && error.message.contains("`wave`"));
    let doubled =
        Covariance::from_excess(&fit.estimate, &fit.estimate.sensitivity, REMEDY, &mut Notes::default())
            .unwrap();
    assert_relative_eq!(
        doubled.errors(&fit.estimate)[1],
        2f64.sqrt() * Covariance::poisson(&fit.estimate).errors(&fit.estimate)[1],
        max_relative = 1e-12
    );
}
