//! The points counted on a lattice, and the part of the score that the lattice cannot see.

use nalgebra::DMatrix;

use crate::{
    model::Fit,
    support::sums::{Columns, dot, products, times},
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
        let inverse_mean: Vec<f64> =
            images.mean().iter().map(|&mean| if mean > 1e-200 { 1.0 / mean } else { 0.0 }).collect();
        let terms: Columns = images.gradient.iter().map(|gradient| times(gradient, &inverse_mean)).collect();
        let mut observed = vec![0.0; inverse_mean.len()];
        let mut totals = vec![observed.clone(); terms.len()];
        let mut self_pairs = DMatrix::zeros(terms.len(), terms.len());
        for range in fit.point_chunks() {
            let cells: Vec<usize> =
                fit.pattern.points[range.clone()].iter().map(|&point| images.mesh.locate(point)).collect();
            cells.iter().for_each(|&cell| observed[cell] += 1.0);
            let deviation = |(z, mean): (&Vec<f64>, &Vec<f64>)| {
                z.iter().zip(&cells).map(|(z, &cell)| z - mean[cell]).collect()
            };
            let deviations: Columns = fit.z_of(range).iter().zip(&terms).map(deviation).collect();
            for (totals, deviations) in totals.iter_mut().zip(&deviations) {
                cells.iter().zip(deviations).for_each(|(&cell, deviation)| totals[cell] += deviation);
            }
            self_pairs += products(&deviations);
        }
        Self { observed, images, terms, within_cells: products(&totals) - self_pairs }
    }
}

fn fine_enough(fit: &Fit) -> Images {
    let mut cells = (fit.pattern.points.len() / 4).clamp(LEAST_CELLS, MOST_CELLS);
    loop {
        let images = Images::new(fit, cells);
        let busy_cells = images.mean().iter().sum::<f64>().powi(2) / dot(images.mean(), images.mean());
        if busy_cells >= LEAST_BUSY_CELLS || cells > MOST_CELLS {
            return images;
        }
        cells *= 4;
    }
}
