//! Log-linear intensity models: from a formula to a fitted intensity.

pub mod basis;
mod coefficient;
pub mod collinearity;
mod design;
mod fit;
pub mod formula;
mod lattice;
pub mod likelihood;
mod quadrature;
pub mod sites;

pub use coefficient::{Coefficient, Meaning};
pub use design::{Design, Terms};
pub use fit::Fit;
pub use lattice::Lattice;
pub use quadrature::Quadrature;
pub use sites::Covariates;
