//! The isotropic sums of very many pairs, in rings of one width, at a few cycles a pair.
//!
//! Two things are rounded. A distance is found in single precision, to a millionth of the reach. And a point's edge
//! weight is found for the middle of each ring, and not for each pair in it.

use std::{f64::consts::PI, ops::Range};

use super::{Pairs, isotropic::Circles};
use crate::geometry::{Point, Rect};

/// From this many ordered pairs, weighing each takes a noticeable time, and changes nothing that could be seen.
const MANY_PAIRS: f64 = (1 << 25) as f64;
/// With fewer rings, each is too wide for one weight.
const LEAST_RINGS: usize = 50;
/// Rounding moves a distance by less than this share of the reach. A pair so near a break counts as on it.
const ROUNDING: f64 = 5e-7;
/// Adding 2²³ leaves the nearest whole number in a float's low bits, which is far quicker than a cast.
const ROUNDER: f32 = (1u32 << 23) as f32;
/// A group of points is about this much narrower than the window, so that a slow wave is level across it.
const GROUPS_ACROSS: f64 = 64.0;

impl Pairs<'_> {
    pub fn swept_if_many(self) -> Self {
        let pairs = (self.masses.len() as f64).powi(2) * PI * self.bins.squared_reach() / self.window.area();
        if pairs > MANY_PAIRS { self.swept() } else { self }
    }

    /// Has the isotropic sums found by a [`Sweep`], if the bins allow it and it would be quicker.
    pub fn swept(mut self) -> Self {
        self.is_swept = self.bins.len() >= LEAST_RINGS
            && self.bins.are_even()
            && self.grid.is_crowded()
            && !self.is_across();
        self
    }
}

/// Goes through the points tile by tile. The points of a tile share one list of candidate partners.
pub struct Sweep<'a> {
    pairs: &'a Pairs<'a>,
    candidates: Candidates,
    circles: Circles,
    /// The mean squared distance in each ring.
    middles: Vec<f64>,
    /// Sums by slot: the pairs at no distance, those in each ring, and then those beyond. `one` is of one point.
    all: Vec<f64>,
    one: Vec<f64>,
}

impl<'a> Sweep<'a> {
    pub fn new(pairs: &'a Pairs<'a>) -> Self {
        let (rings, width) = (pairs.bins.len(), pairs.bins.breaks()[0]);
        let middle = |ring: usize| ((ring * (ring + 1)) as f64 + 0.5) * width * width;
        // Pairs beyond the reach have many slots, as additions to a single one would wait for each other.
        let slots = rings + rings / 2;
        let allowance = ROUNDING * rings as f64 + pairs.window.bounds().rounding() / width;
        let candidates = Candidates {
            per_unit: width.recip(),
            shift: (0.5 - allowance) as f32,
            last_slot: (slots - 1) as f32,
            ..Default::default()
        };
        let (all, one) = (vec![0.0; slots], vec![0.0; slots]);
        Self {
            pairs,
            candidates,
            circles: Circles::default(),
            middles: (0..rings).map(middle).collect(),
            all,
            one,
        }
    }

    /// Adds the share of `centres` in the sum of each bin. The earlier point of a pair counts it both ways round.
    pub fn add_total(mut self, centres: Range<usize>, sums: &mut [f64]) {
        for tile in self.pairs.grid.tiles(centres, 0.0) {
            let is_near_edge = self.is_near_edge(&tile);
            let first = self.candidates.gather(self.pairs, &tile, is_near_edge);
            for (i, own) in tile.zip(first..) {
                let (mass, later) = (self.pairs.masses[i], own + 1..self.candidates.masses.len());
                if is_near_edge && self.centre_on(i) {
                    self.candidates.tally(own, later, mass, &mut self.one);
                    self.all.iter_mut().zip(&self.one).for_each(|(all, one)| *all += 2.0 * one);
                    self.candidates.tally(own, 0..own, mass, &mut self.one);
                    self.add_excess();
                } else {
                    self.candidates.tally(own, later, 2.0 * mass, &mut self.all);
                }
            }
        }
        sums.iter_mut().zip(self.rings()).for_each(|(sum, ring)| *sum += ring);
    }

    /// Visits small groups of neighbouring `centres`, each with the sums of the pairs that start in it.
    pub fn each_group(mut self, centres: Range<usize>, mut visit: impl FnMut(Range<usize>, &[f64])) {
        let grid = &self.pairs.grid;
        for group in grid.tiles(centres, self.pairs.window.area().sqrt() / GROUPS_ACROSS) {
            for tile in grid.tiles(group.clone(), 0.0) {
                let is_near_edge = self.is_near_edge(&tile);
                let first = self.candidates.gather(self.pairs, &tile, true);
                for (i, own) in tile.zip(first..) {
                    let is_cut = is_near_edge && self.centre_on(i);
                    let slots = if is_cut { &mut self.one } else { &mut self.all };
                    for others in [0..own, own + 1..self.candidates.masses.len()] {
                        self.candidates.tally(own, others, self.pairs.masses[i], slots);
                    }
                    if is_cut {
                        self.all.iter_mut().zip(&self.one).for_each(|(all, one)| *all += one);
                        self.add_excess();
                    }
                }
            }
            visit(group, self.rings());
            self.all.fill(0.0);
        }
    }

    fn is_near_edge(&self, tile: &Range<usize>) -> bool {
        let reach = self.pairs.bins.reach() + self.pairs.grid.tile_diagonal();
        self.pairs.boundary.near(self.pairs.points()[tile.start], reach).next().is_some()
    }

    fn centre_on(&mut self, i: usize) -> bool {
        self.circles.centre_on(self.pairs.points()[i], self.pairs.bins.reach(), &self.pairs.boundary)
    }

    /// Adds what the weights have over 1 for the pairs in `one`, and empties it.
    fn add_excess(&mut self) {
        let clear = self.middles.partition_point(|&middle| middle <= self.circles.clear);
        let (weights, slots) = (self.circles.weights(&self.middles[clear..]), clear + 1..);
        for ((all, one), weight) in self.all[slots.clone()].iter_mut().zip(&self.one[slots]).zip(weights) {
            *all += one * (weight - 1.0);
        }
        self.one.fill(0.0);
    }

    fn rings(&mut self) -> &[f64] {
        self.all[1] += std::mem::take(&mut self.all[0]);
        &self.all[1..=self.middles.len()]
    }
}

/// The points that may pair with a tile's, placed from its corner in widths of a ring.
#[derive(Default)]
struct Candidates {
    x: Vec<f32>,
    y: Vec<f32>,
    masses: Vec<f64>,
    slots: Vec<u32>,
    per_unit: f64,
    shift: f32,
    last_slot: f32,
}

impl Candidates {
    /// Gathers the tile and the later points, and the earlier too if asked. Gives the place of the tile's first point.
    fn gather(&mut self, pairs: &Pairs, tile: &Range<usize>, with_earlier: bool) -> usize {
        let (points, mut first) = (pairs.points(), 0);
        let (bounds, per_unit) = (Rect::around(points[tile.clone()].iter().copied()), self.per_unit);
        let along = |axis: usize| move |point: &Point| ((point[axis] - bounds.min()[axis]) * per_unit) as f32;
        self.x.clear();
        self.y.clear();
        self.masses.clear();
        for mut run in pairs.grid.about(bounds, with_earlier) {
            if !with_earlier {
                run.start = run.start.max(tile.start).min(run.end);
            }
            first += tile.start.clamp(run.start, run.end) - run.start;
            self.x.extend(points[run.clone()].iter().map(along(0)));
            self.y.extend(points[run.clone()].iter().map(along(1)));
            self.masses.extend_from_slice(&pairs.masses[run]);
        }
        self.slots.resize(self.slots.len().max(self.masses.len()), 0);
        first
    }

    /// Adds `mass` times that of each of `others` to the slot of its distance from the candidate `own`.
    #[inline]
    fn tally(&mut self, own: usize, others: Range<usize>, mass: f64, sums: &mut [f64]) {
        let (centre, shift, last) = ([self.x[own], self.y[own]], self.shift, self.last_slot);
        let slots = &mut self.slots[others.clone()];
        // Two loops, as only the first can use SIMD.
        for ((slot, x), y) in slots.iter_mut().zip(&self.x[others.clone()]).zip(&self.y[others.clone()]) {
            let (dx, dy) = (x - centre[0], y - centre[1]);
            let place = (dx * dx + dy * dy).sqrt() + shift;
            *slot = (if last < place { last } else { place } + ROUNDER).to_bits() - ROUNDER.to_bits();
        }
        let ((fours, rest), (masses, last_masses)) =
            (slots.as_chunks::<4>(), self.masses[others].as_chunks::<4>());
        for (slots, masses) in fours.iter().zip(masses) {
            slots.iter().zip(masses).for_each(|(&slot, other)| sums[slot as usize] += mass * other);
        }
        rest.iter().zip(last_masses).for_each(|(&slot, other)| sums[slot as usize] += mass * other);
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        geometry::{Pattern, Window},
        pairs::{Statistic, evenly_spaced},
        simulate::binomial,
        support::random,
        testing::{clumps, holed_window, unit_square},
    };

    /// K, exactly and by each kind of sweep.
    fn three_ways(pattern: &Pattern, intensity: Option<&[f64]>) -> [Vec<f64>; 3] {
        let statistic = Statistic::k(evenly_spaced(100, 0.25), &pattern.window);
        let (exact, swept) =
            (statistic.pairs(pattern, intensity), statistic.pairs(pattern, intensity).swept());
        assert!(swept.is_swept);
        let by_groups = swept.sum_group_marks(100, |sums, _, marks| {
            sums.iter_mut().zip(marks).for_each(|(sum, mark)| *sum += mark);
        });
        [exact.isotropic(), swept.isotropic(), by_groups].map(|sums| statistic.of_sums(&sums, exact.scale()))
    }

    fn assert_agree([exact, swept @ ..]: [Vec<f64>; 3], tolerance: f64) {
        for (ring, exact) in exact.iter().enumerate() {
            // At the shortest distances, one pair is a large share of K.
            let allowed = exact * tolerance * (30.0 / (ring + 1) as f64).max(1.0);
            for swept in swept.each_ref().map(|swept| swept[ring]) {
                assert!((swept - exact).abs() <= allowed, "ring {ring}: {swept} for {exact}");
            }
        }
    }

    #[test]
    fn a_sweep_agrees_with_weighing_every_pair() {
        for window in [unit_square(), holed_window()] {
            for pattern in [binomial(4000, &window, &mut random::stream(1, 0)), clumps(4000, &window, 2)] {
                let trend: Vec<f64> = pattern.points.iter().map(|point| point[0].exp()).collect();
                assert_agree(three_ways(&pattern, None), 1e-4);
                assert_agree(three_ways(&pattern, Some(&trend)), 1e-4);
            }
        }
    }

    #[test]
    fn duplicates_and_pairs_on_a_break_fall_as_they_do_exactly_far_from_the_origin() {
        let corner = [5e5, 4e6];
        let window = Window::rectangle(crate::geometry::Rect::at(corner, [1.0; 2])).unwrap();
        let place = |i: usize| {
            [corner[0] + 0.26 + 0.01 * (i % 48) as f64, corner[1] + 0.26 + 0.01 * (i / 48 % 48) as f64]
        };
        assert_agree(three_ways(&Pattern::new((0..2500).map(place).collect(), window), None), 1e-12);
    }

    #[test]
    fn the_order_of_the_rows_does_not_matter() {
        let pattern = clumps(3000, &holed_window(), 3);
        let reversed = Pattern::new(pattern.points.iter().rev().copied().collect(), holed_window());
        let ([_, first, _], [_, second, third]) = (three_ways(&pattern, None), three_ways(&reversed, None));
        assert_agree([first, second, third], 1e-6);
    }
}
