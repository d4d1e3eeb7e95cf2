//! A rectangle cut into cells by vertical and horizontal lines, which need not be evenly spaced.

use super::{Point, Rect};

/// The lines of a mesh along one axis.
#[derive(Debug, Clone)]
pub struct Axis {
    breaks: Vec<f64>,
    /// The first interval that meets each of some even buckets, so that `locate` need not search.
    buckets: Vec<u32>,
    buckets_per_unit: f64,
    rounding: f64,
}

impl Axis {
    /// An axis from `low` to `high`, cut at those of `cuts` that lie between them.
    pub fn new(low: f64, high: f64, cuts: impl IntoIterator<Item = f64>) -> Self {
        let rounding = Rect::around([[low; 2], [high; 2]]).rounding();
        let mut breaks: Vec<f64> =
            cuts.into_iter().filter(|&cut| cut > low && cut < high - 4.0 * rounding).collect();
        breaks.push(low);
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|next, kept| *next - *kept <= 4.0 * rounding);
        breaks.push(high);
        let count = 4 * breaks.len();
        let buckets_per_unit = count as f64 / (high - low);
        let first =
            |bucket| breaks.partition_point(|&at| (at - low) * buckets_per_unit < bucket as f64).max(1) - 1;
        Self {
            buckets: (0..count).map(|bucket| first(bucket) as u32).collect(),
            breaks,
            buckets_per_unit,
            rounding,
        }
    }

    pub fn even(low: f64, high: f64, count: usize) -> Self {
        Self::new(low, high, (1..count).map(|i| low + (high - low) * i as f64 / count as f64))
    }

    /// This axis with every interval cut into equal parts no wider than `width`.
    pub fn refined(&self, width: f64) -> Self {
        let cuts = self.breaks.windows(2).flat_map(|pair| {
            let parts = ((pair[1] - pair[0]) / width - 1e-6).ceil();
            (0..parts as usize).map(move |i| pair[0] + (pair[1] - pair[0]) * i as f64 / parts)
        });
        self.cut_at(cuts)
    }

    /// This axis with more cuts.
    pub fn cut_at(&self, cuts: impl IntoIterator<Item = f64>) -> Self {
        Self::new(self.breaks[0], self.breaks[self.len()], self.breaks.iter().copied().chain(cuts))
    }

    /// The number of intervals.
    pub fn len(&self) -> usize {
        self.breaks.len() - 1
    }

    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    pub fn centre(&self, interval: usize) -> f64 {
        self.breaks[interval].midpoint(self.breaks[interval + 1])
    }

    pub fn width(&self, interval: usize) -> f64 {
        self.breaks[interval + 1] - self.breaks[interval]
    }

    /// The interval that holds `value`, or the nearest. A value on a line, to rounding, goes above it.
    #[inline]
    pub fn locate(&self, value: f64) -> usize {
        let value = value + self.rounding;
        let bucket = ((value - self.breaks[0]) * self.buckets_per_unit) as i32;
        let mut interval = self.buckets[(bucket.max(0) as usize).min(self.buckets.len() - 1)] as usize;
        while interval + 1 < self.len() && value >= self.breaks[interval + 1] {
            interval += 1;
        }
        interval
    }

    /// The line within `tolerance` of `value`, or else `value`.
    pub fn snap(&self, value: f64, tolerance: f64) -> f64 {
        let interval = self.locate(value);
        self.breaks[interval..=interval + 1]
            .iter()
            .copied()
            .find(|at| (at - value).abs() <= tolerance)
            .unwrap_or(value)
    }
}

/// Cells are numbered west to east, then south to north.
#[derive(Debug, Clone)]
pub struct Mesh {
    pub x: Axis,
    pub y: Axis,
}

impl Mesh {
    pub fn regular(bounds: &Rect, [nx, ny]: [usize; 2]) -> Self {
        Self { x: Axis::even(bounds.xmin, bounds.xmax, nx), y: Axis::even(bounds.ymin, bounds.ymax, ny) }
    }

    /// A regular mesh of about `cells` cells, as near to square as fits `bounds`.
    pub fn with_about(cells: usize, bounds: &Rect) -> Self {
        let side = (bounds.area() / cells as f64).sqrt();
        Self::regular(
            bounds,
            bounds.size().map(|length| ((length / side + 1e-6).round() as usize).clamp(1, cells)),
        )
    }

    /// The regular mesh with cells of `size` that spans `bounds` and has a corner at `anchor`.
    pub fn through(anchor: Point, size: [f64; 2], bounds: &Rect) -> Self {
        let cells = |length: f64, axis: usize| (length / size[axis] - 1e-7).ceil();
        let before = [0, 1].map(|axis| cells(anchor[axis] - bounds.min()[axis], axis));
        let shape =
            [0, 1].map(|axis| (before[axis] + cells(bounds.max()[axis] - anchor[axis], axis)).max(1.0));
        let corner = [0, 1].map(|axis| anchor[axis] - before[axis] * size[axis]);
        Self::regular(
            &Rect::at(corner, [0, 1].map(|axis| shape[axis] * size[axis])),
            shape.map(|count| count as usize),
        )
    }

    /// `[columns, rows]`.
    pub fn shape(&self) -> [usize; 2] {
        [self.x.len(), self.y.len()]
    }

    pub fn len(&self) -> usize {
        self.x.len() * self.y.len()
    }

    pub fn bounds(&self) -> Rect {
        let (xs, ys) = (self.x.breaks(), self.y.breaks());
        Rect { xmin: xs[0], xmax: xs[self.x.len()], ymin: ys[0], ymax: ys[self.y.len()] }
    }

    /// The mean width and height of a cell: every cell's, if the mesh is regular.
    pub fn cell_size(&self) -> [f64; 2] {
        let [width, height] = self.bounds().size();
        [width / self.x.len() as f64, height / self.y.len() as f64]
    }

    pub fn cell(&self, column: usize, row: usize) -> usize {
        row * self.x.len() + column
    }

    /// The cell that holds `point`, or the nearest.
    #[inline]
    pub fn locate(&self, [x, y]: Point) -> usize {
        self.cell(self.x.locate(x), self.y.locate(y))
    }

    pub fn centre(&self, cell: usize) -> Point {
        [self.x.centre(cell % self.x.len()), self.y.centre(cell / self.x.len())]
    }

    pub fn centres(&self) -> impl Iterator<Item = Point> {
        (0..self.y.len()).flat_map(move |row| {
            (0..self.x.len()).map(move |column| [self.x.centre(column), self.y.centre(row)])
        })
    }

    pub fn areas(&self) -> Vec<f64> {
        let mut areas = Vec::with_capacity(self.len());
        for height in (0..self.y.len()).map(|row| self.y.width(row)) {
            areas.extend(self.x.breaks.windows(2).map(|ends| (ends[1] - ends[0]) * height));
        }
        areas
    }

    /// The sum of the weights of the points in each cell.
    pub fn tally(&self, weighted_points: impl IntoIterator<Item = (Point, f64)>) -> Vec<f64> {
        let mut sums = vec![0.0; self.len()];
        weighted_points.into_iter().for_each(|(point, weight)| sums[self.locate(point)] += weight);
        sums
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn locate_agrees_with_a_search(cuts in prop::collection::vec(0.0..1.0, 0..30), value in -0.5..1.5) {
            let axis = Axis::new(0.0, 1.0, cuts);
            let searched = axis.breaks()[1..axis.len()].iter().filter(|&&at| at <= value).count();
            prop_assert_eq!(axis.locate(value), searched);
        }
    }
}
