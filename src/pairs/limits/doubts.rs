//! The patterns for which even the default limits of K and g are too close.
//!
//! The constants were chosen on the settings of the study `pairs-tuning`, which no table in the docs reports.

use super::Job;
use crate::{
    geometry::Mesh,
    resample::lumps::Lumps,
    support::{Notes, Topic, sums::combine, text},
};

const CELLS: usize = 400;
/// Past this contribution to the count's relative error, the window holds about a dozen clusters or fewer.
const FEW_CLUSTERS: f64 = 0.3;
/// Counts with a heavier tail than this come from peaks of very unequal height.
const HEAVY: f64 = 1.55;
/// The lumps' excess times that relative error, from which unequal peaks put K and g at risk, and equal ones g.
const RISKY: [f64; 2] = [0.2, 1.6];

/// `clustering` is the part of the count's relative error that is due to clustering.
pub fn note(job: Job, clustering: f64, notes: &mut Notes) {
    let (pairs, window) = (job.pairs, job.pairs.window);
    let mesh = Mesh::with_about(CELLS, &window.bounds());
    let means = combine(&[window.cell_areas(&mesh)], [pairs.masses.len() as f64 / window.area()]);
    let lumps = Lumps::new(pairs.points(), &|i| pairs.masses[i], &mesh, &means);
    if lumps.heaviness > HEAVY && lumps.excess * clustering > RISKY[0] {
        notes.warn(Topic::Assumption,
            "A few dense patches hold much of the clustering. A larger window would probably hold denser ones still, so \
             the upper limit may be too low. Rely on the lower one, or allow for a trend whose [[formula]] explains the patches.",
        );
    } else if job.statistic.smoother.is_some() && lumps.excess * clustering > RISKY[1] {
        notes.warn(Topic::Assumption,
            "The points lie in a few tight clusters. Past their width, g depends on the few pairs of clusters that \
             happen to lie so far apart, and the band may be too narrow. Keep to shorter distances, or use K.",
        );
    }
    if clustering > FEW_CLUSTERS {
        notes.say(Topic::Assumption, format!(
            "The density varies across the window as much as {} would make it. If the cause is a trend, give a \
             [[formula]] for it.",
            text::counted(clustering.powi(-2).ceil() as usize, "cluster")
        ));
    }
}
