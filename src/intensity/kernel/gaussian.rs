//! Sums of Gaussian kernels, to five digits, in time linear in the points at any bandwidth.
//!
//! A Gaussian is the convolution of two narrower ones, and the trapezoid rule does that integral almost exactly
//! on a coarse grid of nodes. So mass is spread onto the nodes by one half, and read from them by the other.

use crate::{
    geometry::{Axis, Mesh, Point, Rect},
    support::sums::dot,
};

/// The spacing of the nodes, in bandwidths.
const STEP: f64 = 0.6;
/// The nodes along each axis that a location touches.
pub const TAPS: usize = 12;

pub struct Gaussian {
    bandwidth: f64,
    origin: Point,
    shape: [usize; 2],
}

/// A location's weights on the nodes of one axis, from `first` on.
#[derive(Clone)]
pub struct Taps {
    first: usize,
    weights: [f64; TAPS],
}

impl Gaussian {
    /// A kernel whose standard deviation along each axis is `bandwidth`, for locations in `bounds`.
    pub fn new(bandwidth: f64, bounds: &Rect) -> Self {
        let shape = bounds.size().map(|length| (length / (STEP * bandwidth)) as usize + TAPS);
        Self { bandwidth, origin: bounds.min(), shape }
    }

    pub fn node_count(&self) -> usize {
        self.shape[0] * self.shape[1]
    }

    pub fn taps(&self, point: Point) -> [Taps; 2] {
        [0, 1].map(|axis| self.taps_along(axis, point[axis]))
    }

    /// The nodes' shares of some weighted points.
    pub fn spread(&self, points: impl IntoIterator<Item = (Point, f64)>) -> Vec<f64> {
        let mut nodes = vec![0.0; self.node_count()];
        for (point, mass) in points.into_iter().filter(|(_, mass)| *mass != 0.0) {
            let [x, y] = self.taps(point);
            for (row, weight) in (y.first..).zip(y.weights) {
                add(&mut nodes[row * self.shape[0] + x.first..], mass * weight, &x.weights);
            }
        }
        nodes
    }

    /// The nodes' shares of a mass at the centre of each cell of `mesh`.
    pub fn spread_cells(&self, mesh: &Mesh, masses: &[f64]) -> Vec<f64> {
        let (columns, mut nodes) = (self.taps_of_centres(0, &mesh.x), vec![0.0; self.node_count()]);
        for (y, masses) in self.taps_of_centres(1, &mesh.y).iter().zip(masses.chunks(columns.len())) {
            let mut line = vec![0.0; self.shape[0]];
            columns.iter().zip(masses).for_each(|(x, &mass)| add(&mut line[x.first..], mass, &x.weights));
            for (row, weight) in (y.first..).zip(y.weights) {
                add(&mut nodes[row * self.shape[0]..], weight, &line);
            }
        }
        nodes
    }

    /// The sum of the kernels at a location.
    pub fn at(&self, nodes: &[f64], [x, y]: &[Taps; 2]) -> f64 {
        let along = |row: usize| dot(&nodes[row * self.shape[0] + x.first..][..TAPS], &x.weights);
        (y.first..).zip(y.weights).map(|(row, weight)| weight * along(row)).sum()
    }

    /// The sum of the kernels at the centre of each cell of `mesh`.
    pub fn on(&self, nodes: &[f64], mesh: &Mesh) -> Vec<f64> {
        let columns = self.taps_of_centres(0, &mesh.x);
        let along = |row: &[f64]| columns.iter().map(|x| dot(&row[x.first..][..TAPS], &x.weights)).collect();
        let lines: Vec<Vec<f64>> = nodes.chunks(self.shape[0]).map(along).collect();
        let mut image = vec![0.0; mesh.len()];
        for (y, row) in self.taps_of_centres(1, &mesh.y).iter().zip(image.chunks_mut(columns.len())) {
            lines[y.first..].iter().zip(y.weights).for_each(|(line, weight)| add(row, weight, line));
        }
        image
    }

    /// What a unit mass adds to the sum at its own location, with the very rounding of [`Self::at`].
    pub fn own_share([x, y]: &[Taps; 2]) -> f64 {
        dot(&x.weights, &x.weights) * dot(&y.weights, &y.weights)
    }

    fn taps_of_centres(&self, axis: usize, cells: &Axis) -> Vec<Taps> {
        (0..cells.len()).map(|cell| self.taps_along(axis, cells.centre(cell))).collect()
    }

    fn taps_along(&self, axis: usize, at: f64) -> Taps {
        let position = (at - self.origin[axis]) / (STEP * self.bandwidth);
        let first = (position as usize).min(self.shape[axis] - TAPS);
        let offset = STEP * (first as f64 - (TAPS / 2 - 1) as f64 - position);
        // exp(-d²) at evenly spaced d, by two running products instead of an exponential each.
        let mut weight = (STEP / (std::f64::consts::PI * self.bandwidth)).sqrt() * (-offset * offset).exp();
        let (mut ratio, shrink) = ((-STEP * (2.0 * offset + STEP)).exp(), (-2.0 * STEP * STEP).exp());
        let weights = std::array::from_fn(|_| {
            let this = weight;
            (weight, ratio) = (weight * ratio, ratio * shrink);
            this
        });
        Taps { first, weights }
    }
}

fn add(sums: &mut [f64], scale: f64, values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}
