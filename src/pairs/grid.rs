//! Points sorted into the cells of a grid, so that a point's neighbours lie in a few runs of the list.

use std::{iter::successors, ops::Range};

use crate::geometry::{Point, Rect};

/// Finer cells follow the circle more closely, but cut it into more runs.
const CELLS_PER_REACH: f64 = 8.0;
/// Columns are this much narrower than rows are tall: they trim a run, and cost no more runs.
const COLUMNS_PER_ROW: f64 = 4.0;
/// A wider tile shares its list of neighbours among more points, but the list is longer.
const COLUMNS_PER_TILE: usize = 8;

pub struct Grid {
    /// Row by row, and west to east in a row.
    pub points: Vec<Point>,
    /// Each point's place in the list that was given.
    pub order: Vec<u32>,
    starts: Vec<u32>,
    origin: Point,
    size: [f64; 2],
    cells_per_unit: [f64; 2],
    shape: [usize; 2],
    reach: f64,
}

impl Grid {
    pub fn new(points: &[Point], reach: f64) -> Self {
        let bounds = if points.is_empty() { Rect::UNIT } else { Rect::around(points.iter().copied()) };
        let count = points.len().max(1) as f64;
        // About four points to a square cell at the least, and no more cells than points along a thin strip.
        let sparse = (4.0 * bounds.area() / count).sqrt().max(bounds.longer_side() / count);
        let side = (reach / CELLS_PER_REACH).max(sparse);
        let size = [side / COLUMNS_PER_ROW, side];
        let cells_per_unit = size.map(f64::recip);
        let shape = [0, 1].map(|axis| (bounds.size()[axis] * cells_per_unit[axis]) as usize + 1);
        let (sorted, order) = (vec![[0.0; 2]; points.len()], vec![0; points.len()]);
        let mut grid = Self {
            points: sorted,
            order,
            starts: Vec::new(),
            origin: bounds.min(),
            size,
            cells_per_unit,
            shape,
            reach,
        };

        let mut starts = vec![0u32; shape[0] * shape[1] + 2];
        let cells: Vec<u32> =
            points.iter().map(|&[x, y]| (grid.index(1, y) * shape[0] + grid.index(0, x)) as u32).collect();
        cells.iter().for_each(|&cell| starts[cell as usize + 2] += 1);
        (2..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        for (given, &cell) in cells.iter().enumerate() {
            let place = &mut starts[cell as usize + 1];
            (grid.points[*place as usize], grid.order[*place as usize]) = (points[given], given as u32);
            *place += 1;
        }
        grid.starts = starts;
        grid
    }

    /// Runs that hold every later point within reach of point `i`, and some beyond it.
    #[inline]
    pub fn after(&self, i: usize) -> impl Iterator<Item = Range<usize>> {
        let y = self.points[i][1];
        let rows = self.index(1, y)..self.index(1, y + self.reach) + 1;
        rows.map(move |row| self.run(i, row)).map(move |run| run.start.max(i + 1)..run.end)
    }

    /// The same for all the other points.
    #[inline]
    pub fn around(&self, i: usize) -> impl Iterator<Item = Range<usize>> {
        self.before(i).chain(self.after(i))
    }

    #[inline]
    fn before(&self, i: usize) -> impl Iterator<Item = Range<usize>> {
        let y = self.points[i][1];
        let rows = self.index(1, y - self.reach)..self.index(1, y) + 1;
        rows.map(move |row| self.run(i, row)).map(move |run| run.start..run.end.min(i))
    }

    /// Whether the reach spans several rows, so that points in one tile have most of their neighbours in common.
    pub fn is_crowded(&self) -> bool {
        self.reach >= 3.0 * self.size[1]
    }

    /// The tiles whose first point is among `points`. A tile is a few cells of a row, or a multiple that fits `width`.
    pub fn tiles(&self, points: Range<usize>, width: f64) -> impl Iterator<Item = Range<usize>> {
        let columns = COLUMNS_PER_TILE * ((width / self.size[0]) as usize / COLUMNS_PER_TILE).max(1);
        let tile_of = move |i: usize| {
            let [column, row] = [0, 1].map(|axis| self.index(axis, self.points[i][axis]));
            let west = column - column % columns;
            self.start(west, row)..self.start((west + columns).min(self.shape[0]), row)
        };
        let Range { start, end } = points;
        let from = move |i: usize| (i < end).then(|| tile_of(i));
        successors(from(start), move |tile| from(tile.end)).filter(move |tile| tile.start >= start)
    }

    /// Runs that hold every point within reach of `tile`: in its row and later ones, and if asked in earlier ones.
    pub fn about(&self, tile: Rect, with_earlier: bool) -> impl Iterator<Item = Range<usize>> {
        let lowest = if with_earlier { tile.ymin - self.reach } else { tile.ymin };
        let (middle, half) = (
            [0, 1].map(|axis| tile.min()[axis].midpoint(tile.max()[axis])),
            tile.size().map(|side| side / 2.0),
        );
        (self.index(1, lowest)..self.index(1, tile.ymax + self.reach) + 1)
            .map(move |row| self.run_about(middle, half, row))
    }

    /// The points of a row whose cells meet the disc about point `i`.
    #[inline]
    fn run(&self, i: usize, row: usize) -> Range<usize> {
        self.run_about(self.points[i], [0.0; 2], row)
    }

    /// The same for a box that reaches `half` each way from its middle.
    #[inline(always)]
    fn run_about(&self, [x, y]: Point, half: [f64; 2], row: usize) -> Range<usize> {
        let gap = ((y - self.origin[1]) - (row as f64 + 0.5) * self.size[1]).abs()
            - 0.5001 * self.size[1]
            - half[1];
        let squared = self.reach * self.reach - if gap > 0.0 { gap * gap } else { 0.0 };
        let half_chord = squared.abs().sqrt() + half[0];
        self.start(self.index(0, x - half_chord), row)..self.start(self.index(0, x + half_chord) + 1, row)
    }

    #[inline]
    fn start(&self, column: usize, row: usize) -> usize {
        self.starts[row * self.shape[0] + column] as usize
    }

    #[inline]
    fn index(&self, axis: usize, value: f64) -> usize {
        (((value - self.origin[axis]) * self.cells_per_unit[axis]) as i32)
            .clamp(0, self.shape[axis] as i32 - 1) as usize
    }
}
