//! Second-order summaries: Ripley's K, the pair correlation function, and cluster models fitted to K.

mod bins;
mod contrast;
mod grid;
mod isotropic;
mod pairs;
mod partners;
mod smoother;
mod statistic;
#[cfg(test)]
mod tests;
mod translation;

pub use bins::{Bins, default_reach, evenly_spaced};
pub use contrast::{ClusterModel, EmpiricalK};
pub use pairs::Pairs;
pub use smoother::Smoother;
pub use statistic::{Correction, Statistic};
pub use translation::Overlap;
