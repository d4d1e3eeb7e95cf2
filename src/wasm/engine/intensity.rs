//! Bindings for `analysis::intensity`.

bind!(meanIntensity = mean_intensity(request: MeanIntensityRequest));
bind!(kernelIntensity = kernel_intensity(request: KernelIntensityRequest));
bind!(thinningIntervals = thinning_intervals(request: ThinningIntervalsRequest));
bind!(sampleIntervals = sample_intervals(request: SampleIntervalsRequest));
bind!(fitAtSites = fit_at_sites(request: FitAtSitesRequest));
