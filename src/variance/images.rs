//! A fit as images on a lattice, where double integrals over the window become FFTs.

use nalgebra::DMatrix;

use crate::{
    model::{Fit, Lattice},
    support::{
        fourier::{Fourier, Spectrum},
        sums::{Columns, dot},
    },
};

pub struct Images {
    pub lattice: Lattice,
    /// ∫zλ over each cell, for each coefficient.
    pub gradient: Columns,
}

impl Images {
    pub fn new(fit: &Fit, cells: usize) -> Self {
        let lattice = Lattice::with_about(cells, &fit.design.quadrature);
        let gradient = fit
            .design
            .nodes
            .z
            .iter()
            .map(|z| lattice.integrate(|node| z[node] * fit.node_intensity[node]))
            .collect();
        Self { lattice, gradient }
    }

    /// The expected count in each cell. The intercept's column is 1, so this is its gradient.
    pub fn mean(&self) -> &[f64] {
        &self.gradient[0]
    }
}

/// ∬f(u)f(v)ᵀc(u − v), from images of f, their `spectra`, and the transform of c.
pub fn pair_integral(
    images: &Columns,
    spectra: &[Spectrum],
    kernel: &Spectrum,
    fourier: &Fourier,
) -> DMatrix<f64> {
    let smoothed: Columns = spectra.iter().map(|spectrum| fourier.smooth(spectrum, kernel)).collect();
    let integral = DMatrix::from_fn(images.len(), images.len(), |i, j| dot(&images[i], &smoothed[j]));
    (&integral + integral.transpose()) / 2.0
}
