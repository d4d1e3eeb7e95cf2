//! How far out to trust the correlogram. Too short a reach misses dependence; too long a one adds noise.

use super::correlogram::Correlogram;
use crate::support::sums::{dot, times};

/// The bandwidth starts where the mean's variance has this many degrees of freedom, which widens an
/// interval by 5% at most and catches dependence too faint to detect.
const STARTING_DF: f64 = 25.0;
/// It stops, whatever the data say, before they fall to this.
const LEAST_DF: f64 = 4.5;
/// In between, it grows while its outer half adds more than this many standard errors.
const STILL_RISING: f64 = 0.5;
/// In rings. A taper this narrow still gives full weight to neighbouring cells.
pub const NARROWEST: f64 = 2.0;

/// The flat-top taper (Politis and Romano 1995): 1 out to half the bandwidth, then falling linearly to 0.
pub fn taper(bandwidth: f64, rings: usize) -> Vec<f64> {
    (0..rings).map(|ring| (2.0 - 2.0 * ring as f64 / bandwidth).clamp(0.0, 1.0)).collect()
}

/// Bandwidths in rings, judged by the variance of the weighted mean intensity, which feels every lag.
pub struct Ladder<'a> {
    correlogram: &'a Correlogram,
    rings: usize,
}

impl<'a> Ladder<'a> {
    pub fn new(correlogram: &'a Correlogram) -> Self {
        Self { correlogram, rings: correlogram.terms[0].raw.len() }
    }

    pub fn start(&self) -> f64 {
        self.widest_with(STARTING_DF)
    }

    pub fn limit(&self) -> f64 {
        self.widest_with(LEAST_DF)
    }

    pub fn choose(&self) -> f64 {
        let (mut bandwidth, limit) = (self.start(), self.limit());
        while bandwidth < limit && self.rise(bandwidth) > STILL_RISING {
            bandwidth += 1.0;
        }
        bandwidth
    }

    /// What the variance gains between half of `bandwidth` and all of it, in standard errors.
    pub fn rise(&self, bandwidth: f64) -> f64 {
        let (wide, narrow) = (taper(bandwidth, self.rings), taper(bandwidth / 2.0, self.rings));
        let (mean, shell): (_, Vec<f64>) =
            (&self.correlogram.terms[0], wide.iter().zip(&narrow).map(|(a, b)| a - b).collect());
        let error =
            (2.0 * dot(&mean.noise, &times(&shell, &shell))).sqrt() / (1.0 - mean.absorbed_share(&wide));
        (self.variance(bandwidth) - self.variance(bandwidth / 2.0)) / error
    }

    /// The variance of the weighted mean, in units in which the weights expect it to be 1.
    pub fn variance(&self, bandwidth: f64) -> f64 {
        self.correlogram.term_variances(&taper(bandwidth, self.rings))[0]
    }

    fn widest_with(&self, df: f64) -> f64 {
        let has_enough = |bandwidth: &f64| self.correlogram.terms[0].df(&taper(*bandwidth, self.rings)) > df;
        (NARROWEST as usize..=self.rings)
            .map(|rings| rings as f64)
            .take_while(has_enough)
            .last()
            .unwrap_or(NARROWEST)
    }
}
