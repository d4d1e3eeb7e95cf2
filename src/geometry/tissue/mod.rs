//! An outline that follows a sheet of points and leaves out its holes: what remains of their frame once every
//! disc that is too large to be empty by chance has been taken out of it.

mod contour;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

use rstar::RTree;

use self::contour::Lattice;
use super::{Point, Rect, Window};
use crate::support::{order::order, quantile};

/// The spacing is judged from the distance to this many neighbours, about this many points.
const NEIGHBOURS: usize = 24;
const PROBES: usize = 400;
/// In spacings. Independent points leave a disc of this radius empty once in 26,000 times.
const RADIUS: f64 = 1.8;
/// Past this dispersion the radius grows in step with it, up to so many times. Both are from simulations.
const CLUSTERED: f64 = 1.25;
const MOST_WIDENING: f64 = 3.2;
/// The lattice's step in spacings, unless the discs would then be more than so many steps in radius.
const STEP: f64 = 0.45;
const MOST_STEPS: f64 = 8.0;

/// Points, and how finely they can show a hole.
pub struct Tissue<'a> {
    points: &'a [Point],
    /// The side of the square that a point has to itself.
    spacing: f64,
    /// That of the smallest disc which is a hole if it is empty.
    pub radius: f64,
}

impl<'a> Tissue<'a> {
    /// None if the points are too few, or too often repeated, to show a hole.
    pub fn new(points: &'a [Point]) -> Option<Self> {
        // Sorted, so that the order of the rows does not choose the probes.
        let by_place = |a: usize, b: usize| {
            points[a][0].total_cmp(&points[b][0]).then(points[a][1].total_cmp(&points[b][1]))
        };
        let (sorted, tree) = (order(points.len(), &by_place), RTree::bulk_load(points.to_vec()));
        let disc = |&probe: &usize| {
            Some((
                points[probe],
                tree.nearest_neighbor_iter_with_distance_2(points[probe]).nth(NEIGHBOURS)?.1,
            ))
        };
        let probes = sorted.iter().step_by(points.len().div_ceil(PROBES).max(1));
        let discs =
            probes.map(disc).collect::<Option<Vec<(Point, f64)>>>().filter(|discs| !discs.is_empty())?;
        let frame = Some(frame(points)).filter(|frame| frame.shorter_side() > frame.rounding())?;
        let first = Self::with_rooms(points, discs.iter().map(|disc| PI * disc.1).collect())?;
        // Holes would pass for clustering, so the discs are measured again without any gap that may be one.
        let mut depth = first.depth(&frame, first.least_radius());
        let rooms = discs.iter().map(|&(centre, squared)| depth.area_below_zero(centre, squared));
        Self::with_rooms(points, rooms.collect())
    }

    /// `rooms` are the areas that hold the neighbours of some of the points.
    fn with_rooms(points: &'a [Point], mut rooms: Vec<f64>) -> Option<Self> {
        rooms.sort_by(f64::total_cmp);
        let [lower, median, upper] = [0.25, 0.5, 0.75].map(|share| quantile::of_sorted(&rooms, share));
        // It is 1 for independent points. Clustered ones leave wider gaps by chance.
        let dispersion = NEIGHBOURS as f64 * ((upper / lower).ln() / 1.349).powi(2);
        let spacing = (median / NEIGHBOURS as f64).sqrt();
        let radius = RADIUS * spacing * (dispersion / CLUSTERED).clamp(1.0, MOST_WIDENING);
        (lower > 0.0).then_some(Self { points, spacing, radius })
    }

    /// What [`Self::radius`] would be if the points did not cluster.
    pub fn least_radius(&self) -> f64 {
        RADIUS * self.spacing
    }

    /// The part of `frame` that no empty disc of `radius` reaches. It holds every point.
    pub fn outline(&self, frame: &Rect, radius: f64) -> Window {
        Window::from_oriented(self.depth(frame, radius).rings_below_zero())
    }

    /// How far into a hole each node is.
    fn depth(&self, frame: &Rect, radius: f64) -> Lattice {
        let most_nodes = (40 * self.points.len() + 4096) as f64;
        let coarsest = (frame.area() / most_nodes).sqrt().max(frame.longer_side() / most_nodes);
        let radius = radius.min(frame.longer_side());
        let step = (STEP * self.spacing).max(radius / MOST_STEPS).max(coarsest);
        let far = radius + 1.5 * step;
        let mut clearance = Lattice::over(frame, step, far * far);
        for &point in self.points {
            clearance.near(point, far, |least, squared| *least = least.min(squared));
        }
        // A disc rolls past the true edge until it meets a point: until the lens beyond that edge has room for one.
        let overshoot = (0.75 * self.spacing.powi(2) / (2.0 * radius).sqrt()).powf(2.0 / 3.0);
        let mut depth = Lattice::over(frame, step, -step);
        for (node, &squared) in clearance.values.iter().enumerate().filter(|node| *node.1 > radius * radius) {
            let reach = squared.sqrt() - overshoot;
            // The discs round the rim of a hole cover whatever those deep inside it do.
            let drawn = if squared < far * far { reach + step } else { step / 2.0 };
            depth
                .near(clearance.place(node), drawn, |most, squared| *most = most.max(reach - squared.sqrt()));
        }
        for &point in self.points {
            depth
                .corners(point)
                .into_iter()
                .for_each(|node| depth.values[node] = depth.values[node].min(-0.1 * step));
        }
        depth
    }
}

/// The rectangle from which `points` were most likely drawn: a little more than their bounding box.
pub fn frame(points: &[Point]) -> Rect {
    let bounds = Rect::around(points.iter().copied());
    let [across, up] = bounds.size().map(|side| side / (points.len().max(2) - 1) as f64);
    Rect {
        xmin: bounds.xmin - across,
        xmax: bounds.xmax + across,
        ymin: bounds.ymin - up,
        ymax: bounds.ymax + up,
    }
}
