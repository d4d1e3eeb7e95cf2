//! The term for pairs as a quadratic form in the cells' masses, for many sums over regions of one shape.
//!
//! The shifts and points are passed over once, to find the covariance between each two cells of a copy.
//! After that a sum costs half the square of the number of cells, whatever the size of the pattern.

use super::Copies;
use crate::support::{parallel, sums::dot};

/// The lower triangle, row by row, with the entries off the diagonal doubled.
pub struct Form(Vec<Vec<f64>>);

impl Copies<'_> {
    pub fn form(&self) -> Form {
        let area = self.cell_area();
        let residuals: Vec<f64> = self.inverses.iter().map(|inverse| inverse / area - 1.0).collect();
        let over_shifts = |image: &[f64], offset: usize| {
            let strips = self.corners.iter().map(|run| &image[offset..][run.clone()]);
            strips.flatten().sum::<f64>() / self.count as f64
        };
        let means: Vec<f64> = self.offsets.iter().map(|&offset| over_shifts(&residuals, offset)).collect();
        let covariance = |i: usize, j: usize| {
            let (a, b) = (&residuals[self.offsets[i]..], &residuals[self.offsets[j]..]);
            let products: f64 = self.corners.iter().map(|run| dot(&a[run.clone()], &b[run.clone()])).sum();
            products / self.count as f64 - means[i] * means[j]
        };
        Form(parallel::map("Shifting copies", self.offsets.len(), |i| {
            let own = over_shifts(&self.squares, self.offsets[i]) / (area * area);
            (0..i).map(|j| 2.0 * covariance(i, j)).chain([covariance(i, i) - own]).collect()
        }))
    }
}

impl Form {
    /// The same as [`Copies::pair_term`].
    pub fn pair_term(&self, masses: &[f64]) -> f64 {
        self.0.iter().zip(masses).map(|(row, mass)| mass * dot(row, &masses[..row.len()])).sum()
    }
}
