//! The covariance of the quasi-likelihood estimate. It is a sandwich, so the working covariance need not be right.

mod spectral;

use nalgebra::DMatrix;
use spectral::Spectral;

use super::{Covariance, adaptive::greater};
use crate::{
    model::estimator::quasi::Quasi,
    support::sums::{combine, dot, over, times},
};

const LEAST_DF: f64 = 3.0;

/// `area` is the window's.
pub fn covariance(quasi: &Quasi, area: f64) -> Covariance {
    let Quasi { estimate, counts, mean, weights, breads, scales, mixture } = quasi;
    let spectral = Spectral::new(scales, mixture, area);
    let filling = spectral.covariance(weights, mean);
    // In a patchy pattern the equation may be flatter than the model expects, just when its root is far off.
    let [expected, observed]: [DMatrix<f64>; 2] =
        breads.each_ref().map(|bread| bread * &filling * bread.transpose());
    let variances = [&expected, &observed].map(|matrix| estimate.in_user_units(matrix).diagonal());
    let (influences, residuals) =
        (&estimate.to_user_units * &breads[0], over(&combine(&[counts, mean], [1.0, -1.0]), mean));
    let df = |j: usize| {
        let influence = combine(weights, influences.row(j).iter().copied());
        // The two variances are taken as a sample of the error in the slope of the equation.
        let in_slope = (variances[1][j] / variances[0][j]).ln().powi(2) / 4.0;
        let uncertainty =
            spectral.df(&influence, mean).recip() + in_slope + lumpiness(&times(&influence, &residuals));
        uncertainty.recip().max(LEAST_DF)
    };
    Covariance { matrix: greater(&expected, &observed), df: (0..influences.nrows()).map(df).collect() }
}

/// One over the number of cells that the error comes from, in effect. Few of them are far from normal.
fn lumpiness(errors: &[f64]) -> f64 {
    let squares = times(errors, errors);
    let total: f64 = squares.iter().sum();
    if total > 0.0 { dot(&squares, &squares) / total / total } else { 0.0 }
}
