//! The one loop behind every study: seeded replicates in, the behaviour of each interval out.

use super::{Cover, Trial};
use crate::support::{
    parallel,
    quantile::Level,
    random::{self, Rng},
};

/// For each replicate, the same list of intervals: one for each method and quantity, `None` where it failed.
pub struct Experiment(Vec<Vec<Option<Trial>>>);

impl Experiment {
    pub fn run(
        replicates: usize,
        seed: u64,
        replicate: impl Fn(&mut Rng) -> Vec<Option<Trial>> + Sync,
    ) -> Self {
        Self(parallel::map("Simulating", replicates, |index| replicate(&mut random::stream(seed, index))))
    }

    /// The interval at `place` in the list, from each replicate.
    pub fn trials(&self, place: usize) -> impl Iterator<Item = Option<Trial>> {
        self.0.iter().map(move |trials| trials.get(place).copied().flatten())
    }

    pub fn cover(&self, place: usize, truth: f64, level: Level) -> Option<Cover> {
        Cover::of(truth, level, self.trials(place))
    }
}
