//! Intervals, bands and envelopes for K and the pair correlation function.
