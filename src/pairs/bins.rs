//! Classes of distance, found from a squared distance with neither a root nor a search.

use std::f64::consts::PI;

use crate::geometry::{Pattern, Window};

const BUCKETS: usize = 8192;
/// Adding 2⁵² leaves the nearest whole number in a float's low bits, which is far quicker than a cast.
pub const ROUNDER: f64 = (1u64 << 52) as f64;
/// Marks a bucket that a break passes through.
const MIXED: u16 = 1 << 15;

/// Bin `b` holds the distances above break `b − 1`, up to and including break `b`.
pub struct Bins {
    breaks: Vec<f64>,
    /// The squared breaks, raised by rounding so that a tie falls the same way in any units; then infinity.
    limits: Vec<f64>,
    /// The first bin that meets each even bucket of squared distance, with [`MIXED`] if others do too.
    first: Box<[u16; BUCKETS]>,
    buckets_per_unit: f64,
}

impl Bins {
    /// The most breaks.
    pub const MOST: usize = 10_000;

    /// `breaks` must ascend, from zero or more.
    pub fn new(breaks: Vec<f64>, window: &Window) -> Self {
        let rounding = window.bounds().rounding();
        let limits: Vec<f64> = breaks.iter().map(|r| (r + rounding).powi(2)).chain([f64::INFINITY]).collect();
        let buckets_per_unit = (BUCKETS - 2) as f64 / limits[breaks.len() - 1];
        let (mut first, mut filled) = (Box::new([breaks.len() as u16; BUCKETS]), 0);
        for (bin, limit) in limits[..breaks.len()].iter().enumerate() {
            let end = (limit * buckets_per_unit + 1.501) as usize;
            first[filled..end].fill(bin as u16);
            first[(limit * buckets_per_unit + 0.499) as usize..end]
                .iter_mut()
                .for_each(|first| *first |= MIXED);
            filled = end;
        }
        Self { breaks, limits, first, buckets_per_unit }
    }

    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    pub fn len(&self) -> usize {
        self.breaks.len()
    }

    /// Whether every bin is as wide as the first.
    pub fn are_even(&self) -> bool {
        let width = self.breaks[0];
        self.breaks.iter().zip(1..).all(|(r, step)| (r - width * f64::from(step)).abs() < 1e-9 * width)
    }

    /// The greatest distance in any bin.
    pub fn reach(&self) -> f64 {
        self.squared_reach().sqrt()
    }

    pub fn squared_reach(&self) -> f64 {
        self.limits[self.len() - 1]
    }

    /// The area of the ring that is this bin.
    pub fn area(&self, bin: usize) -> f64 {
        PI * (self.breaks[bin].powi(2) - bin.checked_sub(1).map_or(0.0, |inner| self.breaks[inner].powi(2)))
    }

    /// The bin of a squared distance, or `len()` beyond the last.
    #[inline]
    pub fn of(&self, squared: f64) -> usize {
        let bucket = (squared * self.buckets_per_unit + ROUNDER).to_bits() - ROUNDER.to_bits();
        let first = self.first[bucket.min(BUCKETS as u64 - 1) as usize];
        if first < MIXED { usize::from(first) } else { self.search(squared, usize::from(first - MIXED)) }
    }

    #[inline]
    fn search(&self, squared: f64, mut bin: usize) -> usize {
        while squared > self.limits[bin] {
            bin += 1;
        }
        bin
    }
}

/// A quarter of the window's shorter side, or less if a point would have over 1,000 neighbours that near.
pub fn default_reach(pattern: &Pattern) -> f64 {
    (pattern.window.bounds().shorter_side() / 4.0).min((1000.0 / (PI * pattern.mean_intensity())).sqrt())
}

/// `count` distances in equal steps from one step up to `last`.
pub fn evenly_spaced(count: usize, last: f64) -> Vec<f64> {
    (1..=count).map(|step| last * step as f64 / count as f64).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(512))]

        #[test]
        fn the_table_agrees_with_a_search(mut breaks in prop::collection::vec(0.0..1.0, 1..300), distance in 0.0..1.2) {
            breaks.sort_by(f64::total_cmp);
            let bins = Bins::new(breaks.clone(), &crate::testing::unit_square());
            for distance in [distance, breaks[breaks.len() / 2], breaks[breaks.len() - 1], 1e20] {
                prop_assert_eq!(bins.of(distance * distance), breaks.partition_point(|&r| r < distance));
            }
        }
    }
}
