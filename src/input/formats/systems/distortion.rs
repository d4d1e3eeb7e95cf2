//! How far the lengths and areas on a map are from those on the ground.

use std::fmt;

use super::Projection;
use crate::{
    geometry::Point,
    input::crs,
    support::{Result, text},
};

/// In degrees: about a hundred metres.
const STEP: f64 = 1e-3;

/// The greatest relative errors.
pub struct Distortion {
    pub areas: f64,
    pub lengths: f64,
}

impl Distortion {
    /// Of the projected `system` at `places`, which are in degrees. It is infinite if few of them are on its map.
    pub fn of(system: &str, places: &[Point]) -> Result<Self> {
        let way = Projection::new(crs::LON_LAT, system)?;
        let middle = places.get(places.len() / 2).map_or(0.0, |place| place[0]);
        let at = |&[longitude, latitude]: &Point| {
            // Steps go inwards, so that they cross neither a pole nor the edge of a world map.
            let (east, latitude) = (STEP.copysign(middle - longitude), latitude.clamp(-89.0, 89.0));
            let start = [longitude + east, latitude];
            let (from, metres) = (way.forward(start)?, crs::metres_per_degree(latitude));
            let stretch = |to, ground: f64| {
                way.forward(to).map(|to| [0, 1].map(|i| (to[i] - from[i]) * way.metres_per_unit() / ground))
            };
            let [a, c] = stretch([start[0] + east, latitude], east * metres[0])?;
            let [b, d] = stretch([start[0], latitude + STEP], STEP * metres[1])?;
            // The axes of Tissot's ellipse are the singular values.
            let (even, odd) = ((a + d).hypot(c - b) / 2.0, (a - d).hypot(c + b) / 2.0);
            let (long, short) = (even + odd, (even - odd).abs());
            // A step over the seam of the map is no measure of it.
            (long < 1e3).then(|| [(long * short - 1.0).abs(), (long - 1.0).max(1.0 - short)])
        };
        let errors: Vec<[f64; 2]> = places.iter().filter_map(at).collect();
        let least = if 2 * errors.len() > places.len() { 0.0 } else { f64::INFINITY };
        let [areas, lengths] =
            [0, 1].map(|kind| errors.iter().fold(least, |most, error| error[kind].max(most)));
        Ok(Self { areas, lengths })
    }

    /// A UTM zone or a national grid does, well past its edges.
    pub fn keeps_areas(&self) -> bool {
        self.areas < 0.004
    }

    /// An equal-area map of the United States or of Europe does, over most of it.
    pub fn keeps_lengths(&self) -> bool {
        self.lengths < 0.01
    }
}

impl fmt::Display for Distortion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.areas.is_finite(), self.keeps_areas()) {
            (false, _) => write!(f, "does not reach"),
            (_, false) => write!(f, "changes areas by up to {}", text::percent(self.areas)),
            (_, true) => write!(f, "changes distances by up to {}", text::percent(self.lengths)),
        }
    }
}
