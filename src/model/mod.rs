//! Log-linear intensity models: from a formula to a fitted intensity.

mod basis;
mod collinearity;
mod design;
mod fit;
pub mod formula;
mod lattice;
mod likelihood;
mod quadrature;
mod sites;

pub use basis::Coefficient;
pub use design::{Design, Terms};
pub use fit::Fit;
pub use lattice::Lattice;
pub use quadrature::Quadrature;
pub use sites::Covariates;
