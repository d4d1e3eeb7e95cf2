//! From the curves to one estimate: the bandwidth, the correction for the estimated mean, and the precision.

use std::f64::consts::PI;

use super::Curves;
use crate::support::{Notes, Result, Topic, error::fail, text};

/// The curve is flat from a bandwidth if, up to twice that, it stays within this many standard errors.
const FLAT: f64 = 1.5;
/// A flat stretch is found a little early, because its tail is lost in the noise.
const MARGIN: f64 = 1.5;
/// Squares taper the covariance, so subsampling needs a wider bandwidth.
const SUBSAMPLING_MARGIN: f64 = 2.5;
/// Shorter bandwidths, in spacings of the points, hold too few pairs to show that a curve is flat.
const LEAST_SPACINGS: f64 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Estimator {
    Kernel,
    ProductDensity,
    Subsampling,
}

pub struct Estimate {
    pub bandwidth: f64,
    /// Corrected for the part that estimating the mean absorbs.
    pub variance: f64,
    pub df: f64,
}

impl Curves {
    /// `bandwidth` is one of the curves', or is chosen.
    pub fn estimate(
        &self,
        estimator: Estimator,
        bandwidth: Option<f64>,
        notes: &mut Notes,
    ) -> Result<Estimate> {
        let is_chosen = bandwidth.is_none();
        let place = match bandwidth {
            Some(bandwidth) => self.bandwidths.partition_point(|&other| other < bandwidth),
            None => self.choose(estimator, notes),
        };
        let bandwidth = self.bandwidths[place];
        let (disc, square) =
            (PI * bandwidth * bandwidth / self.area, 4.0 * bandwidth * bandwidth / self.area);
        let (variance, df) = match (estimator, self.subsampling[place]) {
            (Estimator::Kernel, _) => (self.corrected(self.kernel[place], bandwidth), disc.recip()),
            (Estimator::ProductDensity, _) => {
                (self.corrected(self.product_density[place], bandwidth), disc.recip())
            }
            // Overlapping squares have 4/9 of the variance of separate ones.
            (Estimator::Subsampling, Some(variance)) => (variance / (1.0 - square), 2.25 / square),
            (Estimator::Subsampling, None) => fail!(
                WindowTooSmall,
                "The window is too small for a square of side {} to move about in. Give a smaller [[bandwidth]].",
                text::number(2.0 * bandwidth)
            ),
        };
        if variance <= 0.0 {
            fail!(
                IndefiniteVariance,
                "The estimated variance at bandwidth {} is not positive, as can happen with few or very regular \
                 points. Try another bandwidth or estimator.",
                text::number(bandwidth)
            );
        }
        if is_chosen {
            notes
                .say(Topic::Choice, format!("No bandwidth was given, so it is {}.", text::number(bandwidth)));
        }
        Ok(Estimate { bandwidth, variance, df })
    }

    /// A pair estimator's mean is σ² − πb²(σ² − λ)/|W| once b is past the range of dependence. This solves for σ².
    pub fn corrected(&self, estimate: f64, bandwidth: f64) -> f64 {
        self.intensity + (estimate - self.intensity) / (1.0 - PI * bandwidth * bandwidth / self.area)
    }

    fn choose(&self, estimator: Estimator, notes: &mut Notes) -> usize {
        let (bandwidths, last) = (&self.bandwidths, self.bandwidths.len() - 1);
        let long_enough = bandwidths.partition_point(|b| b * self.intensity.sqrt() < LEAST_SPACINGS);
        let testable = bandwidths.partition_point(|b| MARGIN * b <= bandwidths[last]);
        let flat = (long_enough..testable).find(|&place| self.is_flat_from(place));
        if flat.is_none() && long_enough < testable {
            notes.warn(Topic::Assumption,
                "The estimate is still changing at the widest bandwidth that the window allows. The pattern has a \
                 trend, or clusters that are large beside the window, so the interval may be too narrow.",
            );
        }
        let margin = if estimator == Estimator::Subsampling { SUBSAMPLING_MARGIN } else { MARGIN };
        let wanted = margin * bandwidths[flat.unwrap_or(last)];
        let is_usable =
            |place: usize| estimator != Estimator::Subsampling || self.subsampling[place].is_some();
        (0..=last).rfind(|&place| bandwidths[place] <= 1.06 * wanted && is_usable(place)).unwrap_or(0)
    }

    fn is_flat_from(&self, place: usize) -> bool {
        let value = |place: usize| self.corrected(self.kernel[place], self.bandwidths[place]);
        let (from, scale) = (self.bandwidths[place], value(place).max(self.intensity));
        (place + 1..self.bandwidths.len()).take_while(|&later| self.bandwidths[later] <= 2.01 * from).all(
            |later| {
                let ring = PI * (self.bandwidths[later].powi(2) - from * from);
                // The nearest steps are too short to judge: any one of them may stray.
                self.bandwidths[later] < 1.4 * from
                    || (value(later) - value(place)).abs() <= FLAT * scale * (2.0 * ring / self.area).sqrt()
            },
        )
    }
}
