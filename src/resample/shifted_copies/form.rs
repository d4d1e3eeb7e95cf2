//! The term for pairs as a quadratic form in the cells' masses, for many sums over regions of one shape.
//!
//! The covariance between each two cells of a copy is found once. After that a sum costs half the square of the
//! number of cells, whatever the size of the pattern.

use wide::f64x8;

use super::Copies;
use crate::support::parallel;

/// The lower triangle, row by row, with the entries off the diagonal doubled.
pub struct Form(Vec<Vec<f64x8>>);

impl Copies<'_> {
    pub fn form(&self) -> Form {
        let (area, offsets) = (self.cell_area(), &self.offsets);
        let residuals: Vec<f64> = self.inverses.iter().map(|inverse| inverse / area - 1.0).collect();
        let [means, own] = [&residuals, &self.squares].map(|image| {
            let totals = running_totals(image.iter().copied());
            offsets.iter().map(|&offset| self.over_shifts(&totals, offset)).collect::<Vec<_>>()
        });
        // All the pairs of cells at one lag read the same image of products, so it is summed once.
        let mut by_lag = vec![Vec::new(); offsets[offsets.len() - 1] + 1];
        for i in 0..offsets.len() {
            (0..=i).for_each(|j| by_lag[offsets[i] - offsets[j]].push([i, j]));
        }
        by_lag.retain(|pairs| !pairs.is_empty());
        let products = parallel::map("Shifting copies", by_lag.len(), |index| {
            let (pairs, [i, j]) = (&by_lag[index], by_lag[index][0]);
            let later = &residuals[offsets[i] - offsets[j]..];
            let totals = running_totals(later.iter().zip(&residuals).map(|(a, b)| a * b));
            pairs.iter().map(|&[_, j]| self.over_shifts(&totals, offsets[j])).collect::<Vec<_>>()
        });
        let mut rows: Vec<Vec<f64>> = (1..=offsets.len()).map(|length| vec![0.0; length]).collect();
        for (&[i, j], product) in by_lag.iter().flatten().zip(products.iter().flatten()) {
            let covariance = product - means[i] * means[j];
            rows[i][j] = if i == j { covariance - own[i] / (area * area) } else { 2.0 * covariance };
        }
        Form(rows.iter().map(|row| in_lanes(row)).collect())
    }

    /// The mean over the copies of an image at one of their cells, from the image's running `totals`.
    fn over_shifts(&self, totals: &[f64], offset: usize) -> f64 {
        let along = self.corners.iter().map(|run| totals[run.end + offset] - totals[run.start + offset]);
        along.sum::<f64>() / self.count as f64
    }
}

impl Form {
    /// The same as [`Copies::pair_term`]. Nearly all the time of a residual field is spent here.
    pub fn pair_term(&self, masses: &[f64]) -> f64 {
        let (lanes, mut sums) = (in_lanes(masses), f64x8::ZERO);
        for (row, &mass) in self.0.iter().zip(masses) {
            let mut along = f64x8::ZERO;
            for (&entries, &others) in row.iter().zip(&lanes) {
                along += entries * others;
            }
            sums += along * mass;
        }
        sums.to_array().iter().sum()
    }
}

/// The sum of the values before each place, and of them all.
fn running_totals(values: impl ExactSizeIterator<Item = f64>) -> Vec<f64> {
    let (mut totals, mut total) = (vec![0.0; values.len() + 1], 0.0);
    for (slot, value) in totals[1..].iter_mut().zip(values) {
        total += value;
        *slot = total;
    }
    totals
}

/// Eight at a time, with zeros after the last.
fn in_lanes(values: &[f64]) -> Vec<f64x8> {
    let (whole, rest) = values.as_chunks::<8>();
    let mut last = [0.0; 8];
    last[..rest.len()].copy_from_slice(rest);
    whole.iter().copied().chain((!rest.is_empty()).then_some(last)).map(f64x8::from).collect()
}
