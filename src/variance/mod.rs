//! Estimators of the covariance of fitted coefficients, A⁻¹BA⁻¹. They differ in how they estimate B.

pub mod blocks;
pub mod bootstrap;
mod covariance;
pub mod wald;

pub use covariance::Covariance;
