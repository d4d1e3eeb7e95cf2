//! The points counted on a lattice, and the part of the score that the lattice cannot see.

use nalgebra::DMatrix;

use crate::{
    model::{Fit, residuals::mean_terms},
    support::sums::{Columns, dot, products},
    variance::images::Images,
};

const LEAST_CELLS: usize = 4096;
const MOST_CELLS: usize = 65_536;
/// A sharp peak, or a window that is mostly gaps, must still spread over about this many cells.
const LEAST_BUSY_CELLS: f64 = 64.0;

pub struct Counts {
    pub images: Images,
    pub observed: Vec<f64>,
    /// The mean of z in each cell, weighted by λ.
    pub terms: Columns,
    /// What pairs of points in one cell add to the score's covariance through z's variation inside that cell.
    pub within_cells: DMatrix<f64>,
}

impl Counts {
    pub fn new(fit: &Fit) -> Self {
        let images = fine_enough(fit);
        let terms = mean_terms(&images.gradient);
        let mut observed = vec![0.0; images.mesh.len()];
        let mut within = WithinCells::new(&terms);
        for range in fit.point_chunks() {
            let cells: Vec<usize> =
                fit.pattern.points[range.clone()].iter().map(|&point| images.mesh.locate(point)).collect();
            cells.iter().for_each(|&cell| observed[cell] += 1.0);
            within.add(&cells, &fit.z_of(range), &vec![1.0; cells.len()]);
        }
        Self { observed, images, within_cells: within.pairs(), terms }
    }
}

/// Sums over the pairs of points that share a cell, of the products of their deviations from its mean terms.
pub struct WithinCells<'a> {
    means: &'a Columns,
    totals: Columns,
    self_pairs: DMatrix<f64>,
}

impl<'a> WithinCells<'a> {
    pub fn new(means: &'a Columns) -> Self {
        let totals = vec![vec![0.0; means[0].len()]; means.len()];
        Self { means, totals, self_pairs: DMatrix::zeros(means.len(), means.len()) }
    }

    pub fn add(&mut self, cells: &[usize], z: &Columns, weights: &[f64]) {
        let deviation = |(z, mean): (&Vec<f64>, &Vec<f64>)| {
            z.iter().zip(cells).zip(weights).map(|((z, &cell), weight)| weight * (z - mean[cell])).collect()
        };
        let deviations: Columns = z.iter().zip(self.means).map(deviation).collect();
        for (totals, deviations) in self.totals.iter_mut().zip(&deviations) {
            cells.iter().zip(deviations).for_each(|(&cell, deviation)| totals[cell] += deviation);
        }
        self.self_pairs += products(&deviations);
    }

    pub fn pairs(self) -> DMatrix<f64> {
        products(&self.totals) - self.self_pairs
    }
}

/// The size of the lattice for this many points.
pub fn cells_for(points: usize) -> usize {
    (points / 4).clamp(LEAST_CELLS, MOST_CELLS)
}

fn fine_enough(fit: &Fit) -> Images {
    let mut cells = cells_for(fit.pattern.points.len());
    loop {
        let images = Images::new(fit, cells);
        let busy_cells = images.mean().iter().sum::<f64>().powi(2) / dot(images.mean(), images.mean());
        if busy_cells >= LEAST_BUSY_CELLS || cells > MOST_CELLS {
            return images;
        }
        cells *= 4;
    }
}
