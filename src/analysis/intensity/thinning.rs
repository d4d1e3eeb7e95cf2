//! Thinning intervals for the overall intensity and for a model's coefficients.

use serde::{Deserialize, Serialize};

use crate::{
    Covariates, Points, Region,
    analysis::layers::Layers,
    interval::thinning::{Resampled, Thinning, coefficients, independence::Dispersion},
    support::{Notes, Result, quantile::Level},
};

/// The data, the model, and how to thin.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "engine", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct ThinningIntervalsRequest {
    pub points: Points,
    /// By default the covariates' extent, or else the points' bounding box.
    #[serde(default)]
    pub window: Option<Region>,
    #[serde(default)]
    pub covariates: Covariates,
    /// By default every covariate.
    #[serde(default)]
    pub formula: Option<String>,
    /// The chance that a replicate keeps a point. By default 0.5.
    #[serde(default)]
    pub keep: Option<f64>,
    /// By default 500.
    #[serde(default)]
    pub replicates: Option<usize>,
    /// By default 0.95.
    #[serde(default)]
    pub level: Option<f64>,
    /// By default 1.
    #[serde(default)]
    pub seed: Option<u64>,
}

/// Intervals that hold if the points are independent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "engine", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ThinningIntervalsReport {
    /// Points per unit area.
    pub intensity: Resampled,
    /// The names of the coefficients, intercept first.
    pub terms: Vec<String>,
    pub coefficients: Vec<Resampled>,
    /// Whether the points cluster more than the model explains, so that the intervals are too narrow.
    pub clustered: bool,
    pub keep: f64,
    pub replicates: usize,
    pub level: f64,
    pub notes: Vec<String>,
}

/// Intervals for the overall intensity and each coefficient, from refits to thinned copies of the pattern (Khalil).
///
/// # Errors
/// Those of the fit, `TOO_FEW_POINTS` if most thinnings cannot be fitted, and `TOO_LARGE`.
pub fn thinning_intervals(request: &ThinningIntervalsRequest) -> Result<ThinningIntervalsReport> {
    let ThinningIntervalsRequest { points, window, covariates, formula, keep, replicates, level, seed } =
        request;
    let (level, thinning, mut notes) =
        (Level::new(*level)?, Thinning::new(*keep, *replicates, *seed)?, Notes::default());
    let fit = Layers { points, window: window.as_ref(), covariates }.fit(formula.as_deref(), &mut notes)?;
    let coefficients = coefficients::coefficients(&fit, &thinning, level)?;
    thinning.report(&coefficients[0], &mut notes);
    let dispersion = Dispersion::find(&fit.pattern, f64::INFINITY, |mesh| fit.expected_counts(mesh));
    let remedy = "To allow for that, use the mean intensity, or fit the model by the adaptive method.";
    Ok(ThinningIntervalsReport {
        intensity: coefficients::overall_intensity(&fit.pattern, &thinning, level)?,
        terms: fit.design.coefficients().iter().map(|coefficient| coefficient.name.clone()).collect(),
        coefficients,
        clustered: dispersion.is_some_and(|found| found.report("these intervals", remedy, &mut notes)),
        keep: thinning.keep,
        replicates: thinning.replicates,
        level: level.get(),
        notes: notes.into(),
    })
}
