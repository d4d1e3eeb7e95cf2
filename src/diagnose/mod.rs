//! Residuals of a fitted intensity, standardised with allowance for clustering (Guan 2007), and the variance of
//! a count (Prokešová 2011).

pub mod chance;
pub mod copies;
pub mod count;
pub mod curve;
mod excess;
pub mod field;
pub mod region;
mod scan;
mod skewed;
pub mod subsampling;
pub mod sum;
pub mod weights;
