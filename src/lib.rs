//! Honest uncertainty for spatial point patterns.
//!
//! Every function takes a request and gives a report, both plain data that serde can carry.

// In dependency order: a module uses only those above it.
mod support;

mod geometry;

mod input;

mod model;

mod simulate;

mod summary;

mod variance;

mod interval;

mod diagnose;

mod study;

mod analysis;

#[cfg(feature = "plot")]
#[doc(hidden)]
pub mod plot;

#[cfg(feature = "js")]
mod wasm;

#[cfg(feature = "page")]
#[doc(hidden)]
pub mod app;

#[cfg(feature = "studies")]
#[doc(hidden)]
pub mod studies;

#[cfg(test)]
mod testing;

pub use analysis::api::*;
