//! Simulated patterns, and experiments on how often intervals cover.
