//! A window's edges sorted into horizontal slabs, so that a query meets only the edges near it.

use super::{Edge, Point, Rect, squared_distance_to_edge};

#[derive(Debug)]
pub struct Slabs {
    bottom: f64,
    per_unit: f64,
    slabs: Vec<Vec<Edge>>,
}

impl Slabs {
    pub fn new(edges: &[Edge], bounds: &Rect) -> Self {
        // A tall edge is filed in many slabs, so spiky outlines get fewer of them.
        let crossings = edges.iter().map(|[a, b]| (a[1] - b[1]).abs()).sum::<f64>() / bounds.size()[1];
        let count = ((2.0 * edges.len() as f64 / crossings) as usize).clamp(1, edges.len().max(1));
        let per_unit = count as f64 / bounds.size()[1];
        let mut index = Self { bottom: bounds.ymin, per_unit, slabs: vec![Vec::new(); count] };
        let margin = bounds.rounding();
        for &[a, b] in edges {
            for slab in index.slab(a[1].min(b[1]) - margin)..=index.slab(a[1].max(b[1]) + margin) {
                index.slabs[slab].push([a, b]);
            }
        }
        index
    }

    /// Whether a ray from `point` crosses the edges an odd number of times.
    pub fn encloses(&self, [x, y]: Point) -> bool {
        let crossed = |[a, b]: &&Edge| {
            (a[1] > y) != (b[1] > y) && x - a[0] < (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        };
        self.slabs[self.slab(y)].iter().filter(crossed).count() % 2 == 1
    }

    /// The distance from `point` to the nearest edge, or `limit` if that is less.
    pub fn distance(&self, point: Point, limit: f64) -> f64 {
        let near = &self.slabs[self.slab(point[1] - limit)..=self.slab(point[1] + limit)];
        let nearest = near.iter().flatten().map(|&edge| squared_distance_to_edge(point, edge));
        nearest.fold(f64::INFINITY, f64::min).sqrt().min(limit)
    }

    fn slab(&self, y: f64) -> usize {
        (((y - self.bottom) * self.per_unit) as usize).min(self.slabs.len() - 1)
    }
}
