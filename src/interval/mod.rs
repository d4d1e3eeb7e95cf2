//! Intervals by resampling.

pub mod pairs;
pub mod thinning;
