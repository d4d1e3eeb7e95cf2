//! Intervals by independent thinning (Khalil).
//!
//! A replicate keeps each point with probability p. Its variance about the estimate is (1 − p)/p times the
//! estimate's own, if the points are independent.
//!
//! The factor √(p/(1 − p)) is that of a linear statistic. A refit is not linear, and the fewer points it keeps the more
//! it strays: with few points and a small p, the interval would be too wide. So for a coefficient,
//! sd(replicates) is that of their linear part, the first Newton step from the estimate. The `replicates` and the basic
//! interval are from the full refits.

pub mod replicates;
pub mod sample;

use rand::RngExt;
pub use replicates::Resampled;

use crate::support::{
    Notes, Result, Topic,
    error::{count_in, fail},
    quantile::Level,
    random::{self, DEFAULT_SEED, Rng},
    text,
};

const DEFAULT_KEEP: f64 = 0.5;
const DEFAULT_REPLICATES: usize = 500;
const LEAST_REPLICATES: usize = 20;
const MOST_REPLICATES: usize = 100_000;
/// Multiplications: about a minute on one thread.
const MOST_WORK: f64 = 5e10;

/// A checked plan of thinnings.
#[derive(Debug, Clone, Copy)]
pub struct Thinning {
    pub keep: f64,
    pub replicates: usize,
    seed: u64,
}

impl Thinning {
    pub fn new(keep: Option<f64>, replicates: Option<usize>, seed: Option<u64>) -> Result<Self> {
        let keep = keep.unwrap_or(DEFAULT_KEEP);
        if !(0.001..=0.999).contains(&keep) {
            fail!(BadArgument, "[[keep]] is {keep}. Give a probability from 0.001 to 0.999, such as 0.5.");
        }
        let replicates = replicates.unwrap_or(DEFAULT_REPLICATES);
        let replicates = count_in("replicates", replicates, LEAST_REPLICATES..=MOST_REPLICATES)?;
        Ok(Self { keep, replicates, seed: seed.unwrap_or(DEFAULT_SEED) })
    }

    /// What takes the spread of the replicates to the standard error of the estimate.
    pub fn scale(&self) -> f64 {
        (self.keep / (1.0 - self.keep)).sqrt()
    }

    /// The weight of each of `count` points in a replicate: 1/p if it is kept, which restores the scale, or 0.
    pub fn weights(&self, replicate: usize, count: usize) -> Vec<f64> {
        let (mut rng, kept) = (self.stream(replicate), self.keep.recip());
        (0..count).map(|_| f64::from(rng.random::<f64>() < self.keep) * kept).collect()
    }

    /// Both intervals, from the replicates that could be computed. The spread of `linear` gives the standard error.
    pub fn summarise(
        &self,
        estimate: f64,
        replicates: Vec<f64>,
        linear: &[f64],
        level: Level,
    ) -> Result<Resampled> {
        if 2 * replicates.len() < self.replicates {
            fail!(
                TooFewPoints,
                "Only {} of the {} thinnings kept enough of the data to give an estimate. Raise [[keep]] above {}.",
                replicates.len(),
                self.replicates,
                self.keep
            );
        }
        Ok(Resampled::new(estimate, replicates, linear, self.scale(), level))
    }

    /// Says how `result` came about, and what to doubt in it.
    pub fn report(&self, result: &Resampled, notes: &mut Notes) {
        let (all, lost) = (text::count(self.replicates), self.replicates - result.replicates.len());
        notes.say(
            Topic::Method,
            format!("Each of {all} thinnings kept the data with probability {}.", self.keep),
        );
        let failures =
            format!("{} of them kept too little to give an estimate, and were left out.", text::count(lost));
        match lost {
            0 => {}
            _ if 20 * lost > self.replicates => {
                notes.warn(Topic::LeftOut, format!("{failures} Raise [[keep]]."))
            }
            _ => notes.say(Topic::LeftOut, failures),
        }
        self.report_basic(notes);
    }

    pub fn report_basic(&self, notes: &mut Notes) {
        if (self.scale() - 1.0).abs() > 0.01 {
            notes.warn(Topic::Assumption, format!(
                "The basic interval holds only at [[keep]] 0.5. At {} it has about {} times the right width, so use \
                 the studentised one.",
                self.keep,
                text::significant(self.scale().recip(), 2)
            ));
        }
    }

    /// Refuses replicates that would take too long at `work` multiplications each.
    pub fn afford(&self, work: f64) -> Result<()> {
        let most = (MOST_WORK / work) as usize;
        if self.replicates > most {
            fail!(
                TooLarge,
                "{} replicates of data this large would take too long. Ask for at most {}, or use fewer points or \
                 coarser grids.",
                text::count(self.replicates),
                text::count(most.max(LEAST_REPLICATES))
            );
        }
        Ok(())
    }

    pub fn stream(&self, replicate: usize) -> Rng {
        random::stream(self.seed, replicate)
    }
}
