//! The block estimators of Guan (2009): equations 14 and 15, computed as in his Appendix 1.

mod layout;
mod size;
#[cfg(test)]
pub mod tests;

pub use layout::{Layout, Source};
use nalgebra::{DMatrix, DVector};
pub use size::{automatic_size, check_size, check_weights};

use super::Covariance;
use crate::{
    geometry::Point,
    model::Fit,
    support::{
        Notes, Result, parallel,
        sums::{Columns, gram, times},
    },
};

pub const REMEDY: &str = "Try another block size, or the adaptive method.";

pub fn covariance(fit: &Fit, layout: &Layout, notes: &mut Notes) -> Result<Covariance> {
    Covariance::from_excess(fit, &excess(fit, layout, |locations| fit.gradient_at(locations)), REMEDY, notes)
}

/// V₁ − V₂, which estimates ∬f(u)f(v)ᵀ{g(u − v) − 1} for any `field` f that is zero outside the window.
pub fn excess(fit: &Fit, layout: &Layout, field: impl Fn(&[Point]) -> Columns + Sync) -> DMatrix<f64> {
    let (size, sources) = (field(&[]).len(), layout.sources.len() as f64);
    let inverse_intensity: Vec<f64> = fit.point_intensity.iter().map(|intensity| 1.0 / intensity).collect();
    let ones = vec![1.0; inverse_intensity.len()];
    let for_target = |target: usize| {
        let mut within = DMatrix::zeros(size, size);
        let mut by_point = vec![vec![0.0; ones.len()]; size];
        for source in &layout.sources {
            let members = layout.members(source);
            let weights: Vec<f64> = members.iter().map(|&i| inverse_intensity[i as usize]).collect();
            let shifted = field(&shift(&fit.pattern.points, members, source, layout.targets[target]));
            let terms: Columns = shifted.iter().map(|column| times(column, &weights)).collect();
            within += distinct_pairs(&terms, &ones[..members.len()]);
            for (totals, column) in by_point.iter_mut().zip(&terms) {
                members.iter().zip(column).for_each(|(&i, term)| totals[i as usize] += term);
            }
        }
        within / sources - distinct_pairs(&by_point, &ones) / sources.powi(2)
    };
    parallel::map("Shifting blocks", layout.targets.len(), for_target).into_iter().sum()
}

/// Where the `members` of `source` land when it is laid on the block whose corner is `target`.
pub fn shift(points: &[Point], members: &[u32], source: &Source, target: Point) -> Vec<Point> {
    let moved = |&i: &u32| [0, 1].map(|axis| points[i as usize][axis] - source.corner[axis] + target[axis]);
    members.iter().map(moved).collect()
}

/// Σ t(x) t(y)ᵀ over pairs of different points: all pairs, less those of a point with itself.
fn distinct_pairs(terms: &Columns, ones: &[f64]) -> DMatrix<f64> {
    let total = DVector::from_iterator(terms.len(), terms.iter().map(|column| column.iter().sum::<f64>()));
    &total * total.transpose() - gram(terms, ones)
}
