//! Experiments on how often intervals cover.

mod cover;
mod experiment;

pub use cover::{Cover, Trial};
pub use experiment::Experiment;
