//! An effect planted in any pattern: thin it by a random covariate that has nothing to do with it.

use std::f64::consts::TAU;

use rand::RngExt;

use crate::{
    geometry::{Mesh, Point, Raster, Rect},
    support::random::Rng,
};

const WAVES: usize = 64;
/// Deliberately unlike the lattices of the estimators.
const CELLS: usize = 5_000;
/// No covariate is further from 0 than this, so thinning can follow it.
const REACH: f64 = 1.732;

/// With L the root of the area, the correlation at a distance r is about:
#[derive(Debug, Clone, Copy)]
pub enum Texture {
    /// exp(−r / 0.05L).
    Rough,
    /// Matérn's, of smoothness 3/2 and scale 0.08L.
    Terrain,
    /// exp(−(r / 0.2L)²).
    Smooth,
}

impl Texture {
    /// A sum of cosines, squashed to lie within [`REACH`]. Its variance is about 1.
    pub fn covariate(self, bounds: &Rect, rng: &mut Rng) -> Raster {
        let mesh = Mesh::with_about(CELLS, bounds);
        let mut heights = vec![0.0; mesh.len()];
        for _ in 0..WAVES {
            let [u, angle, phase] =
                [1.0 - rng.random::<f64>(), TAU * rng.random::<f64>(), TAU * rng.random::<f64>()];
            let frequency = match self {
                Self::Rough => (u.powi(-2) - 1.0).sqrt() / 0.05,
                Self::Terrain => (u.powf(-2.0 / 3.0) - 1.0).sqrt() / 0.08,
                Self::Smooth => 2.0 * (-u.ln()).sqrt() / 0.2,
            } / bounds.area().sqrt();
            let across: Vec<_> =
                (0..mesh.x.len()).map(|i| (frequency * angle.cos() * mesh.x.centre(i)).sin_cos()).collect();
            for (j, row) in heights.chunks_mut(across.len()).enumerate() {
                let (sin, cos) = (frequency * angle.sin() * mesh.y.centre(j) + phase).sin_cos();
                row.iter_mut().zip(&across).for_each(|(height, x)| *height += x.1 * cos - x.0 * sin);
            }
        }
        let squash = |height: &f64| REACH * (0.85 * height * (2.0 / WAVES as f64).sqrt()).tanh();
        Raster::on(&mesh, heights.iter().map(squash).collect::<Vec<_>>())
    }
}

/// Keeps each point with a chance that is proportional to exp(`slope` × `covariate`).
pub fn thin(points: &mut Vec<Point>, covariate: &Raster, slope: f64, rng: &mut Rng) {
    points.retain(|&point| rng.random::<f64>() < (slope * (covariate.at(point) - REACH)).exp());
}
