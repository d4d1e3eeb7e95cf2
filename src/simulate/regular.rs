//! Processes whose points repel: hard core, soft core and Strauss.

use rand::RngExt;

use super::{
    StraussProcess,
    trend::{count, uniform},
};
use crate::{
    geometry::{Point, Rect, squared_distance},
    support::random::Rng,
};

/// The chain runs this many interaction radii beyond the window, where the free boundary is no longer felt.
pub const STRAUSS_MARGIN: f64 = 4.0;
/// Steps of the chain for each point that there would be without interaction. A point lives for about two.
pub const STRAUSS_SWEEPS: f64 = 60.0;

/// The Poisson proposals in `region` that lie in no older one's disc. `squared_share` draws a disc's
/// squared radius as a share of `radius`².
pub fn survivors(
    intensity: f64,
    radius: f64,
    squared_share: fn(&mut Rng) -> f64,
    region: &Rect,
    rng: &mut Rng,
) -> Vec<Point> {
    let proposals = count(intensity * region.area(), rng);
    let (mut older, mut kept) = (Discs::new(region, radius, proposals), Vec::new());
    for _ in 0..proposals {
        let point = uniform(region, rng);
        if older.covering(point).next().is_none() {
            kept.push(point);
        }
        older.insert(point, radius * radius * squared_share(rng));
    }
    kept
}

/// Geyer and Møller's birth-and-death Metropolis–Hastings chain, from the empty pattern.
pub fn strauss(
    &StraussProcess { beta, gamma, radius }: &StraussProcess,
    region: &Rect,
    rng: &mut Rng,
) -> Vec<Point> {
    let mass = beta * region.area();
    let (mut discs, mut points) = (Discs::new(region, radius, mass as usize), Vec::new());
    for _ in 0..(STRAUSS_SWEEPS * (mass + 10.0)) as usize {
        let (size, chance) = (points.len() as f64, rng.random::<f64>());
        if rng.random() {
            let point = uniform(region, rng);
            if chance * (size + 1.0) < mass * gamma.powi(discs.covering(point).count() as i32) {
                discs.insert(point, radius * radius);
                points.push(point);
            }
        } else if !points.is_empty() {
            let index = (rng.random::<f64>() * size) as usize;
            if chance * mass * gamma.powi(discs.covering(points[index]).count() as i32 - 1) < size {
                discs.remove(points.swap_remove(index));
            }
        }
    }
    points
}

/// Centres with their squared radii, filed in cells at least as wide as any radius.
struct Discs {
    origin: Point,
    side: f64,
    shape: [usize; 2],
    cells: Vec<Vec<(Point, f64)>>,
}

impl Discs {
    fn new(region: &Rect, radius: f64, expected: usize) -> Self {
        let most = expected.max(1) as f64;
        let side = radius.max((region.area() / most).sqrt()).max(region.longer_side() / most);
        // A rim of empty cells gives every cell eight neighbours.
        let shape = region.size().map(|length| (length / side) as usize + 3);
        Self { origin: region.min(), side, shape, cells: vec![Vec::new(); shape[0] * shape[1]] }
    }

    fn cell(&self, point: Point) -> usize {
        let [column, row] =
            [0, 1].map(|i| (((point[i] - self.origin[i]) / self.side) as usize + 1).min(self.shape[i] - 2));
        row * self.shape[0] + column
    }

    fn insert(&mut self, centre: Point, squared_radius: f64) {
        let cell = self.cell(centre);
        self.cells[cell].push((centre, squared_radius));
    }

    fn remove(&mut self, centre: Point) {
        let cell = self.cell(centre);
        if let Some(index) = self.cells[cell].iter().position(|disc| disc.0 == centre) {
            self.cells[cell].swap_remove(index);
        }
    }

    fn covering(&self, point: Point) -> impl Iterator<Item = &(Point, f64)> {
        let cell = self.cell(point);
        let near = [cell, cell - self.shape[0], cell + self.shape[0]]
            .into_iter()
            .flat_map(|middle| [middle, middle - 1, middle + 1]);
        near.flat_map(|cell| &self.cells[cell]).filter(move |disc| squared_distance(disc.0, point) < disc.1)
    }
}
