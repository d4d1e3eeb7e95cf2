//! Finds a column that the earlier ones determine, and names them.

use nalgebra::DMatrix;

use super::Coefficient;
use crate::support::{Result, error::fail, text};

/// A column with less than this share of its variance to itself has no digits left to estimate from.
const LEAST_OWN_VARIANCE: f64 = 1e-11;

/// `correlation` is that of the columns over the window.
pub fn check(correlation: &DMatrix<f64>, coefficients: &[Coefficient]) -> Result<()> {
    for (j, coefficient) in coefficients.iter().enumerate().skip(1) {
        let with_earlier = correlation.view((0, j), (j, 1)).into_owned();
        let Some(earlier) = correlation.view((0, 0), (j, j)).into_owned().cholesky() else { break };
        let slopes = earlier.solve(&with_earlier);
        if correlation[(j, j)] - slopes.dot(&with_earlier) < LEAST_OWN_VARIANCE {
            let partners = coefficients.iter().zip(&slopes).filter(|(_, slope)| slope.abs() > 1e-5);
            fail!(
                NotEstimable,
                "`{}` is collinear with {} over the window, so their effects cannot be told apart. Take one of \
                 them out of the formula.",
                coefficient.name,
                text::names(partners.map(|(partner, _)| &partner.name))
            );
        }
    }
    Ok(())
}
