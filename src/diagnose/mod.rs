//! Residuals of a fitted intensity, standardised with allowance for clustering.
