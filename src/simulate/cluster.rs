//! Thomas and Matérn clusters.

use rand::RngExt;
use rand_distr::{StandardNormal, UnitDisc};

use super::{
    MaternClusterProcess, ThomasProcess, Trend,
    trend::{count, uniform},
};
use crate::{
    geometry::{Mesh, Point, Rect},
    support::random::Rng,
};

/// Parents are drawn this many standard deviations beyond the window, which leaves out under one point in a million.
const NORMAL_REACH: f64 = 5.0;

pub struct Clusters {
    parent_intensity: f64,
    mean_size: f64,
    /// Takes a standard normal point, or one of the unit disc, to a displacement.
    axes: [Point; 2],
    is_normal: bool,
    /// Where the parents lie.
    region: Rect,
    /// The greatest trend that a parent's offspring can meet.
    ceiling: Trend,
}

impl Clusters {
    pub fn thomas(process: &ThomasProcess, bounds: &Rect, trend: &Trend) -> Self {
        let ([along, across], (sin, cos)) =
            (process.spreads(), process.angle.unwrap_or(0.0).to_radians().sin_cos());
        let axes = [[along * cos, along * sin], [-across * sin, across * cos]];
        Self::new([process.intensity, process.parent_intensity], axes, true, bounds, trend)
    }

    pub fn matern(process: &MaternClusterProcess, bounds: &Rect, trend: &Trend) -> Self {
        let axes = [[process.radius, 0.0], [0.0, process.radius]];
        Self::new([process.intensity, process.parent_intensity], axes, false, bounds, trend)
    }

    fn new(
        [intensity, parent_intensity]: [f64; 2],
        axes: [Point; 2],
        is_normal: bool,
        bounds: &Rect,
        trend: &Trend,
    ) -> Self {
        let reach = axes[0][0].hypot(axes[0][1]) * if is_normal { NORMAL_REACH } else { 1.0 };
        let region = bounds.grown(reach);
        let ceiling = trend.ceiling(Mesh::with_about(trend.len().min(4096), &region), reach);
        Self { parent_intensity, mean_size: intensity / parent_intensity, axes, is_normal, region, ceiling }
    }

    /// About how many parents and offspring a sample draws, allowing for one cluster where the trend peaks.
    pub fn draws(&self) -> f64 {
        let offspring = self.parent_intensity * self.ceiling.integral() + self.ceiling.peak();
        self.parent_intensity * self.region.area() + self.mean_size * offspring
    }

    /// Proposes each offspring, with the value that the trend was taken to have there.
    pub fn scatter(&self, rng: &mut Rng, mut propose: impl FnMut(Point, f64, &mut Rng)) {
        for _ in 0..count(self.parent_intensity * self.region.area(), rng) {
            let parent = uniform(&self.region, rng);
            let ceiling = self.ceiling.at(parent);
            for _ in 0..count(self.mean_size * ceiling, rng) {
                let [u, v]: Point = match self.is_normal {
                    true => [rng.sample(StandardNormal), rng.sample(StandardNormal)],
                    false => rng.sample(UnitDisc),
                };
                propose([0, 1].map(|i| parent[i] + u * self.axes[0][i] + v * self.axes[1][i]), ceiling, rng);
            }
        }
    }
}
