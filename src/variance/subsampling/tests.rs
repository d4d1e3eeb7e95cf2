use std::sync::Arc;

use approx::assert_relative_eq;
use nalgebra::{Matrix2, Vector2};

use super::*;
use crate::{
    geometry::{Pattern, Point, Window},
    model::{Design, estimator::poisson, formula::Formula},
    resample::blocks::Layout,
    support::Code,
    testing::{bei, clumps, fit, holed_window, unit_square},
    variance::blocks,
};

#[test]
fn a_statistic_is_a_refit_over_its_shifted_copy_error() {
    let whole = fit(&clumps(400, &unit_square(), 1), "~ x");
    let lattice = Lattice::new(Mesh::regular(&Rect::UNIT, [64, 64]), &whole.design.quadrature);
    let cells: Vec<_> = (0..256).map(|cell| [cell % 16, cell / 16]).collect();
    let copies = Copies::new(&whole, &lattice.mesh, &cells, "", "").unwrap();
    let fast =
        Blocks::new(&whole, &lattice, &copies, [0.25; 2]).statistics(lattice.mesh.cell(32, 16)).unwrap();

    let block = Rect::at([0.5, 0.25], [0.25; 2]);
    let part = fit(&Pattern::clipped(whole.pattern.points.clone(), Window::rectangle(block).unwrap()), "~ x");
    let beta = whole.estimate.values();
    let intensity = |x: f64| (beta[0] + beta[1] * x).exp();
    let outer = |x: f64| Matrix2::new(1.0, x, x, x * x) * intensity(x) * block.area() / 1000.0;
    let inverse = Mesh::regular(&block, [1000, 1])
        .centres()
        .map(|[x, _]| outer(x))
        .sum::<Matrix2<f64>>()
        .try_inverse()
        .unwrap();
    // The slope's influence at the centre of a point's cell, once the copy at `corner` is moved onto the block.
    let term = |corner: Point, at: &Point| {
        let x = 0.5 + (((at[0] - corner[0]) * 64.0).floor() + 0.5) / 64.0;
        f64::from(Rect::at(corner, [0.25; 2]).contains(*at))
            * (inverse * Vector2::new(1.0, x))[1]
            * intensity(x)
            / intensity(at[0])
    };
    let corners = (0..49 * 49).map(|i| [i % 49, i / 49].map(|at| f64::from(at) / 64.0));
    let terms: Vec<Vec<f64>> =
        corners.map(|corner| whole.pattern.points.iter().map(|at| term(corner, at)).collect()).collect();
    let centre = terms.iter().flatten().sum::<f64>() / terms.len() as f64;
    let less_own = |terms: &Vec<f64>| {
        (terms.iter().sum::<f64>() - centre).powi(2) - terms.iter().map(|t| t * t).sum::<f64>()
    };
    let variance = inverse[(1, 1)] + terms.iter().map(less_own).sum::<f64>() / terms.len() as f64;
    assert_relative_eq!(
        fast[1],
        (part.estimate.values()[1] - beta[1]) / variance.sqrt(),
        max_relative = 2e-3
    );
}

#[test]
fn the_bei_intervals_are_near_those_of_the_paper() {
    let ((pattern, covariates), notes) = (bei(), &mut Notes::default());
    let design =
        Design::new(&pattern.window, &covariates, &Formula::parse("~ elev + grad").unwrap(), notes).unwrap();
    let fit = poisson::fit(Arc::new(design), pattern.clone()).unwrap();
    let whole = blocks::covariance(
        &fit,
        &Layout::new(&pattern, [200.0, 100.0], Some([15, 15]), notes).unwrap(),
        notes,
    );
    let options = SubsamplingOptions { size: Some([100.0, 50.0]) };
    let result = intervals(&fit, &options, &whole.unwrap().matrix, Level::DEFAULT, notes).unwrap();
    for (term, published, se) in [(1, [-0.015, 0.042], 0.017), (2, [1.161, 10.225], 2.119)] {
        let ours = [result.lower[term], result.upper[term]];
        assert_relative_eq!(ours[..], published, epsilon = 0.75 * se);
    }
    assert!((0.05..0.2).contains(&(result.details.unfitted as f64 / result.details.blocks as f64)));
}

#[test]
fn sizes_that_cannot_work_name_their_cause() {
    let fit = fit(&clumps(200, &holed_window(), 2), "~ wave");
    let with = |size| {
        intervals(
            &fit,
            &SubsamplingOptions { size },
            &fit.estimate.bread,
            Level::DEFAULT,
            &mut Notes::default(),
        )
    };
    let codes = [2.0, 0.6, 0.03, 1e-4, 0.0].map(|side| with(Some([side; 2])).err().unwrap().code);
    assert_eq!(
        codes,
        [Code::WindowTooSmall, Code::WindowTooSmall, Code::NotEstimable, Code::TooLarge, Code::BadArgument]
    );
    assert!(with(None).is_ok());
}
