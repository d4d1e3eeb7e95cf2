//! A Gaussian field with exponential covariance, by circulant embedding.

use rand::RngExt;
use rand_distr::StandardNormal;
use rustfft::num_complex::Complex64;

use super::LogGaussianProcess;
use crate::{
    geometry::{Axis, Mesh, Rect},
    support::{Result, error::fail, random::Rng, text, torus::Torus},
};

/// The torus exceeds the window by this many scales, so that the correlation round its back is 0.25% at most.
const PADDING: f64 = 6.0;
const CELLS_PER_SCALE: f64 = 6.0;
const LEAST_CELLS_PER_SCALE: f64 = 2.0;
const LEAST_CELLS: f64 = 128.0 * 128.0;
const MOST_CELLS: f64 = 2048.0 * 2048.0;

pub struct Field {
    /// The field is constant on these cells, which span the window.
    pub mesh: Mesh,
    /// The standard deviation of each frequency's real and imaginary part, column by column.
    amplitudes: Vec<f64>,
    torus: Box<Torus>,
}

impl Field {
    pub fn new(process: &LogGaussianProcess, bounds: &Rect) -> Result<Self> {
        let LogGaussianProcess { variance, scale, .. } = *process;
        let lengths = bounds.size().map(|side| side.max(PADDING * scale) + PADDING * scale);
        let side_for = |cells: f64| (lengths[0] * lengths[1] / cells).sqrt();
        let side = (scale / CELLS_PER_SCALE).clamp(side_for(MOST_CELLS), side_for(LEAST_CELLS));
        if side > scale / LEAST_CELLS_PER_SCALE {
            fail!(
                TooLarge,
                "A field of scale {} is too fine to simulate across this window. Give a [[scale]] of {} or more.",
                text::number(scale),
                text::number(1.1 * LEAST_CELLS_PER_SCALE * side)
            );
        }
        // The last row and column are cut short at the window's bounds.
        let [x, y] = [0, 1].map(|i| {
            let (low, cuts) = (bounds.min()[i], (bounds.size()[i] / side) as usize);
            Axis::new(low, bounds.max()[i], (1..=cuts).map(|cut| low + cut as f64 * side))
        });
        let [width, height] = lengths.map(|length| ((length / side).ceil() as usize).next_multiple_of(16));

        let round = |place: usize, length: usize| place.min(length - place) as f64;
        let covariance = |cell: usize| {
            variance * (-side / scale * round(cell % width, width).hypot(round(cell / width, height))).exp()
        };
        let torus = Box::new(Torus::new([width, height]));
        let powers = torus.transform(&(0..width * height).map(covariance).collect::<Vec<_>>(), width);
        let amplitude = |(place, power): (usize, &Complex64)| {
            // The first and last columns are their own mirror images, so their real parts carry all their variance.
            let share = if place / height % (width / 2) == 0 { 1.0 } else { 0.5 };
            (share * power.re.max(0.0) * (width * height) as f64).sqrt()
        };
        Ok(Self {
            mesh: Mesh { x, y },
            amplitudes: powers.iter().enumerate().map(amplitude).collect(),
            torus,
        })
    }

    /// The field on each cell of the mesh. Drawing only half the spectrum makes it real, at half a complex transform's cost.
    pub fn sample(&self, rng: &mut Rng) -> Vec<f64> {
        let noise = |amplitude: &f64| {
            Complex64::new(rng.sample(StandardNormal), rng.sample(StandardNormal)) * amplitude
        };
        let [columns, rows] = self.mesh.shape().map(|count| 0..count as isize);
        self.torus.invert(self.amplitudes.iter().map(noise).collect(), columns, rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random;

    #[test]
    fn the_field_has_the_exponential_covariance() {
        let process = LogGaussianProcess { intensity: 1.0, variance: 2.0, scale: 0.1 };
        let field = Field::new(&process, &Rect::at([3.0, 4.0], [1.0, 0.6])).unwrap();
        let ([columns, rows], side) = (field.mesh.shape(), field.mesh.x.width(0));
        let samples: Vec<_> = (0..200).map(|index| field.sample(&mut random::stream(1, index))).collect();
        for [dx, dy] in [[0, 0], [1, 0], [0, 4], [6, 8], [columns - 1, 0]] {
            let cells = (0..rows - dy).flat_map(|y| (0..columns - dx).map(move |x| y * columns + x));
            let products: Vec<f64> = cells
                .flat_map(|cell| samples.iter().map(move |z| z[cell] * z[cell + dy * columns + dx]))
                .collect();
            let expected = 2.0 * (-side * (dx as f64).hypot(dy as f64) / 0.1).exp();
            let found = products.iter().sum::<f64>() / products.len() as f64;
            assert!(
                (found - expected).abs() < if dx < 9 { 0.08 } else { 0.2 },
                "{dx} {dy}: {found} for {expected}"
            );
        }
    }
}
