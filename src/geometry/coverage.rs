//! The exact area of a window in each cell of a mesh, by Green's theorem.

use super::{Axis, Mesh, Window};

impl Window {
    /// The area of this window in each cell of `mesh`, which must span the window.
    pub fn cell_areas(&self, mesh: &Mesh) -> Vec<f64> {
        if self.is_rectangle() && self.bounds() == mesh.bounds() {
            return mesh.areas();
        }
        // A piece of boundary adds a trapezium to its own cell, and its full rise to every cell west of it.
        let (mut areas, mut rises) = (vec![0.0; mesh.len()], vec![0.0; mesh.len()]);
        for [a, b] in self.edges().filter(|[a, b]| a[1] != b[1]) {
            let x_at = |t: f64| a[0] + t * (b[0] - a[0]);
            for (row, t0, t1) in pieces(&mesh.y, a[1], b[1]) {
                for (column, s0, s1) in pieces(&mesh.x, x_at(t0), x_at(t1)) {
                    let rise = (b[1] - a[1]) * (t1 - t0) * (s1 - s0);
                    let middle = x_at(t0 + (t1 - t0) * s0.midpoint(s1));
                    areas[mesh.cell(column, row)] += rise * (middle - mesh.x.breaks()[column]);
                    rises[mesh.cell(column, row)] += rise;
                }
            }
        }
        let rounding = mesh.bounds().rounding();
        for row in 0..mesh.y.len() {
            let mut rise = 0.0;
            for column in (0..mesh.x.len()).rev() {
                let (cell, width, height) = (mesh.cell(column, row), mesh.x.width(column), mesh.y.width(row));
                let (area, noise) = (areas[cell] + rise * width, rounding * (width + height));
                areas[cell] = match area {
                    _ if area > width * height - noise && area > width * height / 2.0 => width * height,
                    _ if area < noise => 0.0,
                    _ => area,
                };
                rise += rises[cell];
            }
        }
        areas
    }
}

/// The intervals of `axis` that the way from `from` to `to` passes, each with the span of the way (0 to 1) in it.
fn pieces(axis: &Axis, from: f64, to: f64) -> impl Iterator<Item = (usize, f64, f64)> {
    let (first, last) = (axis.locate(from.min(to)), axis.locate(from.max(to)));
    let fraction = move |line: usize| ((axis.breaks()[line] - from) / (to - from)).clamp(0.0, 1.0);
    let (at_low, at_high) = if from < to { (0.0, 1.0) } else { (1.0, 0.0) };
    (first..=last).map(move |interval| {
        let low = if interval == first { at_low } else { fraction(interval) };
        let high = if interval == last { at_high } else { fraction(interval + 1) };
        (interval, f64::min(low, high), f64::max(low, high))
    })
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;
    use geo::{Area, BooleanOps, LineString, Polygon};

    use super::*;

    #[test]
    fn cell_areas_equal_those_from_polygon_clipping() {
        let outer = vec![[0.0, 0.1], [0.9, 0.0], [0.55, 0.5], [1.0, 0.5], [1.0, 0.9], [0.1, 1.0]];
        let hole = vec![[0.2, 0.3], [0.45, 0.35], [0.3, 0.7]];
        let window = Window::polygon(vec![outer.clone(), hole.clone()]).unwrap();
        let polygon = Polygon::new(LineString::from(outer), vec![LineString::from(hole)]);
        let mesh = Mesh { x: Axis::new(0.0, 1.0, [0.05, 0.3, 0.31, 0.8]), y: Axis::even(0.0, 1.0, 8) };
        let (xs, ys) = (mesh.x.breaks(), mesh.y.breaks());
        for (cell, area) in window.cell_areas(&mesh).into_iter().enumerate() {
            let (column, row) = (cell % 5, cell / 5);
            let rect = geo::Rect::new((xs[column], ys[row]), (xs[column + 1], ys[row + 1])).to_polygon();
            assert_abs_diff_eq!(area, polygon.intersection(&rect).unsigned_area(), epsilon = 1e-8);
        }
    }
}
