//! One point's partners, gathered into columns so that their edge weights can be found with SIMD.

use std::ops::Range;

use crate::geometry::{Point, squared_distance};

/// Reusing it saves allocation.
#[derive(Default)]
pub struct Partners {
    squared: Vec<f64>,
    masses: Vec<f64>,
    count: usize,
}

impl Partners {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Adds those `points` whose squared distance from `centre` is `within` a range.
    #[inline]
    pub fn gather(&mut self, centre: Point, points: &[Point], masses: &[f64], within: &Range<f64>) {
        if self.squared.len() < self.count + points.len() {
            self.squared.resize(self.count + points.len(), 0.0);
            self.masses.resize(self.count + points.len(), 0.0);
        }
        let (kept_squared, kept_masses) = (&mut self.squared[self.count..], &mut self.masses[self.count..]);
        let mut kept = 0;
        for (&other, &mass) in points.iter().zip(masses) {
            // Every point is written, and the next overwrites it unless it is kept: a branch would be mispredicted.
            let squared = squared_distance(centre, other);
            (kept_squared[kept], kept_masses[kept]) = (squared, mass);
            kept += usize::from((squared > within.start) & (squared <= within.end));
        }
        self.count += kept;
    }

    pub fn squared_distances(&self) -> &[f64] {
        &self.squared[..self.count]
    }

    pub fn masses(&self) -> &[f64] {
        &self.masses[..self.count]
    }
}
