//! Bindings for `analysis::clustering`.

bind!(kFunction = k_function(request: KRequest));
bind!(pairCorrelation = pair_correlation(request: PairCorrelationRequest));
bind!(envelope = envelope(request: EnvelopeRequest));
