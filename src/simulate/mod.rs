//! Point processes: their true summaries, and seeded samples of them in any window.

mod cluster;
mod field;
pub mod planted;
mod process;
mod regular;
mod simulator;
pub mod study;
#[cfg(test)]
mod tests;
mod theory;
mod trend;

pub use process::{
    HardCoreProcess, LogGaussianProcess, MaternClusterProcess, PoissonProcess, Process, SoftCoreProcess,
    StraussProcess, ThomasProcess,
};
pub use simulator::Simulator;
pub use trend::{Trend, binomial};
