//! An effect planted in any pattern: thin it by a random covariate that has nothing to do with it.

use rand::RngExt;
use rand_distr::StandardNormal;

use crate::{
    geometry::{Mesh, Point, Raster},
    support::{random::Rng, sums::mean_square, torus::Torus},
};

/// No planted covariate is further from 0 than this, so thinning can follow it.
pub const REACH: f64 = 1.732;
/// The planted effect of a unit of the covariate.
pub const SLOPE: f64 = 0.3;

/// Brings a standard normal value within [`REACH`], with a variance of about 1.
pub fn squash(height: f64) -> f64 {
    REACH * (0.85 * height).tanh()
}

/// Keeps each point with a chance that is proportional to exp(`slope` × `covariate`).
pub fn thin(points: &mut Vec<Point>, covariate: &Raster, slope: f64, rng: &mut Rng) {
    points.retain(|&point| rng.random::<f64>() < (slope * (covariate.at(point) - REACH)).exp());
}

/// Random covariates with the spectrum of a given one, and so as smooth as it is in each direction.
pub struct Lookalike<'a> {
    mesh: &'a Mesh,
    torus: Torus,
    /// What to multiply each frequency of white noise by.
    gains: Vec<f64>,
}

impl<'a> Lookalike<'a> {
    /// `image` is missing outside the window. `None` if it is the same in every cell.
    pub fn new(image: Vec<f64>, mesh: &'a Mesh) -> Option<Self> {
        let ([columns, rows], image) = (mesh.shape(), filled(image, mesh.shape()[0]));
        let mean = image.iter().sum::<f64>() / image.len() as f64;
        // Mirrored, the image has no step at its sides to pass for roughness.
        let fold = |place: usize, count: usize| place.min(2 * count - 1 - place);
        let at = |i: usize| image[mesh.cell(fold(i % (2 * columns), columns), fold(i / (2 * columns), rows))];
        let mirrored: Vec<f64> = (0..4 * image.len()).map(|i| at(i) - mean).collect();
        let (torus, variance) = (Torus::new([2 * columns, 2 * rows]), mean_square(&mirrored));
        let size = (variance * mirrored.len() as f64).sqrt();
        let gains = torus.transform(&mirrored, 2 * columns).iter().map(|wave| wave.norm() / size).collect();
        (variance > 1e-12).then_some(Self { mesh, torus, gains })
    }

    pub fn draw(&self, rng: &mut Rng) -> Raster {
        let noise: Vec<f64> = (0..4 * self.mesh.len()).map(|_| rng.sample(StandardNormal)).collect();
        let mut waves = self.torus.transform(&noise, self.torus.shape()[0]);
        waves.iter_mut().zip(&self.gains).for_each(|(wave, gain)| *wave *= gain);
        let [columns, rows] = self.mesh.shape().map(|count| 0..count as isize);
        let heights = self.torus.invert(waves, columns, rows);
        // A broad covariate is a wave or two, which may happen to be faint.
        let spread = mean_square(&heights).sqrt();
        Raster::on(self.mesh, heights.iter().map(|height| squash(height / spread)).collect::<Vec<_>>())
    }
}

/// Gives each missing cell the mean of its known neighbours, from the window's edge outwards.
fn filled(mut image: Vec<f64>, columns: usize) -> Vec<f64> {
    let mut missing: Vec<usize> = (0..image.len()).filter(|&cell| image[cell].is_nan()).collect();
    while (1..image.len()).contains(&missing.len()) {
        let from_neighbours = |&cell: &usize| {
            let beside =
                [(cell % columns > 0).then(|| cell - 1), (cell % columns + 1 < columns).then_some(cell + 1)];
            let neighbours = beside.into_iter().chain([cell.checked_sub(columns), Some(cell + columns)]);
            let known = neighbours.filter_map(|other| image.get(other?)).filter(|value| !value.is_nan());
            let (sum, count) = known.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
            sum / count
        };
        let values: Vec<f64> = missing.iter().map(from_neighbours).collect();
        missing.iter().zip(values).for_each(|(&cell, value)| image[cell] = value);
        missing.retain(|&cell| image[cell].is_nan());
    }
    image
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;
    use crate::{geometry::Rect, support::random};

    #[test]
    fn a_lookalike_has_the_correlations_of_its_model_in_each_direction_and_is_unrelated_to_it() {
        let mesh = Mesh::regular(&Rect::UNIT, [60, 60]);
        let wave =
            |[x, y]: Point| (std::f64::consts::TAU * 5.0 * x).cos() * (std::f64::consts::TAU * y).cos();
        let image: Vec<f64> = mesh.centres().map(wave).collect();
        let holed = mesh.centres().map(|[x, y]| if x < 0.1 && y < 0.1 { f64::NAN } else { wave([x, y]) });
        let lookalike = Lookalike::new(holed.collect(), &mesh).unwrap();
        let draws: Vec<Raster> = (0..60).map(|index| lookalike.draw(&mut random::stream(1, index))).collect();
        let mean = |product: &dyn Fn(&[f64], usize) -> f64| {
            let cells = || (0..54).flat_map(|row| (0..54).map(move |column| 60 * row + column));
            draws.iter().flat_map(|z| cells().map(|cell| product(&z.values, cell))).sum::<f64>()
                / (60.0 * 54.0 * 54.0)
        };
        let correlation =
            |lag: usize| mean(&|z, cell| z[cell] * z[cell + lag]) / mean(&|z, cell| z[cell] * z[cell]);
        // Six cells are half a period across, and a tenth of one up.
        assert_abs_diff_eq!(correlation(6), -1.0, epsilon = 0.05);
        assert_abs_diff_eq!(correlation(6 * 60), 0.809, epsilon = 0.05);
        assert_abs_diff_eq!(mean(&|z, cell| z[cell] * image[cell]), 0.0, epsilon = 0.1);
        assert!(Lookalike::new(vec![3.0; mesh.len()], &mesh).is_none());
    }
}
