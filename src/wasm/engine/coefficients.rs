//! Bindings for `analysis::coefficients`.

bind!(fit = fit(request: FitRequest));
bind!(sumVariance = sum_variance(request: SumRequest));
