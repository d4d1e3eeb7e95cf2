//! Honest uncertainty for spatial point patterns.
//!
//! Every function takes a request and gives a report, both plain data that serde can carry. A report's `notes` say
//! what was chosen, guessed or left out. `examples/` has whole programs.
//!
//! | To | Start with |
//! |---|---|
//! | Read points, covariates and windows, and bring them together | [`read_points`], [`read_raster`], [`read_window`], [`prepare`] |
//! | Ask which covariates matter, and how | [`fit`], [`effect_curve`] |
//! | See where a model misses | [`residual_field`], [`lurking_curve`], [`region_count`] |
//! | Find the distances at which points attract or repel | [`k_function`], [`pair_correlation`], [`envelope`] |
//! | Compare species, cases and controls, or cell types | [`fit_by_type`], [`relative_risk`], [`association`] |
//! | Compare groups of subjects, from many images | [`read_images`], [`outline_images`], [`compare_groups`] |
//! | Say how dense a pattern is | [`mean_intensity`], [`kernel_intensity`] |
//! | Learn how often an interval is right | [`simulate()`], [`study`], [`check_cover`] |

// In dependency order: a module uses only those above it.
mod support;

mod geometry;

mod input;

mod model;

mod simulate;

mod resample;

mod pairs;

mod variance;

mod intensity;

mod diagnose;

mod types;

mod analysis;

#[cfg(feature = "plot")]
#[doc(hidden)]
pub mod plot;

#[cfg(feature = "js")]
mod wasm;

#[cfg(feature = "page")]
#[doc(hidden)]
pub mod app;

/// The part of the page that is tested without a browser.
#[cfg(all(test, not(feature = "page")))]
mod app {
    mod failure;
    mod intake;
    mod phrases;
    mod terms;
}

#[cfg(feature = "studies")]
#[doc(hidden)]
pub mod evidence;

mod catalogue;

#[cfg(test)]
mod testing;

pub use analysis::api::*;

// The catalogue: each operation's name in JavaScript, its function, and what that takes and gives. The engine
// of a first visit has those marked `at_first`, and the package fetches the whole one when it needs another.
catalogue::operations! {
    // Files and layers

    /// Reads points from a table or from a GIS file.
    readPoints = read_points(bytes) -> Points, at_first;
    /// Reads a covariate from an ESRI ASCII grid, a GeoTIFF or a table.
    readRaster = read_raster(bytes) -> Raster, at_first;
    /// Reads a window from a table of vertices, from polygons or from a raster.
    readWindow = read_window(bytes) -> Region, at_first;
    /// Reads each image's subject, group and window, from a table of images or of their points.
    readImages = read_images(bytes) -> ImageTable;
    /// Says what kind of layer a file holds, and how it would be read.
    inspect = inspect(bytes) -> Inspection, at_first;
    /// Projects layers together, settles the window and derives covariates.
    prepare = prepare(PrepareRequest) -> PrepareReport, at_first;
    /// Writes a raster as a GeoTIFF, with its coordinate system.
    writeGeoTiff = write_geotiff(GeoTiffRequest) -> GeoTiffReport;

    // What drives the pattern?

    /// Fits a log-linear intensity, with intervals that allow for dependence between points.
    fit = fit(FitRequest) -> FitReport, at_first;
    /// The shape of the response to one covariate, with a simultaneous band.
    effectCurve = effect_curve(EffectCurveRequest) -> EffectCurveReport;
    /// The variance of the sum of a covariate over the points.
    sumVariance = sum_variance(SumRequest) -> SumReport;

    // Where does the model miss?

    /// A map of standardised residuals, with its strongest misfits in words.
    residualField = residual_field(ResidualFieldRequest) -> ResidualFieldReport;
    /// The residual along a coordinate or a covariate.
    lurkingCurve = lurking_curve(LurkingCurveRequest) -> LurkingCurveReport;
    /// The count in a region, beside what the model expects there.
    regionCount = region_count(RegionCountRequest) -> RegionCountReport;

    // At what distances do points attract or repel?

    /// Ripley's K and Besag's L, with confidence limits that hold when points cluster.
    kFunction = k_function(KRequest) -> KReport;
    /// The pair correlation function, with a simultaneous confidence band.
    pairCorrelation = pair_correlation(PairCorrelationRequest) -> PairCorrelationReport;
    /// Tests a model by a global envelope of the K, L or g of patterns simulated from it.
    envelope = envelope(EnvelopeRequest) -> EnvelopeReport;

    // How do the types differ, and which go together?

    /// Fits one model to every type, with p-values adjusted across the types.
    fitByType = fit_by_type(FitByTypeRequest) -> FitByTypeReport;
    /// The odds of each type against a reference, with errors that allow for clustering.
    relativeRisk = relative_risk(RelativeRiskRequest) -> RelativeRiskReport;
    /// Tests every pair of types for association at a distance.
    association = association(AssociationRequest) -> AssociationReport;

    // Do groups of subjects differ?

    /// Gives each image a window: by default an outline that follows its points and leaves out its holes.
    outlineImages = outline_images(OutlineImagesRequest) -> OutlineImagesReport;
    /// Compares how near types lie to each other between groups, with the subject as the unit.
    compareGroups = compare_groups(CompareGroupsRequest) -> CompareGroupsReport;

    // How dense is it?

    /// The mean intensity, with an interval and a test that allow for clustering.
    meanIntensity = mean_intensity(MeanIntensityRequest) -> MeanIntensityReport;
    /// A kernel estimate of the intensity, with maps of its limits.
    kernelIntensity = kernel_intensity(KernelIntensityRequest) -> KernelIntensityReport;
    /// Thinning intervals for the overall intensity and for a model's coefficients.
    thinningIntervals = thinning_intervals(ThinningIntervalsRequest) -> ThinningIntervalsReport;
    /// Thinning, bootstrap and jackknife intervals for a plain sample's mean, median or rate.
    sampleIntervals = sample_intervals(SampleIntervalsRequest) -> SampleIntervalsReport;
    /// A fit from covariates that are known only at the points and at sample sites.
    fitAtSites = fit_at_sites(FitAtSitesRequest) -> FitAtSitesReport;

    // How often is an interval right?

    /// Draws a pattern from a point process, and gives the true values that an analysis of it should find.
    simulate = simulate(SimulateRequest) -> SimulateReport;
    /// Simulates from a known model many times, and measures how often each method's intervals hold the truth.
    study = study(StudyRequest) -> StudyReport;
    /// Plants effects in a real pattern, and measures how often each method's intervals hold them.
    checkCover = check_cover(CheckCoverRequest) -> CheckCoverReport;
}
