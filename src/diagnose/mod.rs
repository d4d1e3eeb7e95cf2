//! Residuals of a fitted intensity, standardised with allowance for clustering (Guan 2007), and the variance of
//! a count (Prokešová 2011).

pub mod chance;
pub mod copies;
pub mod count;
pub mod curve;
mod excess;
pub mod field;
mod images;
pub mod region;
mod scan;
mod skewed;
pub mod subsampling;
pub mod sum;
pub mod weights;

/// A default that reads well.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
