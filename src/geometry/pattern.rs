//! Points together with the window in which they were looked for.

use super::{Point, Window};

/// Every point lies in the window.
#[derive(Debug, Clone)]
pub struct Pattern {
    pub points: Vec<Point>,
    pub window: Window,
    /// Each point's place among those first given. None until one is left out, to save memory.
    rows: Option<Vec<u32>>,
}

impl Pattern {
    pub fn new(points: Vec<Point>, window: Window) -> Self {
        Self { points, window, rows: None }
    }

    /// The pattern of those `points` that lie in `window`.
    pub fn clipped(points: Vec<Point>, window: Window) -> Self {
        let mut pattern = Self::new(points, window.clone());
        pattern.retain(|point| window.contains(point));
        pattern
    }

    /// Keeps the points that pass, in order, each with its row.
    pub fn retain(&mut self, mut passes: impl FnMut(Point) -> bool) {
        let Some(first_lost) = self.points.iter().position(|&point| !passes(point)) else { return };
        let (count, mut kept) = (self.points.len(), first_lost);
        let rows = self.rows.get_or_insert_with(|| (0..count as u32).collect());
        for place in first_lost + 1..count {
            if passes(self.points[place]) {
                (self.points[kept], rows[kept]) = (self.points[place], rows[place]);
                kept += 1;
            }
        }
        self.points.truncate(kept);
        rows.truncate(kept);
    }

    /// Where the point at `place` stood among those first given, and so where to find what was recorded of it.
    pub fn row(&self, place: usize) -> usize {
        self.rows.as_ref().map_or(place, |rows| rows[place] as usize)
    }

    /// Points per unit area.
    pub fn mean_intensity(&self) -> f64 {
        self.points.len() as f64 / self.window.area()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{clumps, holed_window, unit_square};

    #[test]
    fn each_point_keeps_its_row() {
        let given = clumps(200, &unit_square(), 1).points;
        let mut pattern = Pattern::clipped(given.clone(), holed_window());
        pattern.retain(|[x, _]| x > 0.5);
        let wanted = |&row: &usize| holed_window().contains(given[row]) && given[row][0] > 0.5;
        let rows: Vec<usize> = (0..pattern.points.len()).map(|place| pattern.row(place)).collect();
        assert_eq!(rows, (0..given.len()).filter(wanted).collect::<Vec<_>>());
        assert_eq!(pattern.points, rows.iter().map(|&row| given[row]).collect::<Vec<_>>());
    }
}
