//! Points together with the window in which they were looked for.

use super::{Point, Window};

/// Every point lies in the window.
#[derive(Debug, Clone)]
pub struct Pattern {
    pub points: Vec<Point>,
    pub window: Window,
}

impl Pattern {
    /// The pattern of those `points` that lie in `window`.
    pub fn clipped(mut points: Vec<Point>, window: Window) -> Self {
        points.retain(|&point| window.contains(point));
        Self { points, window }
    }

    /// Points per unit area.
    pub fn mean_intensity(&self) -> f64 {
        self.points.len() as f64 / self.window.area()
    }
}
