//! How dense a pattern is, overall and from place to place.

mod kernel;
mod mean;
mod sample;
mod sites;
#[cfg(test)]
pub(super) mod tests;
mod thinning;

pub use kernel::{
    KernelIntensityReport, KernelIntensityRequest, KernelInterval, KernelScoreOptions, KernelThinningOptions,
    kernel_intensity,
};
pub use mean::{
    CountVariance, CountVarianceCurves, CountVarianceOptions, IntensityTest, MeanIntensityReport,
    MeanIntensityRequest, mean_intensity,
};
pub use sample::{SampleIntervalsReport, SampleIntervalsRequest, sample_intervals};
pub use sites::{FitAtSitesReport, FitAtSitesRequest, SiteVariance, fit_at_sites};
pub use thinning::{ThinningIntervalsReport, ThinningIntervalsRequest, thinning_intervals};

pub use crate::{
    intensity::kernel::KernelCorrection,
    resample::thinning::{
        Resampled,
        sample::{Jackknife, SampleStatistic},
    },
};
