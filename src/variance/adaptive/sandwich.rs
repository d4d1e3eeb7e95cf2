//! A⁻¹BA⁻¹ at one intensity, for any estimate of g − 1.

use nalgebra::DMatrix;

use super::counts::Counts;
use crate::{
    model::Fit,
    support::{
        fourier::{Fourier, Spectrum},
        sums::{Columns, combine, gram, times},
    },
    variance::images::{pair_integral, spectra},
};

pub struct Sandwich {
    /// A⁻¹.
    pub bread: DMatrix<f64>,
    /// Of zλ.
    pub spectra: Columns,
}

impl Sandwich {
    /// At the intensity whose expected count in each cell is `mean`.
    pub fn new(fit: &Fit, counts: &Counts, mean: &[f64], fourier: &Fourier) -> Self {
        let information = &fit.estimate.sensitivity
            + gram(&counts.terms, &combine(&[mean, counts.images.mean()], [1.0, -1.0]));
        let bread =
            information.cholesky().map_or_else(|| fit.estimate.bread.clone(), |factor| factor.inverse());
        let gradient: Columns = counts.terms.iter().map(|term| times(term, mean)).collect();
        Self { bread, spectra: spectra(&gradient, fourier) }
    }

    /// `kernel` is the transform of g − 1.
    pub fn covariance(&self, counts: &Counts, fourier: &Fourier, kernel: &Spectrum) -> DMatrix<f64> {
        let excess = pair_integral(&self.spectra, kernel, fourier) + &counts.within_cells;
        &self.bread + &self.bread * excess * &self.bread
    }
}

/// `other`, raised to `base` in every direction in which it is less. `base` must be positive definite.
/// The result does not depend on the coordinates in which the two are written.
pub fn greater(base: &DMatrix<f64>, other: &DMatrix<f64>) -> DMatrix<f64> {
    let Some(root) = base.clone().cholesky().map(|factor| factor.l()) else { return base.clone() };
    let whitener = root.solve_lower_triangular_unchecked(&DMatrix::identity(base.nrows(), base.nrows()));
    let Some(mut ratio) =
        (&whitener * other * whitener.transpose()).try_symmetric_eigen(f64::EPSILON, 10_000)
    else {
        return base.clone();
    };
    ratio.eigenvalues.apply(|value| *value = value.max(1.0));
    &root * ratio.recompose() * root.transpose()
}
