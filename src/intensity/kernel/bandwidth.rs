//! The bandwidth that best predicts each point from the others: likelihood cross-validation (Loader 1999).

use super::{Cells, KernelCorrection, KernelIntensity, gaussian::Gaussian, inverse};
use crate::{
    geometry::Pattern,
    support::{Notes, Topic, parallel, sums::dot, text},
};

/// The window's longer side over the least and the greatest bandwidth tried.
const SIDE_PER_BANDWIDTH: [f64; 2] = [200.0, 2.0];
const CANDIDATES_PER_DOUBLING: f64 = 3.0;
/// The least intensity that a point is scored at, over the mean, so that one stray point cannot decide.
const FLOOR: f64 = 1e-6;

pub fn cross_validate(pattern: &Pattern, correction: KernelCorrection, notes: &mut Notes) -> f64 {
    let [least, most] = SIDE_PER_BANDWIDTH.map(|ratio| pattern.window.bounds().longer_side() / ratio);
    // Below a quarter of the points' spacing there is nothing to smooth, though duplicates would score well.
    let least = least.max(0.25 / pattern.mean_intensity().sqrt()).min(most);
    let steps = ((most / least).log2() * CANDIDATES_PER_DOUBLING) as usize;
    let bandwidths: Vec<f64> =
        (0..=steps).map(|step| least * (step as f64 / CANDIDATES_PER_DOUBLING).exp2()).collect();
    let scores = parallel::map("Choosing the bandwidth", bandwidths.len(), |index| {
        let cells = Cells::of_side(bandwidths[index] / 2.0, &pattern.window);
        KernelIntensity::new(pattern, bandwidths[index], correction, &cells).leave_one_out_likelihood()
    });
    let best = (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(0);
    let remark = match best {
        _ if best == steps => " That is the widest tried: the points show no clear change in intensity.",
        0 => " That is the narrowest tried: the points lie in tight clumps, or on top of each other.",
        _ => "",
    };
    let bandwidth = text::number(bandwidths[best]);
    notes.say(
        Topic::Choice,
        format!("No bandwidth was given, so it is {bandwidth}, by likelihood cross-validation.{remark}"),
    );
    bandwidths[best]
}

impl KernelIntensity<'_> {
    pub(super) fn leave_one_out_likelihood(&self) -> f64 {
        let floor = FLOOR * self.pattern.mean_intensity();
        let log_intensity = |(&point, weight): (_, &f64)| {
            let taps = self.gaussian.taps(point);
            let others = self.gaussian.at(&self.point_nodes, &taps) - weight * Gaussian::own_share(&taps);
            let edge_factor = match self.correction {
                KernelCorrection::Uniform => inverse(self.gaussian.at(&self.window_nodes, &taps)),
                _ => 1.0,
            };
            (others * edge_factor).max(floor).ln()
        };
        let at_points: f64 = self.pattern.points.iter().zip(&self.weights).map(log_intensity).sum();
        at_points - dot(&self.on(&self.cells.mesh), &self.cells.areas)
    }
}
