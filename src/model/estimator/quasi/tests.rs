use approx::assert_relative_eq;

use super::*;
use crate::{
    geometry::Pattern,
    model::{Covariates, Design, estimator::poisson, formula::Formula},
    simulate::{Process, Simulator},
    support::{Notes, random, sums::dot},
    testing,
};

/// A fit on rasters of `side` by `side` cells.
fn start(pattern: &Pattern, side: usize) -> Fit {
    let covariates = Covariates::from([
        ("a".into(), testing::raster([side; 2], |[x, y]| (9.0 * x).sin() + (11.0 * x * y).cos())),
        ("b".into(), testing::raster([side; 2], |[x, y]| x * y + y)),
    ]);
    let design =
        Design::new(&pattern.window, &covariates, &Formula::parse("~ a + b").unwrap(), &mut Notes::default());
    poisson::fit(design.unwrap().into(), pattern.clone()).unwrap()
}

/// The equation at `beta`, where g − 1 is 3 exp(−(r / 0.1)²).
fn equation(cells: &Cells, beta: &[f64]) -> (Equation, DMatrix<f64>) {
    let (scales, here) = (Scales::new(&cells.lattice.mesh), cells.expect(beta.to_vec()));
    let excess: Vec<f64> = scales.spectrum(0.1).iter().map(|value| 3.0 * value).collect();
    let mut solutions = vec![vec![0.0; cells.counts.len()]; 3];
    let equation = Equation::new(&cells.counts, &here, &scales, &excess, &mut solutions).unwrap();
    let observed = equation.observed_slope(&cells.counts, &here, &scales, &excess, &solutions[0]).unwrap();
    (equation, observed)
}

#[test]
fn the_equation_is_that_of_a_dense_solve() {
    let fit = start(&testing::clumps(400, &testing::holed_window(), 1), 17);
    let cells = Cells::new(&fit);
    assert_eq!(cells.lattice.mesh.shape(), [17, 17]);
    let Expectation { beta, mean, terms } = cells.expect(vec![0.0, 0.4, -0.3]);
    let inside: Vec<usize> = (0..mean.len()).filter(|&cell| mean[cell] > 0.0).collect();
    let covariance = DMatrix::from_fn(inside.len(), inside.len(), |i, j| {
        let [s, t] = [inside[i], inside[j]];
        let squared =
            crate::geometry::squared_distance(cells.lattice.mesh.centre(s), cells.lattice.mesh.centre(t));
        mean[s] * (f64::from(s == t) + mean[t] * 3.0 * (-squared / 0.01).exp())
    });
    let gradient = DMatrix::from_fn(inside.len(), 3, |i, j| mean[inside[i]] * terms[j][inside[i]]);
    let residuals = DVector::from_fn(inside.len(), |i, _| cells.counts[inside[i]] - mean[inside[i]]);
    let f = covariance.cholesky().unwrap().solve(&gradient).transpose();
    // The slopes' part of a full scoring step, which is the same whatever is done with the intercept.
    let dense = (&f * gradient).lu().solve(&(f * residuals)).unwrap();
    let fast = equation(&cells, &beta).0;
    let fast = fast.slope.lu().solve(&fast.score).unwrap();
    assert_relative_eq!(fast.as_slice()[1..], dense.as_slice()[1..], max_relative = 0.01);
}

#[test]
fn the_observed_slope_is_the_derivative_of_the_score() {
    let fit = start(&testing::clumps(100, &testing::unit_square(), 2), 20);
    let (cells, beta) = (Cells::new(&fit), [0.0, 0.6, -0.5]);
    let (Equation { slope: expected, .. }, observed) = equation(&cells, &beta);
    for j in 1..3 {
        let [below, above] = [-0.05, 0.05].map(|step| {
            let moved: Vec<f64> = (0..3).map(|k| beta[k] + step * f64::from(k == j)).collect();
            equation(&cells, &moved).0.score[j]
        });
        let derivative = (below - above) / 0.1;
        assert_relative_eq!(observed[(j, j)], derivative, max_relative = 0.015);
        assert!((expected[(j, j)] / derivative - 1.0).abs() > 0.03, "{expected} {observed}");
    }
}

#[test]
fn with_no_clustering_it_is_the_poisson_fit() {
    let simulator =
        Simulator::new(&Process::hard_core(2000.0, 0.02), &testing::holed_window(), None).unwrap();
    let poisson = start(&simulator.sample(&mut random::stream(3, 0)), 40);
    let (quasi, estimate) = (fit(&poisson).unwrap().estimate, &poisson.estimate);
    assert!((0..3).all(|j| (quasi.beta[j] - estimate.beta[j]).abs() < 0.05 * estimate.bread[(j, j)].sqrt()));
}

#[test]
fn the_working_covariance_finds_the_pair_correlation_of_thomas_clusters() {
    let (parents, scale) = (200.0, 0.02);
    let simulator =
        Simulator::new(&Process::thomas(3000.0, parents, scale), &testing::unit_square(), None).unwrap();
    let mut found = [0.0; 2];
    for index in 0..8 {
        let Quasi { scales, mixture, .. } =
            fit(&start(&simulator.sample(&mut random::stream(4, index)), 50)).unwrap();
        found[0] += dot(&mixture.excess, &scales.shares) / 8.0;
        found[1] += scales.to_lags(&mixture.excess)[2] / 8.0;
    }
    // Counting in cells of side h adds h² / 6 to the variance of an offset.
    let variance = 2.0 * scale * scale + 0.02 * 0.02 / 6.0;
    let truth = [0.0, 0.04]
        .map(|r: f64| (-r * r / 2.0 / variance).exp() / (std::f64::consts::TAU * variance * parents));
    assert_relative_eq!(found[..], truth[..], max_relative = 0.2);
}

#[test]
fn the_lattice_follows_the_raster_and_is_refined_for_a_fine_term() {
    let pattern = testing::clumps(300, &testing::unit_square(), 5);
    let shape = |fit: &Fit| Cells::new(fit).lattice.mesh.shape()[0];
    assert_eq!([6, 30, 180].map(|side| shape(&start(&pattern, side))), [18, 30, 60]);
    assert_eq!(["~ x", "~ sin(220 * x)"].map(|formula| shape(&testing::fit(&pattern, formula))), [64, 128]);
}
