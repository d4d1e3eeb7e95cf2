//! Several blocks of points, laid on one target. Taking them together spares an allocation for each block,
//! and WebAssembly's threads queue for every allocation.

use super::Source;
use crate::geometry::Point;

#[derive(Default)]
pub struct Copies {
    /// The index of each point, block after block.
    pub members: Vec<u32>,
    /// Where each lands.
    pub locations: Vec<Point>,
    /// Where each block starts in those lists, and where the last ends.
    starts: Vec<usize>,
}

impl Copies {
    /// `target` is a block's corner.
    pub fn new<'a>(
        points: &[Point],
        blocks: impl Iterator<Item = (&'a Source, &'a [u32])>,
        target: Point,
    ) -> Self {
        let mut copies = Self { starts: vec![0], ..Self::default() };
        for (&Source { corner, .. }, members) in blocks {
            let moved = |[x, y]: Point| [x - corner[0] + target[0], y - corner[1] + target[1]];
            copies.locations.extend(members.iter().map(|&i| moved(points[i as usize])));
            copies.members.extend(members);
            copies.starts.push(copies.members.len());
        }
        copies
    }

    /// Each block's sum, of a value for each of the locations.
    pub fn totals(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        self.starts.windows(2).map(|ends| values[ends[0]..ends[1]].iter().sum())
    }
}
