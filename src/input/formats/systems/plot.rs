//! The coordinates of a plot that has been placed on a map: the map's, turned, scaled and shifted.

use crate::geometry::{Point, squared_distance};

#[derive(Clone, Copy)]
pub struct Plot {
    /// Where the plot's (0, 0) is on the map.
    origin: Point,
    /// The step on the map for one unit along the plot's x axis.
    axis: [f64; 2],
}

impl Plot {
    /// The plot whose two places `own` lie at `mapped`.
    pub fn through(own: [Point; 2], mapped: [Point; 2]) -> Self {
        let [[x, y], [east, north]] = [own, mapped].map(|[a, b]| [b[0] - a[0], b[1] - a[1]]);
        let axis = [east * x + north * y, north * x - east * y].map(|part| part / (x * x + y * y));
        let turned = Self { origin: [0.0; 2], axis }.turned(own[0]);
        Self { origin: [0, 1].map(|i| mapped[0][i] - turned[i]), axis }
    }

    /// The name of its system, on the map whose system is `base`.
    pub fn name(&self, base: &str) -> String {
        let Self { origin: [x, y], axis: [east, north] } = self;
        format!("PLOT[{x},{y},{east},{north},{base}]")
    }

    /// The plot and the map's system in such a name, or the name alone.
    pub fn split(name: &str) -> (Option<Self>, &str) {
        let parts = || {
            let mut parts = name.strip_prefix("PLOT[")?.strip_suffix(']')?.splitn(5, ',');
            let mut number = || parts.next()?.parse().ok();
            let plot = Self { origin: [number()?, number()?], axis: [number()?, number()?] };
            Some((Some(plot), parts.next()?))
        };
        parts().unwrap_or((None, name))
    }

    /// The step on the map for a step in the plot.
    pub fn turned(&self, [x, y]: Point) -> Point {
        let [east, north] = self.axis;
        [east * x - north * y, north * x + east * y]
    }

    pub fn on_map(&self, at: Point) -> Point {
        [0, 1].map(|i| self.origin[i] + self.turned(at)[i])
    }

    pub fn in_plot(&self, at: Point) -> Point {
        let ([east, north], [x, y]) = (self.axis, [0, 1].map(|i| at[i] - self.origin[i]));
        [east * x + north * y, east * y - north * x].map(|part| part / self.scale().powi(2))
    }

    /// The length on the map of its unit.
    pub fn scale(&self) -> f64 {
        squared_distance(self.axis, [0.0; 2]).sqrt()
    }

    /// Of its y axis, in degrees clockwise from the map's north.
    pub fn bearing(&self) -> f64 {
        (-self.axis[1]).atan2(self.axis[0]).to_degrees().rem_euclid(360.0)
    }
}
