//! What every estimator gives: a covariance, and how well it is known.

use nalgebra::DMatrix;

use crate::{
    model::Fit,
    support::{Notes, Result, error::fail, text},
};

#[derive(Debug, Clone)]
pub struct Covariance {
    /// Of the standardised coefficients.
    pub matrix: DMatrix<f64>,
    /// The degrees of freedom of each coefficient's variance. Infinite where a method ignores its own noise.
    pub df: Vec<f64>,
}

impl Covariance {
    pub fn poisson(fit: &Fit) -> Self {
        Self::taken_as_known(fit.poisson_covariance.clone())
    }

    /// From an estimate of B − A, the part of the score's covariance that dependence adds. `remedy` is
    /// what to try if that leaves a variance below zero.
    pub fn from_excess(fit: &Fit, excess: &DMatrix<f64>, remedy: &str, notes: &mut Notes) -> Result<Self> {
        let matrix = fit.sandwich(&(&fit.information + excess));
        let variances = fit.in_user_units(&matrix).diagonal();
        let is_usable = |variance: f64| variance > 0.0 && variance.is_finite();
        let failed =
            fit.design.coefficients().iter().zip(&variances).filter(|(_, variance)| !is_usable(**variance));
        let names = text::names(failed.map(|(coefficient, _)| &coefficient.name));
        if !names.is_empty() {
            fail!(
                IndefiniteVariance,
                "The estimated variance of {names} is not positive, so it gives no interval. {remedy}"
            );
        }
        if matrix.clone().cholesky().is_none() {
            notes.warn(format!(
                "The estimated covariance is indefinite: some combination of the coefficients has a variance below zero. {remedy}"
            ));
        }
        Ok(Self::taken_as_known(matrix))
    }

    fn taken_as_known(matrix: DMatrix<f64>) -> Self {
        Self { df: vec![f64::INFINITY; matrix.nrows()], matrix }
    }

    /// The standard errors, in the user's units.
    pub fn errors(&self, fit: &Fit) -> Vec<f64> {
        fit.in_user_units(&self.matrix).diagonal().iter().map(|variance| variance.sqrt()).collect()
    }
}
