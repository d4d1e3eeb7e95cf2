//! A fit as images on a lattice, where double integrals over the window become FFTs.

use nalgebra::DMatrix;

use crate::{
    geometry::Mesh,
    model::Fit,
    support::{
        fourier::{Fourier, Spectrum},
        sums::{Columns, gram},
    },
};

pub struct Images {
    pub mesh: Mesh,
    /// ∫zλ over each cell, for each coefficient.
    pub gradient: Columns,
}

impl Images {
    pub fn new(fit: &Fit, cells: usize) -> Self {
        let (quadrature, z) = (&fit.design.quadrature, &fit.design.nodes.z);
        let mesh = Mesh::with_about(cells, &quadrature.window.bounds());
        let mut gradient = vec![vec![0.0; mesh.len()]; z.len()];
        quadrature.each_piece(&mesh, |piece| {
            let mean = piece.area * fit.node_intensity[piece.node];
            gradient.iter_mut().zip(z).for_each(|(image, z)| image[piece.cell] += mean * z[piece.node]);
        });
        Self { mesh, gradient }
    }

    /// The expected count in each cell. The intercept's column is 1, so this is its gradient.
    pub fn mean(&self) -> &[f64] {
        &self.gradient[0]
    }
}

/// Images of f in the form that [`pair_integral`] takes.
pub fn spectra(images: &Columns, fourier: &Fourier) -> Columns {
    images.iter().map(|image| fourier.spectrum(image).parts()).collect()
}

/// ∬f(u)f(v)ᵀc(u − v), from the [`spectra`] of f and the transform of c, which must be symmetric.
pub fn pair_integral(spectra: &Columns, kernel: &Spectrum, fourier: &Fourier) -> DMatrix<f64> {
    gram(spectra, &fourier.pair_weights(kernel))
}
