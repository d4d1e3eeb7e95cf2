//! Frozen: every public type, field, variant and constructor as it was released. The test is that this compiles.

use std::{collections::BTreeMap, fmt::Debug};

use indexmap::IndexMap;
use serde::{Serialize, de::DeserializeOwned};
use stipple::*;

macro_rules! data {
    ($type:ty: $($bounds:tt)+) => {{
        fn is<T: Debug + Clone + Send + Sync + Serialize + DeserializeOwned + $($bounds)+>() {}
        is::<$type>();
    }};
}

macro_rules! fields {
    ($type:ty { $($field:ident: $kind:ty),+ }) => {
        let _ = |value: &mut $type| {
            $(let _: &mut $kind = &mut value.$field;)+
        };
    };
}

const _: fn() = || {
    data!(AdaptiveDetails: Sized);
    fields!(AdaptiveDetails { bandwidth: f64, r: Vec<f64>, correlation: Vec<f64>, bandwidths: Vec<f64>, se:
        Vec<Vec<f64>> });
    data!(AdaptiveOptions: Default + PartialEq);
    fields!(AdaptiveOptions { bandwidth: Option<f64> });
    data!(BlockDetails: Sized);
    fields!(BlockDetails { size: [f64; 2], tiles: Vec<[f64; 2]>, sources: usize });
    data!(BlockOptions: Default + PartialEq);
    fields!(BlockOptions { size: Option<[f64; 2]>, origins: Option<[usize; 2]> });
    data!(BootstrapOptions: Default + PartialEq);
    fields!(BootstrapOptions { size: Option<[f64; 2]>, thinnings: Option<usize>, resamples: Option<usize> });
    data!(ClusterModel: Copy + Default + PartialEq + Eq);
    let _: ClusterModel = ClusterModel::Thomas;
    let _: ClusterModel = ClusterModel::MaternCluster;
    let _: ClusterModel = ClusterModel::LogGaussian;
    data!(Code: Copy + PartialEq + Eq);
    let _: Code = Code::BadFile;
    let _: Code = Code::AmbiguousFile;
    let _: Code = Code::BadArgument;
    let _: Code = Code::BadPoints;
    let _: Code = Code::BadWindow;
    let _: Code = Code::BadRaster;
    let _: Code = Code::BadFormula;
    let _: Code = Code::TooFewPoints;
    let _: Code = Code::NotEstimable;
    let _: Code = Code::WindowTooSmall;
    let _: Code = Code::IndefiniteVariance;
    let _: Code = Code::TooLarge;
    let _: Code = Code::NeedsFormats;
    data!(ColumnSummary: PartialEq);
    fields!(ColumnSummary { name: String, numeric: bool, values: Vec<(String, usize)> });
    data!(Condition: PartialEq);
    let _: fn(String) -> Condition = Condition::Text;
    let _: fn(f64) -> Condition = Condition::Number;
    let _: fn(Vec<Condition>) -> Condition = Condition::AnyOf;
    data!(Correction: Copy + Default + PartialEq + Eq);
    let _: Correction = Correction::Isotropic;
    let _: Correction = Correction::Translation;
    let _: Correction = Correction::Border;
    data!(CosineOptions: Copy + Default + PartialEq);
    fields!(CosineOptions { simultaneous: Option<bool> });
    data!(CountVariance: PartialEq);
    let _: fn(CountVarianceOptions) -> CountVariance = CountVariance::Kernel;
    let _: fn(CountVarianceOptions) -> CountVariance = CountVariance::ProductDensity;
    let _: fn(CountVarianceOptions) -> CountVariance = CountVariance::Subsampling;
    data!(CountVarianceCurves: PartialEq);
    fields!(CountVarianceCurves {
        bandwidth: Numbers,
        kernel: Numbers,
        product_density: Numbers,
        subsampling: Numbers
    });
    data!(CountVarianceOptions: Default + PartialEq);
    fields!(CountVarianceOptions { bandwidth: Option<f64> });
    data!(Cover: PartialEq);
    fields!(Cover {
        truth: f64,
        bias: f64,
        spread: f64,
        cover: f64,
        cover_error: f64,
        width: f64,
        relative_width: f64,
        failures: usize
    });
    data!(Decimal: Copy + PartialEq + Eq);
    let _: Decimal = Decimal::Point;
    let _: Decimal = Decimal::Comma;
    data!(Duplicates: Copy + Default + PartialEq + Eq);
    let _: Duplicates = Duplicates::Keep;
    let _: Duplicates = Duplicates::Merge;
    let _: Duplicates = Duplicates::Jitter;
    data!(EditAction: Copy + PartialEq + Eq);
    let _: EditAction = EditAction::Replace;
    let _: EditAction = EditAction::Add;
    let _: EditAction = EditAction::Cut;
    let _: EditAction = EditAction::Clip;
    data!(EnvelopeReport: Sized);
    fields!(EnvelopeReport { r: Vec<f64>, observed: Vec<f64>, expected: Vec<f64>, envelope_lower: Vec<f64>,
        envelope_upper: Vec<f64>, p: f64, summary: SummaryFunction, model: NullModel, process:
        Option<Process>, simulations: usize, level: f64, correction: Correction, inhomogeneous: bool, count:
        usize, notes: Vec<String> });
    data!(EnvelopeRequest: Default);
    fields!(EnvelopeRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, r: Option<Numbers>, max_distance: Option<f64>, correction: Option<Correction>,
        summary: Option<SummaryFunction>, bandwidth: Option<f64>, model: Option<NullModel>, simulations:
        Option<usize>, level: Option<f64>, seed: Option<u64> });
    data!(Error: PartialEq + Eq);
    fields!(Error { code: Code, message: String });
    data!(FitAtSitesReport: PartialEq);
    fields!(FitAtSitesReport { terms: Vec<String>, estimate: Vec<f64>, se: Vec<f64>, lower: Vec<f64>, upper:
        Vec<f64>, covariance: Vec<Vec<f64>>, site_share: Vec<f64>, clustered: bool, level: f64, notes:
        Vec<String> });
    data!(FitAtSitesRequest: Default);
    fields!(FitAtSitesRequest { points: Points, at_points: IndexMap<String, Numbers>, sites: Points, at_sites:
        IndexMap<String, Numbers>, inclusion: Option<Numbers>, window: Option<Region>, formula:
        Option<String>, level: Option<f64> });
    data!(FitReport: Sized);
    fields!(FitReport { terms: Vec<String>, estimate: Vec<f64>, se: Vec<f64>, lower: Vec<f64>, upper:
        Vec<f64>, p: Vec<f64>, df: Option<Vec<f64>>, covariance: Vec<Vec<f64>>, poisson_se: Vec<f64>,
        sentences: Vec<String>, tests: Vec<JointTest>, level: f64, count: usize, window: Region, variance:
        Variance, details: VarianceDetails, map: Option<Prediction<Raster>>, at: Option<Prediction<Numbers>>,
        notes: Vec<String> });
    data!(FitRequest: Default);
    fields!(FitRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, variance: Option<Variance>, level: Option<f64>, seed: Option<u64>, tests:
        Vec<Vec<String>>, map_cells: Option<usize>, at: Option<Points> });
    data!(GInterval: Copy + PartialEq);
    let _: fn(CosineOptions) -> GInterval = GInterval::Cosine;
    let _: fn(SubregionOptions) -> GInterval = GInterval::Subregions;
    let _: fn(NoOptions) -> GInterval = GInterval::None;
    data!(HardCoreProcess: Copy + PartialEq);
    fields!(HardCoreProcess { proposal_intensity: f64, radius: f64 });
    data!(Inspection: PartialEq);
    fields!(Inspection { kind: LayerKind, format: String, encoding: Option<String>, separator: Option<char>,
        header: Option<usize>, sheets: Vec<String>, columns: Vec<ColumnSummary>, rows: Vec<Vec<String>>,
        coordinates: Vec<[String; 2]>, values: Vec<String>, count: Option<String>, notes: Vec<String> });
    data!(IntensityTest: PartialEq);
    fields!(IntensityTest { hypothesis: f64, statistic: f64, p: f64 });
    data!(Jackknife: PartialEq);
    fields!(Jackknife { se: f64, studentised: [f64; 2] });
    data!(JointTest: Sized);
    fields!(JointTest { terms: Vec<String>, statistic: f64, df: usize, p: f64 });
    data!(KInterval: Copy + PartialEq);
    let _: fn(CosineOptions) -> KInterval = KInterval::Cosine;
    let _: fn(PairBlockOptions) -> KInterval = KInterval::MarkedPoint;
    let _: fn(SplittingOptions) -> KInterval = KInterval::Splitting;
    let _: fn(PairBlockOptions) -> KInterval = KInterval::Tiling;
    let _: fn(PairBlockOptions) -> KInterval = KInterval::Subsets;
    let _: fn(PairBlockOptions) -> KInterval = KInterval::BlockResampling;
    let _: fn(PairThinningOptions) -> KInterval = KInterval::Thinning;
    let _: fn(NoOptions) -> KInterval = KInterval::Ripley;
    let _: fn(NoOptions) -> KInterval = KInterval::None;
    data!(KReport: Sized);
    fields!(KReport { r: Vec<f64>, estimate: Vec<f64>, lower: Vec<f64>, upper: Vec<f64>, poisson: Vec<f64>, l:
        Vec<f64>, l_lower: Vec<f64>, l_upper: Vec<f64>, interval: KInterval, simultaneous: bool, level: f64,
        correction: Correction, inhomogeneous: bool, count: usize, notes: Vec<String> });
    data!(KRequest: Default);
    fields!(KRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, r: Option<Numbers>, max_distance: Option<f64>, correction: Option<Correction>,
        interval: Option<KInterval>, level: Option<f64>, seed: Option<u64> });
    data!(KernelCorrection: Copy + Default + PartialEq + Eq);
    let _: KernelCorrection = KernelCorrection::Uniform;
    let _: KernelCorrection = KernelCorrection::Diggle;
    let _: KernelCorrection = KernelCorrection::None;
    data!(KernelIntensityReport: PartialEq);
    fields!(KernelIntensityReport { estimate: Raster, lower: Raster, upper: Raster, bandwidth: f64, clustered:
        bool, window: Region, level: f64, notes: Vec<String> });
    data!(KernelIntensityRequest: Default);
    fields!(KernelIntensityRequest { points: Points, window: Option<Region>, bandwidth: Option<f64>,
        correction: Option<KernelCorrection>, resolution: Option<usize>, interval: Option<KernelInterval>,
        level: Option<f64>, seed: Option<u64> });
    data!(KernelInterval: PartialEq);
    let _: fn(KernelScoreOptions) -> KernelInterval = KernelInterval::Score;
    let _: fn(KernelThinningOptions) -> KernelInterval = KernelInterval::Studentised;
    let _: fn(KernelThinningOptions) -> KernelInterval = KernelInterval::Basic;
    data!(KernelScoreOptions: Default + PartialEq);
    data!(KernelThinningOptions: Default + PartialEq);
    fields!(KernelThinningOptions { keep: Option<f64>, replicates: Option<usize> });
    data!(LayerKind: Copy + PartialEq + Eq);
    let _: LayerKind = LayerKind::Points;
    let _: LayerKind = LayerKind::Raster;
    let _: LayerKind = LayerKind::Window;
    data!(LogGaussianProcess: Copy + PartialEq);
    fields!(LogGaussianProcess { intensity: f64, variance: f64, scale: f64 });
    data!(LurkingCurveReport: PartialEq);
    fields!(LurkingCurveReport { variable: String, at: Numbers, levels: Option<Vec<String>>, observed:
        Numbers, expected: Numbers, se: Numbers, z: Numbers, lower: Numbers, upper: Numbers, chance: [f64; 2],
        summary: String, bandwidth: Option<f64>, level: f64, notes: Vec<String> });
    data!(LurkingCurveRequest: Default);
    fields!(LurkingCurveRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, variable: String, bandwidth: Option<f64>, kernel: Option<ResidualKernel>, weights:
        Option<ResidualWeights>, level: Option<f64> });
    data!(MaternClusterProcess: Copy + PartialEq);
    fields!(MaternClusterProcess { intensity: f64, parent_intensity: f64, radius: f64 });
    data!(MeanIntensityReport: PartialEq);
    fields!(MeanIntensityReport { estimate: f64, se: f64, lower: f64, upper: f64, df: f64, variance: f64,
        bandwidth: f64, ratio: f64, summary: String, test: Option<IntensityTest>, curves: CountVarianceCurves,
        level: f64, notes: Vec<String> });
    data!(MeanIntensityRequest: Default);
    fields!(MeanIntensityRequest { points: Points, window: Option<Region>, variance: Option<CountVariance>,
        hypothesis: Option<f64>, level: Option<f64> });
    data!(Misfit: PartialEq);
    fields!(Misfit { x: f64, y: f64, z: f64, observed: f64, expected: f64, p: f64, sentence: String });
    data!(NoOptions: Copy + Default + PartialEq);
    data!(NullModel: Copy + PartialEq + Eq);
    let _: NullModel = NullModel::Random;
    let _: NullModel = NullModel::Poisson;
    let _: NullModel = NullModel::Thomas;
    let _: NullModel = NullModel::MaternCluster;
    let _: NullModel = NullModel::LogGaussian;
    data!(Outline: Copy + PartialEq + Eq);
    let _: Outline = Outline::Box;
    let _: Outline = Outline::Hull;
    let _: Outline = Outline::Cells;
    data!(PairBlockOptions: Copy + Default + PartialEq);
    fields!(PairBlockOptions { blocks: Option<[usize; 2]>, replicates: Option<usize> });
    data!(PairCorrelationReport: Sized);
    fields!(PairCorrelationReport { r: Vec<f64>, estimate: Vec<f64>, lower: Vec<f64>, upper: Vec<f64>,
        bandwidth: f64, interval: GInterval, simultaneous: bool, subregions: Vec<Region>, radius: Option<f64>,
        level: f64, correction: Correction, inhomogeneous: bool, count: usize, notes: Vec<String> });
    data!(PairCorrelationRequest: Default);
    fields!(PairCorrelationRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, r: Option<Numbers>, max_distance: Option<f64>, correction: Option<Correction>,
        bandwidth: Option<f64>, interval: Option<GInterval>, level: Option<f64>, seed: Option<u64> });
    data!(PairThinningOptions: Copy + Default + PartialEq);
    fields!(PairThinningOptions { p: Option<f64>, scaling: Option<ThinningScaling>, replicates: Option<usize>
    });
    data!(PluginDetails: Sized);
    fields!(PluginDetails { process: Process, r: Vec<f64>, k: Vec<f64>, fitted_k: Vec<f64> });
    data!(PluginOptions: Default + PartialEq);
    fields!(PluginOptions { model: Option<ClusterModel>, process: Option<Process> });
    data!(Points: Default + PartialEq);
    fields!(Points { x: Numbers, y: Numbers, crs: Option<String>, unit: Option<String>, hull: Option<Vec<[f64;
        2]>>, notes: Vec<String> });
    data!(PoissonOptions: Default + PartialEq);
    data!(PoissonProcess: Copy + PartialEq);
    fields!(PoissonProcess { intensity: f64 });
    data!(Prediction<Raster>: Sized);
    fields!(Prediction<Raster> { estimate: Raster, lower: Raster, upper: Raster });
    data!(PrepareReport: PartialEq);
    fields!(PrepareReport { points: Points, window: Region, covariates: Covariates, area: f64, outside:
        Points, duplicates: usize, notes: Vec<String> });
    data!(PrepareRequest: Default + PartialEq);
    fields!(PrepareRequest { points: Points, window: Option<Region>, covariates: Covariates, outline:
        Option<Outline>, edits: Vec<WindowEdit>, slopes: IndexMap<String, String>, distances: IndexMap<String,
        Points> });
    data!(Process: Copy + PartialEq);
    let _: fn(PoissonProcess) -> Process = Process::Poisson;
    let _: fn(ThomasProcess) -> Process = Process::Thomas;
    let _: fn(MaternClusterProcess) -> Process = Process::MaternCluster;
    let _: fn(LogGaussianProcess) -> Process = Process::LogGaussian;
    let _: fn(HardCoreProcess) -> Process = Process::HardCore;
    let _: fn(SoftCoreProcess) -> Process = Process::SoftCore;
    let _: fn(StraussProcess) -> Process = Process::Strauss;
    data!(Raster: PartialEq);
    fields!(Raster { x0: f64, y0: f64, dx: f64, dy: f64, nx: usize, ny: usize, values: Numbers, levels:
        Option<Vec<String>>, crs: Option<String>, notes: Vec<String> });
    data!(ReadOptions: Default + PartialEq);
    fields!(ReadOptions { name: Option<String>, sheet: Option<String>, encoding: Option<String>, separator:
        Option<char>, decimal: Option<Decimal>, header: Option<usize>, skip_bad_rows: Option<bool>, x:
        Option<String>, y: Option<String>, crs: Option<String>, filter: BTreeMap<String, Condition>, count:
        Option<String>, duplicates: Option<Duplicates>, jitter: Option<f64>, seed: Option<u64>, ring:
        Option<String>, value: Option<String>, categorical: Option<bool>, nodata: Option<f64> });
    data!(Region: Default + PartialEq);
    fields!(Region { xmin: Option<f64>, xmax: Option<f64>, ymin: Option<f64>, ymax: Option<f64>, rings:
        Option<Vec<Vec<[f64; 2]>>>, crs: Option<String>, notes: Vec<String> });
    data!(RegionCountReport: PartialEq);
    fields!(RegionCountReport { observed: f64, expected: f64, lower: f64, upper: f64, variance: f64,
        poisson_variance: f64, z: f64, p: f64, area: f64, trace: Option<VarianceTrace>, summary: String,
        level: f64, notes: Vec<String> });
    data!(RegionCountRequest: Default);
    fields!(RegionCountRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, region: Region, weights: Option<ResidualWeights>, times: Option<String>, variance:
        Option<RegionVariance>, level: Option<f64>, seed: Option<u64> });
    data!(RegionThinningOptions: Default + PartialEq);
    fields!(RegionThinningOptions { replicates: Option<usize> });
    data!(RegionVariance: PartialEq);
    let _: fn(RegionVarianceOptions) -> RegionVariance = RegionVariance::Limit;
    let _: fn(RegionThinningOptions) -> RegionVariance = RegionVariance::Thinnings;
    let _: fn(RegionVarianceOptions) -> RegionVariance = RegionVariance::PairCorrelation;
    data!(RegionVarianceOptions: Default + PartialEq);
    data!(Resampled: PartialEq);
    fields!(Resampled {
        estimate: f64,
        se: f64,
        studentised: [f64; 2],
        basic: [f64; 2],
        replicates: Numbers,
        normal_scores: Numbers
    });
    data!(ResidualFieldReport: PartialEq);
    fields!(ResidualFieldReport { z: Raster, observed: Raster, expected: Raster, chance: [f64; 2], misfits:
        Vec<Misfit>, summary: String, size: f64, window: Region, level: f64, notes: Vec<String> });
    data!(ResidualFieldRequest: Default);
    fields!(ResidualFieldRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, size: Option<f64>, shape: Option<ResidualShape>, kernel: Option<ResidualKernel>,
        weights: Option<ResidualWeights>, edges: Option<bool>, level: Option<f64> });
    data!(ResidualKernel: Copy + Default + PartialEq + Eq);
    let _: ResidualKernel = ResidualKernel::Uniform;
    let _: ResidualKernel = ResidualKernel::Smooth;
    data!(ResidualShape: Copy + Default + PartialEq + Eq);
    let _: ResidualShape = ResidualShape::Square;
    let _: ResidualShape = ResidualShape::Disc;
    data!(ResidualWeights: Copy + Default + PartialEq + Eq);
    let _: ResidualWeights = ResidualWeights::Raw;
    let _: ResidualWeights = ResidualWeights::Inverse;
    let _: ResidualWeights = ResidualWeights::Pearson;
    data!(SampleIntervalsReport: PartialEq);
    fields!(SampleIntervalsReport { statistic: SampleStatistic, count: usize, thinning: Resampled, bootstrap:
        Resampled, jackknife: Jackknife, keep: f64, replicates: usize, level: f64, notes: Vec<String> });
    data!(SampleIntervalsRequest: Default);
    fields!(SampleIntervalsRequest { values: Numbers, statistic: Option<SampleStatistic>, keep: Option<f64>,
        replicates: Option<usize>, level: Option<f64>, seed: Option<u64> });
    data!(SampleStatistic: Copy + Default + PartialEq + Eq);
    let _: SampleStatistic = SampleStatistic::Mean;
    let _: SampleStatistic = SampleStatistic::Median;
    let _: SampleStatistic = SampleStatistic::Rate;
    data!(SimulateReport: Sized);
    fields!(SimulateReport { points: Points, window: Region, intensity: Option<f64>, count_variance:
        Option<f64>, k: Option<Vec<f64>>, g: Option<Vec<f64>>, notes: Vec<String> });
    data!(SimulateRequest: Default);
    fields!(SimulateRequest { process: Option<Process>, window: Option<Region>, covariates: Covariates,
        formula: Option<String>, slopes: Vec<f64>, r: Vec<f64>, seed: Option<u64> });
    data!(SoftCoreProcess: Copy + PartialEq);
    fields!(SoftCoreProcess { proposal_intensity: f64, radius: f64 });
    data!(SplittingOptions: Copy + Default + PartialEq);
    fields!(SplittingOptions { blocks: Option<[usize; 2]> });
    data!(StraussProcess: Copy + PartialEq);
    fields!(StraussProcess { beta: f64, gamma: f64, radius: f64 });
    data!(StudyReport: Sized);
    fields!(StudyReport { process: Process, results: Vec<StudyResult>, notes: Vec<String> });
    data!(StudyRequest: Default);
    fields!(StudyRequest { process: Option<Process>, slopes: Vec<f64>, points: Option<Points>, cluster_model:
        Option<ClusterModel>, window: Option<Region>, covariates: Covariates, formula: Option<String>,
        methods: Vec<Variance>, replicates: Option<usize>, level: Option<f64>, seed: Option<u64> });
    data!(StudyResult: Sized);
    fields!(StudyResult { method: Variance, term: String, truth: Option<f64>, summary: Option<Cover>,
        estimate: Numbers, lower: Numbers, upper: Numbers });
    data!(SubregionOptions: Copy + Default + PartialEq);
    fields!(SubregionOptions { radius: Option<f64>, blocks: Option<[usize; 2]>, bias_corrected: Option<bool>,
        small_sample: Option<bool>, replicates: Option<usize> });
    data!(SubsamplingDetails: PartialEq);
    fields!(SubsamplingDetails { size: [f64; 2], blocks: usize, unfitted: usize, statistics: Vec<Numbers> });
    data!(SubsamplingOptions: Default + PartialEq);
    fields!(SubsamplingOptions { size: Option<[f64; 2]> });
    data!(SumReport: Sized);
    fields!(SumReport { sum: f64, expected: f64, variance: f64, poisson_variance: f64, size: [f64; 2], notes:
        Vec<String> });
    data!(SumRequest: Default);
    fields!(SumRequest { points: Points, window: Option<Region>, covariates: Covariates, formula:
        Option<String>, summand: String, size: Option<[f64; 2]>, origins: Option<[usize; 2]> });
    data!(SummaryFunction: Copy + Default + PartialEq + Eq);
    let _: SummaryFunction = SummaryFunction::K;
    let _: SummaryFunction = SummaryFunction::L;
    let _: SummaryFunction = SummaryFunction::G;
    data!(ThinningIntervalsReport: PartialEq);
    fields!(ThinningIntervalsReport { intensity: Resampled, terms: Vec<String>, coefficients: Vec<Resampled>,
        clustered: bool, keep: f64, replicates: usize, level: f64, notes: Vec<String> });
    data!(ThinningIntervalsRequest: Default);
    fields!(ThinningIntervalsRequest { points: Points, window: Option<Region>, covariates: Covariates,
        formula: Option<String>, keep: Option<f64>, replicates: Option<usize>, level: Option<f64>, seed:
        Option<u64> });
    data!(ThinningScaling: Copy + Default + PartialEq);
    let _: ThinningScaling = ThinningScaling::Basic;
    let _: ThinningScaling = ThinningScaling::Points;
    let _: ThinningScaling = ThinningScaling::Pairs;
    data!(ThomasProcess: Copy + PartialEq);
    fields!(ThomasProcess { intensity: f64, parent_intensity: f64, scale: f64, elongation: Option<f64>, angle:
        Option<f64> });
    data!(Variance: PartialEq);
    let _: fn(AdaptiveOptions) -> Variance = Variance::Adaptive;
    let _: fn(PoissonOptions) -> Variance = Variance::Poisson;
    let _: fn(BlockOptions) -> Variance = Variance::Blocks;
    let _: fn(BootstrapOptions) -> Variance = Variance::ThinnedBootstrap;
    let _: fn(PluginOptions) -> Variance = Variance::Plugin;
    let _: fn(SubsamplingOptions) -> Variance = Variance::Subsampling;
    data!(VarianceDetails: Default);
    fields!(VarianceDetails { adaptive: Option<AdaptiveDetails>, blocks: Option<BlockDetails>, plugin:
        Option<PluginDetails>, subsampling: Option<SubsamplingDetails> });
    data!(VarianceTrace: PartialEq);
    fields!(VarianceTrace { variance: Numbers, limit: f64 });
    data!(WindowEdit: PartialEq);
    fields!(WindowEdit { action: EditAction, ring: Vec<[f64; 2]> });
    data!(Numbers: Default + PartialEq + From<Vec<f64>> + FromIterator<f64> + std::ops::Deref<Target = [f64]>);
    data!(Error: std::error::Error);
    let _: Covariates = IndexMap::<String, Raster>::new();
    let _ = Condition::Between { min: Some(1.0), max: None };
    let _ = |options: ReadOptions| options.extent.map(|rect| [rect.xmin, rect.xmax, rect.ymin, rect.ymax]);
    let _: Points = Points::new(vec![1.0], vec![2.0]);
    let _: [Region; 2] = [Region::rectangle([0.0, 1.0], [0.0, 1.0]), Region::polygon(vec![vec![[0.0; 2]]])];
    let _: Raster = Raster::new([0.0; 2], [1.0; 2], [1, 1], vec![1.0]);
    let _: WindowEdit = WindowEdit::new(EditAction::Cut, vec![[0.0; 2]]);
    let _: [Process; 8] = [
        Process::poisson(1.0),
        Process::thomas(1.0, 1.0, 1.0),
        Process::elongated_thomas(1.0, 1.0, 1.0, 2.0, 0.0),
        Process::matern_cluster(1.0, 1.0, 1.0),
        Process::log_gaussian(1.0, 1.0, 1.0),
        Process::hard_core(1.0, 1.0),
        Process::soft_core(1.0, 1.0),
        Process::strauss(1.0, 0.5, 1.0),
    ];
    let _: Result<u8> = with_progress(|_: &str, _: f64| {}, || Ok(1));
};
