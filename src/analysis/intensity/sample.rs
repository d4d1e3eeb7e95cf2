//! Thinning beside Efron's bootstrap and the jackknife, for a plain sample of numbers.

use crate::{
    analysis::declare::{apply, report, request},
    resample::thinning::{
        Resampled, Thinning,
        sample::{Jackknife, Sample, SampleStatistic},
    },
    support::{Notes, Numbers, Result, Topic, error::fail, limits, quantile::Level, text},
};

/// Independent values, and what to estimate from them.
#[apply(request)]
pub struct SampleIntervalsRequest {
    /// Missing values are left out, with a note.
    pub values: Numbers,
    /// By default the mean.
    #[serde(default)]
    pub statistic: Option<SampleStatistic>,
    /// The chance that a thinning keeps a value. By default 0.5.
    #[serde(default)]
    pub keep: Option<f64>,
    /// Of thinning and of the bootstrap alike. By default 500.
    #[serde(default)]
    pub replicates: Option<usize>,
    /// By default 0.95.
    #[serde(default)]
    pub level: Option<f64>,
    /// By default 1.
    #[serde(default)]
    pub seed: Option<u64>,
}

/// One estimate, and its error by three methods.
#[apply(report)]
pub struct SampleIntervalsReport {
    pub statistic: SampleStatistic,
    /// The values that were used.
    pub count: usize,
    pub thinning: Resampled,
    pub bootstrap: Resampled,
    pub jackknife: Jackknife,
    pub keep: f64,
    pub replicates: usize,
    pub level: f64,
}

/// Intervals for the mean, median or rate of a sample, by thinning, the bootstrap and the jackknife.
///
/// ```
/// let mut request = stipple::SampleIntervalsRequest::default();
/// request.values = (1..=23).map(f64::from).collect();
/// let report = stipple::sample_intervals(&request)?;
/// assert!((report.jackknife.se - 2.0_f64.sqrt()).abs() < 1e-12); // For a mean, it is s / √n.
/// # stipple::Result::Ok(())
/// ```
///
/// # Errors
/// `BAD_ARGUMENT` for an infinite value or an impossible rate, `TOO_FEW_POINTS`, and `TOO_LARGE`.
pub fn sample_intervals(request: &SampleIntervalsRequest) -> Result<SampleIntervalsReport> {
    let (level, statistic) = (Level::new(request.level)?, request.statistic.unwrap_or_default());
    let (plan, mut notes) =
        (Thinning::new(request.keep, request.replicates, request.seed)?, Notes::default());
    limits::check(request.values.len(), limits::POINTS, "values", "Use a random subset.")?;
    if let Some(bad) = request.values.iter().position(|value| value.abs() > limits::MAGNITUDE) {
        fail!(
            BadArgument,
            "Value {} is {:e}. Remove it, or mark it as missing.",
            bad + 1,
            request.values[bad]
        );
    }
    let values: Vec<f64> = request.values.iter().copied().filter(|value| !value.is_nan()).collect();
    let count = values.len();
    if count < request.values.len() {
        notes.say(
            Topic::LeftOut,
            format!("Left out {}.", text::counted(request.values.len() - count, "missing value")),
        );
    }
    let sample = Sample::new(values, statistic)?;
    let thinning = sample.thinning(&plan, level)?;
    plan.report(&thinning, &mut notes);
    if thinning.replicates.first() == thinning.replicates.last() {
        notes.warn(
            Topic::Assumption,
            "Every replicate is the same, because the values are tied, so the intervals have no width.",
        );
    }
    if statistic == SampleStatistic::Median {
        notes.warn(
            Topic::Assumption,
            "The jackknife does not hold for a median: it sees only the middle two or three values.",
        );
    }
    Ok(SampleIntervalsReport {
        statistic,
        count,
        thinning,
        bootstrap: sample.bootstrap(&plan, level)?,
        jackknife: sample.jackknife(level),
        keep: plan.keep,
        replicates: plan.replicates,
        level: level.get(),
        remarks: notes.remarks(),
        notes: notes.into(),
    })
}
