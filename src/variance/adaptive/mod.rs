//! The adaptive estimator: g − 1 estimated lag by lag from weighted residuals, tapered at a bandwidth that
//! the data choose, corrected for what the fit absorbs, and paired with a t quantile.
//!
//! It works on a lattice of 4,096 cells, or more for large patterns and sharp peaks. N is a cell's count, m
//! its fitted mean, and ⋆ a cross-correlation by FFT.
//!
//! 1. **Weight.** Each cell has the weight u = 1 / (1 + Cm), where C is a pilot estimate of Σ(g − 1). Sparse
//!    cells count by their points, and dense ones by their area. The published methods use u = 1 / m, which
//!    lets a few points in sparse places decide the answer.
//! 2. **Refit** the model with those weights. Under a steep trend, the error of the Poisson fit would
//!    otherwise look like long-range dependence.
//! 3. **Estimate** g − 1 at each lag as ((N − m)u ⋆ (N − m)u − self-pairs) / (mu ⋆ mu). Directions are kept
//!    apart, so clusters may be elongated.
//! 4. **Put back** what the refit absorbed. That depends on the refit's own variance, so a small linear system gives both.
//! 5. **Taper** the estimate: full weight to half the bandwidth, and then linearly to zero. The bandwidth starts
//!    where the variance of the mean intensity has 25 degrees of freedom. It grows while its outer half adds
//!    more than half a standard error, and stops before 4.5 degrees of freedom.
//! 6. **Add** what pairs in one cell contribute through covariates that vary within it.
//! 7. **Evaluate** A⁻¹BA⁻¹ at both fits, and take the greater in every direction. A Poisson fit that understates
//!    a peak understates its own error too.
//! 8. **Widen** each interval by a t quantile, with that coefficient's degrees of freedom ν. They count the noise
//!    in the estimate of g. Where the refit's variance is the greater, by a factor of eᵈ, the error in β counts
//!    too, and 1/ν grows by d²/4. A sum over a few clusters is far from normal, so where the pattern is worth only K < 30
//!    independent points, 1/ν grows by 2/K − 2/30, up to 0.15.
//!
//! For regular patterns the errors fall below the Poisson ones. So that noise cannot take a variance to zero,
//! none goes below half of what the mean intensity shows, capped at half the Poisson variance, or below a
//! fortieth of the Poisson variance.

mod bandwidth;
mod correlogram;
mod counts;
mod doubts;
pub mod marks;
mod rings;
mod sandwich;
#[cfg(test)]
mod tests;

use bandwidth::{Ladder, NARROWEST, taper};
use correlogram::Correlogram;
use counts::Counts;
use nalgebra::DMatrix;
use rings::Rings;
use sandwich::Sandwich;
pub use sandwich::greater;

use super::Covariance;
use crate::{
    model::{Fit, Residuals},
    support::{
        Notes,
        sums::{combine, dot, times},
    },
};

/// No variance is taken to be less than this share of the Poisson one, however evenly the points are spaced.
const LEAST_SHARE_OF_POISSON: f64 = 0.025;
const LEAST_DF: f64 = 2.0;
/// A sum over this many clusters is as good as normal.
const MANY_CLUSTERS: f64 = 30.0;
/// The most that having fewer adds to 1 / df.
const MOST_LUMPINESS: f64 = 0.15;

/// A bandwidth is the distance at which the taper reaches zero, in the user's units.
pub struct Adaptive<'a> {
    fit: &'a Fit,
    counts: Counts,
    rings: Rings,
    /// Σ(g − 1) over the lags, as the weights suppose it.
    clustering: f64,
    correlogram: Correlogram,
    /// At the Poisson fit, and at the weighted refit.
    sandwiches: [Sandwich; 2],
}

impl<'a> Adaptive<'a> {
    pub fn new(fit: &'a Fit) -> Self {
        let counts = Counts::new(fit);
        let (rings, fitted) = (Rings::new(&counts.images.mesh), counts.images.mean());
        let pilot = Residuals::new(
            &counts.observed,
            &counts.terms,
            fitted,
            Residuals::pilot_clustering(fitted, fit.pattern.points.len()),
        );
        let clustering = clustering(&pilot, &Correlogram::new(&counts.observed, &pilot, &rings));
        let residuals = Residuals::new(&counts.observed, &counts.terms, &pilot.mean, clustering);
        let correlogram = Correlogram::new(&counts.observed, &residuals, &rings);
        let sandwiches =
            [fitted, &residuals.mean].map(|mean| Sandwich::new(fit, &counts, mean, &rings.fourier));
        Self { fit, counts, rings, clustering, correlogram, sandwiches }
    }

    /// The bandwidth that the data choose.
    pub fn bandwidth(&self) -> f64 {
        self.ladder().choose() * self.rings.width
    }

    /// The least and the greatest bandwidth that this lattice and model allow.
    pub fn bandwidth_limits(&self) -> [f64; 2] {
        [NARROWEST, self.ladder().limit()].map(|rings| rings * self.rings.width)
    }

    /// The distance within which four fifths of the clustering lies, or `None` if the pattern shows little.
    pub fn range(&self) -> Option<f64> {
        let (ladder, poisson) = (self.ladder(), self.correlogram.terms[0].poisson);
        let chosen = ladder.choose();
        let total = ladder.variance(chosen) - poisson;
        let reaches = |rings: &f64| ladder.variance(*rings) - poisson >= 0.8 * total;
        let rings = (1..chosen as usize).map(|rings| rings as f64).find(reaches).unwrap_or(chosen);
        // A flat-top taper weighs the lags much as a sharp cut at three quarters of its bandwidth does.
        (total > poisson).then_some(0.75 * rings * self.rings.width)
    }

    /// Distances, and g − 1 at each, averaged over directions.
    pub fn correlation(&self, bandwidth: f64) -> (Vec<f64>, Vec<f64>) {
        let (corrected, exposure) =
            (self.correlogram.corrected(&self.taper(bandwidth)), &self.correlogram.exposure);
        let (pairs, expected) =
            (self.rings.sums(&corrected, exposure), self.rings.sums(exposure, &vec![1.0; exposure.len()]));
        let seen = (0..self.rings.count).filter(|&ring| expected[ring] > 1e-6 * expected[0]);
        seen.map(|ring| (ring as f64 * self.rings.width, pairs[ring] / expected[ring])).unzip()
    }

    pub fn covariance(&self, bandwidth: f64, notes: &mut Notes) -> Covariance {
        let candidates = self.candidates(bandwidth);
        let [at_fit, at_refit] =
            candidates.each_ref().map(|matrix| self.fit.estimate.in_user_units(matrix).diagonal());
        let gaps: Vec<f64> = at_refit.iter().zip(&at_fit).map(|(refit, fit)| (refit / fit).ln()).collect();
        let (in_g, clusters) = (self.freedom_in_g(bandwidth), self.clusters(bandwidth));
        self.note_doubts(bandwidth, &in_g, &gaps, notes);
        let df =
            in_g.iter().zip(&gaps).map(|(&in_g, &gap)| degrees_of_freedom(in_g, gap, clusters)).collect();
        Covariance { matrix: greater(&candidates[0], &candidates[1]), df }
    }

    /// The covariance alone.
    pub fn matrix(&self, bandwidth: f64) -> DMatrix<f64> {
        let [at_fit, at_refit] = self.candidates(bandwidth);
        greater(&at_fit, &at_refit)
    }

    /// The covariance depends on β. When the Poisson fit understates a peak of the intensity, it understates
    /// its own error too, just when that error is large. The weighted refit is steadier, but is the less
    /// faithful of the two if the model is wrong. So both are tried, and the greater is used.
    fn candidates(&self, bandwidth: f64) -> [DMatrix<f64>; 2] {
        let (fourier, taper) = (&self.rings.fourier, self.taper(bandwidth));
        let kernel = self.rings.kernel(&self.correlogram.corrected(&taper), &taper);
        // The taper is not positive definite, so noise could take some direction's variance to zero.
        let overall = self.correlogram.term_variances(&taper)[0] / self.correlogram.terms[0].poisson;
        let floor = (overall.min(1.0) / 2.0).max(LEAST_SHARE_OF_POISSON);
        let at = |sandwich: &Sandwich| {
            greater(&(&sandwich.bread * floor), &sandwich.covariance(&self.counts, fourier, &kernel))
        };
        self.sandwiches.each_ref().map(at)
    }

    /// Each coefficient's degrees of freedom on account of the noise in g. The broader its covariate, the fewer.
    fn freedom_in_g(&self, bandwidth: f64) -> Vec<f64> {
        let (fourier, taper) = (&self.rings.fourier, self.taper(bandwidth));
        let influences = &self.fit.design.to_user_units * &self.fit.estimate.bread;
        let poisson = self.fit.estimate.in_user_units(&self.fit.estimate.bread).diagonal();
        let of_coefficient = |j: usize| {
            let spectrum = combine(&self.sandwiches[0].spectra, influences.row(j).iter().copied());
            let overlap = fourier.half_autocorrelation(&spectrum);
            let working = poisson[j] + self.clustering * overlap[self.rings.origin()];
            let response = self.correlogram.response(&overlap, poisson[j], working, &self.rings);
            response.df(&taper).min(self.fit.pattern.points.len() as f64).max(LEAST_DF)
        };
        (0..influences.nrows()).map(of_coefficient).collect()
    }

    /// The number of independent points that would tell as much of the mean intensity.
    fn clusters(&self, bandwidth: f64) -> f64 {
        let variance = self.ladder().variance(bandwidth / self.rings.width);
        self.correlogram.total_exposure / variance.max(self.correlogram.terms[0].poisson)
    }

    fn ladder(&self) -> Ladder<'_> {
        Ladder::new(&self.correlogram)
    }

    fn taper(&self, bandwidth: f64) -> Vec<f64> {
        taper(bandwidth / self.rings.width, self.rings.count)
    }
}

/// Σ(g − 1) over the lags, from the pilot's variance of the mean. Regular patterns get the Poisson weights.
fn clustering(pilot: &Residuals, correlogram: &Correlogram) -> f64 {
    let (ladder, exposure) = (Ladder::new(correlogram), times(&pilot.mean, &pilot.weights));
    let per_unit = dot(&exposure, &exposure) / correlogram.total_exposure;
    ((ladder.variance(ladder.start()) - correlogram.terms[0].poisson) / per_unit).max(0.0)
}

/// A variance is uncertain because g is, because β is, and because a few clusters are far from normal. `gap` is the
/// log of the variance at the refit over that at the fit. Where the fit's falls short, the two are taken as a sample
/// of the second error.
fn degrees_of_freedom(in_g: f64, gap: f64, clusters: f64) -> f64 {
    // The log of a variance with ν degrees of freedom has a variance of about 2 / ν.
    let sample_variance = gap.max(0.0).powi(2) / 2.0;
    let lumpiness = (2.0 / clusters - 2.0 / MANY_CLUSTERS).clamp(0.0, MOST_LUMPINESS);
    (in_g.recip() + sample_variance / 2.0 + lumpiness).recip().max(LEAST_DF)
}
